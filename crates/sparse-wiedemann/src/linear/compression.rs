//! Dense elimination of H·S·G, where random sparse H and G shrink S to a little above its rank.
//!
//! The pivot columns show that the rank of S is at least some r. To show that it is no more, S·Z is
//! expressed in them too, for a few uniform vectors Z. If they span less than the image of S, each
//! vector lands in their span with a chance of at most 1/p.

use ff::{Cancelled, Field, Monitor};

use super::{Found, Goal};
use crate::echelon::Echelon;
use crate::kernel::SparseRows;
use crate::operator::Operator;
use crate::packed::{Packed, words};
use crate::product::{multiply, side_by_side};
use crate::rows::Rows;
use crate::run::Run;
use crate::{cost, tuning};

/// The answer, unless a compression to `size` lost some of the rank.
pub(super) fn solve<F: Field>(
    matrix: &dyn Operator<F>,
    goal: Goal,
    size: usize,
    run: &mut Run<'_>,
) -> Result<Option<Found<F>>, Cancelled> {
    let (field, [rows, cols]) = (matrix.field(), matrix.shape());
    let [height, width] = cost::compressed_shape(matrix, goal, size);
    let mut scattered =
        |shape| Rows::scattered(field, shape, tuning::HASH_WEIGHT, &mut run.sampler);
    let left = (height < rows).then(|| scattered([height, rows]).prepare());
    // The columns of G, as rows.
    let right = if width < cols { scattered([width, cols]) } else { Rows::identity(field, cols) };
    let trials =
        if [height, width] == [rows, cols] { 0 } else { run.trials(field.characteristic(), 0) };
    let tests = Packed::random(field, [cols, trials], &mut run.sampler);

    let dense = compress(matrix, left.as_ref(), &right, &tests, run.monitor)?;
    run.options.count_products(dense.cols);
    let first = match goal {
        Goal::Vectors(_) => 0,
        Goal::Solution => width - 1,
        _ => width,
    };
    let echelon = Echelon::new(dense, first, run.monitor)?;
    let rank = echelon.pivots.iter().filter(|&&col| col < width).count();
    let is_full = rank == rows.min(cols);
    if !is_full && (rank < echelon.pivots.len() || !explains(matrix, &right, tests, &echelon)) {
        return Ok(None);
    }
    let mut found = Found::of_rank(field, cols, rank);
    let free = echelon.free.partition_point(|&col| col < width);
    let count = if let Goal::Vectors(count) = goal { count.min(free) } else { free };
    (0..count).for_each(|index| found.vectors.push(echelon.kernel_vector(index)));
    if goal == Goal::Columns {
        found.columns = echelon.pivots.iter().map(|&col| col as u32).collect();
    }
    Ok(Some(found))
}

/// The determinant of a square matrix.
pub(crate) fn determinant<F: Field>(
    matrix: &dyn Operator<F>,
    monitor: &Monitor,
) -> Result<F::Elem, Cancelled> {
    let (field, size) = (matrix.field(), matrix.shape()[0]);
    let dense = compress(
        matrix,
        None,
        &Rows::identity(field, size),
        &Packed::zeros(field, size, 0),
        monitor,
    )?;
    Ok(Echelon::new(dense, size, monitor)?.determinant)
}

/// H·S·(G | Z), one slab of columns at a time.
fn compress<F: Field>(
    matrix: &dyn Operator<F>,
    left: Option<&SparseRows<F>>,
    right: &Rows<F>,
    tests: &Packed<F>,
    monitor: &Monitor,
) -> Result<Packed<F>, Cancelled> {
    let (field, [rows, cols], total) = (matrix.field(), matrix.shape(), right.len() + tests.cols);
    let (height, slab) =
        (left.map_or(rows, SparseRows::rows), tuning::slab_width(field).min(total).max(1));
    let mut dense = Packed::zeros(field, height, total);
    let large = tuning::enters_pool(matrix.terms(), words(field, total));
    let threads = if large { ff::parallel::threads() } else { 1 };
    // Each thread has a block, its image, and the compression of that.
    let blocks = |_| [cols, rows, height].map(|rows| Packed::zeros(field, rows, slab));
    let mut work: Vec<_> = (0..threads).map(blocks).collect();
    for first in (0..total).step_by(threads * slab) {
        monitor.report("dense Schur complement", first, total)?;
        let starts = (first..total).step_by(slab);
        side_by_side(
            large,
            work.iter_mut().zip(starts.clone()),
            |([block, image, small], start)| {
                block.data.fill(field.zero());
                for (lane, col) in (start..total.min(start + slab)).enumerate() {
                    match col.checked_sub(right.len()) {
                        None => right
                            .row(col)
                            .iter()
                            .for_each(|&(i, value)| block.add(i as usize, lane, value)),
                        Some(test) => {
                            (0..cols).for_each(|i| block.add(i, lane, tests.get(i, test)))
                        }
                    }
                }
                let Some(left) = left else {
                    return matrix.apply(&mut small.data, &block.data, block.words());
                };
                matrix.apply(&mut image.data, &block.data, block.words());
                multiply(left, &mut small.data, &image.data, block.words());
            },
        );
        for ([_, _, small], start) in work.iter().zip(starts).filter(|_| height > 0) {
            let (at, span) = (words(field, start), dense.words());
            let len = small.words().min(span - at);
            for (to, from) in dense.data.chunks_mut(span).zip(small.data.chunks(small.words())) {
                to[at..at + len].copy_from_slice(&from[..len]);
            }
        }
    }
    Ok(dense)
}

/// Whether S·Z is the combination of the columns of S·G that the last free columns of the form give.
fn explains<F: Field>(
    matrix: &dyn Operator<F>,
    right: &Rows<F>,
    mut tests: Packed<F>,
    echelon: &Echelon<F>,
) -> bool {
    let (field, first) = (matrix.field(), echelon.free.len() - tests.cols);
    for (row, &pivot) in echelon.pivots.iter().enumerate() {
        for test in 0..tests.cols {
            let weight = field.neg(echelon.values.get(row, first + test));
            right
                .row(pivot)
                .iter()
                .for_each(|&(i, value)| tests.add(i as usize, test, field.mul(weight, value)));
        }
    }
    tests.cols == 0 || matrix.times(&tests).is_zero()
}
