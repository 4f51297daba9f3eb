//! Whether a polynomial cancels the terms, by one middle product for each component.

use ff::{Field, Matrix, MatrixRing, Update};
use truncpoly::{Block, Corner, Grid};

use crate::{Sequence, tuning};

/// Whether the first `shifts` terms of the residual are zero. The polynomial has the rows of `taps` from
/// its leading one down, and their width as its precision. All terms that this reads exist.
pub(crate) fn is_zero<F: Field>(sequence: &Sequence<F>, taps: Grid<'_, F>, shifts: usize) -> bool {
    let shape = [sequence.components(), sequence.ring().precision()];
    match tuning::transposed_batch(shape, taps.extent(), shifts) {
        Some(batch) => transposed(sequence, taps, shifts, batch),
        None => in_place(sequence, taps, shifts),
    }
}

fn in_place<F: Field>(sequence: &Sequence<F>, taps: Grid<'_, F>, shifts: usize) -> bool {
    let components: Vec<_> = sequence.each_component().collect();
    let batch = (tuning::CHECK_BATCH / (shifts * taps.width())).clamp(1, components.len());
    let mut residuals = vec![Block::zeros(shifts, taps.width()); batch];
    let corner = Corner::row(taps.len() - 1);
    components.chunks(batch).all(|batch| vanish(sequence, &mut residuals, corner, taps, batch))
}

/// With x and y exchanged. The terms of one component lie far apart, so a `batch` of components is read
/// and turned in one pass, and the residuals are never turned back.
fn transposed<F: Field>(
    sequence: &Sequence<F>,
    taps: Grid<'_, F>,
    shifts: usize,
    batch: usize,
) -> bool {
    let (dense, precision) =
        (MatrixRing::new(sequence.ring().field()), sequence.ring().precision());
    let ([count, width], terms) = (taps.extent(), sequence.grid());
    let (len, corner) = (count + shifts - 1, Corner::new(0, count - 1));
    let [mut own, mut columns] = [[width, count], [batch * precision, len]]
        .map(|[rows, cols]| Matrix::zero(rows, cols).expect("no larger than the terms"));
    dense.set_columns(&mut own, |k| taps.row(k));
    let mut residuals = vec![Block::zeros(width, shifts); batch];
    (0..sequence.components()).step_by(batch).all(|first| {
        dense.set_columns(&mut columns, |k| &terms.row(k)[first * precision..]);
        let each = columns.as_flat().chunks(precision * len).take(sequence.components() - first);
        let batch: Vec<_> = each.map(|flat| Grid::new(flat, len).rows(..width)).collect();
        vanish(sequence, &mut residuals, corner, Grid::new(own.as_flat(), count), &batch)
    })
}

/// Whether the window at `corner` of `taps` times each of the `components` is zero.
fn vanish<F: Field>(
    sequence: &Sequence<F>,
    residuals: &mut [Block<F>],
    corner: Corner,
    taps: Grid<'_, F>,
    components: &[Grid<'_, F>],
) -> bool {
    let residuals = &mut residuals[..components.len()];
    let outs = residuals.iter_mut().map(Block::grid_mut);
    sequence.polys().mul_matrix_window(outs, Update::Set, corner, &[taps], components, 1);
    residuals.iter().all(Block::is_zero)
}
