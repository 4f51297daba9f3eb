//! Products of 52-bit integers in 512-bit registers.

use std::arch::x86_64::*;

use super::{Avx512, Isa};

/// Proof that the processor has AVX-512 IFMA, and VNNI, which every maker ships with it.
#[derive(Clone, Copy, Debug)]
pub struct Ifma(Avx512);

impl Isa {
    /// The token for IFMA, if this is AVX-512 and the processor has it.
    #[inline]
    pub fn ifma(self) -> Option<Ifma> {
        let Self::Avx512(simd) = self else { return None };
        let found =
            is_x86_feature_detected!("avx512ifma") && is_x86_feature_detected!("avx512vnni");
        found.then_some(Ifma(simd))
    }
}

impl Ifma {
    /// The token of the other instructions.
    #[inline(always)]
    pub fn lanes(self) -> Avx512 {
        self.0
    }

    /// `sum` plus the low 52 bits of the product of the low 52 bits of a and b.
    #[inline(always)]
    pub fn add_low(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: the token proves the instruction set, and no memory is touched.
        unsafe { _mm512_madd52lo_epu64(sum, a, b) }
    }

    /// `sum` plus the high 52 bits of that product.
    #[inline(always)]
    pub fn add_high(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: the token proves the instruction set, and no memory is touched.
        unsafe { _mm512_madd52hi_epu64(sum, a, b) }
    }

    /// Each 64-bit lane, shifted down.
    #[inline(always)]
    pub fn shift_down<const BITS: u32>(self, a: __m512i) -> __m512i {
        // SAFETY: the token proves the instruction set, and no memory is touched.
        unsafe { _mm512_srli_epi64::<BITS>(a) }
    }

    /// a + step in the unsigned lanes where a > bound, and a in the others.
    #[inline(always)]
    pub fn add_if_above(self, a: __m512i, bound: __m512i, step: __m512i) -> __m512i {
        // SAFETY: the token proves the instruction set, and no memory is touched.
        unsafe { _mm512_mask_add_epi64(a, _mm512_cmpgt_epu64_mask(a, bound), a, step) }
    }

    /// Signed lanes as doubles.
    #[inline(always)]
    pub fn to_float(self, a: __m512i) -> __m512d {
        // SAFETY: the token proves the instruction set, and no memory is touched.
        unsafe { _mm512_cvtepi64_pd(a) }
    }

    /// Loads up to eight 32-bit integers into 64-bit lanes.
    #[inline(always)]
    pub fn load_u32(self, from: &[u32]) -> __m512i {
        let lanes = ((1u32 << from.len().min(8)) - 1) as u8;
        // SAFETY: the token proves the instruction set, and the mask keeps to the slice.
        unsafe { _mm512_cvtepu32_epi64(_mm256_maskz_loadu_epi32(lanes, from.as_ptr().cast())) }
    }
}
