//! Lanes in 512-bit registers.

use std::arch::x86_64::*;

use super::{IntLanes, Lanes, register_ops};

/// Proof that the processor has AVX-512 F, BW, DQ and VL.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let found = super::Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl");
        found.then_some(Self(()))
    }
}

/// Selects the first `len` of 16 lanes.
#[inline(always)]
fn mask(len: usize) -> u16 {
    ((1u32 << len.min(16)) - 1) as u16
}

impl Lanes for Avx512 {
    type Float = __m512d;
    const WIDTH: usize = 8;

    register_ops! {
        splat(value: f64) -> __m512d = _mm512_set1_pd(value);
        add(a: __m512d, b: __m512d) -> __m512d = _mm512_add_pd(a, b);
        sub(a: __m512d, b: __m512d) -> __m512d = _mm512_sub_pd(a, b);
        mul(a: __m512d, b: __m512d) -> __m512d = _mm512_mul_pd(a, b);
        mul_add(a: __m512d, b: __m512d, c: __m512d) -> __m512d = _mm512_fmadd_pd(a, b, c);
        mul_sub(a: __m512d, b: __m512d, c: __m512d) -> __m512d = _mm512_fmsub_pd(a, b, c);
        neg_mul_add(a: __m512d, b: __m512d, c: __m512d) -> __m512d = _mm512_fnmadd_pd(a, b, c);
        add_if_below(a: __m512d, bound: __m512d, step: __m512d) -> __m512d =
            _mm512_mask_add_pd(a, _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, bound), a, step);
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [__m512d; 8]) {
        macro_rules! round {
            ($low:expr, $high:expr, $(($i:literal, $j:literal))*) => {$(
                (rows[$i], rows[$j]) = ($low(rows[$i], rows[$j]), $high(rows[$i], rows[$j]));
            )*};
        }
        // SAFETY: the token proves the instruction set, and no memory is touched.
        unsafe {
            round!(_mm512_unpacklo_pd, _mm512_unpackhi_pd, (0, 1)(2, 3)(4, 5)(6, 7));
            round!(
                _mm512_shuffle_f64x2::<0x88>,
                _mm512_shuffle_f64x2::<0xdd>,
                (0, 2)(1, 3)(4, 6)(5, 7)
            );
            round!(
                _mm512_shuffle_f64x2::<0x88>,
                _mm512_shuffle_f64x2::<0xdd>,
                (0, 4)(1, 5)(2, 6)(3, 7)
            );
        }
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> __m512d {
        // SAFETY: the token proves the instruction set, and the mask keeps to the slice.
        unsafe { _mm512_maskz_loadu_pd(mask(from.len()) as u8, from.as_ptr()) }
    }

    #[inline(always)]
    fn store(self, to: &mut [f64], value: __m512d) {
        // SAFETY: the token proves the instruction set, and the mask keeps to the slice.
        unsafe { _mm512_mask_storeu_pd(to.as_mut_ptr(), mask(to.len()) as u8, value) }
    }

    #[inline(always)]
    fn load_u32(self, from: &[u32]) -> __m512d {
        let lanes = mask(from.len()) as u8;
        // SAFETY: the token proves the instruction set, and the mask keeps to the slice.
        unsafe { _mm512_cvtepi32_pd(_mm256_maskz_loadu_epi32(lanes, from.as_ptr().cast())) }
    }

    #[inline(always)]
    fn store_u32(self, to: &mut [u32], value: __m512d) {
        let lanes = mask(to.len()) as u8;
        // SAFETY: the token proves the instruction set, and the mask keeps to the slice.
        unsafe {
            _mm256_mask_storeu_epi32(to.as_mut_ptr().cast(), lanes, _mm512_cvttpd_epi32(value))
        }
    }

    #[inline(always)]
    fn load_u64(self, from: &[u64]) -> [__m512d; 2] {
        let words = self.load64(from);
        // SAFETY: the token proves the instruction set, and no memory is touched.
        unsafe { [_mm512_cvtepi64_pd(self.low(words)), _mm512_cvtepi64_pd(self.high(words))] }
    }

    #[inline(always)]
    fn store_u64(self, to: &mut [u64], value: __m512d) {
        // SAFETY: the token proves the instruction set, and no memory is touched.
        self.store64(to, unsafe { _mm512_cvttpd_epi64(value) });
    }

    #[inline(always)]
    fn store_residue(self, to: &mut [u64], terms: &[(__m512d, u64)], p: u64, add: bool) {
        let (mut sum, p) = (self.splat64(0), self.splat64(p));
        // SAFETY: the token proves the instruction set, and no memory is touched.
        unsafe {
            for &(integers, weight) in terms {
                sum = self.add64(
                    sum,
                    self.mul_low64(_mm512_cvttpd_epi64(integers), self.splat64(weight)),
                );
            }
            sum = _mm512_min_epu64(sum, self.add64(sum, p));
        }
        if add {
            sum = self.sub_mod64(self.add64(sum, self.load64(to)), p, p);
        }
        self.store64(to, sum);
    }
}

impl IntLanes for Avx512 {
    type Int = __m512i;

    register_ops! {
        splat32(value: u32) -> __m512i = _mm512_set1_epi32(value as i32);
        splat64(value: u64) -> __m512i = _mm512_set1_epi64(value as i64);
        add32(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi32(a, b);
        sub32(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi32(a, b);
        min32(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu32(a, b);
        add64(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
        sub64(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi64(a, b);
        and(a: __m512i, b: __m512i) -> __m512i = _mm512_and_si512(a, b);
        mul_low64(a: __m512i, b: __m512i) -> __m512i = _mm512_mullo_epi64(a, b);
        sub_mod64(a: __m512i, b: __m512i, p: __m512i) -> __m512i = {
            let difference = _mm512_sub_epi64(a, b);
            _mm512_mask_add_epi64(difference, _mm512_cmplt_epu64_mask(a, b), difference, p)
        };
        mul_low32(a: __m512i, b: __m512i) -> __m512i = _mm512_mullo_epi32(a, b);
        merge_low(even: __m512i, odd: __m512i) -> __m512i =
            _mm512_mask_shuffle_epi32::<0xa0>(even, 0xaaaa, odd);
        mul_halves(a: __m512i, b: __m512i) -> __m512i = _mm512_mul_epu32(a, b);
        dot16(a: __m512i, b: __m512i) -> __m512i = _mm512_madd_epi16(a, b);
        low(a: __m512i) -> __m512i = _mm512_maskz_mov_epi32(0x5555, a);
        high(a: __m512i) -> __m512i = _mm512_srli_epi64::<32>(a);
        merge_high(even: __m512i, odd: __m512i) -> __m512i =
            _mm512_mask_shuffle_epi32::<0xf5>(odd, 0x5555, even);
    }

    #[inline(always)]
    fn load32(self, from: &[u32]) -> __m512i {
        // SAFETY: the token proves the instruction set, and the mask keeps to the slice.
        unsafe { _mm512_maskz_loadu_epi32(mask(from.len()), from.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store32(self, to: &mut [u32], value: __m512i) {
        // SAFETY: the token proves the instruction set, and the mask keeps to the slice.
        unsafe { _mm512_mask_storeu_epi32(to.as_mut_ptr().cast(), mask(to.len()), value) }
    }

    #[inline(always)]
    fn load64(self, from: &[u64]) -> __m512i {
        bytemuck::cast(self.load(bytemuck::cast_slice(from)))
    }

    #[inline(always)]
    fn store64(self, to: &mut [u64], value: __m512i) {
        self.store(bytemuck::cast_slice_mut(to), bytemuck::cast(value));
    }
}
