//! How much a build holds in memory. All sizes are those of the source text, and what is made of
//! it takes two to four times as much.

use std::sync::atomic::{AtomicUsize, Ordering};

/// Loading has to compile each new page. A site of more than this is compiled again in batches.
const KEPT_PAGE_BYTES: usize = 20 << 20;

/// So much of the language files is kept once it is parsed. The rest is parsed again.
const KEPT_SECTION_BYTES: usize = 80 << 20;

/// How much of the pages and sections that were not kept is read before they are dropped again.
pub const BATCH_BYTES: usize = 8 << 20;

/// Editions are rendered together, so that a page is compiled once for all of them, as long as
/// what they have under `"*"` fits into this.
pub const GROUP_BYTES: usize = 80 << 20;

/// The bytes that may still be kept, which many threads draw on.
pub struct Budget(AtomicUsize);

impl Budget {
    pub fn for_pages() -> Self {
        Self(KEPT_PAGE_BYTES.into())
    }

    pub fn for_language_files() -> Self {
        Self(KEPT_SECTION_BYTES.into())
    }

    /// Takes these bytes from the budget, if it has them.
    pub fn allows(&self, bytes: usize) -> bool {
        let take = |left: usize| left.checked_sub(bytes);
        let taken = self
            .0
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, take);
        taken.is_ok()
    }
}

/// Divides items into runs that weigh at most `limit`. A heavier item is a run of its own.
pub fn in_runs<T: Copy>(items: &[T], limit: usize, weigh: impl Fn(T) -> usize) -> Vec<Vec<T>> {
    let mut runs = Vec::new();
    let mut run = Vec::new();
    let mut total = 0;

    for &item in items {
        let weight = weigh(item);
        if total > 0 && total + weight > limit {
            runs.push(std::mem::take(&mut run));
            total = 0;
        }
        run.push(item);
        total += weight;
    }
    runs.push(run);
    runs
}
