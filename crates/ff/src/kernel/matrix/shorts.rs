//! The dense product for small primes: pairs of signed 16-bit residues, summed in 32-bit lanes.

use super::{Kernel, Product, Tile, run};
use crate::kernel::short_lanes::{ShortLanes, Shorts};
use crate::matrix::{Layout, tuning};
use crate::plumbing::Modulus;
use crate::simd::Isa;
use crate::{dispatch_shorts, each, for_lanes};

/// Computes the product if the prime and the processor allow it, or else hands it back.
pub(super) fn try_product(
    isa: Isa,
    modulus: Modulus,
    product: Product<'_, u32>,
) -> Option<Product<'_, u32>> {
    match (isa, modulus) {
        (Isa::Avx2(_) | Isa::Avx512(_), Modulus::Narrow(m)) if m.p < tuning::SHORT_PRIME => {
            dispatch_shorts!(isa, m, |shorts| run(shorts, product));
            None
        }
        _ => Some(product),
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
