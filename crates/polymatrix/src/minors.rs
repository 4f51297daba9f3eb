//! Minors, determinants and adjugates of small matrices, without a division.

use ff::Field;
use truncpoly::Poly;

use crate::{PolyMatrix, PolyMatrixRing};

/// The pairs of four columns. Each is the complement of the one as far from the other end.
const PAIRS: [(usize, usize); 6] = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];

impl<F: Field> PolyMatrixRing<F> {
    /// The determinant of a small square matrix.
    pub(crate) fn expand(&self, a: &PolyMatrix<F>) -> Poly<F> {
        if a.rows() != 4 {
            return self.minors(a).pop().expect("the empty minor is there");
        }
        // Laplace's expansion along two rows.
        let (upper, lower) = (self.wedge(&a.block(..2, ..)), self.cofactors(&a.block(2.., ..)));
        let pairs = lower.rearranged(6, 1, |at, _| PAIRS[at]);
        Poly::new(self.mul(&upper, &pairs).entry(0, 0).to_vec())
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
                let entries = (0..size).flat_map(|row| {
                    let others: Vec<_> = (0..size).filter(|&other| other != row).collect();
                    let minors = self.minors(&a.select_rows(&others));
                    (0..size).map(move |col| {
                        self.signed(&minors[minors.len() - 1 - (1 << col)], row + col)
                    })
                });
                PolyMatrix::shaped(size, size, entries)
            }
        };
        let adjugate = cofactors.transpose();
        let determinant = self.mul(&a.block(..1, ..), &adjugate.block(.., ..1));
        (adjugate, Poly::new(determinant.entry(0, 0).to_vec()))
    }

    /// Whether the rows of a matrix with few columns are independent.
    pub(crate) fn has_nonzero_minor(&self, a: &PolyMatrix<F>) -> bool {
        if a.rows() == a.cols() {
            return !self.expand(a).is_zero();
        }
        let is_maximal = |set: usize| set.count_ones() as usize == a.rows();
        self.minors(a).iter().enumerate().any(|(set, minor)| is_maximal(set) && !minor.is_zero())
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

    /// The minors of a 2×4 matrix in a row, from one product that transforms each entry once.
    fn wedge(&self, a: &PolyMatrix<F>) -> PolyMatrix<F> {
        let outer = self.mul(&a.block(..1, ..).transpose(), &a.block(1.., ..));
        let minor = |(i, j)| self.poly_ring().sub(outer.entry(i, j), outer.entry(j, i));
        PolyMatrix::shaped(1, 6, PAIRS.map(minor))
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
