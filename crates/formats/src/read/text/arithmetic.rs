//! What the evaluation of a formula needs of a field, and that for F_p.

use recur::truncpoly::PolyRing;
use recur::{Field, Fp64, Poly, TruncRing};
use smallvec::{SmallVec, smallvec};

use crate::data::Residue;
use crate::error::Result;
use crate::limits;
use crate::read::Source;
use crate::read::number::Number;

pub(super) type Coeffs<C> = SmallVec<[C; 2]>;

/// Why an operation has no result.
pub(super) enum Refusal {
    NoInverse,
    /// A polynomial without a precision would have more coefficients than the limit.
    Degree,
    /// Numbers over Q would have more bits than the limit.
    Bits,
    /// A product with this many coefficients would not fit.
    Memory(usize),
}

/// Arithmetic on lists of coefficients, constant first. An operation that takes `len` returns at
/// most that many, and its operands are not empty.
pub(super) trait Arithmetic {
    type Coeff: Clone + Default + PartialEq;

    fn field(&self) -> Option<Fp64>;
    /// Tells that a formula of this many characters is next.
    fn begin(&mut self, _characters: usize) {}
    /// About how much memory these coefficients take in a growing list.
    fn bytes(&self, coeffs: &[Self::Coeff]) -> u64;
    fn number(&self, number: Number<'_>, source: &Source) -> Result<Self::Coeff>;
    fn negate(&self, coeff: &mut Self::Coeff);
    fn add(&self, sum: &mut Self::Coeff, term: &Self::Coeff) -> Result<(), Refusal>;
    fn multiply(&self, a: &[Self::Coeff], b: &[Self::Coeff], len: usize) -> Outcome<Self>;
    fn power(&self, base: &[Self::Coeff], exponent: u64, len: usize) -> Outcome<Self>;
    fn invert(&self, series: &[Self::Coeff], len: usize) -> Outcome<Self>;
}

pub(super) type Outcome<A> = Result<Coeffs<<A as Arithmetic>::Coeff>, Refusal>;

pub(super) struct Modular {
    pub(super) polys: PolyRing<Fp64>,
    pub(super) free_memory: u64,
}

impl Modular {
    /// Runs an operation modulo x^`len`, if its transforms fit.
    fn truncated(
        &self,
        len: usize,
        operation: impl FnOnce(&TruncRing<Fp64>) -> Option<Poly<Fp64>>,
    ) -> Outcome<Self> {
        if len as u64 * limits::BYTES_PER_PRODUCT > self.free_memory {
            return Err(Refusal::Memory(len));
        }
        let ring = TruncRing::from_poly_ring(self.polys.clone(), len);
        let result = operation(&ring.expect("the length is within the limit on the precision"));
        Ok(result.ok_or(Refusal::NoInverse)?.into_coeffs().into())
    }
}

impl Arithmetic for Modular {
    type Coeff = Residue;

    fn field(&self) -> Option<Fp64> {
        Some(self.polys.field())
    }

    fn bytes(&self, coeffs: &[Residue]) -> u64 {
        2 * size_of_val(coeffs) as u64
    }

    #[inline]
    fn number(&self, number: Number<'_>, source: &Source) -> Result<Residue> {
        number.residue(self.polys.field(), source)
    }

    #[inline]
    fn negate(&self, coeff: &mut Residue) {
        *coeff = self.polys.field().neg(*coeff);
    }

    #[inline]
    fn add(&self, sum: &mut Residue, term: &Residue) -> Result<(), Refusal> {
        *sum = self.polys.field().add(*sum, *term);
        Ok(())
    }

    #[inline]
    fn multiply(&self, a: &[Residue], b: &[Residue], len: usize) -> Outcome<Self> {
        match (a, b) {
            (&[a], &[b]) => Ok(smallvec![self.polys.field().mul(a, b)]),
            _ => self.truncated(len, |ring| Some(ring.mul(a, b))),
        }
    }

    #[inline]
    fn power(&self, base: &[Residue], exponent: u64, len: usize) -> Outcome<Self> {
        let field = self.polys.field();
        match *base {
            [coeff] if coeff == field.one() => Ok(smallvec![coeff]),
            [coeff] => Ok(smallvec![field.pow(coeff, exponent)]),
            _ => self.truncated(len, |ring| Some(ring.pow(base, exponent))),
        }
    }

    fn invert(&self, series: &[Residue], len: usize) -> Outcome<Self> {
        match *series {
            [constant] => {
                Ok(smallvec![self.polys.field().inv(constant).ok_or(Refusal::NoInverse)?])
            }
            _ => self.truncated(len, |ring| ring.inv(series).ok()),
        }
    }
}
