//! Gaussian elimination over A.

use ff::{Cancelled, Field, Monitor};
use truncpoly::{Corner, Grid, GridMut, Poly, TruncRing, Update};

use crate::kernel::Vectors;
use crate::{BlackBox, tuning};

/// The matrix as the block of its columns.
pub(crate) fn entries<F: Field>(matrix: &dyn BlackBox<F>) -> Vectors<F> {
    let (ring, size) = (matrix.ring(), matrix.size());
    let span = size * ring.precision();
    let mut block = Vectors::<F>::zeros(size * span);
    match matrix.as_sparse() {
        Some(sparse) => sparse.entries().for_each(|(row, column, entry)| {
            let places = block[row * span + column..].iter_mut().step_by(size);
            places.zip(entry).for_each(|(place, &coeff)| *place = coeff);
        }),
        None => {
            let mut identity = Vectors::<F>::zeros(size * span);
            identity.iter_mut().step_by(span + 1).for_each(|one| *one = ring.field().one());
            matrix.apply_block(&mut block, &identity, size);
        }
    }
    block
}

/// Makes the first `size` vectors of a block of `width` upper triangular, and returns their determinant.
/// Stops early if that is zero. Costs O(size²·width·M(d)).
///
/// The pivot of a column has the least valuation in it, and so divides the other entries.
pub(crate) fn eliminate<F: Field>(
    ring: &TruncRing<F>,
    mut block: &mut [F::Elem],
    [size, width]: [usize; 2],
    monitor: &Monitor,
) -> Result<Poly<F>, Cancelled> {
    let (span, mut result) = (width * ring.precision(), ring.one());
    for column in 0..size {
        monitor.report("elimination", column, size)?;
        let entry = |row: &[F::Elem]| entry::<F>(row, column, width);
        let valuations = block.chunks(span).map(|row| ring.valuation(&entry(row)));
        let (valuation, best) = valuations.zip(0..).min().expect("a row is left for each column");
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

/// The c with T·c = (1, 0, …, 0), for an invertible block T of `size` vectors.
pub(crate) fn solve_first<F: Field>(
    ring: &TruncRing<F>,
    block: &[F::Elem],
    size: usize,
    monitor: &Monitor,
) -> Result<Vec<Poly<F>>, Cancelled> {
    let mut augmented = Vectors::<F>::padded(block, size, size + 1);
    augmented[size] = ring.field().one();
    eliminate(ring, &mut augmented, [size, size + 1], monitor)?;
    let mut solution = vec![Poly::zero(); size];
    for (i, row) in augmented.chunks((size + 1) * ring.precision()).enumerate().rev() {
        let entry = |column| entry::<F>(row, column, size + 1);
        let known = (i + 1..size).map(|j| ring.mul(&entry(j), &solution[j]));
        let rest = known.fold(entry(size), |rest, term| ring.sub(&rest, &term));
        solution[i] = ring.div_exact(&rest, &entry(i)).expect("the pivots are units");
    }
    Ok(solution)
}

/// One entry of a row of a block.
pub(crate) fn entry<F: Field>(row: &[F::Elem], column: usize, width: usize) -> Poly<F> {
    Poly::new(row[column..].iter().step_by(width).copied().collect())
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
        ring.poly_ring().mul_window(row, Update::Add, Corner::ORIGIN, Grid::column(factor), other);
    }
}
