//! The layout for a single vector: slices of 16 rows of similar length, stored term by term.

use std::arch::x86_64::{_mm256_i32gather_epi32, _mm512_i32gather_epi32};

use ff::for_lanes;
use ff::plumbing::{Avx2, Avx512, IntLanes};

use super::lanes::{Kernel, sum_of_products};
use super::{BAND, Operands, Pattern};

const HEIGHT: usize = 16;

/// One term of each row of a slice. A row that has run out has the index 0 and the value 0.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Step {
    indices: [u32; HEIGHT],
    values: [u32; HEIGHT],
}

#[derive(Clone, Debug)]
pub(super) struct Slices {
    steps: Vec<Step>,
    /// Where each slice starts, then where all end.
    starts: Vec<usize>,
    /// The rows of a band are sorted by length. For each row, its place in that order.
    places: Vec<u32>,
}

pub(super) trait Gather: IntLanes {
    /// The words of `source` at `indices`.
    ///
    /// # Safety
    /// Every index must be within `source` and below 2^31.
    unsafe fn gather(self, source: &[u32], indices: Self::Int) -> Self::Int;
}

impl Gather for Avx2 {
    #[inline(always)]
    unsafe fn gather(self, source: &[u32], indices: Self::Int) -> Self::Int {
        // SAFETY: the token proves the instruction set, and the caller vouches for the indices.
        unsafe { _mm256_i32gather_epi32::<4>(source.as_ptr().cast(), indices) }
    }
}

impl Gather for Avx512 {
    #[inline(always)]
    unsafe fn gather(self, source: &[u32], indices: Self::Int) -> Self::Int {
        // SAFETY: the token proves the instruction set, and the caller vouches for the indices.
        unsafe { _mm512_i32gather_epi32::<4>(indices, source.as_ptr().cast()) }
    }
}

impl Slices {
    /// Lays out a pattern over F_p, unless a few long rows would make most of it padding.
    pub(super) fn new(pattern: &Pattern, values: &[u32]) -> Option<Self> {
        let (rows, len) = (pattern.rows(), |&row: &usize| pattern.terms(row, 1).len());
        let mut order: Vec<_> = (0..rows).collect();
        order.chunks_mut(BAND).for_each(|rows| rows.sort_by_key(len));
        let mut starts = vec![0];
        for slice in order.chunks(HEIGHT) {
            starts.push(starts[starts.len() - 1] + len(&slice[slice.len() - 1]));
        }
        let total = starts[starts.len() - 1];
        if total * HEIGHT > 3 * values.len() {
            return None;
        }
        let (mut steps, mut places) = (vec![Step::default(); total], vec![0; rows]);
        for (place, &row) in order.iter().enumerate() {
            places[row] = (place % BAND) as u32;
            for (step, term) in
                steps[starts[place / HEIGHT]..].iter_mut().zip(pattern.terms(row, 1))
            {
                step.indices[place % HEIGHT] = pattern.indices[term];
                step.values[place % HEIGHT] = values[term];
            }
        }
        Some(Self { steps, starts, places })
    }

    /// The product for the pattern that these slices were made from.
    #[inline(always)]
    pub(super) fn multiply<S: Gather>(
        &self,
        kernel: Kernel<S>,
        out: &mut [u32],
        Operands { source, first_row, .. }: Operands<'_, u32>,
    ) {
        let (s, lanes, mut sorted) = (kernel.simd, Kernel::<S>::LANES, [0; BAND]);
        for (first, out) in (first_row..).step_by(BAND).zip(out.chunks_mut(BAND)) {
            for place in (0..out.len()).step_by(lanes) {
                let (slice, lane) = ((first + place) / HEIGHT, place % HEIGHT);
                let steps = &self.steps[self.starts[slice]..self.starts[slice + 1]];
                let sum = sum_of_products!(kernel, step in 0..steps.len() => {
                    let indices = s.load32(&steps[step].indices[lane..lane + lanes]);
                    // SAFETY: each index is the pattern's or 0, so below its bound, which is within
                    // `source` and at most 2^31.
                    let words = unsafe { s.gather(source, indices) };
                    (s.load32(&steps[step].values[lane..lane + lanes]), words)
                });
                s.store32(&mut sorted[place..place + lanes], sum);
            }
            let places = &self.places[first..first + out.len()];
            for_lanes!(out.len(), lanes, |at| {
                // SAFETY: a place is below the length of a band, and a missing lane loads as 0.
                let words = unsafe { s.gather(&sorted, s.load32(&places[at()])) };
                s.store32(&mut out[at()], words)
            });
        }
    }
}
