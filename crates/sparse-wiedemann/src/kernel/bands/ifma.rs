//! Odd primes up to 2^64 on eight lanes, by the 52-bit multiplier of AVX-512 IFMA.
//!
//! A word has a low limb of 52 bits and a high one of 12, and a sum has three limbs. Reduction is
//! Montgomery's with R = 2^104, so the values are stored times 2^40.

use std::arch::x86_64::*;

use ff::dispatch;
use ff::plumbing::{Avx512, Ifma, IntLanes, Isa, Mont64};

use super::arithmetic::Arithmetic;
use super::{Bands, Kind, Task};

/// The token, if this kernel can serve the modulus.
pub(super) fn token(isa: Isa, m: Mont64) -> Option<Ifma> {
    isa.ifma().filter(|_| m.p != 2)
}

pub(super) fn prescale(m: Mont64, value: u64) -> u64 {
    m.mul(value, m.encode(1 << 40))
}

pub(super) fn multiply(token: Ifma, m: Mont64, bands: &Bands<u64>, task: Task<'_, u64>) {
    dispatch!(@ifma token, ifma, match (bands.kind, m.p >> 52) {
        (Kind::Signs, _) => bands.run(Limbs::<true, true>::new(ifma, m), task),
        (_, 0) => bands.run(Limbs::<false, false>::new(ifma, m), task),
        _ => bands.run(Limbs::<false, true>::new(ifma, m), task),
    });
}

/// Without `HIGH`, p is below 2^52 and no word has a high limb.
#[derive(Clone, Copy)]
struct Limbs<const SIGNS: bool, const HIGH: bool> {
    ifma: Ifma,
    simd: Avx512,
    /// p, and its inverse modulo 2^104. The multiplier ignores the top 12 bits of a low limb.
    p: [__m512i; 2],
    inverse: [__m512i; 2],
}

impl<const SIGNS: bool, const HIGH: bool> Limbs<SIGNS, HIGH> {
    #[inline(always)]
    fn new(ifma: Ifma, m: Mont64) -> Self {
        let simd = ifma.lanes();
        // One Newton step from the inverse modulo 2^64.
        let (p, low) = (u128::from(m.p), u128::from(m.inverse));
        let inverse = low.wrapping_mul(2u128.wrapping_sub(p * low));
        Self {
            ifma,
            simd,
            p: [simd.splat64(m.p), simd.splat64(m.p >> 52)],
            inverse: [simd.splat64(inverse as u64), simd.splat64((inverse >> 52) as u64)],
        }
    }

    /// `sum` plus the low 52 bits of a·b.
    #[inline(always)]
    fn low(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        self.ifma.add_low(sum, a, b)
    }

    /// `sum` plus the high 52 bits of a·b.
    #[inline(always)]
    fn high(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        self.ifma.add_high(sum, a, b)
    }

    /// What is above the low limb.
    #[inline(always)]
    fn carry(self, a: __m512i) -> __m512i {
        self.ifma.shift_down::<52>(a)
    }
}

impl<const SIGNS: bool, const HIGH: bool> Arithmetic for Limbs<SIGNS, HIGH> {
    type Word = u64;
    type Vector = __m512i;
    type Sum = [__m512i; 3];
    const LANES: usize = 8;
    const KIND: Kind = if SIGNS { Kind::Signs } else { Kind::Values };

    #[inline(always)]
    fn load(self, from: &[u64]) -> __m512i {
        self.simd.load64(from)
    }

    #[inline(always)]
    fn store(self, to: &mut [u64], vector: __m512i) {
        self.simd.store64(to, vector);
    }

    #[inline(always)]
    fn start(self, _: usize) -> __m512i {
        self.simd.splat64(0)
    }

    #[inline(always)]
    fn add(self, sum: __m512i, x: __m512i) -> __m512i {
        // SAFETY: the token proves the instruction set, and no memory is touched.
        self.sub(sum, unsafe { _mm512_sub_epi64(self.p[0], x) })
    }

    #[inline(always)]
    fn sub(self, sum: __m512i, x: __m512i) -> __m512i {
        // SAFETY: the token proves the instruction set, and no memory is touched.
        unsafe {
            let difference = _mm512_sub_epi64(sum, x);
            _mm512_mask_add_epi64(
                difference,
                _mm512_cmplt_epu64_mask(sum, x),
                difference,
                self.p[0],
            )
        }
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [self.start(0); 3]
    }

    /// A product adds less than 3·2^52 to a limb.
    #[inline(always)]
    fn run(self) -> usize {
        1024
    }

    #[inline(always)]
    fn add_product(self, [t0, t1, t2]: Self::Sum, value: u64, x: __m512i) -> Self::Sum {
        let c = self.simd.splat64(value);
        let (t0, t1) = (self.low(t0, c, x), self.high(t1, c, x));
        if !HIGH {
            return [t0, t1, t2];
        }
        let (c1, x1) = (self.carry(c), self.carry(x));
        let t1 = self.low(self.low(t1, c1, x), c, x1);
        [t0, t1, self.low(self.high(self.high(t2, c1, x), c, x1), c1, x1)]
    }

    #[inline(always)]
    fn fold(self, [t0, t1, t2]: Self::Sum, count: usize) -> Self::Sum {
        if count <= self.run() {
            return [t0, t1, t2];
        }
        let (s, zero, one) = (self.simd, self.start(0), self.simd.splat64(1));
        let t1 = s.add64(t1, self.carry(t0));
        [self.low(zero, t0, one), self.low(zero, t1, one), s.add64(t2, self.carry(t1))]
    }

    /// With q = t/p modulo 2^104, t − q·p is 2^104 times the difference of their tops. Both are below
    /// p: that of t because a row has fewer than 2^40 terms.
    #[inline(always)]
    fn finish(self, [t0, t1, t2]: Self::Sum) -> __m512i {
        let (s, zero, [p0, p1], [i0, i1]) = (self.simd, self.start(0), self.p, self.inverse);
        let t1 = s.add64(t1, self.carry(t0));
        let (q0, q1) =
            (self.low(zero, t0, i0), self.low(self.low(self.high(zero, t0, i0), t0, i1), t1, i0));
        let (mut middle, mut top) =
            (self.low(self.high(zero, q0, p0), q1, p0), self.high(zero, q1, p0));
        if HIGH {
            // SAFETY: the token proves the instruction set, and no memory is touched.
            let highest = unsafe { _mm512_slli_epi64::<52>(self.high(zero, q1, p1)) };
            middle = self.low(middle, q0, p1);
            top = s.add64(self.low(self.high(top, q0, p1), q1, p1), highest);
        }
        self.sub(s.add64(t2, self.carry(t1)), s.add64(top, self.carry(middle)))
    }
}
