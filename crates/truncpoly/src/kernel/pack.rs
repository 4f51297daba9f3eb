//! From field elements to the input of a transform.

use ff::plumbing::{Lanes, Words};
use ff::{dispatch, for_lanes};

use super::arithmetic::Modular;
use super::plan::Plan;
use super::tables::FLOAT_LIMIT;
use crate::grid::Layout;

/// The polynomial that has row i of `words` at position i·`slot`, and zeros elsewhere.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) words: Words<'a>,
    pub(super) layout: Layout,
    pub(super) slot: usize,
}

impl Source<'_> {
    /// Writes the coefficients from position `start` on to `block`, modulo the prime q.
    pub(super) fn fill(&self, plan: &Plan<'_>, q: f64, block: &mut [f64], start: usize) {
        dispatch!(plan.tables.isa, |simd| {
            Encoder { modular: Modular::new(simd, q), p: plan.tables.p }.fill(block, start, self)
        });
    }
}

#[derive(Clone, Copy)]
struct Encoder<S: Lanes> {
    modular: Modular<S>,
    p: u64,
}

impl<S: Lanes> Encoder<S> {
    /// Stores are whole vectors where the block has room: lanes past the end of a row are zero, and a
    /// later row overwrites what reaches into it.
    #[inline(always)]
    fn fill(self, block: &mut [f64], start: usize, source: &Source<'_>) {
        let Source { words, layout, slot } = *source;
        let end = start + block.len();
        let (mut row, mut filled) = (if start < slot { 0 } else { start / slot }, 0);
        while row < layout.rows && row * slot < end {
            let (from, to) = (start.max(row * slot), end.min(row * slot + layout.width));
            if from < to {
                self.clear(block, filled, from - start);
                let first = layout.start(row) + from - row * slot;
                self.convert(&mut block[from - start..], words, first, to - from);
                filled = from - start + (to - from).next_multiple_of(S::WIDTH);
            }
            row += 1;
        }
        self.clear(block, filled, end - start);
    }

    #[inline(always)]
    fn clear(self, block: &mut [f64], mut from: usize, to: usize) {
        // Unlike a constant, this zero keeps the compiler from calling `memset` for a few vectors.
        let zero = self.modular.simd.sub(self.modular.q, self.modular.q);
        while from < to {
            self.store(&mut block[from..], zero);
            from += S::WIDTH;
        }
    }

    #[inline(always)]
    fn store(self, out: &mut [f64], value: S::Float) {
        match out.get_mut(..S::WIDTH) {
            Some(whole) => self.modular.simd.store(whole, value),
            None => self.modular.simd.store(out, value),
        }
    }

    /// Writes `len` words from `first` on as signed values of size at most about p/2 or q/2.
    #[inline(always)]
    fn convert(self, out: &mut [f64], words: Words<'_>, first: usize, len: usize) {
        let s = self.modular.simd;
        let radix = s.splat(4_294_967_296.0);
        match words {
            Words::Narrow(words) => {
                let words = &words[first..][..len];
                for_lanes!(len, S::WIDTH, |at| self
                    .store(&mut out[at().start..], self.center(s.load_u32(&words[at()]))));
            }
            Words::Wide(words) => {
                let words = &words[first..][..len];
                for_lanes!(len, S::WIDTH, |at| {
                    let [low, high] = s.load_u64(&words[at()]);
                    let value = match self.p {
                        ..FLOAT_LIMIT => self.center(s.mul_add(high, radix, low)),
                        _ => s.add(self.modular.mul(high, radix), low),
                    };
                    self.store(&mut out[at().start..], value)
                });
            }
        }
    }

    #[inline(always)]
    fn center(self, value: S::Float) -> S::Float {
        let (s, p) = (self.modular.simd, self.p as f64);
        s.add_if_below(s.sub(value, s.splat(p)), s.splat(-((self.p / 2) as f64)), s.splat(p))
    }
}
