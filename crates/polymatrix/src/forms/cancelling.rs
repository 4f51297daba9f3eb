//! Weak Popov forms by cancelling one leading term at a time (Mulders and Storjohann).

use ff::{Field, MatrixRing, zeros};

use super::reduction::{Transformed, has_distinct_pivots};
use crate::matrix::Builder;
use crate::{Error, Pivot, PolyMatrix, PolyMatrixRing, dense};

/// Progress is reported after about this many coefficients.
const REPORT_EVERY: usize = 1 << 24;

/// The row that has its pivot in some column, with the degree and −1/(leading coefficient) of that.
#[derive(Clone, Copy)]
struct Owner<E> {
    row: usize,
    degree: usize,
    scale: E,
}

impl<F: Field> PolyMatrixRing<F> {
    /// Makes the pivots of a form distinct, and updates its transform. If that would touch more than
    /// `budget` coefficients, it changes nothing and gives `false`.
    pub(super) fn cancel_leading_terms(
        &self,
        (form, transform): &mut Transformed<F>,
        shift: &[i64],
        budget: usize,
    ) -> Result<bool, Error> {
        if has_distinct_pivots(form, shift) {
            return Ok(true);
        }
        let field = self.field();
        let mut rows: Vec<_> = (0..form.rows())
            .map(|i| [&*form, transform].map(|of| Row::new(field, of, i)))
            .collect();
        let mut owners: Vec<Option<Owner<F::Elem>>> = vec![None; form.cols()];
        let (mut spent, mut reported) = (0usize, 0);
        for (next, mut pivot) in form.row_pivots(shift).enumerate() {
            self.monitor.report("row reduction", next, rows.len())?;
            let mut active = next;
            while let Some(Pivot { col, mut degree }) = pivot {
                if owners[col].is_none_or(|owner| owner.degree > degree) {
                    let inverse = field.inv(rows[active][0].coeff(degree, col));
                    let scale = field.neg(inverse.expect("a pivot is nonzero"));
                    let new = Owner { row: active, degree, scale };
                    let Some(old) = owners[col].replace(new) else { break };
                    (active, degree) = (old.row, old.degree);
                }
                let owner = owners[col].expect("the column has an owner");
                let [target, source] =
                    rows.get_disjoint_mut([active, owner.row]).expect("the rows differ");
                let weight = field.mul(target[0].coeff(degree, col), owner.scale);
                for (target, source) in target.iter_mut().zip(source) {
                    target.add_multiple(field, weight, degree - owner.degree, source);
                    spent = spent.saturating_add(source.coeffs.len() + 150);
                }
                if spent > budget {
                    return Ok(false);
                }
                pivot = target[0].pivot_below(Pivot { col, degree }, shift);
                if spent - reported > REPORT_EVERY {
                    self.monitor.report("row reduction", next, rows.len())?;
                    reported = spent;
                }
            }
        }
        for (part, matrix) in [&mut *form, transform].into_iter().enumerate() {
            let room = rows.iter().map(|row| row[part].coeffs.len()).sum();
            let mut out = Builder::with_capacity(matrix.entries().len(), room);
            rows.iter().for_each(|row| row[part].write(field, &mut out));
            *matrix = out.finish(matrix.rows(), matrix.cols());
        }
        Ok(true)
    }
}

/// A row as its constant terms, then its next coefficients, and so on, without trailing zeros.
struct Row<F: Field> {
    coeffs: Vec<F::Elem>,
    cols: usize,
}

impl<F: Field> Row<F> {
    fn new(field: F, a: &PolyMatrix<F>, row: usize) -> Self {
        let (len, cols) = (a.lens(row).max().unwrap_or(0), a.cols());
        let mut coeffs = zeros::<F>(len * cols);
        MatrixRing::new(field)
            .set_columns(dense::view_mut(len, cols, &mut coeffs), |col| a.entry(row, col));
        Self { coeffs, cols }
    }

    fn coeff(&self, degree: usize, col: usize) -> F::Elem {
        self.coeffs.get(degree * self.cols + col).copied().unwrap_or_default()
    }

    /// The pivot, which is known to be lower than `old`. As a rule it is one of the next few terms.
    fn pivot_below(&self, old: Pivot, shift: &[i64]) -> Option<Pivot> {
        let (zero, len) = (F::Elem::default(), self.coeffs.len().div_ceil(self.cols));
        let (mut shifted, mut col) = (old.shifted(shift), old.col);
        for _ in 0..8 * self.cols {
            (shifted, col) =
                if col == 0 { (shifted - 1, self.cols - 1) } else { (shifted, col - 1) };
            if let Ok(degree) = usize::try_from(shifted - shift[col])
                && degree < len
                && self.coeff(degree, col) != zero
            {
                return Some(Pivot { col, degree });
            }
        }
        let top = |col| (0..len).rfind(|&degree| self.coeff(degree, col) != zero);
        Pivot::find((0..self.cols).map(|col| top(col).map_or(0, |degree| degree + 1)), shift)
    }

    /// Adds `weight`·x^`exponent`·`source`.
    fn add_multiple(&mut self, field: F, weight: F::Elem, exponent: usize, source: &Self) {
        if source.coeffs.is_empty() {
            return;
        }
        let reach = exponent * self.cols..exponent * self.cols + source.coeffs.len();
        self.coeffs.resize(self.coeffs.len().max(reach.end), field.zero());
        field.axpy(&mut self.coeffs[reach], weight, &source.coeffs);
        let last = self.coeffs.iter().rposition(|&c| !field.is_zero(c));
        self.coeffs.truncate(last.map_or(0, |last| last + 1));
    }

    fn write(&self, field: F, out: &mut Builder<F>) {
        let (cols, all) = (self.cols, self.coeffs.len());
        let mut entries = dense::zero(cols, all.div_ceil(cols.max(1)));
        MatrixRing::new(field)
            .set_columns(&mut entries, |at| &self.coeffs[at * cols..all.min((at + 1) * cols)]);
        (0..cols).for_each(|col| out.push(entries.row(col)));
    }
}
