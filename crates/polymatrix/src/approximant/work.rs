//! The rows that M-Basis works on, and the operations on them.
//!
//! A row lists the coefficients of a row of the residual, and then those of some columns of the basis.
//! Either part may be left out, as columns do not affect each other.

use std::ops::Range;

use ff::{Field, Matrix, MatrixRing, parallel};

use crate::matrix::Builder;
use crate::{PolyMatrix, dense, tuning};

pub(super) struct Work<'a, F: Field> {
    field: F,
    coeffs: Matrix<F>,
    /// The columns of the residual, and of the basis.
    cols: usize,
    width: usize,
    /// Where the basis starts in a row.
    split: usize,
    /// The row of `coeffs` that holds each row of the basis.
    places: Vec<usize>,
    /// A bound on the length of each row of the basis.
    lens: Vec<usize>,
    /// For interpolants, the point of each step, and of each place in the residual; else empty.
    points: &'a [F::Elem],
    spread_points: Vec<F::Elem>,
    scratch: Vec<F::Elem>,
}

impl<'a, F: Field> Work<'a, F> {
    /// The residual f modulo x^`order`, beside some columns of the identity.
    pub(super) fn new(
        field: F,
        f: &PolyMatrix<F>,
        order: usize,
        points: &'a [F::Elem],
        basis_cols: Range<usize>,
    ) -> Self {
        let (rows, cols, width) = (f.rows(), f.cols(), basis_cols.len());
        let split = order * cols;
        let mut coeffs = dense::zero(rows, split + (order + 1) * width);
        for row in 0..rows {
            let (residual, basis) = coeffs.row_mut(row).split_at_mut(split);
            MatrixRing::new(field)
                .set_columns(dense::view_mut(order, cols, residual), |col| f.entry(row, col));
            if basis_cols.contains(&row) {
                basis[row - basis_cols.start] = field.one();
            }
        }
        let spread_points = points.iter().flat_map(|&at| std::iter::repeat_n(at, cols)).collect();
        let (places, lens, scratch) = ((0..rows).collect(), vec![1; rows], Vec::new());
        Self { field, coeffs, cols, width, split, places, lens, points, spread_points, scratch }
    }

    /// Where a row is kept.
    pub(super) fn place(&self, row: usize) -> usize {
        self.places[row]
    }

    /// The coefficient `step` of a row of the residual.
    #[inline]
    pub(super) fn residual(&self, row: usize, step: usize) -> &[F::Elem] {
        &self.coeffs.row(self.places[row])[step * self.cols..][..self.cols]
    }

    /// Swaps places until the pivots come first, in any order.
    pub(super) fn move_to_top(&mut self, pivots: &[usize], step: usize) {
        let (rows, rank) = (self.lens.len(), pivots.len());
        let mut is_pivot = vec![false; rows];
        pivots.iter().for_each(|&row| is_pivot[row] = true);
        let misplaced = (0..rows).filter(|&row| is_pivot[row] != (self.places[row] < rank));
        let (rising, falling): (Vec<_>, Vec<_>) = misplaced.partition(|&row| is_pivot[row]);
        for (up, down) in rising.into_iter().zip(falling) {
            let live = self.live(step, self.lens[up].max(self.lens[down]));
            let (mut top, mut bottom) = self.coeffs.view_mut().block(.., live).split_rows(rank);
            top.row_mut(self.places[down]).swap_with_slice(bottom.row_mut(self.places[up] - rank));
            self.places.swap(up, down);
        }
    }

    /// Takes `weights` times the pivots, which are at the top, from the rows below them, and then
    /// raises the pivots. The coefficient `step`, which this clears, is left as it was.
    pub(super) fn clear(&mut self, pivots: &[usize], weights: &Matrix<F>, step: usize) {
        let (dense, rank) = (MatrixRing::new(self.field), pivots.len());
        let len = pivots.iter().map(|&row| self.lens[row]).max().unwrap_or(0);
        let below = self.lens.iter_mut().zip(&self.places).filter(|(_, place)| **place >= rank);
        below.for_each(|(own, _)| *own = len.max(*own));
        let live = self.live(step + 1, len);
        let (top, bottom) = self.coeffs.view_mut().block(.., live).split_rows(rank);
        // Without the basis, this is the only work that there is to share.
        let dims = [bottom.rows(), rank, top.cols()];
        if self.width == 0 && dense.mul_cost(dims) >= tuning::PARALLEL_STEP {
            let (half, top, weights) = (bottom.rows() / 2, top.view(), weights.view());
            let (upper, lower) = bottom.split_rows(half);
            parallel::join(
                true,
                || dense.sub_product(upper, weights.block(..half, ..), top),
                || dense.sub_product(lower, weights.block(half.., ..), top),
            );
        } else {
            dense.sub_product(bottom, weights, top.view());
        }
        pivots.iter().for_each(|&row| self.raise(row, step));
    }

    /// Multiplies a row by `scale` if there is one, and adds `weight` times another.
    #[inline]
    pub(super) fn add_multiple(
        &mut self,
        [row, pivot]: [usize; 2],
        scale: Option<F::Elem>,
        weight: F::Elem,
        step: usize,
    ) {
        self.lens[row] = self.lens[row].max(self.lens[pivot]);
        let (live, to, from) =
            (self.live(step, self.lens[row]), self.places[row], self.places[pivot]);
        let (mut top, mut bottom) = self.coeffs.view_mut().block(.., live).split_rows(to.max(from));
        let (upper, lower) = (top.row_mut(to.min(from)), bottom.row_mut(0));
        let (target, source) = if to < from { (upper, lower) } else { (lower, upper) };
        if let Some(scale) = scale {
            self.field.scale(target, scale);
        }
        self.field.axpy(target, weight, source);
    }

    /// Multiplies a row by x, less the point of this step. Its residual is zero before the step.
    pub(super) fn raise(&mut self, row: usize, step: usize) {
        let (field, Range { start, end }) = (self.field, self.live(step, self.lens[row]));
        let (next, point) = (start + self.cols, self.points.get(step));
        let (coeffs, old) = (self.coeffs.row_mut(self.places[row]), &mut self.scratch);
        if point.is_some() {
            old.clear();
            old.extend_from_slice(&coeffs[next..end]);
        }
        let (residual, basis) = coeffs.split_at_mut(self.split);
        residual.copy_within(start..self.split - self.cols, next);
        residual[start..next].fill(field.zero());
        basis.copy_within(..end - self.split, self.width);
        basis[..self.width].fill(field.zero());
        if let Some(&point) = point {
            // The divided difference t of x·g is a_t times that of g, plus the one before it.
            field.axpy(&mut coeffs[next..end], field.neg(point), old);
            let old = &mut old[..self.split - next];
            field.mul_assign(old, &self.spread_points[next..]);
            field.add_assign(&mut coeffs[next..self.split], old);
        }
        self.lens[row] += 1;
    }

    /// The places of the residual from `step` on, and of a basis of this length.
    fn live(&self, step: usize, len: usize) -> Range<usize> {
        step * self.cols..self.split + len * self.width
    }

    /// The columns of the basis that this holds.
    pub(super) fn basis(self) -> PolyMatrix<F> {
        let (rows, width) = (self.lens.len(), self.width);
        let mut basis =
            Builder::with_capacity(rows * width, width * self.lens.iter().sum::<usize>());
        let mut entries = dense::zero(width, self.lens.iter().copied().max().unwrap_or(0));
        for (&place, &len) in self.places.iter().zip(&self.lens) {
            let coeffs = &self.coeffs.row(place)[self.split..];
            MatrixRing::new(self.field)
                .set_columns(entries.view_mut().block(.., ..len), |at| &coeffs[at * width..]);
            (0..width).for_each(|col| basis.push(&entries.row(col)[..len]));
        }
        basis.finish(rows, width)
    }
}
