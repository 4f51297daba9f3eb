//! Sparse matrices over F_p, as elimination handles them.

use ff::{Field, Sampler};

use crate::SparseMatrix;
use crate::kernel::SparseRows;

/// A column and a value.
pub(crate) type Term<F> = (u32, <F as Field>::Elem);

/// Rows of terms, in any order within a row.
#[derive(Clone)]
pub(crate) struct Rows<F: Field> {
    pub(crate) field: F,
    pub(crate) cols: usize,
    /// The first term of each row, then the number of terms.
    starts: Vec<usize>,
    terms: Vec<Term<F>>,
}

impl<F: Field> Rows<F> {
    /// A matrix with no rows yet.
    pub(crate) fn new(field: F, cols: usize) -> Self {
        Self { field, cols, starts: vec![0], terms: Vec::new() }
    }

    pub(crate) fn collect(
        field: F,
        cols: usize,
        rows: impl Iterator<Item: IntoIterator<Item = Term<F>>>,
    ) -> Self {
        let mut matrix = Self::new(field, cols);
        rows.for_each(|row| matrix.push(row));
        matrix
    }

    pub(crate) fn identity(field: F, size: usize) -> Self {
        Self::collect(field, size, (0..size as u32).map(|col| [(col, field.one())]))
    }

    /// The entries of a matrix of precision 1.
    pub(crate) fn of(matrix: &SparseMatrix<F>) -> Self {
        let row = |row| matrix.row(row).map(|(col, entry)| (col as u32, entry[0]));
        Self::collect(matrix.ring().field(), matrix.cols(), (0..matrix.rows()).map(row))
    }

    /// A random matrix with at least `weight` terms in every row and column, some of which may share
    /// a place. If that is all of a row or column, the matrix is uniform.
    pub(crate) fn scattered(
        field: F,
        [rows, cols]: [usize; 2],
        weight: usize,
        sampler: &mut Sampler,
    ) -> Self {
        let mut matrix = Self::new(field, cols);
        if weight >= rows.min(cols) {
            for _ in 0..rows {
                let row = (0..cols as u32).map(|col| (col, field.random(sampler)));
                matrix.push(row.filter(|term| !field.is_zero(term.1)));
            }
            return matrix;
        }
        // Each layer deals out the columns evenly, in a random order.
        let (count, mut layers) = (rows.max(cols), Vec::new());
        for _ in 0..weight {
            let mut layer: Vec<_> = (0..count).map(|place| (place % cols) as u32).collect();
            sampler.shuffle(&mut layer);
            layers.push(layer);
        }
        for row in 0..rows {
            let cols = layers.iter().flat_map(|layer| layer[row..].iter().step_by(rows));
            matrix.push(cols.map(|&col| (col, field.random_nonzero(sampler))));
        }
        matrix
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Term<F>>) {
        self.terms.extend(row);
        self.starts.push(self.terms.len());
    }

    /// The number of rows.
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.len()
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[Term<F>] {
        &self.terms[self.starts[row]..self.starts[row + 1]]
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[Term<F>]> {
        self.starts.windows(2).map(|ends| &self.terms[ends[0]..ends[1]])
    }

    /// The transpose, whose rows are sorted.
    pub(crate) fn transpose(&self) -> Self {
        let mut starts = vec![0; self.cols + 2];
        self.terms.iter().for_each(|term| starts[term.0 as usize + 2] += 1);
        (2..starts.len()).for_each(|col| starts[col] += starts[col - 1]);
        let mut terms = vec![(0, self.field.zero()); self.terms.len()];
        for (index, row) in self.iter().enumerate() {
            for &(col, value) in row {
                let next = &mut starts[col as usize + 1];
                terms[*next] = (index as u32, value);
                *next += 1;
            }
        }
        starts.pop();
        Self { field: self.field, cols: self.len(), starts, terms }
    }

    /// The matrix with `cols` columns that has column j of this one at `labels[j]`.
    pub(crate) fn relabelled(mut self, labels: &[u32], cols: usize) -> Self {
        self.terms.iter_mut().for_each(|term| term.0 = labels[term.0 as usize]);
        Self { cols, ..self }
    }

    /// The matrix as a kernel that multiplies packed blocks.
    pub(crate) fn prepare(&self) -> SparseRows<F> {
        let rows = self.iter().map(|row| row.iter().map(|&(col, value)| (col as usize, value)));
        SparseRows::packed(self.field, rows)
    }
}

/// A sum of multiples of sparse rows.
pub(crate) struct Accumulator<F: Field> {
    field: F,
    values: Vec<F::Elem>,
    /// The columns whose value has left zero; one that did so twice is here twice.
    touched: Vec<u32>,
}

impl<F: Field> Accumulator<F> {
    pub(crate) fn new(field: F, cols: usize) -> Self {
        Self { field, values: vec![field.zero(); cols], touched: Vec::new() }
    }

    /// Adds `factor` times `row`.
    #[inline]
    pub(crate) fn add(&mut self, factor: F::Elem, row: &[Term<F>]) {
        let (field, mut len) = (self.field, self.touched.len());
        self.touched.resize(len + row.len(), 0);
        for &(col, value) in row {
            let sum = &mut self.values[col as usize];
            self.touched[len] = col;
            len += usize::from(field.is_zero(*sum));
            *sum = field.add(*sum, field.mul(factor, value));
        }
        self.touched.truncate(len);
    }

    /// Adds the product of the row `weights` and a matrix.
    pub(crate) fn add_product(&mut self, weights: &[Term<F>], matrix: &Rows<F>) {
        weights.iter().for_each(|&(row, weight)| self.add(weight, matrix.row(row as usize)));
    }

    pub(crate) fn get(&self, col: u32) -> F::Elem {
        self.values[col as usize]
    }

    /// The nonzero terms. The sum is zero again once all are taken.
    pub(crate) fn drain(&mut self) -> impl Iterator<Item = Term<F>> {
        let terms =
            self.touched.drain(..).map(|col| (col, std::mem::take(&mut self.values[col as usize])));
        terms.filter(|term| term.1 != F::Elem::default())
    }
}
