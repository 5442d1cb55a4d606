//! Tells which old text each new one was, among *rows*: texts that differ only in their numbers.
//!
//! ```text
//! Floor 2 has 3 rooms.       Floor 2 has 4 rooms.      No other row has this 2.
//! Floor 5 has 8 rooms.       Floor 5 has 8 rooms.      It has not changed.
//! Floor 6 has 1 rooms.       Floor 7 has 2 rooms.      It has the same neighbours.
//! ```
//!
//! A *clue* is a number that a row has at some position, or all of its numbers but one. An old and
//! a new row are *linked* if they have a clue that no other row has. A link settles the matter unless
//! something contradicts it. The rows that are left are grouped by their settled neighbours.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::numerals::Numbered;

/// Old rows and the new ones that they have become. Which became which is not known.
#[derive(Default)]
pub struct ChangedRows<'t> {
    pub old: Vec<&'t str>,
    pub new: Vec<&'t str>,
}

/// Whether the order of the rows says anything.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    AsOnThePage,
    Arbitrary,
}

/// `old` and `new` list each text once. One that is in both has not changed, and is in no result.
pub fn changes<'t>(old: &[&'t str], new: &[&'t str], order: Order) -> Vec<ChangedRows<'t>> {
    // For each settled row, old or new, the old one that it is or was.
    let mut settled = FxHashMap::default();
    let old_texts: FxHashSet<&str> = old.iter().copied().collect();
    for &row in new {
        if old_texts.contains(row) {
            settled.insert(row, row);
        }
    }

    let mut links = links(old, new);
    links.retain(|link| !settled.contains_key(link.old) && !settled.contains_key(link.new));
    let certain = uncontradicted(&links, old, new);

    let mut changes = Vec::new();
    for link in &certain {
        settled.insert(link.old, link.old);
        settled.insert(link.new, link.old);
        changes.push(ChangedRows {
            old: vec![link.old],
            new: vec![link.new],
        });
    }

    // Where clues disagree, rows may have changed places, and their neighbours prove nothing.
    let is_in_order = order == Order::AsOnThePage && certain.len() == links.len();
    if is_in_order {
        changes.extend(by_neighbours(old, new, &settled));
    } else {
        let is_open = |row: &&str| !settled.contains_key(row);
        changes.push(ChangedRows {
            old: old.iter().copied().filter(is_open).collect(),
            new: new.iter().copied().filter(is_open).collect(),
        });
    }
    changes
}

/// An old and a new row that have a clue to themselves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Link<'t> {
    old: &'t str,
    new: &'t str,
}

fn links<'t>(old: &[&'t str], new: &[&'t str]) -> Vec<Link<'t>> {
    let mut by_clue = FxHashMap::<u64, ChangedRows>::default();
    for &row in old {
        for clue in clues(row) {
            by_clue.entry(clue).or_default().old.push(row);
        }
    }
    for &row in new {
        for clue in clues(row) {
            by_clue.entry(clue).or_default().new.push(row);
        }
    }

    let mut links = Vec::new();
    for rows in by_clue.into_values() {
        if let (&[old], &[new]) = (rows.old.as_slice(), rows.new.as_slice()) {
            links.push(Link { old, new });
        }
    }
    links.sort_unstable();
    links.dedup();
    links
}

/// A clue is the sum of the hashes of its numbers, so that it takes no longer to leave one out.
fn clues(row: &str) -> FxHashSet<u64> {
    let mut hashes = Vec::new();
    let mut sum = 0_u64;
    for (position, number) in (0..).zip(Numbered::read(row).numbers()) {
        let hash = xxh3_64_with_seed(number.as_bytes(), position);
        hashes.push(hash);
        sum = sum.wrapping_add(hash);
    }

    let mut clues = FxHashSet::default();
    for hash in hashes {
        clues.insert(hash);
        clues.insert(sum.wrapping_sub(hash));
    }
    clues
}

/// The links whose rows have no other link, and no row as alike at the same position.
fn uncontradicted<'t>(links: &[Link<'t>], old: &[&'t str], new: &[&'t str]) -> Vec<Link<'t>> {
    let mut counts = FxHashMap::<&str, usize>::default();
    for link in links {
        *counts.entry(link.old).or_default() += 1;
        *counts.entry(link.new).or_default() += 1;
    }
    let mut at_same_position = FxHashMap::default();
    if old.len() == new.len() {
        at_same_position.extend(new.iter().copied().zip(old.iter().copied()));
    }

    let mut certain = Vec::new();
    for &link in links {
        let is_only_link = counts.get(link.old) == Some(&1) && counts.get(link.new) == Some(&1);
        let has_rival = at_same_position.get(link.new).is_some_and(|&rival| {
            rival != link.old && equal_numbers(rival, link.new) >= equal_numbers(link.old, link.new)
        });
        if is_only_link && !has_rival {
            certain.push(link);
        }
    }
    certain
}

fn equal_numbers(one: &str, other: &str) -> usize {
    let one = Numbered::read(one);
    let other = Numbered::read(other);
    let pairs = one.numbers().iter().zip(other.numbers());
    pairs.filter(|(ours, theirs)| ours == theirs).count()
}

/// The settled rows before and after a run of open ones, by their old texts.
type Neighbours<'t> = (Option<&'t str>, Option<&'t str>);

fn by_neighbours<'t>(
    old: &[&'t str],
    new: &[&'t str],
    settled: &FxHashMap<&'t str, &'t str>,
) -> Vec<ChangedRows<'t>> {
    let mut old_runs = open_runs(old, settled);

    let mut changes = Vec::new();
    for (neighbours, new) in open_runs(new, settled) {
        if let Some(old) = old_runs.swap_remove(&neighbours) {
            changes.push(ChangedRows { old, new });
        }
    }
    changes
}

fn open_runs<'t>(
    rows: &[&'t str],
    settled: &FxHashMap<&'t str, &'t str>,
) -> IndexMap<Neighbours<'t>, Vec<&'t str>, FxBuildHasher> {
    let mut runs = IndexMap::default();
    let mut preceding = None;
    let mut run = Vec::new();

    for &row in rows {
        let Some(&following) = settled.get(row) else {
            run.push(row);
            continue;
        };
        if !run.is_empty() {
            runs.insert((preceding, Some(following)), std::mem::take(&mut run));
        }
        preceding = Some(following);
    }
    if !run.is_empty() {
        runs.insert((preceding, None), run);
    }
    runs
}
