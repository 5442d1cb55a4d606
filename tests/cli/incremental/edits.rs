//! The things that may happen to a project between two builds.

use std::fs::{self, File};
use std::process::Stdio;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::CACHE_FILES;
use super::project::{self, FILES, LANGUAGES, LINES, PAGES, SETTINGS};
use crate::harness::{Folder, Process};

/// One edit. Each [`Index`] picks among the things that there are when its turn comes.
#[derive(Clone, Debug)]
pub enum Edit {
    Nothing,
    AddLine {
        page: Index,
        line: &'static str,
    },
    RemoveLine {
        page: Index,
        line: Index,
    },
    AddPage(&'static str, &'static str),
    AddFile((&'static str, &'static str)),
    /// Writes every file of the site again as it is, as a generator does.
    RewriteSite,
    Translate {
        file: Index,
        unit: Index,
        answer: Answer,
    },
    /// Adds lines to the section of a page, or to `"*"`.
    AddData {
        file: Index,
        section: Index,
        lines: &'static str,
    },
    AddToLanguageFile {
        file: Index,
        lines: &'static str,
    },
    SetExport {
        file: Index,
        page: Index,
        name: &'static str,
    },
    AddLanguage(&'static str),
    UpdateData,
    /// Runs `data check`, which shares a file of the cache with `build`.
    CheckData,
    ToggleSetting(&'static str),
    /// Changes a word in a file, and leaves its size and its time as they were.
    Reword {
        folder: &'static str,
        file: Index,
        word: Index,
    },
    Delete {
        folder: &'static str,
        file: Index,
    },
    /// Flips a bit in one of the files of the cache, or cuts the file off there.
    DamageCache {
        file: Index,
        at: Index,
        cuts_it_off: bool,
    },
    /// Starts a build, and kills it after so many milliseconds.
    Kill(u64),
}

/// What a translator makes of a unit.
#[derive(Clone, Copy, Debug)]
pub enum Answer {
    Translation(u8),
    Empty,
    Machine,
    ForReview,
    /// YAML takes its end for a comment, which is a warning.
    CutShort,
    /// It has a placeholder that the source lacks, which is an error.
    Broken,
}

const DATA: [&str; 8] = [
    "  # A remark moves all later lines.\n",
    "  price: 10 Euro\n",
    "  colour: green\n",
    "  modifications: {remove: [aside]}\n",
    "  modifications: {add: [{selector: h2, html: <hr>}]}\n",
    "  meta: {author: Nobody}\n",
    "  meta: {keywords: {original: Green tea, text: Sencha, everywhere: true}}\n",
    "  broken: [\n",
];

const ENTRIES: [&str; 5] = [
    "gone.html:\n  title: Weg\n",
    "other: thing\n",
    "spare: &word Tee\nspare.html:\n  title: *word\n",
    "index.html:\n  title: Twice\n",
    "# The end\n",
];

const EXPORTS: [&str; 4] = ["tee.html", "tee/index.html", "index.html", "../../up.html"];

/// Any two of them are equally long.
const WORDS: [&str; 8] = ["tea", "day", "art", "eft", "ogo", "Tee", "are", "per"];

pub fn any_edit() -> impl Strategy<Value = Edit> {
    let index = any::<Index>;
    let folders = || select(&["site", "site", "languages", "dist"][..]);
    let answer = prop_oneof![
        8 => any::<u8>().prop_map(Answer::Translation),
        2 => Just(Answer::Empty),
        2 => Just(Answer::Machine),
        2 => Just(Answer::ForReview),
        2 => Just(Answer::CutShort),
        1 => Just(Answer::Broken),
    ];

    let of_the_site = prop_oneof![
        6 => (index(), select(&LINES[..])).prop_map(|(page, line)| Edit::AddLine { page, line }),
        3 => (index(), index()).prop_map(|(page, line)| Edit::RemoveLine { page, line }),
        1 => (select(&PAGES[..]), select(&LINES[..])).prop_map(|(page, line)| Edit::AddPage(page, line)),
        2 => select(&FILES[..]).prop_map(Edit::AddFile),
        1 => Just(Edit::RewriteSite),
    ];
    let of_languages = prop_oneof![
        12 => (index(), index(), answer).prop_map(|(file, unit, answer)| Edit::Translate { file, unit, answer }),
        4 => (index(), index(), select(&DATA[..])).prop_map(|(file, section, lines)| Edit::AddData { file, section, lines }),
        1 => (index(), select(&ENTRIES[..])).prop_map(|(file, lines)| Edit::AddToLanguageFile { file, lines }),
        2 => (index(), index(), select(&EXPORTS[..])).prop_map(|(file, page, name)| Edit::SetExport { file, page, name }),
        1 => select(&LANGUAGES[..]).prop_map(Edit::AddLanguage),
        2 => Just(Edit::UpdateData),
        2 => Just(Edit::CheckData),
    ];
    prop_oneof![
        7 => of_the_site,
        12 => of_languages,
        1 => select(&SETTINGS[..]).prop_map(Edit::ToggleSetting),
        5 => (folders(), index(), index()).prop_map(|(folder, file, word)| Edit::Reword { folder, file, word }),
        2 => (folders(), index()).prop_map(|(folder, file)| Edit::Delete { folder, file }),
        2 => (index(), index(), any::<bool>()).prop_map(|(file, at, cuts_it_off)| Edit::DamageCache { file, at, cuts_it_off }),
        2 => (0..120_u64).prop_map(Edit::Kill),
        1 => Just(Edit::Nothing),
    ]
}

impl Edit {
    /// An edit that finds nothing to work on does nothing.
    pub fn apply(&self, folder: &Folder) -> Option<()> {
        match self {
            Self::Nothing => {}
            Self::AddLine { page, line } => {
                let name = pick_page(folder, page)?;
                let text = folder.read(&name);
                folder.write(
                    &name,
                    text.replacen("</div>\n</body>", &format!("{line}\n</div>\n</body>"), 1),
                );
            }
            Self::RemoveLine { page, line } => {
                let name = pick_page(folder, page)?;
                let text = folder.read(&name);
                let line = pick(text.lines().filter(|line| LINES.contains(line)), line)?;
                folder.replace(&name, &format!("{line}\n"), "");
            }
            Self::AddPage(name, line) => {
                folder.write(&format!("site/{name}"), project::page(name, &[line]));
            }
            Self::AddFile((name, content)) => folder.write(name, content),
            Self::RewriteSite => {
                let files = folder.files("site");
                fs::remove_dir_all(folder.path("site")).unwrap();
                for (name, content) in files {
                    folder.write(&format!("site/{name}"), content);
                }
            }
            Self::Translate { file, unit, answer } => {
                let name = pick_file(folder, "languages", file)?;
                let text = folder.read(&name);
                let unit = unit.index(units_in(&text).max(1));
                folder.write(
                    &name,
                    answered(&text, |number| (number == unit).then_some(*answer)),
                );
            }
            Self::AddData {
                file,
                section,
                lines,
            } => {
                let name = pick_file(folder, "languages", file)?;
                let text = folder.read(&name);
                let key = pick(keys_in(&text), section)?;
                folder.replace(&name, &format!("\n{key}\n"), &format!("\n{key}\n{lines}"));
            }
            Self::AddToLanguageFile { file, lines } => {
                let name = pick_file(folder, "languages", file)?;
                folder.write(&name, folder.read(&name) + lines);
            }
            Self::SetExport { file, page, name } => set_export(folder, file, page, name)?,
            Self::AddLanguage(language) => add_language(folder, language),
            Self::UpdateData => {
                folder.command("data update").output().unwrap();
            }
            Self::CheckData => {
                folder.command("data check").output().unwrap();
            }
            Self::ToggleSetting(line) => {
                let text = folder.read("bob.yaml");
                let line = format!("{line}\n");
                if text.contains(&line) {
                    folder.replace("bob.yaml", &line, "");
                } else {
                    folder.write("bob.yaml", text + &line);
                }
            }
            Self::Reword {
                folder: inside,
                file,
                word,
            } => {
                reword(folder, &pick_file(folder, inside, file)?, word)?;
            }
            Self::Delete {
                folder: inside,
                file,
            } => {
                fs::remove_file(folder.path(&pick_file(folder, inside, file)?)).unwrap();
            }
            Self::DamageCache {
                file,
                at,
                cuts_it_off,
            } => {
                let names = CACHE_FILES.into_iter().filter(|name| folder.has(name));
                let name = pick(names, file)?;
                let at = pick(0..folder.bytes(name).len(), at)?;
                damage(folder, name, at, *cuts_it_off);
            }
            Self::Kill(milliseconds) => {
                let mut command = folder.command("build");
                command.stdout(Stdio::null()).stderr(Stdio::null());
                let process = Process(command.spawn().unwrap());
                std::thread::sleep(Duration::from_millis(*milliseconds));
                drop(process);
            }
        }
        Some(())
    }
}

/// Cuts a file off at a position, or else flips a bit there.
pub fn damage(folder: &Folder, name: &str, at: usize, cuts_it_off: bool) {
    let mut bytes = folder.bytes(name);
    if cuts_it_off {
        bytes.truncate(at);
    } else {
        bytes[at] ^= 1;
    }
    folder.write(name, bytes);
}

fn pick<T>(items: impl Iterator<Item = T>, index: &Index) -> Option<T> {
    let mut items: Vec<T> = items.collect();
    if items.is_empty() {
        return None;
    }
    Some(items.swap_remove(index.index(items.len())))
}

fn pick_file(folder: &Folder, inside: &str, index: &Index) -> Option<String> {
    if !folder.has(inside) {
        return None;
    }
    // Without its manifest, a build leaves stale files, whether it has a cache or not.
    let names = folder.file_names(inside).into_iter();
    let name = pick(names.filter(|name| !name.contains(".bob-")), index)?;
    Some(format!("{inside}/{name}"))
}

fn pick_page(folder: &Folder, index: &Index) -> Option<String> {
    let names = PAGES.iter().map(|name| format!("site/{name}"));
    pick(names.filter(|name| folder.has(name)), index)
}

/// The lines that start a section, but for one at the very top.
fn keys_in(text: &str) -> impl Iterator<Item = &str> {
    let is_key = |line: &&str| line.ends_with(".html:") || *line == "\"*\":";
    text.lines().skip(1).filter(is_key)
}

fn set_export(folder: &Folder, file: &Index, page: &Index, export: &str) -> Option<()> {
    let name = pick_file(folder, "languages", file)?;
    let language = name.strip_prefix("languages/")?.strip_suffix(".yaml")?;

    let text = folder.read(&name);
    let line = pick(
        text.lines().filter(|line| line.starts_with("  export:")),
        page,
    )?;
    folder.replace(&name, line, &format!("  export: {language}/{export}"));
    Some(())
}

fn reword(folder: &Folder, name: &str, index: &Index) -> Option<()> {
    let mut text = String::from_utf8(folder.bytes(name)).ok()?;
    let places = WORDS.iter().flat_map(|word| text.match_indices(word));
    let at = pick(places.map(|(at, _)| at), index)?;
    text.replace_range(at..at + 3, "xyz");

    let modified = folder.path(name).metadata().unwrap().modified().unwrap();
    folder.write(name, text);
    let file = File::options().write(true).open(folder.path(name)).unwrap();
    file.set_modified(modified).unwrap();
    Some(())
}

/// Starts a language, and translates most of it. A region's file is left to inherit most.
pub fn add_language(folder: &Folder, language: &str) {
    let name = format!("languages/{language}.yaml");
    folder
        .command(&format!("data new {language}"))
        .output()
        .unwrap();
    if !folder.has(&name) {
        return;
    }

    let is_region = language.contains('-');
    let answer = |number: usize| {
        let is_answered = number.is_multiple_of(4) == is_region;
        is_answered.then_some(Answer::Translation(0))
    };
    folder.write(&name, answered(&folder.read(&name), answer));
}

fn units_in(text: &str) -> usize {
    let is_original = |line: &&str| line.trim_start().starts_with("original: ");
    text.lines().filter(is_original).count()
}

/// A language file with an answer in place of the `text` of some units, by their numbers.
fn answered(text: &str, answer_for: impl Fn(usize) -> Option<Answer>) -> String {
    let mut result = String::new();
    let mut number = 0;
    let mut waiting = None;

    for line in text.lines() {
        let content = line.trim_start();
        if let Some(original) = content.strip_prefix("original: ") {
            waiting = answer_for(number).map(|answer| (original, answer));
            number += 1;
        }

        if content.starts_with("text:")
            && let Some((original, answer)) = waiting.take()
        {
            let indentation = &line[..line.len() - content.len()];
            for line in answer.lines(original.trim_matches(['"', '\''])) {
                result += &format!("{indentation}{line}\n");
            }
        } else {
            result += &format!("{line}\n");
        }
    }
    result
}

impl Answer {
    fn lines(self, original: &str) -> Vec<String> {
        let text = format!("Tee {original}");
        match self {
            Self::Translation(number) => vec![format!("text: \"{text} {number}\"")],
            Self::Empty => vec!["text:".to_owned()],
            Self::Machine => vec![format!("text: \"{text}\""), machine_mark(&text)],
            Self::ForReview => vec![format!("text: \"{text}\""), "review: true".to_owned()],
            Self::CutShort => vec![format!("text: {text} #1")],
            Self::Broken => vec![format!("text: \"{text} <a9>x</a9>\"")],
        }
    }
}

/// The mark has the end of the text's FNV-1a hash, which is part of the stored format.
fn machine_mark(text: &str) -> String {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for byte in text.bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    }
    format!("machine: deepl-{:08x}", hash as u32)
}
