//! The ways in which commands spread their work over threads. Results keep their order.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::base::diagnostic::Diagnostics;

/// Each thread holds a whole data file, so this bounds the memory.
const MOST_AT_A_TIME: usize = 2;

/// Runs `step` on a few items at a time, and `meanwhile` beside them.
///
/// These are plain threads and not rayon's: a rayon thread that waits for its pages would pick up
/// another item, until every data file is in memory at once.
pub fn few_at_a_time<'i, I: Sync, T: Send>(
    items: &'i [I],
    meanwhile: impl FnOnce(),
    step: impl Fn(&'i I, &mut Diagnostics) -> T + Sync,
) -> Vec<(T, Diagnostics)> {
    let next = AtomicUsize::new(0);
    let work = || {
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .map_while(|index| Some((index, items.get(index)?)));
        let run = |(index, item)| {
            let mut problems = Diagnostics::default();
            (index, (step(item, &mut problems), problems))
        };
        claimed.map(run).collect::<Vec<_>>()
    };
    let mut results: Vec<_> = std::thread::scope(|scope| {
        let helpers = (1..MOST_AT_A_TIME)
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok());
        let helpers: Vec<_> = helpers.collect();
        meanwhile();
        let own = work();
        let theirs = helpers.into_iter().flat_map(|helper| {
            helper
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        theirs.chain(own).collect()
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Frees a large value in the background, where the end of the process overtakes it.
pub fn drop_later(value: impl Send + 'static) {
    rayon::spawn(|| drop(value));
}
