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

mod in_file;

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use self::in_file::FileResolver;
use super::entry::Entry;
use super::scope::Scope;
use super::unit::Unit;
use crate::base::diagnostic::Result;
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
