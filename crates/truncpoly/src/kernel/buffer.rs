//! Spectra, and a pool that spares large ones their page faults.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ff::plumbing::Aligned;

type Buffer = Aligned<f64>;

/// Each thread keeps up to `KEPT` buffers of up to `SMALL` cells, which need no lock.
const SMALL: usize = 1 << 12;
const KEPT: usize = 32;

thread_local! {
    static SMALL_BUFFERS: RefCell<Vec<Buffer>> = const { RefCell::new(Vec::new()) };
}

/// Buffers that are not in use.
#[derive(Debug, Default)]
pub(super) struct Pool(Mutex<Vec<Buffer>>);

impl Pool {
    /// More would make the search slow, and are needed only for large matrices.
    const LIMIT: usize = 24;

    fn idle(&self) -> MutexGuard<'_, Vec<Buffer>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The smallest buffer that fits. If none does, smaller ones of the same total size are freed,
    /// so that the pool does not grow past what is in use at once.
    fn take(&self, len: usize) -> Buffer {
        let mut idle = self.idle();
        let fitting = (0..idle.len()).rev().filter(|&i| idle[i].len() >= len);
        if let Some(best) = fitting.min_by_key(|&i| idle[i].len()) {
            return idle.remove(best);
        }
        let mut freed = 0;
        while freed < len && !idle.is_empty() {
            freed += idle.remove(0).len();
        }
        drop(idle);
        Buffer::zeros(len)
    }
}

/// The values of a polynomial at the points of a [`Plan`](super::Plan).
#[derive(Debug)]
pub(crate) struct Spectrum {
    buffer: Buffer,
    len: usize,
    pool: Option<Arc<Pool>>,
}

impl Spectrum {
    /// A buffer with arbitrary content.
    pub(super) fn new(len: usize, pool: &Arc<Pool>) -> Self {
        if len > SMALL {
            return Self { buffer: pool.take(len), len, pool: Some(pool.clone()) };
        }
        // A much larger buffer would waste memory when many spectra are alive.
        let fits = |buffer: &Buffer| (len..=2 * len).contains(&buffer.len());
        let kept = SMALL_BUFFERS.try_with(|idle| {
            let mut idle = idle.borrow_mut();
            idle.iter().rposition(fits).map(|at| idle.remove(at))
        });
        Self { buffer: kept.ok().flatten().unwrap_or_else(|| Buffer::zeros(len)), len, pool: None }
    }

    pub(super) fn values(&self) -> &[f64] {
        &self.buffer[..self.len]
    }

    pub(super) fn values_mut(&mut self) -> &mut [f64] {
        &mut self.buffer[..self.len]
    }
}

impl Clone for Spectrum {
    fn clone(&self) -> Self {
        let mut copy = Self { buffer: Buffer::zeros(self.len), len: self.len, pool: None };
        copy.values_mut().copy_from_slice(self.values());
        copy
    }
}

impl Drop for Spectrum {
    fn drop(&mut self) {
        if let Some(pool) = &self.pool {
            let mut idle = pool.idle();
            if idle.len() < Pool::LIMIT {
                idle.push(std::mem::take(&mut self.buffer));
            }
        } else if self.buffer.len() <= SMALL {
            // A thread that is ending keeps nothing.
            let _ = SMALL_BUFFERS.try_with(|idle| {
                let mut idle = idle.borrow_mut();
                if idle.len() == KEPT {
                    idle.remove(0);
                }
                idle.push(std::mem::take(&mut self.buffer));
            });
        }
    }
}
