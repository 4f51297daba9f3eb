//! The ring A\[y\].

use std::ops::Range;

use ff::{Field, Integer, Sampler};
use truncpoly::{Block, Grid, PolyRing, TruncRing, Update};

use crate::division::{SeriesDivisor, divide};
use crate::{BiPoly, Error, tuning};

/// The ring A\[y\], where A = F_p\[x\]/(x^d).
///
/// A product of degree δ costs O(M(δd)). Every operation panics if an operand has another precision
/// than the ring.
///
/// ```
/// # use bivariate::{ff::*, *};
/// let ring = BiRing::new(Fp32::new(97)?, 2)?;
/// let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
/// let sum = ring.add(&x, &y);
/// assert_eq!(ring.display(&ring.mul(&sum, &sum)).to_string(), "y^2 + 2*x*y");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BiRing<F: Field>(TruncRing<F>);

impl<F: Field> BiRing<F> {
    /// The ring with d = `precision`.
    ///
    /// # Errors
    /// If `precision` is 0 or too large.
    pub fn new(field: F, precision: usize) -> Result<Self, Error> {
        Ok(Self(TruncRing::new(field, precision)?))
    }

    /// The polynomials over an existing ring, whose tables they share.
    pub fn from_trunc_ring(ring: TruncRing<F>) -> Self {
        Self(ring)
    }

    /// The ring A of coefficients.
    pub fn trunc_ring(&self) -> &TruncRing<F> {
        &self.0
    }

    /// The field F_p.
    pub fn field(&self) -> F {
        self.0.field()
    }

    /// The precision d.
    pub fn precision(&self) -> usize {
        self.0.precision()
    }

    pub(crate) fn polys(&self) -> &PolyRing<F> {
        self.0.poly_ring()
    }

    /// The polynomial with these coefficients of y^0, y^1, …, each a list of integers, constant
    /// first. Lists are cut or padded to the precision.
    pub fn poly(&self, coeffs: impl IntoIterator<Item: IntoIterator<Item: Integer>>) -> BiPoly<F> {
        self.poly_from_coeffs(coeffs.into_iter().map(|coeff| self.0.elem(coeff)))
    }

    /// The polynomial with these elements of A as the coefficients of y^0, y^1, ….
    pub fn poly_from_coeffs(&self, coeffs: impl IntoIterator<Item: AsRef<[F::Elem]>>) -> BiPoly<F> {
        BiPoly::new(Block::from_rows(coeffs, self.precision()))
    }

    /// The polynomial whose coefficient of x^i·y^j is `flat[j·d + i]`.
    ///
    /// # Errors
    /// [`Error::Ragged`] if the length is no multiple of d.
    pub fn poly_from_flat(&self, flat: Vec<F::Elem>) -> Result<BiPoly<F>, Error> {
        let (len, precision) = (flat.len(), self.precision());
        match len.is_multiple_of(precision) {
            true => Ok(BiPoly::new(Block::new(flat, precision))),
            false => Err(Error::Ragged { len, precision }),
        }
    }

    /// The polynomial 0.
    pub fn zero(&self) -> BiPoly<F> {
        BiPoly(Block::zeros(0, self.precision()))
    }

    /// The polynomial 1.
    pub fn one(&self) -> BiPoly<F> {
        BiPoly(Block::constant(self.field().one(), self.precision()))
    }

    /// A uniformly random polynomial of degree below `len`.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// assert!(ring.random(3, &mut Sampler::new(7)).degree() < Some(3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn random(&self, len: usize, sampler: &mut Sampler) -> BiPoly<F> {
        self.poly_from_coeffs((0..len).map(|_| self.0.random(sampler)))
    }

    /// a + b.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// assert_eq!(ring.display(&ring.add(&x, &y)).to_string(), "y + x");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add(&self, a: &BiPoly<F>, b: &BiPoly<F>) -> BiPoly<F> {
        self.combine(a, Update::Add, b)
    }

    /// a − b.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// assert_eq!(ring.display(&ring.sub(&x, &y)).to_string(), "-y + x");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sub(&self, a: &BiPoly<F>, b: &BiPoly<F>) -> BiPoly<F> {
        self.combine(a, Update::Sub, b)
    }

    /// −a.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// assert_eq!(ring.display(&ring.neg(&y)).to_string(), "-y");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn neg(&self, a: &BiPoly<F>) -> BiPoly<F> {
        self.sub(&self.zero(), a)
    }

    /// a times the element `factor` of A.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// assert_eq!(ring.display(&ring.scale(&y, &ring.field().elems([2, 1]))).to_string(), "x*y + 2*y");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn scale(&self, a: &BiPoly<F>, factor: &[F::Elem]) -> BiPoly<F> {
        self.window(self.view(a), Grid::new(factor, factor.len()), 0..usize::MAX)
    }

    /// a·b.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// // Modulo x^2.
    /// let sum = ring.add(&x, &y);
    /// assert_eq!(ring.display(&ring.mul(&sum, &x)).to_string(), "x*y");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mul(&self, a: &BiPoly<F>, b: &BiPoly<F>) -> BiPoly<F> {
        self.mul_middle(a, b, 0..usize::MAX)
    }

    /// a·b mod y^`len`.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// // Modulo x^2.
    /// let sum = ring.add(&x, &y);
    /// assert_eq!(ring.display(&ring.mul_trunc(&sum, &sum, 2)).to_string(), "2*x*y");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mul_trunc(&self, a: &BiPoly<F>, b: &BiPoly<F>, len: usize) -> BiPoly<F> {
        self.mul_middle(a, b, 0..len)
    }

    /// The coefficients of a·b whose exponents of y are in `range`, shifted down to start at y^0.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// // Modulo x^2.
    /// let sum = ring.add(&x, &y);
    /// assert_eq!(ring.display(&ring.mul_middle(&sum, &sum, 1..3)).to_string(), "y + 2*x");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mul_middle(&self, a: &BiPoly<F>, b: &BiPoly<F>, range: Range<usize>) -> BiPoly<F> {
        self.window(self.view(a), self.view(b), range)
    }

    /// The quotient and the remainder of a by b, whose leading coefficient is a unit of A.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// // Modulo x^2.
    /// let (quotient, rest) = ring.div_rem(&ring.mul(&y, &y), &ring.add(&y, &x))?;
    /// assert_eq!((quotient, rest), (ring.sub(&y, &x), ring.zero()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if it is not, or [`Error::DivisionByZero`].
    pub fn div_rem(&self, a: &BiPoly<F>, b: &BiPoly<F>) -> Result<(BiPoly<F>, BiPoly<F>), Error> {
        let lead = self.view(b).iter().next_back().ok_or(Error::DivisionByZero)?;
        let unit = self.0.inv(lead).map_err(|_| Error::NotInvertible)?;
        if unit == self.0.one() {
            return Ok(self.divide_by_monic(a, b));
        }
        let (quotient, rest) = self.divide_by_monic(a, &self.scale(b, &unit));
        Ok((self.scale(&quotient, &unit), rest))
    }

    pub(crate) fn divide_by_monic(
        &self,
        a: &BiPoly<F>,
        monic: &BiPoly<F>,
    ) -> (BiPoly<F>, BiPoly<F>) {
        let mut rest = Block::copy(self.view(a));
        let len = rest.len().saturating_sub(monic.0.len() - 1);
        let divisor = SeriesDivisor::new(
            self.polys(),
            monic.grid().reversed(),
            len.min(monic.0.len().max(tuning::DIVISION_STEP)),
        );
        let quotient = divide(&divisor, rest.grid_mut());
        (BiPoly::new(quotient), BiPoly::new(rest))
    }

    pub(crate) fn view<'a>(&self, a: &'a BiPoly<F>) -> Grid<'a, F> {
        assert_eq!(
            a.precision(),
            self.precision(),
            "the operand has another precision than the ring"
        );
        a.grid()
    }

    pub(crate) fn window(&self, a: Grid<'_, F>, b: Grid<'_, F>, range: Range<usize>) -> BiPoly<F> {
        let rows = range.start..range.end.min((a.len() + b.len()).saturating_sub(1));
        if rows.is_empty() {
            return self.zero();
        }
        BiPoly::new(Block::product(self.polys(), a, b, rows, self.precision()))
    }

    fn combine(&self, a: &BiPoly<F>, update: Update, b: &BiPoly<F>) -> BiPoly<F> {
        let mut result = Block::copy(self.view(a));
        result.resize(a.0.len().max(b.0.len()));
        result.grid_mut().apply(self.field(), update, self.view(b));
        BiPoly::new(result)
    }
}
