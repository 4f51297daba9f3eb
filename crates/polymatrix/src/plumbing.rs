//! What the tests and benchmarks of this workspace need from this crate.
//!
//! **Outside the compatibility promise:** anything here may change in any release.

use ff::Field;

pub use crate::approximant::pm_basis_with_base;
pub use crate::forms::reduction::weak_popov_with_budget;
pub use crate::mul::{Method, mul_with};
use crate::{PolyMatrix, PolyMatrixRing};

/// [`PolyMatrix::from_flat`] for a shape that is right by construction.
pub fn from_flat<F: Field>(
    rows: usize,
    cols: usize,
    len: usize,
    coeffs: Vec<F::Elem>,
) -> PolyMatrix<F> {
    PolyMatrix::shaped_flat(rows, cols, len, coeffs)
}

/// [`PolyMatrixRing::identity`] for a size that is right by construction.
pub fn identity<F: Field>(ring: &PolyMatrixRing<F>, size: usize) -> PolyMatrix<F> {
    ring.shaped_identity(size)
}
