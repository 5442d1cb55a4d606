//! What resolving a text yields: its state, its translation, and the units that were consulted.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::catalog::entry::Entry;
use crate::catalog::scope::Scope;
use crate::catalog::unit::Unit;
use crate::yaml::NodeAddress;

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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum MachineText {
    #[default]
    Published,
    Withheld,
}

/// The scope that a unit stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnitScope {
    Page,
    Shared,
}

/// A unit with the scope that it was found in.
#[derive(Clone, Copy)]
pub struct ScopedUnit<'a, 'd> {
    pub unit: &'a Unit<'d>,
    pub origin: UnitScope,
}

impl ScopedUnit<'_, '_> {
    /// Whether it is the common unit of this entry's text, and so perhaps has another key.
    pub fn is_common_for(&self, entry: &Entry) -> bool {
        self.origin == UnitScope::Shared && self.unit.is_common && self.unit.is_for(entry.source())
    }
}

/// What a language file has for one entry.
pub struct Resolution<'a, 'd> {
    pub state: State,
    /// The text to render. A missing or outdated translation has none, unless it is inherited.
    pub text: Option<Cow<'d, str>>,
    /// Where the translation is, or would be typed. Of several joined units, this is the first.
    pub found: Option<ScopedUnit<'a, 'd>>,
    /// The unit of another language's file that `text` comes from. `found` is never in such a file.
    pub inherited: Option<&'a Unit<'d>>,
    pub(super) consulted: Consulted,
}

/// The units that belong to an entry, whether or not they had a translation for it.
#[derive(Default)]
pub(super) struct Consulted {
    pub(super) own: Option<NodeAddress>,
    pub(super) shared: Option<NodeAddress>,
    pub(super) common: Option<NodeAddress>,
    pub(super) by_other_ids: Vec<NodeAddress>,
}

impl<'a, 'd> Resolution<'a, 'd> {
    pub(super) fn given(
        entry: &Entry,
        text: Cow<'d, str>,
        found: ScopedUnit<'a, 'd>,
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

    pub(super) fn without_text(
        state: State,
        found: Option<ScopedUnit<'a, 'd>>,
        consulted: Consulted,
    ) -> Self {
        Self {
            state,
            text: None,
            found,
            inherited: None,
            consulted,
        }
    }

    /// What a unit that is for the entry's source makes of it.
    pub(super) fn by_unit(entry: &Entry, found: ScopedUnit<'a, 'd>, consulted: Consulted) -> Self {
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
        let by_key_or_text = [consulted.own, consulted.shared, consulted.common];
        self.0.extend(by_key_or_text.into_iter().flatten());
        self.0.extend(&consulted.by_other_ids);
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
