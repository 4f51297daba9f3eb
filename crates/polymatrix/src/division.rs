//! Series inverses and solutions, and division with remainder.

use ff::{Field, zeros};
use truncpoly::newton_steps;

use crate::error::{check_order, check_square};
use crate::matrix::{Builder, places};
use crate::{Error, PolyMatrix, PolyMatrixRing, tuning};

impl<F: Field> PolyMatrixRing<F> {
    /// a⁻¹ mod x^`len`, by Newton's iteration in O(n³·`len`).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[1, x], [x, 1]]")?;
    /// assert_eq!(ring.inv_series(&a, 3)?, ring.parse("[[1 + x^2, -x], [-x, 1 + x^2]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if a(0) is singular. Also if a is not square, `len` is too large, or
    /// the monitor cancels.
    pub fn inv_series(&self, a: &PolyMatrix<F>, len: usize) -> Result<PolyMatrix<F>, Error> {
        check_square(a)?;
        check_order(len)?;
        let constant = self.dense().inv(&a.coeff(0)).ok_or(Error::NotInvertible)?;
        let mut inverse = PolyMatrix::from(constant).slice(0..len);
        // The products are this crate's, which know dense methods and uneven degrees.
        for step in newton_steps(1, if a.len() > 1 { len } else { 0 }) {
            self.monitor.report("series inverse", step.start, len)?;
            let error = self.neg(&self.mul_middle(&inverse, a, step.clone()));
            let high = self.mul_trunc(&error, &inverse, step.len());
            inverse = concatenate(&[inverse, high], step.start, a.rows(), a.cols());
        }
        Ok(inverse)
    }

    /// The X with X·a ≡ b mod x^`len` and degree below `len`.
    ///
    /// For k rows in b this takes O(n³d + kn²·`len`), as only d terms of the inverse are formed.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("[[1, x], [x, 1]]")?, ring.parse("[[1, 0]]")?);
    /// assert_eq!(ring.solve_series(&a, &b, 4)?, ring.parse("[[1 + x^2, -x - x^3]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if a(0) is singular. Also if the shapes do not fit, `len` is too
    /// large, or the monitor cancels.
    pub fn solve_series(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        len: usize,
    ) -> Result<PolyMatrix<F>, Error> {
        check_divisor(b, a)?;
        check_order(len)?;
        let step = a.len().max(tuning::lifting_step(a.rows())).min(len).max(1);
        let inverse = self.inv_series(a, step)?;
        let (mut pieces, mut carry) = (Vec::new(), PolyMatrix::shaped_zero(b.rows(), b.cols()));
        for done in (0..len).step_by(step) {
            self.monitor.report("series solution", done, len)?;
            if let Some(last) = pieces.last() {
                carry = self.mul_middle(last, a, step..2 * step);
            }
            let rest = self.sub(&b.slice(done..done + step), &carry);
            pieces.push(self.mul_trunc(&rest, &inverse, step.min(len - done)));
        }
        Ok(concatenate(&pieces, step, b.rows(), b.cols()))
    }

    /// The unique Q and R with a = Q·b + R such that R·b⁻¹ is strictly proper.
    ///
    /// If b is column reduced, each column of R has a lower degree than that of b, and the cost is that
    /// of a [series solution](Self::solve_series) as long as Q. Any other b is reduced first.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("[[x^2, 3]]")?, ring.parse("[[x, 1], [0, x]]")?);
    /// let (quotient, remainder) = ring.div_rem(&a, &b)?;
    /// assert_eq!(quotient, ring.parse("[[x, -1]]")?);
    /// assert_eq!(remainder, ring.parse("[[0, 3]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Singular`] if b is. Also if the shapes do not fit, or the monitor cancels.
    pub fn div_rem(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
    ) -> Result<(PolyMatrix<F>, PolyMatrix<F>), Error> {
        check_divisor(a, b)?;
        let (size, columns) = (b.rows(), b.transpose());
        let quotient = if self.dense().rank(&columns.leading_matrix(None)?) == size {
            self.quotient(a, b)?
        } else {
            let reduced = self.weak_popov(&columns, &vec![0; size], true)?;
            if reduced.basis.rows() < size {
                return Err(Error::Singular);
            }
            self.quotient(&self.mul(a, &reduced.image.transpose()), &reduced.basis.transpose())?
        };
        let len = b.len().saturating_sub(1);
        let remainder = self.sub(&a.slice(0..len), &self.mul_trunc(&quotient, b, len));
        Ok((quotient, remainder))
    }

    /// The polynomial part of a·b⁻¹ for a column reduced b: a series at infinity.
    pub(crate) fn quotient(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
    ) -> Result<PolyMatrix<F>, Error> {
        let lens = b.col_lens();
        let excess = a.col_lens().into_iter().zip(&lens).map(|(a, &b)| (a + 1).saturating_sub(b));
        let len = excess.max().unwrap_or(0);
        let (divisor, dividend) =
            (reverse(b, |col| lens[col]), reverse(a, |col| lens[col] + len - 1));
        Ok(reverse(&self.solve_series(&divisor, &dividend, len)?, |_| len))
    }
}

fn check_divisor<F: Field>(dividend: &PolyMatrix<F>, divisor: &PolyMatrix<F>) -> Result<(), Error> {
    check_square(divisor)?;
    let (cols, size) = (dividend.cols(), divisor.rows());
    if cols == size { Ok(()) } else { Err(Error::ColumnCount { cols, size }) }
}

/// Reverses each entry as a list of `len(column)` coefficients.
fn reverse<F: Field>(a: &PolyMatrix<F>, len: impl Fn(usize) -> usize) -> PolyMatrix<F> {
    let mut out = Builder::with_capacity(a.entries().len(), 0);
    for (row, col) in places(a.rows(), a.cols()) {
        out.push_with(a.entry(row, col), len(col), <[_]>::reverse);
    }
    out.finish(a.rows(), a.cols())
}

/// The sum of `pieces[k]`·x^(k·`step`), for pieces of length at most `step`.
fn concatenate<F: Field>(
    pieces: &[PolyMatrix<F>],
    step: usize,
    rows: usize,
    cols: usize,
) -> PolyMatrix<F> {
    let len =
        pieces.iter().rposition(|piece| !piece.is_zero()).map_or(0, |k| k * step + pieces[k].len());
    let mut coeffs = zeros::<F>(rows * cols * len);
    for (k, piece) in pieces.iter().enumerate().filter(|(_, piece)| !piece.is_zero()) {
        for (at, entry) in piece.entries().enumerate() {
            coeffs[at * len + k * step..][..entry.len()].copy_from_slice(entry);
        }
    }
    PolyMatrix::shaped_flat(rows, cols, len, coeffs)
}
