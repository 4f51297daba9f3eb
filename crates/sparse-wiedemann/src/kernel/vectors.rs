//! Blocks of vectors in aligned memory.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use ff::Field;
use ff::plumbing::Aligned;

/// Coefficients that start on a cache line, so that a kernel's load touches one line and not two.
#[derive(Clone, Debug)]
pub(crate) struct Vectors<F: Field> {
    words: Aligned<u64>,
    len: usize,
    field: PhantomData<F>,
}

impl<F: Field> Vectors<F> {
    pub(crate) fn zeros(len: usize) -> Self {
        let bytes = len.checked_mul(size_of::<F::Elem>()).expect("a block fits the address space");
        Self { words: Aligned::zeros(bytes.div_ceil(8)), len, field: PhantomData }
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
        // SAFETY: an element of the sealed trait is a bare `u32` or `u64`, and the words have room
        // for `len` of them.
        unsafe { std::slice::from_raw_parts(self.words.as_ptr().cast(), self.len) }
    }
}

impl<F: Field> DerefMut for Vectors<F> {
    fn deref_mut(&mut self) -> &mut [F::Elem] {
        // SAFETY: as for `deref`, and any element leaves valid words.
        unsafe { std::slice::from_raw_parts_mut(self.words.as_mut_ptr().cast(), self.len) }
    }
}
