//! Carries a plan out on the file, touching only the lines that have to change.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cleanup;
use super::contents::ExistingContents;
use super::existing::{ExistingId, ExistingUnit, ScopeId};
use super::outline::{EditedFile, Handle};
use super::plan::{Action, PlannedId, PlannedUnit, UpdatePlan};
use crate::base::diagnostic::Result;
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::catalog::store::{add_comments, remove_keys, set_machine_mark, set_review};
use crate::catalog::unit::EVERYWHERE;
use crate::catalog::{Entry, Key, Pages, Unit};
use crate::yaml::{Draft, EntryId, OwnedValue, Spot};

/// Returns the file's new text.
pub fn apply<'a>(
    plan: &'a UpdatePlan<'a>,
    contents: &'a ExistingContents<'a>,
    language: &Language,
    pages: &Pages<'a>,
) -> Result<String> {
    let mut handles = IdVec::default();
    for (_, existing) in plan.existing.iter() {
        handles.push(Handle::Unopened(existing.unit.node));
    }
    let mut editor = Editor {
        plan,
        outline: EditedFile::new(contents, language, pages),
        handles,
    };

    // Whatever leaves its place does so first, because another unit may need its key.
    editor.take_out_leaving_units();
    let written = editor.write_planned_units();
    editor.merge_units(&written);
    cleanup::clean_up(&mut editor.outline, contents);

    editor.outline.draft.finish()
}

/// A file that is being edited according to a plan.
struct Editor<'a> {
    plan: &'a UpdatePlan<'a>,
    outline: EditedFile<'a>,
    /// Where each existing unit is. One that waits to be reused or merged is out of the file.
    handles: IdVec<ExistingId, Handle<'a>>,
}

impl<'a> Editor<'a> {
    fn take_out_leaving_units(&mut self) {
        let plan = self.plan;
        let staying: FxHashSet<ExistingId> = plan
            .units
            .values()
            .filter_map(|planned| plan.reused_in_place(planned))
            .collect();

        for (id, existing) in plan.existing.iter() {
            if plan.actions[id] == Action::ReuseAndKeepCopy {
                self.copy_to_obsolete(existing);
            }
            let stays_obsolete = existing.is_obsolete() && plan.is_unclaimed(id);
            if !staying.contains(&id) && !stays_obsolete {
                self.take_out(id);
            }
        }
    }

    fn take_out(&mut self, id: ExistingId) {
        let existing = &self.plan.existing[id];
        let entry = self.outline.draft.entry_of(existing.unit.node);
        self.outline.vacated.push(entry);

        match self.plan.actions[id] {
            Action::Remove => self.outline.draft.remove(entry),
            Action::KeepAsObsolete => self.move_to_obsolete(existing, entry),
            Action::Reuse | Action::ReuseAndKeepCopy | Action::MergeInto(_) => {
                self.handles[id] = Handle::Opened(self.outline.draft.detach(entry));
            }
        }
    }

    fn move_to_obsolete(&mut self, existing: &ExistingUnit<'a>, entry: EntryId) {
        let detached = self.outline.draft.detach(entry);
        let list = self.outline.obsolete_list();
        let item = self.outline.draft.attach(detached, list, Spot::Last, None);

        write_obsolete_unit(&mut self.outline.draft, item, existing);
    }

    fn copy_to_obsolete(&mut self, existing: &ExistingUnit<'a>) {
        let list = self.outline.obsolete_list();
        let draft = &mut self.outline.draft;
        let item = draft.insert(list, Spot::Last, None, OwnedValue::Null);

        write_obsolete_unit(draft, item, existing);
    }

    /// Returns where each planned unit stands in the file.
    fn write_planned_units(&mut self) -> IdVec<PlannedId, Handle<'a>> {
        let mut last_in_section = FxHashMap::<(ScopeId, &str), Handle>::default();
        let mut written = IdVec::default();

        for planned in self.plan.units.values() {
            let section = (planned.scope, planned.entry.key.section());
            let handle = match self.plan.reused_in_place(planned) {
                Some(id) => self.update_in_place(planned, self.plan.existing[id].unit),
                None => self.insert(planned, last_in_section.get(&section).copied()),
            };
            last_in_section.insert(section, handle);
            written.push(handle);
        }
        written
    }

    fn update_in_place(&mut self, planned: &'a PlannedUnit<'a>, unit: &Unit<'a>) -> Handle<'a> {
        if is_up_to_date(unit, planned) {
            return Handle::Unopened(unit.node);
        }
        let entry = self.outline.draft.entry_of(unit.node);
        self.write(entry, planned);
        Handle::Opened(entry)
    }

    /// Puts a unit where the file had none. `after` is the unit before it in its section.
    fn insert(&mut self, planned: &'a PlannedUnit<'a>, after: Option<Handle>) -> Handle<'a> {
        let key = &planned.entry.key;
        let vacancy = self.outline.vacancy_for(planned.scope, key, after);

        let detached = planned.reuses.map(|id| self.outline.open(self.handles[id]));
        let draft = &mut self.outline.draft;
        let entry = match detached {
            Some(detached) => draft.attach(detached, vacancy.parent, vacancy.spot, vacancy.key),
            None => draft.insert(vacancy.parent, vacancy.spot, vacancy.key, OwnedValue::Null),
        };
        self.write(entry, planned);
        Handle::Opened(entry)
    }

    fn write(&mut self, entry: EntryId, planned: &'a PlannedUnit<'a>) {
        let reused = planned.reuses.map(|id| self.plan.existing[id].unit);
        let draft = &mut self.outline.draft;

        let text = write_source_and_text(draft, entry, planned);
        if reused.is_some_and(|unit| !unit.node.is_map()) {
            // A comment beside a bare value stays beside it. It may be the end of the translation,
            // which YAML took for a comment.
            draft.move_remark(entry, text);
        }

        if let Some(unit) = reused {
            keep_earlier_note(draft, entry, unit, planned.entry);
        }

        if planned.machine().is_some() || reused.is_some_and(|unit| unit.machine.is_some()) {
            set_machine_mark(
                draft,
                entry,
                planned.machine(),
                planned.text().unwrap_or_default(),
            );
        }

        let was_for_review = reused.is_some_and(|unit| unit.needs_review);
        if planned.needs_review() != was_for_review {
            set_review(draft, entry, planned.needs_review());
        }
        if planned.needs_review()
            && let Some(previous) = planned.previous
        {
            draft.put(entry, Spot::Last, "previous", OwnedValue::text(previous));
        }
    }

    fn merge_units(&mut self, written: &IdVec<PlannedId, Handle>) {
        for (id, action) in self.plan.actions.iter() {
            if let Action::MergeInto(planned) = *action {
                let detached = self.outline.open(self.handles[id]);
                let into = self.outline.open(written[planned]);
                self.outline.draft.merge_into(detached, into);
            }
        }
    }
}

fn is_up_to_date(unit: &Unit, planned: &PlannedUnit) -> bool {
    let entry = planned.entry;
    if unit.text != planned.text() || unit.is_common != planned.is_common {
        return false;
    }
    if unit.machine != planned.machine() {
        return false;
    }
    if unit.text.is_some() && unit.needs_review != planned.needs_review() {
        return false;
    }

    if entry.key.is_prose() {
        let has_the_note = entry.note.is_none() || unit.note() == entry.note.as_deref();
        unit.original.is_some() && unit.is_for(entry.source()) && has_the_note
    } else {
        // A URL stays as someone wrote it, even without `original`.
        unit.is_for(entry.source())
    }
}

/// Moves a note that the page's takes the place of into the unit's comment. Nothing in the file
/// tells whether it came from the page too, or from a person.
fn keep_earlier_note(draft: &mut Draft, at: EntryId, unit: &Unit, entry: &Entry) {
    if let Some(earlier) = unit.note()
        && let Some(note) = entry.note.as_deref()
        && !note.contains(earlier)
    {
        add_comments(draft, at, unit, &[format!("Earlier note: {earlier}")]);
    }
}

/// Writes a unit's id, note, source and translation, and returns the entry of the translation.
fn write_source_and_text<'a>(
    draft: &mut Draft<'a>,
    unit: EntryId,
    planned: &'a PlannedUnit<'a>,
) -> EntryId {
    let entry = planned.entry;
    let mut spot = Spot::First;

    // It may come from `obsolete`, or have been another kind of unit. Only a text has an `id`.
    if let Key::Text(id) = &entry.key {
        remove_keys(draft, unit, &["path", "page"]);
        spot = Spot::After(draft.put(unit, spot, "id", OwnedValue::text(&**id)));
    } else {
        remove_keys(draft, unit, &["id", "path", "page"]);
    }

    if planned.is_common {
        spot = Spot::After(draft.put(unit, spot, EVERYWHERE, OwnedValue::Bare("true")));
    } else {
        remove_keys(draft, unit, &[EVERYWHERE]);
    }
    if let Some(note) = entry.note.as_deref() {
        spot = Spot::After(draft.put(unit, spot, "note", OwnedValue::text(note)));
    }
    spot = Spot::After(draft.put(unit, spot, "original", OwnedValue::text(entry.source())));
    draft.put(unit, spot, "text", OwnedValue::optional(planned.text()))
}

/// Writes into an item of `obsolete` all that is needed to bring the unit back.
fn write_obsolete_unit<'a>(draft: &mut Draft<'a>, item: EntryId, existing: &ExistingUnit<'a>) {
    let mut last = if let Key::Text(id) = existing.key {
        remove_keys(draft, item, &["path", "page"]);
        draft.put(item, Spot::First, "id", OwnedValue::text(&**id))
    } else {
        remove_keys(draft, item, &["id", "page"]);
        let path = existing.key.to_string();
        draft.put(item, Spot::First, "path", OwnedValue::text(path))
    };

    remove_keys(draft, item, &[EVERYWHERE]);

    let values = [
        ("page", existing.page_path),
        ("original", existing.unit.original),
        ("text", existing.unit.text),
    ];
    for (key, value) in values {
        if let Some(value) = value {
            last = draft.put(item, Spot::After(last), key, OwnedValue::text(value));
        }
    }

    if let (Some(engine), Some(text)) = (existing.unit.machine, existing.unit.text) {
        set_machine_mark(draft, item, Some(engine), text);
    }
    if existing.unit.needs_review {
        set_review(draft, item, true);
    }
}
