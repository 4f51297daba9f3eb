//! Series inverses and division with remainder.

use ff::Field;

use crate::poly::{head, reversed, tail, trim};
use crate::trunc::MAX_PRECISION;
use crate::{Error, Grid, GridMut, Poly, PolyRing, tuning};

impl<F: Field> PolyRing<F> {
    /// 1/a mod x^`len`, by Newton's iteration in time O(M(len)).
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let a = ring.parse("x + 1")?;
    /// assert_eq!(ring.inv_series(&a, 3)?, ring.parse("1 - x + x^2")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if the constant term is zero, and [`Error::Precision`] if `len` is
    /// above the largest precision of a [`TruncRing`](crate::TruncRing).
    pub fn inv_series(&self, a: &[F::Elem], len: usize) -> Result<Poly<F>, Error> {
        if len > MAX_PRECISION {
            return Err(Error::Precision { precision: len, limit: MAX_PRECISION });
        }
        let constant = a.first().and_then(|&c| self.field().inv(c)).ok_or(Error::NotInvertible)?;
        Ok(Poly::new(self.inverse(trim(head(a, len)), constant, len)))
    }

    /// a/b mod x^`len`, in time O(M(len)).
    ///
    /// ```
    /// let ring = truncpoly::PolyRing::new(truncpoly::ff::Fp32::new(97)?);
    /// let fibonacci = ring.div_series(&ring.parse("x")?, &ring.parse("1 - x - x^2")?, 7)?;
    /// assert_eq!(fibonacci, ring.poly([0, 1, 1, 2, 3, 5, 8]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for the [inverse](Self::inv_series) of b.
    pub fn div_series(&self, a: &[F::Elem], b: &[F::Elem], len: usize) -> Result<Poly<F>, Error> {
        if len > MAX_PRECISION {
            return Err(Error::Precision { precision: len, limit: MAX_PRECISION });
        }
        // The inverse to half the length gives each half of the quotient (Karp and Markstein).
        let half = if len <= tuning::SERIES_BASE { len } else { len.div_ceil(2) };
        let inverse = self.inv_series(b, half)?;
        let (field, mut quotient) = (self.field(), vec![F::Elem::default(); len]);
        let (low, high) = quotient.split_at_mut(half);
        self.mul_into(low, a, &inverse, 0);
        let mut rest = vec![field.zero(); high.len()];
        self.mul_into(&mut rest, b, low, half);
        field.negate(&mut rest);
        let given = tail(head(a, len), half);
        field.add_assign(&mut rest[..given.len()], given);
        self.mul_into(high, &rest, &inverse, 0);
        Ok(Poly::new(quotient))
    }

    /// The quotient and the remainder of a by b, in time O(M(deg a)).
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let (quotient, rest) = ring.div_rem(&ring.parse("x^2 + 1")?, &ring.parse("x - 1")?)?;
    /// assert_eq!((quotient, rest), (ring.parse("x + 1")?, ring.poly([2])));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if b is zero.
    pub fn div_rem(&self, a: &[F::Elem], b: &[F::Elem]) -> Result<(Poly<F>, Poly<F>), Error> {
        match trim(b) {
            [] => Err(Error::DivisionByZero),
            b => Ok(self.divide(trim(a), b)),
        }
    }

    /// The first `len` coefficients of 1/a, of which `constant` is the first.
    fn inverse(&self, a: &[F::Elem], constant: F::Elem, len: usize) -> Vec<F::Elem> {
        let field = self.field();
        let mut inverse = vec![field.zero(); len];
        let mut known = len;
        while known > tuning::SERIES_BASE {
            known = known.div_ceil(2);
        }
        for k in 0..known {
            let terms = a.iter().skip(1).zip(inverse[..k].iter().rev());
            let start = if k == 0 { field.one() } else { field.zero() };
            let sum = terms.fold(start, |sum, (&a, &b)| field.sub(sum, field.mul(a, b)));
            inverse[k] = field.mul(sum, constant);
        }
        self.complete_inverse(&mut [GridMut::column(&mut inverse)], &[Grid::column(a)], known);
        inverse
    }

    /// Division of trimmed operands by a nonzero b.
    pub(crate) fn divide(&self, a: &[F::Elem], b: &[F::Elem]) -> (Poly<F>, Poly<F>) {
        let (field, degree) = (self.field(), b.len() - 1);
        let len = a.len().saturating_sub(degree);
        let scale = self.leading_inverse(b);
        let mut quotient = vec![field.zero(); len];
        if len.min(degree) <= tuning::LONG_DIVISION {
            let mut rest = a.to_vec();
            for k in (0..len).rev() {
                quotient[k] = field.mul(rest[k + degree], scale);
                field.axpy(&mut rest[k..=k + degree], field.neg(quotient[k]), b);
            }
            return (Poly::new(quotient), Poly::new(rest));
        }
        let inverse = self.inverse(&reversed(&b[b.len().saturating_sub(len)..]), scale, len);
        self.mul_into(&mut quotient, &a[degree..], &reversed(&inverse), len - 1);
        let rest = self.sub(&a[..degree], &self.mul_trunc(&quotient, b, degree));
        (Poly::new(quotient), rest)
    }
}
