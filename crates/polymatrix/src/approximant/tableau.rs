//! One order at a time: M-Basis, and its column-by-column form for few rows.
//!
//! Each step clears one coefficient of the residual P·F. Rows are taken by rising shifted degree.
//! Those that depend on earlier ones are cleared with them, and the others are multiplied by x.
//!
//! For interpolants, coefficient t of the residual is its divided difference at the points a_0 … a_t,
//! and step t multiplies by x − a_t. If all points are 0, that is the same.

use ff::{Field, Matrix, MatrixRing};

use crate::matrix::Builder;
use crate::{PolyMatrix, dense, tuning};

/// A row of `work` lists the coefficients of a row of the residual, and then those of the basis.
pub(super) struct Tableau<'a, F: Field> {
    field: F,
    orders: &'a [usize],
    degrees: &'a mut [i64],
    work: Matrix<F>,
    /// Where the basis starts in a row.
    split: usize,
    /// The row of `work` that holds each row of the basis.
    places: Vec<usize>,
    /// A bound on the length of each row of the basis.
    lens: Vec<usize>,
    /// For interpolants, the point of each place in the residual; else empty.
    points: Vec<F::Elem>,
    scratch: Vec<F::Elem>,
}

impl<'a, F: Field> Tableau<'a, F> {
    pub(super) fn new(
        field: F,
        f: &PolyMatrix<F>,
        orders: &'a [usize],
        degrees: &'a mut [i64],
    ) -> Self {
        let (rows, cols, order) = (f.rows(), f.cols(), super::largest(orders));
        let split = order * cols;
        let mut work = dense::zero(rows, split + (order + 1) * rows);
        for row in 0..rows {
            let (residual, basis) = work.row_mut(row).split_at_mut(split);
            MatrixRing::new(field)
                .set_columns(dense::view_mut(order, cols, residual), |col| f.entry(row, col));
            basis[row] = field.one();
        }
        Self {
            field,
            orders,
            degrees,
            work,
            split,
            places: (0..rows).collect(),
            lens: vec![1; rows],
            points: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// The tableau for interpolants at these points, one for each order.
    pub(super) fn at(self, points: &[F::Elem]) -> Self {
        let cols = self.orders.len();
        let points = points.iter().flat_map(|&point| std::iter::repeat_n(point, cols)).collect();
        Self { points, ..self }
    }

    /// The basis after all steps.
    pub(super) fn solve(mut self, by_columns: bool) -> PolyMatrix<F> {
        for step in 0..super::largest(self.orders) {
            if by_columns { self.eliminate_columns(step) } else { self.eliminate_block(step) }
        }
        self.basis()
    }

    /// The columns whose order is above `step`.
    fn open(&self, step: usize) -> usize {
        self.orders.partition_point(|&order| order > step)
    }

    /// Clears the coefficient of x^`step` by one elimination and one dense product.
    pub(super) fn eliminate_block(&mut self, step: usize) {
        let (dense, rows, start) =
            (MatrixRing::new(self.field), self.lens.len(), step * self.orders.len());
        let mut sorted: Vec<usize> = (0..rows).collect();
        sorted.sort_by_key(|&row| self.degrees[row]);
        let mut coefficient = dense::zero(self.open(step), rows);
        MatrixRing::new(self.field).set_columns(coefficient.view_mut(), |at| {
            &self.work.row(self.places[sorted[at]])[start..]
        });
        let echelon = dense.echelon(&coefficient);
        let pivots: Vec<usize> = echelon.col_rank_profile().iter().map(|&at| sorted[at]).collect();
        let Some(len) = pivots.iter().map(|&row| self.lens[row]).max() else { return };
        self.move_to_top(&pivots, start);

        let (rank, relations) = (pivots.len(), dense.transpose(echelon.form()));
        let mut weights = dense::zero(rows - rank, rank);
        for (at, &row) in sorted.iter().enumerate() {
            let Some(below) = self.places[row].checked_sub(rank) else { continue };
            for (&pivot, &weight) in pivots.iter().zip(relations.row(at)) {
                weights[(below, self.places[pivot])] = weight;
            }
            self.lens[row] = self.lens[row].max(len);
        }
        let live = start + self.orders.len()..self.split + len * rows;
        let (top, bottom) = self.work.view_mut().block(.., live).split_rows(rank);
        dense.sub_product(bottom, &weights, top.view());
        pivots.into_iter().for_each(|row| self.raise(row, start));
    }

    /// Swaps rows of `work` until the pivots come first, in any order.
    fn move_to_top(&mut self, pivots: &[usize], start: usize) {
        let (rows, rank) = (self.lens.len(), pivots.len());
        let mut is_pivot = vec![false; rows];
        pivots.iter().for_each(|&row| is_pivot[row] = true);
        let misplaced = (0..rows).filter(|&row| is_pivot[row] != (self.places[row] < rank));
        let (rising, falling): (Vec<_>, Vec<_>) = misplaced.partition(|&row| is_pivot[row]);
        for (up, down) in rising.into_iter().zip(falling) {
            let live = start..self.split + self.lens[up].max(self.lens[down]) * rows;
            let (mut top, mut bottom) = self.work.view_mut().block(.., live).split_rows(rank);
            top.row_mut(self.places[down]).swap_with_slice(bottom.row_mut(self.places[up] - rank));
            self.places.swap(up, down);
        }
    }

    /// Clears the coefficient of x^`step` with one pivot for each column. Rows stay in place.
    fn eliminate_columns(&mut self, step: usize) {
        let (field, rows, start) = (self.field, self.lens.len(), step * self.orders.len());
        for col in start..start + self.open(step) {
            let nonzero = (0..rows).filter(|&row| !field.is_zero(self.work[(row, col)]));
            let Some(pivot) = nonzero.min_by_key(|&row| self.degrees[row]) else { continue };
            let value = self.work[(pivot, col)];
            let inverse = if rows > tuning::FRACTION_FREE_ROWS { field.inv(value) } else { None };
            for row in (0..rows).filter(|&row| row != pivot) {
                let weight = field.neg(self.work[(row, col)]);
                if field.is_zero(weight) {
                    continue;
                }
                self.lens[row] = self.lens[row].max(self.lens[pivot]);
                let live = start..self.split + self.lens[row] * rows;
                let (mut top, mut bottom) =
                    self.work.view_mut().block(.., live).split_rows(row.max(pivot));
                let (upper, lower) = (top.row_mut(row.min(pivot)), bottom.row_mut(0));
                let (target, source) = if row < pivot { (upper, lower) } else { (lower, upper) };
                if inverse.is_none() {
                    field.scale(target, value);
                }
                field.axpy(
                    target,
                    inverse.map_or(weight, |inverse| field.mul(weight, inverse)),
                    source,
                );
            }
            self.raise(pivot, start);
        }
    }

    /// Multiplies a row by x, less the point of this step. Its residual is zero before `start`.
    fn raise(&mut self, row: usize, start: usize) {
        let (field, rows, cols) = (self.field, self.lens.len(), self.orders.len());
        let (next, end) = (start + cols, self.split + self.lens[row] * rows);
        let (work, old) = (self.work.row_mut(self.places[row]), &mut self.scratch);
        let point = self.points.get(start);
        if point.is_some() {
            old.clear();
            old.extend_from_slice(&work[next..end]);
        }
        let (residual, basis) = work.split_at_mut(self.split);
        residual.copy_within(start..self.split - cols, next);
        residual[start..next].fill(field.zero());
        basis.copy_within(..end - self.split, rows);
        basis[..rows].fill(field.zero());
        if let Some(&point) = point {
            // The divided difference t of x·g is a_t times that of g, plus the one before it.
            field.axpy(&mut work[next..end], field.neg(point), old);
            let old = &mut old[..self.split - next];
            field.mul_assign(old, &self.points[next..]);
            field.add_assign(&mut work[next..self.split], old);
        }
        self.lens[row] += 1;
        self.degrees[row] += 1;
    }

    pub(super) fn basis(self) -> PolyMatrix<F> {
        let rows = self.lens.len();
        let mut basis = Builder::with_capacity(rows * rows, rows * self.lens.iter().sum::<usize>());
        let mut entries = dense::zero(rows, self.lens.iter().copied().max().unwrap_or(0));
        for (&place, &len) in self.places.iter().zip(&self.lens) {
            let coeffs = &self.work.row(place)[self.split..];
            MatrixRing::new(self.field)
                .set_columns(entries.view_mut().block(.., ..len), |at| &coeffs[at * rows..]);
            (0..rows).for_each(|col| basis.push(&entries.row(col)[..len]));
        }
        basis.finish(rows, rows)
    }
}
