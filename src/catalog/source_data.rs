//! Writes `data.yaml`, and tells whether doing so would lose what someone typed into the old one.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::diagnostic::Diagnostics;
use crate::base::language::Language;
use crate::catalog::{DataFile, Entry, Key, Scope, source_page};
use crate::files::SitePath;
use crate::message::id::stable_hash;
use crate::yaml::{Node, Value};

const ADVICE: &str =
    "# The source text. Translate a copy, such as de.yaml, and set its `lang` and `export`.";
const STAMP: &str = "# bob template prepare:";
const CARRIED: [&str; 2] = ["export", "modifications"];

/// A page's data as YAML, but for its key and for what carries over.
pub struct PageData {
    pub path: SitePath,
    yaml: String,
    language: Option<Language>,
    pub messages: usize,
}

impl PageData {
    pub fn new(path: &SitePath, entries: &[Entry]) -> Self {
        let language = entries
            .iter()
            .find(|entry| entry.key == Key::Lang)
            .and_then(|entry| entry.source().parse().ok());
        let messages = entries.iter().filter(|entry| entry.is_needed(&[])).count();
        Self {
            path: path.clone(),
            yaml: Value::map(source_page::sections(entries)).to_nested_yaml(),
            language,
            messages,
        }
    }

    pub fn language(&self) -> Option<&Language> {
        self.language.as_ref()
    }
}

/// Sums up what `prepare` wrote, so that a later run can tell an edited file from an edited page.
fn fingerprint<'p>(pages: impl ParallelIterator<Item = &'p str>) -> String {
    format!(
        "{:016x}",
        pages.map(stable_hash).reduce(|| 0, u64::wrapping_add)
    )
}

/// The language and the fingerprint in the old file's header.
fn stamp(old: &DataFile) -> Option<(Language, &str)> {
    let (language, fingerprint) = old
        .yaml()
        .comments()
        .find_map(|comment| comment.strip_prefix(STAMP))?
        .trim()
        .split_once(' ')?;
    Some((language.parse().ok()?, fingerprint))
}

/// The old `export`, unless it is only the default of the language that the file was written for.
fn chosen_export<'d>(
    old: &'d DataFile,
    page: &SitePath,
    default: Option<&Language>,
) -> Option<&'d str> {
    let export = old.page(page)?.get("export")?.text()?;
    default
        .is_none_or(|language| page.in_language(language).as_str() != export)
        .then_some(export)
}

pub fn data_file(pages: &[PageData], language: &Language, old: Option<&DataFile>) -> String {
    let old_language = old.and_then(stamp).map(|(language, _)| language);
    let fingerprint = fingerprint(pages.par_iter().map(|page| page.yaml.as_str()));
    let mut text = format!("{ADVICE}\n{STAMP} {language} {fingerprint}\n");
    text.reserve(
        pages
            .iter()
            .map(|page| page.yaml.len() + 3 * page.path.as_str().len())
            .sum(),
    );
    let modifications = |node: Option<_>| {
        node.and_then(|node: Node| node.get("modifications"))
            .filter(|node| !node.is_null())
    };
    if let Some(shared) =
        old.and_then(|old| modifications(old.yaml().root().get(crate::catalog::SHARED)))
    {
        text += &Value::map([(
            crate::catalog::SHARED,
            Value::map([("modifications", Value::of(shared))]),
        )])
        .to_yaml();
    }
    for page in pages {
        let export = old.and_then(|old| chosen_export(old, &page.path, old_language.as_ref()));
        let export = export.map_or_else(
            || Value::text(page.path.in_language(language).to_string()),
            Value::text,
        );
        text += &Value::map([(page.path.as_str(), Value::map([("export", export)]))]).to_yaml();
        text += &page.yaml;
        if let Some(carried) = old.and_then(|old| modifications(old.page(&page.path))) {
            text += &Value::map([("modifications", Value::of(carried))]).to_nested_yaml();
        }
    }
    if pages.is_empty() {
        text + "{}\n"
    } else {
        text
    }
}

/// Whether `old` holds anything that someone typed and that `new` does not hold.
pub fn loses_edits(
    old: &DataFile,
    new: &dyn Fn() -> Option<DataFile>,
    kept: &[PageData],
    language: &Language,
) -> bool {
    let stamp = stamp(old);
    let default = stamp.as_ref().map_or(language, |(language, _)| language);
    let has_remarks = old
        .yaml()
        .comments()
        .any(|comment| comment != ADVICE && !comment.starts_with(STAMP));
    let is_page: FxHashSet<_> = old.pages().map(|page| page.key.id()).collect();
    let has_other_keys = old.yaml().root().entries().any(|(key, value)| {
        !is_page.contains(&key.id())
            && (key.name() != crate::catalog::SHARED
                || value
                    .entries()
                    .any(|(key, _)| key.name() != "modifications"))
    });
    let kept: FxHashSet<_> = kept.iter().map(|page| page.path.composed()).collect();
    let strands_settings = old.pages().any(
        |super::ListedPage {
             path: page,
             value: node,
             ..
         }| {
            let has_modifications = node.get("modifications").is_some_and(|list| {
                list.entries()
                    .any(|(_, items)| items.items().next().is_some())
            });
            !kept.contains(&page.composed())
                && (has_modifications || chosen_export(old, page, Some(default)).is_some())
        },
    );
    let pages: Vec<_> = old.pages().collect();
    let rewritten: Vec<_> = pages
        .par_iter()
        .map(|page| own_part(page.value).to_nested_yaml())
        .collect();
    let is_as_written = stamp.as_ref().is_some_and(|(_, stamped)| {
        *stamped == fingerprint(rewritten.par_iter().map(String::as_str))
    });
    has_remarks
        || has_other_keys
        || strands_settings
        || !is_as_written
            && new().is_none_or(|new| {
                pages
                    .par_iter()
                    .any(|page| differs(page.value, new.page(page.path)))
            })
}

fn own_part(page: Node<'_>) -> Value<'_> {
    Value::map(
        page.entries()
            .filter(|(key, _)| !CARRIED.contains(&key.name()))
            .map(|(key, value)| (key.name(), Value::of(value))),
    )
}

/// Whether the old page has a value that the new one lacks, in whatever order and style.
fn differs(old: Node, new: Option<Node>) -> bool {
    let mut problems = Diagnostics::default();
    let (was, is) = (
        Scope::read(Some(old), &mut problems),
        Scope::read(new, &mut Diagnostics::default()),
    );
    let texts: FxHashMap<_, _> = is
        .units
        .iter()
        .map(|(key, unit)| (key, unit.text))
        .collect();
    let lang =
        |page: Option<_>| page.and_then(|page: Node| page.get("lang")?.text().map(str::to_owned));
    let note = |unit: &crate::catalog::Unit| {
        unit.node
            .get("note")
            .and_then(Node::text)
            .map(str::to_owned)
    };
    was.warn_of_unknown_keys(|_| false, &mut problems);
    !problems.is_empty()
        || lang(Some(old)).is_some_and(|old| Some(old) != lang(new))
        || was.units.iter().any(|(key, unit)| {
            let has_other_text = unit
                .text
                .is_some_and(|text| !text.is_empty() || texts.contains_key(key))
                && texts.get(key) != Some(&unit.text);
            has_other_text || note(unit).is_some_and(|own| is.unit(key).and_then(note) != Some(own))
        })
}
