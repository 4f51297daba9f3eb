//! The owned polynomial.

use ff::Field;
use truncpoly::{Block, Grid};

use crate::Monomial;

/// A polynomial in y over A, in one flat buffer. A [`BiRing`](crate::BiRing) makes it.
///
/// ```
/// # use bivariate::{ff::*, *};
/// let ring = BiRing::new(Fp32::new(97)?, 2)?;
/// let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
/// let product = ring.mul(&x, &y);
/// assert_eq!((product.degree(), product.valuation()), (Some(1), 1));
/// assert_eq!(product.leading_monomial(), Some(Monomial { x: 1, y: 1 }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BiPoly<F: Field>(pub(crate) Block<F>);

impl<F: Field> BiPoly<F> {
    pub(crate) fn new(mut block: Block<F>) -> Self {
        block.trim();
        Self(block)
    }

    /// The coefficients as a view, with a row for each power of y up to the degree.
    pub fn grid(&self) -> Grid<'_, F> {
        self.0.grid()
    }

    /// The precision d of the coefficients.
    pub fn precision(&self) -> usize {
        self.0.width()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree in y, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// The coefficient of y^`exponent`: d values, constant first; or none past the degree.
    pub fn coeff(&self, exponent: usize) -> &[F::Elem] {
        if exponent < self.0.len() { self.grid().row(exponent) } else { &[] }
    }

    /// The coefficients of y^0 up to the degree, each of d values.
    pub fn coeffs(&self) -> impl DoubleEndedIterator<Item = &[F::Elem]> + ExactSizeIterator {
        self.grid().iter()
    }

    /// The same in one slice: the coefficient of x^i·y^j is at j·d + i.
    pub fn as_flat(&self) -> &[F::Elem] {
        self.0.as_flat()
    }

    /// The largest v ≤ d such that x^v divides this; so d for zero.
    pub fn valuation(&self) -> usize {
        self.grid().valuation()
    }

    /// The largest monomial in the lex order with x < y, or `None` for zero.
    pub fn leading_monomial(&self) -> Option<Monomial> {
        let index = self.as_flat().iter().rposition(|&c| c != F::Elem::default())?;
        Some(Monomial { x: index % self.precision(), y: index / self.precision() })
    }
}
