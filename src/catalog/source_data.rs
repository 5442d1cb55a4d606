//! Writes `data.yaml`, and tells whether doing so would lose what someone typed into the old one.
//!
//! The file is written anew each time. Only a chosen `export` and the `modifications` carry over.
//! A comment at the top holds a stamp: the language, and a fingerprint of all the rest. If the old
//! file still fits its stamp, then it was the pages that changed, and nobody has edited the file.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::entry::Entry;
use super::file::{DataFile, ListedPage};
use super::key::Key;
use super::scope::Scope;
use super::source_page;
use super::unit::{SHARED, Unit};
use crate::base::diagnostic::Diagnostics;
use crate::base::language::Language;
use crate::files::SitePath;
use crate::message::id::stable_hash;
use crate::yaml::{Node, OwnedValue};

const ADVICE: &str =
    "# The source text. Translate a copy, such as de.yaml, and set its `lang` and `export`.";
const STAMP: &str = "# bob template prepare:";
/// The keys of a page that carry over from the old file, and so are no part of the fingerprint.
const CARRIED: [&str; 2] = ["export", "modifications"];

/// A page's data as YAML, but for its key and for what carries over.
pub struct PageData {
    pub path: SitePath,
    yaml: String,
    language: Option<Language>,
    /// How many of its texts need a translation.
    pub messages: usize,
}

impl PageData {
    pub fn new(path: &SitePath, entries: &[Entry]) -> Self {
        let lang = entries.iter().find(|entry| entry.key == Key::Lang);
        Self {
            path: path.clone(),
            yaml: OwnedValue::map(source_page::sections(entries)).to_nested_yaml(),
            language: lang.and_then(|entry| entry.source().parse().ok()),
            messages: entries.iter().filter(|entry| entry.is_needed(&[])).count(),
        }
    }

    /// The language that the page says it is in.
    pub fn language(&self) -> Option<&Language> {
        self.language.as_ref()
    }
}

/// What the comment at the top says about the file as bob wrote it.
struct HeaderComment<'d> {
    language: Language,
    fingerprint: &'d str,
}

impl<'d> HeaderComment<'d> {
    fn of(data: &'d DataFile) -> Option<Self> {
        let mut comments = data.yaml().comments();
        let stamp = comments.find_map(|comment| comment.strip_prefix(STAMP))?;
        let (language, fingerprint) = stamp.trim().split_once(' ')?;

        Some(Self {
            language: language.parse().ok()?,
            fingerprint,
        })
    }
}

/// Sums up the YAML of the pages, in whatever order they come.
fn fingerprint(pages: impl ParallelIterator<Item = impl AsRef<str>>) -> String {
    let hashes = pages.map(|yaml| stable_hash(yaml.as_ref()));
    let sum = hashes.reduce(|| 0, u64::wrapping_add);
    format!("{sum:016x}")
}

/// The text of `data.yaml`, with what carries over from the `old` one.
pub fn data_file(pages: &[PageData], language: &Language, old: Option<&DataFile>) -> String {
    let fingerprint = fingerprint(pages.par_iter().map(|page| &page.yaml));
    let mut text = format!("{ADVICE}\n{STAMP} {language} {fingerprint}\n");
    text.reserve(pages.iter().map(estimated_length).sum());

    let old_shared = old.and_then(|old| old.yaml().root().get(SHARED));
    if let Some(modifications) = old_shared.and_then(carried_modifications) {
        text += &OwnedValue::map([(SHARED, modifications)]).to_yaml();
    }

    let old_language = old.and_then(HeaderComment::of).map(|stamp| stamp.language);
    for page in pages {
        let old_page = old.and_then(|old| old.page(&page.path));
        let chosen = old_page.and_then(|old| chosen_export(old, &page.path, old_language.as_ref()));
        let export = match chosen {
            Some(export) => OwnedValue::text(export),
            None => OwnedValue::text(page.path.in_language(language).to_string()),
        };

        text += &OwnedValue::map([(page.path.as_str(), OwnedValue::map([("export", export)]))])
            .to_yaml();
        text += &page.yaml;
        if let Some(modifications) = old_page.and_then(carried_modifications) {
            text += &modifications.to_nested_yaml();
        }
    }

    if pages.is_empty() {
        text += "{}\n";
    }
    text
}

fn estimated_length(page: &PageData) -> usize {
    // The path stands in the key and in `export`, and the rest of those lines is about as long.
    page.yaml.len() + 3 * page.path.as_str().len()
}

/// A map that holds only the `modifications` of an old scope, if it has any.
fn carried_modifications(scope: Node<'_>) -> Option<OwnedValue<'_>> {
    let modifications = scope.get("modifications")?;
    if modifications.is_null() {
        return None;
    }
    Some(OwnedValue::map([(
        "modifications",
        OwnedValue::of(modifications),
    )]))
}

/// A page's `export`, unless it is only the default of the language that the file was written for.
fn chosen_export<'d>(
    page: Node<'d>,
    path: &SitePath,
    language: Option<&Language>,
) -> Option<&'d str> {
    let export = page.get("export")?.text()?;
    let is_default = language.is_some_and(|language| path.in_language(language).as_str() == export);
    if is_default { None } else { Some(export) }
}

/// Whether `old` holds anything that someone typed and that the new file does not hold.
///
/// `kept` are the pages of the new file. `new` parses it, which is done only if need be.
pub fn loses_edits(
    old: &DataFile,
    new: &dyn Fn() -> Option<DataFile>,
    kept: &[PageData],
    language: &Language,
) -> bool {
    let stamp = HeaderComment::of(old);
    let old_language = stamp.as_ref().map_or(language, |stamp| &stamp.language);
    if has_own_comments(old) || has_own_keys(old) || loses_settings(old, kept, old_language) {
        return true;
    }

    let old_pages: Vec<ListedPage> = old.pages().collect();
    if stamp.is_some_and(|stamp| fits_stamp(&old_pages, &stamp)) {
        return false;
    }

    let Some(new) = new() else {
        return true;
    };
    old_pages
        .par_iter()
        .any(|page| loses_values(page.value, new.page(page.path)))
}

fn has_own_comments(old: &DataFile) -> bool {
    let mut comments = old.yaml().comments();
    comments.any(|comment| comment != ADVICE && !comment.starts_with(STAMP))
}

/// Whether the file has anything beside its pages and the shared `modifications`.
fn has_own_keys(old: &DataFile) -> bool {
    let page_keys: FxHashSet<_> = old.pages().map(|page| page.key.id()).collect();

    old.yaml().root().entries().any(|(key, value)| {
        if key.name() == SHARED {
            value
                .entries()
                .any(|(key, _)| key.name() != "modifications")
        } else {
            !page_keys.contains(&key.id())
        }
    })
}

/// Whether a page that is gone has settings, which then have nowhere to carry over to.
fn loses_settings(old: &DataFile, kept: &[PageData], old_language: &Language) -> bool {
    let kept: FxHashSet<_> = kept.iter().map(|page| page.path.composed()).collect();

    old.pages().any(|page| {
        if kept.contains(&page.path.composed()) {
            return false;
        }
        has_modifications(page.value)
            || chosen_export(page.value, page.path, Some(old_language)).is_some()
    })
}

fn has_modifications(page: Node) -> bool {
    let Some(modifications) = page.get("modifications") else {
        return false;
    };
    let mut lists = modifications.entries();
    lists.any(|(_, list)| list.items().next().is_some())
}

fn fits_stamp(pages: &[ListedPage], stamp: &HeaderComment) -> bool {
    let rewritten = pages
        .par_iter()
        .map(|page| yaml_without_carried(page.value));
    fingerprint(rewritten) == stamp.fingerprint
}

/// An old page in the form that [`PageData`] holds.
fn yaml_without_carried(page: Node) -> String {
    let mut sections = Vec::new();
    for (key, value) in page.entries() {
        if !CARRIED.contains(&key.name()) {
            sections.push((key.name(), OwnedValue::of(value)));
        }
    }
    OwnedValue::map(sections).to_nested_yaml()
}

/// Whether the old page has a value that the new one lacks, in whatever order and style.
fn loses_values(old_page: Node, new_page: Option<Node>) -> bool {
    // What bob cannot read or does not know, it cannot have written.
    let mut problems = Diagnostics::default();
    let old = Scope::read(Some(old_page), &mut problems);
    old.warn_of_unknown_keys(|_| false, &mut problems);
    if !problems.is_empty() {
        return true;
    }

    let old_lang = lang_of(old_page);
    if old_lang.is_some() && old_lang != new_page.and_then(lang_of) {
        return true;
    }

    let new = Scope::read(new_page, &mut Diagnostics::default());
    let mut units = old.units.iter();
    units.any(|(key, unit)| loses_text_or_note(unit, new.unit(key)))
}

fn lang_of(page: Node<'_>) -> Option<&str> {
    page.get("lang")?.text()
}

fn loses_text_or_note(old: &Unit, new: Option<&Unit>) -> bool {
    let loses_text = match (old.text, new) {
        (None, _) => false,
        (Some(text), Some(new)) => new.text != Some(text),
        // The original Bob wrote `""` for each attribute that an element does not have.
        (Some(text), None) => !text.is_empty(),
    };
    let loses_note = old.note().is_some() && old.note() != new.and_then(Unit::note);
    loses_text || loses_note
}
