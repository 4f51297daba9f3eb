//! Hankel-PM-Basis (Hyun, Neiger and Schost, ISSAC 2021, Algorithm 2).
//!
//! The wide block-Hankel matrix H is replaced by H·C for a random constant C with few columns. That
//! can only add approximants, so a basis for H·C whose rows cancel H is a basis for H.

use ff::{Field, Sampler, zeros};
use truncpoly::{Corner, Grid, GridMut, Update};

use crate::degrees::partition;
use crate::error::{check_order, checked_shift};
use crate::{Error, PolyMatrix, PolyMatrixRing, dense, tuning};

impl<F: Field> PolyMatrixRing<F> {
    /// The shifted Popov approximant basis of a block-Hankel matrix, which is not formed if it is wide.
    ///
    /// The rows of `blocks` are F_0 … F_(μ+e−2), each with n entries, and μ is `rows`. The matrix is
    /// μ×en with F_(i+j) as block (i, j). The shift has μ entries. The result is checked, so `sampler`
    /// affects only the time, which is O(μen·σ + μ³σ) on average for the order σ and μ = O(e).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let blocks = ring.parse("[[1], [x + 1], [x], [2]]")?;
    /// let hankel = ring.parse("[[1, x + 1, x], [x + 1, x, 2]]")?;
    /// let basis = ring.hankel_pm_basis(&blocks, 2, 3, None, &mut Sampler::new(1))?;
    /// assert_eq!(basis, ring.popov_approximant_basis(&hankel, &[3], None)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there are fewer than μ − 1 blocks, the order or the shift does not fit, or the monitor
    /// cancels.
    pub fn hankel_pm_basis(
        &self,
        blocks: &PolyMatrix<F>,
        rows: usize,
        order: usize,
        shift: Option<&[i64]>,
        sampler: &mut Sampler,
    ) -> Result<PolyMatrix<F>, Error> {
        let too_few = Error::BlockCount { blocks: blocks.rows(), rows };
        let width = (blocks.rows() + 1).checked_sub(rows).ok_or(too_few)?;
        check_order(order)?;
        checked_shift(shift, rows)?;
        let (blocks, n) = (blocks.slice(0..order), blocks.cols());
        if rows == 0 || blocks.is_zero() {
            return Ok(self.shaped_identity(rows));
        }
        // With s spare columns, an attempt fails with a chance of about p^−(s+1).
        let mut spare = 7 / self.field().characteristic().ilog2() as usize;
        while rows + spare < width * n {
            let compressed = self.compress(&blocks, rows, rows + spare, sampler);
            let basis = self.popov_approximant_basis(&compressed, &[order], shift)?;
            if self.cancels(&basis, &blocks, order)? {
                return Ok(basis);
            }
            spare += 1;
        }
        let narrow = blocks.rearranged(rows, width * n, |row, col| (row + col / n, col % n));
        self.popov_approximant_basis(&narrow, &[order], shift)
    }

    /// H·C for a random C with `cols` columns: a middle product in y, where F_i stands at y^i.
    fn compress(
        &self,
        blocks: &PolyMatrix<F>,
        rows: usize,
        cols: usize,
        sampler: &mut Sampler,
    ) -> PolyMatrix<F> {
        let width = blocks.rows() + 1 - rows;
        let random = self.shaped_random(cols, blocks.cols(), width, sampler);
        let series = self.swap_variables(&blocks.transpose(), blocks.len());
        self.swap_variables(&self.mul_middle(&random, &series, width - 1..blocks.rows()), rows)
            .transpose()
    }

    /// Reads each row as a polynomial in two variables, and exchanges them: coefficient t of entry j
    /// becomes coefficient j of entry t, for t below `len`.
    fn swap_variables(&self, a: &PolyMatrix<F>, len: usize) -> PolyMatrix<F> {
        let mut coeffs = zeros::<F>(a.rows() * len * a.cols());
        for (row, out) in coeffs.chunks_mut(len * a.cols()).enumerate() {
            self.dense().set_columns(dense::view_mut(len, a.cols(), out), |col| a.entry(row, col));
        }
        PolyMatrix::shaped_flat(a.rows(), len, a.cols(), coeffs)
    }

    /// Whether basis·H ≡ 0 mod x^`order`, by a product in x and y for each row and each column of F.
    fn cancels(
        &self,
        basis: &PolyMatrix<F>,
        blocks: &PolyMatrix<F>,
        order: usize,
    ) -> Result<bool, Error> {
        let (basis, size) = (basis.slice(0..order), basis.rows());
        let (_, nonzero) = partition(&basis.row_lens(), 0);
        let columns = padded(&blocks.transpose());
        let right: Vec<_> = columns
            .chunks(blocks.rows() * blocks.len())
            .map(|c| Grid::new(c, blocks.len()))
            .collect();
        let window = (blocks.rows() + 1 - size) * order;
        for (done, rows) in
            (0..).step_by(tuning::CHECKED_ROWS).zip(nonzero.chunks(tuning::CHECKED_ROWS))
        {
            self.monitor.report("checking the basis", done, nonzero.len())?;
            let part = basis.select_rows(rows);
            let (coeffs, len) = (padded(&part), part.len());
            let left: Vec<_> =
                coeffs.chunks(size * len).map(|row| Grid::new(row, len).reversed()).collect();
            let mut product = zeros::<F>(left.len() * right.len() * window);
            let outs = product.chunks_mut(window).map(|out| GridMut::new(out, order));
            self.poly_ring().mul_matrix_window(
                outs,
                Update::Set,
                Corner::row(size - 1),
                &left,
                &right,
                1,
            );
            if product.iter().any(|&c| !self.field().is_zero(c)) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The entries of a nonzero matrix, row by row, each padded to the length of the longest.
fn padded<F: Field>(a: &PolyMatrix<F>) -> Vec<F::Elem> {
    let mut coeffs = zeros::<F>(a.rows() * a.cols() * a.len());
    for (out, entry) in coeffs.chunks_mut(a.len()).zip(a.entries()) {
        out[..entry.len()].copy_from_slice(entry);
    }
    coeffs
}
