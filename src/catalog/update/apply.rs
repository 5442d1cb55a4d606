//! Carries a plan out on the file, touching only the lines that have to change.

use rustc_hash::FxHashMap;

use super::outline::{Handle, Outline};
use super::plan::{Fate, Plan, Want};
use super::stock::{Home, Old, Stock};
use super::{Changes, Page};
use crate::base::diagnostic::Result;
use crate::base::language::Language;
use crate::catalog::store::{remove_keys, set_review};
use crate::catalog::{DataFile, Key, Unit};
use crate::yaml::{Draft, EntryId, Node, Spot, Value};

pub fn apply<'a>(
    data: &'a DataFile,
    language: &Language,
    stock: &'a Stock<'a>,
    plan: &'a Plan<'a>,
    pages: &[Page<'a>],
) -> Result<(String, Changes)> {
    let mut outline = Outline::new(data, stock.scopes, language, pages);
    let mut changes = Changes::default();
    let in_place = |want: &Want| {
        want.carrier
            .and_then(|id| stock.olds.get(id))
            .filter(|old| old.home == want.home && *old.key == want.entry.key)
    };
    // Whatever leaves its place does so first, because another unit may need its key.
    let mut vacated = Vec::new();
    let mut loose = FxHashMap::default();
    let stays: rustc_hash::FxHashSet<_> = plan
        .wants
        .iter()
        .filter(|want| in_place(want).is_some())
        .filter_map(|want| want.carrier)
        .collect();
    for (id, (old, fate)) in stock.olds.iter().zip(&plan.fates).enumerate() {
        if *fate == Fate::Reworded {
            shelve(&mut outline, old, None);
        }
        if stays.contains(&id) || *fate == Fate::Shelved && old.home == Home::Obsolete {
            continue;
        }
        let entry = outline.draft.entry_of(old.unit.node);
        vacated.push(entry);
        match fate {
            Fate::Dropped => outline.draft.remove(entry),
            Fate::Shelved => {
                let entry = outline.draft.detach(entry);
                shelve(&mut outline, old, Some(entry));
                changes.obsolete += 1;
            }
            _ => drop(loose.insert(id, outline.draft.detach(entry))),
        }
    }
    let mut previous = FxHashMap::<(Home, &str), Handle>::default();
    let mut handles = Vec::with_capacity(plan.wants.len());
    for want in &plan.wants {
        let (section, old) = (
            (want.home, want.entry.key.section()),
            want.carrier.and_then(|id| stock.olds.get(id)),
        );
        let handle = match in_place(want) {
            Some(old) if is_up_to_date(old.unit, want) => Handle::Read(old.unit.node),
            Some(old) => Handle::Entry(outline.draft.entry_of(old.unit.node)),
            None => {
                let (parent, spot, key) =
                    outline.make_room(want.home, &want.entry.key, previous.get(&section).copied());
                *(if want.translation.is_some() && old.is_some() {
                    &mut changes.moved
                } else {
                    &mut changes.added
                }) += 1;
                Handle::Entry(match want.carrier.and_then(|id| loose.get(&id)) {
                    Some(&entry) => outline.draft.attach(entry, parent, spot, key),
                    None => outline.draft.insert(parent, spot, key, Value::Null),
                })
            }
        };
        if let Handle::Entry(entry) = handle {
            write(&mut outline.draft, entry, want, old.map(|old| old.unit));
            let is_new_review = want
                .translation
                .as_ref()
                .is_some_and(|own| own.needs_review)
                && old.is_none_or(|old| !old.unit.needs_review);
            changes.for_review += usize::from(is_new_review);
        }
        previous.insert(section, handle);
        handles.push(handle);
    }
    for (id, fate) in plan.fates.iter().enumerate() {
        if let (Fate::Merged(index), Some(&entry)) = (fate, loose.get(&id)) {
            let heir = handles
                .get(*index)
                .map_or(Draft::ROOT, |&heir| outline.entry(heir));
            outline.draft.merge_into(entry, heir);
        }
    }
    outline.retire_units(&vacated);
    Ok((outline.draft.finish()?, changes))
}

fn is_up_to_date(unit: &Unit, want: &Want) -> bool {
    let (entry, translation) = (want.entry, want.translation.as_ref());
    // A URL that someone set stays as they wrote it.
    (unit.original == Some(entry.source()) || unit.original.is_none() && !entry.key.is_prose())
        && unit.text == translation.map(|own| &*own.text)
        && (translation.is_none()
            || unit.needs_review == translation.is_some_and(|own| own.needs_review))
        && entry.note.as_deref().is_none_or(|note| {
            !entry.key.is_prose() || unit.node.get("note").and_then(Node::text) == Some(note)
        })
}

/// Sets what names a unit in a list, and returns the spot after it.
fn identify<'a>(draft: &mut Draft<'a>, entry: EntryId, name: Option<(&'a str, Value<'a>)>) -> Spot {
    let others: Vec<_> = ["id", "path", "page"]
        .into_iter()
        .filter(|key| name.as_ref().is_none_or(|(own, _)| own != key))
        .collect();
    remove_keys(draft, entry, &others);
    name.map_or(Spot::First, |(key, value)| {
        Spot::After(draft.put(entry, Spot::First, key, value))
    })
}

fn write<'a>(draft: &mut Draft<'a>, entry: EntryId, want: &'a Want<'a>, old: Option<&Unit>) {
    let id = if let Key::Text(id) = &want.entry.key {
        Some(("id", Value::text(&**id)))
    } else {
        None
    };
    let mut spot = identify(draft, entry, id);
    if let Some(note) = &want.entry.note {
        spot = Spot::After(draft.put(entry, spot, "note", Value::text(&**note)));
    }
    let original = draft.put(entry, spot, "original", Value::text(want.entry.source()));
    let translation = want.translation.as_ref();
    let text = draft.put(
        entry,
        Spot::After(original),
        "text",
        Value::optional(translation.map(|own| &*own.text)),
    );
    if old.is_some_and(|old| !old.node.is_map()) {
        // It stood beside the translation, and may be the end of it that YAML took for a comment.
        draft.move_remark(entry, text);
    }
    let needs_review = translation.is_some_and(|own| own.needs_review);
    if needs_review != old.is_some_and(|old| old.needs_review) {
        set_review(draft, entry, needs_review);
    }
    if let Some(previous) = want.previous.filter(|_| needs_review) {
        draft.put(entry, Spot::Last, "previous", Value::text(previous));
    }
}

/// Adds a unit to `obsolete`: its own detached entry, or a copy.
fn shelve<'a>(outline: &mut Outline<'a>, old: &'a Old<'a>, entry: Option<EntryId>) {
    let list = outline.obsolete();
    let draft = &mut outline.draft;
    let entry = match entry {
        Some(entry) => draft.attach(entry, list, Spot::Last, None),
        None => draft.insert(list, Spot::Last, None, Value::Null),
    };
    let name = match old.key {
        Key::Text(id) => ("id", Value::text(&**id)),
        key => ("path", Value::text(key.to_string())),
    };
    let mut spot = identify(draft, entry, Some(name));
    for (key, value) in [
        ("page", old.page),
        ("original", old.unit.original),
        ("text", old.unit.text),
    ] {
        if let Some(value) = value {
            spot = Spot::After(draft.put(entry, spot, key, Value::text(value)));
        }
    }
    if old.unit.needs_review {
        set_review(draft, entry, true);
    }
}
