//! The product of matrices of polynomials, as one matrix product at each point of a transform.

use ff::plumbing::Lanes;
use ff::{Field, each};

use super::arithmetic::{Arithmetic, with_arithmetic};
use super::batch::{Batch, LINE, Shared, prefetch};
use super::{Spectrum, Target};
use crate::{Grid, GridMut, tuning};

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
    let (batch, [band, share]) =
        (Batch::new(plan, large), tuning::matrix_blocks([rows, inner, cols], len));
    let mut buffer = Spectrum::new(
        (band * inner + share * inner + band * share) * batch.stride,
        &plan.tables.pool,
    );
    let (a, rest) = buffer.values_mut().split_at_mut(band * inner * batch.stride);
    let (b, sums) = rest.split_at_mut(share * inner * batch.stride);
    for (first, right) in (0..).step_by(share).zip(right.chunks(share * inner)) {
        batch.transform(b, right.iter().copied(), slot);
        let share = right.len() / inner;
        for (left, outs) in left.chunks(band * inner).zip(outs.chunks_mut(band * cols)) {
            batch.transform(a, left.iter().copied(), slot);
            multiply(batch, sums, a, b, [left.len() / inner, inner, share]);
            let outs = outs.chunks_mut(cols).flat_map(|row| &mut row[first..first + share]);
            batch.write(sums, outs.map(|(target, out)| (*target, out.view_mut())));
        }
    }
}

/// Writes the spectra of the product to `sums`, row by row.
fn multiply(batch: Batch<'_>, sums: &mut [f64], left: &[f64], right: &[f64], shape: [usize; 3]) {
    let ([rows, inner, cols], Batch { plan, stride, .. }) = (shape, batch);
    let needs =
        [(left.len(), rows * inner), (right.len(), cols * inner), (sums.len(), rows * cols)];
    assert!(needs.iter().all(|&(len, count)| count * stride <= len));
    let sums = Shared(sums.as_mut_ptr());
    batch.each_range(|part, cells| {
        with_arithmetic!(plan, part, |a| for at in cells.step_by(plan.tables.width) {
            let (left, right) = (left[at..].as_ptr(), right[at..].as_ptr());
            Point { left, right, out: sums.at(at), stride, shape }.multiply(a);
        });
    });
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
