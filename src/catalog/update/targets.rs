//! Lets a target follow its image or anchor to a new id.
//!
//! A *target* is a `source`, `href` or `hreflang` that someone set for the language. The id of its
//! element is made from the element's text and URL, so it changes when either does. No unit is
//! planned for a URL that nobody set, so this step plans the unit as well as matching it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::existing::{ExistingUnit, Location, ScopeId};
use super::matching::MatchKind;
use super::plan::{Action, UpdatePlan};
use crate::catalog::{Entry, Field, Group, Key, PageId, Pages};
use crate::message::id;

/// An image or an anchor of a page.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Element<'a> {
    group: Group,
    id: &'a str,
}

impl<'a> Element<'a> {
    /// The element that a key belongs to, and which of its attributes the key names.
    fn of(key: &'a Key) -> Option<(Self, Field)> {
        let Key::Link(group, id, field) = key else {
            return None;
        };
        Some((Self { group: *group, id }, *field))
    }
}

/// An existing unit that sets a target on a page of the site.
struct TargetUnit<'a> {
    page: PageId,
    element: Element<'a>,
    field: Field,
    original: Option<&'a str>,
    text: &'a str,
}

impl<'a> TargetUnit<'a> {
    fn of(existing: &ExistingUnit<'a>) -> Option<Self> {
        let Location::Scope(ScopeId::Page(page)) = existing.location else {
            return None;
        };
        let (element, field) = Element::of(existing.key)?;
        let text = existing.unit.text?;
        if field.is_prose() || text.is_empty() {
            return None;
        }

        Some(Self {
            page,
            element,
            field,
            original: existing.unit.original,
            text,
        })
    }

    /// The `targets` rows of the table at [`MatchKind`], in their order.
    fn kind_of_match(&self, entry: &Entry, new_ids: &NewIds) -> Option<MatchKind> {
        let (element, field) = Element::of(&entry.key)?;
        if element.group != self.element.group || field != self.field {
            return None;
        }

        if self.was_set_for(entry.source()) {
            Some(MatchKind::SameUrl)
        } else if new_ids.get(&self.element) == Some(&element.id) {
            Some(MatchKind::SameElement)
        } else {
            None
        }
    }

    fn was_set_for(&self, url: &str) -> bool {
        if let Some(original) = self.original {
            return original == url;
        }
        if url.is_empty() {
            return false;
        }

        // An element's id ends in the slug of its URL, as `a-pot-pot-png` does in `pot-png`.
        match self.element.id.strip_suffix(&id::plain(url)) {
            Some(start) => start.is_empty() || start.ends_with('-'),
            None => false,
        }
    }
}

/// The id that each element has now, as the matches of its `alt` or `title` show.
type NewIds<'a> = FxHashMap<Element<'a>, &'a str>;

pub fn find_matches<'a>(plan: &mut UpdatePlan<'a>, pages: &Pages<'a>) {
    let new_ids = new_ids(plan);
    let mut planned_keys = planned_link_keys(plan);

    for (id, existing) in plan.existing.iter() {
        if !plan.is_unclaimed(id) {
            continue;
        }
        let Some(target) = TargetUnit::of(existing) else {
            continue;
        };
        let scope = ScopeId::Page(target.page);

        let first_match = pages[target.page].entries.iter().find_map(|entry| {
            let is_link = matches!(entry.key, Key::Link(..));
            if !is_link || planned_keys.contains(&(scope, &entry.key)) {
                return None;
            }
            let kind = target.kind_of_match(entry, &new_ids)?;
            Some((entry, kind))
        });
        let Some((entry, kind)) = first_match else {
            continue;
        };

        // The page has this very URL, as after a plain copy that nobody changed.
        if target.text == entry.source() {
            plan.actions[id] = Action::Remove;
            continue;
        }

        planned_keys.insert((scope, &entry.key));
        let planned = plan.add(scope, entry, None, None);
        plan.accept(kind, planned, id);
    }
}

fn new_ids<'a>(plan: &UpdatePlan<'a>) -> NewIds<'a> {
    let mut new_ids = NewIds::default();

    for planned in plan.units.values() {
        if let Some(reused) = planned.reuses
            && let Some((new, _)) = Element::of(&planned.entry.key)
            && let Some((old, _)) = Element::of(plan.existing[reused].key)
        {
            new_ids.insert(old, new.id);
        }
    }
    new_ids
}

fn planned_link_keys<'a>(plan: &UpdatePlan<'a>) -> FxHashSet<(ScopeId, &'a Key<'a>)> {
    let mut keys = FxHashSet::default();

    for planned in plan.units.values() {
        if matches!(planned.entry.key, Key::Link(..)) {
            keys.insert((planned.scope, &planned.entry.key));
        }
    }
    keys
}
