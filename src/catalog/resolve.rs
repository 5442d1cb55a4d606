//! Finds a text's translation, its state, and where that came from.
//!
//! Rendering, counting, exporting and updating all ask here, so they cannot disagree. For each
//! entry of a page, the first of these that has a translation decides:
//!
//! 1. the page's own unit with the entry's key;
//! 2. the shared unit with that key;
//! 3. if neither is listed for this text, units written for the original Bob, which gave other
//!    ids and had a unit for each text node;
//! 4. the *common* unit of the entry's text: the shared one with `everywhere: true`, which
//!    `update` writes under `ask_once`;
//! 5. the same four in each file that the language inherits from, the nearest first.
//!
//! Resolving changes nothing. Which units it drew on is part of its result.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::Entry;
use super::key::Key;
use super::scope::Scope;
use super::unit::Unit;
use crate::base::diagnostic::Result;
use crate::base::source::{Splice, splice};
use crate::message::{has_words, id};
use crate::yaml::{Node, NodeAddress};

/// How far the translation of one text has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Nobody has translated it. The page shows the source.
    Missing,
    /// The translation is of another text, or marked for review. The page shows the source, or
    /// what the language inherits.
    Outdated,
    /// It equals the source only because nobody has touched this line of a copied `data.yaml`.
    Untouched,
    /// A translator decided that it equals the source.
    Same,
    Translated,
    /// A machine wrote it, and no person has confirmed it.
    Machine,
    /// The same, where machine text is not to be published. The page shows the source.
    Withheld,
    /// The language leaves it to one that it inherits from, in which it is done.
    Inherited,
}

impl State {
    /// Whether the page shows a translation that is up to date.
    pub fn is_done(self) -> bool {
        matches!(
            self,
            Self::Same | Self::Translated | Self::Machine | Self::Inherited
        )
    }
}

/// What becomes of the translations that machines wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MachineText {
    Published,
    Withheld,
}

/// The scope that a unit stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Page,
    Shared,
}

/// A unit with the scope that it was found in.
#[derive(Clone, Copy)]
pub struct Found<'a, 'd> {
    pub unit: &'a Unit<'d>,
    pub origin: Origin,
}

impl Found<'_, '_> {
    /// Whether it is the common unit of this entry's text, and so perhaps has another key.
    pub fn is_common_for(&self, entry: &Entry) -> bool {
        self.origin == Origin::Shared && self.unit.is_common && self.unit.is_for(entry.source())
    }
}

/// What a language file has for one entry.
pub struct Resolution<'a, 'd> {
    pub state: State,
    /// The text to render. A missing or outdated translation has none, unless it is inherited.
    pub text: Option<Cow<'d, str>>,
    /// Where the translation is, or would be typed. Of several joined units, this is the first.
    pub found: Option<Found<'a, 'd>>,
    /// The unit of another language's file that `text` comes from. `found` is never in such a file.
    pub inherited: Option<&'a Unit<'d>>,
    consulted: Consulted,
}

/// The units that belong to an entry, whether or not they had a translation for it.
#[derive(Default)]
struct Consulted {
    own: Option<NodeAddress>,
    shared: Option<NodeAddress>,
    common: Option<NodeAddress>,
    by_other_ids: Vec<NodeAddress>,
}

impl<'a, 'd> Resolution<'a, 'd> {
    fn given(
        entry: &Entry,
        text: Cow<'d, str>,
        found: Found<'a, 'd>,
        consulted: Consulted,
    ) -> Self {
        let state = if found.unit.machine.is_some() {
            State::Machine
        } else if text != entry.source() || !entry.is_in_page() {
            State::Translated
        } else if found.unit.original.is_some() {
            State::Same
        } else {
            State::Untouched
        };
        Self {
            state,
            text: Some(text),
            found: Some(found),
            inherited: None,
            consulted,
        }
    }

    fn without_text(state: State, found: Option<Found<'a, 'd>>, consulted: Consulted) -> Self {
        Self {
            state,
            text: None,
            found,
            inherited: None,
            consulted,
        }
    }

    /// What a unit that is for the entry's source makes of it.
    fn by_unit(entry: &Entry, found: Found<'a, 'd>, consulted: Consulted) -> Self {
        match found.unit.text {
            None => Self::without_text(State::Missing, Some(found), consulted),
            Some(_) if found.unit.needs_review => {
                Self::without_text(State::Outdated, Some(found), consulted)
            }
            Some(text) => Self::given(entry, text.into(), found, consulted),
        }
    }

    /// The unit that `text` is written in, in whichever file.
    pub fn unit_with_text(&self) -> Option<&'a Unit<'d>> {
        self.inherited.or(self.unit())
    }

    pub fn unit(&self) -> Option<&'a Unit<'d>> {
        self.found.map(|found| found.unit)
    }
}

/// The units that some text has a use for. The others are for text that is gone.
#[derive(Default)]
pub struct UsedUnits(FxHashSet<NodeAddress>);

impl UsedUnits {
    pub fn add(&mut self, resolution: &Resolution) {
        let consulted = &resolution.consulted;
        for position in [consulted.own, consulted.shared, consulted.common]
            .into_iter()
            .flatten()
        {
            self.0.insert(position);
        }
        for &position in &consulted.by_other_ids {
            self.0.insert(position);
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub fn addresses(&self) -> impl Iterator<Item = NodeAddress> {
        self.0.iter().copied()
    }

    pub fn contains(&self, unit: &Unit) -> bool {
        self.0.contains(&unit.node.address())
    }

    /// The units of a scope that hold a translation which no text uses.
    pub fn unused_in<'a, 'd>(&self, scope: &'a Scope<'d>) -> impl Iterator<Item = &'a Unit<'d>> {
        scope
            .units
            .values()
            .filter(move |unit| unit.is_filled() && !self.contains(unit))
    }
}

/// Resolves the entries of one page.
pub struct Resolver<'a, 'd> {
    file: FileResolver<'a, 'd>,
    /// The files that the language inherits from, the nearest first.
    parents: Vec<FileResolver<'a, 'd>>,
    machine_text: MachineText,
}

impl<'a, 'd> Resolver<'a, 'd> {
    pub fn new(own: &'a Scope<'d>, shared: &'a Scope<'d>, entries: &'a [Entry]) -> Self {
        Self {
            file: FileResolver::new(own, shared, entries),
            parents: Vec::new(),
            machine_text: MachineText::Published,
        }
    }

    /// Machine text is published unless this says otherwise.
    pub fn with(self, machine_text: MachineText) -> Self {
        Self {
            machine_text,
            ..self
        }
    }

    /// Adds the scopes of a file to fall back on, after those that were added before.
    pub fn inherit_from(&mut self, own: &'a Scope<'d>, shared: &'a Scope<'d>) {
        self.parents
            .push(FileResolver::new(own, shared, self.file.entries));
    }

    pub fn resolve(&self, entry: &Entry) -> Resolution<'a, 'd> {
        let mut resolution = self.resolve_in(&self.file, entry);
        if resolution.state.is_done() {
            return resolution;
        }

        for parent in &self.parents {
            let in_parent = self.resolve_in(parent, entry);
            if in_parent.state.is_done() {
                resolution.inherited = in_parent.unit();
                resolution.text = in_parent.text;
                // Someone still has to look at the language's own outdated translation.
                if resolution.state != State::Outdated {
                    resolution.state = State::Inherited;
                }
                break;
            }
            if in_parent.state == State::Withheld && resolution.state == State::Missing {
                resolution.state = State::Withheld;
            }
        }
        resolution
    }

    fn resolve_in(&self, file: &FileResolver<'a, 'd>, entry: &Entry) -> Resolution<'a, 'd> {
        let mut resolution = file.resolve(entry);
        if resolution.state == State::Machine && self.machine_text == MachineText::Withheld {
            resolution.state = State::Withheld;
            resolution.text = None;
        }
        resolution
    }

    /// Every shared unit of the language's own file that resolving has looked at, used or not. No
    /// other had a say in any result, but for [`Self::custom`].
    pub fn into_seen(self) -> Vec<NodeAddress> {
        self.file.seen.into_inner()
    }

    /// The value of a hand-written binding, and where it stands.
    pub fn custom(&self, path: &str) -> Result<Option<(&'d str, Node<'d>)>> {
        for file in std::iter::once(&self.file).chain(&self.parents) {
            for scope in [file.own, file.shared] {
                if let Some(node) = scope.at_path(path)
                    && let Some(text) = node.optional_text()?
                {
                    return Ok(Some((text, node)));
                }
            }
        }
        Ok(None)
    }
}

/// Resolves the entries of one page in one file.
struct FileResolver<'a, 'd> {
    own: &'a Scope<'d>,
    shared: &'a Scope<'d>,
    entries: &'a [Entry],
    /// The page's text nodes by their plain ids. Only files written for the original need them.
    nodes: OnceCell<FxHashMap<String, NodeText<'a>>>,
    /// The first entry with each key. Only repeats need them.
    firsts: OnceCell<FxHashMap<&'a Key<'static>, &'a Entry>>,
    /// The units that have been taken from `shared`.
    seen: RefCell<Vec<NodeAddress>>,
}

/// What the text nodes with one plain id say.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NodeText<'a> {
    Unique(&'a str),
    /// Different texts have this id, as `C` and `C++` do, so its unit could be for either.
    Ambiguous,
}

impl<'a, 'd> FileResolver<'a, 'd> {
    fn new(own: &'a Scope<'d>, shared: &'a Scope<'d>, entries: &'a [Entry]) -> Self {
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
    fn found(&self, unit: &'a Unit<'d>, origin: Origin) -> Found<'a, 'd> {
        if origin == Origin::Shared {
            self.seen.borrow_mut().push(unit.node.address());
        }
        Found { unit, origin }
    }

    fn resolve(&self, entry: &Entry) -> Resolution<'a, 'd> {
        let mut consulted = Consulted::default();
        let mut listed = None;
        let mut of_another_text = None;

        for found in self.units(&entry.key) {
            let unit = found.unit;
            let is_current = unit.is_for(entry.source());
            listed.get_or_insert(found);

            match found.origin {
                Origin::Page => consulted.own = Some(unit.node.address()),
                Origin::Shared if is_current => consulted.shared = Some(unit.node.address()),
                // A shared unit with another original may simply belong to another page.
                Origin::Shared if consulted.own.is_some() => continue,
                Origin::Shared => {}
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

    fn common_unit(&self, entry: &Entry) -> Option<Found<'a, 'd>> {
        let (_, unit) = self.shared.common_unit(entry.source())?;
        let found = self.found(unit, Origin::Shared);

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
    fn units(&self, key: &Key) -> impl Iterator<Item = Found<'a, 'd>> {
        let scopes = [(self.own, Origin::Page), (self.shared, Origin::Shared)];
        scopes.into_iter().filter_map(move |(scope, origin)| {
            let unit = scope.unit(key)?;
            Some(self.found(unit, origin))
        })
    }

    /// The text of a unit that does not say what it translates, as those of the original do not.
    fn without_original(&self, key: &Key) -> Option<(&'d str, Found<'a, 'd>)> {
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
