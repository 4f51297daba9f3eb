//! What the higher crates of this workspace need from this one.
//!
//! **Outside the compatibility promise:** anything here may change in any release.

pub use crate::field::sealed::{Modulus, Words, WordsMut};
pub use crate::kernel::matrix::transpose;
pub use crate::kernel::sparse::{SparseRows, column_dots};
pub use crate::kernel::zeros::zeros;
pub use crate::matrix::shape::Shape;
pub use crate::matrix::shaped;
pub use crate::matrix::tuning::product_cost;
pub use crate::montgomery::{Mont32, Mont64};
pub use crate::parallel::{for_each, join, threads};
pub use crate::simd::{Isa, Lanes};

use crate::Field;

/// The Montgomery constants of a field.
#[inline]
pub fn modulus<F: Field>(field: &F) -> Modulus {
    field.raw_modulus(crate::field::sealed::Token)
}

/// The instruction set that a field's kernels use.
#[inline]
pub fn isa<F: Field>(field: &F) -> Isa {
    field.raw_isa(crate::field::sealed::Token)
}

/// Elements as Montgomery words.
#[inline]
pub fn words<F: Field>(elems: &[F::Elem]) -> Words<'_> {
    F::raw_words(elems, crate::field::sealed::Token)
}

/// Elements as Montgomery words. What is written must be below the modulus.
#[inline]
pub fn words_mut<F: Field>(elems: &mut [F::Elem]) -> WordsMut<'_> {
    F::raw_words_mut(elems, crate::field::sealed::Token)
}

/// Adds `Σ_i weights[i] · source[i·stride + k]` to each `out[k]`, with delayed reduction.
///
/// This is a vector-matrix product; with `stride == 1` it is a sliding dot product.
///
/// # Panics
/// If `source` is too short.
#[inline]
pub fn add_combination<F: Field>(
    field: &F,
    out: &mut [F::Elem],
    weights: &[F::Elem],
    source: &[F::Elem],
    stride: usize,
) {
    field.raw_add_combination(out, weights, source, stride, crate::field::sealed::Token);
}
