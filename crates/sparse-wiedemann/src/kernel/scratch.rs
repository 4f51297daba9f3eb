//! Work blocks that stay with the thread that uses them, and so in its cache.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

use ff::Field;

use super::Vectors;

type Idle<F> = Vec<(ThreadId, [usize; 2], Vectors<F>)>;

/// The idle block of each thread, with its shape. The lock is never held while one is in use.
#[derive(Debug)]
pub(crate) struct Scratch<F: Field>(Mutex<Idle<F>>);

/// More threads than this come and go, so the oldest block is dropped.
const LIMIT: usize = 256;

impl<F: Field> Scratch<F> {
    /// Runs `task` on a block with these numbers of rows and of words in a row. It holds zeros, or
    /// what an earlier task of the same shape left.
    pub(crate) fn with<T>(&self, shape: [usize; 2], task: impl FnOnce(&mut [F::Elem]) -> T) -> T {
        let (id, mut idle) = (thread::current().id(), self.idle());
        let kept = idle.iter().position(|kept| kept.0 == id).map(|place| idle.remove(place));
        drop(idle);
        let kept = kept.filter(|kept| kept.1 == shape);
        let mut block = kept.map_or_else(|| Vectors::zeros(shape[0] * shape[1]), |kept| kept.2);
        let result = task(&mut block);
        let mut idle = self.idle();
        if idle.len() == LIMIT {
            idle.remove(0);
        }
        idle.push((id, shape, block));
        result
    }

    fn idle(&self) -> MutexGuard<'_, Idle<F>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<F: Field> Default for Scratch<F> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

/// A clone starts with no blocks.
impl<F: Field> Clone for Scratch<F> {
    fn clone(&self) -> Self {
        Self::default()
    }
}
