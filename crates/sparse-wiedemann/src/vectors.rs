//! Blocks of vectors in aligned memory.

use std::ops::{Deref, DerefMut};

use ff::Field;

const CACHE_LINE: usize = 64;

/// Coefficients that start on a cache line, so that a kernel's load touches one line and not two.
#[derive(Debug)]
pub(crate) struct Vectors<F: Field> {
    storage: Vec<F::Elem>,
    start: usize,
}

impl<F: Field> Vectors<F> {
    pub(crate) fn zeros(len: usize) -> Self {
        let size = size_of::<F::Elem>();
        let mut storage = vec![F::Elem::default(); len + CACHE_LINE / size];
        let start = storage.as_ptr().addr().wrapping_neg() % CACHE_LINE / size;
        storage.truncate(start + len);
        Self { storage, start }
    }

    /// Rows of `span` coefficients, which start with the rows of `len` in `source` and end in zeros.
    pub(crate) fn padded(source: &[F::Elem], len: usize, span: usize) -> Self {
        let mut vectors = Self::zeros(source.len() / len * span);
        copy_heads(&mut vectors, span, source, len);
        vectors
    }
}

/// Copies as much of each row as fits, between rows of the given lengths.
pub(crate) fn copy_heads<T: Copy>(to: &mut [T], to_len: usize, from: &[T], from_len: usize) {
    let len = to_len.min(from_len);
    for (to, from) in to.chunks_mut(to_len).zip(from.chunks(from_len)) {
        to[..len].copy_from_slice(&from[..len]);
    }
}

impl<F: Field> Deref for Vectors<F> {
    type Target = [F::Elem];

    fn deref(&self) -> &[F::Elem] {
        &self.storage[self.start..]
    }
}

impl<F: Field> DerefMut for Vectors<F> {
    fn deref_mut(&mut self) -> &mut [F::Elem] {
        &mut self.storage[self.start..]
    }
}
