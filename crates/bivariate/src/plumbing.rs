//! What the higher crates of this workspace need from this one.
//!
//! **Outside the compatibility promise:** anything here may change in any release.

use ff::{Cancelled, Field, Monitor};
use truncpoly::plumbing::Grid;

pub use crate::block::Block;
pub use crate::division::SeriesDivisor;
use crate::{BiPoly, BiRing, Ideal};

/// The coefficients of a polynomial.
pub fn grid<F: Field>(poly: &BiPoly<F>) -> Grid<'_, F> {
    poly.grid()
}

/// A block of the ring's precision as a polynomial.
pub fn into_poly<F: Field>(block: Block<F>) -> BiPoly<F> {
    BiPoly::new(block)
}

/// Reduces a minimal basis, given by rising degree. The element x^v·ĝ is given as the monic ĝ
/// modulo x^(d−v), so the widths rise too.
///
/// # Errors
/// If the monitor cancels.
pub fn reduce_minimal_basis<F: Field>(
    ring: &BiRing<F>,
    factors: Vec<Block<F>>,
    monitor: &Monitor,
) -> Result<Ideal<F>, Cancelled> {
    Ideal::from_minimal_basis(ring, factors, |done, total| {
        monitor.report("reducing the basis", done, total)
    })
}
