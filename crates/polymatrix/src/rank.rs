//! The rank and the rank profiles over F_p(x).
//!
//! Lines that are independent at some point are independent. That settles most matrices of full rank
//! by one dense elimination, and kernel bases settle the others, or minors if they are small.

use ff::{Field, Matrix};

use crate::{Error, PolyMatrix, PolyMatrixRing, tuning};

impl<F: Field> PolyMatrixRing<F> {
    /// The rank over F_p(x). Takes a dense elimination if a has full rank at one of a few points, and
    /// else a [`kernel_basis`](Self::kernel_basis).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// assert_eq!(ring.rank(&ring.parse("[[1, x], [x, x^2]]")?)?, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    pub fn rank(&self, a: &PolyMatrix<F>) -> Result<usize, Error> {
        let a = if a.rows() > a.cols() { a.transpose() } else { a.clone() };
        if a.rows() <= tuning::EXPANSION_SIZE {
            return Ok(self.col_rank_profile(&a)?.len());
        }
        Ok(a.rows() - self.plain_kernel(&a)?.rows())
    }

    /// The rows that are no combination over F_p(x) of those above them, in order.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// assert_eq!(ring.row_rank_profile(&ring.parse("[[1, x], [x, x^2], [0, 1]]")?)?, [0, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    pub fn row_rank_profile(&self, a: &PolyMatrix<F>) -> Result<Vec<usize>, Error> {
        self.col_rank_profile(&a.transpose())
    }

    /// The columns that are no combination over F_p(x) of those before them, in order.
    ///
    /// A kernel basis of the first columns takes their span out of the others: O(m²(m + n)d).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// assert_eq!(ring.col_rank_profile(&ring.parse("[[0, x, 1], [0, x^2, x]]")?)?, [1]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    pub fn col_rank_profile(&self, a: &PolyMatrix<F>) -> Result<Vec<usize>, Error> {
        let most = a.rows().min(a.cols());
        if a.is_zero() {
            return Ok(Vec::new());
        }
        if a.cols() == 1 || self.has_visibly_independent_rows(&a.block(.., ..most).transpose()) {
            return Ok((0..most).collect());
        }
        if a.rows() <= tuning::EXPANSION_SIZE {
            return self.profile_by_minors(a);
        }
        let half = a.cols() / 2;
        let mut profile = self.col_rank_profile(&a.block(.., ..half))?;
        if profile.len() < a.rows() {
            let kernel = self.plain_kernel(&a.select_cols(&profile))?;
            let rest = self.col_rank_profile(&self.mul(&kernel, &a.block(.., half..)))?;
            profile.extend(rest.into_iter().map(|col| half + col));
        }
        Ok(profile)
    }

    /// The column rank profile of a matrix with few rows, one column at a time.
    fn profile_by_minors(&self, a: &PolyMatrix<F>) -> Result<Vec<usize>, Error> {
        let mut profile = Vec::new();
        for col in 0..a.cols() {
            self.monitor.report("rank profile", col, a.cols())?;
            profile.push(col);
            let lines = a.select_cols(&profile).transpose();
            if !self.has_visibly_independent_rows(&lines) && self.maximal_minors(&lines).is_zero() {
                profile.pop();
            } else if profile.len() == a.rows() {
                break;
            }
        }
        Ok(profile)
    }

    /// Whether the rows are independent at 0, at infinity or at 1. If not, they may still be.
    pub(crate) fn has_visibly_independent_rows(&self, a: &PolyMatrix<F>) -> bool {
        let full = |value: Matrix<F>| self.dense().rank(&value) == a.rows();
        let at_infinity = || {
            let lens = a.row_lens();
            a.coeffs_at(|row, _| lens[row].saturating_sub(1))
        };
        a.rows() <= a.cols()
            && (full(a.coeff(0)) || full(at_infinity()) || full(self.eval(a, self.field().one())))
    }
}
