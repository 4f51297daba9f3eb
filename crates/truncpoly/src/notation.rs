//! Polynomials as formulas. Every formula that the workspace writes comes from here.

use std::fmt::{self, Display, Formatter, Write};

use ff::{DisplayElem, Field};

use crate::{PolyRing, TruncRing};

/// Python's compiler recurses once for each term of a sum, so longer sums get brackets.
const PYTHON_SUM: usize = 64;

/// A way to write formulas, with coefficients of any kind.
///
/// A *power* is a name and an exponent. The name may be any text, and is written as it is.
///
/// ```
/// use truncpoly::Notation;
///
/// let mut text = String::new();
/// Notation::Latex.write_polynomial(&mut text, "x", [1, 0, -3])?;
/// assert_eq!(text, "1 - 3 x^{2}");
/// # Ok::<(), std::fmt::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `1 - 3*x^2`, which most algebra systems read.
    #[default]
    Plain,
    /// `1 - 3*x**2`. Long sums are grouped by brackets, so that Python can compile them.
    Python,
    /// `1 - 3 x^{2}`.
    Latex,
}

/// A number that can stand in a formula: a sign and a magnitude. [`Notation`] has an example.
pub trait Coefficient {
    /// −1, 0 or 1.
    fn sign(&self) -> i8;

    /// Whether this is 1 or −1, which is not written before a power.
    fn has_magnitude_one(&self) -> bool;

    /// Writes the absolute value, such that `*` and a factor may follow.
    ///
    /// # Errors
    /// If `out` fails.
    fn write_magnitude(&self, out: &mut dyn Write, notation: Notation) -> fmt::Result;
}

impl Coefficient for i64 {
    fn sign(&self) -> i8 {
        self.signum() as i8
    }

    fn has_magnitude_one(&self) -> bool {
        self.unsigned_abs() == 1
    }

    fn write_magnitude(&self, out: &mut dyn Write, _: Notation) -> fmt::Result {
        out.write_str(itoa::Buffer::new().format(self.unsigned_abs()))
    }
}

impl Coefficient for DisplayElem {
    fn sign(&self) -> i8 {
        ff::plumbing::shown(*self).sign()
    }

    fn has_magnitude_one(&self) -> bool {
        ff::plumbing::shown(*self).has_magnitude_one()
    }

    fn write_magnitude(&self, out: &mut dyn Write, notation: Notation) -> fmt::Result {
        ff::plumbing::shown(*self).write_magnitude(out, notation)
    }
}

#[allow(clippy::missing_errors_doc, reason = "each method fails if `out` does")]
impl Notation {
    /// Writes a sum of coefficients times products of powers, in the order given and without zeros.
    ///
    /// ```
    /// let (mut text, terms) = (String::new(), [(-1, [("x", 2), ("y", 1)]), (5, [("x", 0), ("y", 0)])]);
    /// truncpoly::Notation::Plain.write_sum(&mut text, terms)?;
    /// assert_eq!(text, "-x^2*y + 5");
    /// # Ok::<(), std::fmt::Error>(())
    /// ```
    pub fn write_sum<'a, C: Coefficient, const N: usize>(
        self,
        out: &mut impl Write,
        terms: impl IntoIterator<Item = (C, [(&'a str, usize); N])>,
    ) -> fmt::Result {
        let terms: Vec<_> = terms.into_iter().filter(|term| term.0.sign() != 0).collect();
        self.sum(out, &terms, &mut |out, (coeff, powers), first| {
            sign(out, coeff.sign() < 0, first)?;
            self.product(out, coeff, powers)
        })
    }

    /// Writes the polynomial with these coefficients, constant first, by rising degree.
    ///
    /// ```
    /// let mut text = String::new();
    /// truncpoly::Notation::Python.write_polynomial(&mut text, "t", [0, -1, 2])?;
    /// assert_eq!(text, "-t + 2*t**2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_polynomial<C: Coefficient>(
        self,
        out: &mut impl Write,
        variable: &str,
        coeffs: impl IntoIterator<Item = C>,
    ) -> fmt::Result {
        self.series(out, variable, &support(coeffs), false)
    }

    /// Writes a sum of polynomials times powers, in the order given and without zeros.
    ///
    /// ```
    /// let (mut text, terms) = (String::new(), [([1, 0], ("y", 2)), ([-1, -1], ("y", 1)), ([0, 2], ("y", 0))]);
    /// truncpoly::Notation::Plain.write_collected(&mut text, "x", terms)?;
    /// assert_eq!(text, "y^2 - (1 + x)*y + 2*x");
    /// # Ok::<(), std::fmt::Error>(())
    /// ```
    pub fn write_collected<'a, P: IntoIterator<Item: Coefficient> + Clone>(
        self,
        out: &mut impl Write,
        variable: &str,
        terms: impl IntoIterator<Item = (P, (&'a str, usize))>,
    ) -> fmt::Result {
        let is_nonzero = |coeffs: &P| coeffs.clone().into_iter().any(|c| c.sign() != 0);
        let terms: Vec<_> = terms.into_iter().filter(|term| is_nonzero(&term.0)).collect();
        self.sum(out, &terms, &mut |out, (coeffs, power), first| {
            let support = support(coeffs.clone());
            let (exponent, lowest) = &support[0];
            sign(out, lowest.sign() < 0, first)?;
            if support.len() == 1 {
                return self.product(out, lowest, &[(variable, *exponent), *power]);
            }
            out.write_str("(")?;
            self.series(out, variable, &support, lowest.sign() < 0)?;
            out.write_str(")")?;
            self.power(out, *power, true).map(drop)
        })
    }

    fn series<W: Write, C: Coefficient>(
        self,
        out: &mut W,
        variable: &str,
        support: &[(usize, C)],
        negate: bool,
    ) -> fmt::Result {
        self.sum(out, support, &mut |out, (exponent, coeff), first| {
            sign(out, (coeff.sign() < 0) != negate, first)?;
            self.product(out, coeff, &[(variable, *exponent)])
        })
    }

    /// `term` writes one item with its sign; its flag says that it starts a sum.
    fn sum<W: Write, T>(
        self,
        out: &mut W,
        items: &[T],
        term: &mut impl FnMut(&mut W, &T, bool) -> fmt::Result,
    ) -> fmt::Result {
        if items.is_empty() {
            return out.write_str("0");
        }
        if self != Self::Python || items.len() <= PYTHON_SUM {
            return items.iter().enumerate().try_for_each(|(k, item)| term(out, item, k == 0));
        }
        let part = PYTHON_SUM.pow((items.len() - 1).ilog(PYTHON_SUM));
        items.chunks(part).enumerate().try_for_each(|(k, part)| {
            out.write_str(if k == 0 { "(" } else { " + (" })?;
            self.sum(out, part, term)?;
            out.write_str(")")
        })
    }

    fn product(
        self,
        out: &mut impl Write,
        coeff: &impl Coefficient,
        powers: &[(&str, usize)],
    ) -> fmt::Result {
        let has_number = !coeff.has_magnitude_one() || powers.iter().all(|power| power.1 == 0);
        if has_number {
            coeff.write_magnitude(out, self)?;
        }
        powers
            .iter()
            .try_fold(has_number, |follows, &power| self.power(out, power, follows))
            .map(drop)
    }

    /// Writes a factor unless it is 1, and tells whether the product now has any.
    #[inline]
    fn power(
        self,
        out: &mut impl Write,
        (name, exponent): (&str, usize),
        follows: bool,
    ) -> Result<bool, fmt::Error> {
        if exponent == 0 {
            return Ok(follows);
        }
        if follows {
            out.write_char(if self == Self::Latex { ' ' } else { '*' })?;
        }
        out.write_str(name)?;
        if exponent > 1 {
            match self {
                Self::Plain => out.write_char('^')?,
                Self::Python => out.write_str("**")?,
                Self::Latex => return write!(out, "^{{{exponent}}}").map(|()| true),
            }
            out.write_str(itoa::Buffer::new().format(exponent))?;
        }
        Ok(true)
    }
}

/// The nonzero coefficients with their exponents.
fn support<C: Coefficient>(coeffs: impl IntoIterator<Item = C>) -> Vec<(usize, C)> {
    coeffs.into_iter().enumerate().filter(|(_, coeff)| coeff.sign() != 0).collect()
}

#[inline]
fn sign(out: &mut impl Write, is_negative: bool, first: bool) -> fmt::Result {
    match (first, is_negative) {
        (true, false) => Ok(()),
        (true, true) => out.write_char('-'),
        (false, false) => out.write_str(" + "),
        (false, true) => out.write_str(" - "),
    }
}

impl<F: Field> PolyRing<F> {
    /// Shows a polynomial by falling degree, with coefficients of least absolute value.
    /// [`parse`](Self::parse) reads that back.
    ///
    /// ```
    /// let ring = truncpoly::PolyRing::new(truncpoly::ff::Fp32::new(97)?);
    /// assert_eq!(ring.display(&ring.poly([5, 96, 0, 1])).to_string(), "x^3 - x + 5");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn display<'a>(&self, a: &'a [F::Elem]) -> impl Display + fmt::Debug + use<'a, F> {
        Formula { field: self.field(), coeffs: a, rising: false }
    }
}

impl<F: Field> TruncRing<F> {
    /// Shows an element as a series, by rising degree. [`parse`](Self::parse) reads that back.
    ///
    /// ```
    /// let ring = truncpoly::TruncRing::new(truncpoly::ff::Fp32::new(97)?, 3)?;
    /// assert_eq!(ring.display(&ring.inv(&ring.elem([1, 1]))?).to_string(), "1 - x + x^2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn display<'a>(&self, a: &'a [F::Elem]) -> impl Display + fmt::Debug + use<'a, F> {
        Formula {
            field: self.field(),
            coeffs: crate::poly::head(a, self.precision()),
            rising: true,
        }
    }
}

struct Formula<'a, F: Field> {
    field: F,
    coeffs: &'a [F::Elem],
    rising: bool,
}

impl<F: Field> Display for Formula<'_, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let terms =
            self.coeffs.iter().enumerate().map(|(i, &c)| (self.field.display(c), [("x", i)]));
        match self.rising {
            true => Notation::Plain.write_sum(f, terms),
            false => Notation::Plain.write_sum(f, terms.rev()),
        }
    }
}

impl<F: Field> fmt::Debug for Formula<'_, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
