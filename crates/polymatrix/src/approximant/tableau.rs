//! One order at a time: M-Basis, and its column-by-column form for few rows.
//!
//! Each step clears one coefficient of the residual P·F. Rows are taken by rising shifted degree.
//! Those that depend on earlier ones are cleared with them, and the others are multiplied by x.
//!
//! For interpolants, coefficient t of the residual is its divided difference at the points a_0 … a_t,
//! and step t multiplies by x − a_t. If all points are 0, that is the same.

use std::ops::Range;

use ff::{Field, Matrix, MatrixRing, parallel};

use super::largest;
use super::work::Work;
use crate::{Error, PolyMatrix, dense, tuning};

/// A problem of low order.
#[derive(Clone, Copy)]
pub(super) struct Tableau<'a, F: Field> {
    pub(super) field: F,
    pub(super) f: &'a PolyMatrix<F>,
    pub(super) orders: &'a [usize],
    /// For interpolants, the point of each step; else empty.
    pub(super) points: &'a [F::Elem],
}

/// What a step did: the rows that it raised, and how it cleared the others.
struct Elimination<F: Field> {
    step: usize,
    pivots: Vec<usize>,
    weights: Matrix<F>,
}

impl<'a, F: Field> Tableau<'a, F> {
    /// The basis, by the fastest way. `degrees` go from the shift to its shifted row degrees.
    pub(super) fn solve(self, degrees: &mut [i64]) -> PolyMatrix<F> {
        let (rows, cols, order) = (self.f.rows(), self.f.cols(), largest(self.orders));
        let (by_columns, rank) = (tuning::by_columns(rows, cols), cols.min(rows / 2));
        let step_cost = MatrixRing::new(self.field).mul_cost([rows - rank, rank, order * rank]);
        let large = order as f64 * step_cost >= tuning::PARALLEL_BASE;
        if !by_columns && large && parallel::threads() > 1 {
            return self.solve_shared(degrees);
        }
        let mut work = self.work(self.f, 0..rows);
        for step in 0..order {
            if by_columns {
                self.eliminate_columns(&mut work, degrees, step);
            } else {
                self.eliminate_block(&mut work, degrees, step);
            }
        }
        work.basis()
    }

    /// The same by blocks, with a call of `report` before each step.
    pub(super) fn solve_reporting(
        self,
        degrees: &mut [i64],
        report: impl Fn(usize) -> Result<(), Error>,
    ) -> Result<PolyMatrix<F>, Error> {
        let mut work = self.work(self.f, 0..self.f.rows());
        for step in 0..largest(self.orders) {
            report(step)?;
            self.eliminate_block(&mut work, degrees, step);
        }
        Ok(work.basis())
    }

    /// The residual alone decides the steps. Each thread then replays them on its columns of the basis.
    fn solve_shared(self, degrees: &mut [i64]) -> PolyMatrix<F> {
        let (rows, mut residual) = (self.f.rows(), self.work(self.f, 0..0));
        let eliminate = |step| self.eliminate_block(&mut residual, degrees, step);
        let eliminations: Vec<_> = (0..largest(self.orders)).filter_map(eliminate).collect();

        let (none, share) = (self.f.block(.., ..0), rows.div_ceil(parallel::threads()).max(8));
        let mut parts = vec![none.clone(); rows.div_ceil(share)];
        parallel::for_each(true, (0..).step_by(share).zip(&mut parts), |(first, part)| {
            let mut work = self.work(&none, first..rows.min(first + share));
            for Elimination { step, pivots, weights } in &eliminations {
                work.gather(pivots, *step);
                work.clear(pivots, weights, *step);
            }
            *part = work.basis().transpose();
        });
        PolyMatrix::stack_all(&parts, rows).transpose()
    }

    fn work(self, residual: &PolyMatrix<F>, basis_cols: Range<usize>) -> Work<'a, F> {
        Work::new(self.field, residual, largest(self.orders), self.points, basis_cols)
    }

    /// The columns whose order is above `step`.
    fn open(self, step: usize) -> usize {
        self.orders.partition_point(|&order| order > step)
    }

    /// Clears the coefficient `step` by one elimination and one dense product, unless it is zero.
    fn eliminate_block(
        self,
        work: &mut Work<'_, F>,
        degrees: &mut [i64],
        step: usize,
    ) -> Option<Elimination<F>> {
        let (dense, rows) = (MatrixRing::new(self.field), self.f.rows());
        let mut sorted: Vec<usize> = (0..rows).collect();
        sorted.sort_by_key(|&row| degrees[row]);
        let mut coefficient = dense::zero(self.open(step), rows);
        dense.set_columns(coefficient.view_mut(), |at| work.residual(sorted[at], step));
        let echelon = dense.echelon(&coefficient);
        let pivots: Vec<usize> = echelon.col_rank_profile().iter().map(|&at| sorted[at]).collect();
        if pivots.is_empty() {
            return None;
        }
        work.gather(&pivots, step);

        let (rank, relations) = (pivots.len(), dense.transpose(echelon.form()));
        let places: Vec<_> = pivots.iter().flat_map(|&pivot| work.place(pivot)).collect();
        let mut weights = dense::zero(rows - rank, rank);
        for (at, &row) in sorted.iter().enumerate() {
            let Err(other) = work.place(row) else { continue };
            let weights = weights.row_mut(other);
            places.iter().zip(relations.row(at)).for_each(|(&place, &c)| weights[place] = c);
        }
        work.clear(&pivots, &weights, step);
        pivots.iter().for_each(|&row| degrees[row] += 1);
        Some(Elimination { step, pivots, weights })
    }

    /// Clears the coefficient `step` with one pivot for each column.
    fn eliminate_columns(self, work: &mut Work<'_, F>, degrees: &mut [i64], step: usize) {
        let (field, rows) = (self.field, self.f.rows());
        for col in 0..self.open(step) {
            let nonzero = (0..rows).filter(|&row| !field.is_zero(work.residual(row, step)[col]));
            let Some(pivot) = nonzero.min_by_key(|&row| degrees[row]) else { continue };
            let value = work.residual(pivot, step)[col];
            let inverse = if rows > tuning::FRACTION_FREE_ROWS { field.inv(value) } else { None };
            for row in (0..rows).filter(|&row| row != pivot) {
                let weight = field.neg(work.residual(row, step)[col]);
                if !field.is_zero(weight) {
                    let weight = inverse.map_or(weight, |inverse| field.mul(weight, inverse));
                    work.add_multiple(
                        [row, pivot],
                        inverse.is_none().then_some(value),
                        weight,
                        step,
                    );
                }
            }
            work.raise(pivot, step);
            degrees[pivot] += 1;
        }
    }
}
