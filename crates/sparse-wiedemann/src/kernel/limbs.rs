//! The sparse product for primes up to 2^64, with a block of vectors across the lanes.
//!
//! For x = l + 2^32·h, c·x is congruent to c·l + c'·h, where c' is 2^32·c modulo p. Both c and c' are
//! cut into three limbs beforehand, so a term is six products of half words and no carry.

use ff::for_lanes;
use ff::plumbing::{IntLanes, Mont64};

use super::Operands;

const BITS: usize = 22;

/// A term adds less than 2^55 to the sum of a limb, so this many fit 64 bits. Their whole sum is
/// below 2^42·p, which one reduction takes.
const RUN: usize = 512;

/// Each limb of c, with that of c'.
pub(super) type Limbs = [[u32; 2]; 3];

pub(super) fn split(m: Mont64, values: &[u64]) -> Vec<Limbs> {
    let shift = m.encode(1 << 32);
    let limb = |word: u64, index: usize| (word >> (BITS * index) & ((1 << BITS) - 1)) as u32;
    let limbs = |pair: [u64; 2]| [0, 1, 2].map(|index| pair.map(|word| limb(word, index)));
    values.iter().map(|&value| limbs([value, m.mul(value, shift)])).collect()
}

#[inline(always)]
pub(super) fn multiply<S: IntLanes>(
    s: S,
    m: Mont64,
    out: &mut [u64],
    Operands { pattern, source, first_row, width, span, .. }: Operands<'_, u64>,
    limbs: &[Limbs],
) {
    let reach = pattern.reaches(S::WIDTH, width, span);
    for (row, out) in (first_row..).zip(out.chunks_exact_mut(span)) {
        out.fill(0);
        for_lanes!(span, S::WIDTH, |at| {
            let terms = pattern.terms(row, reach[at().start / S::WIDTH]);
            let runs = pattern.indices[terms.clone()].chunks(RUN).zip(limbs[terms].chunks(RUN));
            for (indices, limbs) in runs {
                let mut sums = [s.splat64(0); 3];
                for (&index, limbs) in indices.iter().zip(limbs) {
                    let start = index as usize * width + at().start;
                    // SAFETY: the lanes end within the span, which `source` holds from every index on.
                    let low = s.load64(unsafe { source.get_unchecked(start..start + at().len()) });
                    let high = s.high(low);
                    for (sum, &[first, second]) in sums.iter_mut().zip(limbs) {
                        *sum = s.add64(*sum, s.mul_halves(s.splat32(first), low));
                        *sum = s.add64(*sum, s.mul_halves(s.splat32(second), high));
                    }
                }
                let sums: &[u64] = bytemuck::cast_slice(&sums);
                for (lane, out) in out[at()].iter_mut().enumerate() {
                    let limb =
                        |index: usize| u128::from(sums[index * S::WIDTH + lane]) << (BITS * index);
                    *out = m.add(*out, m.reduce(limb(0) + limb(1) + limb(2)));
                }
            }
        });
    }
}
