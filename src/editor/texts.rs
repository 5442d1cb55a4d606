//! Describes the texts of the open page, with what the language file on the disk has for them.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::subject::{AboutPage, OpenText, Scopes, Subject, texts_of};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::ids::Id;
use crate::catalog::coverage::{Counted, Coverage};
use crate::catalog::resolve::{self, Resolution, UnitScope};
use crate::catalog::{DataFile, Entry, Key};
use crate::engines::EngineName;
use crate::message::{Message, Part};
use crate::routes::Edition;
use crate::template::Template;

/// All that the editor has to know of the open page.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PageTexts {
    language: LanguageLabel,
    source: LanguageLabel,
    texts: Vec<PageText>,
    progress: TextCount,
    /// The name of the engine for machine translation, if the project has one.
    engine: Option<&'static str>,
}

/// A language, as far as showing text in it is concerned.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LanguageLabel {
    tag: String,
    name: String,
    #[cfg_attr(test, ts(type = "'ltr' | 'rtl'"))]
    direction: &'static str,
}

/// How many texts there are to translate, and how many of them are.
#[derive(Clone, Copy, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TextCount {
    pub done: usize,
    pub total: usize,
}

/// One text of the page.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct PageText {
    key: String,
    source: String,
    chips: Vec<Chip>,
    state: ShownState,
    /// What the language file has for it, which for an outdated text is not what the page shows.
    translation: Option<String>,
    /// The translation that the page shows. Without one, it shows the source.
    shown: Option<String>,
    /// The source that an outdated translation was written for.
    previous: Option<String>,
    notes: Vec<String>,
    /// It changes whenever the source or the entry in the language file does.
    version: String,
    /// Texts with the same number have one translation.
    shared_unit: Option<usize>,
    /// The text of a script has none.
    uses: Vec<Use>,
}

/// The states that matter to a translator.
#[derive(Clone, Copy, PartialEq, Hash, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ShownState {
    Missing,
    Outdated,
    Machine,
    Inherited,
    Done,
}

/// A placeholder or variable that a translation may use. The label is `a1` or `{name}`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", content = "label", rename_all = "lowercase")]
enum Chip {
    Pair(String),
    Single(String),
    Variable(String),
}

/// One place in the page's source that shows a text.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Use {
    Content { offset: usize },
    Attribute { offset: usize, name: String },
}

/// Reads the language file anew, since the latest load may not have seen the latest save yet.
pub fn read(
    subject: &Subject,
    _: &AboutPage,
    problems: &mut Diagnostics,
) -> Result<PageTexts, Reported> {
    let files = subject
        .site
        .workspace
        .read_whole(subject.edition, problems)?;
    describe(subject, &files.data, &files.parents(), problems)
}

pub fn describe(
    subject: &Subject,
    data: &DataFile,
    parents: &[&DataFile],
    problems: &mut Diagnostics,
) -> Result<PageTexts, Reported> {
    let forms = subject.language().plural_forms();
    let mut texts = Vec::new();
    let mut counted = Vec::new();

    for &origin in &subject.origins {
        let scopes = Scopes::read(data, parents, origin.path, problems)?;
        let resolver = scopes.resolver(subject, origin);
        let is_the_page = origin.path == subject.path;
        let mut uses = match subject.template {
            Some(template) if is_the_page => uses_by_key(template),
            _ => FxHashMap::default(),
        };

        for text in texts_of(origin) {
            let entry = text.entry;
            let resolution = resolver.resolve(entry);
            let is_needed = entry.is_needed(&forms);
            if let Some(one) = Counted::of(origin.file, entry, is_needed, &resolution) {
                let uses = uses.remove(&entry.key).unwrap_or_default();
                texts.push(PageText::new(text, &resolution, uses));
                if is_the_page {
                    counted.push(one);
                }
            }
        }
    }

    let routes = subject.site.routes();
    Ok(PageTexts {
        language: LanguageLabel::of(subject.edition()),
        source: LanguageLabel::of(&routes.editions[routes.source]),
        texts,
        progress: TextCount::of(&Coverage::of(counted)),
        engine: subject
            .site
            .settings
            .translate
            .engine
            .map(EngineName::as_str),
    })
}

fn uses_by_key(template: &Template) -> FxHashMap<&Key<'static>, Vec<Use>> {
    let mut uses = FxHashMap::<_, Vec<Use>>::default();
    for used in template.uses() {
        let offset = used.offset;
        let described = match used.attribute {
            Some(name) => Use::Attribute {
                offset,
                name: name.to_ascii_lowercase(),
            },
            None => Use::Content { offset },
        };
        uses.entry(&used.entry.key).or_default().push(described);
    }
    uses
}

impl PageText {
    fn new(text: OpenText, resolution: &Resolution, uses: Vec<Use>) -> Self {
        let entry = text.entry;

        let mut notes = Vec::new();
        let mut previous = None;
        if let Some(note) = entry.note.as_deref() {
            notes.push(note);
        }
        if let Some(unit) = resolution.unit() {
            if let Some(note) = unit.note().filter(|note| !notes.contains(note)) {
                notes.push(note);
            }
            notes.extend(unit.comments());
            previous = unit.previous().or(unit.original);
        }

        let shared = resolution
            .found
            .filter(|found| found.origin == UnitScope::Shared);
        Self {
            key: text.key(),
            source: entry.source().to_owned(),
            chips: chips_of(&entry.message),
            state: ShownState::of(resolution),
            translation: translation_in(entry, resolution).map(Cow::into_owned),
            shown: resolution.text.as_deref().map(str::to_owned),
            previous: previous.map(str::to_owned),
            notes: notes.into_iter().map(str::to_owned).collect(),
            version: version(entry, resolution),
            shared_unit: shared.map(|found| found.unit.position().index()),
            uses,
        }
    }
}

/// The translation to start from, whether or not the page shows it.
pub fn translation_in<'r>(entry: &Entry, resolution: &'r Resolution) -> Option<Cow<'r, str>> {
    let unit = resolution.unit();
    // No update has carried it to the words that the page has now.
    if let Some(unit) = unit
        && resolution.state == resolve::State::Outdated
        && !unit.is_for(entry.source())
    {
        return unit.text_for(entry);
    }

    let written = unit.and_then(|unit| unit.text);
    let text = match resolution.state {
        resolve::State::Outdated | resolve::State::Withheld => written,
        _ => resolution.text.as_deref().or(written),
    };
    text.map(Cow::from)
}

/// A hash of all that a translator goes by. If it differs at a save, they have not seen the latest.
pub fn version(entry: &Entry, resolution: &Resolution) -> String {
    let mut hasher = DefaultHasher::new();
    entry.source().hash(&mut hasher);
    translation_in(entry, resolution).hash(&mut hasher);
    ShownState::of(resolution).hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

fn chips_of(message: &Message) -> Vec<Chip> {
    let mut chips = Vec::new();
    let mut unmet = message.allowed_variables();

    for part in message.parts() {
        match part {
            Part::Open(id) => chips.push(Chip::Pair(message.label(id).to_owned())),
            Part::Single(id) => chips.push(Chip::Single(message.label(id).to_owned())),
            Part::Variable(code) if unmet.contains(&code) => {
                unmet.retain(|other| *other != code);
                chips.push(Chip::Variable(code.to_owned()));
            }
            Part::Variable(_) | Part::Text(_) | Part::Close(_) => {}
        }
    }

    // A plural form may also use the variables of the other forms.
    for code in unmet {
        chips.push(Chip::Variable(code.to_owned()));
    }
    chips
}

impl ShownState {
    pub fn of(resolution: &Resolution) -> Self {
        match resolution.state {
            resolve::State::Missing | resolve::State::Untouched => Self::Missing,
            resolve::State::Outdated => Self::Outdated,
            resolve::State::Machine | resolve::State::Withheld => Self::Machine,
            resolve::State::Inherited => Self::Inherited,
            resolve::State::Same | resolve::State::Translated => Self::Done,
        }
    }
}

impl LanguageLabel {
    pub fn of(edition: &Edition) -> Self {
        Self {
            tag: edition.language.to_string(),
            name: edition.name.clone(),
            direction: edition.language.direction().as_str(),
        }
    }
}

impl TextCount {
    pub fn of(coverage: &Coverage) -> Self {
        Self {
            done: coverage.done(),
            total: coverage.total(),
        }
    }
}
