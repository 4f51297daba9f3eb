//! The ring A = F_p\[x\]/(x^d).

use ff::{Field, Integer, Sampler};

use crate::poly::{head, tail, valuation};
use crate::{Error, Poly, PolyRing};

/// The ring A = F_p\[x\]/(x^d) of polynomials truncated at the precision d.
///
/// An operand may have any length: coefficients from x^d on are ignored. Results have degree
/// below d.
///
/// ```
/// # use truncpoly::{ff::*, *};
/// let ring = TruncRing::new(Fp32::new(97)?, 3)?;
/// assert!(ring.pow(&ring.parse("x")?, 3).is_zero());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TruncRing<F: Field> {
    polys: PolyRing<F>,
    precision: usize,
}

/// Keeps the size in bytes of a product of two elements far from overflow.
pub(crate) const MAX_PRECISION: usize = 1 << if usize::BITS < 64 { 24 } else { 30 };

impl<F: Field> TruncRing<F> {
    /// The ring with d = `precision`.
    ///
    /// # Errors
    /// If `precision` is 0, or above 2^30 (2^24 on a 32-bit target).
    pub fn new(field: F, precision: usize) -> Result<Self, Error> {
        Self::from_poly_ring(PolyRing::new(field), precision)
    }

    /// Like [`new`](Self::new), with the tables of an existing ring.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn from_poly_ring(polys: PolyRing<F>, precision: usize) -> Result<Self, Error> {
        match precision {
            1..=MAX_PRECISION => Ok(Self { polys, precision }),
            _ => Err(Error::Precision { precision, limit: MAX_PRECISION }),
        }
    }

    /// The precision d.
    pub fn precision(&self) -> usize {
        self.precision
    }

    /// The field of coefficients.
    pub fn field(&self) -> F {
        self.polys.field()
    }

    /// The ring F_p\[x\] of which this is a quotient.
    pub fn poly_ring(&self) -> &PolyRing<F> {
        &self.polys
    }

    /// The element with these integer coefficients, constant first.
    pub fn elem(&self, coeffs: impl IntoIterator<Item: Integer>) -> Poly<F> {
        self.polys.poly(coeffs.into_iter().take(self.precision))
    }

    /// The element 1.
    pub fn one(&self) -> Poly<F> {
        self.polys.one()
    }

    /// A uniformly random element.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = TruncRing::new(Fp32::new(97)?, 3)?;
    /// // The precision is 3.
    /// assert!(ring.random(&mut Sampler::new(7)).degree() < Some(3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn random(&self, sampler: &mut Sampler) -> Poly<F> {
        self.polys.random(self.precision, sampler)
    }

    /// a mod x^d.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = TruncRing::new(Fp32::new(97)?, 3)?;
    /// // The precision is 3.
    /// assert_eq!(ring.reduce(&ring.field().elems([1, 0, 1, 1])), ring.parse("1 + x^2")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reduce(&self, a: &[F::Elem]) -> Poly<F> {
        Poly::new(self.cut(a).to_vec())
    }

    /// a + b.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = TruncRing::new(Fp32::new(97)?, 3)?;
    /// let a = ring.parse("x + 1")?;
    /// let b = ring.parse("x - 1")?;
    /// assert_eq!(ring.add(&a, &b), ring.parse("2x")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        self.polys.add(self.cut(a), self.cut(b))
    }

    /// a − b.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = TruncRing::new(Fp32::new(97)?, 3)?;
    /// let a = ring.parse("x + 1")?;
    /// let b = ring.parse("x - 1")?;
    /// assert_eq!(ring.sub(&a, &b), ring.parse("2")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sub(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        self.polys.sub(self.cut(a), self.cut(b))
    }

    /// −a.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = TruncRing::new(Fp32::new(97)?, 3)?;
    /// let b = ring.parse("x - 1")?;
    /// assert_eq!(ring.neg(&b), ring.parse("1 - x")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn neg(&self, a: &[F::Elem]) -> Poly<F> {
        self.polys.neg(self.cut(a))
    }

    /// a·b, in time M(d).
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = TruncRing::new(Fp32::new(97)?, 3)?;
    /// // The precision is 3.
    /// let a = ring.parse("(x + 1)^2")?;
    /// assert_eq!(ring.mul(&a, &a), ring.parse("1 + 4x + 6x^2")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mul(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        self.polys.mul_trunc(a, b, self.precision)
    }

    /// a to the power `exponent`, with 0^0 = 1, in time M(d)·log(exponent).
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = TruncRing::new(Fp32::new(97)?, 3)?;
    /// // The precision is 3.
    /// let a = ring.parse("x + 1")?;
    /// assert_eq!(ring.pow(&a, 10), ring.parse("1 + 10x + 45x^2")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pow(&self, a: &[F::Elem], exponent: u64) -> Poly<F> {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }

    /// The largest v ≤ d such that x^v divides a; so d for zero.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = TruncRing::new(Fp32::new(97)?, 3)?;
    /// // The precision is 3.
    /// assert_eq!((ring.valuation(&ring.parse("x + x^2")?), ring.valuation(&[])), (1, 3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn valuation(&self, a: &[F::Elem]) -> usize {
        valuation(self.cut(a)).unwrap_or(self.precision)
    }

    /// 1/a, in time O(M(d)).
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = TruncRing::new(Fp32::new(97)?, 3)?;
    /// // The precision is 3.
    /// let a = ring.parse("x + 1")?;
    /// assert_eq!(ring.inv(&a)?, ring.parse("1 - x + x^2")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if the constant term is zero.
    pub fn inv(&self, a: &[F::Elem]) -> Result<Poly<F>, Error> {
        self.polys.inv_series(a, self.precision)
    }

    /// A q with q·b = a, where b need not be a unit. Takes time O(M(d)).
    ///
    /// If b has valuation v, then q is determined only modulo x^(d−v); the one of degree below d − v
    /// is returned. So 0/0 is 0.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = TruncRing::new(Fp32::new(97)?, 3)?;
    /// // The precision is 3.
    /// let a = ring.parse("x")?;
    /// let b = ring.parse("x + x^2")?;
    /// assert_eq!(ring.div_exact(&a, &b)?, ring.parse("1 - x")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotDivisible`] if b has a larger valuation than a.
    pub fn div_exact(&self, a: &[F::Elem], b: &[F::Elem]) -> Result<Poly<F>, Error> {
        let (dividend, divisor) = (self.valuation(a), self.valuation(b));
        if dividend < divisor {
            return Err(Error::NotDivisible { dividend, divisor });
        }
        if dividend == self.precision {
            return Ok(Poly::zero());
        }
        let quotient = self.polys.div_series(
            tail(a, dividend),
            tail(b, divisor),
            self.precision - dividend,
        )?;
        Ok(Poly::new([&vec![self.field().zero(); dividend - divisor], quotient.coeffs()].concat()))
    }

    fn cut<'a>(&self, a: &'a [F::Elem]) -> &'a [F::Elem] {
        head(a, self.precision)
    }
}
