//! A rectangular window of a product of polynomials in x and y, or of a small matrix of them.
//!
//! Rows are laid end to end in slots (Kronecker substitution) and multiplied by one cyclic
//! transform. Both the slot and the cycle are only as long as the window needs: whatever spills or
//! wraps lands before the window. Full, truncated and middle products are all windows. A long right
//! operand is cut into overlapping pieces when that is cheaper.

use std::ops::Range;

use ff::Field;
use ff::plumbing::for_each;
use smallvec::SmallVec;

use crate::grid::{Corner, Grid, GridMut, Mode};
use crate::kernel::{Load, Plan, Spectrum};
use crate::{PolyRing, tuning};

type Few<T> = SmallVec<[T; 4]>;

/// Writes to `out` the window of a·b that starts at `corner`.
pub fn product<F: Field>(
    ring: &PolyRing<F>,
    out: GridMut<'_, F>,
    mode: Mode,
    corner: Corner,
    a: Grid<'_, F>,
    b: Grid<'_, F>,
) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    // Rows of the short operand that cannot reach the window with any row of the long one.
    let idle = (corner.row + 1).saturating_sub(long.len().max(1));
    let corner = Corner { row: corner.row - idle, ..corner };
    matrix_product(ring, [out], mode, corner, &[short.rows(idle..)], &[long], 1);
}

/// Writes to `outs` the windows of the entries of `left`·`right` that start at `corner`.
///
/// All three matrices are listed row by row; `inner` is the dimension that the factors share. Each
/// entry is transformed once, and empty ones cost nothing. Put the longer entries on the right.
pub fn matrix_product<'a, F: Field>(
    ring: &PolyRing<F>,
    outs: impl IntoIterator<Item = GridMut<'a, F>>,
    mode: Mode,
    corner: Corner,
    left: &[Grid<'_, F>],
    right: &[Grid<'_, F>],
    inner: usize,
) {
    let mut outs: Few<_> = outs.into_iter().collect();
    assert_eq!(outs.len() * inner * inner, left.len() * right.len(), "matrix shapes differ");
    let (rows, width) = extent(outs.iter().map(GridMut::as_ref));
    let (row_end, col_end) = (corner.row + rows, corner.col + width);
    let left: Few<_> = left.iter().map(|grid| grid.rows(..row_end).cols(..col_end)).collect();
    let right: Few<_> = right.iter().map(|grid| grid.rows(..row_end).cols(..col_end)).collect();
    let (short, left_width) = extent(left.iter().copied());
    let (long, right_width) = extent(right.iter().copied());

    let (full_rows, full_width) = match short.min(long) {
        0 => (0, 0),
        _ => (short + long - 1, left_width + right_width - 1),
    };
    let rows = full_rows.saturating_sub(corner.row).min(rows);
    let width = full_width.saturating_sub(corner.col).min(width);
    for out in outs.iter_mut().filter(|_| mode == Mode::Set) {
        out.reborrow().rows(rows..).clear();
        if width < out.as_ref().width() {
            out.reborrow().rows(..rows).cols(width..).clear();
        }
    }
    if rows == 0 || width == 0 {
        return;
    }

    let slot = (full_width - corner.col).max(corner.col + width);
    let cut = Cut { short, long, window: corner.row..corner.row + rows };
    let plan = |cycle: usize| {
        let len = cycle * slot;
        Plan::new(ring, len, Load::new(short * left_width, long.min(cycle) * right_width, inner))
    };
    let (plan, cycle) = cut.cheapest(plan, slot, left.len(), right.len() + outs.len());
    // Slots of whole vectors keep every row aligned.
    let slot = Some(slot.next_multiple_of(8))
        .filter(|wider| slot > 1 && wider * cycle <= plan.len())
        .unwrap_or(slot);
    let forward = |grid: Grid<'_, F>| (!grid.is_empty()).then(|| plan.forward(grid, slot));
    let left: Few<Option<Spectrum>> = left.into_iter().map(forward).collect();

    let columns = right.len() / inner;
    let mut rest: Few<_> = outs.into_iter().map(|out| out.cols(..width)).collect();
    let pieces = cut.pieces(cycle).map(|piece| {
        let (now, later): (Few<_>, Few<_>) =
            rest.drain(..).map(|out| out.split_rows(piece.len())).unzip();
        rest = later;
        (piece, now)
    });
    let spread = rows * slot >= tuning::PARALLEL_LEN.max(4 * plan.len());
    for_each(spread, pieces, |(piece, mut outs)| {
        let source = cut.source(&piece);
        let start = (piece.start - source.start) * slot + corner.col;
        for j in 0..columns {
            let column = right[j..].iter().step_by(columns);
            let column: Few<_> = column.map(|grid| forward(grid.rows(source.clone()))).collect();
            for (out, row) in outs[j..].iter_mut().step_by(columns).zip(left.chunks(inner)) {
                let pairs = row.iter().zip(&column).filter_map(|(a, b)| a.as_ref().zip(b.as_ref()));
                plan.sum_of_products(pairs, out.reborrow(), mode, start, slot);
            }
        }
    });
}

/// The most rows and the most columns among the views that are not empty.
fn extent<'a, F: Field>(grids: impl Iterator<Item = Grid<'a, F>>) -> (usize, usize) {
    let grids = grids.filter(|grid| !grid.is_empty());
    grids.fold((0, 0), |(rows, width), grid| (rows.max(grid.len()), width.max(grid.width())))
}

/// The rows of both operands and of the window.
struct Cut {
    short: usize,
    long: usize,
    window: Range<usize>,
}

impl Cut {
    /// The rows of the long operand on which a piece of the window depends.
    fn source(&self, piece: &Range<usize>) -> Range<usize> {
        (piece.start + 1).saturating_sub(self.short)..piece.end.min(self.long)
    }

    /// The least cycle, in rows, that yields the whole window.
    fn single_cycle(&self) -> usize {
        let source = self.source(&self.window);
        let unwrapped = source.end + self.short - 1 - self.window.start;
        (self.window.end - source.start).max(unwrapped).max(self.short)
    }

    /// Splits the window into the longest pieces that a cycle of at least `short` rows yields.
    fn pieces(&self, cycle: usize) -> impl Iterator<Item = Range<usize>> {
        let mut start = self.window.start;
        std::iter::from_fn(move || {
            let mut end = self.window.end.min((start + 1).saturating_sub(self.short) + cycle);
            if self.long + self.short - 1 > start + cycle {
                end = end.min(start + cycle + 1 - self.short);
            }
            let piece = start..end;
            start = end;
            (!piece.is_empty()).then_some(piece)
        })
    }

    /// The cheapest plan with its cycle in rows, when `once` transforms are shared and each piece takes
    /// `each`.
    fn cheapest<'a>(
        &self,
        plan: impl Fn(usize) -> Plan<'a>,
        slot: usize,
        once: usize,
        each: usize,
    ) -> (Plan<'a>, usize) {
        let single = self.single_cycle();
        let mut best = (plan(single), single);
        let mut least = (once + each) as u64 * best.0.cost(once + each);
        let mut len = Plan::round_len((self.short * slot * 5 / 4).max(256));
        while len < single * slot {
            let pieces = self.window.len().div_ceil(len / slot + 1 - self.short);
            // Pieces of equal length may leave room for wider slots.
            let cycle = self.window.len().div_ceil(pieces) + self.short - 1;
            let candidate = plan(cycle);
            let cost = (once + each * pieces) as u64 * candidate.cost(once + each);
            if cost < least {
                (best, least) = ((candidate, cycle), cost);
            }
            len = Plan::round_len(len + 1);
        }
        best
    }
}
