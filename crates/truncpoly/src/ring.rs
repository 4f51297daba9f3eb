//! The ring F_p\[x\] and its linear operations.

use std::fmt;
use std::sync::Arc;

use ff::{Field, Integer, Sampler, plumbing};

use crate::Poly;
use crate::kernel::Tables;
use crate::poly::trim;

/// The ring F_p\[x\].
///
/// It builds transform tables when they are first needed, and keeps work buffers for reuse until
/// its last clone is dropped. Operands may have trailing zeros.
///
/// ```
/// # use truncpoly::{ff::*, *};
/// let ring = PolyRing::new(Fp32::new(97)?);
/// let a = ring.poly([1, 1]);
/// assert_eq!(ring.display(&ring.mul(&a, &a)).to_string(), "x^2 + 2*x + 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct PolyRing<F: Field> {
    field: F,
    pub(crate) tables: Arc<Tables>,
}

impl<F: Field> PolyRing<F> {
    /// The polynomials over `field`.
    pub fn new(field: F) -> Self {
        let tables = Tables::new(plumbing::isa(&field), plumbing::modulus(&field));
        Self { field, tables: Arc::new(tables) }
    }

    /// The field of coefficients.
    pub fn field(&self) -> F {
        self.field
    }

    /// The polynomial with these integer coefficients, constant first.
    pub fn poly(&self, coeffs: impl IntoIterator<Item: Integer>) -> Poly<F> {
        Poly::new(self.field.elems(coeffs))
    }

    /// The polynomial 1.
    pub fn one(&self) -> Poly<F> {
        Poly::new(vec![self.field.one()])
    }

    /// A uniformly random polynomial of degree below `len`.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// assert!(ring.random(5, &mut Sampler::new(7)).degree() < Some(5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn random(&self, len: usize, sampler: &mut Sampler) -> Poly<F> {
        Poly::new(self.field.random_vec(len, sampler))
    }

    /// a + b.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let a = ring.parse("x + 1")?;
    /// let b = ring.parse("x - 1")?;
    /// assert_eq!(ring.add(&a, &b), ring.parse("2x")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        let mut sum = padded(a, b.len());
        self.field.add_assign(&mut sum[..b.len()], b);
        Poly::new(sum)
    }

    /// a − b.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let a = ring.parse("x + 1")?;
    /// let b = ring.parse("x - 1")?;
    /// assert_eq!(ring.sub(&a, &b), ring.parse("2")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sub(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        let mut difference = padded(a, b.len());
        self.field.sub_assign(&mut difference[..b.len()], b);
        Poly::new(difference)
    }

    /// −a.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let b = ring.parse("x - 1")?;
    /// assert_eq!(ring.neg(&b), ring.parse("1 - x")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn neg(&self, a: &[F::Elem]) -> Poly<F> {
        self.sub(&[], a)
    }

    /// a times the constant `factor`.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let a = ring.parse("x + 1")?;
    /// assert_eq!(ring.scale(&a, ring.field().elem(3)), ring.parse("3x + 3")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn scale(&self, a: &[F::Elem], factor: F::Elem) -> Poly<F> {
        let mut scaled = a.to_vec();
        self.field.scale(&mut scaled, factor);
        Poly::new(scaled)
    }

    /// a divided by its leading coefficient; zero stays zero.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let a = ring.parse("3x + 6")?;
    /// assert_eq!(ring.monic(&a), ring.parse("x + 2")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn monic(&self, a: &[F::Elem]) -> Poly<F> {
        self.scale(a, self.leading_inverse(a))
    }

    /// The value of a at `point`.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// assert_eq!(ring.eval(&ring.parse("x^2 + 1")?, ring.field().elem(3)), ring.field().elem(10));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn eval(&self, a: &[F::Elem], point: F::Elem) -> F::Elem {
        let field = self.field;
        a.iter().rev().fold(field.zero(), |value, &c| field.add(field.mul(value, point), c))
    }

    /// The inverse of the leading coefficient, or 1 for the zero polynomial.
    pub(crate) fn leading_inverse(&self, a: &[F::Elem]) -> F::Elem {
        trim(a).last().and_then(|&c| self.field.inv(c)).unwrap_or(self.field.one())
    }
}

/// A copy that is at least `len` long.
fn padded<E: Copy + Default>(a: &[E], len: usize) -> Vec<E> {
    let mut copy = Vec::with_capacity(len.max(a.len()));
    copy.extend_from_slice(a);
    copy.resize(len.max(a.len()), E::default());
    copy
}

impl<F: Field> PartialEq for PolyRing<F> {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field
    }
}

impl<F: Field> Eq for PolyRing<F> {}

impl<F: Field> fmt::Debug for PolyRing<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PolyRing").field(&self.field).finish()
    }
}
