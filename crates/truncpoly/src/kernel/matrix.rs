//! The product of matrices of polynomials, as one matrix product at each point of a transform.
//!
//! The spectra of a factor are interleaved, so that all its values at one vector of points lie
//! together. The right factor is transformed once, and the left one a band of rows at a time.

use ff::parallel::for_each;
use ff::plumbing::{Lanes, words};
use ff::{Field, dispatch, each};

use super::arithmetic::{Arithmetic, with_arithmetic};
use super::pack::Source;
use super::{Engine, Plan, Spectrum, Target, walk};
use crate::{Grid, GridMut, tuning};

/// This many spectra are interleaved at a time.
const GROUP: usize = 4;
/// A cache line in doubles. Strides are odd multiples of it, to spread over the cache sets.
const LINE: usize = 8;

fn odd_stride(len: usize) -> usize {
    (len.div_ceil(LINE) | 1) * LINE
}

/// A buffer that threads write at disjoint places.
#[derive(Clone, Copy)]
struct Shared(*mut f64);

// SAFETY: each use below gives every thread its own places, within the borrow of the buffer.
unsafe impl Sync for Shared {}

impl Shared {
    fn at(&self, offset: usize) -> *mut f64 {
        self.0.wrapping_add(offset)
    }
}

/// Interleaved spectra: entry e has its value at position v from `v·stride + e·value_len` on.
struct Interleaved {
    buffer: Spectrum,
    stride: usize,
}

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
    let large = (left.len() + right.len()) * plan.spectrum_len() >= 2 * tuning::PARALLEL_LEN;
    let (len, stride) = (plan.spectrum_len(), odd_stride(plan.spectrum_len()));
    let [band, share] = tuning::matrix_blocks([rows, inner, cols], len);
    let (mut a, mut b) = (plan.interleaved(band * inner), plan.interleaved(share * inner));
    let mut sums = Spectrum::new(band * share * stride, &plan.tables.pool);
    for (first, right) in (0..).step_by(share).zip(right.chunks(share * inner)) {
        plan.interleave(&mut b, right, slot, large);
        let share = right.len() / inner;
        for (left, outs) in left.chunks(band * inner).zip(outs.chunks_mut(band * cols)) {
            plan.interleave(&mut a, left, slot, large);
            plan.multiply(sums.values_mut(), &a, &b, [left.len() / inner, inner, share], large);
            let outs = outs.chunks_mut(cols).flat_map(|row| &mut row[first..first + share]);
            let entries = sums.values_mut().chunks_mut(stride).zip(outs);
            for_each(
                large,
                entries.filter(|(_, out)| !out.1.view().is_empty()),
                |(values, (target, out))| {
                    walk::inverse(&plan, &mut values[..len], &[]);
                    target.write(&values[..len], out.view_mut());
                },
            );
        }
    }
}

impl Plan<'_> {
    /// The cells in a value.
    fn value_len(&self) -> usize {
        self.tables.width * if self.engine == Engine::Complex { 2 } else { 1 }
    }

    /// The transforms in a spectrum, and the vectors of values in each.
    fn positions(&self) -> (usize, usize) {
        (self.transforms(), self.cells() / self.tables.width)
    }

    fn interleaved(&self, entries: usize) -> Interleaved {
        let ((parts, vectors), stride) = (self.positions(), odd_stride(entries * self.value_len()));
        Interleaved { buffer: Spectrum::new(parts * vectors * stride, &self.tables.pool), stride }
    }

    fn interleave<F: Field>(
        &self,
        to: &mut Interleaved,
        entries: &[Grid<'_, F>],
        slot: usize,
        large: bool,
    ) {
        assert!(entries.len() * self.value_len() <= to.stride);
        let (target, stride) = (Shared(to.buffer.values_mut().as_mut_ptr()), to.stride);
        let (len, step) = (self.spectrum_len(), odd_stride(self.spectrum_len()));
        let share = entries.len().div_ceil(if large { 16 } else { 1 }).next_multiple_of(GROUP);
        for_each(large, (0..).step_by(share).zip(entries.chunks(share)), |(first, entries)| {
            let mut scratch = Spectrum::new(GROUP * step, &self.tables.pool);
            for (first, group) in (first..).step_by(GROUP).zip(entries.chunks(GROUP)) {
                for (entry, values) in group.iter().zip(scratch.values_mut().chunks_mut(step)) {
                    if entry.is_empty() {
                        values.fill(0.0);
                        continue;
                    }
                    let (layout, slot) = self.flatten(entry.layout, 0, slot);
                    let source = Source { words: words::<F>(entry.data), layout, slot };
                    walk::forward(self, &mut values[..len], &source);
                }
                let (from, to) =
                    (&scratch.values()[..group.len() * step], target.at(first * self.value_len()));
                // SAFETY: the entries of this group fit the stride, and belong to this thread.
                unsafe { self.scatter(to, stride, from) };
            }
        });
    }

    /// Interleaves the spectra in `from`.
    ///
    /// # Safety
    /// At every position, `stride` apart from `to` on, their values must be free to write.
    unsafe fn scatter(&self, to: *mut f64, stride: usize, from: &[f64]) {
        let ((parts, vectors), gap) = (self.positions(), self.gap());
        let (step, complex) = (odd_stride(self.spectrum_len()), self.engine == Engine::Complex);
        let count = from.len() / step;
        #[inline(always)]
        unsafe fn copy<S: Lanes>(_: S, from: *const f64, to: &mut *mut f64) {
            // SAFETY: the caller vouches for a vector at each end.
            unsafe { std::ptr::copy_nonoverlapping(from, *to, S::WIDTH) };
            *to = to.wrapping_add(S::WIDTH);
        }
        dispatch!(self.tables.isa, |simd| for part in 0..parts {
            for vector in 0..vectors {
                let mut to = to.wrapping_add((part * vectors + vector) * stride);
                for entry in 0..count {
                    // SAFETY: the vectors lie in a spectrum of `from`; the caller vouches for `to`.
                    unsafe {
                        let from = from
                            .as_ptr()
                            .add(entry * step + part * gap + vector * self.tables.width);
                        copy(simd, from, &mut to);
                        if complex {
                            copy(simd, from.add(gap), &mut to);
                        }
                    }
                }
            }
        });
    }

    /// Writes the spectra of the product to `sums`, row by row.
    fn multiply(
        &self,
        sums: &mut [f64],
        a: &Interleaved,
        b: &Interleaved,
        shape: [usize; 3],
        large: bool,
    ) {
        let ([rows, inner, cols], value_len) = (shape, self.value_len());
        let ((parts, vectors), stride) = (self.positions(), odd_stride(self.spectrum_len()));
        assert!(rows * cols * stride <= sums.len());
        let (sums, share) =
            (Shared(sums.as_mut_ptr()), vectors.div_ceil(if large { 8 } else { 1 }));
        let tasks =
            (0..parts).flat_map(|part| (0..vectors).step_by(share).map(move |first| (part, first)));
        for_each(large, tasks, |(part, first)| {
            let points = (first..vectors.min(first + share)).map(|vector| {
                let position = part * vectors + vector;
                Point {
                    left: &a.buffer.values()[position * a.stride..][..rows * inner * value_len],
                    right: &b.buffer.values()[position * b.stride..][..cols * inner * value_len],
                    out: sums.at(part * self.gap() + vector * self.tables.width),
                    stride,
                    shape,
                }
            });
            with_arithmetic!(self, part, |a| for point in points {
                point.multiply(a);
            });
        });
    }
}

/// The product at one vector of points. Entry e of the result is a vector of a spectrum at
/// `out + e·stride`, which nothing else is using.
struct Point<'a> {
    left: &'a [f64],
    right: &'a [f64],
    out: *mut f64,
    stride: usize,
    shape: [usize; 3],
}

impl Point<'_> {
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
        let ([rows, inner, cols], width) = (self.shape, A::Simd::WIDTH);
        let value_len = A::VECTORS * width;
        let is = [row, (row + 1).min(rows - 1)];
        let js: [usize; COLS] = std::array::from_fn(|j| (col + j).min(cols - 1));
        let mut sums = [[a.empty(); 2]; COLS];
        for first in (0..inner).step_by(A::RUN) {
            if first > 0 {
                each!(j < COLS, sums[j] = [a.settle(sums[j][0]), a.settle(sums[j][1])]);
            }
            for k in first..inner.min(first.saturating_add(A::RUN)) {
                // SAFETY: each factor holds `inner` values for each of its rows or columns.
                unsafe {
                    let upper =
                        a.load_from(self.left.as_ptr().add((is[0] * inner + k) * value_len), width);
                    let lower =
                        a.load_from(self.left.as_ptr().add((is[1] * inner + k) * value_len), width);
                    each!(j < COLS, {
                        let right = a.load_from(
                            self.right.as_ptr().add((js[j] * inner + k) * value_len),
                            width,
                        );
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
                a.store(self.out.add((is[0] * cols + js[j]) * self.stride), a.finish(sums[j][0]));
                a.store(self.out.add((is[1] * cols + js[j]) * self.stride), a.finish(sums[j][1]));
            });
        }
    }
}
