//! How a window is fitted to the lengths that transforms have.

use std::ops::Range;

use super::ProductShape;
use crate::kernel::{Plan, Tables};
use crate::tuning;

#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    /// One cycle that is long enough.
    Whole,
    /// One that is a little too short, and a small product that mends the result.
    Wrapped,
    /// A cycle of this many rows for each piece of the longer factor.
    Pieces(usize),
}

/// A plan, its slot, and how it is used.
pub(super) type Choice<'a> = (Plan<'a>, usize, Method);

/// A shape whose window is not empty, with the rows of its shorter and its longer factor.
pub(super) struct Cut<'s> {
    shape: &'s ProductShape,
    short: usize,
    long: usize,
}

impl<'s> Cut<'s> {
    pub(super) fn new(shape: &'s ProductShape) -> Self {
        let (left, right) = (shape.left[0], shape.right[0]);
        Self { shape, short: left.min(right), long: left.max(right) }
    }

    /// The rows of the longer factor on which a piece of the window depends.
    pub(super) fn source(&self, piece: &Range<usize>) -> Range<usize> {
        (piece.start + 1).saturating_sub(self.short)..piece.end.min(self.long)
    }

    /// Splits the window into the longest pieces that a cycle of at least `short` rows yields.
    pub(super) fn pieces(&self, cycle: usize) -> impl Iterator<Item = Range<usize>> {
        let Range { mut start, end: last } = self.shape.rows;
        std::iter::from_fn(move || {
            let mut end = last.min((start + 1).saturating_sub(self.short) + cycle);
            if self.long + self.short - 1 > start + cycle {
                end = end.min(start + cycle + 1 - self.short);
            }
            let piece = start..end;
            start = end;
            (!piece.is_empty()).then_some(piece)
        })
    }

    /// The plan for a cycle of this many rows, and its slot.
    fn plan<'a>(&self, tables: &'a Tables, cycle: usize) -> (Plan<'a>, usize) {
        let slot = self.shape.slot();
        let plan = Plan::new(tables, cycle * slot, self.shape.load(cycle));
        (plan, plan.aligned_slot(slot, cycle))
    }

    /// The better way to take the window of an m×k by k×n product at once. If the caller `mends`, a
    /// short overhang costs nothing.
    pub(super) fn whole_or_wrapped<'a>(
        &self,
        tables: &'a Tables,
        dims: [usize; 3],
        mends: bool,
    ) -> Choice<'a> {
        let (plan, slot) = self.plan(tables, self.shape.cycle());
        self.wrapped(tables, plan, dims, mends).unwrap_or((plan, slot, Method::Whole))
    }

    /// A shorter plan than `whole`, if that pays for the mending. Its slot divides its length, so that
    /// what wraps around lands on whole rows.
    fn wrapped<'a>(
        &self,
        tables: &'a Tables,
        whole: Plan<'a>,
        [m, k, n]: [usize; 3],
        mends: bool,
    ) -> Option<Choice<'a>> {
        let (shape, needed) = (self.shape, self.shape.cycle());
        let spare = needed / if mends { tuning::MATRIX_OVERHANG } else { tuning::OVERHANG };
        let least = (needed - spare).max(self.long).max(if shape.rows.start > 0 {
            shape.rows.end
        } else {
            0
        });
        if Plan::round_len(least * shape.slot()) >= whole.len() {
            return None;
        }
        let plan = Plan::new(tables, least * shape.slot(), shape.load(needed));
        let power = shape.slot().next_power_of_two();
        let divides = |slot: &usize| *slot >= shape.slot() && plan.len().is_multiple_of(*slot);
        let slot = [power / 4 * 3, power].into_iter().find(divides)?;
        let cycle = plan.len() / slot;
        if !(least..needed).contains(&cycle) {
            return None;
        }
        let (overhang, live) = (needed - cycle, m * k + k * n + m * n);
        let mending = match (mends, live * slot) {
            (true, _) => 0,
            (_, 3) if overhang < tuning::KARATSUBA_START => (overhang * overhang / 2) as u64,
            _ => Plan::new(tables, 2 * overhang * slot, shape.load(overhang)).cost(live),
        };
        (plan.cost(live) + mending < whole.cost(live)).then_some((plan, slot, Method::Wrapped))
    }

    /// The cheapest way of all.
    pub(super) fn cheapest<'a>(&self, tables: &'a Tables, [m, k, n]: [usize; 3]) -> Choice<'a> {
        let (shape, slot, window) = (self.shape, self.shape.slot(), self.shape.rows.len());
        // The transforms that all pieces share, and those of each piece.
        let once = k * if shape.left[0] <= shape.right[0] { m } else { n };
        let live = m * k + k * n + m * n;
        let mut best = self.whole_or_wrapped(tables, [m, k, n], false);
        let mut len = Plan::round_len((self.short * slot * 5 / 4).max(256));
        let mut least = live as u64 * best.0.cost(live);
        while len < shape.cycle() * slot {
            let pieces = window.div_ceil(len / slot + 1 - self.short);
            // Pieces of equal length may leave room for wider slots.
            let cycle = window.div_ceil(pieces) + self.short - 1;
            let (plan, slot) = self.plan(tables, cycle);
            let cost = (once + (live - once) * pieces) as u64 * plan.cost(live);
            if cost < least {
                (best, least) = ((plan, slot, Method::Pieces(cycle)), cost);
            }
            len = Plan::round_len(len + 1);
        }
        best
    }
}
