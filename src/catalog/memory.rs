//! What a language file already has for a source text, wherever that stands in it.
//!
//! An update leaves a unit empty that the file lists as empty. Before such a text is paid for, it
//! is looked up here, among the other units and under `obsolete`.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::entry::Entry;
use super::file::DataFile;
use super::inventory::Item;
use super::key::{Key, is_named};
use super::machine_mark::Author;
use super::obsolete::ObsoleteUnit;
use super::unit::Unit;
use crate::base::diagnostic::Diagnostics;
use crate::base::language::PluralForm;
use crate::files::composed;

/// The engine in the mark of a person's translation that bob took from another place, and which
/// may not fit the new one.
const COPY: &str = "copy";

/// The finished translations of a file, by their sources.
#[derive(Default)]
pub struct Memory<'a>(FxHashMap<Cow<'a, str>, BestTranslations<'a>>);

/// Those translations of one source that could be the best or dispute it, of perhaps thousands.
#[derive(Default)]
struct BestTranslations<'a> {
    of_any_guidance: Vec<Candidate<'a>>,
    by_guidance: FxHashMap<Option<String>, Vec<Candidate<'a>>>,
}

/// One translation that the file has for a source.
#[derive(Clone)]
struct Candidate<'a> {
    text: &'a str,
    /// The engine that wrote it, if no person did.
    engine: Option<&'a str>,
    guidance: Option<String>,
    is_named: bool,
    is_obsolete: bool,
}

/// What speaks against a candidate. The fields are compared in this order, and the least rank wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_by_machine: bool,
    has_other_guidance: bool,
    is_obsolete: bool,
}

/// A text that needs a translation, and which translations will do for it.
pub struct MemoryQuery<'s> {
    pub entry: &'s Entry,
    /// A translation that was made under other guidance does not count.
    pub heeds_guidance: bool,
    pub takes_machine_text: bool,
}

impl<'a> Memory<'a> {
    pub fn of(data: &'a DataFile, items: &[Item<'a>]) -> Self {
        let mut memory = Self::default();

        for item in items {
            if let Some(unit) = item.unit() {
                memory.add(&item.entry.key, unit, item.entry.note.as_deref(), false);
            }
        }
        for item in data.obsolete() {
            // The update before this has reported what is wrong there.
            if let Ok(Some(obsolete)) = ObsoleteUnit::read(item, &mut Diagnostics::default())
                && !obsolete.is_replaced
            {
                memory.add(&obsolete.key, &obsolete.unit, obsolete.unit.note(), true);
            }
        }
        memory
    }

    fn add(&mut self, key: &Key, unit: &Unit<'a>, note: Option<&str>, is_obsolete: bool) {
        let (Some(source), Some(text)) = (unit.original, unit.text) else {
            return;
        };
        if unit.needs_review || text.is_empty() || !key.is_prose() {
            return;
        }

        let candidate = Candidate {
            text,
            engine: unit.machine,
            guidance: guidance(key, note),
            is_named: is_named(key, source),
            is_obsolete,
        };
        let translations = self.0.entry(composed(source)).or_default();
        let same_guidance = translations.by_guidance.entry(candidate.guidance.clone());
        add_unless_redundant(same_guidance.or_default(), &candidate);
        add_unless_redundant(&mut translations.of_any_guidance, &candidate);
    }

    /// The best translation: a person's before a machine's, and one in use before an obsolete one.
    /// A person's stays theirs only if nothing suggests that it means something else here.
    pub fn find(&self, search: &MemoryQuery) -> Option<(&'a str, Author)> {
        let entry = search.entry;
        let translations = self.0.get(&*composed(entry.source()))?;
        let wanted = guidance(&entry.key, entry.note.as_deref());
        let same_guidance = translations.by_guidance.get(&wanted).into_iter().flatten();
        let mut all = same_guidance.chain(&translations.of_any_guidance);

        let may_answer = |one: &&Candidate| {
            let fits = !search.heeds_guidance || wanted.is_none() || one.guidance == wanted;
            fits && (search.takes_machine_text || one.engine.is_none())
        };
        let rank = |one: &Candidate| Rank {
            is_by_machine: one.engine.is_some(),
            has_other_guidance: one.guidance != wanted,
            is_obsolete: one.is_obsolete,
        };

        let best = all.clone().filter(may_answer).min_by_key(|one| rank(one))?;
        if best.engine.is_some() {
            return Some((best.text, Author::of(best.engine)));
        }

        let is_disputed = all.any(|other| rank(other) == rank(best) && other.text != best.text);
        let has_a_name = best.is_named || is_named(&entry.key, entry.source());
        if is_disputed || has_a_name || best.guidance != wanted {
            return Some((best.text, Author::Machine(COPY.into())));
        }
        Some((best.text, Author::Person))
    }
}

/// Of the candidates that rank alike, the first wins, and one that differs is enough for a dispute.
fn add_unless_redundant<'a>(candidates: &mut Vec<Candidate<'a>>, new: &Candidate<'a>) {
    let mut alike = candidates.iter().filter(|other| {
        other.engine.is_some() == new.engine.is_some() && other.is_obsolete == new.is_obsolete
    });

    let is_redundant = match alike.next() {
        Some(first) => first.text == new.text || alike.next().is_some(),
        None => false,
    };
    if !is_redundant {
        candidates.push(new.clone());
    }
}

/// What a translator must know beyond a text's words: its note, and which plural form it is.
pub fn guidance(key: &Key, note: Option<&str>) -> Option<String> {
    let mut sentences = Vec::new();
    if let Some(note) = note {
        sentences.push(note.to_owned());
    }
    if let Key::Embedded(steps) = key
        && let Some(form) = steps.last().and_then(|step| PluralForm::parse(step))
    {
        let name = form.as_str();
        sentences.push(format!("This is the plural form that CLDR calls `{name}`."));
    }

    if sentences.is_empty() {
        None
    } else {
        Some(sentences.join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::source::{SourceFile, Span};
    use crate::message::Message;

    #[test]
    fn a_persons_translation_is_found_behind_any_number_of_others() {
        let mut yaml = "a.html: {}\nobsolete:\n".to_owned();
        for n in 0..100 {
            yaml += &format!("- {{id: book, note: Note {n}, original: Book, text: Buch {n}}}\n");
        }
        yaml += "- {id: book, original: Book, text: Buchen}\n";
        let file = SourceFile::new("de.yaml", yaml);
        let data = DataFile::parse(file, &mut Diagnostics::default()).unwrap();

        let message = Message::of_line("Book").unwrap();
        let search = MemoryQuery {
            entry: &Entry::new(Key::Title, message, Span::EMPTY),
            heeds_guidance: true,
            takes_machine_text: true,
        };

        let found = Memory::of(&data, &[]).find(&search);
        assert_eq!(found, Some(("Buchen", Author::Person)));
    }
}
