//! Finds the unit that a text had before its numbers changed: its *predecessor*.
//!
//! This goes by the sources alone. Whether a translation can take the new numbers has no say, or a
//! text whose own translation cannot would be given a neighbour's.
//!
//! Units with the same words around their numbers form *pools*, in which [`super::rows`] tells what
//! became of what. A text is looked for in the narrowest pool that some unit is leaving.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::existing::{ExistingId, Location, ScopeId};
use super::numerals::Numbered;
use super::plan::{PlannedId, UpdatePlan};
use super::rows::{self, ChangedRows, Order};
use crate::catalog::key::{Key, is_named};

/// Texts whose numbers have changed, and the units that any of them may have had.
pub struct Succession {
    pub predecessors: Vec<ExistingId>,
    /// Each planned unit, with the predecessor that stood at its position.
    pub successors: Vec<(PlannedId, ExistingId)>,
    /// There are more old texts than new ones, so the positions say nothing.
    pub has_gone_texts: bool,
}

/// How far a pool reaches, from the narrowest to the widest.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Key,
    Section,
    File,
}

/// The words around the numbers of a text.
type Wording<'a> = Vec<&'a str>;

/// An existing or a planned unit whose source has numbers.
struct NumberedText<'a, Id> {
    id: Id,
    source: &'a str,
    wording: Wording<'a>,
    location: Location,
    key: &'a Key<'a>,
    /// Someone chose its key, which stays when its text changes. Another key is another message.
    is_named: bool,
}

/// What the members of one pool have in common.
#[derive(PartialEq, Eq, Hash)]
struct PoolKey<'m> {
    wording: &'m [&'m str],
    location: Option<Location>,
    section: Option<&'m str>,
    key: Option<&'m Key<'m>>,
}

impl<'a, Id> NumberedText<'a, Id> {
    /// Nothing unless it is prose with one of these wordings.
    fn of(
        id: Id,
        location: Location,
        key: &'a Key<'a>,
        source: &'a str,
        wordings: &FxHashSet<Wording<'a>>,
    ) -> Option<Self> {
        if !key.is_prose() {
            return None;
        }
        let wording = wording_of(source).filter(|own| wordings.contains(own))?;
        Some(Self {
            id,
            source,
            wording,
            location,
            key,
            is_named: is_chosen(key, source),
        })
    }

    fn pool(&self, reach: Reach) -> PoolKey<'_> {
        PoolKey {
            wording: &self.wording,
            location: (reach != Reach::File).then_some(self.location),
            section: (reach != Reach::File).then_some(self.key.section()),
            key: (reach == Reach::Key || self.is_named).then_some(self.key),
        }
    }
}

/// The units of a pool by their sources, in their order.
#[derive(Default)]
struct Pool<'a> {
    existing: IndexMap<&'a str, Vec<ExistingId>, FxBuildHasher>,
    planned: IndexMap<&'a str, Vec<PlannedId>, FxBuildHasher>,
}

pub fn find(plan: &UpdatePlan) -> Vec<Succession> {
    let wordings = changing_wordings(plan);
    if wordings.is_empty() {
        return Vec::new();
    }

    let mut existing = Vec::new();
    for (id, one) in plan.existing.iter() {
        if !one.is_obsolete()
            && !one.is_repeat
            && let Some(source) = one.unit.original
        {
            let member = NumberedText::of(id, one.location, one.key, source, &wordings);
            existing.extend(member);
        }
    }

    let mut planned = Vec::new();
    for (id, one) in plan.units.iter() {
        let entry = one.entry;
        let location = Location::Scope(one.scope);
        if let Some(mut member) =
            NumberedText::of(id, location, &entry.key, entry.source(), &wordings)
        {
            member.is_named |= entry.has_reference;
            planned.push(member);
        }
    }

    let mut search = PredecessorSearch {
        plan,
        leaving: FxHashMap::default(),
        looked_for: FxHashSet::default(),
        found: Vec::new(),
    };
    for member in &existing {
        if plan.is_unclaimed(member.id) {
            let name = member.is_named.then_some(member.key);
            let with_source = search.leaving.entry((member.source, name));
            with_source.or_default().push(member.id);
        }
    }

    for reach in [Reach::Key, Reach::Section, Reach::File] {
        let mut pools = IndexMap::<PoolKey, Pool, FxBuildHasher>::default();
        for member in &existing {
            let pool = pools.entry(member.pool(reach)).or_default();
            let with_source = pool.existing.entry(member.source).or_default();
            with_source.push(member.id);
        }
        for member in &planned {
            if let Some(pool) = pools.get_mut(&member.pool(reach)) {
                let with_source = pool.planned.entry(member.source).or_default();
                with_source.push(member.id);
            }
        }

        for pool in pools.values() {
            search.look_in(pool, reach);
        }
    }
    search.found
}

/// The state of the search, from one pool to the next.
struct PredecessorSearch<'p, 'a> {
    plan: &'p UpdatePlan<'a>,
    /// The unclaimed units of all scopes, by their source and their name if they have one.
    leaving: FxHashMap<(&'a str, Option<&'a Key<'a>>), Vec<ExistingId>>,
    /// The planned units for which a pool has had its say.
    looked_for: FxHashSet<PlannedId>,
    found: Vec<Succession>,
}

impl<'a> PredecessorSearch<'_, 'a> {
    fn look_in(&mut self, pool: &Pool<'a>, reach: Reach) {
        let mut existing = pool.existing.values().flatten();
        let mut planned = pool.planned.values().flatten();
        let is_any_leaving = existing.any(|&id| self.plan.is_unclaimed(id));
        if !is_any_leaving || !planned.any(|&id| self.is_wanted(id)) {
            return;
        }

        let old: Vec<&str> = pool.existing.keys().copied().collect();
        let new: Vec<&str> = pool.planned.keys().copied().collect();
        let order = match reach {
            Reach::Key | Reach::Section => Order::AsOnThePage,
            Reach::File => Order::Arbitrary,
        };

        for change in rows::changes(&old, &new, order) {
            // Otherwise one of the texts is new, and nothing says which.
            if change.new.len() <= change.old.len() {
                let to_shared = self.succession(&change, pool, reach, true);
                let to_pages = self.succession(&change, pool, reach, false);
                self.found.extend(to_shared.into_iter().chain(to_pages));
            }
        }
        self.looked_for.extend(pool.planned.values().flatten());
    }

    fn is_wanted(&self, id: PlannedId) -> bool {
        self.plan.units[id].is_unmatched() && !self.looked_for.contains(&id)
    }

    /// The units of a change, for those of its new texts that are shared or for the others.
    fn succession(
        &self,
        change: &ChangedRows<'a>,
        pool: &Pool<'a>,
        reach: Reach,
        is_shared: bool,
    ) -> Option<Succession> {
        let plan = self.plan;
        let may_precede = |id: &ExistingId| {
            // A text that one page loses is not the history of one that another page gains.
            let is_on_a_page = matches!(
                plan.existing[*id].location,
                Location::Scope(ScopeId::Page(_))
            );
            plan.is_unclaimed(*id) && (is_shared || reach != Reach::File || !is_on_a_page)
        };

        let mut predecessors = Vec::new();
        let mut firsts = Vec::new();
        for &source in &change.old {
            let mut units = pool.existing.get(source)?.clone();
            units.retain(may_precede);
            let first = *units.first()?;
            firsts.push(first);

            // A shared unit speaks for many places, so one that had a translation of its own has
            // a say.
            if is_shared {
                let key = plan.existing[first].key;
                let name = is_chosen(key, source).then_some(key);
                units.clone_from(self.leaving.get(&(source, name))?);
                units.retain(|&id| id == first || plan.existing[id].unit.text.is_some());
            }
            predecessors.extend(units);
        }

        let mut successors = Vec::new();
        for (source, first) in change.new.iter().zip(firsts) {
            for &id in pool.planned.get(source)? {
                if self.is_wanted(id) && (plan.units[id].scope == ScopeId::Shared) == is_shared {
                    successors.push((id, first));
                }
            }
        }
        if successors.is_empty() {
            return None;
        }

        Some(Succession {
            predecessors,
            successors,
            has_gone_texts: change.new.len() < change.old.len(),
        })
    }
}

/// The wordings with numbers that both an unclaimed and an unmatched unit have.
fn changing_wordings<'a>(plan: &UpdatePlan<'a>) -> FxHashSet<Wording<'a>> {
    let mut leaving = FxHashSet::default();
    for (id, existing) in plan.existing.iter() {
        if plan.is_unclaimed(id) && !existing.is_obsolete() {
            leaving.extend(existing.unit.original.and_then(wording_of));
        }
    }

    let mut changing = FxHashSet::default();
    for planned in plan.units.values() {
        if !leaving.is_empty()
            && planned.is_unmatched()
            && let Some(wording) = wording_of(planned.entry.source())
        {
            changing.extend(leaving.take(&wording));
        }
    }
    changing
}

/// Nothing if the text has no numbers.
fn wording_of(source: &str) -> Option<Wording<'_>> {
    let numbered = Numbered::read(source);
    numbered.has_numbers().then(|| numbered.wording().to_vec())
}

fn is_chosen(key: &Key, source: &str) -> bool {
    matches!(key, Key::Embedded(_)) || is_named(key, source)
}
