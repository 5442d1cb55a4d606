//! Random histories in which a site, its language file and two exported copies all change.
//!
//! Each translation that someone types is a word of its own, so it can be followed from file to
//! file. Two things must hold after every step:
//!
//! - Each word is in the language file or in a copy, unless someone who saw it typed over it.
//! - An import changes a translation only to a word that was typed into the imported copy.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_yaml::Value;

use crate::harness::*;

const LANGUAGE_FILE: &str = "languages/de.yaml";
const PAGES: [&str; 2] = ["a.html", "b.html"];
const COPIES: [usize; 2] = [0, 1];

/// Each history starts some fifty processes. `PROPTEST_CASES` asks for more of them.
const USUAL_CASES: u32 = 24;

/// The places of a page, each with what it may hold. The first page starts with the first of each.
const PLACES: [[&str; 3]; 6] = [
    ["<title>Shop</title>", "<title>Our shop</title>", ""],
    ["<p>We ship on Mondays", "<p>We ship on Mondays only", ""],
    [
        "<p>Read <b>this</b> first",
        "<p>Read <strong>this</strong> first",
        "",
    ],
    [
        "<p><img src=a.png alt=Pot>",
        "<p><img src=b.png alt=Pot>",
        "",
    ],
    ["<p>Cart", "<p>Shop", ""],
    [
        "",
        "<meta name=description content=Pot>",
        "<p title=Cart>Our shop",
    ],
];

#[derive(Clone, Debug)]
enum Step {
    EditPage {
        page: usize,
        place: usize,
        variant: usize,
    },
    TypeInLanguageFile {
        unit: Index,
    },
    TypeInCopy {
        copy: usize,
        unit: Index,
        is_draft: bool,
    },
    Update,
    /// Turns `ask_once` off, or on again.
    SwitchAskOnce,
    Export {
        copy: usize,
    },
    Import {
        copies: &'static [usize],
    },
    /// It does nothing in a history without gettext.
    Rewrite {
        copy: usize,
        tool: Tool,
    },
}

#[derive(Clone, Copy, Debug)]
enum Tool {
    Msgcat,
    MsgmergeWithTemplate,
    /// A fresh export brings stamps of its own, which must not end up on the copy's translations.
    MsgmergeWithExport,
}

fn step() -> impl Strategy<Value = Step> {
    const IMPORTS: &[&[usize]] = &[&[0], &[1], &[0, 1]];
    const TOOLS: &[Tool] = &[
        Tool::Msgcat,
        Tool::MsgmergeWithTemplate,
        Tool::MsgmergeWithExport,
    ];
    let copy = || 0..COPIES.len();

    prop_oneof![
        4 => (0..PAGES.len(), 0..PLACES.len(), 0..3_usize)
            .prop_map(|(page, place, variant)| Step::EditPage { page, place, variant }),
        4 => any::<Index>().prop_map(|unit| Step::TypeInLanguageFile { unit }),
        6 => (copy(), any::<Index>(), prop::bool::weighted(0.2))
            .prop_map(|(copy, unit, is_draft)| Step::TypeInCopy { copy, unit, is_draft }),
        2 => Just(Step::Update),
        1 => Just(Step::SwitchAskOnce),
        3 => copy().prop_map(|copy| Step::Export { copy }),
        3 => select(IMPORTS).prop_map(|copies| Step::Import { copies }),
        3 => (copy(), select(TOOLS)).prop_map(|(copy, tool)| Step::Rewrite { copy, tool }),
    ]
}

#[derive(Clone, Copy, PartialEq)]
enum Setup {
    Po,
    PoWithGettext,
    Xliff,
}

/// A project, and what its people have typed.
struct History {
    folder: Folder,
    setup: Setup,
    /// The variant at each place of each page.
    pages: [[usize; PLACES.len()]; PAGES.len()],
    word_count: usize,
    /// The words that nobody has typed over.
    wanted: BTreeSet<String>,
    /// The words that were typed into each copy since its export.
    typed_in_copy: [BTreeSet<String>; COPIES.len()],
}

impl History {
    fn start(setup: Setup) -> Self {
        let mut history = Self {
            folder: Folder::with(&[]),
            setup,
            pages: [[0; PLACES.len()], [2, 2, 2, 2, 0, 1]],
            word_count: 0,
            wanted: BTreeSet::new(),
            typed_in_copy: Default::default(),
        };

        history.write_pages();
        history.folder.ok("init site de");
        for source in ["We ship on Mondays", "Pot", "Cart"] {
            let word = history.type_over("");
            history.folder.answer(LANGUAGE_FILE, source, &word);
        }
        for copy in COPIES {
            history.folder.ok(&history.export_command(copy));
        }
        history
    }

    fn take(&mut self, step: Step) {
        match step {
            Step::EditPage {
                page,
                place,
                variant,
            } => {
                self.pages[page][place] = variant;
                self.write_pages();
            }
            Step::TypeInLanguageFile { unit } => self.type_in_language_file(unit),
            Step::TypeInCopy {
                copy,
                unit,
                is_draft,
            } => self.type_in_copy(copy, unit, is_draft),
            Step::Update => {
                self.folder.exits(0, "data update");
            }
            Step::SwitchAskOnce => self.switch_ask_once(),
            Step::Export { copy } => self.export(copy),
            Step::Import { copies } => self.import(copies),
            Step::Rewrite { copy, tool } => self.rewrite(copy, tool),
        }

        let mut all = self.folder.read(LANGUAGE_FILE);
        for copy in COPIES {
            all += &self.folder.read(&self.path(copy));
        }
        self.assert_nothing_is_lost(&all);
    }

    /// Once both copies are imported, the language file has everything, and they may be replaced.
    fn finish(&mut self) {
        self.import(&[0]);
        self.import(&[1]);
        self.assert_nothing_is_lost(&self.folder.read(LANGUAGE_FILE));

        self.folder.exits(0, "data update");
        self.assert_nothing_is_lost(&self.folder.read(LANGUAGE_FILE));
        self.folder.exits(0, &self.export_command(1));
    }

    fn assert_nothing_is_lost(&self, text: &str) {
        for word in &self.wanted {
            assert!(text.contains(word), "{word} is lost:\n{text}");
        }
    }

    fn switch_ask_once(&self) {
        let settings = self.folder.read("bob.yaml");
        let switched = match settings.strip_suffix("ask_once: false") {
            Some(without) => without.to_owned(),
            None => settings + "ask_once: false",
        };
        self.folder.write("bob.yaml", switched);
    }

    fn write_pages(&self) {
        for (name, variants) in PAGES.iter().zip(self.pages) {
            let mut html = "<html lang=en>".to_owned();
            for (place, variant) in PLACES.iter().zip(variants) {
                html += place[variant];
            }
            self.folder
                .write(&format!("site/{name}"), html + "<p>Thanks");
        }
    }

    fn path(&self, copy: usize) -> String {
        match self.setup {
            Setup::Po | Setup::PoWithGettext => format!("copy{copy}/de.po"),
            Setup::Xliff => format!("copy{copy}/de.xlf"),
        }
    }

    fn export_command(&self, copy: usize) -> String {
        match self.setup {
            Setup::Po | Setup::PoWithGettext => format!("data export -f po -o copy{copy}"),
            Setup::Xliff => format!("data export -f xliff -o copy{copy}"),
        }
    }

    /// Returns a new word, for which someone gives up whatever word `old` has.
    fn type_over(&mut self, old: &str) -> String {
        self.wanted.retain(|word| !old.contains(word));

        self.word_count += 1;
        let word = format!("Wort{}x", self.word_count);
        self.wanted.insert(word.clone());
        word
    }

    fn type_in_language_file(&mut self, unit: Index) {
        let mut lines = self.lines(LANGUAGE_FILE);
        let in_use = lines.iter().take_while(|line| *line != "obsolete:").count();
        let at = pick(&lines[..in_use], "original:", unit) + 1;

        let (indent, old) = lines[at].split_once("text:").unwrap();
        lines[at] = format!("{indent}text: {}", self.type_over(old));
        self.folder.write(LANGUAGE_FILE, lines.join("\n") + "\n");
    }

    fn type_in_copy(&mut self, copy: usize, unit: Index, is_draft: bool) {
        let path = self.path(copy);
        let mut lines = self.lines(&path);

        let word = match self.setup {
            Setup::Po | Setup::PoWithGettext => self.type_in_po(&mut lines, unit, is_draft),
            Setup::Xliff => self.type_in_xliff(&mut lines, unit, is_draft),
        };
        self.typed_in_copy[copy].insert(word);
        self.folder.write(&path, lines.join("\n") + "\n");
    }

    fn type_in_po(&mut self, lines: &mut Vec<String>, unit: Index, is_draft: bool) -> String {
        let context = pick(lines, "msgctxt", unit);
        let target = (context..)
            .find(|&at| lines[at].starts_with("msgstr"))
            .unwrap();
        let word = self.type_over(&lines[target]);
        lines[target] = format!("msgstr \"{word}\"");

        // The flags come after the references, which every unit has.
        let references = (0..context)
            .rfind(|&at| lines[at].starts_with("#:"))
            .unwrap();
        lines.drain(references + 1..context);
        if is_draft {
            lines.insert(references + 1, "#, fuzzy".to_owned());
        }
        word
    }

    fn type_in_xliff(&mut self, lines: &mut Vec<String>, unit: Index, is_draft: bool) -> String {
        let at = pick(lines, "<source>", unit) + 1;
        let mut old = String::new();
        if lines[at].contains("<target") {
            old = lines.remove(at);
        }

        let word = self.type_over(&old);
        let state = if is_draft {
            "needs-translation"
        } else {
            "translated"
        };
        lines.insert(at, format!("<target state=\"{state}\">{word}</target>"));
        word
    }

    fn lines(&self, name: &str) -> Vec<String> {
        self.folder.read(name).lines().map(str::to_owned).collect()
    }

    /// Runs bob, and tells whether it succeeded. It may only fail with `refusal`.
    fn succeeds(&self, arguments: &str, refusal: &str) -> bool {
        let done = self.folder.command(arguments).output().unwrap();
        if !done.status.success() {
            assert_has(&String::from_utf8_lossy(&done.stderr), &[refusal]);
        }
        done.status.success()
    }

    fn export(&mut self, copy: usize) {
        if self.succeeds(&self.export_command(copy), "that the language file lacks") {
            self.typed_in_copy[copy].clear();
        }
    }

    fn import(&mut self, copies: &[usize]) {
        let before = self.translations_in_use();

        let paths: Vec<String> = copies.iter().map(|&copy| self.path(copy)).collect();
        let command = format!("data import {}", paths.join(" "));
        let is_imported = self.succeeds(&command, "has two translations");
        assert!(
            is_imported || copies.len() > 1,
            "a copy conflicts with itself"
        );

        for (unit, now) in self.translations_in_use() {
            let is_typed = |&copy: &usize| self.typed_in_copy[copy].contains(&now);
            if let Some(earlier) = before.get(&unit) {
                assert!(
                    *earlier == now || copies.iter().any(is_typed),
                    "{earlier} has yielded to the untouched {now} in {unit}"
                );
            }
        }
    }

    /// The translations outside `obsolete`, each under its place in the file and its source.
    fn translations_in_use(&self) -> BTreeMap<String, String> {
        let mut file = self.folder.yaml(LANGUAGE_FILE);
        file.as_mapping_mut().unwrap().remove("obsolete");

        let mut translations = BTreeMap::new();
        collect_translations(&file, "", &mut translations);
        translations
    }

    fn rewrite(&self, copy: usize, tool: Tool) {
        if self.setup != Setup::PoWithGettext {
            return;
        }

        let path = self.path(copy);
        let (program, arguments) = match tool {
            Tool::Msgcat => ("msgcat", vec![]),
            Tool::MsgmergeWithTemplate => {
                self.folder.ok("data export -f pot -o fresh");
                ("msgmerge", vec!["fresh/messages.pot", "--previous"])
            }
            Tool::MsgmergeWithExport => {
                let _ = std::fs::remove_file(self.folder.path("fresh/de.po"));
                self.folder.exits(0, "data export -f po -o fresh");
                ("msgmerge", vec!["fresh/de.po", "--no-fuzzy-matching"])
            }
        };

        let mut command = self.folder.program(program);
        expect_exit(command.arg(&path).args(arguments).args(["-o", &path]), 0);
    }
}

/// The number of one of the lines that start with `start`.
fn pick(lines: &[String], start: &str, choice: Index) -> usize {
    let mut numbers: Vec<usize> = (0..lines.len()).collect();
    numbers.retain(|&at| lines[at].trim_start().starts_with(start));
    *choice.get(&numbers)
}

fn collect_translations(value: &Value, path: &str, found: &mut BTreeMap<String, String>) {
    if let Some(source) = value["original"].as_str() {
        if let Some(text) = value["text"].as_str() {
            found.insert(format!("{path} ({source})"), text.to_owned());
        }
    } else if let Some(map) = value.as_mapping() {
        for (key, member) in map {
            collect_translations(member, &format!("{path}/{}", key.as_str().unwrap()), found);
        }
    } else if let Some(items) = value.as_sequence() {
        for item in items {
            collect_translations(
                item,
                &format!("{path}/{}", item["id"].as_str().unwrap()),
                found,
            );
        }
    }
}

fn check_histories(setup: Setup) {
    let mut config = Config {
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        ..Config::default()
    };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = USUAL_CASES;
    }

    let result = TestRunner::new(config).run(&vec(step(), 1..80), |steps| {
        let mut history = History::start(setup);
        for step in steps {
            history.take(step);
        }
        history.finish();
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

#[test]
fn no_work_is_lost_or_undone_in_po() {
    check_histories(Setup::Po);
}

#[test]
fn no_work_is_lost_or_undone_in_xliff() {
    check_histories(Setup::Xliff);
}

#[test]
#[ignore = "needs gettext"]
fn no_work_is_lost_or_undone_when_gettext_rewrites_the_copies() {
    check_histories(Setup::PoWithGettext);
}
