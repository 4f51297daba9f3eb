//! Products by fast transforms of the entries.

use ff::Field;
use truncpoly::plumbing::{Grid, GridMut, Load, Mode, Plan};

use super::Shape;
use crate::matrix::places;
use crate::{PolyMatrix, PolyMatrixRing, tuning};

impl<F: Field> PolyMatrixRing<F> {
    /// A cycle long enough that what wraps lands before the window, but for a small overhang.
    fn plan(&self, shape: Shape) -> Plan<'_> {
        let ([left, right], unwrapped) = (shape.lens, shape.full() - shape.start);
        let len = match shape.start {
            0 => unwrapped - unwrapped / tuning::OVERHANG,
            _ => unwrapped.max(shape.range().end),
        };
        Plan::new(self.poly_ring(), len.max(left).max(right), Load::new(left, right, shape.dims[1]))
    }

    pub(super) fn transform_cost(&self, shape: Shape) -> f64 {
        self.plan(shape).matrix_cost(shape.dims)
    }

    pub(super) fn by_transform(
        &self,
        out: &mut [F::Elem],
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
    ) {
        let (plan, [_, k, n], Shape { start, width, .. }) = (self.plan(shape), shape.dims, shape);
        let left: Vec<_> = a.entries().collect();
        let right: Vec<_> = places(n, k).map(|(col, row)| b.entry(row, col)).collect();
        plan.matrix_product::<F>(out, start, width, &left, &right, k);
        let cycle = plan.len();
        if start + cycle < shape.full() {
            let overhang = self.mul_middle(a, b, cycle..usize::MAX);
            for (out, top) in out.chunks_mut(width).zip(overhang.entries()) {
                let (low, high) = out.split_at_mut(cycle.min(width));
                GridMut::column(low).apply(self.field(), plan.unwrapping(), Grid::column(top));
                GridMut::column(high).apply(self.field(), Mode::Set, Grid::column(top));
            }
        }
    }
}
