//! Bivariate Padé approximants, by the divide and conquer of Naldi and Neiger.
//!
//! The approximants of a matrix F at order (d, e) are the rows p with p·F = 0 mod (x^d, y^e). Solve
//! half the order; take the residual of that basis; solve it for the other half, under the order that
//! the leading monomials of the first basis induce; multiply the bases. The order is halved in y down
//! to 1, then in x.

mod base;
mod matrix;

use ff::{Cancelled, Field, Monitor};
use truncpoly::{Block, Corner};

use crate::error::check_size;
use crate::{BiPoly, BiRing, Error, Monomial, tuning};
use matrix::{Entries, Matrix};

/// An element of a basis of approximants. [`BiRing::approximant_basis`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Approximant<F: Field> {
    /// One polynomial for each row of the matrix.
    pub entries: Vec<BiPoly<F>>,
    /// The entry that holds the leading term.
    pub position: usize,
    /// The monomial of the leading term, whose coefficient is 1.
    pub leading: Monomial,
}

/// The leading term of a basis element in the module of the original rows. The derived order is the
/// term order; it is also the induced order on the rows of a residual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Lead {
    shifted_degree: i128,
    position: usize,
    x: usize,
}

impl Lead {
    fn divides(&self, other: &Self) -> bool {
        self.position == other.position
            && self.x <= other.x
            && self.shifted_degree <= other.shifted_degree
    }
}

impl<F: Field> BiRing<F> {
    /// A minimal Gröbner basis of the rows p with p·`matrix` = 0 mod y^`order`, by rising leading
    /// term. Multiples of x^d are left out.
    ///
    /// Terms compare by their degree in y plus the `shift` of their position, then by position, then
    /// by degree in x; `None` is the zero shift. For ν columns and bases of at most k elements, the cost is
    /// Õ(k²·(k + ν)·d·`order`); k lies between the number of rows and that times min(d, `order` + 1).
    ///
    /// ```
    /// use bivariate::{BiRing, ff::{Fp32, Monitor}};
    ///
    /// // Write 1 + x*y + y^2 + x*y^3 as q/p modulo (x^2, y^4).
    /// let ring = BiRing::new(Fp32::new(9001)?, 2)?;
    /// let matrix = [[ring.poly([[1, 0], [0, 1], [1, 0], [0, 1]])], [ring.poly([[-1]])]];
    /// let basis = ring.approximant_basis(&matrix, 4, None, &Monitor::default())?;
    /// for approximant in &basis {
    ///     let [p, q] = &approximant.entries[..] else { unreachable!() };
    ///     assert_eq!(ring.mul_trunc(p, &matrix[0][0], 4), ring.mul_trunc(q, &ring.one(), 4));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the rows differ in length, the shift does not have one entry for each, the order is too
    /// large, or the monitor cancels.
    pub fn approximant_basis(
        &self,
        matrix: &[impl AsRef<[BiPoly<F>]>],
        order: usize,
        shift: Option<&[i64]>,
        monitor: &Monitor,
    ) -> Result<Vec<Approximant<F>>, Error> {
        check_size(order, self.precision())?;
        let columns = matrix.first().map_or(0, |row| row.as_ref().len());
        let mut lens = matrix.iter().map(|row| row.as_ref().len()).enumerate();
        if let Some((row, len)) = lens.find(|&(_, len)| len != columns) {
            return Err(Error::RowLength { row, len, expected: columns });
        }
        let shift = shift.map_or(vec![0; matrix.len()], <[i64]>::to_vec);
        if shift.len() != matrix.len() {
            return Err(Error::ShiftLength { len: shift.len(), expected: matrix.len() });
        }
        let rows = matrix.iter().map(|row| {
            row.as_ref().iter().map(|entry| Block::copy(self.view(entry).rows(..order))).enumerate()
        });
        let lead = |(position, &shift): (usize, &i64)| Lead {
            shifted_degree: shift.into(),
            position,
            x: 0,
        };
        let leads = shift.iter().enumerate().map(lead).collect();
        let mut solver = Solver { ring: self, leads, monitor, order };
        let basis = solver.solve(
            Matrix::new(rows, columns),
            0,
            Monomial { x: self.precision(), y: order },
        )?;

        let mut rows: Vec<_> = solver.leads.into_iter().zip(basis.rows).collect();
        rows.sort_by_key(|(lead, _)| *lead);
        let approximant = |(Lead { shifted_degree, position, x }, row): (Lead, Entries<F>)| {
            let mut entries = vec![self.zero(); matrix.len()];
            for (column, entry) in row {
                entries[column] = BiPoly::new(Block::placed(entry.grid(), 0, self.precision()));
            }
            let y = (shifted_degree - i128::from(shift[position])) as usize;
            Approximant { entries, position, leading: Monomial { x, y } }
        };
        Ok(rows.into_iter().map(approximant).collect())
    }
}

struct Solver<'a, F: Field> {
    ring: &'a BiRing<F>,
    /// One for each row of the current residual.
    leads: Vec<Lead>,
    monitor: &'a Monitor,
    order: usize,
}

impl<F: Field> Solver<'_, F> {
    /// The basis for `residual` at `order`, in terms of its rows. `done` orders of y come before.
    fn solve(
        &mut self,
        residual: Matrix<F>,
        done: usize,
        order: Monomial,
    ) -> Result<Matrix<F>, Cancelled> {
        let (ring, precision) = (self.ring.polys(), self.ring.precision());
        if residual.is_zero() {
            return Ok(Matrix::identity(ring.field(), residual.rows.len()));
        }
        if order.y == 1 && order.x <= tuning::pade_run(residual.columns) {
            self.monitor.report("Padé approximation", done, self.order)?;
            return Ok(base::solve(ring.field(), &residual, order.x, precision, &mut self.leads));
        }
        let (half, corner) = match order.y {
            1 => (Monomial { x: order.x / 2, ..order }, Corner::new(0, order.x / 2)),
            y => (Monomial { y: y / 2, ..order }, Corner::row(y / 2)),
        };
        let rest = Monomial { x: order.x - corner.col, y: order.y - corner.row };
        let first = self.solve(residual.truncated(half), done, half)?;
        let residual = first.multiply(ring, residual, corner, rest);
        let second = self.solve(residual, done + corner.row, rest)?;
        Ok(second.multiply(ring, first, Corner::ORIGIN, Monomial { x: precision, y: order.y + 1 }))
    }
}
