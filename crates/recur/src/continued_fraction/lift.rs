//! Newton's iteration in x for the two denominators of a stage.
//!
//! Of the terms y^(−1) … y^(−m), f·G has none and h·G has only y^(−m). If a candidate leaves the error
//! E there, then subtracting h·\[E·f\]₊ − f·\[E·h\]₊ removes it: this is the Bezoutian form of the
//! inverse of the Hankel matrix, and needs no division. f and h modulo x^k so correct errors that are
//! multiples of x^k, up to x^(2k).

use bivariate::plumbing::Block;
use ff::{Cancelled, Field};
use truncpoly::PolyRing;
use truncpoly::plumbing::{Convergent, Grid, Load, Mode, Plan};

/// f, and −h if `both`, at the precision of the 2m terms in `head`. Each has m + 1 rows, from y^m down.
pub(super) fn lift<F: Field>(
    ring: &PolyRing<F>,
    head: Grid<'_, F>,
    start: &Convergent<F>,
    both: bool,
    report: impl Fn() -> Result<(), Cancelled>,
) -> Result<Vec<Block<F>>, Cancelled> {
    let (order, precision) = (head.len() / 2, head.width());
    let mut pair = vec![Block::zeros(order + 1, precision); 2];
    for (block, (poly, mode)) in
        pair.iter_mut().zip([(&start.last, Mode::Set), (&start.previous, Mode::Sub)])
    {
        let rows = block.grid_mut().rows(order + 1 - poly.len()..);
        rows.apply(ring.field(), mode, Grid::column(poly).reversed());
    }
    if order == 1 {
        // h = 1/S_0 and f = y − S_1·h.
        let inverse = ring.inv_series(head.row(0), precision).unwrap_or_default();
        let values = [ring.mul_trunc(head.row(1), &inverse, precision), inverse];
        for (block, value) in pair.iter_mut().zip(values) {
            let row = &mut block.data_mut()[precision..][..value.len()];
            row.copy_from_slice(&value);
            ring.field().negate(row);
        }
        pair.truncate(1 + usize::from(both));
        return Ok(pair);
    }
    let mut known = 1;
    for halvings in (0..precision.next_power_of_two().ilog2()).rev() {
        report()?;
        let target = precision.div_ceil(1 << halvings);
        double(
            ring,
            head.cols(..target),
            &mut pair,
            known,
            if both || halvings > 0 { 2 } else { 1 },
        );
        known = target;
    }
    pair.truncate(1 + usize::from(both));
    Ok(pair)
}

/// Lifts the first `count` of f and −h from the precision `known` to that of `head`.
///
/// One cycle of 2m rows serves every product, so f and −h are transformed once.
fn double<F: Field>(
    ring: &PolyRing<F>,
    head: Grid<'_, F>,
    pair: &mut [Block<F>],
    known: usize,
    count: usize,
) {
    let (order, slot) = (head.len() / 2, head.width());
    let plan =
        Plan::new(ring, 2 * order * slot, Load::new((order + 1) * known, order * slot * 2, 2));
    let old = [0, 1].map(|i| plan.forward(pair[i].grid().cols(..known), slot));
    let series = plan.forward(head, slot);
    let mut scratch = Block::<F>::zeros(order, slot - known);
    for (candidate, block) in old.iter().zip(pair).take(count) {
        plan.sum_of_products(
            [(candidate, &series)],
            scratch.grid_mut(),
            Mode::Set,
            order * slot + known,
            slot,
        );
        let error = plan.forward(scratch.grid(), slot);
        plan.sum_of_products([(&error, &old[0])], scratch.grid_mut(), Mode::Set, 0, slot);
        let with_f = plan.forward(scratch.grid(), slot);
        plan.sum_of_products([(&error, &old[1])], scratch.grid_mut(), Mode::Set, 0, slot);
        drop(error);
        ring.field().negate(scratch.data_mut());
        let with_h = plan.forward(scratch.grid(), slot);
        let new = block.grid_mut().rows(1..).cols(known..slot);
        plan.sum_of_products(
            [(&old[1], &with_f), (&old[0], &with_h)],
            new,
            Mode::Set,
            order * slot,
            slot,
        );
    }
}
