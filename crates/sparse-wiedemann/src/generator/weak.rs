//! Relations among the vectors of a packed block sequence over F_p, in weak Popov form.

use ff::{Cancelled, Field, Monitor};
use polymatrix::{PolyMatrix, PolyMatrixRing};
use truncpoly::PolyRing;

use crate::binary::Approximants;
use crate::packed::{Packed, is_binary};

/// The first b columns of a basis of the rows (f, r), whose pivots are on the diagonal.
pub(crate) struct WeakBasis<F: Field> {
    field: F,
    /// The shifted degrees of the b rows of the vectors, and then of the m rows of the forms.
    degrees: Vec<usize>,
    width: usize,
    pub(crate) rows: Entries<F>,
}

pub(crate) enum Entries<F: Field> {
    Plain(PolyMatrix<F>),
    Bits(Approximants),
}

impl<F: Field> WeakBasis<F> {
    /// The basis for terms of m = `forms` rows and b columns, one below the other, with a shift for
    /// each of those columns.
    pub(crate) fn new(
        ring: &PolyRing<F>,
        terms: &Packed<F>,
        forms: usize,
        shift: &[usize],
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let (field, width, len) = (terms.field, terms.cols, terms.rows / forms);
        if is_binary(field) {
            let rows = Approximants::new(terms, forms, shift, monitor)?;
            return Ok(Self {
                field,
                degrees: rows.degrees.clone(),
                width,
                rows: Entries::Bits(rows),
            });
        }
        let entry = |row: usize, form: usize| match row.checked_sub(width) {
            None => (0..len).rev().map(|term| terms.get(term * forms + form, row)).collect(),
            Some(row) => vec![field.elem(row == form)],
        };
        let stacked = PolyMatrix::from_fn(width + forms, forms, entry).expect("a small block");
        let shift: Vec<_> =
            (0..width + forms).map(|row| shift.get(row).map_or(0, |&s| s as i64)).collect();
        let ring = PolyMatrixRing::from_poly_ring(ring.clone()).with_monitor(monitor.clone());
        // The order and the shift fit, so only the monitor can fail.
        let basis = ring.pm_basis(&stacked, &[len], Some(&shift)).map_err(|_| Cancelled)?;
        let degree = |row: usize| basis.entry(row, row).len() - 1 + shift[row] as usize;
        let degrees = (0..width + forms).map(degree).collect();
        Ok(Self { field, degrees, width, rows: Entries::Plain(basis.block(..width, ..width)) })
    }

    /// The shifted degrees of the rows of the vectors.
    pub(crate) fn degrees(&self) -> &[usize] {
        &self.degrees[..self.width]
    }

    /// Σ δ_j over the first `count` vectors, if every row of a form has a degree at least `margin`
    /// above each δ_j. Any other vector must have a shift above them. The sum is then the rank of a
    /// block Hankel matrix of these vectors' terms.
    pub(crate) fn rank(&self, count: usize, margin: usize) -> Option<usize> {
        let (own, forms) = (&self.degrees[..count], &self.degrees[self.width..]);
        let degree = own.iter().copied().fold(0, usize::max);
        forms.iter().all(|&other| other >= degree + margin).then(|| own.iter().sum())
    }

    /// The coefficient of y^`power` in one entry.
    pub(crate) fn coeff(&self, row: usize, col: usize, power: usize) -> F::Elem {
        let field = self.field;
        match &self.rows {
            Entries::Plain(rows) => rows.entry(row, col).get(power).map_or(field.zero(), |&c| c),
            Entries::Bits(rows) if rows.bit(row, col, power) => field.one(),
            Entries::Bits(_) => field.zero(),
        }
    }

    /// The coefficients of the transposed rows, from y^`degree` down, as packed blocks.
    pub(crate) fn coeffs(&self, degree: usize) -> Vec<Packed<F>> {
        let coeff = |power| {
            Packed::from_fn(self.field, [self.width; 2], |col, row| self.coeff(row, col, power))
        };
        (0..=degree).rev().map(coeff).collect()
    }
}
