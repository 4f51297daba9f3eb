//! Newton's iteration in x for the two denominators of a stage.
//!
//! Of the terms y^(−1) … y^(−m), f·G has none and h·G has only y^(−m). If a candidate leaves the error
//! E there, then subtracting h·\[E·f\]₊ − f·\[E·h\]₊ removes it: this is the Bezoutian form of the
//! inverse of the Hankel matrix, and needs no division. f and h modulo x^k so correct errors that are
//! multiples of x^k, up to x^(2k).

use ff::{Cancelled, Field};
use truncpoly::{Block, Convergent, Corner, Grid, PolyRing, ProductShape, Update, newton_steps};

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
    for (block, (poly, update)) in
        pair.iter_mut().zip([(&start.last, Update::Set), (&start.previous, Update::Sub)])
    {
        let rows = block.grid_mut().rows(order + 1 - poly.len()..);
        rows.apply(ring.field(), update, Grid::column(poly).reversed());
    }
    if order == 1 {
        // h = 1/S_0 and f = y − S_1·h.
        let inverse =
            ring.inv_series(head.row(0), precision).expect("a first term of order 1 is a unit");
        let values = [ring.mul_trunc(head.row(1), &inverse, precision), inverse];
        for (block, value) in pair.iter_mut().zip(values) {
            let row = &mut block.as_flat_mut()[precision..][..value.len()];
            row.copy_from_slice(&value);
            ring.field().negate(row);
        }
        pair.truncate(1 + usize::from(both));
        return Ok(pair);
    }
    for step in newton_steps(1, precision) {
        report()?;
        let count = if both || step.end < precision { 2 } else { 1 };
        double(ring, head.cols(..step.end), &mut pair, step.start, count);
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
    let (order, target) = (head.len() / 2, head.width());
    let (old, new) = ([order + 1, known], [order, target - known]);
    let plan = ring.plan(&[
        ProductShape::new(old, head.extent()).with_rows(order..2 * order).with_cols(known..target),
        ProductShape::new(old, new).with_summands(2),
    ]);
    let [f, h] = [0, 1].map(|i| plan.prepare(pair[i].grid().cols(..known)));
    let series = plan.prepare(head);
    let mut scratch = Block::<F>::zeros(order, target - known);
    for (candidate, block) in [&f, &h].into_iter().zip(pair).take(count) {
        let corner = Corner::new(order, known);
        plan.sum_of_products(scratch.grid_mut(), Update::Set, corner, [(candidate, &series)]);
        let error = plan.prepare(scratch.grid());
        plan.sum_of_products(scratch.grid_mut(), Update::Set, Corner::ORIGIN, [(&error, &f)]);
        let with_f = plan.prepare(scratch.grid());
        plan.sum_of_products(scratch.grid_mut(), Update::Set, Corner::ORIGIN, [(&error, &h)]);
        drop(error);
        ring.field().negate(scratch.as_flat_mut());
        let with_h = plan.prepare(scratch.grid());
        let new = block.grid_mut().rows(1..).cols(known..target);
        plan.sum_of_products(new, Update::Set, Corner::row(order), [(&h, &with_f), (&f, &with_h)]);
    }
}
