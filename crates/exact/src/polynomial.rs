//! Polynomials in x over Q.

use std::fmt::{self, Write};
use std::ops::Neg;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{Sign, UBig};
use dashu_ratio::RBig;
use truncpoly::{Coefficient, Notation};

/// Python refuses a decimal literal of more than 4300 digits, and takes any hexadecimal one.
const PYTHON_DECIMAL_BITS: usize = 14_000;

/// A polynomial in x with rational coefficients. A number is a constant polynomial.
///
/// ```
/// use exact::{Polynomial, RBig};
///
/// let poly = Polynomial::new([RBig::ONE, RBig::ZERO, "-2/3".parse().unwrap(), RBig::ZERO]);
/// assert_eq!((poly.to_string().as_str(), poly.coeffs().len()), ("1 - 2/3*x^2", 3));
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<RBig>);

impl Polynomial {
    /// The polynomial with these coefficients, constant first.
    pub fn new(coeffs: impl IntoIterator<Item: Into<RBig>>) -> Self {
        let mut poly = Self(coeffs.into_iter().map(Into::into).collect());
        poly.truncate(usize::MAX);
        poly
    }

    /// The coefficients, constant first, without trailing zeros.
    pub fn coeffs(&self) -> &[RBig] {
        &self.0
    }

    /// Whether this is 0, which has no coefficients.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The coefficients as a [`Notation`] takes them. For Python, a fraction is `Rational(1)/2`, which
    /// both SageMath and SymPy read.
    ///
    /// ```
    /// use exact::recur::truncpoly::Notation;
    ///
    /// let (poly, mut text) = (exact::Polynomial::new([1, 0, -3]), String::new());
    /// Notation::Latex.write_polynomial(&mut text, "q", poly.printable_coeffs())?;
    /// assert_eq!(text, "1 - 3 q^{2}");
    /// # Ok::<(), std::fmt::Error>(())
    /// ```
    pub fn printable_coeffs(&self) -> impl Iterator<Item = impl Coefficient> + Clone {
        self.0.iter().map(Printable)
    }

    /// Reduces modulo x^`len`.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
        while self.0.pop_if(|coeff| coeff.is_zero()).is_some() {}
    }

    pub(crate) fn add(&mut self, other: Self) {
        self.0.resize(self.0.len().max(other.0.len()), RBig::ZERO);
        self.0.iter_mut().zip(other.0).for_each(|(sum, coeff)| *sum += coeff);
        self.truncate(usize::MAX);
    }

    /// Sets a coefficient above the degree to a number that is not zero.
    pub(crate) fn push(&mut self, exponent: usize, coeff: RBig) {
        self.0.resize(exponent, RBig::ZERO);
        self.0.push(coeff);
    }

    /// If there is a prime, coefficients from 0 to p − 1 become the residues of least absolute value.
    ///
    /// ```
    /// assert_eq!(exact::Polynomial::new([3, 4]).centred_lift(Some(7)).to_string(), "3 - 3*x");
    /// ```
    #[must_use]
    pub fn centred_lift(&self, prime: Option<u64>) -> Self {
        let Some(prime) = prime else { return self.clone() };
        let half = RBig::from(prime / 2);
        Self::new(self.0.iter().map(|c| if *c > half { c - RBig::from(prime) } else { c.clone() }))
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial::new(self.0.iter().map(Neg::neg))
    }
}

/// Writes the terms by rising degree.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Notation::Plain.write_polynomial(f, "x", self.printable_coeffs())
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

struct Printable<'a>(&'a RBig);

impl Coefficient for Printable<'_> {
    fn sign(&self) -> i8 {
        match self.0.numerator().sign() {
            Sign::Negative => -1,
            Sign::Positive => (!self.0.is_zero()).into(),
        }
    }

    fn has_magnitude_one(&self) -> bool {
        self.0.is_int() && self.0.numerator().as_sign_words().1 == [1]
    }

    fn write_magnitude(&self, out: &mut dyn Write, notation: Notation) -> fmt::Result {
        let digits = |size: &UBig| match notation {
            Notation::Python if size.bit_len() > PYTHON_DECIMAL_BITS => format!("{size:#x}"),
            _ => size.to_string(),
        };
        let above = digits(&self.0.numerator().unsigned_abs());
        if self.0.is_int() {
            return out.write_str(&above);
        }
        let below = digits(self.0.denominator());
        match notation {
            Notation::Python => write!(out, "Rational({above})/{below}"),
            Notation::Latex => write!(out, "\\frac{{{above}}}{{{below}}}"),
            _ => write!(out, "{above}/{below}"),
        }
    }
}
