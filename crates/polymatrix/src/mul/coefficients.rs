//! Products by a dense product for each coefficient of the left factor, which is the shorter one.
//!
//! A matrix with n columns is *spread* into a dense one, each row of which lists the n constant
//! terms, then the n next coefficients, and so on. A coefficient is then a block of n columns.

use ff::Field;
use ff::parallel::for_each;

use super::Shape;
use crate::{PolyMatrix, PolyMatrixRing, dense, tuning};

impl<F: Field> PolyMatrixRing<F> {
    pub(super) fn coefficients_cost(&self, shape: Shape) -> f64 {
        let ([m, k, n], [short, long]) = (shape.dims, shape.lens);
        let each = self.dense().mul_cost([m, k, n * long.min(shape.width)]);
        short as f64 * each + shape.copy_cost() + (2 * m + k) as f64 * 150.0 + 1000.0
    }

    pub(super) fn by_coefficients(
        &self,
        out: &mut [F::Elem],
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
    ) {
        let ([_, k, n], [short, long], window) = (shape.dims, shape.lens, shape.range());
        let (dense, width) = (self.dense(), shape.width);
        let tasks = tuning::product_tasks(width as f64 * dense.mul_cost(shape.dims));
        let (mut right, share) = (self.workspace.buffer(k * long * n), k.div_ceil(tasks));
        let shares = (0..).step_by(share).zip(right.chunks_mut(share * long * n));
        for_each(tasks > 1, shares, |(first, out)| self.spread(out, b, first));
        let right = dense::view(k, long * n, &right);

        shape.for_bands(out, tasks, |band, out| {
            let rows = band.len();
            let [mut left, mut sums] =
                [short * k, width * n].map(|len| self.workspace.buffer(rows * len));
            self.spread(&mut left, a, band.start);
            sums.fill(self.field().zero());
            for i in 0..short {
                let (first, end) = (window.start.max(i), window.end.min(i + long));
                let columns = |origin| (first - origin) * n..(end - origin) * n;
                dense.add_product(
                    dense::view_mut(rows, width * n, &mut sums).block(.., columns(window.start)),
                    dense::view(rows, short * k, &left).block(.., i * k..(i + 1) * k),
                    right.block(.., columns(i)),
                );
            }
            for (out, row) in out.chunks_mut(n * width).zip(sums.chunks(n * width)) {
                dense.set_columns(dense::view_mut(n, width, out), |at| &row[at * n..][..n]);
            }
        });
    }

    /// Fills `out` with the spread rows of a from `first` on.
    fn spread(&self, out: &mut [F::Elem], a: &PolyMatrix<F>, first: usize) {
        let (len, cols) = (a.len(), a.cols());
        for (row, out) in (first..).zip(out.chunks_mut(len * cols)) {
            self.dense().set_columns(dense::view_mut(len, cols, out), |col| a.entry(row, col));
        }
    }
}
