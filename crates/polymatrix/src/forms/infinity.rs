//! Row reduction by approximant bases at infinity, in time quasi-linear in the degree.
//!
//! Reverse each row of A at its shifted degree d_i, so that its leading terms come first. Let P be an
//! approximant basis of that for the order σ and the shift d, with the row degrees t. The matrix U
//! with the entries x^(t_i − d_j)·P_ij(1/x) is polynomial, and unimodular as det P is a power of x.
//! Row i of U·A has a degree of at most t_i − σ. So the sum of the degrees falls, at each of the σ
//! steps by the number of rows whose leading terms depend on the others.

use ff::Field;

use super::reduction::Transformed;
use crate::{Error, PolyMatrix, PolyMatrixRing};

impl<F: Field> PolyMatrixRing<F> {
    /// Works on a form and its transform until the form is reduced, which it tells. It gives up if
    /// there are more than `patience` rows for each one that falls.
    pub(super) fn reduce_at_infinity(
        &self,
        (form, transform): &mut Transformed<F>,
        shift: &[i64],
        patience: usize,
    ) -> Result<bool, Error> {
        let mut order = form.len();
        loop {
            let all: Vec<_> = form.row_pivots(shift).map(|p| Some(p?.shifted(shift))).collect();
            let (live, zero): (Vec<_>, Vec<_>) = (0..all.len()).partition(|&i| all[i].is_some());
            let (rows, degrees) = (form.select_rows(&live), all.into_iter().flatten().collect());
            let falling = live.len() - self.dense().rank(&rows.leading_matrix(Some(shift))?);
            if falling == 0 || falling.saturating_mul(patience) < live.len() {
                return Ok(falling == 0);
            }
            let step = self.step_at_infinity(&rows, degrees, shift, order)?;
            *form = self.mul(&step, &rows).stack(&form.select_rows(&zero));
            *transform =
                self.mul(&step, &transform.select_rows(&live)).stack(&transform.select_rows(&zero));
            order *= 2;
        }
    }

    /// The matrix U for nonzero rows of these shifted degrees.
    fn step_at_infinity(
        &self,
        rows: &PolyMatrix<F>,
        mut degrees: Vec<i64>,
        shift: &[i64],
        order: usize,
    ) -> Result<PolyMatrix<F>, Error> {
        let len =
            |row: usize, col: usize| usize::try_from(degrees[row] - shift[col] + 1).unwrap_or(0);
        let top = rows.slice_entries(|row, col| len(row, col).saturating_sub(order)..usize::MAX);
        let reversed = top.reversed(|row, col| len(row, col).min(order));
        let lowest = degrees.iter().copied().min().unwrap_or(0);
        degrees.iter_mut().for_each(|degree| *degree -= lowest);
        let basis = self.pm_basis(&reversed, &[order], Some(&degrees))?;
        let ends: Vec<_> =
            (0..basis.rows()).map(|i| degrees[i] + basis.entry(i, i).len() as i64).collect();
        Ok(basis.reversed(|row, col| usize::try_from(ends[row] - degrees[col]).unwrap_or(0)))
    }
}
