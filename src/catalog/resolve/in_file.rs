//! The first four steps of resolving, which all look into one language file.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;

use super::resolution::{Consulted, Resolution, ScopedUnit, State, UnitScope};
use crate::base::source::{Splice, splice};
use crate::catalog::entry::Entry;
use crate::catalog::key::Key;
use crate::catalog::scope::Scope;
use crate::catalog::unit::Unit;
use crate::message::{has_words, id};
use crate::yaml::NodeAddress;

/// Resolves the entries of one page in one file.
pub(super) struct FileResolver<'a, 'd> {
    pub own: &'a Scope<'d>,
    pub shared: &'a Scope<'d>,
    pub entries: &'a [Entry],
    /// The page's text nodes by their plain ids. Only files written for the original need them.
    nodes: OnceCell<FxHashMap<String, NodeText<'a>>>,
    /// The first entry with each key. Only repeats need them.
    firsts: OnceCell<FxHashMap<&'a Key<'static>, &'a Entry>>,
    /// The units that have been taken from `shared`.
    pub seen: RefCell<Vec<NodeAddress>>,
}

/// What the text nodes with one plain id say.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NodeText<'a> {
    Unique(&'a str),
    /// Different texts have this id, as `C` and `C++` do, so its unit could be for either.
    Ambiguous,
}

impl<'a, 'd> FileResolver<'a, 'd> {
    pub fn new(own: &'a Scope<'d>, shared: &'a Scope<'d>, entries: &'a [Entry]) -> Self {
        Self {
            own,
            shared,
            entries,
            nodes: OnceCell::new(),
            firsts: OnceCell::new(),
            seen: RefCell::default(),
        }
    }

    /// Every unit comes through here, so that a build knows which pages an edit of it concerns.
    fn found(&self, unit: &'a Unit<'d>, origin: UnitScope) -> ScopedUnit<'a, 'd> {
        if origin == UnitScope::Shared {
            self.seen.borrow_mut().push(unit.node.address());
        }
        ScopedUnit { unit, origin }
    }

    pub fn resolve(&self, entry: &Entry) -> Resolution<'a, 'd> {
        let mut consulted = Consulted::default();
        let mut listed = None;
        let mut of_another_text = None;

        for found in self.units(&entry.key) {
            let unit = found.unit;
            let is_current = unit.is_for(entry.source());
            listed.get_or_insert(found);

            match found.origin {
                UnitScope::Page => consulted.own = Some(unit.node.address()),
                UnitScope::Shared if is_current => consulted.shared = Some(unit.node.address()),
                // A shared unit with another original may simply belong to another page.
                UnitScope::Shared if consulted.own.is_some() => continue,
                UnitScope::Shared => {}
            }

            if unit.text.is_none() {
                continue;
            }
            if is_current {
                return Resolution::by_unit(entry, found, consulted);
            }
            of_another_text = Some(found);
        }

        let has_a_unit = consulted.own.is_some() || consulted.shared.is_some();
        if !has_a_unit && let Some(resolution) = self.by_other_id(entry) {
            return resolution;
        }

        if let Some(common) = self.common_unit(entry) {
            consulted.common = Some(common.unit.node.address());
            // Of two empty units, the one with the entry's own key is the place to type in.
            let is_listed = listed.is_some_and(|found| found.unit.is_for(entry.source()));
            if common.unit.text.is_some() || !is_listed {
                return Resolution::by_unit(entry, common, consulted);
            }
        }

        match of_another_text {
            Some(found) => Resolution::without_text(State::Outdated, Some(found), consulted),
            None => Resolution::without_text(State::Missing, listed, consulted),
        }
    }

    fn common_unit(&self, entry: &Entry) -> Option<ScopedUnit<'a, 'd>> {
        let (_, unit) = self.shared.common_unit(entry.source())?;
        let found = self.found(unit, UnitScope::Shared);

        // A repeat has no unit of its own, and goes with the entry that it repeats.
        let first = if entry.is_repeat {
            self.first_with(&entry.key)?
        } else {
            entry
        };
        if first.source() != entry.source() || !first.may_take_common_unit() {
            return None;
        }
        Some(found)
    }

    fn first_with(&self, key: &Key<'static>) -> Option<&'a Entry> {
        let firsts = self.firsts.get_or_init(|| {
            let firsts = self.entries.iter().filter(|entry| !entry.is_repeat);
            firsts.map(|entry| (&entry.key, entry)).collect()
        });
        firsts.get(key).copied()
    }

    /// The units with this key: the page's own, then the shared one.
    fn units(&self, key: &Key) -> impl Iterator<Item = ScopedUnit<'a, 'd>> {
        let scopes = [
            (self.own, UnitScope::Page),
            (self.shared, UnitScope::Shared),
        ];
        scopes.into_iter().filter_map(move |(scope, origin)| {
            let unit = scope.unit(key)?;
            Some(self.found(unit, origin))
        })
    }

    /// The text of a unit that does not say what it translates, as those of the original do not.
    fn without_original(&self, key: &Key) -> Option<(&'d str, ScopedUnit<'a, 'd>)> {
        let found = self.units(key).next()?;
        if found.unit.original.is_some() || found.unit.needs_review {
            return None;
        }
        Some((found.unit.text?, found))
    }

    fn by_other_id(&self, entry: &Entry) -> Option<Resolution<'a, 'd>> {
        // Deriving the other ids takes time, which is wasted if they can find no unit.
        if !self.own.has_text_without_original && self.shared.units.is_empty() {
            return None;
        }

        let other = match &entry.key {
            Key::Link(group, _, field) => {
                Key::Link(*group, entry.plain_id.as_deref()?.into(), *field)
            }
            // The text that its slug collided with may be gone.
            Key::Text(_) => Key::Text(id::exact(entry.source()).into()),
            _ => return None,
        };
        let Some((text, found)) = self.without_original(&other) else {
            return self.node_by_node(entry);
        };

        let consulted = Consulted {
            by_other_ids: vec![found.unit.node.address()],
            ..Consulted::default()
        };
        Some(Resolution::given(entry, text.into(), found, consulted))
    }

    /// Joins the units of a sentence's text nodes, if each has one and none is ambiguous.
    fn node_by_node(&self, entry: &Entry) -> Option<Resolution<'a, 'd>> {
        let Key::Text(own_id) = &entry.key else {
            return None;
        };
        let source = entry.source();
        let mut splices = Vec::new();
        let mut consulted = Consulted::default();
        let mut first = None;

        for span in entry.message.nodes() {
            if !has_words(span.of(source)) {
                continue;
            }
            let node_id = id::plain(span.of(source));
            let key = Key::Text(node_id.as_str().into());
            let (text, found) = self.without_original(&key)?;

            if *self.nodes().get(&node_id)? == NodeText::Ambiguous {
                return None;
            }
            // A message with a name of its own may mean something else than the same words elsewhere.
            let is_named = !id::is_derived(own_id, source);
            if is_named && self.entries.iter().any(|other| other.key == key) {
                return None;
            }

            splices.push(Splice::new(span, text.trim_ascii()));
            consulted.by_other_ids.push(found.unit.node.address());
            first.get_or_insert(found);
        }

        let first = first?;
        Some(Resolution::given(
            entry,
            splice(source, splices).into(),
            first,
            consulted,
        ))
    }

    fn nodes(&self) -> &FxHashMap<String, NodeText<'a>> {
        self.nodes.get_or_init(|| text_nodes(self.entries))
    }
}

fn text_nodes(entries: &[Entry]) -> FxHashMap<String, NodeText<'_>> {
    let mut nodes = FxHashMap::default();

    for entry in entries {
        if !matches!(entry.key, Key::Text(_)) {
            continue;
        }
        for span in entry.message.nodes() {
            let text = span.of(entry.source());
            let slug = id::plain(text);
            let has_no_slug = slug.is_empty();

            let known = nodes.entry(slug).or_insert(NodeText::Unique(text));
            if has_no_slug || *known != NodeText::Unique(text) {
                *known = NodeText::Ambiguous;
            }
        }
    }
    nodes
}
