//! The owned polynomial.

use std::ops::Deref;

use ff::Field;

/// A polynomial in x: its coefficients, constant first, without trailing zeros.
///
/// It dereferences to that slice, which is empty for the zero polynomial.
///
/// ```
/// # use truncpoly::{ff::*, *};
/// let ring = PolyRing::new(Fp32::new(97)?);
/// let a = Poly::<Fp32>::new(ring.field().elems([0, 5, 1, 0]));
/// assert_eq!((a.degree(), a.valuation(), a.coeff(1)), (Some(2), Some(1), ring.field().elem(5)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Poly<F: Field>(Vec<F::Elem>);

impl<F: Field> Poly<F> {
    /// The zero polynomial.
    pub fn zero() -> Self {
        Self(Vec::new())
    }

    /// Takes coefficients, constant first, and drops trailing zeros.
    pub fn new(mut coeffs: Vec<F::Elem>) -> Self {
        coeffs.truncate(trim(&coeffs).len());
        Self(coeffs)
    }

    /// The coefficients, constant first, without trailing zeros.
    pub fn coeffs(&self) -> &[F::Elem] {
        &self.0
    }

    /// Gives up the coefficients.
    pub fn into_coeffs(self) -> Vec<F::Elem> {
        self.0
    }

    /// The coefficient of x^`exponent`, which is zero past the degree.
    pub fn coeff(&self, exponent: usize) -> F::Elem {
        self.0.get(exponent).copied().unwrap_or_default()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// The exponent of the highest power of x that divides this, or `None` for zero.
    pub fn valuation(&self) -> Option<usize> {
        valuation(&self.0)
    }
}

impl<F: Field> Default for Poly<F> {
    fn default() -> Self {
        Self::zero()
    }
}

impl<F: Field> std::hash::Hash for Poly<F> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<F: Field> Deref for Poly<F> {
    type Target = [F::Elem];

    fn deref(&self) -> &[F::Elem] {
        &self.0
    }
}

impl<F: Field> AsRef<[F::Elem]> for Poly<F> {
    fn as_ref(&self) -> &[F::Elem] {
        &self.0
    }
}

/// The coefficients without trailing zeros.
pub(crate) fn trim<E: Default + PartialEq>(coeffs: &[E]) -> &[E] {
    &coeffs[..coeffs.iter().rposition(|c| *c != E::default()).map_or(0, |last| last + 1)]
}

/// At most the first `len` coefficients.
pub(crate) fn head<E>(coeffs: &[E], len: usize) -> &[E] {
    &coeffs[..len.min(coeffs.len())]
}

/// The coefficients from `start` on, if there are any.
pub(crate) fn tail<E>(coeffs: &[E], start: usize) -> &[E] {
    &coeffs[start.min(coeffs.len())..]
}

pub(crate) fn reversed<E: Copy>(coeffs: &[E]) -> Vec<E> {
    coeffs.iter().rev().copied().collect()
}

pub(crate) fn valuation<E: Default + PartialEq>(coeffs: &[E]) -> Option<usize> {
    coeffs.iter().position(|c| *c != E::default())
}
