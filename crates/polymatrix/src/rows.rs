//! Coefficients, truncations, shifts and reversals, row by row.

use ff::{Field, Matrix};

use crate::error::{check_degree, checked_exponents};
use crate::matrix::{Builder, checked_shape, places};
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
        let kept = self.slice_rows(|row| size(exponent(row).saturating_neg())..usize::MAX);
        let len = |row, len: usize| len.saturating_add(size(exponent(row)));
        kept.check_lens(len)?;
        Ok(kept.padded(|row, _, own| len(row, own), |entry, own| entry.rotate_left(own)))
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
        kept.check_lens(|row, _| len(row))?;
        Ok(kept.reversed(|row, _| len(row)))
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
        self.padded(|row, col, _| len(row, col), |entry, _| entry.reverse())
    }

    /// Pads each nonzero entry to `len(row, column, its length)`, and lets `edit` change it. That is
    /// also told the length before the padding.
    fn padded(
        &self,
        len: impl Fn(usize, usize, usize) -> usize,
        edit: impl Fn(&mut [F::Elem], usize),
    ) -> Self {
        let coeffs = self.entries().map(<[_]>::len).sum();
        let mut out = Builder::with_capacity(self.entries().len(), coeffs);
        for ((row, col), entry) in places(self.rows(), self.cols()).zip(self.entries()) {
            match entry.len() {
                0 => out.push(entry),
                own => out.push_with(entry, len(row, col, own), |padded| edit(padded, own)),
            }
        }
        out.finish(self.rows(), self.cols())
    }

    /// Checks that each nonzero entry can grow to `len(row, its length)`.
    fn check_lens(&self, len: impl Fn(usize, usize) -> usize) -> Result<(), Error> {
        let entries = places(self.rows(), self.cols()).zip(self.entries());
        let mut total = 0usize;
        for ((row, _), entry) in entries.filter(|(_, entry)| !entry.is_empty()) {
            check_degree(len(row, entry.len()) - 1)?;
            total = total.saturating_add(len(row, entry.len()));
        }
        let average = total.div_ceil(self.entries().len().max(1));
        Ok(checked_shape(self.rows(), self.cols())?.check_coeff_room::<F>(average)?)
    }
}
