//! The two long products of Kurakin's algorithm. Powers of x that divide an operand are skipped.

use ff::Field;
use truncpoly::{Block, Corner, Grid, GridMut, PolyRing, Update};

use crate::{Sequence, tuning};

/// Polynomials, each with a multiplier in A.
pub(super) type Combination<'a, F> = Vec<(Block<F>, &'a Block<F>)>;

/// Term number `shift` of poly·S, with one row for each component.
pub(super) fn discrepancy<F: Field>(
    sequence: &Sequence<F>,
    poly: &Block<F>,
    shift: usize,
) -> Block<F> {
    let (precision, valuation) = (poly.width(), poly.grid().valuation());
    let mut term = Block::<F>::zeros(sequence.components(), precision);
    // A dot product of a few rows is the middle row of one short cyclic product.
    let step = (tuning::DOT_PRODUCT_BLOCK / (precision - valuation)).clamp(1, poly.len());
    let starts = (0..poly.len()).step_by(step).map(|start| poly.len() - start);
    let left: Vec<_> = starts
        .clone()
        .map(|end| poly.grid().rows(end.saturating_sub(step)..end).cols(valuation..))
        .collect();

    let right = starts.flat_map(|end| {
        let rows = shift + end.saturating_sub(step)..shift + end;
        sequence.each_component().map(move |terms| terms.rows(rows.clone()))
    });
    let right: Vec<_> = right.collect();
    // The lowest block may be shorter, and then has another middle row.
    let whole = poly.len() / step;
    let count = sequence.components();
    for (left, right) in
        [(&left[..whole], &right[..whole * count]), (&left[whole..], &right[whole * count..])]
    {
        let Some(first) = left.first() else { continue };
        let left: Vec<_> = left.iter().map(|block| block.reversed()).collect();
        let outs = term
            .as_flat_mut()
            .chunks_mut(precision)
            .map(|out| GridMut::new(out, precision).cols(valuation..));
        sequence.polys().mul_matrix_window(
            outs,
            Update::Add,
            Corner::row(first.len() - 1),
            &left,
            right,
            left.len(),
        );
    }
    term
}

/// Subtracts a combination from a polynomial that is at least as long as those in it.
pub(super) fn subtract<F: Field>(
    ring: &PolyRing<F>,
    poly: &mut Block<F>,
    combination: &Combination<'_, F>,
) {
    if combination.is_empty() {
        return;
    }
    let left: Vec<_> = combination.iter().map(|(multiplier, _)| multiplier.grid()).collect();
    let right: Vec<_> = combination.iter().map(|(_, poly)| poly.grid()).collect();
    let [(left, left_power), (right, right_power)] =
        [left, right].map(|grids: Vec<Grid<'_, F>>| {
            let power =
                grids.iter().fold(poly.width(), |least, grid| grid.cols(..least).valuation());
            (grids.iter().map(|grid| grid.cols(power..)).collect::<Vec<_>>(), power)
        });
    let out = poly.grid_mut().cols(left_power + right_power..);
    ring.mul_matrix_window([out], Update::Sub, Corner::ORIGIN, &left, &right, left.len());
}
