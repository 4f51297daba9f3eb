//! Rows modulo the row space of a matrix: normal forms, and the relations among them.

use ff::Field;

use crate::error::{check_divisor, check_same_cols, checked_shift};
use crate::kernel::level_shift;
use crate::{Error, Form, Pivot, PolyMatrix, PolyMatrixRing};

impl<F: Field> PolyMatrixRing<F> {
    /// The normal form of each row of a modulo the row space of b, for a shift with n entries.
    ///
    /// In each pivot column of the shifted Popov form of b, the result has a lower degree than the
    /// pivot. That makes it unique, and gives each row the least shifted degree in its class. This
    /// takes that [`form`](Self::form) and a [division](Self::div_rem).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("[[x^2, 1]]")?, ring.parse("[[x, 1]]")?);
    /// assert_eq!(ring.reduce(&a, &b, None)?, ring.parse("[[0, 1 - x]]")?);
    /// assert_eq!(ring.reduce(&a, &b, Some(&[0, 5]))?, ring.parse("[[x^2 - x, 0]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the numbers of columns differ, the shift does not fit, or the monitor cancels.
    pub fn reduce(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shift: Option<&[i64]>,
    ) -> Result<PolyMatrix<F>, Error> {
        check_same_cols(a, b)?;
        Ok(self.divide_by_popov(a, &self.form(b, Form::Popov(shift))?, shift)?.1)
    }

    /// Q and R with a = Q·b + R, where R is the [normal form](Self::reduce).
    ///
    /// Q is unique if the rows of b are independent.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("[[x^2, 1]]")?, ring.parse("[[x, 1]]")?);
    /// let (quotient, remainder) = ring.reduce_with_quotient(&a, &b, None)?;
    /// assert_eq!((quotient, remainder), (ring.parse("[[x]]")?, ring.parse("[[0, 1 - x]]")?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the numbers of columns differ, the shift does not fit, or the monitor cancels.
    pub fn reduce_with_quotient(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shift: Option<&[i64]>,
    ) -> Result<(PolyMatrix<F>, PolyMatrix<F>), Error> {
        check_same_cols(a, b)?;
        let (popov, transform) = self.form_with_transform(b, Form::Popov(shift))?;
        let (quotient, remainder) = self.divide_by_popov(a, &popov, shift)?;
        Ok((self.mul(&quotient, &transform.block(..popov.rows(), ..)), remainder))
    }

    /// The quotient and the normal form modulo a shifted Popov form, whose pivot columns are reduced.
    pub(crate) fn divide_by_popov(
        &self,
        a: &PolyMatrix<F>,
        popov: &PolyMatrix<F>,
        shift: Option<&[i64]>,
    ) -> Result<(PolyMatrix<F>, PolyMatrix<F>), Error> {
        if popov.rows() == popov.cols() {
            return self.div_rem(a, popov);
        }
        let cols = Pivot::cols(&popov.pivots(shift)?.into_iter().flatten().collect::<Vec<_>>());
        let quotient = self.quotient(&a.select_cols(&cols), &popov.select_cols(&cols))?;
        let remainder = self.sub(a, &self.mul(&quotient, popov));
        Ok((quotient, remainder))
    }

    /// The basis in shifted Popov form of the rows p for which p·f is in the row space of the
    /// nonsingular n×n matrix `modulus`. The shift has m entries, and the basis is m×m.
    ///
    /// This takes a division and a [kernel basis](Self::kernel_basis) of f above the modulus:
    /// O((m + n)³d) for a modulus of degree d and a balanced shift.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// // Modulo x² + 1, the inverse of x is −x.
    /// let (f, modulus) = (ring.parse("[[x], [-1]]")?, ring.parse("[[x^2 + 1]]")?);
    /// let basis = ring.relation_basis(&f, &modulus, Some(&[0, 9]))?;
    /// assert_eq!(basis, ring.parse("[[x^2 + 1, 0], [-x, 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Singular`] if the modulus is. Also if the shapes or the shift do not fit, or the
    /// monitor cancels.
    pub fn relation_basis(
        &self,
        f: &PolyMatrix<F>,
        modulus: &PolyMatrix<F>,
        shift: Option<&[i64]>,
    ) -> Result<PolyMatrix<F>, Error> {
        check_divisor(f, modulus)?;
        let first = checked_shift(shift, f.rows())?;
        let (f, modulus) = self.simplified(f, modulus)?;
        // In a row [p | q] of the kernel, q has a lower degree than p. So it holds no pivot.
        let mut both = level_shift(first, modulus.len());
        both.resize(f.rows() + f.cols(), both.iter().copied().min().unwrap_or(0));
        let kernel = self.weak_kernel(&f.stack(&modulus), &both, 0)?;
        self.form(&kernel.block(.., ..f.rows()), Form::Popov(shift))
    }

    /// Whether the rows of `basis` are a basis of the [relations](Self::relation_basis) of f.
    ///
    /// The answer is certain. It takes a division, a kernel basis and at most one determinant.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (f, modulus) = (ring.parse("[[x + 1]]")?, ring.parse("[[x^2 - 1]]")?);
    /// assert!(ring.is_relation_basis(&ring.parse("[[x - 1]]")?, &f, &modulus)?);
    /// assert!(!ring.is_relation_basis(&modulus, &f, &modulus)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Singular`] if the modulus is. Also if f does not fit it, or the monitor cancels.
    pub fn is_relation_basis(
        &self,
        basis: &PolyMatrix<F>,
        f: &PolyMatrix<F>,
        modulus: &PolyMatrix<F>,
    ) -> Result<bool, Error> {
        check_divisor(f, modulus)?;
        let (f, modulus) = self.simplified(f, modulus)?;
        if (basis.rows(), basis.cols()) != (f.rows(), f.rows()) {
            return Ok(false);
        }
        let (quotient, remainder) = self.div_rem(&self.mul(basis, &f), &modulus)?;
        Ok(remainder.is_zero() && self.is_saturated_basis(&basis.augment(&quotient))?)
    }

    /// A pair with the same relations, in which each diagonal entry of the modulus has a higher degree
    /// than the rest of its column, and than that column of f. None of them is constant.
    fn simplified(
        &self,
        f: &PolyMatrix<F>,
        modulus: &PolyMatrix<F>,
    ) -> Result<(PolyMatrix<F>, PolyMatrix<F>), Error> {
        let size = modulus.rows();
        let dominates = |col| {
            let len = modulus.entry(col, col).len();
            len > 0 && (0..size).all(|row| row == col || modulus.entry(row, col).len() < len)
        };
        let modulus = match (0..size).all(dominates) {
            true => modulus.clone(),
            false => self.form(modulus, Form::Popov(None))?,
        };
        if modulus.rows() < size {
            return Err(Error::Singular);
        }
        let kept: Vec<_> = (0..size).filter(|&col| modulus.entry(col, col).len() > 1).collect();
        Ok((self.div_rem(f, &modulus)?.1.select_cols(&kept), modulus.select(&kept, &kept)))
    }
}
