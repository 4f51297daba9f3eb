//! From field elements to the input of a transform.

use ff::plumbing::{Lanes, Words, for_each};
use ff::{dispatch, for_lanes};

use super::arithmetic::Modular;
use super::plan::{Engine, Plan};
use super::tables::FLOAT_LIMIT;
use crate::grid::Layout;
use crate::tuning;

/// Doubles that are cleared and filled together, while they are in the first-level cache.
const BLOCK: usize = 2048;

/// Fills a spectrum with row i of `words` at position i·`slot`, and zeros elsewhere.
pub(super) fn pack(
    plan: &Plan<'_>,
    values: &mut [f64],
    words: Words<'_>,
    layout: Layout,
    slot: usize,
) {
    let (_, points) = plan.parts();
    for (part, values) in values.chunks_mut(plan.gap()).enumerate() {
        let first = if plan.engine == Engine::Complex { part * points } else { 0 };
        let blocks = (first..).step_by(BLOCK).zip(values[..points].chunks_mut(BLOCK));
        for_each(plan.len() >= tuning::PARALLEL_LEN, blocks, |(start, block)| {
            dispatch!(plan.tables.isa, |simd| {
                let encoder = Encoder::new(simd, plan.tables.p, plan.prime(part));
                encoder.fill(block, start, words, layout, slot)
            });
        });
    }
}

#[derive(Clone, Copy)]
struct Encoder<S: Lanes> {
    modular: Modular<S>,
    p: u64,
}

impl<S: Lanes> Encoder<S> {
    #[inline(always)]
    fn new(simd: S, p: u64, q: u64) -> Self {
        Self { modular: Modular::new(simd, q as f64), p }
    }

    /// Fills the block that starts at position `start`.
    #[inline(always)]
    fn fill(self, block: &mut [f64], start: usize, words: Words<'_>, layout: Layout, slot: usize) {
        let end = start + block.len();
        let covered = layout.rows == 1 && layout.width >= end;
        if !covered {
            block.fill(0.0);
        }
        let mut row = if start < slot { 0 } else { start / slot };
        while row < layout.rows && row * slot < end {
            let (from, to) = (start.max(row * slot), end.min(row * slot + layout.width));
            if from < to {
                self.convert(
                    &mut block[from - start..to - start],
                    words,
                    layout.start(row) + from - row * slot,
                );
            }
            row += 1;
        }
    }

    /// Writes the words from `first` on as signed values of size at most about p/2 or q/2.
    #[inline(always)]
    fn convert(self, out: &mut [f64], words: Words<'_>, first: usize) {
        let (s, len) = (self.modular.simd, out.len());
        let radix = s.splat(4_294_967_296.0);
        match words {
            Words::Narrow(words) => {
                let words = &words[first..][..len];
                for_lanes!(len, S::WIDTH, |at| s
                    .store(&mut out[at()], self.center(s.load_u32(&words[at()]))));
            }
            Words::Wide(words) => {
                let words = &words[first..][..len];
                for_lanes!(len, S::WIDTH, |at| {
                    let [low, high] = s.load_u64(&words[at()]);
                    let value = match self.p {
                        ..FLOAT_LIMIT => self.center(s.mul_add(high, radix, low)),
                        _ => s.add(self.modular.mul(high, radix), low),
                    };
                    s.store(&mut out[at()], value)
                });
            }
        }
    }

    #[inline(always)]
    fn center(self, value: S::Float) -> S::Float {
        let s = self.modular.simd;
        s.add_if_below(
            s.sub(value, s.splat(self.p as f64)),
            s.splat(-((self.p / 2) as f64)),
            s.splat(self.p as f64),
        )
    }
}
