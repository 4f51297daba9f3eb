//! Two tasks on the current rayon pool, whose threads stay awake between short parallel steps.
//!
//! Rayon lets an idle thread sleep within microseconds. Waking it takes 30 to 50, which is as long as
//! many of our steps. Nothing here is generic, so rayon is compiled once and not for each closure.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rayon::Yield;

/// How long a thread looks for work in vain before it may sleep.
const PATIENCE: Duration = Duration::from_micros(500);

/// About the pauses in which another thread gets from the end of a task to its next one.
const HANDOVER: usize = 24;

thread_local! {
    /// Whether this thread is within `both`, and so has something to go back to.
    static IS_ENGAGED: Cell<bool> = const { Cell::new(false) };
}

/// Marks the thread as engaged until it is dropped.
struct Engagement {
    was_engaged: bool,
}

impl Engagement {
    fn new() -> Self {
        Self { was_engaged: IS_ENGAGED.replace(true) }
    }
}

impl Drop for Engagement {
    fn drop(&mut self) {
        IS_ENGAGED.set(self.was_engaged);
    }
}

/// Runs `a` here, and `b` on whichever thread is free first.
///
/// All beyond the `join` affects only the time: it is rayon that waits for `b`, and passes on a panic.
pub(crate) fn both(a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
    if rayon::current_thread_index().is_none() {
        return rayon::scope(|_| both(a, b));
    }
    let (_engagement, is_running) = (Engagement::new(), AtomicBool::new(false));
    let is_running_now = || is_running.load(Ordering::Relaxed);
    let first = || {
        a();
        if is_running_now() {
            while help_once(is_running_now) {}
            // Rayon's own waiting would steal the other thread's `linger`.
            (0..HANDOVER).for_each(|_| std::hint::spin_loop());
        }
    };
    let second = || {
        let engagement = Engagement::new();
        is_running.store(true, Ordering::Relaxed);
        b();
        is_running.store(false, Ordering::Relaxed);
        if !engagement.was_engaged {
            rayon::spawn(linger);
        }
    };
    rayon::join(first, second);
}

/// Keeps a thread that has nothing else to do ready for one more task.
fn linger() {
    help_once(|| !IS_ENGAGED.get());
}

/// Looks for a task while `condition` holds and patience lasts, and tells whether it has run one.
fn help_once(condition: impl Fn() -> bool) -> bool {
    let start = Instant::now();
    while condition() && start.elapsed() < PATIENCE {
        if rayon::yield_now() == Some(Yield::Executed) {
            return true;
        }
        std::thread::yield_now();
    }
    false
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use rayon::iter::{IntoParallelIterator, ParallelIterator};

    use crate::parallel::{for_each, join};

    /// Σ i·j over i, j < `count`, by nested parallel steps.
    fn nested_sum(count: usize) -> usize {
        let sum = AtomicUsize::new(0);
        for_each(true, 0..count, |i| {
            for_each(true, 0..count, |j| _ = sum.fetch_add(i * j, Ordering::Relaxed));
        });
        sum.into_inner()
    }

    #[test]
    fn every_task_runs_once_in_any_pool() {
        let expected: Vec<_> = (0..40usize).map(|n| ((n * n - n) / 2).pow(2)).collect();
        assert_eq!((0..40).map(nested_sum).collect::<Vec<_>>(), expected);
        for threads in [1, 2, 3, 8] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            // The caller's own parallel work is mixed with ours.
            let sums: Vec<_> = pool.install(|| (0..40).into_par_iter().map(nested_sum).collect());
            assert_eq!(sums, expected);
        }
    }

    #[test]
    fn a_panic_reaches_the_caller() {
        let slow = || std::thread::sleep(4 * super::PATIENCE);
        let fail = || {
            slow();
            panic!("on purpose")
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        pool.install(|| {
            assert!(catch_unwind(|| join(true, slow, fail)).is_err());
            assert!(catch_unwind(|| join(true, fail, slow)).is_err());
            assert_eq!(nested_sum(3), 9);
        });
    }
}
