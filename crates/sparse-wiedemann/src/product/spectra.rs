//! Long, dense entries: each is transformed once, and a row is summed in the evaluation domain.

use ff::Field;
use ff::parallel::for_each;
use truncpoly::{Corner, Grid, GridMut, PreparedGrid, ProductPlan, ProductShape, Update};

use crate::{SparseMatrix, tuning};

#[derive(Clone, Debug)]
pub(crate) struct Spectra<F: Field> {
    plan: ProductPlan<F>,
    /// The transforms of the entries of each row.
    rows: Vec<Vec<PreparedGrid<F>>>,
}

impl<F: Field> Spectra<F> {
    pub(super) fn new(matrix: &SparseMatrix<F>) -> Self {
        let (ring, rows) = (matrix.ring(), 0..matrix.size());
        let longest = matrix.entries().map(|(_, _, entry)| entry.len()).max().unwrap_or(1);
        let summands = rows.clone().map(|row| matrix.row(row).len()).max().unwrap_or(1);
        let shape = ProductShape::new([longest, 1], [ring.precision(), 1]).with_summands(summands);
        let plan = ring.poly_ring().plan(&[shape]);
        let transform = |(_, entry)| plan.prepare(Grid::column(entry));
        Self { rows: rows.map(|row| matrix.row(row).map(transform).collect()).collect(), plan }
    }

    pub(super) fn apply(
        &self,
        matrix: &SparseMatrix<F>,
        out: &mut [F::Elem],
        block: &[F::Elem],
        width: usize,
    ) {
        let plan = &self.plan;
        let (precision, zero) = (matrix.ring().precision(), F::Elem::default());
        let (span, large) = (
            precision * width,
            16 * block.len() >= tuning::PARALLEL_WORK && super::own_threads() > 1,
        );
        let mut entries: Vec<Vec<PreparedGrid<F>>> = vec![Vec::new(); matrix.cols()];
        for_each(large, entries.iter_mut().zip(block.chunks(span)), |(spectra, row)| {
            let mut entry = vec![zero; precision];
            spectra.extend((0..width).map(|j| {
                entry.iter_mut().zip(row.chunks_exact(width)).for_each(|(c, from)| *c = from[j]);
                plan.prepare(Grid::column(&entry))
            }));
        });
        for_each(large, out.chunks_mut(span).enumerate(), |(row, out)| {
            let mut entry = vec![zero; precision];
            for j in 0..width {
                let factors = matrix.row(row).map(|(column, _)| &entries[column][j]);
                let pairs = self.rows[row].iter().zip(factors);
                plan.sum_of_products(
                    GridMut::column(&mut entry),
                    Update::Set,
                    Corner::ORIGIN,
                    pairs,
                );
                out.chunks_exact_mut(width).zip(&entry).for_each(|(to, &c)| to[j] = c);
            }
        });
    }
}
