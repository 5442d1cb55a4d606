//! Puts translations into a language file, changing only the lines of their units.
//!
//! Whatever brings a translation from outside stores it through here. The file must list the unit
//! already, which [`super::update`] sees to.

mod listing;

use rustc_hash::FxHashMap;

use super::file::{DataFile, OBSOLETE};
use super::key::Key;
use super::machine_mark::{Author, MACHINE, mark_for};
use super::unit::{COMMENT, REPLACED, Unit, UnitId};
use crate::base::diagnostic::{Diagnostics, Reported, Result};
use crate::message::relabel::{Original, has_same_words, relabel};
use crate::yaml::{Draft, EntryId, Node, OwnedValue, Spot};

/// What a unit is to hold from now on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NewTranslation {
    pub text: String,
    pub needs_review: bool,
    pub author: Author,
}

/// An item that is to be added to `obsolete`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NewObsolete {
    pub id: UnitId,
    pub original: String,
    pub translation: Option<NewTranslation>,
    pub comments: Vec<String>,
    /// Another translation has its place, so no update is to bring it back.
    pub is_replaced: bool,
}

/// A language file with translations that are yet to be written.
pub struct Store<'d> {
    data: &'d DataFile,
    draft: Draft<'d>,
    /// The translations under `obsolete`, by source. They are listed when first needed.
    obsolete: Option<FxHashMap<&'d str, Vec<&'d str>>>,
    changed: usize,
}

impl<'d> Store<'d> {
    pub fn new(data: &'d DataFile) -> Self {
        Self {
            data,
            draft: Draft::new(data.yaml()),
            obsolete: None,
            changed: 0,
        }
    }

    /// Gives a unit of this file a translation, unless it has that one already.
    pub fn set(&mut self, unit: &Unit<'d>, translation: NewTranslation) {
        let is_review_as_it_was = translation.needs_review == unit.needs_review;
        let engine = translation.author.engine();
        if unit.text == Some(&translation.text) && is_review_as_it_was && unit.machine == engine {
            return;
        }
        self.changed += 1;

        let entry = self.draft.entry_of(unit.node);
        let text = OwnedValue::text(translation.text.clone());
        self.draft.put(entry, Spot::Last, "text", text);
        set_machine_mark(&mut self.draft, entry, engine, &translation.text);
        if !is_review_as_it_was {
            set_review(&mut self.draft, entry, translation.needs_review);
        }
    }

    /// Like [`Self::set`], but first keeps a person's outdated translation under `obsolete`.
    pub fn replace(
        &mut self,
        unit: &Unit<'d>,
        id: impl FnOnce() -> UnitId,
        translation: NewTranslation,
    ) {
        if unit.machine.is_none()
            && let Some(text) = unit.text
            && let Some(source) = unit.previous().or(unit.original)
            && !self.is_obsolete(source, text)
        {
            // A translation of other words comes back if they do.
            let is_replaced = unit.previous().is_none();
            let labelled_for = Original::without_note(unit.original.unwrap_or(source));
            let text = relabel(text, labelled_for, Original::without_note(source));
            let as_written = Unit {
                text: Some(&text),
                ..*unit
            };

            self.add_obsolete(NewObsolete {
                is_replaced,
                ..NewObsolete::of(&as_written, id(), source)
            });
        }
        self.set(unit, translation);
    }

    fn is_obsolete(&mut self, source: &'d str, text: &'d str) -> bool {
        let data = self.data;
        let by_source = self.obsolete.get_or_insert_with(|| obsolete_texts(data));
        let texts = by_source.get(source);
        texts.is_some_and(|texts| texts.iter().any(|kept| has_same_words(kept, text)))
    }

    /// Records the source that a unit's translation under review was written for.
    pub fn set_previous(&mut self, unit: &Unit<'d>, previous: String) {
        let entry = self.draft.entry_of(unit.node);
        self.draft
            .put(entry, Spot::Last, "previous", OwnedValue::text(previous));
    }

    /// Adds lines to a unit's comment. It must be called at most once for each unit.
    pub fn add_comments(&mut self, unit: &Unit<'d>, lines: &[String]) {
        let entry = self.draft.entry_of(unit.node);
        add_comments(&mut self.draft, entry, unit, lines);
    }

    pub fn add_obsolete(&mut self, item: NewObsolete) {
        let list = self.draft.child_or_add(Draft::ROOT, Spot::Last, OBSOLETE);
        self.draft.insert(list, Spot::Last, None, item.into_value());
    }

    /// How many units have changed their translation.
    pub fn changed(&self) -> usize {
        self.changed
    }

    /// The file's new text.
    pub fn finish(self) -> Result<String> {
        self.draft.finish()
    }

    /// The new file, for a caller that goes on to read it. There is none if its text is as it was.
    pub fn finish_parsed(self, problems: &mut Diagnostics) -> Result<Option<DataFile>, Reported> {
        let Some(yaml) = problems.record(self.draft.finish_parsed())? else {
            return Ok(None);
        };
        if yaml.file().text() == self.data.text() {
            return Ok(None);
        }
        DataFile::of(yaml, problems).map(Some)
    }
}

impl NewObsolete {
    /// The item that keeps a unit's translation of `source`.
    fn of(unit: &Unit, id: UnitId, source: &str) -> Self {
        let translation = unit.text.map(|text| NewTranslation {
            text: text.to_owned(),
            needs_review: unit.needs_review,
            author: Author::of(unit.machine),
        });

        Self {
            id,
            original: source.to_owned(),
            translation,
            comments: Vec::new(),
            is_replaced: false,
        }
    }

    fn into_value(self) -> OwnedValue<'static> {
        let mut fields = vec![match self.id.key {
            Key::Text(id) => ("id", OwnedValue::text(id)),
            key => ("path", OwnedValue::text(key.to_string())),
        }];
        if let Some(page) = self.id.page {
            fields.push(("page", OwnedValue::text(page.to_string())));
        }
        fields.push(("original", OwnedValue::text(self.original)));

        if let Some(translation) = self.translation {
            let text = &translation.text;
            fields.push(("text", OwnedValue::text(text.clone())));
            if let Some(engine) = translation.author.engine() {
                fields.push((MACHINE, OwnedValue::text(mark_for(engine, text))));
            }
            if translation.needs_review {
                fields.push(("review", OwnedValue::Bare("true")));
            }
        }

        if !self.comments.is_empty() {
            fields.push((COMMENT, OwnedValue::text(self.comments.join("\n"))));
        }
        if self.is_replaced {
            fields.push((REPLACED, OwnedValue::Bare("true")));
        }
        OwnedValue::map(fields)
    }
}

/// The translations under `obsolete`, by source.
fn obsolete_texts(data: &DataFile) -> FxHashMap<&str, Vec<&str>> {
    let mut by_source = FxHashMap::<&str, Vec<&str>>::default();
    for item in data.obsolete() {
        if let Some(source) = item.get("original").and_then(Node::text)
            && let Some(text) = item.get("text").and_then(Node::text)
        {
            by_source.entry(source).or_default().push(text);
        }
    }
    by_source
}

/// Adds to the comment of `unit`, which stands at `entry`, those lines that it lacks.
pub(super) fn add_comments(draft: &mut Draft, entry: EntryId, unit: &Unit, lines: &[String]) {
    let mut all = unit.comments();
    for line in lines {
        if !all.contains(&line.as_str()) {
            all.push(line);
        }
    }
    draft.put(entry, Spot::Last, COMMENT, OwnedValue::text(all.join("\n")));
}

/// Marks a unit for review, or takes the mark away along with the source that it recalled.
pub(super) fn set_review(draft: &mut Draft, unit: EntryId, needs_review: bool) {
    if needs_review {
        draft.put(unit, Spot::Last, "review", OwnedValue::Bare("true"));
    } else {
        remove_keys(draft, unit, &["review", "previous"]);
    }
}

/// Marks a unit's `text` as that of an engine, or as a person's if there is none.
pub(super) fn set_machine_mark(draft: &mut Draft, unit: EntryId, engine: Option<&str>, text: &str) {
    let Some(engine) = engine else {
        return remove_keys(draft, unit, &[MACHINE]);
    };

    let spot = draft.child(unit, "text").map_or(Spot::Last, Spot::After);
    draft.put(
        unit,
        spot,
        MACHINE,
        OwnedValue::text(mark_for(engine, text)),
    );
}

pub(super) fn remove_keys(draft: &mut Draft, unit: EntryId, names: &[&str]) {
    for name in names {
        if let Some(child) = draft.child(unit, name) {
            draft.remove(child);
        }
    }
}
