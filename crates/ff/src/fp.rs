//! The two widths of prime field.

use std::fmt;

use crate::field::sealed::{Modulus, Sealed, Token, Words, WordsMut};
use crate::kernel::{self, as_words, as_words_mut};
use crate::montgomery::{Mont32, Mont64};
use crate::simd::Isa;
use crate::{DisplayElem, Field, FieldError, PrimeField, Sampler, SimdLevel, is_prime};

macro_rules! prime_field {
    (
        $(#[$doc:meta])*
        $field:ident, $elem:ident, $word:ty, $mont:ident, $kernel:ident, $width:ident, $limit:expr
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $field {
            modulus: $mont,
            isa: Isa,
        }

        #[doc = concat!("An element of an [`", stringify!($field), "`].")]
        ///
        /// It does not know its modulus, so `Debug` can show only the word that stands for it.
        /// [`Field::display`] and [`PrimeField::to_u64`] give the value; the field has an example.
        #[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
        #[repr(transparent)]
        pub struct $elem($word);

        impl fmt::Debug for $elem {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "internal word {:#x}", self.0)
            }
        }

        impl $field {
            /// No modulus of this type is larger.
            pub const MAX_MODULUS: u64 = $limit;

            /// Makes F_p.
            ///
            /// # Errors
            /// If `prime` is no prime or above [`Self::MAX_MODULUS`], or `RECUR_SIMD` names no
            /// level.
            pub fn new(prime: u64) -> Result<Self, FieldError> {
                if !is_prime(prime) {
                    return Err(FieldError::NotPrime { modulus: prime });
                }
                if !(..=Self::MAX_MODULUS).contains(&prime) {
                    return Err(FieldError::TooLarge { modulus: prime, limit: Self::MAX_MODULUS });
                }
                Ok(Self { modulus: $mont::new(prime as $word), isa: Isa::best(SimdLevel::cap()?) })
            }
        }

        impl PartialEq for $field {
            fn eq(&self, other: &Self) -> bool {
                self.modulus.p == other.modulus.p
            }
        }

        impl Eq for $field {}

        impl fmt::Debug for $field {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($field)).field(&self.modulus.p).finish()
            }
        }

        impl Sealed for $field {
            #[inline]
            fn raw_modulus(&self, _: Token) -> Modulus {
                Modulus::$width(self.modulus)
            }

            #[inline]
            fn raw_isa(&self, _: Token) -> Isa {
                self.isa
            }

            #[inline]
            fn raw_elem(&self, value: u64, _: Token) -> <Self as Field>::Elem {
                $elem(self.modulus.encode(value))
            }

            #[inline]
            fn raw_words(elems: &[<Self as Field>::Elem], _: Token) -> Words<'_> {
                Words::$width(as_words(elems))
            }

            #[inline]
            fn raw_words_mut(elems: &mut [<Self as Field>::Elem], _: Token) -> WordsMut<'_> {
                WordsMut::$width(as_words_mut(elems))
            }
        }

        impl Field for $field {
            type Elem = $elem;

            #[inline]
            fn characteristic(&self) -> u64 {
                self.modulus.p.into()
            }

            fn simd_level(&self) -> SimdLevel {
                self.isa.level()
            }

            fn with_simd_level(&self, cap: SimdLevel) -> Self {
                Self { isa: Isa::best(cap), ..*self }
            }

            #[inline]
            fn one(&self) -> $elem {
                $elem(self.modulus.one)
            }

            #[inline]
            fn display(&self, a: $elem) -> DisplayElem {
                DisplayElem(self.to_i64(a))
            }

            #[inline]
            fn add(&self, a: $elem, b: $elem) -> $elem {
                $elem(self.modulus.add(a.0, b.0))
            }

            #[inline]
            fn sub(&self, a: $elem, b: $elem) -> $elem {
                $elem(self.modulus.sub(a.0, b.0))
            }

            #[inline]
            fn mul(&self, a: $elem, b: $elem) -> $elem {
                $elem(self.modulus.mul(a.0, b.0))
            }

            fn inv(&self, a: $elem) -> Option<$elem> {
                (a.0 != 0).then(|| $elem(self.modulus.inv(a.0)))
            }

            fn pow(&self, a: $elem, exponent: u64) -> $elem {
                $elem(self.modulus.pow(a.0, exponent))
            }

            #[inline]
            fn random(&self, sampler: &mut Sampler) -> $elem {
                self.elem(sampler.below(self.characteristic()))
            }

            fn dot(&self, a: &[$elem], b: &[$elem]) -> $elem {
                assert_eq!(a.len(), b.len(), "vector lengths differ");
                $elem(kernel::$kernel::dot(self.isa, self.modulus, as_words(a), as_words(b)))
            }

            fn axpy(&self, y: &mut [$elem], a: $elem, x: &[$elem]) {
                assert_eq!(y.len(), x.len(), "vector lengths differ");
                kernel::$kernel::axpy(self.isa, self.modulus, as_words_mut(y), a.0, as_words(x));
            }

            fn add_combination(
                &self,
                out: &mut [$elem],
                weights: &[$elem],
                source: &[$elem],
                stride: usize,
            ) {
                if out.is_empty() || weights.is_empty() {
                    return;
                }
                let len = (weights.len() - 1).saturating_mul(stride).saturating_add(out.len());
                let (out, weights, source) =
                    (as_words_mut(out), as_words(weights), as_words(&source[..len]));
                kernel::$kernel::add_combination(self.isa, self.modulus, out, weights, source, stride);
            }

            fn scale(&self, y: &mut [$elem], a: $elem) {
                kernel::$kernel::scale(self.isa, self.modulus, as_words_mut(y), a.0);
            }

            fn add_assign(&self, y: &mut [$elem], x: &[$elem]) {
                assert_eq!(y.len(), x.len(), "vector lengths differ");
                kernel::$kernel::add(self.isa, self.modulus, as_words_mut(y), as_words(x));
            }

            fn sub_assign(&self, y: &mut [$elem], x: &[$elem]) {
                assert_eq!(y.len(), x.len(), "vector lengths differ");
                kernel::$kernel::sub(self.isa, self.modulus, as_words_mut(y), as_words(x));
            }

            fn mul_assign(&self, y: &mut [$elem], x: &[$elem]) {
                assert_eq!(y.len(), x.len(), "vector lengths differ");
                kernel::$kernel::mul(self.isa, self.modulus, as_words_mut(y), as_words(x));
            }

            fn negate(&self, y: &mut [$elem]) {
                kernel::$kernel::negate(self.isa, self.modulus, as_words_mut(y));
            }
        }

        impl PrimeField for $field {
            fn new(prime: u64) -> Result<Self, FieldError> {
                Self::new(prime)
            }

            #[inline]
            fn to_u64(&self, a: $elem) -> u64 {
                self.modulus.decode(a.0).into()
            }
        }
    };
}

prime_field! {
    /// F_p for a prime below 2^31, in four bytes an element. The faster type where it fits.
    ///
    /// ```
    /// use ff::{Field, Fp32};
    ///
    /// let field = Fp32::new(9001)?;
    /// assert_eq!(field.add(field.elem(9000), field.one()), field.zero());
    /// # Ok::<(), ff::FieldError>(())
    /// ```
    Fp32, Elem32, u32, Mont32, narrow, Narrow, (1 << 31) - 1
}

prime_field! {
    /// F_p for any prime below 2^64, in eight bytes an element.
    ///
    /// ```
    /// use ff::{Field, Fp64};
    ///
    /// let field = Fp64::new((1 << 61) - 1)?;
    /// assert_eq!(field.add(field.elem((1u64 << 61) - 2), field.one()), field.zero());
    /// # Ok::<(), ff::FieldError>(())
    /// ```
    Fp64, Elem64, u64, Mont64, wide, Wide, u64::MAX
}
