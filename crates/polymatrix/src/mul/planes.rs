//! Products through dense matrices: coefficient by coefficient, or point by point.
//!
//! A matrix with n columns is *spread* into a dense one, each row of which lists the n constant
//! terms, then the n next coefficients, and so on. A coefficient, or the value at a point, is then a
//! block of n columns. The left factor is the shorter one.

use ff::parallel::{for_each, threads};
use ff::{Field, Matrix, MatrixMut, MatrixRef, zeros};

use super::Shape;
use crate::{PolyMatrix, PolyMatrixRing, dense, tuning};

/// The linear maps before and after the pointwise products.
struct Maps<F: Field> {
    left: Matrix<F>,
    right: Matrix<F>,
    back: Matrix<F>,
}

impl Shape {
    /// The points that a full product, or a middle product as its transpose, needs.
    fn points(&self) -> usize {
        self.full().min(self.lens[0].min(self.lens[1]) + self.width - 1)
    }

    /// The rows in a band of the left factor.
    fn band(&self) -> usize {
        self.dims[0]
            .div_ceil(self.dims[0].div_ceil(tuning::BAND))
            .next_multiple_of(8)
            .min(self.dims[0])
    }
}

impl<F: Field> PolyMatrixRing<F> {
    pub(super) fn coefficients_cost(&self, shape: Shape) -> f64 {
        let ([m, k, n], [short, long]) = (shape.dims, shape.lens);
        let each = self.dense().mul_cost([m, k, n * long.min(shape.width)]);
        short as f64 * each + spread_cost(shape)
    }

    /// Infinite if there are too few points.
    pub(super) fn vandermonde_cost(&self, shape: Shape) -> f64 {
        let ([m, k, n], [short, long], points) = (shape.dims, shape.lens, shape.points());
        if points > tuning::MAX_POINTS || points as u64 > self.field().characteristic() {
            return f64::INFINITY;
        }
        let cost = |times: usize, dims| times as f64 * self.dense().mul_cost(dims);
        let maps = cost(m, [points, short, k])
            + cost(k, [points, long, n])
            + cost(m, [shape.width, points, n]);
        let tables = cost(6 * points, [1, 1, points]) + 1500.0;
        cost(points, shape.dims) + maps + tables + spread_cost(shape)
    }

    pub(super) fn by_coefficients(
        &self,
        out: &mut [F::Elem],
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
    ) {
        let ([_, k, n], [short, long], window) = (shape.dims, shape.lens, shape.range());
        self.by_bands(out, a, b, shape, None, |mut sums, a, b| {
            (0..sums.rows()).for_each(|row| sums.row_mut(row).fill(self.field().zero()));
            for i in 0..short {
                let (first, end) = (window.start.max(i), window.end.min(i + long));
                let columns = |origin| (first - origin) * n..(end - origin) * n;
                let sums = sums.view_mut().block(.., columns(window.start));
                self.dense().add_product(
                    sums,
                    a.block(.., i * k..(i + 1) * k),
                    b.block(.., columns(i)),
                );
            }
        });
    }

    pub(super) fn by_vandermonde(
        &self,
        out: &mut [F::Elem],
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
    ) {
        let [_, k, n] = shape.dims;
        self.by_bands(out, a, b, shape, Some(&self.maps(shape)), |mut values, a, b| {
            for point in 0..shape.points() {
                let at = |cols| point * cols..(point + 1) * cols;
                self.dense().mul_into(
                    values.view_mut().block(.., at(n)),
                    a.block(.., at(k)),
                    b.block(.., at(n)),
                );
            }
        });
    }

    /// Spreads both factors, lets `multiply` fill the spread product band by band, and gathers that.
    fn by_bands(
        &self,
        out: &mut [F::Elem],
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
        maps: Option<&Maps<F>>,
        multiply: impl Fn(MatrixMut<'_, F>, MatrixRef<'_, F>, MatrixRef<'_, F>) + Sync,
    ) {
        let ([m, k, n], band, row_len) = (shape.dims, shape.band(), shape.dims[2] * shape.width);
        let [left_len, right_len, out_len] =
            maps.map_or([a.len(), b.len(), shape.width], |maps| [maps.back.cols(); 3]);
        let large = out_len as f64 * self.dense().mul_cost(shape.dims) >= tuning::PARALLEL_PRODUCT;
        let tasks = if large { threads() } else { 1 };

        let (mut right, share) = (zeros::<F>(k * right_len * n), k.div_ceil(tasks));
        let shares = (0..).step_by(share).zip(right.chunks_mut(share * right_len * n));
        for_each(large, shares, |(first, out)| {
            self.spread(out, b, first, maps.map(|maps| &maps.right))
        });
        let right = dense::view(k, right_len * n, &right);

        let share = m.div_ceil(tasks);
        let band = band.min(share);
        for_each(
            large,
            (0..).step_by(share).zip(out.chunks_mut(share * row_len)),
            |(first, out)| {
                let (mut left, mut product) =
                    (zeros::<F>(band * left_len * k), zeros::<F>(band * out_len * n));
                for (first, out) in (first..).step_by(band).zip(out.chunks_mut(band * row_len)) {
                    let rows = out.len() / row_len;
                    let (left, product) =
                        (&mut left[..rows * left_len * k], &mut product[..rows * out_len * n]);
                    self.spread(left, a, first, maps.map(|maps| &maps.left));
                    multiply(
                        dense::view_mut(rows, out_len * n, product),
                        dense::view(rows, left_len * k, left),
                        right,
                    );
                    self.gather(out, product, shape, maps.map(|maps| &maps.back));
                }
            },
        );
    }

    /// Fills `out` with the spread rows of a from `first` on, after `map` if there is one.
    fn spread(
        &self,
        out: &mut [F::Elem],
        a: &PolyMatrix<F>,
        first: usize,
        map: Option<&Matrix<F>>,
    ) {
        let (len, cols) = (map.map_or(a.len(), Matrix::rows), a.cols());
        let mut coeffs = dense::zero(map.map_or(0, Matrix::cols), cols);
        for (row, out) in (first..).zip(out.chunks_mut(len * cols)) {
            let (out, entry) = (dense::view_mut(len, cols, out), |col| a.entry(row, col));
            match map {
                None => self.dense().set_columns(out, entry),
                Some(map) => {
                    self.dense().set_columns(coeffs.view_mut(), entry);
                    self.dense().mul_into(out, map, &coeffs);
                }
            }
        }
    }

    /// Turns spread rows into entries, after `map` if there is one.
    fn gather(
        &self,
        out: &mut [F::Elem],
        spread: &[F::Elem],
        shape: Shape,
        map: Option<&Matrix<F>>,
    ) {
        let (cols, width, len) =
            (shape.dims[2], shape.width, map.map_or(shape.width, Matrix::cols));
        let mut coeffs = dense::zero(map.map_or(0, Matrix::rows), cols);
        for (out, row) in out.chunks_mut(cols * width).zip(spread.chunks(len * cols)) {
            let mut row = dense::view(len, cols, row);
            if let Some(map) = map {
                self.dense().mul_into(&mut coeffs, map, row);
                row = coeffs.view();
            }
            self.dense().set_columns(dense::view_mut(cols, width, out), |at| row.row(at));
        }
    }

    /// A full product evaluates both factors and interpolates. A middle product is its transpose:
    /// with b_t = Σ_q β_q·q^t, the sum Σ_i a_(l−i)·b_(i+j) is Σ_q q^j·ā(q)·β_q for the reversal ā.
    fn maps(&self, shape: Shape) -> Maps<F> {
        let (dense, [short, long], count) = (self.dense(), shape.lens, shape.points());
        let (powers, inverse) = vandermonde(self.field(), count);
        let evaluation = |len| dense.transpose(powers.view().block(..len, ..));
        if count == shape.full() {
            let back = inverse.view().block(shape.range(), ..).to_matrix();
            return Maps { left: evaluation(short), right: evaluation(long), back };
        }
        let padding = short - 1 - shape.start;
        Maps {
            left: dense::from_fn(count, short, |point, i| powers[(short - 1 - i, point)]),
            right: dense.transpose(inverse.view().block(padding..padding + long, ..)),
            back: powers.view().block(..shape.width, ..).to_matrix(),
        }
    }
}

fn spread_cost(shape: Shape) -> f64 {
    let [m, k, _] = shape.dims;
    shape.copy_cost() + (2 * m + k) as f64 * 150.0 + 1000.0
}

/// For the points q = 0 … `count` − 1, the matrix with q^t at (t, q), and the one with the Lagrange
/// polynomial of q in column q.
fn vandermonde<F: Field>(field: F, count: usize) -> (Matrix<F>, Matrix<F>) {
    let points = field.elems(0..count as u64);
    let (mut powers, mut power) = (dense::zero(count, count), vec![field.one(); count]);
    // Π (x − q), leading coefficient first.
    let (mut master, mut previous) = (vec![field.one()], Vec::new());
    let mut factorials = vec![field.one(); count];
    for (t, &point) in points.iter().enumerate() {
        powers.row_mut(t).copy_from_slice(&power);
        field.mul_assign(&mut power, &points);
        previous.clone_from(&master);
        master.push(field.zero());
        field.axpy(&mut master[1..], field.neg(point), &previous);
        if t > 0 {
            factorials[t] = field.mul(factorials[t - 1], point);
        }
    }
    let derivative = |q: usize| {
        let (above, size) = (count - 1 - q, field.mul(factorials[q], factorials[count - 1 - q]));
        if above % 2 == 0 { size } else { field.neg(size) }
    };
    let mut weights: Vec<_> = (0..count).map(derivative).collect();
    field.batch_inv(&mut weights);
    // Horner's rule divides the product by every x − q at once.
    let (mut inverse, mut quotient) = (dense::zero(count, count), zeros::<F>(count));
    for (t, &coeff) in (0..count).rev().zip(&master) {
        field.mul_assign(&mut quotient, &points);
        field.axpy(&mut quotient, coeff, &weights);
        inverse.row_mut(t).copy_from_slice(&quotient);
    }
    (powers, inverse)
}
