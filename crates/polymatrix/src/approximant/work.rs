//! The rows that M-Basis works on, and the operations on them.
//!
//! A row lists the coefficients of a row of the residual, and then those of some columns of the basis.
//! Either part may be left out, as columns do not affect each other.

use std::ops::Range;

use ff::{Field, Matrix, MatrixRing, parallel, zeros};

use crate::matrix::Builder;
use crate::{PolyMatrix, dense, tuning};

pub(super) struct Work<'a, F: Field> {
    field: F,
    /// The rows, `stride` apart.
    coeffs: Vec<F::Elem>,
    stride: usize,
    /// The columns of the residual, and of the basis.
    cols: usize,
    width: usize,
    /// Where the basis starts in a row.
    split: usize,
    /// The row of `coeffs` that holds each row of the basis.
    places: Vec<usize>,
    /// The places of the pivots, which are the first or the last.
    pivots: Range<usize>,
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
        let stride = dense::stride::<F>(split + (order + 1) * width);
        let mut coeffs = zeros::<F>(rows * stride);
        for row in 0..rows {
            let (residual, basis) = coeffs[row * stride..].split_at_mut(split);
            MatrixRing::new(field)
                .set_columns(dense::view_mut(order, cols, residual), |col| f.entry(row, col));
            if basis_cols.contains(&row) {
                basis[row - basis_cols.start] = field.one();
            }
        }
        let spread_points = points.iter().flat_map(|&at| std::iter::repeat_n(at, cols)).collect();
        let (places, lens, scratch) = ((0..rows).collect(), vec![1; rows], Vec::new());
        Self {
            field,
            coeffs,
            stride,
            cols,
            width,
            split,
            places,
            pivots: 0..0,
            lens,
            points,
            spread_points,
            scratch,
        }
    }

    /// The place of a row among the pivots of the last [`gather`](Self::gather), or among the others.
    pub(super) fn place(&self, row: usize) -> Result<usize, usize> {
        let (place, pivots) = (self.places[row], &self.pivots);
        match pivots.contains(&place) {
            true => Ok(place - pivots.start),
            false => Err(if pivots.start == 0 { place - pivots.end } else { place }),
        }
    }

    /// The coefficient `step` of a row of the residual.
    #[inline]
    pub(super) fn residual(&self, row: usize, step: usize) -> &[F::Elem] {
        &self.coeffs[self.places[row] * self.stride + step * self.cols..][..self.cols]
    }

    /// Swaps places until the pivots come first, or last if that is less work, in any order.
    pub(super) fn gather(&mut self, pivots: &[usize], step: usize) {
        let (rows, rank) = (self.lens.len(), pivots.len());
        let within = |ends: &Range<usize>| {
            pivots.iter().filter(|&&row| ends.contains(&self.places[row])).count()
        };
        self.pivots = std::cmp::max_by_key(rows - rank..rows, 0..rank, within);
        let mut is_pivot = vec![false; rows];
        pivots.iter().for_each(|&row| is_pivot[row] = true);
        let misplaced = (0..rows).filter(|&row| is_pivot[row] != self.place(row).is_ok());
        let (entering, leaving): (Vec<_>, Vec<_>) = misplaced.partition(|&row| is_pivot[row]);
        for (one, other) in entering.into_iter().zip(leaving) {
            let live = self.live(step, self.lens[one].max(self.lens[other]));
            let [first, second] = self.row_pair([one, other], live);
            first.swap_with_slice(second);
            self.places.swap(one, other);
        }
    }

    /// Takes `weights` times the pivots, which are gathered, from the other rows, and then raises the
    /// pivots. The coefficient `step`, which this clears, is left as it was.
    pub(super) fn clear(&mut self, pivots: &[usize], weights: &Matrix<F>, step: usize) {
        let (dense, Range { start, end }) = (MatrixRing::new(self.field), self.pivots.clone());
        let len = pivots.iter().map(|&row| self.lens[row]).max().unwrap_or(0);
        self.lens.iter_mut().zip(&self.places).for_each(|(own, place)| {
            *own = if (start..end).contains(place) { *own } else { len.max(*own) }
        });
        let live = self.live(step + 1, len);
        let all = dense::view_mut(self.lens.len(), self.stride, &mut self.coeffs).block(.., live);
        let (top, bottom) = all.split_rows(if start == 0 { end } else { start });
        let (sources, targets) = if start == 0 { (top, bottom) } else { (bottom, top) };
        // Without the basis, this is the only work that there is to share.
        let dims = [targets.rows(), pivots.len(), sources.cols()];
        if self.width == 0 && dense.mul_cost(dims) >= tuning::PARALLEL_STEP {
            let (half, sources, weights) = (targets.rows() / 2, sources.view(), weights.view());
            let (upper, lower) = targets.split_rows(half);
            parallel::join(
                true,
                || dense.sub_product(upper, weights.block(..half, ..), sources),
                || dense.sub_product(lower, weights.block(half.., ..), sources),
            );
        } else {
            dense.sub_product(targets, weights, sources.view());
        }
        pivots.iter().for_each(|&row| self.raise(row, step));
    }

    /// The same part of two different rows.
    #[inline]
    fn row_pair(&mut self, rows: [usize; 2], part: Range<usize>) -> [&mut [F::Elem]; 2] {
        let [one, other] = rows.map(|row| self.places[row]);
        let (top, bottom) = self.coeffs.split_at_mut(one.max(other) * self.stride);
        let (upper, lower) =
            (&mut top[one.min(other) * self.stride..][part.clone()], &mut bottom[part]);
        if one < other { [upper, lower] } else { [lower, upper] }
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
        let (field, live) = (self.field, self.live(step, self.lens[row]));
        let [target, source] = self.row_pair([row, pivot], live);
        if let Some(scale) = scale {
            field.scale(target, scale);
        }
        field.axpy(target, weight, source);
    }

    /// Multiplies a row by x, less the point of this step. Its residual is zero before the step.
    pub(super) fn raise(&mut self, row: usize, step: usize) {
        let (field, Range { start, end }) = (self.field, self.live(step, self.lens[row]));
        let (next, point) = (start + self.cols, self.points.get(step));
        let (coeffs, old) =
            (&mut self.coeffs[self.places[row] * self.stride..][..self.stride], &mut self.scratch);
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
            let coeffs = &self.coeffs[place * self.stride + self.split..];
            MatrixRing::new(self.field).set_columns(entries.view_mut().block(.., ..len), |at| {
                &coeffs[at * width..][..width]
            });
            (0..width).for_each(|col| basis.push(&entries.row(col)[..len]));
        }
        basis.finish(rows, width)
    }
}
