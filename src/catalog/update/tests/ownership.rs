//! Random edits of numbers and links, after which no page may show a translation that was written
//! for another sentence, or the words of one link with the target of another.
//!
//! The test knows what bob does not: which sentence became which, and where each link leads. Every
//! translation starts with the name of its sentence, and has a link's target as that link's words.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use scraper::{ElementRef, Html, Selector};

use super::{compile, parse, rendered, updated};
use crate::base::diagnostic::Diagnostics;
use crate::catalog::resolve::Resolver;
use crate::catalog::store::{NewTranslation, Store};
use crate::catalog::{Author, Entry, Scope, Unit};
use crate::html::soup::seeded;

const PATHS: [&str; 2] = ["a.html", "b.html"];
const TOPICS: [&str; 5] = ["terms", "prices", "map", "menu", "hours"];
const ENDINGS: [&str; 3] = [
    "before you order",
    "before you buy",
    "before you order here",
];

/// What a translation starts with.
const TRANSLATED: &str = "~";

/// One paragraph of a page, which stays the same sentence through all edits.
#[derive(Clone, Debug)]
struct Sentence {
    serial: usize,
    words: Words,
}

#[derive(Clone, Debug)]
enum Words {
    /// All rows have the same words, and differ in their floor, which is the serial number.
    Row {
        rooms: usize,
        /// The translator spells the number of rooms out, so it cannot be exchanged.
        is_spelled_out: bool,
    },
    Links {
        topics: Vec<&'static str>,
        /// The links all say "here", and only the words before them tell them apart.
        are_alike: bool,
        ending: &'static str,
    },
}

impl Sentence {
    /// The serial number in letters, which no update can exchange.
    fn name(&self) -> String {
        let digits = self.serial.to_string();
        let letters = digits.bytes().map(|digit| char::from(digit - b'0' + b'a'));
        format!("{TRANSLATED}{}{TRANSLATED}", String::from_iter(letters))
    }

    fn html(&self) -> String {
        let (topics, are_alike, ending) = match &self.words {
            Words::Row { rooms, .. } => return format!("Floor {} has {rooms} rooms", self.serial),
            Words::Links {
                topics,
                are_alike,
                ending,
            } => (topics, *are_alike, ending),
        };

        let mut html = format!(
            "As a guest of {}, read",
            self.name().replace(TRANSLATED, "x")
        );
        for topic in topics {
            if are_alike {
                html += &format!(" the {topic} <a href={topic}>here</a>,");
            } else {
                html += &format!(" <a href={topic}>the {topic}</a>,");
            }
        }
        format!("{html} {ending}")
    }

    fn translation(&self) -> String {
        let mut text = self.name();
        match &self.words {
            Words::Row {
                is_spelled_out: true,
                ..
            } => text += &format!(" Stock {} hat viele Zimmer", self.serial),
            Words::Row { rooms, .. } => text += &format!(" Stock {} hat {rooms}", self.serial),
            Words::Links { topics, .. } => {
                for (position, topic) in topics.iter().enumerate().rev() {
                    text += &format!(" <a{0}>{topic}</a{0}>", position + 1);
                }
            }
        }
        text
    }

    fn edit(&mut self, edit: Edit) {
        match &mut self.words {
            Words::Row { rooms, .. } => *rooms = edit.rooms,
            Words::Links { topics, ending, .. } => {
                *ending = edit.ending;
                if let Some(new) = edit.topics {
                    *topics = new;
                }
            }
        }
    }
}

/// New words for a sentence of either kind.
#[derive(Clone, Debug)]
struct Edit {
    rooms: usize,
    /// They may swap, add, drop or replace links.
    topics: Option<Vec<&'static str>>,
    ending: &'static str,
}

/// Something that the author does to a page.
#[derive(Clone, Debug)]
enum Step {
    Edit(Index, Edit),
    Swap(Index, Index),
    /// Adds a sentence, or in some rounds deletes one.
    AddOrDelete(Index, Words),
}

/// What happens between two updates.
#[derive(Clone, Debug)]
struct Round {
    /// No round both adds and deletes, since nothing could tell that from an edit.
    deletes: bool,
    steps: Vec<(Index, Step)>,
    /// Otherwise the next round finds texts that are empty or under review.
    is_translated: bool,
}

fn topics() -> impl Strategy<Value = Vec<&'static str>> {
    let shuffled = Just(TOPICS.to_vec()).prop_shuffle();
    (shuffled, 2..=4_usize).prop_map(|(topics, count)| topics[..count].to_vec())
}

/// There are few numbers of rooms, and they are like those of floors, so that many coincide.
fn rooms() -> impl Strategy<Value = usize> {
    2..9_usize
}

fn words() -> impl Strategy<Value = Words> {
    prop_oneof![
        2 => (rooms(), any::<bool>())
            .prop_map(|(rooms, is_spelled_out)| Words::Row { rooms, is_spelled_out }),
        1 => (topics(), any::<bool>())
            .prop_map(|(topics, are_alike)| Words::Links { topics, are_alike, ending: ENDINGS[0] }),
    ]
}

fn round() -> impl Strategy<Value = Round> {
    let index = any::<Index>;
    let ending = prop::sample::select(&ENDINGS[..]);
    let edit = (rooms(), prop::option::of(topics()), ending);
    let edit = edit.prop_map(|(rooms, topics, ending)| Edit {
        rooms,
        topics,
        ending,
    });
    let step = prop_oneof![
        6 => (index(), edit).prop_map(|(at, edit)| Step::Edit(at, edit)),
        1 => (index(), index()).prop_map(|(one, other)| Step::Swap(one, other)),
        2 => (index(), words()).prop_map(|(at, words)| Step::AddOrDelete(at, words)),
    ];

    (any::<bool>(), vec((index(), step), 1..8), any::<bool>()).prop_map(
        |(deletes, steps, is_translated)| Round {
            deletes,
            steps,
            is_translated,
        },
    )
}

/// A site with its language file.
#[derive(Default)]
struct Project {
    pages: [Vec<Sentence>; 2],
    sentences_so_far: usize,
    yaml: String,
}

impl Project {
    /// A translated site, with the sentences dealt out to its pages.
    fn with(sentences: Vec<Words>) -> Self {
        let mut project = Self::default();
        for (position, words) in sentences.into_iter().enumerate() {
            let sentence = project.new_sentence(words);
            project.pages[position % PATHS.len()].push(sentence);
        }

        project.update();
        project.translate();
        project
    }

    fn new_sentence(&mut self, words: Words) -> Sentence {
        self.sentences_so_far += 1;
        Sentence {
            serial: self.sentences_so_far + 1,
            words,
        }
    }

    fn take(&mut self, page: usize, step: Step, deletes: bool) {
        let length = self.pages[page].len();
        match step {
            Step::AddOrDelete(at, words) if !deletes => {
                let sentence = self.new_sentence(words);
                self.pages[page].insert(at.index(length + 1), sentence);
            }
            _ if length == 0 => {}
            Step::AddOrDelete(at, _) => {
                self.pages[page].remove(at.index(length));
            }
            Step::Edit(at, edit) => self.pages[page][at.index(length)].edit(edit),
            Step::Swap(one, other) => self.pages[page].swap(one.index(length), other.index(length)),
        }
    }

    fn update(&mut self) {
        let html = self.pages.each_ref().map(|page| html_of(page));
        let site: Vec<_> = PATHS
            .into_iter()
            .zip(html.iter().map(String::as_str))
            .collect();
        self.yaml = updated(&self.yaml, &site);
    }

    /// The file, with what `answer` gives for each unit that is empty or under review.
    fn answered(&self, answer: impl Fn(&Sentence, &Entry, &Unit) -> Option<String>) -> String {
        let data = parse(&self.yaml);
        let problems = &mut Diagnostics::default();
        let shared = data.shared(problems);
        let mut store = Store::new(&data);

        for (path, sentences) in PATHS.iter().zip(&self.pages) {
            let own = Scope::read(data.page(&path.parse().unwrap()), problems);
            let template = compile(&html_of(sentences));
            let resolver = Resolver::new(&own, &shared, template.entries());
            let texts = template
                .entries()
                .iter()
                .filter(|entry| entry.key.section() == "text");

            for (sentence, entry) in sentences.iter().zip(texts) {
                let resolution = resolver.resolve(entry);
                let unit = resolution.unit().unwrap();
                if !resolution.state.is_done()
                    && let Some(text) = answer(sentence, entry, unit)
                {
                    let translation = NewTranslation {
                        text,
                        needs_review: false,
                        author: Author::Person,
                    };
                    store.set(unit, translation);
                }
            }
        }
        store.finish().unwrap()
    }

    fn translate(&mut self) {
        self.yaml = self.answered(|sentence, _, _| Some(sentence.translation()));
    }

    /// The file after someone has approved, without reading, whatever a build accepts.
    fn blindly_approved(&self) -> String {
        self.answered(|_, entry, unit| {
            let text = unit.text?;
            let read = entry.message.read_translation(text.into(), &mut Vec::new());
            read.is_ok().then(|| text.to_owned())
        })
    }

    /// Each sentence whose translation a file publishes, with the HTML of that.
    fn published(&self, yaml: &str) -> Vec<(&Sentence, String)> {
        let paragraph = Selector::parse("p").unwrap();
        let mut published = Vec::new();

        for (path, sentences) in PATHS.iter().zip(&self.pages) {
            let page = Html::parse_document(&rendered(yaml, path, &html_of(sentences)));
            let paragraphs = page.select(&paragraph).map(|p: ElementRef| p.inner_html());
            published.extend(sentences.iter().zip(paragraphs));
        }
        published.retain(|(_, html)| html.starts_with(TRANSLATED));
        published
    }

    fn check(&self) -> Result<(), TestCaseError> {
        for (sentence, html) in self.published(&self.yaml) {
            match sentence.words {
                Words::Row { .. } => prop_assert_eq!(html, sentence.translation(), "{}", self.yaml),
                Words::Links { .. } => prop_assert!(html.starts_with(&sentence.name()), "{}", html),
            }
        }

        let link = Selector::parse("a").unwrap();
        for (_, html) in self.published(&self.blindly_approved()) {
            for link in Html::parse_fragment(&html).select(&link) {
                let words = link.inner_html();
                prop_assert_eq!(link.attr("href"), Some(&*words), "{}", self.yaml);
            }
        }
        Ok(())
    }
}

fn html_of(sentences: &[Sentence]) -> String {
    let mut html = String::new();
    for sentence in sentences {
        html += &format!("<p>{}</p>", sentence.html());
    }
    html
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_translation_is_published_for_another_sentence_or_link(
        sentences in vec(words(), 2..12),
        rounds in vec(round(), 1..5),
    ) {
        let mut project = Project::with(sentences);

        for round in rounds {
            for (page, step) in round.steps {
                project.take(page.index(PATHS.len()), step, round.deletes);
            }
            project.update();
            project.check()?;

            if round.is_translated {
                project.translate();
            }
        }
    }

    /// Publishing nothing would pass the test above.
    #[test]
    fn a_translation_that_fits_follows_new_numbers_and_swapped_links(
        sentences in vec(words(), 2..12),
        more_rooms in 10..20_usize,
        rotation in 1..4_usize,
    ) {
        let mut project = Project::with(sentences);
        let mut fitting = Vec::new();

        for sentence in project.pages.iter_mut().flatten() {
            let fits = match &mut sentence.words {
                Words::Row { rooms, is_spelled_out } => {
                    // "2 of 2" does not say which of its numbers is which.
                    let is_ambiguous = *rooms == sentence.serial;
                    *rooms += more_rooms;
                    !*is_spelled_out && !is_ambiguous
                }
                Words::Links { topics, are_alike, .. } => {
                    let places = rotation % topics.len();
                    topics.rotate_left(places);
                    !*are_alike
                }
            };
            if fits {
                fitting.push((sentence.name(), matches!(sentence.words, Words::Row { .. })));
            }
        }
        project.update();
        project.check()?;

        let unreviewed = project.published(&project.yaml);
        let approved = project.published(&project.blindly_approved());
        for (name, is_row) in fitting {
            let published = if is_row { &unreviewed } else { &approved };
            let is_shown = |(sentence, html): &(&Sentence, String)| {
                sentence.name() == name && html.starts_with(&name)
            };
            prop_assert!(published.iter().any(is_shown), "{} in\n{}", name, project.yaml);
        }
    }
}

#[test]
fn no_row_of_a_long_table_is_published_with_the_translation_of_another() {
    let row = |rooms| Words::Row {
        rooms,
        is_spelled_out: false,
    };
    let mut project = Project::with(vec![row(800); 700]);

    for sentence in project.pages.iter_mut().flatten() {
        sentence.words = row(900);
    }
    project.pages[0].reverse();
    project.update();

    project.check().unwrap();
    assert_eq!(project.published(&project.yaml).len(), 700);
}
