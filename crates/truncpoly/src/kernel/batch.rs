//! Many spectra in one buffer, for work that takes all their values at a point together.
//!
//! They lie an odd number of cache lines apart, so that those values spread over the cache sets.

use std::ops::Range;

use ff::Field;
use ff::parallel::for_each;
use ff::plumbing::words;

use super::pack::Source;
use super::{Plan, Target, walk};
use crate::{Grid, GridMut};

/// A cache line, in cells.
pub(super) const LINE: usize = 8;

/// Work on spectra that are `stride` cells apart. Threads share it if it is `large`.
#[derive(Clone, Copy)]
pub(super) struct Batch<'a> {
    pub(super) plan: Plan<'a>,
    pub(super) stride: usize,
    large: bool,
}

impl<'a> Batch<'a> {
    pub(super) fn new(plan: Plan<'a>, large: bool) -> Self {
        Self { plan, stride: (plan.spectrum_len().div_ceil(LINE) | 1) * LINE, large }
    }

    /// Fills `spectra` with those of `entries`, whose rows are `slot` apart.
    pub(super) fn transform<'g, F: Field>(
        &self,
        spectra: &mut [f64],
        entries: impl Iterator<Item = Grid<'g, F>>,
        slot: usize,
    ) {
        for_each(self.large, spectra.chunks_mut(self.stride).zip(entries), |(values, entry)| {
            if entry.is_empty() {
                return values.fill(0.0);
            }
            let (layout, slot) = self.plan.flatten(entry.layout, 0, slot);
            let source = Source { words: words::<F>(entry.data), layout, slot };
            walk::forward(&self.plan, &mut values[..self.plan.spectrum_len()], &source);
        });
    }

    /// Transforms `spectra` back, and writes each to its place.
    pub(super) fn write<'g, F: Field>(
        &self,
        spectra: &mut [f64],
        outs: impl Iterator<Item = (Target<'g>, GridMut<'g, F>)>,
    ) {
        let entries =
            spectra.chunks_mut(self.stride).zip(outs).filter(|(_, out)| !out.1.view().is_empty());
        for_each(self.large, entries, |(values, (target, out))| {
            let values = &mut values[..self.plan.spectrum_len()];
            walk::inverse(&self.plan, values, &[]);
            target.write(values, out);
        });
    }

    /// Calls `work` on disjoint ranges of cells that cover a spectrum, each with the number of its part.
    pub(super) fn each_range(&self, work: impl Fn(usize, Range<usize>) + Sync) {
        let (plan, cells) = (self.plan, self.plan.cells());
        let share = if self.large { (cells / 4).next_multiple_of(2 * LINE) } else { cells };
        let tasks = (0..plan.transforms())
            .flat_map(|part| (0..cells).step_by(share).map(move |first| (part, first)));
        for_each(self.large, tasks, |(part, first)| {
            let start = part * plan.gap();
            work(part, start + first..start + cells.min(first + share));
        });
    }
}

/// A buffer that threads write at disjoint places.
#[derive(Clone, Copy)]
pub(super) struct Shared(pub(super) *mut f64);

// SAFETY: `each_range` gives every thread its own points, within the borrow of the buffer.
unsafe impl Sync for Shared {}

impl Shared {
    pub(super) fn at(&self, offset: usize) -> *mut f64 {
        self.0.wrapping_add(offset)
    }
}

/// Asks for a cache line. Any address will do.
#[inline(always)]
pub(super) fn prefetch(_address: *const f64) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of the target, and a prefetch reads nothing.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_address.cast());
    }
}
