//! Random histories of editing, translating and updating, in which nothing may be lost.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{compile, rendered, updated_by};
use crate::base::language::Language;
use crate::catalog::Need;
use crate::catalog::update::Rules;
use crate::html::soup::seeded;

const PATHS: &[&str] = &["a.html", "b.html", "c/a.html"];

const SENTENCES: &[&str] = &[
    "Home",
    "home",
    "C",
    "C++",
    "Add to cart",
    "Add to the cart",
    "We ship on Mondays and Fridays",
    "We ship on Mondays and Sundays",
    "Read <b>this</b> first",
    "はい",
    "No",
    "<img src=a.png alt=Home>",
    "<a href=x title='Add to cart'></a>",
    "<title>Home</title>",
    "<title>We ship</title>",
    "<b data-bob-reference=r>Home</b>",
    "<meta name=author content=No>",
    "<meta name=description content=Home>",
    "<img src=b.png alt=はい title=C>",
    "<script type=application/json data-monster-role=translations>{\"a\":[\"No\"],\"n\":{\"other\":\"C\"}}</script>",
];

/// Something that a person does between two updates.
#[derive(Clone, Debug)]
enum Step {
    Add {
        path: &'static str,
        sentence: &'static str,
    },
    Delete {
        path: &'static str,
        position: Index,
    },
    Rename {
        from: &'static str,
        to: &'static str,
    },
    DeletePage {
        path: &'static str,
    },
    /// Translates the open units whose line number is a multiple of `every`, and leaves comments.
    Translate {
        every: usize,
    },
}

fn step() -> impl Strategy<Value = Step> {
    let path = || select(PATHS);
    prop_oneof![
        5 => (path(), select(SENTENCES)).prop_map(|(path, sentence)| Step::Add { path, sentence }),
        3 => (path(), any::<Index>()).prop_map(|(path, position)| Step::Delete { path, position }),
        1 => (path(), path()).prop_map(|(from, to)| Step::Rename { from, to }),
        1 => path().prop_map(|path| Step::DeletePage { path }),
        3 => (1..3_usize).prop_map(|every| Step::Translate { every }),
    ]
}

/// A site with its language file.
#[derive(Default)]
struct Project {
    pages: BTreeMap<&'static str, Vec<&'static str>>,
    yaml: String,
    ask_once: bool,
    /// Every translation and comment that was ever typed into the file.
    typed: Vec<String>,
}

impl Project {
    fn take(&mut self, step: Step) {
        match step {
            Step::Add { path, sentence } => self.pages.entry(path).or_default().push(sentence),
            Step::Delete { path, position } => {
                if let Some(sentences) = self.pages.get_mut(path)
                    && !sentences.is_empty()
                {
                    sentences.remove(position.index(sentences.len()));
                }
            }
            Step::Rename { from, to } => {
                let sentences = self.pages.remove(from).unwrap_or_default();
                self.pages.insert(to, sentences);
            }
            Step::DeletePage { path } => {
                self.pages.remove(path);
            }
            Step::Translate { every } => self.translate(every),
        }
    }

    /// Each translation is its source and a serial number between two `~`, so a wrong one shows.
    fn translate(&mut self, every: usize) {
        let mut translated = String::new();
        let mut source = "";

        for (number, line) in self.yaml.lines().enumerate() {
            if let Some(original) = line.trim_start().strip_prefix("original: ") {
                source = original.trim_matches('"');
            }

            // A `text:` that is indented by only two spaces is a section, and not a unit.
            if let Some(indent) = line.strip_suffix("text:")
                && indent.len() > 2
                && number % every == 0
            {
                let serial = self.typed.len();
                let text = format!("{source}~{serial}~");
                let above = format!("# above {serial}.");
                let beside = format!("# beside {serial}.");

                translated += &format!("{indent}{above}\n{line} {text}  {beside}\n");
                self.typed.extend([text, above, beside]);
            } else {
                translated += &format!("{line}\n");
            }
        }
        self.yaml = translated;
    }

    fn rules<'r>(&self, source_language: &'r Language) -> Rules<'r> {
        Rules {
            source_language,
            ask_once: self.ask_once,
        }
    }

    fn rendered_pages(&self) -> Vec<String> {
        let render = |(path, page): (&&str, &Vec<&str>)| rendered(&self.yaml, path, &html_of(page));
        self.pages.iter().map(render).collect()
    }

    /// Turns `ask_once` on or off, once the file is up to date.
    fn switch_and_check(&mut self) -> Result<(), TestCaseError> {
        self.update_and_check()?;
        let yaml = self.yaml.clone();
        let before = self.rendered_pages();

        self.ask_once = !self.ask_once;
        self.update_and_check()?;

        prop_assert_eq!(
            self.rendered_pages(),
            before,
            "\n{}\nbecame\n{}",
            yaml,
            self.yaml
        );
        Ok(())
    }

    fn update_and_check(&mut self) -> Result<(), TestCaseError> {
        let html: Vec<String> = self.pages.values().map(|page| html_of(page)).collect();
        let paths = self.pages.keys().copied();
        let site: Vec<(&str, &str)> = paths.zip(html.iter().map(String::as_str)).collect();

        let after = updated_by(self.rules(&Language::english()), &self.yaml, &site);

        for part in &self.typed {
            prop_assert!(after.contains(part), "{} is lost:\n{}", part, after);
        }
        for (path, html) in site {
            let marks_before = rendered(&self.yaml, path, html).matches('~').count();
            let page = rendered(&after, path, html);
            let marks = page.matches('~').count();
            prop_assert!(
                marks >= marks_before,
                "{} lost a translation:\n{}",
                path,
                after
            );

            // Without its serial numbers, a rightly translated page says what the source does.
            let unmarked: String = page.split('~').step_by(2).collect();
            prop_assert_eq!(sources_in(&unmarked), sources_in(html));
        }

        self.yaml = after;
        Ok(())
    }
}

fn html_of(sentences: &[&str]) -> String {
    let mut html = String::new();
    for sentence in sentences {
        html += &format!("<p>{sentence}</p>");
    }
    html
}

fn sources_in(html: &str) -> BTreeSet<String> {
    let mut sources = BTreeSet::new();
    for entry in compile(html).entries() {
        if entry.need == Need::Always {
            sources.insert(entry.source().to_owned());
        }
    }
    sources
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_translation_or_comment_is_lost_or_misplaced(rounds in vec(vec(step(), 1..5), 1..12)) {
        let mut project = Project::default();

        for steps in rounds {
            for step in steps {
                project.take(step);
            }
            project.update_and_check()?;
        }
    }

    #[test]
    fn nor_under_ask_once(rounds in vec(vec(step(), 1..8), 1..12)) {
        let mut project = Project { ask_once: true, ..Project::default() };

        for steps in rounds {
            for step in steps {
                project.take(step);
            }
            project.update_and_check()?;
        }
    }

    #[test]
    fn switching_ask_once_changes_no_page(rounds in vec(vec(step(), 1..8), 1..12)) {
        let mut project = Project::default();

        for steps in rounds {
            for step in steps {
                project.take(step);
            }
            project.switch_and_check()?;
        }
    }
}
