//! Lanes in 256-bit registers.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, cast_slice_mut};

use super::{IntLanes, Lanes, register_ops};

/// 2^52: adding it to an integer in `0..2^52` leaves that integer in the mantissa.
const MANTISSA: __m256d = bytemuck::must_cast([4_503_599_627_370_496.0f64; 4]);

/// Proof that the processor has AVX2, FMA, BMI1 and BMI2.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2");
        found.then_some(Self(()))
    }

    register_ops! {
        mask(len: usize) -> __m256i =
            _mm256_cmpgt_epi32(_mm256_set1_epi32(len as i32), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
        greater64(a: __m256i, b: __m256i) -> __m256i = _mm256_cmpgt_epi64(a, b);
        to_float(a: __m256i) -> __m256d =
            _mm256_sub_pd(_mm256_or_pd(cast(a), MANTISSA), MANTISSA);
        to_int(a: __m256d) -> __m256i =
            cast(_mm256_xor_pd(_mm256_add_pd(a, MANTISSA), MANTISSA));
    }
}

impl Lanes for Avx2 {
    type Float = __m256d;
    const WIDTH: usize = 4;

    register_ops! {
        splat(value: f64) -> __m256d = _mm256_set1_pd(value);
        add(a: __m256d, b: __m256d) -> __m256d = _mm256_add_pd(a, b);
        sub(a: __m256d, b: __m256d) -> __m256d = _mm256_sub_pd(a, b);
        mul(a: __m256d, b: __m256d) -> __m256d = _mm256_mul_pd(a, b);
        mul_add(a: __m256d, b: __m256d, c: __m256d) -> __m256d = _mm256_fmadd_pd(a, b, c);
        mul_sub(a: __m256d, b: __m256d, c: __m256d) -> __m256d = _mm256_fmsub_pd(a, b, c);
        neg_mul_add(a: __m256d, b: __m256d, c: __m256d) -> __m256d = _mm256_fnmadd_pd(a, b, c);
        add_if_below(a: __m256d, bound: __m256d, step: __m256d) -> __m256d =
            _mm256_add_pd(a, _mm256_and_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a, bound), step));
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [__m256d; 8]) {
        let [a, b, c, d, ..] = *rows;
        // SAFETY: the token proves the instruction set, and no memory is touched.
        unsafe {
            let (ab_even, ab_odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            let (cd_even, cd_odd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
            rows[0] = _mm256_permute2f128_pd::<0x20>(ab_even, cd_even);
            rows[1] = _mm256_permute2f128_pd::<0x20>(ab_odd, cd_odd);
            rows[2] = _mm256_permute2f128_pd::<0x31>(ab_even, cd_even);
            rows[3] = _mm256_permute2f128_pd::<0x31>(ab_odd, cd_odd);
        }
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> __m256d {
        cast(self.load32(cast_slice(from)))
    }

    #[inline(always)]
    fn store(self, to: &mut [f64], value: __m256d) {
        self.store32(cast_slice_mut(to), cast(value));
    }

    #[inline(always)]
    fn load_u32(self, from: &[u32]) -> __m256d {
        // SAFETY: the token proves the instruction set; the length or the mask keeps to the slice.
        unsafe {
            _mm256_cvtepi32_pd(match from.len() {
                4.. => _mm_loadu_si128(from.as_ptr().cast()),
                len => {
                    _mm_maskload_epi32(from.as_ptr().cast(), _mm256_castsi256_si128(self.mask(len)))
                }
            })
        }
    }

    #[inline(always)]
    fn store_u32(self, to: &mut [u32], value: __m256d) {
        // SAFETY: the token proves the instruction set; the length or the mask keeps to the slice.
        unsafe {
            let words = _mm256_cvttpd_epi32(value);
            match to.len() {
                4.. => _mm_storeu_si128(to.as_mut_ptr().cast(), words),
                len => _mm_maskstore_epi32(
                    to.as_mut_ptr().cast(),
                    _mm256_castsi256_si128(self.mask(len)),
                    words,
                ),
            }
        }
    }

    #[inline(always)]
    fn load_u64(self, from: &[u64]) -> [__m256d; 2] {
        let words = self.load64(from);
        [self.to_float(self.low(words)), self.to_float(self.high(words))]
    }

    #[inline(always)]
    fn store_u64(self, to: &mut [u64], value: __m256d) {
        self.store64(to, self.to_int(value));
    }
}

impl IntLanes for Avx2 {
    type Int = __m256i;

    register_ops! {
        splat32(value: u32) -> __m256i = _mm256_set1_epi32(value as i32);
        splat64(value: u64) -> __m256i = _mm256_set1_epi64x(value as i64);
        add32(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi32(a, b);
        sub32(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi32(a, b);
        min32(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu32(a, b);
        add64(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(a, b);
        sub64(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi64(a, b);
        and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        mul_low32(a: __m256i, b: __m256i) -> __m256i = _mm256_mullo_epi32(a, b);
        merge_low(even: __m256i, odd: __m256i) -> __m256i =
            _mm256_blend_epi32::<0xaa>(even, _mm256_slli_epi64::<32>(odd));
        mul_halves(a: __m256i, b: __m256i) -> __m256i = _mm256_mul_epu32(a, b);
        dot16(a: __m256i, b: __m256i) -> __m256i = _mm256_madd_epi16(a, b);
        low(a: __m256i) -> __m256i = _mm256_blend_epi32::<0xaa>(a, _mm256_setzero_si256());
        high(a: __m256i) -> __m256i = _mm256_srli_epi64::<32>(a);
        merge_high(even: __m256i, odd: __m256i) -> __m256i =
            _mm256_blend_epi32::<0xaa>(_mm256_srli_epi64::<32>(even), odd);
    }

    #[inline(always)]
    fn mul_low64(self, a: __m256i, b: __m256i) -> __m256i {
        let cross = self.add64(self.mul_halves(self.high(a), b), self.mul_halves(a, self.high(b)));
        self.add64(self.mul_halves(a, b), self.merge_low(self.splat64(0), cross))
    }

    #[inline(always)]
    fn sub_mod64(self, a: __m256i, b: __m256i, p: __m256i) -> __m256i {
        let sign = self.splat64(1 << 63);
        let below = self.greater64(self.add64(b, sign), self.add64(a, sign));
        self.add64(self.sub64(a, b), self.and(below, p))
    }

    #[inline(always)]
    fn load32(self, from: &[u32]) -> __m256i {
        // SAFETY: the token proves the instruction set; the length or the mask keeps to the slice.
        unsafe {
            match from.len() {
                8.. => _mm256_loadu_si256(from.as_ptr().cast()),
                len => _mm256_maskload_epi32(from.as_ptr().cast(), self.mask(len)),
            }
        }
    }

    #[inline(always)]
    fn store32(self, to: &mut [u32], value: __m256i) {
        // SAFETY: the token proves the instruction set; the length or the mask keeps to the slice.
        unsafe {
            match to.len() {
                8.. => _mm256_storeu_si256(to.as_mut_ptr().cast(), value),
                len => _mm256_maskstore_epi32(to.as_mut_ptr().cast(), self.mask(len), value),
            }
        }
    }

    #[inline(always)]
    fn load64(self, from: &[u64]) -> __m256i {
        self.load32(cast_slice(from))
    }

    #[inline(always)]
    fn store64(self, to: &mut [u64], value: __m256i) {
        self.store32(cast_slice_mut(to), value);
    }
}
