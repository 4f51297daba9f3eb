//! What every algorithm returns, and the check that they share.

use ff::Field;
use truncpoly::Block;

use crate::{Error, Sequence};

/// A minimal basis by rising degree. Its element x^v·ĝ is held as the monic ĝ modulo x^(d−v).
pub(crate) type Factors<F> = Vec<Block<F>>;

/// What a caller needs of a basis. An algorithm may give more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Basis,
    /// Any monic element of the least degree. The other factors may be empty.
    Monic,
}

/// The factors, if the last is monic of degree at most N/2 and cancels all terms.
///
/// That settles whether there were enough terms. Each algorithm is then proven to be right about the
/// other elements: see "What is checked" in `docs/algorithms.md`.
pub(crate) fn confirmed<F: Field>(
    sequence: &Sequence<F>,
    factors: Factors<F>,
) -> Result<Factors<F>, Error> {
    let fits = factors.last().is_some_and(|last| {
        last.width() == sequence.ring().precision()
            && 2 * (last.len() - 1) <= sequence.len()
            && sequence.is_cancelled_by_factor(last.grid(), sequence.len())
    });
    if fits { Ok(factors) } else { Err(sequence.too_short()) }
}
