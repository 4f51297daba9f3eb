//! The linear maps between coefficients and values at the points 1 … h, perhaps 0, and −1 … −h.
//!
//! Each has the same weights at q and at −q for every other coefficient, and opposite ones for the
//! rest. So it is two maps of half the height and half the width, beside sums and differences.

use ff::{Field, Matrix, MatrixRing};

use super::Shape;
use crate::{PolyMatrixRing, dense, tuning};

/// The maps before and after the pointwise products. The left factor is the shorter one.
pub(crate) struct Maps<F: Field> {
    pub(super) left: Map<F>,
    pub(super) right: Map<F>,
    pub(super) back: Map<F>,
}

/// A map to the values has a row for each point, and the map back a column.
pub(super) enum Map<F: Field> {
    Whole(Matrix<F>),
    Halves {
        /// For the coefficients `first`, `first` + 2 and so on, and the points 1 … h and 0.
        even: Matrix<F>,
        /// For the others, and the points 1 … h.
        odd: Matrix<F>,
        first: usize,
    },
}

impl<F: Field> Map<F> {
    /// `table` has a row of weights for each coefficient, of which `first` or the next is symmetric.
    fn new(dense: MatrixRing<F>, table: Matrix<F>, first: usize, back: bool) -> Self {
        let (len, points) = (table.rows(), table.cols());
        let oriented = |map: Matrix<F>| if back { map } else { dense.transpose(&map) };
        if !costs(dense, points, len, back).1 {
            return Self::Whole(oriented(table));
        }
        let half = |first: usize, cols| {
            let rows = (len - first).div_ceil(2);
            oriented(dense::from_fn(rows, cols, |row, col| table[(first + 2 * row, col)]))
        };
        Self::Halves {
            even: half(first, points.div_ceil(2)),
            odd: half(1 - first, points / 2),
            first,
        }
    }
}

/// The cost for each entry of a map between `len` coefficients and values, and whether it is in halves.
pub(super) fn costs<F: Field>(
    dense: MatrixRing<F>,
    points: usize,
    len: usize,
    back: bool,
) -> (f64, bool) {
    let [rows, cols] = if back { [len, points] } else { [points, len] };
    let each = |rows, cols| dense.mul_cost([rows, cols, tuning::CHUNK]) / tuning::CHUNK as f64;
    let whole = each(rows, cols);
    let halves = 2.0 * each(rows.div_ceil(2), cols.div_ceil(2))
        + (points * size_of::<F::Elem>()) as f64 * tuning::BUTTERFLY_COST;
    if len > 1 && points > 2 && halves < whole { (halves, true) } else { (whole, false) }
}

impl<F: Field> PolyMatrixRing<F> {
    /// A full product evaluates both factors and interpolates. A middle product is its transpose:
    /// with b_t = Σ_q β_q·q^t, the sum Σ_i a_(l−i)·b_(i+j) is Σ_q q^j·ā(q)·β_q for the reversal ā.
    pub(super) fn maps(&self, shape: Shape) -> Maps<F> {
        let ([short, long], count) = (shape.lens, shape.points());
        let (powers, inverse) = self.vandermonde(count);
        let map = |table: &Matrix<F>, first: usize, len: usize, back| {
            let rows = table.view().block(first..first + len, ..).to_matrix();
            Map::new(self.dense(), rows, first % 2, back)
        };
        if count == shape.full() {
            let back = map(&inverse, shape.start, shape.width, true);
            let [left, right] = shape.lens.map(|len| map(&powers, 0, len, false));
            return Maps { left, right, back };
        }
        let reversed = dense::from_fn(short, count, |i, point| powers[(short - 1 - i, point)]);
        Maps {
            left: Map::new(self.dense(), reversed, (short - 1) % 2, false),
            right: map(&inverse, short - 1 - shape.start, long, false),
            back: map(&powers, 0, shape.width, true),
        }
    }

    /// The matrix with q^t at (t, q), and the one with the Lagrange polynomial of q in column q.
    fn vandermonde(&self, count: usize) -> (Matrix<F>, Matrix<F>) {
        let (field, polys, pairs) = (self.field(), self.poly_ring(), count as i64 / 2);
        let points = match field.characteristic() {
            2 => field.elems(0..count),
            _ => field.elems((1..=pairs).chain(0..count as i64 % 2).chain((1..=pairs).map(|q| -q))),
        };
        let tree = polys.product_tree(&points);
        let mut weights = polys.eval_many(&polys.derivative(tree.poly()), &points);
        field.batch_inv(&mut weights);
        let [mut powers, mut inverse] = [(); 2].map(|()| dense::zero(count, count));
        let [mut power, mut quotient] = [field.one(), field.zero()].map(|start| vec![start; count]);
        for t in 0..count {
            powers.row_mut(t).copy_from_slice(&power);
            field.mul_assign(&mut power, &points);
            // Horner's rule divides the product of all x − q by each of them at once.
            field.mul_assign(&mut quotient, &points);
            field.axpy(&mut quotient, tree.poly()[count - t], &weights);
            inverse.row_mut(count - 1 - t).copy_from_slice(&quotient);
        }
        (powers, inverse)
    }
}
