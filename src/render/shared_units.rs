//! Numbers the units under `"*"`, so that a page can say which it used once the file is gone from
//! memory, and a later build can tell which of them have changed.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::base::digest::{Digest, Digester};
use crate::base::source::{Span, after};
use crate::catalog::{DataFile, Scope};
use crate::yaml::NodeAddress;

/// The position of a unit among those under `"*"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct UnitNumber(u32);

/// The shared scope of one data file, with a number for each unit.
pub struct SharedUnits<'a> {
    pub(super) data: &'a DataFile,
    pub(super) scope: Arc<Scope<'a>>,
    /// By the address of each unit, and by that of its value.
    numbers: FxHashMap<NodeAddress, UnitNumber>,
}

/// What tells two versions of a shared scope apart.
#[derive(Default, Serialize, Deserialize)]
pub struct SharedDigests {
    /// All but the content of the units. While it stays, each look-up finds the same number.
    pub frame: Digest,
    units: Vec<u64>,
}

impl SharedDigests {
    pub fn of_unit(&self, number: UnitNumber) -> Option<u64> {
        self.units.get(number.0 as usize).copied()
    }
}

impl<'a> SharedUnits<'a> {
    pub(super) fn new(data: &'a DataFile, scope: Arc<Scope<'a>>) -> Self {
        let mut numbers = FxHashMap::default();
        numbers.reserve(2 * scope.units.len());

        for (position, unit) in scope.units.values().enumerate() {
            let number = UnitNumber(position as u32);
            numbers.insert(unit.node.address(), number);
            numbers.insert(unit.value.address(), number);
        }
        Self {
            data,
            scope,
            numbers,
        }
    }

    /// A unit of any other scope has none.
    pub(super) fn number_of(&self, address: NodeAddress) -> Option<UnitNumber> {
        self.numbers.get(&address).copied()
    }

    /// The numbers of those addresses that are shared units, each once and in order.
    pub(super) fn numbers_of(&self, all: impl Iterator<Item = NodeAddress>) -> Vec<UnitNumber> {
        let mut numbers: Vec<_> = all.filter_map(|address| self.number_of(address)).collect();
        numbers.sort_unstable();
        numbers.dedup();
        numbers
    }

    /// Each byte of the file goes into the digest of a unit, or into that of the frame.
    pub fn digests(&self) -> SharedDigests {
        let text = self.data.text();
        let mut frame = Digester::default();
        let mut spans = Vec::new();
        let mut units = Vec::new();

        for (key, unit) in &self.scope.units {
            frame.add(key);
            // A common unit is also found by its source.
            if unit.is_common
                && let Some(source) = unit.original
            {
                let chosen = self.scope.common_unit(source).map(|(key, _)| key);
                frame.add(&(source, chosen));
            }

            let span = with_colon(unit.node.span(), text);
            units.push(Digest::of_bytes(span.of(text).as_bytes()).short());
            spans.push(span);
        }

        spans.sort_unstable();
        let mut end = 0;
        for span in spans {
            frame.add(&Span::new(end, span.start()).of(text));
            end = end.max(span.end());
        }
        frame.add(&after(text, end));

        SharedDigests {
            frame: frame.finish(),
            units,
        }
    }
}

/// An empty `text:` ends before its colon. Filling it in must change the unit, and not the frame.
fn with_colon(span: Span, text: &str) -> Span {
    let rest = after(text, span.end());
    let Some(after_colon) = rest.strip_prefix(':') else {
        return span;
    };
    let end = text.len() - after_colon.trim_start_matches(' ').len();
    Span::new(span.start(), end)
}
