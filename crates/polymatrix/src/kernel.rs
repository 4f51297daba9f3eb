//! Kernel bases, after Zhou, Labahn and Storjohann (ISSAC 2012).

use ff::Field;
use truncpoly::Poly;

use crate::degrees::{partition, spread};
use crate::error::checked_shift;
use crate::{Error, Form, PolyMatrix, PolyMatrixRing, tuning};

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
        let first = level_shift(checked_shift(shift, a.rows())?, a.len());
        self.form(&self.weak_kernel(a, &first, 0)?, Form::Popov(shift))
    }

    /// Whether the rows of `basis` are a basis of the kernel of a.
    ///
    /// The answer is certain. It takes a product, a rank, a kernel basis and at most one determinant.
    /// [`is_form`](Self::is_form) tells whether the basis is also reduced.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x], [x^2]]")?;
    /// assert!(ring.is_kernel_basis(&ring.parse("[[x, -1]]")?, &a)?);
    /// assert!(!ring.is_kernel_basis(&ring.parse("[[x^2, -x]]")?, &a)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    pub fn is_kernel_basis(&self, basis: &PolyMatrix<F>, a: &PolyMatrix<F>) -> Result<bool, Error> {
        Ok(basis.cols() == a.rows()
            && self.mul(basis, a).is_zero()
            && basis.rows() + self.rank(a)? == a.rows()
            && self.is_saturated_basis(basis)?)
    }

    /// A kernel basis in ordered weak Popov form, for the zero shift.
    pub(crate) fn plain_kernel(&self, a: &PolyMatrix<F>) -> Result<PolyMatrix<F>, Error> {
        self.weak_kernel(a, &vec![0; a.rows()], 0)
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
        if rows == 1 || self.has_visibly_independent_rows(a) {
            return Ok(PolyMatrix::shaped_zero(0, rows));
        }
        if let Some(kernel) = self.kernel_by_minors(a)? {
            return Ok(kernel);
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

    /// The kernel of a matrix with few rows, if its first columns leave at most one dimension. That is
    /// spanned by their cofactors, without the common factor.
    fn kernel_by_minors(&self, a: &PolyMatrix<F>) -> Result<Option<PolyMatrix<F>>, Error> {
        let rows = a.rows();
        if rows > tuning::EXPANSION_SIZE || a.cols() + 1 < rows {
            return Ok(None);
        }
        let row = self.cross(&a.block(.., ..rows - 1).transpose());
        if row.is_zero() {
            return Ok(None);
        }
        if !self.mul(&row, &a.block(.., rows - 1..)).is_zero() {
            return Ok(Some(PolyMatrix::shaped_zero(0, rows)));
        }
        let common = self.common_factor(&row, Poly::zero())?;
        Ok(Some(if common.len() == 1 { row } else { self.entry_quotients(&row, &common)? }))
    }
}

/// The shift for a first kernel basis of a matrix of length `len`. The order of the approximants grows
/// with the spread of the shift, so a wide one is left to a later reduction.
pub(crate) fn level_shift(mut shift: Vec<i64>, len: usize) -> Vec<i64> {
    if spread(&shift) > 2 * len as u64 {
        shift.fill(0);
    }
    shift
}

/// The shifted degrees of rows that are not zero.
fn degrees<F: Field>(a: &PolyMatrix<F>, shift: &[i64]) -> Vec<i64> {
    a.row_pivots(shift).flatten().map(|pivot| pivot.shifted(shift)).collect()
}
