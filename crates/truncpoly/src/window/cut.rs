//! How a window is fitted to the lengths that transforms have.

use std::ops::Range;

use super::ProductShape;
use crate::kernel::{Lines, Plan, Tables};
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

/// A way to take a window.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice<'a> {
    pub(super) plan: Plan<'a>,
    pub(super) slot: usize,
    pub(super) method: Method,
    pub(super) cost: f64,
}

impl Choice<'_> {
    fn or(self, other: Option<Self>) -> Self {
        other.filter(|other| other.cost < self.cost).unwrap_or(self)
    }
}

/// The work of a product of matrices: its nonempty entries on the left, on the right and in the result,
/// and the products of two of them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Work {
    pub(super) entries: [usize; 3],
    pub(super) terms: usize,
    /// The transforms that one entry of a factor takes.
    pub(super) lines: usize,
}

impl Work {
    /// For full matrices, m×k by k×n.
    pub(super) fn dense([m, k, n]: [usize; 3]) -> Self {
        Self { entries: [m * k, k * n, m * n], terms: m * k * n, lines: 1 }
    }

    /// The same work on a shape, counted by these lines.
    pub(super) fn by_lines(self, shape: &ProductShape, lines: Lines) -> Self {
        let axis = match lines {
            Lines::Joined => return self,
            Lines::Rows(_) => 0,
            Lines::Columns(_) => 1,
        };
        let counts = shape.extents().map(|extent| extent[axis]);
        let pairs = tuning::line_pairs(shape.pairs()[axis], counts);
        Self {
            entries: [0, 1, 2].map(|i| self.entries[i] * counts[i]),
            terms: (self.terms as f64 * pairs) as usize,
            lines: counts[0].max(counts[1]),
        }
    }

    /// The cost with a plan, if all but `once` of the transforms are taken for each of some `pieces`.
    pub(super) fn cost(self, plan: Plan<'_>, once: usize, pieces: usize) -> f64 {
        let transforms = once + (self.all() - once) * pieces;
        plan.costs().total(transforms, self.terms * pieces, self.all(), self.lines)
    }

    fn all(self) -> usize {
        self.entries.iter().sum()
    }
}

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

    /// The cheapest way of all. If the caller `mends`, a short overhang costs nothing.
    pub(super) fn cheapest<'a>(&self, tables: &'a Tables, work: Work, mends: bool) -> Choice<'a> {
        let (shape, best) = (self.shape, self.by_transform(tables, work, mends));
        let (slot, costs) = (shape.slot(), best.plan.costs());
        let direct = Plan::direct(tables, shape.cycle() * slot).map(|plan| {
            let cost = shape.direct_cost(&costs, work.terms, work.entries);
            Choice { plan, slot, method: Method::Whole, cost }
        });
        best.or(direct).or(self.by_rows(tables, work)).or(self.by_columns(tables, work))
    }

    /// The way with a transform for each row, if it may pay. A long factor passes in pieces.
    pub(super) fn by_rows<'a>(&self, tables: &'a Tables, work: Work) -> Option<Choice<'a>> {
        let (shape, slot) = (self.shape, self.shape.slot());
        if !tuning::takes_lines(self.short, slot) {
            return None;
        }
        let cycle = tuning::row_piece(self.short, shape.cycle());
        let (lines, whole) = (Lines::Rows(cycle), cycle == shape.cycle());
        let plan = Plan::new(tables, slot, shape.line(lines).load(slot)).with_lines(lines);
        let method = if whole { Method::Whole } else { Method::Pieces(cycle) };
        let work = Work { lines: cycle, ..work.by_lines(shape, lines) };
        Some(Choice { plan, slot, method, cost: work.cost(plan, 0, 1) })
    }

    /// The cheapest way with a transform for each column, if it may pay.
    pub(super) fn by_columns<'a>(&self, tables: &'a Tables, work: Work) -> Option<Choice<'a>> {
        let (shape, [left, right]) = (self.shape, [self.shape.left[1], self.shape.right[1]]);
        if !tuning::takes_lines(left.min(right), shape.cycle()) {
            return None;
        }
        let lines = Lines::Columns(left.max(right));
        let (column, work) = (shape.line(lines), work.by_lines(shape, lines));
        let best = Cut::new(&column).by_transform(tables, work, false);
        let cost = best.cost * tuning::TRANSPOSING;
        Some(Choice { plan: best.plan.with_lines(lines), slot: shape.slot(), cost, ..best })
    }

    /// The cheapest way that takes one transform for each entry.
    pub(super) fn by_transform<'a>(
        &self,
        tables: &'a Tables,
        work: Work,
        mends: bool,
    ) -> Choice<'a> {
        let (shape, slot, window) = (self.shape, self.shape.slot(), self.shape.rows.len());
        let (plan, aligned) = self.plan(tables, shape.cycle());
        let cost = work.cost(plan, 0, 1);
        let whole = Choice { plan, slot: aligned, method: Method::Whole, cost };
        let mut best = whole.or(self.wrapped(tables, plan, work, mends));
        if self.long < 2 * self.short && plan.len() < tuning::BALANCED_PIECES {
            return best;
        }
        // The transforms that all pieces share.
        let once = work.entries[usize::from(shape.left[0] > shape.right[0])];
        let mut len = Plan::round_len((self.short + (self.short - 1).div_ceil(4)) * slot);
        while len < shape.cycle() * slot {
            let pieces = window.div_ceil(len / slot + 1 - self.short);
            // Pieces of equal length may leave room for wider slots.
            let cycle = window.div_ceil(pieces) + self.short - 1;
            let (plan, slot) = self.plan(tables, cycle);
            let cost = work.cost(plan, once, pieces);
            best = best.or(Some(Choice { plan, slot, method: Method::Pieces(cycle), cost }));
            if cost > 1.5 * best.cost {
                break;
            }
            len = Plan::round_len(len + 1);
        }
        best
    }

    /// The plan for a cycle of this many rows, and its slot.
    fn plan<'a>(&self, tables: &'a Tables, cycle: usize) -> (Plan<'a>, usize) {
        let slot = self.shape.slot();
        let plan = Plan::new(tables, cycle * slot, self.shape.load(cycle));
        (plan, plan.aligned_slot(slot, cycle))
    }

    /// A shorter plan than `whole`. Its slot divides its length, so that what wraps around lands on
    /// whole rows.
    fn wrapped<'a>(
        &self,
        tables: &'a Tables,
        whole: Plan<'a>,
        work: Work,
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
        let (overhang, all) = (needed - cycle, work.all());
        let mending = match (mends, all * slot) {
            (true, _) => 0.0,
            (_, 3) if overhang < tuning::KARATSUBA_START => {
                200.0 + (overhang * overhang / 8) as f64
            }
            _ => work.cost(Plan::new(tables, 2 * overhang * slot, shape.load(overhang)), 0, 1),
        };
        let cost = work.cost(plan, 0, 1) + mending;
        Some(Choice { plan, slot, method: Method::Wrapped, cost })
    }
}
