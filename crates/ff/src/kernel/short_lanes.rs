//! Arithmetic modulo a small prime on pairs of signed 16-bit residues, summed in 32-bit lanes.

use std::arch::x86_64::*;

use super::narrow_lanes::Narrow;
use crate::Update;
use crate::montgomery::Mont32;
use crate::simd::{Avx2, Avx512, IntLanes};

/// Evaluates `body` with `shorts` bound to the [`Shorts`] of a vector level and a modulus. Part of the
/// plumbing, and so outside the compatibility promise.
#[doc(hidden)]
#[macro_export]
macro_rules! dispatch_shorts {
    ($isa:expr, $modulus:expr, |$shorts:ident| $body:expr) => {
        match $isa {
            $crate::plumbing::Isa::Avx512(token) if is_x86_feature_detected!("avx512vnni") => {
                $crate::dispatch!(
                    @enter vnni, Avx512, "avx512f,avx512bw,avx512dq,avx512vl,avx512vnni,avx2,bmi1,bmi2",
                    token, simd, {
                        // SAFETY: the guard found VNNI.
                        let $shorts = unsafe { $crate::plumbing::Shorts::<_, true>::new(simd, $modulus) };
                        $body
                    }
                )
            }
            isa => $crate::dispatch!(isa, |simd| {
                // SAFETY: this one does not use VNNI.
                let $shorts = unsafe { $crate::plumbing::Shorts::<_, false>::new(simd, $modulus) };
                $body
            }, else unreachable!("16-bit lanes need a vector level")),
        }
    };
}

/// Operations on the 16-bit halves of 32-bit lanes.
#[allow(missing_docs, reason = "a method without a note does what its name says")]
pub trait ShortLanes: IntLanes {
    /// `sum` plus `dot16(a, b)`.
    ///
    /// # Safety
    /// On AVX-512 the processor must have VNNI.
    #[inline(always)]
    unsafe fn fused_dot16(self, sum: Self::Int, a: Self::Int, b: Self::Int) -> Self::Int {
        self.add32(sum, self.dot16(a, b))
    }
    /// The signed high halves.
    fn high16(self, a: Self::Int) -> Self::Int;
    fn mul_low16(self, a: Self::Int, b: Self::Int) -> Self::Int;
    /// The low halves of a and b, interleaved.
    fn interleave(self, a: Self::Int, b: Self::Int) -> Self::Int;
    /// The lanes of a and then of b, which fit 16 signed bits.
    fn concatenate(self, a: Self::Int, b: Self::Int) -> Self::Int;
}

macro_rules! operations {
    ($($name:ident($($arg:ident),*) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($arg: Self::Int),*) -> Self::Int {
            // SAFETY: the token proves the instruction set, and no memory is touched.
            unsafe { $body }
        }
    )*};
}

impl ShortLanes for Avx2 {
    operations! {
        high16(a) = _mm256_srai_epi32::<16>(a);
        mul_low16(a, b) = _mm256_mullo_epi16(a, b);
        interleave(a, b) = _mm256_blend_epi16::<0xaa>(a, _mm256_slli_epi32::<16>(b));
        concatenate(a, b) = _mm256_permute4x64_epi64::<0xd8>(_mm256_packs_epi32(a, b));
    }
}

impl ShortLanes for Avx512 {
    #[inline(always)]
    unsafe fn fused_dot16(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // The compiler would split the intrinsic into a product and a sum, at twice the cost.
        #[inline]
        #[target_feature(enable = "avx512f,avx512vnni")]
        fn fused(mut sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            // SAFETY: the instruction is enabled, and touches only these registers.
            unsafe {
                std::arch::asm!(
                    "vpdpwssd {}, {}, {}",
                    inout(zmm_reg) sum, in(zmm_reg) a, in(zmm_reg) b,
                    options(pure, nomem, nostack, preserves_flags)
                );
            }
            sum
        }
        // SAFETY: the caller vouches for VNNI.
        unsafe { fused(sum, a, b) }
    }

    operations! {
        high16(a) = _mm512_srai_epi32::<16>(a);
        mul_low16(a, b) = _mm512_mullo_epi16(a, b);
        interleave(a, b) = _mm512_mask_blend_epi16(0xaaaa_aaaa, a, _mm512_slli_epi32::<16>(b));
        concatenate(a, b) = _mm512_permutexvar_epi64(
            _mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7),
            _mm512_packs_epi32(a, b),
        );
    }
}

/// Sums of products of 16-bit residues. [`dispatch_shorts!`](crate::dispatch_shorts) makes it, with
/// `VNNI` only where the processor has that.
#[derive(Clone, Copy)]
#[allow(missing_debug_implementations, reason = "it holds registers")]
pub struct Shorts<S: ShortLanes, const VNNI: bool> {
    /// The token.
    pub simd: S,
    pub(super) narrow: Narrow<S>,
    pub(super) modulus: Mont32,
    /// 2^16 mod p, of least size.
    radix: u32,
    /// How many pairs of products may be added to a folded sum.
    pub run: usize,
}

impl<S: ShortLanes, const VNNI: bool> Shorts<S, VNNI> {
    /// For a prime below `SHORT_PRIME`.
    ///
    /// # Safety
    /// With `VNNI` the processor must have it.
    #[inline(always)]
    pub unsafe fn new(simd: S, modulus: Mont32) -> Self {
        let (p, half) = (modulus.p, modulus.p / 2);
        let radix = (((1 << 16) + half) % p).wrapping_sub(half) & 0xffff;
        // A folded sum has size below 2^15·(p/2 + 2), and the reduction adds up to 2^15·p.
        let run = ((1 << 31) - ((p + half + 3) << 15)) / (2 * half * half);
        Self { simd, narrow: Narrow::new(simd, modulus), modulus, radix, run: run as usize }
    }

    /// `sum` plus the dot products of the pairs in a and b.
    #[inline(always)]
    pub fn dot_add(self, sum: S::Int, a: S::Int, b: S::Int) -> S::Int {
        if VNNI {
            // SAFETY: see the type.
            return unsafe { self.simd.fused_dot16(sum, a, b) };
        }
        self.simd.add32(sum, self.simd.dot16(a, b))
    }

    /// Residues of size at most p/2.
    #[inline(always)]
    pub fn load_centered(self, from: &[u32]) -> S::Int {
        let (s, half) = (self.simd, self.simd.splat32(self.modulus.p / 2));
        s.sub32(self.narrow.add(s.load32(from), half), half)
    }

    /// A congruent sum to which `run` more pairs may be added.
    #[inline(always)]
    pub fn fold(self, sum: S::Int) -> S::Int {
        let s = self.simd;
        self.dot_add(s.and(sum, s.splat32(0xffff)), s.high16(sum), s.splat32(self.radix))
    }

    /// sum/R in `0..p`. Two Montgomery steps of 16 bits leave a size of at most (p + 1)/2.
    #[inline(always)]
    pub fn reduce(self, mut sum: S::Int) -> S::Int {
        let (s, Mont32 { p, inverse, .. }) = (self.simd, self.modulus);
        if p == 2 {
            return s.and(sum, s.splat32(1));
        }
        for _ in 0..2 {
            let multiplier = s.mul_low16(sum, s.splat32(inverse & 0xffff));
            sum = s.high16(self.dot_add(sum, multiplier, s.splat32(p.wrapping_neg())));
        }
        s.min32(sum, s.add32(sum, s.splat32(p)))
    }

    /// Updates `out` with `sum`/R.
    #[inline(always)]
    pub fn update(self, out: &mut [u32], sum: S::Int, update: Update) {
        let (s, value) = (self.simd, self.reduce(sum));
        let value = match update {
            Update::Set => value,
            Update::Add => self.narrow.add(s.load32(out), value),
            Update::Sub => self.narrow.sub(s.load32(out), value),
        };
        s.store32(out, value);
    }
}
