//! Division of series and of polynomials over A.
//!
//! Reading a polynomial from its leading coefficient makes it a series in 1/y, so both are one task.

use ff::Field;
use truncpoly::{Block, Corner, Grid, GridMut, PolyRing, Update};

/// A series in y whose first row is a nonzero constant, prepared for many divisions.
///
/// ```
/// use bivariate::SeriesDivisor;
/// use bivariate::ff::{Field, Fp32};
/// use bivariate::truncpoly::{Grid, GridMut, PolyRing};
///
/// // 1/(1 − y − y²), two terms at a time.
/// let field = Fp32::new(97)?;
/// let (ring, series, mut terms) = (PolyRing::new(field), field.elems([1, -1, -1]), field.elems([1, 0, 0, 0, 0]));
/// let divisor = SeriesDivisor::new(&ring, Grid::column(&series), 2);
/// divisor.divide(GridMut::column(&mut terms), 0);
/// assert_eq!(terms, field.elems([1, 1, 2, 3, 5]));
///
/// // y⁴ modulo y² − y − 1
/// let mut power = field.elems([0, 0, 0, 0, 1]);
/// divisor.reduce(GridMut::column(&mut power));
/// assert_eq!(power, field.elems([2, 3, 0, 0, 0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct SeriesDivisor<'a, F: Field> {
    ring: &'a PolyRing<F>,
    series: Grid<'a, F>,
    inverse: Block<F>,
}

impl<'a, F: Field> SeriesDivisor<'a, F> {
    /// Prepares for quotients that are found `len` rows at a time. The width of the series is the
    /// precision in x.
    ///
    /// # Panics
    /// If the first row is missing or no nonzero constant.
    pub fn new(ring: &'a PolyRing<F>, series: Grid<'a, F>, len: usize) -> Self {
        let (field, width, len) = (ring.field(), series.width(), len.max(1));
        let is_constant = !series.is_empty() && series.rows(..1).cols(1..).is_zero();
        let first = is_constant.then(|| field.inv(series.row(0)[0])).flatten();
        let first = first.expect("the first row of a divisor is a nonzero constant");
        let mut inverse = Block::constant(first, width);
        inverse.resize(len);
        // The second row takes no product.
        let mut second = inverse.grid_mut().rows(1..2);
        second.view_mut().apply(field, Update::Sub, series.rows(1..));
        if len > 1 {
            field.scale(second.row_mut(0), field.mul(first, first));
        }
        ring.complete_inverse(&mut [inverse.grid_mut()], &[series], 2);
        Self { ring, series, inverse }
    }

    /// The first rows of the inverse series.
    pub(crate) fn inverse(&self) -> Grid<'_, F> {
        self.inverse.grid()
    }

    /// Replaces the rows of a numerator from `known` on by those of the quotient, given that the
    /// earlier rows hold the quotient already.
    pub fn divide(&self, mut rows: GridMut<'_, F>, known: usize) {
        let step = self.inverse.len();
        for start in (known..rows.view().len()).step_by(step) {
            let (done, rest) = rows.view_mut().split_rows(start);
            let mut next = rest.rows(..step);
            let (reach, field) = (start.min(self.series.len() - 1), self.ring.field());
            let recent = done.view().rows(start - reach..);
            if reach > 0 {
                self.ring.mul_window(
                    next.view_mut(),
                    Update::Sub,
                    Corner::row(reach - 1),
                    self.series.rows(1..),
                    recent,
                );
            }
            if next.view().len() == 1 {
                field.scale(next.row_mut(0), self.inverse.as_flat()[0]);
            } else {
                let rest = Block::copy(next.view());
                self.ring.mul_window(
                    next,
                    Update::Set,
                    Corner::ORIGIN,
                    self.inverse.grid(),
                    rest.grid(),
                );
            }
        }
    }

    /// Replaces a polynomial by its remainder modulo the one whose reversal this series is.
    pub fn reduce(&self, dividend: GridMut<'_, F>) {
        divide(self, dividend);
    }
}

/// Like [`SeriesDivisor::reduce`], and returns the quotient.
pub(crate) fn divide<F: Field>(
    divisor: &SeriesDivisor<'_, F>,
    dividend: GridMut<'_, F>,
) -> Block<F> {
    let (low, high) = dividend.split_rows(divisor.series.len() - 1);
    let mut quotient = Block::copy(high.view().reversed());
    divisor.divide(quotient.grid_mut(), 0);
    let quotient = Block::copy(quotient.grid().reversed());
    divisor.ring.mul_window(
        low,
        Update::Sub,
        Corner::ORIGIN,
        quotient.grid(),
        divisor.series.reversed(),
    );
    high.clear();
    quotient
}
