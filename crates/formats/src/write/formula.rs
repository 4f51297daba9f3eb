//! Polynomials as formulas, with coefficients of least absolute value: `y^2 - (1 + x)*y - 2*x`.

use std::io::{self, Write};

use recur::{BiPoly, PrimeField};

use super::{Out, number};
use crate::Format;

/// Python's compiler recurses once for each term of a sum, so longer sums get brackets.
const PYTHON_SUM: usize = 64;

/// Writes the term of some exponent with its sign; the flag says that it starts a sum.
type Term<'a> = dyn FnMut(&mut Out<'_>, usize, bool) -> io::Result<()> + 'a;

#[derive(Clone, Copy)]
pub(super) struct Formula<F> {
    field: F,
    is_python: bool,
}

impl<F: PrimeField> Formula<F> {
    pub(super) fn new(field: F, format: Format) -> Self {
        Self { field, is_python: format == Format::Sage }
    }

    /// An element of A, constant first.
    pub(super) fn element(self, out: &mut Out<'_>, coeffs: &[F::Elem]) -> io::Result<()> {
        self.series(out, coeffs, false)
    }

    /// An element of A\[y\], by falling degree in y.
    pub(super) fn poly(self, out: &mut Out<'_>, poly: &BiPoly<F>) -> io::Result<()> {
        let degrees = (0..poly.coeffs().len()).rev();
        let degrees: Vec<_> =
            degrees.filter(|&j| self.support(poly.coeff(j)).next().is_some()).collect();
        self.sum(out, &degrees, &mut |out, j, is_first| {
            let coeffs = poly.coeff(j);
            let mut support = self.support(coeffs);
            let lowest = support.next().unwrap_or(0);
            let value = self.field.to_i64(coeffs[lowest]);
            sign(out, value < 0, is_first)?;
            if support.next().is_none() {
                return self.monomial(out, value.unsigned_abs(), lowest, j);
            }
            out.write_all(b"(")?;
            self.series(out, coeffs, value < 0)?;
            out.write_all(b")")?;
            self.power(out, b"y", j, true).map(drop)
        })
    }

    fn support(self, coeffs: &[F::Elem]) -> impl Iterator<Item = usize> {
        (0..coeffs.len()).filter(move |&i| !self.field.is_zero(coeffs[i]))
    }

    fn series(self, out: &mut Out<'_>, coeffs: &[F::Elem], negate: bool) -> io::Result<()> {
        self.sum(out, &self.support(coeffs).collect::<Vec<_>>(), &mut |out, i, is_first| {
            let value = self.field.to_i64(coeffs[i]);
            sign(out, (value < 0) != negate, is_first)?;
            self.monomial(out, value.unsigned_abs(), i, 0)
        })
    }

    fn sum(self, out: &mut Out<'_>, exponents: &[usize], term: &mut Term<'_>) -> io::Result<()> {
        if exponents.is_empty() {
            return out.write_all(b"0");
        }
        if !self.is_python || exponents.len() <= PYTHON_SUM {
            return exponents
                .iter()
                .enumerate()
                .try_for_each(|(k, &exponent)| term(out, exponent, k == 0));
        }
        let part = PYTHON_SUM.pow((exponents.len() - 1).ilog(PYTHON_SUM));
        super::join(out, exponents.chunks(part), b" + ", |out, part| {
            out.write_all(b"(")?;
            self.sum(out, part, term)?;
            out.write_all(b")")
        })
    }

    pub(super) fn monomial(
        self,
        out: &mut Out<'_>,
        size: u64,
        x: usize,
        y: usize,
    ) -> io::Result<()> {
        let has_number = size != 1 || (x, y) == (0, 0);
        if has_number {
            number(out, size)?;
        }
        let has_factor = self.power(out, b"x", x, has_number)?;
        self.power(out, b"y", y, has_factor).map(drop)
    }

    /// Writes a factor unless it is 1, and tells whether the product now has any.
    #[inline]
    fn power(
        self,
        out: &mut Out<'_>,
        name: &[u8; 1],
        exponent: usize,
        has_factor: bool,
    ) -> io::Result<bool> {
        if exponent == 0 {
            return Ok(has_factor);
        }
        if has_factor {
            out.write_all(b"*")?;
        }
        out.write_all(name)?;
        if exponent > 1 {
            if self.is_python {
                out.write_all(b"**")?
            } else {
                out.write_all(b"^")?
            }
            number(out, exponent as u64)?;
        }
        Ok(true)
    }
}

#[inline]
fn sign(out: &mut Out<'_>, is_negative: bool, is_first: bool) -> io::Result<()> {
    match (is_first, is_negative) {
        (true, false) => Ok(()),
        (true, true) => out.write_all(b"-"),
        (false, _) => out.write_all(&[b' ', if is_negative { b'-' } else { b'+' }, b' ']),
    }
}
