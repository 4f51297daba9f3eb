//! Products by a dense product at each of some points, with dense [maps](super::maps) around them.
//!
//! A *plane* lists the values of the entries of a block at one point, row by row. So a map is one
//! product for many entries, and the block at a point is a dense matrix.

use std::ops::Range;

use ff::parallel::for_each;
use ff::{Field, MatrixMut, MatrixRef};

use super::Shape;
use super::maps::{self, Map};
use crate::dense::stride;
use crate::tuning::{self, CHUNK};
use crate::workspace::Buffer;
use crate::{PolyMatrix, PolyMatrixRing, dense};

/// The planes of a block.
struct Planes<'a, F: Field> {
    values: Buffer<'a, F>,
    points: usize,
    rows: usize,
    cols: usize,
}

impl<F: Field> Planes<'_, F> {
    fn place(&self, point: usize) -> Range<usize> {
        let (count, start) = (self.rows * self.cols, point * stride::<F>(self.rows * self.cols));
        start..start + count
    }

    fn at(&self, point: usize) -> MatrixRef<'_, F> {
        dense::view(self.rows, self.cols, &self.values[self.place(point)])
    }

    fn at_mut(&mut self, point: usize) -> MatrixMut<'_, F> {
        let place = self.place(point);
        dense::view_mut(self.rows, self.cols, &mut self.values[place])
    }

    /// The values of some entries, with a row for each point.
    fn chunk(&mut self, entries: Range<usize>) -> MatrixMut<'_, F> {
        let stride = stride::<F>(self.rows * self.cols);
        dense::view_mut(self.points, stride, &mut self.values).block(.., entries)
    }
}

impl Shape {
    /// The points that a full product, or a middle product as its transpose, needs.
    pub(super) fn points(&self) -> usize {
        self.full().min(self.lens[0].min(self.lens[1]) + self.width - 1)
    }
}

impl<F: Field> PolyMatrixRing<F> {
    /// Infinite if there are too few points.
    pub(super) fn vandermonde_cost(&self, shape: Shape) -> f64 {
        let ([m, k, n], [short, long], points) = (shape.dims, shape.lens, shape.points());
        if points > tuning::MAX_POINTS || points as u64 > self.field().characteristic() {
            return f64::INFINITY;
        }
        let dense = self.dense();
        let map = |entries: usize, len, back| {
            (entries + 16) as f64 * maps::costs(dense, points, len, back).0
        };
        let maps =
            map(m * k, short, false) + map(k * n, long, false) + map(m * n, shape.width, true);
        let tables = points as f64 * dense.mul_cost([1, 1, points]) + 2500.0;
        points as f64 * dense.mul_cost(shape.dims) + maps + tables + shape.copy_cost()
    }

    pub(super) fn by_vandermonde(
        &self,
        out: &mut [F::Elem],
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
    ) {
        let ([_, _, n], [short, long], points) = (shape.dims, shape.lens, shape.points());
        let key = [short, long, shape.start, shape.width];
        let maps = self.workspace.maps(key, || self.maps(shape));
        let tasks = tuning::product_tasks(self.vandermonde_cost(shape) / 3.0);

        // Each thread evaluates some columns of b, and then takes bands of a past all of them.
        let share = n.div_ceil(tasks).next_multiple_of(16);
        let blocks = (0..n).step_by(share).map(|first| first..n.min(first + share));
        let mut right: Vec<_> =
            blocks.map(|cols| (self.planes(points, b.rows(), cols.len()), cols)).collect();
        for_each(tasks > 1, right.iter_mut(), |(planes, cols)| {
            self.evaluate(planes, &maps.right, long, |row, col| b.entry(row, cols.start + col));
        });
        shape.for_bands(out, tasks, |band, out| {
            let [mut left, mut product] =
                [a.cols(), n].map(|cols| self.planes(points, band.len(), cols));
            self.evaluate(&mut left, &maps.left, short, |row, col| a.entry(band.start + row, col));
            for point in 0..points {
                for (right, cols) in &right {
                    let out = product.at_mut(point).block(.., cols.clone());
                    self.dense().mul_into(out, left.at(point), right.at(point));
                }
            }
            self.interpolate(out, &mut product, &maps.back, shape.width);
        });
    }

    fn planes(&self, points: usize, rows: usize, cols: usize) -> Planes<'_, F> {
        let values = self.workspace.buffer(points * stride::<F>(rows * cols));
        Planes { values, points, rows, cols }
    }

    /// Fills the planes from entries of at most `len` coefficients.
    fn evaluate<'a>(
        &self,
        planes: &mut Planes<'_, F>,
        map: &Map<F>,
        len: usize,
        entry: impl Fn(usize, usize) -> &'a [F::Elem],
    ) {
        let (field, dense, count) = (self.field(), self.dense(), planes.rows * planes.cols);
        let (stride, height, pairs) =
            (stride::<F>(CHUNK.min(count)), len.next_multiple_of(2), planes.points / 2);
        let mut scratch = self.workspace.buffer((height + pairs) * stride);
        let (coeffs, odds) = scratch.split_at_mut(height * stride);
        let (mut places, mut entries) =
            (crate::matrix::places(planes.rows, planes.cols), Vec::new());
        for start in (0..count).step_by(CHUNK) {
            let width = CHUNK.min(count - start);
            entries.clear();
            entries.extend(places.by_ref().take(width).map(|(row, col)| entry(row, col)));
            let columns = dense::view_mut(height, stride, coeffs).block(..len, ..width);
            dense.set_columns(columns, |at| entries[at]);
            let values = planes.chunk(start..start + width);
            match map {
                Map::Whole(map) => {
                    let coeffs = dense::view(height, stride, coeffs).block(..len, ..width);
                    dense.mul_into(values, map, coeffs);
                }
                Map::Halves { even, odd, first } => {
                    let every_other = |first: usize, rows| {
                        let twos = dense::view(height / 2, 2 * stride, coeffs);
                        twos.block(..rows, first * stride..first * stride + width)
                    };
                    let (mut plus, mut minus) = values.split_rows(even.rows());
                    let mut odds = dense::view_mut(pairs, stride, odds).block(.., ..width);
                    dense.mul_into(plus.view_mut(), even, every_other(*first, even.cols()));
                    dense.mul_into(odds.view_mut(), odd, every_other(1 - first, odd.cols()));
                    for q in 0..pairs {
                        minus.row_mut(q).copy_from_slice(plus.row_mut(q));
                        field.add_assign(plus.row_mut(q), odds.row_mut(q));
                        field.sub_assign(minus.row_mut(q), odds.row_mut(q));
                    }
                }
            }
        }
    }

    /// Turns the planes, which it uses up, into entries of `len` coefficients.
    fn interpolate(
        &self,
        out: &mut [F::Elem],
        planes: &mut Planes<'_, F>,
        map: &Map<F>,
        len: usize,
    ) {
        let (field, dense, count) = (self.field(), self.dense(), planes.rows * planes.cols);
        let (stride, height, pairs) =
            (stride::<F>(CHUNK.min(count)), len.next_multiple_of(2), planes.points / 2);
        let mut scratch = self.workspace.buffer((height + pairs) * stride);
        let (coeffs, odds) = scratch.split_at_mut(height * stride);
        for (start, out) in (0..).step_by(CHUNK).zip(out.chunks_mut(CHUNK * len)) {
            let width = out.len() / len;
            let values = planes.chunk(start..start + width);
            match map {
                Map::Whole(map) => {
                    let coeffs = dense::view_mut(height, stride, coeffs).block(..len, ..width);
                    dense.mul_into(coeffs, map, values.view());
                }
                Map::Halves { even, odd, first } => {
                    let (mut plus, mut minus) = values.split_rows(even.cols());
                    let mut odds = dense::view_mut(pairs, stride, odds).block(.., ..width);
                    for q in 0..pairs {
                        odds.row_mut(q).copy_from_slice(plus.row_mut(q));
                        field.sub_assign(odds.row_mut(q), minus.row_mut(q));
                        field.add_assign(plus.row_mut(q), minus.row_mut(q));
                    }
                    for (map, values, first) in [(even, plus, *first), (odd, odds, 1 - first)] {
                        let twos = dense::view_mut(height / 2, 2 * stride, coeffs);
                        let rows = twos.block(..map.rows(), first * stride..first * stride + width);
                        dense.mul_into(rows, map, values.view());
                    }
                }
            }
            dense.set_columns(dense::view_mut(width, len, out), |t| &coeffs[t * stride..][..width]);
        }
    }
}
