//! Montgomery arithmetic on bare words: the residue a is stored as a·R mod p, in `0..p`.
//!
//! R is 2^32 or 2^64 for odd p, and 1 for p = 2. The same formulas serve both: with `inverse` set
//! to half the word range, `high(m·p)` is the parity of t, so reduction returns t mod 2 as long as
//! the high word of t is zero. Folding a sum multiplies that word by a power of two, which is 0.

macro_rules! montgomery {
    ($name:ident, $word:ty, $wide:ty) => {
        /// The constants of one modulus, which is 2 or odd.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name {
            /// The modulus.
            pub p: $word,
            /// The inverse of p modulo the word range.
            pub inverse: $word,
            /// The word range modulo p.
            pub radix: $word,
            /// R mod p, which stands for 1.
            pub one: $word,
            /// R² mod p.
            pub one_squared: $word,
        }

        impl $name {
            /// Computes the constants of `p`.
            pub fn new(p: $word) -> Self {
                if p == 2 {
                    let inverse = 1 << (<$word>::BITS - 1);
                    return Self { p, inverse, radix: 0, one: 1, one_squared: 1 };
                }
                // Right modulo 8 at first; each Newton step doubles the number of right bits.
                let newton =
                    |x: $word, _| x.wrapping_mul((2 as $word).wrapping_sub(p.wrapping_mul(x)));
                let inverse = (0..5).fold(p, newton);
                let one = p.wrapping_neg() % p;
                let one_squared = (<$wide>::from(one).pow(2) % <$wide>::from(p)) as $word;
                Self { p, inverse, radix: one, one, one_squared }
            }

            /// t/R mod p, for t below p times the word range.
            #[inline(always)]
            pub fn reduce(&self, t: $wide) -> $word {
                let m = (t as $word).wrapping_mul(self.inverse);
                let multiple = <$wide>::from(m) * <$wide>::from(self.p);
                self.sub((t >> <$word>::BITS) as $word, (multiple >> <$word>::BITS) as $word)
            }

            /// The product of two stored residues.
            #[inline(always)]
            pub fn mul(&self, a: $word, b: $word) -> $word {
                self.reduce(<$wide>::from(a) * <$wide>::from(b))
            }

            /// a + b mod p.
            #[inline(always)]
            pub fn add(&self, a: $word, b: $word) -> $word {
                self.sub(a, self.p.wrapping_sub(b))
            }

            /// a − b mod p, for a below p and b at most p.
            #[inline(always)]
            pub fn sub(&self, a: $word, b: $word) -> $word {
                let lift = std::hint::select_unpredictable(a < b, self.p, 0);
                a.wrapping_sub(b).wrapping_add(lift)
            }

            /// The stored form of an integer.
            #[inline]
            pub fn encode(&self, value: u64) -> $word {
                let p = u64::from(self.p);
                self.mul((if value < p { value } else { value % p }) as $word, self.one_squared)
            }

            /// The integer in `0..p` that a word stands for.
            #[inline]
            pub fn decode(&self, a: $word) -> $word {
                self.reduce(a.into())
            }

            /// A power of a stored residue.
            pub fn pow(&self, mut base: $word, mut exponent: u64) -> $word {
                let mut power = self.one;
                while exponent > 0 {
                    if exponent & 1 == 1 {
                        power = self.mul(power, base);
                    }
                    base = self.mul(base, base);
                    exponent >>= 1;
                }
                power
            }

            /// The inverse of a nonzero stored residue, for prime p.
            pub fn inv(&self, a: $word) -> $word {
                // Euclid's cofactors alternate in sign, so their sizes and a parity suffice.
                let (mut r0, mut r1) = (self.p, self.decode(a));
                let (mut s0, mut s1, mut negative): ($word, $word, bool) = (0, 1, false);
                while r1 > 1 {
                    (s0, s1) = (s1, s0 + r0 / r1 * s1);
                    (r0, r1, negative) = (r1, r0 % r1, !negative);
                }
                self.mul(if negative { self.p - s1 } else { s1 }, self.one_squared)
            }
        }
    };
}

montgomery!(Mont32, u32, u64);
montgomery!(Mont64, u64, u128);

impl Mont32 {
    /// A value below p·2^32 that is congruent to `sum`.
    #[inline(always)]
    pub fn fold(&self, sum: u64) -> u64 {
        (sum >> 32) * u64::from(self.radix) + (sum & 0xffff_ffff)
    }

    /// How many products may be added to a folded sum before 64 bits overflow; at least 2.
    #[inline(always)]
    pub fn run_length(&self) -> usize {
        // A folded sum is below 2^63, and a product is below 2^(2·bits).
        let bits = 32 - (self.p - 1).leading_zeros();
        1 << (63 - 2 * bits).min(30)
    }
}

impl Mont64 {
    /// (top·2^128 + low)/R mod p, for `top` below p.
    #[inline(always)]
    pub fn reduce_triple(&self, top: u64, low: u128) -> u64 {
        let high = self.reduce(u128::from(top) << 64 | low >> 64);
        self.reduce(u128::from(high) * u128::from(self.one_squared) + u128::from(low as u64))
    }
}
