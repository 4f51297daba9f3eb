//! The dense product for small primes: pairs of signed 16-bit residues, summed in 32-bit lanes.

use std::arch::x86_64::*;

use super::{Kernel, Product, Tile, each, run};
use crate::kernel::narrow_lanes::Narrow;
use crate::matrix::{Layout, tuning};
use crate::montgomery::Mont32;
use crate::plumbing::Modulus;
use crate::simd::{Avx2, Avx512, IntLanes, Isa};
use crate::{dispatch, for_lanes};

/// Computes the product if the prime and the processor allow it, or else hands it back.
pub(super) fn try_product(
    isa: Isa,
    modulus: Modulus,
    product: Product<'_, u32>,
) -> Option<Product<'_, u32>> {
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vnni,avx2,bmi1,bmi2")]
    fn with_vnni(simd: Avx512, modulus: Mont32, product: Product<'_, u32>) {
        run(Shorts::<_, true>::new(simd, modulus), product);
    }
    let modulus = match modulus {
        Modulus::Narrow(modulus) if modulus.p < tuning::SHORT_PRIME => modulus,
        _ => return Some(product),
    };
    match isa {
        Isa::Portable(_) => return Some(product),
        Isa::Avx512(simd) if is_x86_feature_detected!("avx512vnni") => {
            // SAFETY: the token and the guard prove the features.
            unsafe { with_vnni(simd, modulus, product) }
        }
        _ => dispatch!(isa, |simd| run(Shorts::<_, false>::new(simd, modulus), product), else ()),
    }
    None
}

/// Operations on the 16-bit halves of 32-bit lanes.
trait ShortLanes: IntLanes {
    /// `sum` plus `dot16(a, b)`.
    ///
    /// # Safety
    /// On AVX-512 the processor must have VNNI.
    #[inline(always)]
    unsafe fn fused_dot16(self, sum: Self::Int, a: Self::Int, b: Self::Int) -> Self::Int {
        self.add32(sum, self.dot16(a, b))
    }
    fn and(self, a: Self::Int, b: Self::Int) -> Self::Int;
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
        and(a, b) = _mm256_and_si256(a, b);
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
        and(a, b) = _mm512_and_si512(a, b);
        high16(a) = _mm512_srai_epi32::<16>(a);
        mul_low16(a, b) = _mm512_mullo_epi16(a, b);
        interleave(a, b) = _mm512_mask_blend_epi16(0xaaaa_aaaa, a, _mm512_slli_epi32::<16>(b));
        concatenate(a, b) = _mm512_permutexvar_epi64(
            _mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7),
            _mm512_packs_epi32(a, b),
        );
    }
}

/// The kernel. It is made with `VNNI` only where the processor has that.
#[derive(Clone, Copy)]
struct Shorts<S: ShortLanes, const VNNI: bool> {
    simd: S,
    narrow: Narrow<S>,
    modulus: Mont32,
    /// 2^16 mod p, of least size.
    radix: u32,
    /// How many pairs of products may be added to a folded sum.
    run: usize,
}

impl<S: ShortLanes, const VNNI: bool> Shorts<S, VNNI> {
    #[inline(always)]
    fn new(simd: S, modulus: Mont32) -> Self {
        let (p, half) = (modulus.p, modulus.p / 2);
        let radix = (((1 << 16) + half) % p).wrapping_sub(half) & 0xffff;
        // A folded sum has size below 2^15·(p/2 + 2), and the reduction adds up to 2^15·p.
        let run = ((1 << 31) - ((p + half + 3) << 15)) / (2 * half * half);
        Self { simd, narrow: Narrow::new(simd, modulus), modulus, radix, run: run as usize }
    }

    #[inline(always)]
    fn dot_add(self, sum: S::Int, a: S::Int, b: S::Int) -> S::Int {
        if VNNI {
            // SAFETY: see the type.
            return unsafe { self.simd.fused_dot16(sum, a, b) };
        }
        self.simd.add32(sum, self.simd.dot16(a, b))
    }

    /// Residues of size at most p/2.
    #[inline(always)]
    fn load_centered(self, from: &[u32]) -> S::Int {
        let (s, half) = (self.simd, self.simd.splat32(self.modulus.p / 2));
        s.sub32(self.narrow.add(s.load32(from), half), half)
    }

    #[inline(always)]
    fn fold(self, sum: S::Int) -> S::Int {
        let s = self.simd;
        self.dot_add(s.and(sum, s.splat32(0xffff)), s.high16(sum), s.splat32(self.radix))
    }

    /// sum/R in `0..p`. Two Montgomery steps of 16 bits leave a size of at most (p + 1)/2.
    #[inline(always)]
    fn reduce(self, mut sum: S::Int) -> S::Int {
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
}

impl<S: ShortLanes, const VNNI: bool> Kernel<u32> for Shorts<S, VNNI> {
    type Vector = S::Int;
    const LANES: usize = 2 * S::WIDTH;
    const ROWS: usize = S::WIDTH;
    const PAIRED: bool = true;
    const ROW_LEN: usize = (tuning::SHORT_DEPTH / (2 * Self::LANES)) | 1;

    #[inline(always)]
    fn depth_limit(self) -> usize {
        tuning::SHORT_DEPTH
    }

    #[inline(always)]
    fn group_len(self, depth: usize) -> usize {
        depth.div_ceil(2)
    }

    #[inline(always)]
    fn pack_left(self, to: &mut [S::Int], row: &[u32], negate: bool) {
        let s = self.simd;
        for_lanes!(row.len(), 2 * Self::LANES, |at| {
            let (low, high) = row[at()].split_at(at().len().min(Self::LANES));
            let pairs = s.concatenate(self.load_centered(low), self.load_centered(high));
            let signed = if negate { s.mul_low16(pairs, s.splat32(u32::MAX)) } else { pairs };
            to[at().start / (2 * Self::LANES)] = signed
        });
    }

    #[inline(always)]
    fn pack_right(self, to: &mut [S::Int], stride: usize, from: &[u32], layout: Layout) {
        for pair in 0..layout.rows.div_ceil(2) {
            // An odd last row is paired with itself, and meets a zero of the left factor.
            let even = &from[layout.row(2 * pair)][..layout.cols];
            let odd = &from[layout.row((2 * pair + 1).min(layout.rows - 1))][..layout.cols];
            for_lanes!(layout.cols, Self::LANES, |at| {
                let (even, odd) = (self.load_centered(&even[at()]), self.load_centered(&odd[at()]));
                to[at().start / Self::LANES * stride + pair] = self.simd.interleave(even, odd)
            });
        }
    }

    #[inline(always)]
    fn tile<const GROUPS: usize>(self, tile: Tile<'_, S::Int, u32>) {
        let Tile { left, right, stride, depth, out, layout, keep } = tile;
        let (s, pairs, row_len) = (self.simd, depth.div_ceil(2), Self::ROW_LEN * Self::LANES);
        let left: &[u32] = bytemuck::cast_slice(left);
        assert!(left.len() >= (Self::ROWS - 1) * row_len + pairs);
        assert!(right.len() >= (GROUPS - 1) * stride + pairs);
        let mut sums = [[s.splat32(0); GROUPS]; 8];
        let mut start = 0;
        loop {
            let end = pairs.min(start + self.run);
            for k in start..end {
                // SAFETY: the assertions above cover every k below `pairs`.
                unsafe {
                    let b = [0, GROUPS - 1].map(|j| *right.get_unchecked(j * stride + k));
                    each!(i < Self::ROWS, {
                        let a = s.splat32(*left.get_unchecked(i * row_len + k));
                        for j in 0..GROUPS {
                            sums[i][j] = self.dot_add(sums[i][j], a, b[j]);
                        }
                    });
                }
            }
            if end == pairs {
                break;
            }
            each!(
                i < Self::ROWS,
                for sum in &mut sums[i] {
                    *sum = self.fold(*sum);
                }
            );
            start = end;
        }
        macro_rules! write {
            ($rows:expr, $cols:expr) => {
                each!(
                    i < $rows,
                    for j in 0..GROUPS {
                        let to = &mut out[i * layout.stride..][..$cols][j * Self::LANES..];
                        let value = self.reduce(sums[i][j]);
                        s.store32(
                            to,
                            if keep { self.narrow.add(s.load32(to), value) } else { value },
                        );
                    }
                )
            };
        }
        if layout.cols == GROUPS * Self::LANES {
            write!(layout.rows.min(Self::ROWS), GROUPS * Self::LANES);
        } else {
            write!(layout.rows.min(Self::ROWS), layout.cols);
        }
    }
}
