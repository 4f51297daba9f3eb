//! Bases of a row space and of its saturation, and their completion (Zhou and Labahn).
//!
//! The saturation of a module holds every polynomial row that has a nonzero multiple in it. It is the
//! kernel of the kernel on the other side. A basis of it has independent rows at every point.

use ff::Field;
use truncpoly::Poly;

use crate::degrees::partition;
use crate::error::checked_shift;
use crate::{Error, Form, Pivot, PolyMatrix, PolyMatrixRing, tuning};

impl<F: Field> PolyMatrixRing<F> {
    /// A basis of the row space, of degree at most d; a itself if its rows are independent.
    ///
    /// This takes two kernel bases, O(m²(m + n)d). Unlike a [`form`](Self::form), it does not depend
    /// on the degree of a transform.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let basis = ring.row_basis(&ring.parse("[[x^2, x], [x^2 + x, x + 1]]")?)?;
    /// assert_eq!(ring.form(&basis, Form::Hermite)?, ring.parse("[[x, 1]]")?);
    /// assert_eq!(basis.rows(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    pub fn row_basis(&self, a: &PolyMatrix<F>) -> Result<PolyMatrix<F>, Error> {
        let kernel = self.plain_kernel(a)?;
        if kernel.rows() == 0 {
            return Ok(a.clone());
        }
        // The rows of `span` are a reduced basis of the saturated column space. So a = spanᵀ·B, where
        // B is no longer than a, and B is a basis because spanᵀ has a left inverse.
        let span = self.plain_kernel(&kernel.transpose())?;
        let echelon = self.dense().echelon(&span.coeff(0));
        let rows = echelon.col_rank_profile();
        let (square, image) = (span.select_cols(rows), a.select_rows(rows).transpose());
        Ok(self.solve_series(&square, &image, a.len())?.transpose())
    }

    /// The basis in shifted Popov form of the polynomial rows that are combinations over F_p(x) of
    /// the rows of a. The shift has n entries. This takes two [kernel bases](Self::kernel_basis).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x^2 - 1, x + 1]]")?;
    /// assert_eq!(ring.saturation(&a, None)?, ring.parse("[[x - 1, 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shift does not fit, or the monitor cancels.
    pub fn saturation(
        &self,
        a: &PolyMatrix<F>,
        shift: Option<&[i64]>,
    ) -> Result<PolyMatrix<F>, Error> {
        checked_shift(shift, a.cols())?;
        self.kernel_basis(&self.plain_kernel(&a.transpose())?.transpose(), shift)
    }

    /// n − r rows, for the rank r, that complete a basis of the [saturation](Self::saturation) to a
    /// unimodular matrix.
    ///
    /// Below a they give the rank n, and add only ones to its invariant factors. So if a is part of
    /// some unimodular matrix, they make it one. This takes a kernel basis, and as a rule one
    /// approximant basis.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x^2, x + 1, x]]")?;
    /// assert!(ring.is_unimodular(&a.stack(&ring.basis_completion(&a)?))?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    pub fn basis_completion(&self, a: &PolyMatrix<F>) -> Result<PolyMatrix<F>, Error> {
        // The rows C complete a if C·K is unimodular for its right kernel K, whose rows span all.
        let kernel = self.plain_kernel(&a.transpose())?.transpose();
        if let Some(completion) = self.completion_at_infinity(&kernel)? {
            return Ok(completion);
        }
        Ok(self.weak_popov(&kernel, &vec![0; kernel.cols()], true)?.image)
    }

    /// Rows as [`basis_completion`](Self::basis_completion) gives them, by the slower way of the
    /// [Smith form](Self::smith_form_with_transforms) U·a·V: they are the last n − r rows of V⁻¹.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x^2, x + 1, x]]")?;
    /// assert!(ring.is_unimodular(&a.stack(&ring.basis_completion_by_smith_form(&a)?))?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    pub fn basis_completion_by_smith_form(
        &self,
        a: &PolyMatrix<F>,
    ) -> Result<PolyMatrix<F>, Error> {
        let (form, _, right) = self.smith_form_with_transforms(a)?;
        let rank = form.entries().filter(|entry| !entry.is_empty()).count();
        Ok(self.inv(&right)?.0.block(rank.., ..))
    }

    /// The reversal of a reduced approximant basis is unimodular. For the reversal of K, and an order
    /// that suits a generic K, it holds the whole left kernel as a rule. Then its other rows are a C.
    fn completion_at_infinity(
        &self,
        kernel: &PolyMatrix<F>,
    ) -> Result<Option<PolyMatrix<F>>, Error> {
        let (lens, rank) = (kernel.col_lens(), kernel.rows() - kernel.cols());
        let degree = lens.iter().map(|len| len - 1).sum::<usize>().div_ceil(rank.max(1));
        let orders: Vec<_> = lens.iter().map(|len| len + degree).collect();
        let basis = self.pm_basis(&kernel.reversed(|_, col| lens[col]), &orders, None)?;
        let row_lens = basis.row_lens();
        let transform = basis.reversed(|row, _| row_lens[row]);
        let (zero, others) = partition(&self.mul(&transform, kernel).row_lens(), 0);
        Ok((zero.len() == rank).then(|| transform.select_rows(&others)))
    }

    /// Whether a is square and has a polynomial inverse. Takes at most one determinant.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// assert!(ring.is_unimodular(&ring.parse("[[x, x + 1], [x - 1, x]]")?)?);
    /// assert!(!ring.is_unimodular(&ring.parse("[[x, 1], [1, x]]")?)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    pub fn is_unimodular(&self, a: &PolyMatrix<F>) -> Result<bool, Error> {
        let (field, dense) = (self.field(), self.dense());
        Ok(a.rows() == a.cols()
            && dense.determinant(&a.coeff(0)) == dense.determinant(&self.eval(a, field.one()))
            && self.determinant(a)?.degree() == Some(0))
    }

    /// Whether the rows are a basis of their saturation: then the maximal minors have the gcd 1.
    ///
    /// They are that gcd times the complementary minors of a kernel basis on the other side, so the
    /// degrees of one pair of minors decide, or the largest degrees of all.
    pub(crate) fn is_saturated_basis(&self, a: &PolyMatrix<F>) -> Result<bool, Error> {
        if a.cols() <= tuning::EXPANSION_SIZE {
            return Ok(self.common_factor(&self.maximal_minors(a), Poly::zero())?.len() == 1);
        }
        let kernel = self.plain_kernel(&a.transpose())?;
        if a.rows() + kernel.rows() != a.cols() {
            return Ok(false);
        }
        let pivots: Vec<_> = kernel.row_pivots(&vec![0; a.cols()]).flatten().collect();
        let (degree, cols) = (pivots.iter().map(|pivot| pivot.degree).sum(), Pivot::cols(&pivots));
        if self.is_form(a, Form::Reduced(None))? {
            return Ok(a.row_lens().iter().map(|len| len - 1).sum::<usize>() == degree);
        }
        let outside: Vec<_> =
            (0..a.cols()).filter(|col| cols.binary_search(col).is_err()).collect();
        Ok(self.determinant(&a.select_cols(&outside))?.degree() == Some(degree))
    }
}
