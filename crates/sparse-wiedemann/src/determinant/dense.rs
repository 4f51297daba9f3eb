//! Gaussian elimination over A.

use ff::{Cancelled, Field, Monitor};
use truncpoly::plumbing::{Corner, Grid, GridMut, Mode, product};
use truncpoly::{Poly, TruncRing};

use crate::tuning;

/// The determinant of a block of `size` vectors of that size, in time O(size³·M(d)).
///
/// The pivot of a column has the least valuation in it, and so divides the other entries.
pub(super) fn determinant<F: Field>(
    ring: &TruncRing<F>,
    mut block: &mut [F::Elem],
    size: usize,
    monitor: &Monitor,
) -> Result<Poly<F>, Cancelled> {
    let (span, mut result) = (size * ring.precision(), ring.one());
    for column in 0..size {
        monitor.report("elimination", column, size)?;
        let entry =
            |row: &[F::Elem]| Poly::<F>::new(row[column..].iter().step_by(size).copied().collect());
        let valuations = block.chunks(span).map(|row| ring.valuation(&entry(row)));
        let (valuation, best) = valuations.zip(0..).min().unwrap_or_default();
        let (top, rest) = block.split_at_mut(span);
        if best > 0 {
            top.swap_with_slice(&mut rest[(best - 1) * span..][..span]);
            result = ring.neg(&result);
        }
        let pivot = entry(top);
        result = ring.mul(&result, &pivot);
        if result.is_zero() {
            break;
        }
        let inverse = ring.neg(&ring.inv(&pivot[valuation..]).expect("a unit"));
        for row in rest.chunks_mut(span) {
            if let Some(shifted) = entry(row).get(valuation..) {
                add_multiple(ring, row, &ring.mul(shifted, &inverse), top, column + 1);
            }
        }
        block = rest;
    }
    Ok(result)
}

/// Adds `factor` times `other` to `row`, at least from the column `first` on.
fn add_multiple<F: Field>(
    ring: &TruncRing<F>,
    row: &mut [F::Elem],
    factor: &[F::Elem],
    other: &[F::Elem],
    first: usize,
) {
    let size = row.len() / ring.precision();
    if factor.len() <= tuning::SCHOOLBOOK_LEN {
        for (power, &coeff) in factor.iter().enumerate() {
            let row = &mut row[power * size + first..];
            ring.field().axpy(row, coeff, &other[first..][..row.len()]);
        }
    } else {
        let (row, other) =
            (GridMut::new(row, size).cols(first..), Grid::new(other, size).cols(first..));
        product(ring.poly_ring(), row, Mode::Add, Corner::ORIGIN, Grid::column(factor), other);
    }
}
