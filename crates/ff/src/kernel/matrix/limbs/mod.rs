//! The dense product for every prime, by exact sums of products of doubles.
//!
//! A residue of least size is cut into signed limbs, the coefficients of a polynomial in 2^shift. A
//! *plane* is a linear form in the limbs. The planes of the factors are multiplied one by one, and a
//! combination of the sums modulo p gives the product:
//!
//! | planes | primes below | forms |
//! |---|---|---|
//! | 1 | 2^24 | the residue itself |
//! | 2 | 2^32 | each of two limbs on the left, the residue on the right |
//! | 3 | 2^46 | two limbs at 0, 1 and ∞ (Karatsuba) |
//! | 5 | 2^64 | three limbs at 0, 1, −1, 2 and ∞ (Toom) |
//!
//! `scheme` has the constants, `planes` the two conversions, and this file the packing and the sums.

mod planes;
mod scheme;

use super::{Kernel, Product, Tile, run};
use crate::matrix::{Layout, tuning};
use crate::plumbing::Modulus;
use crate::simd::{Isa, Lanes};
use crate::{dispatch, each, for_lanes};
use planes::{Limbs, Word};
use scheme::Scheme;

macro_rules! with_planes {
    ($isa:expr, $modulus:expr, $product:expr, $($planes:literal)*) => {{
        let scheme = Scheme::of($modulus);
        match scheme.planes {
            $($planes => dispatch!($isa, |simd| {
                run(Limbs::<_, $planes> { simd, scheme: &scheme }, $product)
            }),)*
            _ => unreachable!("the prime fits its words"),
        }
    }};
}

pub(super) fn narrow_product(isa: Isa, modulus: Modulus, product: Product<'_, u32>) {
    with_planes!(isa, modulus, product, 1 2);
}

pub(super) fn wide_product(isa: Isa, modulus: Modulus, product: Product<'_, u64>) {
    with_planes!(isa, modulus, product, 1 2 3 5);
}

impl<S: Lanes, const PLANES: usize> Limbs<'_, S, PLANES> {
    /// The vectors for one plane of a packed row.
    const PLANE_LEN: usize = tuning::LIMB_DEPTH / S::WIDTH + 2;
}

impl<S: Lanes, W: Word, const PLANES: usize> Kernel<W> for Limbs<'_, S, PLANES> {
    type Vector = S::Float;
    const LANES: usize = S::WIDTH;
    const ROWS: usize = S::WIDTH;
    // Portable vectors take two registers each, of which x86 has too few.
    const PAIRED: bool = align_of::<S::Float>() > 8 || cfg!(target_arch = "aarch64");
    const ROW_LEN: usize = (PLANES * Self::PLANE_LEN) | 1;

    #[inline(always)]
    fn depth_limit(self) -> usize {
        self.scheme.depth
    }

    #[inline(always)]
    fn group_len(self, depth: usize) -> usize {
        PLANES * depth
    }

    #[inline(always)]
    fn pack_left(self, to: &mut [S::Float], row: &[W], negate: bool) {
        let (s, len) = (self.simd, Self::PLANE_LEN);
        let sign = s.splat(if negate { -1.0 } else { 1.0 });
        for_lanes!(row.len(), S::WIDTH, |at| {
            let planes = self.planes(&row[at()], true);
            for plane in 0..PLANES {
                to[plane * len + at().start / S::WIDTH] = s.mul(planes[plane], sign);
            }
        });
    }

    #[inline(always)]
    fn pack_right(self, to: &mut [S::Float], stride: usize, from: &[W], layout: Layout) {
        for k in 0..layout.rows {
            let row = &from[layout.row(k)][..layout.cols];
            for_lanes!(layout.cols, S::WIDTH, |at| {
                let planes = self.planes(&row[at()], false);
                for plane in 0..PLANES {
                    to[at().start / S::WIDTH * stride + plane * layout.rows + k] = planes[plane];
                }
            });
        }
    }

    #[inline(always)]
    fn tile<const GROUPS: usize>(self, tile: Tile<'_, S::Float, W>) {
        let Tile { left, right, stride, depth, out, layout, keep } = tile;
        let (s, row_len) = (self.simd, <Self as Kernel<W>>::ROW_LEN * S::WIDTH);
        let mut results = [[[s.splat(0.0); PLANES]; GROUPS]; 8];
        for plane in 0..PLANES {
            let left: &[f64] = bytemuck::cast_slice(&left[plane * Self::PLANE_LEN..]);
            let right = &right[plane * depth..];
            assert!(left.len() >= (S::WIDTH - 1) * row_len + depth);
            assert!(right.len() >= (GROUPS - 1) * stride + depth);
            let mut sums = [[s.splat(0.0); GROUPS]; 8];
            for k in 0..depth {
                // SAFETY: the assertions above cover every k below `depth`.
                unsafe {
                    let b = [0, GROUPS - 1].map(|j| *right.get_unchecked(j * stride + k));
                    each!(i < S::WIDTH, {
                        let a = s.splat(*left.get_unchecked(i * row_len + k));
                        for j in 0..GROUPS {
                            sums[i][j] = s.mul_add(a, b[j], sums[i][j]);
                        }
                    });
                }
            }
            each!(
                i < S::WIDTH,
                for j in 0..GROUPS {
                    results[i][j][plane] = sums[i][j];
                }
            );
        }
        for (i, results) in results.iter().enumerate().take(layout.rows) {
            for (to, sums) in out[layout.row(i)].chunks_mut(S::WIDTH).zip(results) {
                self.combine(to, sums, keep);
            }
        }
    }
}
