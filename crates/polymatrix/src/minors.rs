//! Minors, determinants and adjugates of small matrices, without a division.

use ff::{Field, zeros};
use truncpoly::{Corner, Grid, GridMut, Poly, ProductShape, Update};

use crate::matrix::places;
use crate::{PolyMatrix, PolyMatrixRing};

/// The pairs of four columns. Each is the complement of the one as far from the other end.
const PAIRS: [(usize, usize); 6] = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];

impl<F: Field> PolyMatrixRing<F> {
    /// The determinant of a small square matrix.
    pub(crate) fn expand(&self, a: &PolyMatrix<F>) -> Poly<F> {
        if let Some((factor, rest)) = self.without_constant(a) {
            return self.poly_ring().scale(&self.expand(&rest), factor);
        }
        if a.rows() != 4 {
            return self.minors(a).pop().expect("the empty minor is there");
        }
        // Laplace's expansion along two rows.
        let (upper, lower) = (self.wedge(&a.block(..2, ..)), self.cofactors(&a.block(2.., ..)));
        let pairs = lower.rearranged(6, 1, |at, _| PAIRS[at]);
        Poly::new(self.mul(&upper, &pairs).entry(0, 0).to_vec())
    }

    /// A constant and a smaller matrix with det a as the product, if a constant entry can clear its
    /// column without raising the degree.
    fn without_constant(&self, a: &PolyMatrix<F>) -> Option<(F::Elem, PolyMatrix<F>)> {
        let (field, size, rows, cols) = (self.field(), a.rows(), a.row_lens(), a.col_lens());
        let (row, col) = places(size, size).find(|&(row, col)| {
            a.entry(row, col).len() == 1 && rows[row] + cols[col] <= a.len() + 1
        })?;
        let (pivot, [rows, cols]) = (a.entry(row, col)[0], [row, col].map(|at| others(size, at)));
        let ratios = self.scale(&a.select(&rows, &[col]), &[field.inv(pivot)?]);
        let rest = self.sub(&a.select(&rows, &cols), &self.mul(&ratios, &a.select(&[row], &cols)));
        Some((if (row + col) % 2 == 0 { pivot } else { field.neg(pivot) }, rest))
    }

    /// For n − 1 rows and n columns, the row of cofactors that another row above them would have.
    pub(crate) fn cross(&self, a: &PolyMatrix<F>) -> PolyMatrix<F> {
        if a.cols() == 4 {
            return self.mul(&self.neg(&a.block(..1, ..)), &self.cofactors(&a.block(1.., ..)));
        }
        let minors = self.minors(a);
        let cofactor = |col: usize| self.signed(&minors[minors.len() - 1 - (1 << col)], col);
        PolyMatrix::shaped(1, a.cols(), (0..a.cols()).map(cofactor))
    }

    /// The adjugate and the determinant of a small square matrix.
    pub(crate) fn adjugate(&self, a: &PolyMatrix<F>) -> (PolyMatrix<F>, Poly<F>) {
        let (polys, size) = (self.poly_ring(), a.rows());
        let cofactors = match size {
            0 => return (a.clone(), polys.one()),
            4 => {
                let [upper, lower] = [0, 2].map(|row| {
                    let turned = self.neg(&a.select_rows(&[row + 1])).stack(&a.select_rows(&[row]));
                    self.mul(&turned, &self.cofactors(&a.block(2 - row..4 - row, ..)))
                });
                upper.stack(&lower)
            }
            _ => {
                let cofactors = |row| {
                    let cross = self.cross(&a.select_rows(&others(size, row)));
                    if row % 2 == 0 { cross } else { self.neg(&cross) }
                };
                PolyMatrix::stack_all(&(0..size).map(cofactors).collect::<Vec<_>>(), size)
            }
        };
        let adjugate = cofactors.transpose();
        let determinant = self.mul(&a.block(..1, ..), &adjugate.block(.., ..1));
        (adjugate, Poly::new(determinant.entry(0, 0).to_vec()))
    }

    /// The minors that take all rows of a matrix with few columns, up to their signs.
    pub(crate) fn maximal_minors(&self, a: &PolyMatrix<F>) -> PolyMatrix<F> {
        match (a.rows(), a.cols()) {
            (rows, cols) if rows == cols => PolyMatrix::shaped(1, 1, [self.expand(a)]),
            (1, _) => a.clone(),
            (2, 4) => self.wedge(a),
            (rows, cols) if rows + 1 == cols => self.cross(a),
            (0, _) => self.shaped_identity(1),
            _ => PolyMatrix::shaped_zero(1, 0),
        }
    }

    /// For each set of k columns, as a bit mask, its minor in the first k rows; zero if there are fewer.
    /// Each is expanded along its last row.
    fn minors(&self, a: &PolyMatrix<F>) -> Vec<Poly<F>> {
        let polys = self.poly_ring();
        let mut minors = vec![polys.one()];
        for set in 1..1usize << a.cols() {
            let row = set.count_ones() as usize - 1;
            let cols = (0..a.cols()).filter(|col| row < a.rows() && set >> col & 1 == 1);
            let terms = cols.map(|col| polys.mul(a.entry(row, col), &minors[set ^ 1 << col]));
            minors.push(terms.fold(Poly::zero(), |sum, term| polys.sub(&term, &sum)));
        }
        minors
    }

    /// The minors of a 2×4 matrix in a row. Each entry is transformed once, or twice with both signs.
    fn wedge(&self, a: &PolyMatrix<F>) -> PolyMatrix<F> {
        let (upper, lower) = (a.block(..1, ..), a.block(1.., ..));
        if upper.is_zero() || lower.is_zero() {
            return PolyMatrix::shaped_zero(1, 6);
        }
        let shape = ProductShape::new([upper.len(), 1], [lower.len(), 1]).with_summands(2);
        let (plan, len) = (self.poly_ring().plan(&[shape]), upper.len() + lower.len() - 1);
        let [upper, plus, minus] = [upper, lower.block(.., 1..), self.neg(&lower.block(.., ..3))]
            .map(|row| plan.prepare_all(&row.entries().map(Grid::column).collect::<Vec<_>>()));
        let mut coeffs = zeros::<F>(6 * len);
        for ((i, j), out) in PAIRS.into_iter().zip(coeffs.chunks_mut(len)) {
            let pairs = [(&upper[i], &plus[j - 1]), (&upper[j], &minus[i])];
            plan.sum_of_products(GridMut::column(out), Update::Set, Corner::ORIGIN, pairs);
        }
        PolyMatrix::shaped_flat(1, 6, len, coeffs)
    }

    /// At (i, j), the determinant of the unit rows i and j above a 2×4 matrix.
    fn cofactors(&self, a: &PolyMatrix<F>) -> PolyMatrix<F> {
        let (minors, mut entries) = (self.wedge(a), vec![Poly::zero(); 16]);
        for ((i, j), minor) in PAIRS.into_iter().rev().zip(minors.entries()) {
            entries[4 * i + j] = self.signed(minor, i + j + 1);
            entries[4 * j + i] = self.signed(minor, i + j);
        }
        PolyMatrix::shaped(4, 4, entries)
    }

    /// (−1)^`exponent`·a.
    fn signed(&self, a: &[F::Elem], exponent: usize) -> Poly<F> {
        if exponent.is_multiple_of(2) { Poly::new(a.to_vec()) } else { self.poly_ring().neg(a) }
    }
}

/// The indices below `size`, without one.
pub(crate) fn others(size: usize, without: usize) -> Vec<usize> {
    (0..size).filter(|&at| at != without).collect()
}
