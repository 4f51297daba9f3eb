//! Products by fast transforms of the entries.

use ff::{Field, Update};
use truncpoly::{Corner, Grid, GridMut, ProductShape};

use super::Shape;
use crate::{PolyMatrix, PolyMatrixRing};

impl<F: Field> PolyMatrixRing<F> {
    pub(super) fn transform_cost(&self, shape: Shape) -> f64 {
        let [left, right] = shape.lens.map(|len| [len, 1]);
        let window = ProductShape::new(left, right).with_rows(shape.range());
        self.poly_ring().window_cost(shape.dims, &window)
    }

    pub(super) fn by_transform(
        &self,
        out: &mut [F::Elem],
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
    ) {
        let [left, right] =
            [a, b].map(|factor| factor.entries().map(Grid::column).collect::<Vec<_>>());
        let (polys, outs) = (self.poly_ring(), out.chunks_mut(shape.width).map(GridMut::column));
        if shape.start > 0 {
            let corner = Corner::row(shape.start);
            return polys.mul_matrix_window(outs, Update::Set, corner, &left, &right, a.cols());
        }
        polys.mul_matrix_mended(outs, &left, &right, a.cols(), |outs, corner| {
            let top = self.mul_middle(a, b, corner.row..usize::MAX);
            for (out, top) in outs.into_iter().zip(top.entries()) {
                out.apply(self.field(), Update::Set, Grid::column(top));
            }
        });
    }
}
