//! Series inverses and solutions, and division with remainder.

use ff::{Field, zeros};
use truncpoly::newton_steps;

use crate::error::{check_divisor, check_order, check_same_cols, check_square};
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

    /// An X of degree below `len` with X·a ≡ b mod x^`len`, for a matrix a of any shape and rank.
    ///
    /// If a(0) is invertible, this is [`solve_series`](Self::solve_series). Otherwise it takes
    /// approximant bases, O(m(m + k)(m + n)·`len`) for k rows in b, and X is the one solution that is
    /// [reduced](Self::reduce) modulo the approximants of a.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, x^2]]")?;
    /// let solution = ring.solve_series_general(&a, &ring.parse("[[x + x^2, x^2]]")?, 3)?;
    /// assert_eq!(solution, ring.parse("[[1 + x]]")?);
    /// assert_eq!(ring.solve_series_general(&a, &ring.parse("[[1, x]]")?, 3), Err(Error::NoSolution));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] if there is none. Also if the numbers of columns differ, `len` is too
    /// large, or the monitor cancels.
    pub fn solve_series_general(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        len: usize,
    ) -> Result<PolyMatrix<F>, Error> {
        check_same_cols(b, a)?;
        check_order(len)?;
        let size = a.rows();
        if size == a.cols() && self.dense().rank(&a.coeff(0)) == size {
            return self.solve_series(a, b, len);
        }
        let (step, mut parts) = (size.max(1), Vec::new());
        for first in (0..b.rows()).step_by(step) {
            // With this shift, the last rows of the basis are [X | I] if there is any such approximant.
            let part = b.block(first..b.rows().min(first + step), ..);
            let shift = [vec![0; size], vec![len as i64; part.rows()]].concat();
            let both = a.stack(&self.neg(&part));
            let basis = self.popov_approximant_basis(&both, &[len], Some(&shift))?;
            if basis.block(size.., size..) != self.shaped_identity(part.rows()) {
                return Err(Error::NoSolution);
            }
            parts.push(basis.block(size.., ..size));
        }
        Ok(PolyMatrix::stack_all(&parts, size))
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

    /// The unique Q and R with a = b·Q + R such that b⁻¹·R is strictly proper: the mirror image of
    /// [`div_rem`](Self::div_rem).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("[[3], [x^2]]")?, ring.parse("[[x, 1], [0, x]]")?);
    /// let (quotient, remainder) = ring.left_div_rem(&a, &b)?;
    /// assert_eq!((quotient, remainder), (ring.parse("[[-1], [x]]")?, ring.parse("[[3], [0]]")?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Singular`] if b is. Also if the shapes do not fit, or the monitor cancels.
    pub fn left_div_rem(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
    ) -> Result<(PolyMatrix<F>, PolyMatrix<F>), Error> {
        check_square(b)?;
        if a.rows() != b.rows() {
            return Err(Error::RowCount { rows: a.rows(), size: b.rows() });
        }
        let (quotient, remainder) = self.div_rem(&a.transpose(), &b.transpose())?;
        Ok((quotient.transpose(), remainder.transpose()))
    }

    /// Q and R with a = Q·b + R, for a matrix b of any shape and rank. Each column of R is zero or has
    /// a lower degree than that of b.
    ///
    /// For a nonsingular b, this is [`div_rem`](Self::div_rem). Otherwise Q is the polynomial part of
    /// the [solution](Self::solve) of X·b = a. If there is none, R is the [normal form](Self::reduce)
    /// for the shift −(column degrees of b).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("[[x^2 + 1, x^3]]")?, ring.parse("[[x, x^2]]")?);
    /// let (quotient, remainder) = ring.div_rem_general(&a, &b)?;
    /// assert_eq!((quotient, remainder), (ring.parse("[[x]]")?, ring.parse("[[1, 0]]")?));
    /// assert_eq!(ring.div_rem_general(&ring.parse("[[x, 0]]")?, &b), Err(Error::NoRemainder));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoRemainder`] if there is no such pair. Also if the numbers of columns differ, or the
    /// monitor cancels.
    pub fn div_rem_general(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
    ) -> Result<(PolyMatrix<F>, PolyMatrix<F>), Error> {
        check_same_cols(a, b)?;
        if b.rows() == b.cols() && self.rank(b)? == b.rows() {
            return self.div_rem(a, b);
        }
        let degrees: Vec<_> = b.col_lens().iter().map(|len| len.saturating_sub(1)).collect();
        let (quotient, remainder) = match self.solve(b, a) {
            Ok((numerator, denominator)) => {
                let quotient = self.entry_quotients(&numerator, &denominator)?;
                let remainder = self.sub(a, &self.mul(&quotient, b));
                (quotient, remainder)
            }
            Err(Error::NoSolution) => {
                let shift: Vec<_> = degrees.iter().map(|&degree| -(degree as i64)).collect();
                self.reduce_with_quotient(a, b, Some(&shift))?
            }
            Err(error) => return Err(error),
        };
        let lower = remainder.col_lens().iter().zip(&degrees).all(|(len, degree)| len <= degree);
        if lower { Ok((quotient, remainder)) } else { Err(Error::NoRemainder) }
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
            (b.reversed(|_, col| lens[col]), a.reversed(|_, col| lens[col] + len - 1));
        Ok(self.solve_series(&divisor, &dividend, len)?.reversed(|_, _| len))
    }

    /// The quotient of each entry by a nonzero polynomial.
    pub(crate) fn entry_quotients(
        &self,
        a: &PolyMatrix<F>,
        divisor: &[F::Elem],
    ) -> Result<PolyMatrix<F>, Error> {
        let divisor = PolyMatrix::shaped(1, 1, [divisor]);
        Ok(self.quotient(&a.as_row().transpose(), &divisor)?.in_shape_of(a))
    }

    /// The remainder of each entry by a nonzero polynomial.
    pub(crate) fn entry_remainders(
        &self,
        a: &PolyMatrix<F>,
        divisor: &[F::Elem],
    ) -> Result<PolyMatrix<F>, Error> {
        let divisor = PolyMatrix::shaped(1, 1, [divisor]);
        Ok(self.div_rem(&a.as_row().transpose(), &divisor)?.1.in_shape_of(a))
    }
}

/// The sum of `pieces[k]`·x^(k·`step`), for pieces of length at most `step`.
pub(crate) fn concatenate<F: Field>(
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
