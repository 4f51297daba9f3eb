//! Polynomials and ideals as text.

use std::fmt::{self, Display, Formatter};

use ff::Field;
use truncpoly::Notation;

use crate::{BiPoly, BiRing, Ideal, Monomial};

impl<F: Field> BiRing<F> {
    /// Shows a polynomial term by term, largest first, with coefficients of least absolute value.
    ///
    /// ```
    /// let ring = bivariate::BiRing::new(bivariate::ff::Fp32::new(97)?, 2)?;
    /// assert_eq!(ring.display(&ring.poly([[1, 0], [0, -2], [1, 0]])).to_string(), "y^2 - 2*x*y + 1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn display<'a>(&self, poly: &'a BiPoly<F>) -> impl Display + use<'a, F> {
        Expanded { field: self.field(), poly }
    }
}

struct Expanded<'a, F: Field> {
    field: F,
    poly: &'a BiPoly<F>,
}

impl<F: Field> Display for Expanded<'_, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let precision = self.poly.precision();
        let term = |(index, &coeff)| {
            (self.field.display(coeff), [("x", index % precision), ("y", index / precision)])
        };
        Notation::Plain.write_sum(f, self.poly.as_flat().iter().enumerate().rev().map(term))
    }
}

/// Writes `1`, `x`, `y^3` or `x^2*y`.
impl Display for Monomial {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Notation::Plain.write_sum(f, [(1, [("x", self.x), ("y", self.y)])])
    }
}

/// Writes the basis as `<y^2 - 1, x*y - x>`.
impl<F: Field> Display for Ideal<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("<")?;
        for (index, poly) in self.basis().iter().enumerate() {
            write!(f, "{}{}", if index == 0 { "" } else { ", " }, self.ring().display(poly))?;
        }
        f.write_str(">")
    }
}

impl<F: Field> fmt::Debug for Ideal<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Ideal {self} over {:?} modulo x^{}",
            self.ring().field(),
            self.ring().precision()
        )
    }
}
