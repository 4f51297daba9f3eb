//! The product of matrices of polynomials, as one matrix product at each point of a transform.
//!
//! The spectra of some lines of a factor lie in one buffer, an odd number of cache lines apart, so
//! that their values at one point spread over the cache sets.

use ff::parallel::for_each;
use ff::plumbing::{Lanes, words};
use ff::{Field, each};

use super::arithmetic::{Arithmetic, with_arithmetic};
use super::pack::Source;
use super::{Plan, Spectrum, Target, walk};
use crate::{Grid, GridMut, tuning};

/// A cache line, in cells.
const LINE: usize = 8;

/// Writes the entries of a cyclic product to `outs`, row by row. All targets have one plan and slot.
///
/// `left` lists the rows of its factor and `right` the columns, each of `inner` entries. No dimension
/// is zero.
pub(crate) fn matrix_product<F: Field>(
    outs: &mut [(Target<'_>, GridMut<'_, F>)],
    left: &[Grid<'_, F>],
    right: &[Grid<'_, F>],
    inner: usize,
) {
    let (Target { plan, slot, .. }, rows, cols) =
        (outs[0].0, left.len() / inner, right.len() / inner);
    let len = plan.spectrum_len();
    let large = (left.len() + right.len()) * len >= 2 * tuning::PARALLEL_LEN;
    let (batch, [band, share]) = (
        Batch { plan, stride: (len.div_ceil(LINE) | 1) * LINE, large },
        tuning::matrix_blocks([rows, inner, cols], len),
    );
    let mut buffer = Spectrum::new(
        (band * inner + share * inner + band * share) * batch.stride,
        &plan.tables.pool,
    );
    let (a, rest) = buffer.values_mut().split_at_mut(band * inner * batch.stride);
    let (b, sums) = rest.split_at_mut(share * inner * batch.stride);
    for (first, right) in (0..).step_by(share).zip(right.chunks(share * inner)) {
        batch.transform(b, right, slot);
        let share = right.len() / inner;
        for (left, outs) in left.chunks(band * inner).zip(outs.chunks_mut(band * cols)) {
            batch.transform(a, left, slot);
            batch.multiply(sums, a, b, [left.len() / inner, inner, share]);
            let outs = outs.chunks_mut(cols).flat_map(|row| &mut row[first..first + share]);
            let entries =
                sums.chunks_mut(batch.stride).zip(outs).filter(|(_, out)| !out.1.view().is_empty());
            for_each(large, entries, |(values, (target, out))| {
                walk::inverse(&plan, &mut values[..len], &[]);
                target.write(&values[..len], out.view_mut());
            });
        }
    }
}

/// Work on spectra that are `stride` cells apart.
#[derive(Clone, Copy)]
struct Batch<'a> {
    plan: Plan<'a>,
    stride: usize,
    large: bool,
}

/// A buffer that threads write at disjoint places.
#[derive(Clone, Copy)]
struct Shared(*mut f64);

// SAFETY: `multiply` gives every thread its own points, within the borrow of the buffer.
unsafe impl Sync for Shared {}

impl Shared {
    fn at(&self, offset: usize) -> *mut f64 {
        self.0.wrapping_add(offset)
    }
}

impl Batch<'_> {
    fn transform<F: Field>(&self, spectra: &mut [f64], entries: &[Grid<'_, F>], slot: usize) {
        for_each(self.large, spectra.chunks_mut(self.stride).zip(entries), |(values, entry)| {
            if entry.is_empty() {
                return values.fill(0.0);
            }
            let (layout, slot) = self.plan.flatten(entry.layout, 0, slot);
            let source = Source { words: words::<F>(entry.data), layout, slot };
            walk::forward(&self.plan, &mut values[..self.plan.spectrum_len()], &source);
        });
    }

    /// Writes the spectra of the product to `sums`, row by row.
    fn multiply(&self, sums: &mut [f64], left: &[f64], right: &[f64], shape: [usize; 3]) {
        let ([rows, inner, cols], Self { plan, stride, large }) = (shape, *self);
        let needs =
            [(left.len(), rows * inner), (right.len(), cols * inner), (sums.len(), rows * cols)];
        assert!(needs.iter().all(|&(len, count)| count * stride <= len));
        let (sums, cells, width) = (Shared(sums.as_mut_ptr()), plan.cells(), plan.tables.width);
        let share = (cells / 4).next_multiple_of(2 * LINE);
        let tasks = (0..plan.transforms())
            .flat_map(|part| (0..cells).step_by(share).map(move |first| (part, first)));
        for_each(large, tasks, |(part, first)| {
            with_arithmetic!(plan, part, |a| for cell in
                (first..cells.min(first + share)).step_by(width)
            {
                let at = part * plan.gap() + cell;
                let (left, right) = (left[at..].as_ptr(), right[at..].as_ptr());
                Point { left, right, out: sums.at(at), stride, shape }.multiply(a);
            });
        });
    }
}

/// The product at one vector of points. Entry e of each matrix is a value of a spectrum, `e·stride`
/// cells after the first. Nothing else is using those of the result.
struct Point {
    left: *const f64,
    right: *const f64,
    out: *mut f64,
    stride: usize,
    shape: [usize; 3],
}

impl Point {
    /// A sum may take two registers. AVX-512 has 32 of them, and the other levels 16.
    #[inline(always)]
    fn multiply<A: Arithmetic>(&self, a: A) {
        let ([rows, _, cols], mut col) = (self.shape, 0);
        while col < cols {
            let wide = A::Simd::WIDTH == 8 && cols - col > 2;
            for row in (0..rows).step_by(2) {
                match wide {
                    true => self.tile::<A, 4>(a, row, col),
                    false => self.tile::<A, 2>(a, row, col),
                }
            }
            col += if wide { 4 } else { 2 };
        }
    }

    /// Two rows by `COLS` columns. Past the edge of the matrix, the last one is repeated.
    #[inline(always)]
    fn tile<A: Arithmetic, const COLS: usize>(&self, a: A, row: usize, col: usize) {
        let ([rows, inner, cols], stride) = (self.shape, self.stride);
        let is = [row, (row + 1).min(rows - 1)];
        let js: [usize; COLS] = std::array::from_fn(|j| (col + j).min(cols - 1));
        let mut sums = [[a.empty(); 2]; COLS];
        // The tiles of a point share out the fetching of the next one: each column and row once.
        let ahead = [
            self.right.wrapping_add((col + row / 2 % COLS) * inner * stride),
            self.left.wrapping_add((row + col / COLS % 2) * inner * stride),
        ];
        for first in (0..inner).step_by(A::RUN) {
            if first > 0 {
                each!(j < COLS, sums[j] = [a.settle(sums[j][0]), a.settle(sums[j][1])]);
            }
            for k in first..inner.min(first.saturating_add(A::RUN)) {
                each!(
                    side < 2,
                    each!(
                        v < A::VECTORS,
                        prefetch(ahead[side % 2].wrapping_add(k * stride + v * a.gap() + LINE))
                    )
                );
                // SAFETY: each factor holds `inner` values for each of its rows or columns.
                unsafe {
                    let upper = a.load(self.left.add((is[0] * inner + k) * stride));
                    let lower = a.load(self.left.add((is[1] * inner + k) * stride));
                    each!(j < COLS, {
                        let right = a.load(self.right.add((js[j] * inner + k) * stride));
                        sums[j] = [
                            a.accumulate(sums[j][0], upper, right),
                            a.accumulate(sums[j][1], lower, right),
                        ];
                    });
                }
            }
        }
        // SAFETY: these are entries of the result; see the type.
        unsafe {
            each!(j < COLS, {
                a.store(self.out.add((is[0] * cols + js[j]) * stride), a.finish(sums[j][0]));
                a.store(self.out.add((is[1] * cols + js[j]) * stride), a.finish(sums[j][1]));
            });
        }
    }
}

/// Asks for a cache line. Any address will do.
#[inline(always)]
fn prefetch(_address: *const f64) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of the target, and a prefetch reads nothing.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_address.cast());
    }
}
