//! Finds the texts that `ask_once` lists once, though they stand under several keys.
//!
//! Such a text gets a *common* unit, which [`crate::catalog::resolve`] finds by its source:
//!
//! ```yaml
//! "*":
//!   text:
//!     - {id: rye, everywhere: true, original: Rye, text: Roggen}
//! ```
//!
//! Grouping must not change what any page shows. So the *members* of a common text are only those
//! places that agree on its translation, and the places that are new. Any other keeps a unit under
//! its own key, which wins over the common one.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::occurrences::{CommonId, Occurrence, Sharing, are_disputed, best_translation};
use super::plan::{PlannedTranslation, UpdatePlan};
use crate::base::ids::IdVec;
use crate::catalog::unit::is_same_text;
use crate::catalog::{Entry, Key};
use crate::files::composed;
use crate::message::id;

/// A text that is to have a common unit.
pub struct CommonText<'a> {
    /// Its first member, with the key of the unit and the notes of all members.
    pub entry: Entry,
    pub translation: Option<PlannedTranslation<'a>>,
}

/// The places of one text, sorted by what becomes of them.
struct TextPlaces<'o, 'a> {
    source: &'a str,
    translation: Option<PlannedTranslation<'a>>,
    members: Vec<&'o mut Occurrence<'a>>,
    /// The places that get a unit of their page, as one under `"*"` could hide the common one.
    differing: Vec<&'o mut Occurrence<'a>>,
    /// The keys under which `"*"` may go on to list this text for other places.
    kept_keys: FxHashSet<&'a Key<'static>>,
}

/// Returns the common texts, and sets the [`Sharing`] of their places.
pub fn group<'a>(occurrences: &mut [Occurrence<'a>]) -> IdVec<CommonId, CommonText<'a>> {
    let owners = IdOwners::of(occurrences);

    let mut by_source = IndexMap::<Cow<str>, Vec<&mut Occurrence>, FxBuildHasher>::default();
    for occurrence in occurrences {
        if occurrence.entry.key.is_prose() {
            let source = composed(occurrence.entry.source());
            by_source.entry(source).or_default().push(occurrence);
        }
    }
    let groups: Vec<TextPlaces> = by_source.into_values().filter_map(TextPlaces::of).collect();

    let sources: Vec<&str> = groups.iter().map(|group| group.source).collect();
    let ids = id::assign(&sources, |id, source| owners.is_taken(id, source));

    let mut texts = IdVec::default();
    for (group, id) in groups.into_iter().zip(ids) {
        let key = group.free_key(id, &owners);
        // Text with one key on all its pages is shared by that key, as it is without the setting.
        if group.members.iter().any(|member| member.entry.key != key) {
            group.enter(key, &mut texts);
        }
    }
    texts
}

/// Whether the plan has several units for a text that one common unit could serve.
pub fn has_equal_texts_apart(plan: &UpdatePlan) -> bool {
    let mut sources = FxHashSet::default();

    for planned in plan.units.values() {
        let may_join = planned.is_common || planned.entry.may_take_common_unit();
        if may_join && !sources.insert(composed(planned.entry.source())) {
            return true;
        }
    }
    false
}

impl<'o, 'a> TextPlaces<'o, 'a> {
    /// There is no group unless two places can be its members.
    fn of(mut places: Vec<&'o mut Occurrence<'a>>) -> Option<Self> {
        let [first, _, ..] = places.as_slice() else {
            return None;
        };
        let source = first.entry.source();

        // Places with one key may share a unit, so one that has to stay apart takes the rest along.
        let mut kept_keys = FxHashSet::default();
        for place in &places {
            let is_for_any_source = place
                .shared_unit
                .is_some_and(|unit| unit.original.is_none());
            if is_for_any_source || !place.entry.may_take_common_unit() {
                kept_keys.insert(&place.entry.key);
            }
        }
        places.retain(|place| !kept_keys.contains(&place.entry.key));

        let translation = common_translation(&places);
        let is_disputed = are_disputed(places.iter().map(|place| &**place));
        for place in &places {
            if place.translation.is_none() && !agrees(place, translation.as_ref()) {
                kept_keys.insert(&place.entry.key);
            }
        }
        places.retain(|place| !kept_keys.contains(&place.entry.key));

        let is_member = |place: &&mut Occurrence| {
            let is_in_doubt = is_disputed && translation.is_some() && is_new(place);
            agrees(place, translation.as_ref()) && !is_in_doubt
        };
        let (members, differing): (Vec<_>, Vec<_>) = places.into_iter().partition(is_member);
        if members.len() < 2 {
            return None;
        }

        Some(Self {
            source,
            translation,
            members,
            differing,
            kept_keys,
        })
    }

    /// The key with this id, unless `"*"` needs that one for other places.
    fn free_key(&self, id: String, owners: &IdOwners) -> Key<'static> {
        let is_free = |id: &str| {
            let key = Key::Text(id.to_owned().into());
            !self.kept_keys.contains(&key) && !owners.is_taken(id, self.source)
        };

        let exact = id::exact(self.source);
        let mut candidate = id;
        if !is_free(&candidate) {
            candidate.clone_from(&exact);
        }
        let mut number = 1;
        while !is_free(&candidate) {
            number += 1;
            candidate = format!("{exact}-{number}");
        }
        Key::Text(candidate.into())
    }

    fn enter(self, key: Key<'static>, texts: &mut IdVec<CommonId, CommonText<'a>>) {
        let Some(first) = self.members.first() else {
            return;
        };
        let mut entry = Entry {
            key,
            ..first.entry.clone()
        };

        for member in self.members {
            if let Some(note) = &member.entry.note {
                entry.add_note(note.clone());
            }
            member.sharing = Sharing::Common(texts.next_id());
        }

        for place in self.differing {
            place.sharing = Sharing::Never;
            // As with `MatchKind::Disputed`, bob cannot know which translation fits a new place.
            if is_new(place) {
                place.translation = self
                    .translation
                    .as_ref()
                    .map(PlannedTranslation::for_review);
            }
        }

        texts.push(CommonText {
            entry,
            translation: self.translation,
        });
    }
}

/// What the common unit of these places is to say.
fn common_translation<'a>(places: &[&mut Occurrence<'a>]) -> Option<PlannedTranslation<'a>> {
    // A place that shows the source would fall back on a filled common unit, and its page change.
    let is_open = |place: &&mut Occurrence| !is_new(place) && place.current_translation().is_none();
    if places.iter().any(is_open) {
        return None;
    }

    // Once there is a common unit, the others are the exceptions, however many they are.
    match places.iter().find(|place| place.common_unit.is_some()) {
        Some(follower) => follower.translation.clone(),
        None => best_translation(places.iter().map(|place| &**place)),
    }
}

/// Whether the file has nothing at all for a place.
fn is_new(place: &Occurrence) -> bool {
    place.translation.is_none() && !place.is_listed()
}

/// Whether a place can take this translation without any change to what the file says of it.
fn agrees(place: &Occurrence, translation: Option<&PlannedTranslation>) -> bool {
    is_new(place) || place.current_translation().as_ref() == translation
}

/// What the site uses each id of a text for.
struct IdOwners<'a>(FxHashMap<&'a str, IdUse<'a>>);

#[derive(Clone, Copy)]
enum IdUse<'a> {
    Source(&'a str),
    Several,
}

impl<'a> IdOwners<'a> {
    fn of(occurrences: &[Occurrence<'a>]) -> Self {
        let mut owners = Self(FxHashMap::default());

        for occurrence in occurrences {
            let entry = occurrence.entry;
            if let Key::Text(id) = &entry.key {
                let owner = if owners.is_taken(id, entry.source()) {
                    IdUse::Several
                } else {
                    IdUse::Source(entry.source())
                };
                owners.0.insert(id, owner);
            }
        }
        owners
    }

    /// Whether some page has this id for another text.
    fn is_taken(&self, id: &str, source: &str) -> bool {
        match self.0.get(id) {
            None => false,
            Some(IdUse::Source(own)) => !is_same_text(own, source),
            Some(IdUse::Several) => true,
        }
    }
}
