//! The traits that generic code is written against.

use std::fmt::Debug;
use std::hash::Hash;

use crate::primality::prime_factors;
use crate::{DisplayElem, Integer, Sampler, SimdLevel};

/// Why a field could not be made.
///
/// ```
/// # use ff::*;
/// let field = Fp32::new(97)?;
/// assert!(matches!(Fp32::new(91), Err(FieldError::NotPrime { modulus: 91, .. })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// The modulus is 0, 1 or composite.
    #[error("the modulus {modulus} is not a prime")]
    #[non_exhaustive]
    NotPrime {
        /// The modulus that was given.
        modulus: u64,
    },
    /// The modulus does not fit the field's storage; [`Fp64`](crate::Fp64) takes it.
    #[error("the modulus {modulus} is above {limit}, the limit of this field type; use Fp64")]
    #[non_exhaustive]
    TooLarge {
        /// The modulus that was given.
        modulus: u64,
        /// The largest modulus of the type.
        limit: u64,
    },
    /// The environment variable `RECUR_SIMD` names no level.
    #[error("RECUR_SIMD is {value:?}; expected \"portable\", \"avx2\" or \"avx512\"")]
    #[non_exhaustive]
    SimdCap {
        /// The value of the variable.
        value: String,
    },
}

pub(crate) mod sealed {
    use super::Field;
    use crate::montgomery::{Mont32, Mont64};
    use crate::simd::Isa;

    /// Keeps the methods of [`Sealed`] from being called through a `Field` bound.
    #[derive(Debug)]
    pub struct Token;

    /// The Montgomery constants of a field of either width.
    #[derive(Clone, Copy, Debug)]
    pub enum Modulus {
        /// Of an `Fp32`.
        Narrow(Mont32),
        /// Of an `Fp64`.
        Wide(Mont64),
    }

    /// Montgomery words of either width.
    #[derive(Clone, Copy, Debug)]
    pub enum Words<'a> {
        /// Of an `Fp32`.
        Narrow(&'a [u32]),
        /// Of an `Fp64`.
        Wide(&'a [u64]),
    }

    /// Writable Montgomery words of either width.
    #[derive(Debug)]
    pub enum WordsMut<'a> {
        /// Of an `Fp32`.
        Narrow(&'a mut [u32]),
        /// Of an `Fp64`.
        Wide(&'a mut [u64]),
    }

    pub trait Sealed {
        fn raw_modulus(&self, _: Token) -> Modulus;

        fn raw_isa(&self, _: Token) -> Isa;

        fn raw_elem(&self, value: u64, _: Token) -> Self::Elem
        where
            Self: Field;

        fn raw_words(elems: &[Self::Elem], _: Token) -> Words<'_>
        where
            Self: Field;

        fn raw_words_mut(elems: &mut [Self::Elem], _: Token) -> WordsMut<'_>
        where
            Self: Field;
    }
}

/// A finite field. The object holds the modulus and does the arithmetic; elements are bare values.
///
/// The trait is sealed. Two fields are equal when they have the same elements, whatever their SIMD
/// level. An element means something only to the field that made it: handing it to another gives
/// an unspecified result or a panic, never undefined behaviour.
///
/// ```
/// # use ff::*;
/// let field = Fp32::new(97)?;
/// fn cube<F: Field>(field: F, a: F::Elem) -> F::Elem {
///     field.mul(a, field.mul(a, a))
/// }
/// assert_eq!(cube(field, field.elem(5)), field.elem(28));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Field: sealed::Sealed + Copy + Eq + Debug + Send + Sync + 'static {
    /// An element. `Default` gives zero, and equal elements compare equal.
    type Elem: Copy + Default + Eq + Hash + Debug + Send + Sync + 'static;

    /// The characteristic p.
    fn characteristic(&self) -> u64;

    /// The instruction set of this field's vector operations, and of all that is built on it.
    fn simd_level(&self) -> SimdLevel;

    /// The same field at the best level that the processor has, up to `cap`.
    ///
    /// This takes the place of the cap in `RECUR_SIMD`.
    #[must_use]
    fn with_simd_level(&self, cap: SimdLevel) -> Self;

    /// The element 0.
    #[inline]
    fn zero(&self) -> Self::Elem {
        Self::Elem::default()
    }

    /// The element 1.
    fn one(&self) -> Self::Elem;

    /// The image of an integer.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!(field.elem(-1), field.elem(96u64));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    fn elem(&self, value: impl Integer) -> Self::Elem {
        let (negative, size) = value.sign_and_size(sealed::Token);
        let word = u64::try_from(size)
            .unwrap_or_else(|_| (size % u128::from(self.characteristic())) as u64);
        let image = self.raw_elem(word, sealed::Token);
        if negative { self.neg(image) } else { image }
    }

    /// The images of several integers.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!(field.elems([97, 98]), [field.zero(), field.one()]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn elems(&self, values: impl IntoIterator<Item: Integer>) -> Vec<Self::Elem> {
        values.into_iter().map(|value| self.elem(value)).collect()
    }

    /// Shows an element as its representative of least absolute value.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!(field.display(field.elem(90)).to_string(), "-7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn display(&self, a: Self::Elem) -> DisplayElem;

    /// Whether a = 0.
    #[inline]
    fn is_zero(&self, a: Self::Elem) -> bool {
        a == self.zero()
    }

    /// a + b.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!(field.add(field.elem(90), field.elem(10)), field.elem(3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn add(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;

    /// a − b.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!(field.sub(field.elem(1), field.elem(3)), field.elem(95));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn sub(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;

    /// −a.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!(field.neg(field.one()), field.elem(96));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    fn neg(&self, a: Self::Elem) -> Self::Elem {
        self.sub(self.zero(), a)
    }

    /// a·b.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!(field.mul(field.elem(10), field.elem(10)), field.elem(3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn mul(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;

    /// 1/a, or `None` for zero. Costs O(log p) word divisions.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!((field.inv(field.elem(2)), field.inv(field.zero())), (Some(field.elem(49)), None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn inv(&self, a: Self::Elem) -> Option<Self::Elem>;

    /// a to the power `exponent`, with 0^0 = 1.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!(field.pow(field.elem(5), 96), field.one());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn pow(&self, a: Self::Elem, exponent: u64) -> Self::Elem;

    /// Inverts every nonzero entry and leaves zeros as they are.
    ///
    /// Costs one inversion, and three products an entry.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// let mut y = field.elems([2, 0, -1]);
    /// field.batch_inv(&mut y);
    /// assert_eq!(y, field.elems([49, 0, -1]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn batch_inv(&self, values: &mut [Self::Elem]) {
        let mut product = self.one();
        let mut before = Vec::with_capacity(values.len());
        for &value in values.iter() {
            before.push(product);
            if !self.is_zero(value) {
                product = self.mul(product, value);
            }
        }
        let mut inverse = self.inv(product).expect("a product of nonzero elements is nonzero");
        for (value, before) in values.iter_mut().zip(before).rev() {
            if !self.is_zero(*value) {
                (*value, inverse) = (self.mul(inverse, before), self.mul(inverse, *value));
            }
        }
    }

    /// A uniformly random element.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!(field.random(&mut Sampler::new(7)), field.random(&mut Sampler::new(7)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn random(&self, sampler: &mut Sampler) -> Self::Elem;

    /// A uniformly random nonzero element.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert!(field.inv(field.random_nonzero(&mut Sampler::new(7))).is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn random_nonzero(&self, sampler: &mut Sampler) -> Self::Elem {
        loop {
            let value = self.random(sampler);
            if !self.is_zero(value) {
                return value;
            }
        }
    }

    /// `len` independent, uniformly random elements.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!(field.random_vec(5, &mut Sampler::new(7)).len(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn random_vec(&self, len: usize, sampler: &mut Sampler) -> Vec<Self::Elem> {
        (0..len).map(|_| self.random(sampler)).collect()
    }

    /// Σ a_i·b_i, with delayed reduction.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// assert_eq!(field.dot(&field.elems([1, 2]), &field.elems([3, 4])), field.elem(11));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the lengths differ.
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem;

    /// y ← y + a·x.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// let mut y = field.elems([1, 2]);
    /// field.axpy(&mut y, field.elem(10), &field.elems([3, 4]));
    /// assert_eq!(y, field.elems([31, 42]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the lengths differ.
    fn axpy(&self, y: &mut [Self::Elem], a: Self::Elem, x: &[Self::Elem]);

    /// Adds Σ_i `weights[i]`·`source[i·stride + k]` to each `out[k]`, with delayed reduction.
    ///
    /// This is a vector times a matrix whose rows are `stride` apart; with a stride of 1 it is a
    /// sliding dot product.
    ///
    /// ```
    /// # use ff::{Field, Fp32};
    /// let field = Fp32::new(97)?;
    /// let mut out = field.elems([0, 0]);
    /// field.add_combination(&mut out, &field.elems([10, 1]), &field.elems([1, 2, 3, 4]), 2);
    /// assert_eq!(out, field.elems([13, 24]));
    /// # Ok::<(), ff::FieldError>(())
    /// ```
    ///
    /// # Panics
    /// If `source` is too short.
    fn add_combination(
        &self,
        out: &mut [Self::Elem],
        weights: &[Self::Elem],
        source: &[Self::Elem],
        stride: usize,
    );

    /// y ← a·y.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// let mut y = field.elems([1, 10]);
    /// field.scale(&mut y, field.elem(10));
    /// assert_eq!(y, field.elems([10, 3]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn scale(&self, y: &mut [Self::Elem], a: Self::Elem);

    /// y ← y + x.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// let mut y = field.elems([1, 2]);
    /// field.add_assign(&mut y, &field.elems([3, 96]));
    /// assert_eq!(y, field.elems([4, 1]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the lengths differ.
    fn add_assign(&self, y: &mut [Self::Elem], x: &[Self::Elem]);

    /// y ← y − x.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// let mut y = field.elems([1, 2]);
    /// field.sub_assign(&mut y, &field.elems([3, 1]));
    /// assert_eq!(y, field.elems([95, 1]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the lengths differ.
    fn sub_assign(&self, y: &mut [Self::Elem], x: &[Self::Elem]);

    /// y_i ← y_i·x_i, the pointwise product.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// let mut y = field.elems([1, 2]);
    /// field.mul_assign(&mut y, &field.elems([3, 4]));
    /// assert_eq!(y, field.elems([3, 8]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the lengths differ.
    fn mul_assign(&self, y: &mut [Self::Elem], x: &[Self::Elem]);

    /// y ← −y.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// let mut y = field.elems([0, 1]);
    /// field.negate(&mut y);
    /// assert_eq!(y, field.elems([0, 96]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn negate(&self, y: &mut [Self::Elem]);
}

/// A field F_p, whose elements are integers modulo p.
///
/// ```
/// # use ff::*;
/// let field = Fp32::new(97)?;
/// assert_eq!((field.to_u64(field.elem(-1)), field.to_i64(field.elem(96))), (96, -1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait PrimeField: Field {
    /// Makes F_p.
    ///
    /// # Errors
    /// If `prime` is no prime or too large for the type, or `RECUR_SIMD` names no level.
    fn new(prime: u64) -> Result<Self, FieldError>;

    /// The representative in `0..p`.
    fn to_u64(&self, a: Self::Elem) -> u64;

    /// The representative of least absolute value; 1 for the nonzero element of F_2.
    fn to_i64(&self, a: Self::Elem) -> i64 {
        let (p, value) = (self.characteristic(), self.to_u64(a));
        if value <= p / 2 { value as i64 } else { -((p - value) as i64) }
    }

    /// An element whose multiplicative order is exactly `order`, if `order` divides p − 1.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// let i = field.root_of_unity(4).ok_or("no root")?;
    /// assert_eq!((field.mul(i, i), field.root_of_unity(5)), (field.elem(-1), None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn root_of_unity(&self, order: u64) -> Option<Self::Elem> {
        let group = self.characteristic() - 1;
        if !group.is_multiple_of(order) {
            return None;
        }
        let factors = prime_factors(order);
        (1..=group)
            .map(|base| self.pow(self.elem(base), group / order))
            .find(|&root| factors.iter().all(|factor| self.pow(root, order / factor) != self.one()))
    }
}
