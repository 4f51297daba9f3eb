//! Linear systems and inverses over F_p(x).
//!
//! Kernel bases take a nonsingular matrix to two diagonal blocks of half its size and twice its degree
//! (Jeannerod and Villard). That needs no point at which the matrix is invertible.

use ff::{Field, parallel};
use truncpoly::Poly;

use crate::error::{check_same_cols, check_square};
use crate::{Error, PolyMatrix, PolyMatrixRing, tuning};

/// A numerator and a monic denominator.
type Fraction<F> = (PolyMatrix<F>, Poly<F>);

impl<F: Field> PolyMatrixRing<F> {
    /// A solution of X·a = b over F_p(x), as a numerator and the least monic denominator.
    ///
    /// a has any shape and rank. X is zero in the columns outside the
    /// [row rank profile](Self::row_rank_profile) of a, which makes it unique. For an n×n matrix and k
    /// rows in b this takes O(n²(n + k)d).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("[[x, 1], [1, x]]")?, ring.parse("[[1, 0]]")?);
    /// let (numerator, denominator) = ring.solve(&a, &b)?;
    /// assert_eq!(numerator, ring.parse("[[x, -1]]")?);
    /// assert_eq!(denominator, ring.poly_ring().parse("x^2 - 1")?);
    /// assert_eq!(ring.solve(&a.block(..1, ..), &b), Err(Error::NoSolution));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] if there is none. Also if the numbers of columns differ, or the monitor
    /// cancels.
    pub fn solve(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
    ) -> Result<(PolyMatrix<F>, Poly<F>), Error> {
        check_same_cols(b, a)?;
        let rows = self.row_rank_profile(a)?;
        let basis = a.select_rows(&rows);
        let cols = match rows.len() == a.cols() {
            true => (0..a.cols()).collect(),
            false => self.col_rank_profile(&basis)?,
        };
        let (numerator, denominator) =
            self.solve_nonsingular(&basis.select_cols(&cols), &b.select_cols(&cols))?;
        let others: Vec<_> = (0..a.cols()).filter(|col| cols.binary_search(col).is_err()).collect();
        let expected = self.scale(&b.select_cols(&others), &denominator);
        if self.mul(&numerator, &basis.select_cols(&others)) != expected {
            return Err(Error::NoSolution);
        }
        let source = |row, col| Some((row, rows.binary_search(&col).ok()?));
        Ok((numerator.patchwork(b.rows(), a.rows(), source), denominator))
    }

    /// The inverse over F_p(x), as a numerator and the least monic denominator, in O(n³d).
    ///
    /// The denominator is the largest [invariant factor](Self::invariant_factors).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (numerator, denominator) = ring.inv(&ring.parse("[[x, x], [0, x^2]]")?)?;
    /// assert_eq!(numerator, ring.parse("[[x, -1], [0, 1]]")?);
    /// assert_eq!(denominator, ring.poly_ring().parse("x^2")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Singular`] if a is. Also if it is not square, or the monitor cancels.
    pub fn inv(&self, a: &PolyMatrix<F>) -> Result<(PolyMatrix<F>, Poly<F>), Error> {
        check_square(a)?;
        self.lowest_terms(self.solve_columns(a, &self.shaped_identity(a.rows()))?)
    }

    /// b·a⁻¹ in lowest terms.
    fn solve_nonsingular(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
    ) -> Result<Fraction<F>, Error> {
        let size = a.rows();
        if size <= tuning::EXPANSION_SIZE || 2 * b.rows() > size {
            let (numerator, denominator) = self.solve_columns(&a.transpose(), &b.transpose())?;
            return self.lowest_terms((numerator.transpose(), denominator));
        }
        // The kernel [N | D] of a above −b gives the smaller system D·X = N.
        let kernel = self.plain_kernel(&a.stack(&self.neg(b)))?;
        let solution = self.solve_columns(&kernel.block(.., size..), &kernel.block(.., ..size))?;
        // A single row of a kernel basis has no common factor.
        if b.rows() == 1 { Ok(solution) } else { self.lowest_terms(solution) }
    }

    /// a⁻¹·b, with a denominator that divides the determinant.
    pub(crate) fn solve_columns(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
    ) -> Result<Fraction<F>, Error> {
        let (polys, blocks) = (self.poly_ring(), self.solve_blocks(a, b, 0, a.rows())?);
        let mut common = blocks[0].1.clone();
        for (_, denominator) in &blocks[1..] {
            let missing = self.exact_quotient(denominator, &polys.gcd(denominator, &common));
            common = polys.mul(&common, &missing);
        }
        let widened = |(numerator, denominator): Fraction<F>| match denominator == common {
            true => numerator,
            false => self.scale(&numerator, &self.exact_quotient(&common, &denominator)),
        };
        let numerators: Vec<_> = blocks.into_iter().map(widened).collect();
        Ok((PolyMatrix::stack_all(&numerators, b.cols()), common))
    }

    /// a⁻¹·b as blocks of rows, each with its own denominator. These are the rows from `done` on of a
    /// solution with `total` rows.
    fn solve_blocks(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        done: usize,
        total: usize,
    ) -> Result<Vec<Fraction<F>>, Error> {
        self.monitor.report("solving", done, total)?;
        let (size, half) = (a.rows(), a.rows() / 2);
        if size <= tuning::EXPANSION_SIZE {
            let (adjugate, determinant) = self.adjugate(a);
            let unit = determinant.last().and_then(|&c| self.field().inv(c));
            let unit = unit.ok_or(Error::Singular)?;
            let numerator = self.mul(&self.scale(&adjugate, &[unit]), b);
            return Ok(vec![(numerator, self.poly_ring().scale(&determinant, unit))]);
        }
        let (left, right) = (a.block(.., ..half), a.block(.., half..));
        let eliminate = |kept: &PolyMatrix<F>, cleared, done| {
            let kernel = self.plain_kernel(cleared)?;
            if kernel.rows() > kept.cols() {
                return Err(Error::Singular);
            }
            self.solve_blocks(&self.mul(&kernel, kept), &self.mul(&kernel, b), done, total)
        };
        let (upper, lower) = parallel::join(
            size * size * a.len() >= tuning::PARALLEL_SYSTEM,
            || eliminate(&left, &right, done),
            || eliminate(&right, &left, done + half),
        );
        Ok([upper?, lower?].concat())
    }

    fn lowest_terms(&self, (numerator, denominator): Fraction<F>) -> Result<Fraction<F>, Error> {
        let common = self.common_factor(&numerator, denominator.clone())?;
        if common.degree() == Some(0) {
            return Ok((numerator, denominator));
        }
        let divided = self.entry_quotients(&numerator, &common)?;
        Ok((divided, self.exact_quotient(&denominator, &common)))
    }

    /// The gcd of all entries and `common`, which is monic or zero.
    pub(crate) fn common_factor(
        &self,
        a: &PolyMatrix<F>,
        mut common: Poly<F>,
    ) -> Result<Poly<F>, Error> {
        for (done, entry) in a.entries().enumerate() {
            if common.degree() == Some(0) {
                break;
            }
            self.monitor.report("common factor", done, a.entries().len())?;
            common = self.poly_ring().gcd(entry, &common);
        }
        Ok(common)
    }

    pub(crate) fn exact_quotient(&self, a: &[F::Elem], divisor: &[F::Elem]) -> Poly<F> {
        self.poly_ring().div_rem(a, divisor).expect("a factor is not zero").0
    }
}
