//! Formulas from [`Notation`], written to a stream of bytes.

use std::fmt;
use std::io::{self, Write};

use recur::truncpoly::Notation;
use recur::{BiPoly, PrimeField};

use super::Out;
use crate::Format;

/// Lets what writes text write bytes, and keeps the cause of a failure.
pub(super) struct Text<'a, 'b> {
    out: &'a mut Out<'b>,
    failure: Option<io::Error>,
}

impl fmt::Write for Text<'_, '_> {
    #[inline(always)]
    fn write_char(&mut self, c: char) -> fmt::Result {
        self.write_str(c.encode_utf8(&mut [0; 4]))
    }

    #[inline(always)]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // Most pieces are this short, and a copy of a known length is no call.
        let outcome = match *text.as_bytes() {
            [a] => self.out.write_all(&[a]),
            [a, b] => self.out.write_all(&[a, b]),
            [a, b, c] => self.out.write_all(&[a, b, c]),
            [a, b, c, d] => self.out.write_all(&[a, b, c, d]),
            _ => self.out.write_all(text.as_bytes()),
        };
        outcome.map_err(|error| {
            self.failure = Some(error);
            fmt::Error
        })
    }
}

pub(super) fn as_text(
    out: &mut Out<'_>,
    write: impl FnOnce(&mut Text<'_, '_>) -> fmt::Result,
) -> io::Result<()> {
    let mut text = Text { out, failure: None };
    write(&mut text).map_err(|error| text.failure.unwrap_or_else(|| io::Error::other(error)))
}

/// Writes polynomials with coefficients of least absolute value: `y^2 - (1 + x)*y - 2*x`.
#[derive(Clone, Copy)]
pub(super) struct Formula<F> {
    field: F,
    notation: Notation,
}

impl<F: PrimeField> Formula<F> {
    pub(super) fn new(field: F, format: Format) -> Self {
        let notation = if format == Format::Sage { Notation::Python } else { Notation::Plain };
        Self { field, notation }
    }

    /// An element of A, constant first.
    pub(super) fn element(self, out: &mut Out<'_>, coeffs: &[F::Elem]) -> io::Result<()> {
        as_text(out, |out| self.notation.write_polynomial(out, "x", self.integers(coeffs)))
    }

    /// An element of A\[y\], by falling degree in y.
    pub(super) fn poly(self, out: &mut Out<'_>, poly: &BiPoly<F>) -> io::Result<()> {
        let terms =
            (0..poly.coeffs().len()).rev().map(|j| (self.integers(poly.coeff(j)), ("y", j)));
        as_text(out, |out| self.notation.write_collected(out, "x", terms))
    }

    pub(super) fn power_of_x(self, out: &mut Out<'_>, exponent: usize) -> io::Result<()> {
        as_text(out, |out| self.notation.write_sum(out, [(1, [("x", exponent)])]))
    }

    fn integers(self, coeffs: &[F::Elem]) -> impl Iterator<Item = i64> + Clone {
        // Half of a basis with many corners is zeros.
        coeffs
            .iter()
            .map(move |&coeff| if self.field.is_zero(coeff) { 0 } else { self.field.to_i64(coeff) })
    }
}
