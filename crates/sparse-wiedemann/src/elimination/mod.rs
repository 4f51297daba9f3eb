//! Sparse elimination over F_p, one round at a time.
//!
//! A round takes many pivots at once, which form a triangle. That leaves a Schur complement S, which
//! is formed if it stays sparse. If not, products with S cost no more than those with the matrix,
//! and S is smaller.

mod circuit;
mod components;
mod pivots;
mod triangle;

use ff::Field;

use crate::rows::Rows;
use crate::run::Run;
use crate::{Error, memory, tuning};
pub(crate) use circuit::Circuit;
pub(crate) use components::{Component, components};
use pivots::Search;
pub(crate) use triangle::Triangle;

/// What one round makes of a matrix.
pub(crate) enum Round<F: Field> {
    /// Pivots, and their Schur complement.
    Sparse(Triangle<F>, Rows<F>),
    /// Independent blocks, without the rows and columns that are empty.
    Blocks(Vec<Component<F>>),
    /// Pivots whose Schur complement would fill in, or is not worth forming.
    Last(Triangle<F>),
}

/// Removes singletons if there are any, else splits the matrix if it can, else takes structural
/// pivots. With `keep_last`, the last column takes no pivot.
pub(crate) fn round<F: Field>(
    matrix: &Rows<F>,
    keep_last: bool,
    run: &Run<'_>,
) -> Result<Round<F>, Error> {
    run.options.check_memory(memory::elimination_round::<F>(
        [matrix.len(), matrix.cols],
        matrix.term_count(),
    ))?;
    let search = Search::new(matrix, keep_last);
    let singletons = search.singletons(run.monitor)?;
    if !singletons.is_empty() {
        let triangle = Triangle::new(matrix, &singletons);
        let schur = triangle.schur_complement(usize::MAX, run.monitor)?;
        return Ok(Round::Sparse(triangle, schur.expect("there is no limit")));
    }
    if let Some(blocks) = components(matrix) {
        return Ok(Round::Blocks(blocks));
    }
    let pivots = search.structural(run.monitor)?;
    drop(search);
    let triangle = Triangle::new(matrix, &pivots);
    if !tuning::round_pays(pivots.len(), matrix.len().min(matrix.cols)) {
        return Ok(Round::Last(triangle));
    }
    let limit = tuning::FILL * matrix.term_count();
    Ok(match triangle.schur_complement(limit, run.monitor)? {
        Some(schur) => Round::Sparse(triangle, schur),
        None => Round::Last(triangle),
    })
}
