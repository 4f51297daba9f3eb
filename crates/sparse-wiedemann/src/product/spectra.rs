//! Long, dense entries: each is transformed once, and a row is summed in the evaluation domain.

use ff::Field;
use ff::plumbing::for_each;
use truncpoly::plumbing::{Grid, GridMut, Load, Mode, Plan, Spectrum};

use crate::{SparseMatrix, tuning};

#[derive(Clone, Debug)]
pub(crate) struct Spectra {
    /// The transforms of the entries of each row.
    rows: Vec<Vec<Spectrum>>,
    /// The length of a full product of an entry with an element.
    len: usize,
    load: Load,
}

impl Spectra {
    pub(super) fn new<F: Field>(matrix: &SparseMatrix<F>) -> Self {
        let (ring, rows) = (matrix.ring(), 0..matrix.size());
        let longest = matrix.entries().map(|(_, _, entry)| entry.len()).max().unwrap_or(1);
        let summands = rows.clone().map(|row| matrix.row(row).len()).max().unwrap_or(1);
        let (len, load) =
            (longest + ring.precision() - 1, Load::new(longest, ring.precision(), summands));
        let plan = Plan::new(ring.poly_ring(), len, load);
        let transform = |(_, entry)| plan.forward(Grid::<F>::column(entry), 1);
        Self { rows: rows.map(|row| matrix.row(row).map(transform).collect()).collect(), len, load }
    }

    pub(super) fn apply<F: Field>(
        &self,
        matrix: &SparseMatrix<F>,
        out: &mut [F::Elem],
        block: &[F::Elem],
        width: usize,
    ) {
        let plan = Plan::new(matrix.ring().poly_ring(), self.len, self.load);
        let (precision, zero) = (matrix.ring().precision(), F::Elem::default());
        let (span, large) = (precision * width, 16 * block.len() >= tuning::PARALLEL_WORK);
        let mut entries: Vec<Vec<Spectrum>> = vec![Vec::new(); matrix.size()];
        for_each(large, entries.iter_mut().zip(block.chunks(span)), |(spectra, row)| {
            let mut entry = vec![zero; precision];
            spectra.extend((0..width).map(|j| {
                entry.iter_mut().zip(row.chunks_exact(width)).for_each(|(c, from)| *c = from[j]);
                plan.forward(Grid::<F>::column(&entry), 1)
            }));
        });
        for_each(large, out.chunks_mut(span).enumerate(), |(row, out)| {
            let mut entry = vec![zero; precision];
            for j in 0..width {
                let factors = matrix.row(row).map(|(column, _)| &entries[column][j]);
                let pairs = self.rows[row].iter().zip(factors);
                plan.sum_of_products(pairs, GridMut::<F>::column(&mut entry), Mode::Set, 0, 1);
                out.chunks_exact_mut(width).zip(&entry).for_each(|(to, &c)| to[j] = c);
            }
        });
    }
}
