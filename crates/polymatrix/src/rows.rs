//! Coefficients, truncations, shifts and reversals, row by row.

use ff::{Field, Matrix};

use crate::error::{check_degree, checked_exponents};
use crate::matrix::checked_shape;
use crate::{Error, PolyMatrix};

/// Each of these methods takes one exponent for each row, or a single one for all, and linear time.
impl<F: Field> PolyMatrix<F> {
    /// The matrix whose row i has the coefficients of x^`exponents[i]` in row i.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x + 2, 3], [4x, 5]]")?;
    /// assert_eq!(a.row_coeffs(&[0, 1])?.as_flat(), ring.field().elems([2, 3, 4, 0]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the number of exponents does not fit.
    pub fn row_coeffs(&self, exponents: &[usize]) -> Result<Matrix<F>, Error> {
        let exponent = checked_exponents(exponents, self.rows())?;
        Ok(self.coeffs_at(|row, _| exponent(row)))
    }

    /// Reduces row i modulo x^`lens[i]`.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x^2 + x + 1], [x^2 + x + 1]]")?;
    /// assert_eq!(a.truncate_rows(&[1, 2])?, ring.parse("[[1], [x + 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the number of lengths does not fit.
    pub fn truncate_rows(&self, lens: &[usize]) -> Result<Self, Error> {
        let len = checked_exponents(lens, self.rows())?;
        Ok(self.slice_rows(|row| 0..len(row)))
    }

    /// Multiplies row i by x^`exponents[i]`, and drops the terms of negative degree.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x + 2], [x + 2]]")?;
    /// assert_eq!(a.shift_rows(&[1, -1])?, ring.parse("[[x^2 + 2x], [1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the number of exponents does not fit, or the result is too large.
    pub fn shift_rows(&self, exponents: &[i64]) -> Result<Self, Error> {
        let exponent = checked_exponents(exponents, self.rows())?;
        let size = |exponent: i64| usize::try_from(exponent.max(0)).unwrap_or(usize::MAX);
        let kept = match exponents.iter().any(|&exponent| exponent < 0) {
            true => self.slice_rows(|row| size(exponent(row).saturating_neg())..usize::MAX),
            false => self.clone(),
        };
        if exponents.iter().all(|&exponent| exponent <= 0) {
            return Ok(kept);
        }
        let room = kept.checked_room(|row, len| len.saturating_add(size(exponent(row))))?;
        Ok(kept.raised::<false>(room, |row, _, _| size(exponent(row))))
    }

    /// Reduces row i modulo x^(`degrees[i]` + 1), and takes each entry f to x^`degrees[i]`·f(1/x).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x + 2, 3], [x^2 + 4x + 5, 0]]")?;
    /// assert_eq!(a.reverse_rows(&[2, 1])?, ring.parse("[[2x^2 + x, 3x^2], [5x + 4, 0]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the number of degrees does not fit, or the result is too large.
    pub fn reverse_rows(&self, degrees: &[usize]) -> Result<Self, Error> {
        let degree = checked_exponents(degrees, self.rows())?;
        let len = |row| degree(row).saturating_add(1);
        let kept = self.slice_rows(|row| 0..len(row));
        let room = kept.checked_room(|row, _| len(row))?;
        Ok(kept.raised::<true>(room, |row, _, own| len(row) - own))
    }
}

impl<F: Field> PolyMatrix<F> {
    /// Reverses each entry at its own degree, in linear time.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x + 2, 3, x^2]]")?;
    /// assert_eq!(a.reverse_entries(), ring.parse("[[2x + 1, 3, 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reverse_entries(&self) -> Self {
        self.reversed(|_, _| 0)
    }

    /// Reverses each entry as a list of at least `len(row, column)` coefficients.
    pub(crate) fn reversed(&self, len: impl Fn(usize, usize) -> usize) -> Self {
        let in_row = |row| {
            let nonzero = self.lens(row).enumerate().filter(|&(_, own)| own > 0);
            nonzero.map(|(col, own)| len(row, col).max(own)).sum::<usize>()
        };
        let room = if self.is_zero() { 0 } else { (0..self.rows()).map(in_row).sum() };
        self.raised::<true>(room, |row, col, own| len(row, col).saturating_sub(own))
    }

    /// The number of coefficients if each nonzero entry grows to `len(row, its length)`.
    fn checked_room(&self, len: impl Fn(usize, usize) -> usize) -> Result<usize, Error> {
        let (mut total, mut longest) = (0usize, 1);
        for row in 0..self.rows() {
            for len in self.lens(row).filter(|&own| own > 0).map(|own| len(row, own)) {
                (total, longest) = (total.saturating_add(len), longest.max(len));
            }
        }
        check_degree(longest - 1)?;
        let average = total.div_ceil(self.entries().len().max(1));
        checked_shape(self.rows(), self.cols())?.check_coeff_room::<F>(average)?;
        Ok(total)
    }
}
