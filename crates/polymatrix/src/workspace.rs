//! What a ring keeps between products: work buffers, and the maps of evaluation and interpolation.
//!
//! Fresh memory costs a page fault for each few thousand bytes, which can be half of a large product.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ff::{Field, zeros};

use crate::mul::Maps;
use crate::tuning;

/// The lengths of two factors, and the start and the width of a window of their product.
type Key = [usize; 4];

pub(crate) struct Workspace<F: Field> {
    /// By rising length.
    buffers: Mutex<Vec<Vec<F::Elem>>>,
    /// The last one used comes last.
    maps: Mutex<Vec<(Key, Arc<Maps<F>>)>>,
}

/// Both lists are valid after every step, so a panic elsewhere does them no harm.
fn lock<T>(list: &Mutex<T>) -> MutexGuard<'_, T> {
    list.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<F: Field> Workspace<F> {
    pub(crate) fn new() -> Self {
        Self { buffers: Mutex::default(), maps: Mutex::default() }
    }

    /// `len` elements of arbitrary content.
    pub(crate) fn buffer(&self, len: usize) -> Buffer<'_, F> {
        let kept = {
            let mut buffers = lock(&self.buffers);
            let at = buffers.partition_point(|buffer| buffer.len() < len);
            (at < buffers.len()).then(|| buffers.remove(at))
        };
        Buffer { elems: kept.unwrap_or_else(|| zeros::<F>(len)), len, home: self }
    }

    /// The maps for `key`, made by `new` unless they were used lately.
    pub(crate) fn maps(&self, key: Key, new: impl FnOnce() -> Maps<F>) -> Arc<Maps<F>> {
        let kept = {
            let mut maps = lock(&self.maps);
            maps.iter().rposition(|entry| entry.0 == key).map(|at| maps.remove(at).1)
        };
        let found = kept.unwrap_or_else(|| Arc::new(new()));
        let mut maps = lock(&self.maps);
        if maps.len() >= tuning::KEPT_MAPS {
            maps.remove(0);
        }
        maps.push((key, found.clone()));
        found
    }
}

impl<F: Field> fmt::Debug for Workspace<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").finish_non_exhaustive()
    }
}

/// Elements that go back to their workspace.
pub(crate) struct Buffer<'a, F: Field> {
    elems: Vec<F::Elem>,
    len: usize,
    home: &'a Workspace<F>,
}

impl<F: Field> Deref for Buffer<'_, F> {
    type Target = [F::Elem];

    fn deref(&self) -> &[F::Elem] {
        &self.elems[..self.len]
    }
}

impl<F: Field> DerefMut for Buffer<'_, F> {
    fn deref_mut(&mut self) -> &mut [F::Elem] {
        &mut self.elems[..self.len]
    }
}

impl<F: Field> Drop for Buffer<'_, F> {
    fn drop(&mut self) {
        let (elems, limit) = (std::mem::take(&mut self.elems), tuning::KEPT_BYTES);
        if size_of_val(&elems[..]) > limit / 2 {
            return;
        }
        let mut buffers = lock(&self.home.buffers);
        let at = buffers.partition_point(|buffer| buffer.len() < elems.len());
        buffers.insert(at, elems);
        while buffers.len() > tuning::KEPT_BUFFERS
            || buffers.iter().map(|buffer| size_of_val(&buffer[..])).sum::<usize>() > limit
        {
            buffers.remove(0);
        }
    }
}
