//! Kernel bases and the rank, after Zhou, Labahn and Storjohann (ISSAC 2012).

use ff::Field;

use crate::degrees::{partition, spread};
use crate::error::checked_shift;
use crate::{Error, Form, PolyMatrix, PolyMatrixRing};

impl<F: Field> PolyMatrixRing<F> {
    /// The basis in shifted Popov form of the rows v with v·a = 0. The shift has m entries.
    ///
    /// For a balanced shift and a matrix of balanced degrees this takes O(m²(m + n)d). Any other shift
    /// adds the cost of a [`form`](Self::form).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x^2 - 1], [x + 1]]")?;
    /// assert_eq!(ring.kernel_basis(&a, None)?, ring.parse("[[-1, x - 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shift does not fit, or the monitor cancels.
    pub fn kernel_basis(
        &self,
        a: &PolyMatrix<F>,
        shift: Option<&[i64]>,
    ) -> Result<PolyMatrix<F>, Error> {
        let mut first = checked_shift(shift, a.rows())?;
        // The order of the approximants grows with the spread of the shift.
        if spread(&first) > 2 * a.len() as u64 {
            first.fill(0);
        }
        self.form(&self.weak_kernel(a, &first, 0)?, Form::Popov(shift))
    }

    /// The rank over F_p(x). Takes one dense elimination if a has full rank at 0 or 1, and else a
    /// [`kernel_basis`](Self::kernel_basis).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// assert_eq!(ring.rank(&ring.parse("[[1, x], [x, x^2]]")?)?, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    pub fn rank(&self, a: &PolyMatrix<F>) -> Result<usize, Error> {
        let a = if a.rows() > a.cols() { a.transpose() } else { a.clone() };
        if self.dense().rank(&self.eval(&a, self.field().one())) == a.rows() {
            return Ok(a.rows());
        }
        Ok(a.rows() - self.weak_kernel(&a, &vec![0; a.rows()], 0)?.rows())
    }

    /// A kernel basis in shifted ordered weak Popov form, from approximants of at least the `order`.
    pub(crate) fn weak_kernel(
        &self,
        a: &PolyMatrix<F>,
        shift: &[i64],
        order: usize,
    ) -> Result<PolyMatrix<F>, Error> {
        let (rows, cols) = (a.rows(), a.cols());
        if a.is_zero() {
            return Ok(self.shaped_identity(rows));
        }
        if rows == 1 || (rows <= cols && self.dense().rank(&a.coeff(0)) == rows) {
            return Ok(PolyMatrix::shaped_zero(0, rows));
        }
        if 2 * cols > rows {
            let first = self.weak_kernel(&a.block(.., ..cols / 2), shift, 0)?;
            let rest = self.mul(&first, &a.block(.., cols / 2..));
            return Ok(self.mul(&self.weak_kernel(&rest, &degrees(&first, shift), 0)?, &first));
        }
        // At this order the approximants of a generic matrix include its kernel.
        let order = order.max(((a.len() - 1) * rows).div_ceil(rows - cols) + 1);
        // Degrees have been added to the caller's shift, which may have been at its limit.
        let lowest = shift.iter().copied().min().unwrap_or(0);
        let lowered: Vec<_> = shift.iter().map(|entry| entry - lowest).collect();
        let basis = self.pm_basis(a, &[order], Some(&lowered))?;
        let residual = self.mul_middle(&basis, a, order..usize::MAX);
        let (found, open) = partition(&residual.row_lens(), 0);
        let (residual, others) = (residual.select_rows(&open), basis.select_rows(&open));
        let more = self.weak_kernel(&residual, &degrees(&others, shift), 2 * order)?;
        let kernel = basis.select_rows(&found).stack(&self.mul(&more, &others));
        Ok(kernel.select_rows(&kernel.pivot_order(shift)))
    }
}

/// The shifted degrees of rows that are not zero.
fn degrees<F: Field>(a: &PolyMatrix<F>, shift: &[i64]) -> Vec<i64> {
    a.row_pivots(shift).flatten().map(|pivot| pivot.shifted(shift)).collect()
}
