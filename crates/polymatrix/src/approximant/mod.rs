//! Approximant bases: of the rows p with p·F ≡ 0, modulo x^order in each column.
//!
//! Inside, columns come by falling order, and `degrees` starts as the shift and ends as the shifted
//! row degrees of the basis. Every basis has its pivots on the diagonal.

mod hankel;
mod interpolant;
mod tableau;
mod work;

use ff::{Field, parallel};

use crate::degrees::spread;
use crate::error::{checked_orders, checked_shift};
use crate::{Error, Pivot, PolyMatrix, PolyMatrixRing, dense, tuning};
use tableau::Tableau;

/// An approximant of an m×n matrix f is a row p such that column j of p·f is zero modulo x^σ_j.
/// `orders` lists the σ_j, or holds one order σ for all columns. The shift has m entries, and `None`
/// is the zero shift. A basis is m×m.
impl<F: Field> PolyMatrixRing<F> {
    /// An approximant basis in shifted ordered weak Popov form, one order at a time: O(m²nσ²).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let f = ring.parse("[[1 + x + 2x^2 + 3x^3], [-1]]")?;
    /// let basis = ring.m_basis(&f, &[4], None)?;
    /// assert!(ring.mul_trunc(&basis, &f, 4).is_zero());
    /// assert_eq!(basis.row_degrees(None)?, [Some(2), Some(2)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the orders or the shift do not fit, or the monitor cancels.
    pub fn m_basis(
        &self,
        f: &PolyMatrix<F>,
        orders: &[usize],
        shift: Option<&[i64]>,
    ) -> Result<PolyMatrix<F>, Error> {
        let (f, orders) = by_falling_order(f, orders)?;
        let (mut degrees, total) = (checked_shift(shift, f.rows())?, largest(&orders));
        let tableau = Tableau { field: self.field(), f: &f, orders: &orders, points: &[] };
        tableau.solve_reporting(&mut degrees, |done| Ok(self.monitor.report(STAGE, done, total)?))
    }

    /// An approximant basis in shifted ordered weak Popov form, by halving the order: O(m²(m + n)σ).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let f = ring.parse("[[1 + x + 2x^2 + 3x^3], [-1]]")?;
    /// let basis = ring.pm_basis(&f, &[4], None)?;
    /// assert!(ring.mul_trunc(&basis, &f, 4).is_zero());
    /// assert_eq!(basis.row_degrees(None)?, [Some(2), Some(2)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the orders or the shift do not fit, or the monitor cancels.
    pub fn pm_basis(
        &self,
        f: &PolyMatrix<F>,
        orders: &[usize],
        shift: Option<&[i64]>,
    ) -> Result<PolyMatrix<F>, Error> {
        let order = orders.iter().copied().max().unwrap_or(0);
        let steep = spread(&checked_shift(shift, f.rows())?) > order as u64;
        pm_basis_with_base(
            self,
            f,
            orders,
            shift,
            tuning::base_order(self.field(), f.rows(), f.cols(), steep),
        )
    }

    /// The one approximant basis in shifted Popov form, at the cost of one or two calls of
    /// [`pm_basis`](Self::pm_basis).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// // The Fibonacci numbers are the series of 1/(1 − x − x²).
    /// let f = ring.parse("[[1 + x + 2x^2 + 3x^3 + 5x^4 + 8x^5], [-1]]")?;
    /// let basis = ring.popov_approximant_basis(&f, &[6], None)?;
    /// assert_eq!(basis.block(..1, ..), ring.parse("[[x^2 + x - 1, -1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the orders or the shift do not fit, or the monitor cancels.
    pub fn popov_approximant_basis(
        &self,
        f: &PolyMatrix<F>,
        orders: &[usize],
        shift: Option<&[i64]>,
    ) -> Result<PolyMatrix<F>, Error> {
        self.popov_from_weak(shift, |shift| self.pm_basis(f, orders, shift))
    }

    /// The Popov basis of a module of full rank, whose ordered weak Popov bases `weak` gives.
    fn popov_from_weak(
        &self,
        shift: Option<&[i64]>,
        weak: impl Fn(Option<&[i64]>) -> Result<PolyMatrix<F>, Error>,
    ) -> Result<PolyMatrix<F>, Error> {
        let mut basis = weak(shift)?;
        let pivot = |col| Pivot { col, degree: basis.entry(col, col).len() - 1 };
        let pivots: Vec<_> = (0..basis.rows()).map(pivot).collect();
        if !basis.is_bounded_by(&pivots) {
            drop(basis);
            basis = weak(Some(&Pivot::opposite_degrees(&pivots)))?;
        }
        Ok(match self.normaliser(&basis, &pivots) {
            Some(normaliser) => self.mul(&normaliser, &basis),
            None => basis,
        })
    }

    /// Whether the rows of `basis` are approximants of f, and a basis of them all.
    ///
    /// The answer is certain. It takes one product and one determinant. [`is_form`](Self::is_form)
    /// tells whether the basis is also reduced.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let f = ring.parse("[[1], [x]]")?;
    /// assert!(ring.is_approximant_basis(&ring.parse("[[x, -1], [0, x]]")?, &f, &[2])?);
    /// assert!(!ring.is_approximant_basis(&ring.parse("[[x^2, 0], [0, x]]")?, &f, &[2])?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the orders do not fit, or the monitor cancels.
    pub fn is_approximant_basis(
        &self,
        basis: &PolyMatrix<F>,
        f: &PolyMatrix<F>,
        orders: &[usize],
    ) -> Result<bool, Error> {
        let ((f, orders), size) = (by_falling_order(f, orders)?, f.rows());
        if (basis.rows(), basis.cols()) != (size, size) {
            return Ok(false);
        }
        let product = self.mul_trunc(basis, &f, largest(&orders) + 1);
        let vanishes = |(entry, &order): (&[F::Elem], _)| {
            entry.iter().take(order).all(|&c| self.field().is_zero(c))
        };
        if !product.entries().zip(orders.iter().cycle()).all(vanishes) {
            return Ok(false);
        }
        // The rows [p | p·f/x^σ] generate if and only if they are independent at every point. At
        // points other than 0 that is up to the determinant.
        let (constant, residual) = (basis.coeff(0), product.coeffs_at(|_, col| orders[col]));
        let at_zero =
            dense::from_fn(size, size + f.cols(), |row, col| match col.checked_sub(size) {
                None => constant[(row, col)],
                Some(col) => residual[(row, col)],
            });
        if self.dense().rank(&at_zero) < size {
            return Ok(false);
        }
        let determinant = self.determinant(basis)?;
        Ok(!determinant.is_zero() && determinant.valuation() == determinant.degree())
    }
}

const STAGE: &str = "approximant basis";

fn largest(orders: &[usize]) -> usize {
    orders.first().copied().unwrap_or(0)
}

/// The nonzero columns of positive order, sorted, with their orders.
fn by_falling_order<F: Field>(
    f: &PolyMatrix<F>,
    orders: &[usize],
) -> Result<(PolyMatrix<F>, Vec<usize>), Error> {
    let (orders, lens) = (checked_orders(orders, f.cols())?, f.col_lens());
    let mut cols: Vec<_> = (0..f.cols()).filter(|&col| orders[col] > 0 && lens[col] > 0).collect();
    cols.sort_by_key(|&col| std::cmp::Reverse(orders[col]));
    let f = if cols.iter().copied().eq(0..f.cols()) { f.clone() } else { f.select_cols(&cols) };
    Ok((f, cols.iter().map(|&col| orders[col]).collect()))
}

/// [`PolyMatrixRing::pm_basis`] that stops halving at the order `base`.
///
/// # Errors
/// As for that method.
pub fn pm_basis_with_base<F: Field>(
    ring: &PolyMatrixRing<F>,
    f: &PolyMatrix<F>,
    orders: &[usize],
    shift: Option<&[i64]>,
    base: usize,
) -> Result<PolyMatrix<F>, Error> {
    let (f, orders) = by_falling_order(f, orders)?;
    let (degrees, total) = (checked_shift(shift, f.rows())?, largest(&orders));
    let large = (f.rows() * f.cols()).saturating_mul(total) >= tuning::PARALLEL_BASIS;
    let mut halving = Halving { ring, degrees, base: base.max(1), done: 0, total };
    parallel::enter(large, || halving.basis(f, &orders))
}

/// A run of PM-Basis.
struct Halving<'a, F: Field> {
    ring: &'a PolyMatrixRing<F>,
    degrees: Vec<i64>,
    base: usize,
    done: usize,
    total: usize,
}

impl<F: Field> Halving<'_, F> {
    fn basis(&mut self, f: PolyMatrix<F>, orders: &[usize]) -> Result<PolyMatrix<F>, Error> {
        let (ring, order) = (self.ring, largest(orders));
        ring.monitor.report(STAGE, self.done, self.total)?;
        if order <= self.base || f.is_zero() {
            self.done += order;
            return Ok(self.base_case(&f, orders));
        }
        if let Some(basis) = self.trivial(&f, orders) {
            return Ok(basis);
        }
        // With a first part of 2^k base cases, nearly all products fill their transforms.
        let half = match order.div_ceil(self.base) {
            ..=4 => order.div_ceil(2),
            cases => self.base << (cases - 1).ilog2(),
        };
        let lower: Vec<_> = orders.iter().map(|&order| order.min(half)).collect();
        let upper: Vec<_> =
            orders.iter().filter(|&&order| order > half).map(|order| order - half).collect();
        let first = self.basis(f.slice(0..half), &lower)?;
        let open = if upper.len() < f.cols() { f.block(.., ..upper.len()) } else { f };
        let residual = ring.mul_middle(&first, &open, half..order);
        drop(open);
        let second = self.basis(residual, &upper)?;
        Ok(ring.mul(&second, &first))
    }

    /// If the rows of the constant term are independent, the basis is x^order times the identity.
    fn trivial(&mut self, f: &PolyMatrix<F>, orders: &[usize]) -> Option<PolyMatrix<F>> {
        let (rows, order) = (f.rows(), largest(orders));
        let cols = orders.partition_point(|&other| other == order);
        if cols < rows || self.ring.dense().rank(&f.block(.., ..cols).coeff(0)) < rows {
            return None;
        }
        self.done += order;
        self.degrees.iter_mut().for_each(|degree| *degree += order as i64);
        let power = self.ring.shaped_identity(1).reversed(|_, _| order + 1);
        Some(power.patchwork(rows, rows, |row, col| (row == col).then_some((0, 0))))
    }

    fn base_case(&mut self, f: &PolyMatrix<F>, orders: &[usize]) -> PolyMatrix<F> {
        if f.is_zero() {
            return self.ring.shaped_identity(f.rows());
        }
        Tableau { field: self.ring.field(), f, orders, points: &[] }.solve(&mut self.degrees)
    }
}
