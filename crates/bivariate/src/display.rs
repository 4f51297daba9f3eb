//! Polynomials and ideals as text.

use std::fmt::{self, Display, Formatter};

use ff::PrimeField;

use crate::{BiPoly, BiRing, Ideal, Monomial};

impl<F: PrimeField> BiRing<F> {
    /// Shows a polynomial term by term, largest first, with coefficients of least absolute value:
    /// `y^2 - 2*x*y + 1`.
    pub fn display<'a>(&self, poly: &'a BiPoly<F>) -> impl Display + use<'a, F> {
        Expanded { field: self.field(), poly }
    }
}

struct Expanded<'a, F: PrimeField> {
    field: F,
    poly: &'a BiPoly<F>,
}

impl<F: PrimeField> Display for Expanded<'_, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.poly.is_zero() {
            return f.write_str("0");
        }
        let precision = self.poly.precision();
        let terms =
            self.poly.as_flat().iter().enumerate().rev().filter(|(_, c)| !self.field.is_zero(**c));
        for (count, (index, &coeff)) in terms.enumerate() {
            let (value, monomial) =
                (self.field.to_i64(coeff), Monomial { x: index % precision, y: index / precision });
            f.write_str(match (count, value < 0) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            match value.unsigned_abs() {
                1 => write!(f, "{monomial}")?,
                size if index == 0 => write!(f, "{size}")?,
                size => write!(f, "{size}*{monomial}")?,
            }
        }
        Ok(())
    }
}

/// Writes `1`, `x`, `y^3` or `x^2*y`.
impl Display for Monomial {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let power = |f: &mut Formatter<'_>, name, exponent| match exponent {
            0 => Ok(()),
            1 => write!(f, "{name}"),
            _ => write!(f, "{name}^{exponent}"),
        };
        power(f, 'x', self.x)?;
        match (self.x, self.y) {
            (0, 0) => f.write_str("1")?,
            (1.., 1..) => f.write_str("*")?,
            _ => {}
        }
        power(f, 'y', self.y)
    }
}

/// Writes the basis as `<y^2 - 1, x*y - x>`.
impl<F: PrimeField> Display for Ideal<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("<")?;
        for (index, poly) in self.basis().iter().enumerate() {
            write!(f, "{}{}", if index == 0 { "" } else { ", " }, self.ring().display(poly))?;
        }
        f.write_str(">")
    }
}
