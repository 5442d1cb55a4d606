//! Ends an update by clearing away the items, sections and pages that are left without a purpose.

use rustc_hash::FxHashSet;

use super::contents::{ExistingContents, Listing, PAGE_DATA};
use super::outline::{EditedFile, export_prefix};
use crate::base::language::Language;
use crate::catalog::scope::SECTIONS;
use crate::catalog::{OBSOLETE, SHARED};
use crate::yaml::{Draft, EntryId, Node, OwnedValue, Spot};

/// The keys of an item that only describe it. An item with no others holds no unit.
const DESCRIBING_KEYS: [&str; 3] = ["id", "note", "type"];

pub fn clean_up(outline: &mut EditedFile, contents: &ExistingContents) {
    let mut seen = FxHashSet::default();
    let mut in_scopes = Vec::new();
    let mut in_obsolete = Vec::new();
    for &entry in &outline.vacated {
        if let Some(parent) = outline.draft.parent(entry)
            && seen.insert(parent)
        {
            match outline.draft.key(parent) {
                Some(OBSOLETE) => in_obsolete.push(entry),
                _ => in_scopes.push(entry),
            }
        }
    }

    // Only a pruned page shows whether it has settings, and those may go under `obsolete`.
    for entry in in_scopes {
        prune_around(&mut outline.draft, entry);
    }
    remove_gone_pages(outline, contents);
    for entry in in_obsolete {
        prune_around(&mut outline.draft, entry);
    }
}

/// Removes what has become empty around an entry that was taken away. A page stays.
fn prune_around(draft: &mut Draft, vacated: EntryId) {
    let mut inner = vacated;

    while let Some(container) = draft.parent(inner) {
        if container == Draft::ROOT || is_page(draft, container) || !is_empty(draft, container) {
            return;
        }
        draft.remove(container);
        inner = container;
    }
}

fn is_page(draft: &Draft, entry: EntryId) -> bool {
    draft.parent(entry) == Some(Draft::ROOT) && !matches!(draft.key(entry), Some(SHARED | OBSOLETE))
}

fn is_empty(draft: &mut Draft, container: EntryId) -> bool {
    let is_item = draft.key(container).is_none();
    if is_item {
        draft.holds_only(container, &DESCRIBING_KEYS)
    } else {
        draft.holds_only(container, &[])
    }
}

/// The units of a gone page have left it by now. What else someone set is kept under `obsolete`.
fn remove_gone_pages(outline: &mut EditedFile, contents: &ExistingContents) {
    let language = contents.data.language();

    for listing in contents.listings.values() {
        if listing.page.is_some() {
            continue;
        }
        let page = outline.draft.entry_of(listing.node);

        let has_only_defaults = has_usual_export(listing, &outline.usual_export_prefix)
            && has_usual_lang(listing, language.as_ref())
            && outline.draft.holds_only(page, &dispensable_keys(listing));
        if has_only_defaults {
            outline.draft.remove(page);
        } else {
            move_to_obsolete(outline, listing, page);
        }
    }
}

fn has_usual_export(listing: &Listing, usual_prefix: &str) -> bool {
    match listing.node.get("export") {
        Some(export) => export.is_null() || export_prefix(listing) == Some(usual_prefix),
        None => true,
    }
}

fn has_usual_lang(listing: &Listing, language: Option<&Language>) -> bool {
    match listing.node.get("lang").and_then(Node::text) {
        Some(lang) => lang.parse().ok().as_ref() == language,
        None => true,
    }
}

/// The two settings that bob writes for every page, and the sections that have nothing in them.
fn dispensable_keys<'a>(listing: &Listing<'a>) -> Vec<&'a str> {
    let mut keys = vec!["export", "lang"];

    for (key, value) in listing.node.entries() {
        let is_blank = value.text().is_none() && value.members().is_empty();
        if is_blank && SECTIONS.contains(&key.name()) {
            keys.push(key.name());
        }
    }
    keys
}

fn move_to_obsolete(outline: &mut EditedFile, listing: &Listing, page: EntryId) {
    let list = outline.obsolete_list();
    let draft = &mut outline.draft;

    let fields = OwnedValue::map([("page", OwnedValue::text(listing.path.to_string()))]);
    let item = draft.insert(list, Spot::Last, None, fields);
    draft.relocate(page, item, Spot::Last, Some(PAGE_DATA.into()));
}
