//! The ways in which commands spread their work over threads. Results keep their order.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::diagnostic::Diagnostics;

/// Each thread holds a whole data file, so this bounds the memory.
const MOST_AT_A_TIME: usize = 2;

/// One item's result, and the problems that it had.
pub struct Finished<T> {
    pub result: T,
    pub problems: Diagnostics,
    position: usize,
}

/// Runs `step` on a few items at a time. The calling thread runs `meanwhile` first, and then helps.
///
/// These are plain threads and not rayon's: a rayon thread that waits for its pages would pick up
/// another item, until every data file is in memory at once.
pub fn few_at_a_time<'i, I: Sync, T: Send, M>(
    items: &'i [I],
    meanwhile: impl FnOnce() -> M,
    step: impl Fn(&'i I, &mut Diagnostics) -> T + Sync,
) -> (M, Vec<Finished<T>>) {
    let next = AtomicUsize::new(0);
    let work = || {
        let mut finished = Vec::new();
        loop {
            let position = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(position) else {
                return finished;
            };
            let mut problems = Diagnostics::default();
            let result = step(item, &mut problems);
            finished.push(Finished {
                result,
                problems,
                position,
            });
        }
    };

    thread::scope(|scope| {
        let mut workers = Vec::new();
        for _ in 1..MOST_AT_A_TIME {
            // If the system has no thread to spare, this one does all the work.
            if let Ok(worker) = thread::Builder::new().spawn_scoped(scope, work) {
                workers.push(worker);
            }
        }

        let other_result = meanwhile();
        let mut finished = work();
        for worker in workers {
            match worker.join() {
                Ok(more) => finished.extend(more),
                Err(panic) => std::panic::resume_unwind(panic),
            }
        }

        finished.sort_by_key(|item| item.position);
        (other_result, finished)
    })
}

/// Frees a large value in the background, where the end of the process overtakes it.
pub fn drop_later(value: impl Send + 'static) {
    rayon::spawn(|| drop(value));
}
