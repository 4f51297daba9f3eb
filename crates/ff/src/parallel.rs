//! Work that is shared among threads if the feature `parallel` is on, and done in turn if not.
//!
//! The threads are those of the current rayon pool. A waiting thread runs other tasks, so never call
//! these functions while holding a lock or initialising a `OnceLock`. A thread that has run out of work
//! looks for more for a fraction of a millisecond before it sleeps.
//!
//! ```
//! let mut squares = [0; 5];
//! ff::parallel::for_each(true, squares.iter_mut().zip(0..), |(square, k)| *square = k * k);
//! assert_eq!(squares, [0, 1, 4, 9, 16]);
//! assert_eq!(ff::parallel::join(true, || 1, || 2), (1, 2));
//! assert_eq!(ff::parallel::enter(true, || 3), 3);
//! ```

use std::ops::Range;
use std::sync::Mutex;

#[cfg(feature = "parallel")]
use crate::pool::both;

/// The size of the current thread pool. Starts the global pool, so ask only for large work.
pub fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// Runs `work` on a thread of the pool if it is `large`. A thread outside the pool has to sleep and
/// wake for each parallel step, which this spares a computation of many such steps.
pub fn enter<T: Send>(large: bool, work: impl FnOnce() -> T + Send) -> T {
    join(large, work, || ()).0
}

/// Runs both closures, side by side if the work is `large` and there are threads.
pub fn join<A: Send, B: Send>(
    large: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if large && threads() > 1 {
        let (mut a, mut b, mut first, mut second) = (Some(a), Some(b), None, None);
        both(&mut || first = a.take().map(|a| a()), &mut || second = b.take().map(|b| b()));
        return first.zip(second).expect("both closures have run");
    }
    (a(), b())
}

/// Runs `task` on every item, side by side if the work is `large` and there are threads.
pub fn for_each<T: Send>(large: bool, items: impl Iterator<Item = T>, task: impl Fn(T) + Sync) {
    if large && threads() > 1 {
        let places: Vec<_> = items.map(|item| Mutex::new(Some(item))).collect();
        return each_index(0..places.len(), &|index| {
            let item = places[index].lock().ok().and_then(|mut place| place.take());
            task(item.expect("each item is taken once"));
        });
    }
    items.for_each(task);
}

#[cfg(not(feature = "parallel"))]
fn both(a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
    a();
    b();
}

/// Halves the indices, so that a thread meets the same data in one pass after another.
fn each_index(indices: Range<usize>, task: &(dyn Fn(usize) + Sync)) {
    let Range { start, end } = indices;
    match indices.len() {
        0 => (),
        1 => task(start),
        len => both(&mut || each_index(start..start + len / 2, task), &mut || {
            each_index(start + len / 2..end, task);
        }),
    }
}
