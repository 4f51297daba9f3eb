//! Relations among the vectors of a packed block sequence over F_p, in weak Popov form.

use ff::{Cancelled, Field, MatrixRing};
use polymatrix::PolyMatrix;
use truncpoly::PolyRing;

use super::halving::Halving;
use crate::binary::Approximants;
use crate::bytes::{Coding, Reader, Writer};
use crate::packed::{Packed, is_binary};
use crate::{Options, tuning};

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
        options: &Options,
    ) -> Result<Self, Cancelled> {
        options.kept(
            |to| terms.write(to.bytes(b"weak").size(forms).sizes(shift)),
            || Self::compute(ring, terms, forms, shift, options),
            Self::write,
            |from| Self::read(terms.field, [terms.cols, forms], from),
        )
    }

    fn write<'a>(&self, to: &'a mut Writer) -> &'a mut Writer {
        to.sizes(&self.degrees);
        match &self.rows {
            Entries::Plain(rows) => to.matrix(Coding::Residues(self.field), rows),
            Entries::Bits(rows) => (0..self.width).fold(to, |to, row| to.words(rows.row(row))),
        }
    }

    fn read(field: F, [width, forms]: [usize; 2], from: &mut Reader<'_>) -> Option<Self> {
        let degrees = from.sizes().filter(|degrees| degrees.len() == width + forms)?;
        let rows = if is_binary(field) {
            let rows = (0..width).map(|_| from.words()).collect::<Option<_>>()?;
            Entries::Bits(Approximants::from_rows(degrees.clone(), rows))
        } else {
            let rows = from.matrix(Coding::Residues(field));
            Entries::Plain(rows.filter(|rows| (rows.rows(), rows.cols()) == (width, width))?)
        };
        Some(Self { field, degrees, width, rows })
    }

    fn compute(
        ring: &PolyRing<F>,
        terms: &Packed<F>,
        forms: usize,
        shift: &[usize],
        options: &Options,
    ) -> Result<Self, Cancelled> {
        let (field, width, len) = (terms.field, terms.cols, terms.rows / forms);
        if is_binary(field) {
            let rows = Approximants::new(terms, forms, shift, &options.monitor)?;
            return Ok(Self {
                field,
                degrees: rows.degrees.clone(),
                width,
                rows: Entries::Bits(rows),
            });
        }
        let shift = (0..width + forms).map(|row| shift.get(row).map_or(0, |&s| s as i64));
        let mut halving = Halving::new(ring, shift.collect(), len, options);
        let basis = halving.basis(&stacked(terms, forms), len)?;
        let degrees = halving.degrees.into_iter().map(|degree| degree as usize).collect();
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
        hankel_rank(&self.degrees[..count], &self.degrees[self.width..], margin)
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

fn hankel_rank(own: &[usize], forms: &[usize], margin: usize) -> Option<usize> {
    let degree = own.iter().copied().fold(0, usize::max);
    forms.iter().all(|&other| other >= degree + margin).then(|| own.iter().sum())
}

/// G above the identity, over a field other than F_2.
fn stacked<F: Field>(terms: &Packed<F>, forms: usize) -> PolyMatrix<F> {
    let entry = |row: usize, form: usize| match row.checked_sub(terms.cols) {
        None => terms.data[form * terms.cols + row..]
            .iter()
            .step_by(forms * terms.cols)
            .rev()
            .copied()
            .collect(),
        Some(row) => vec![terms.field.elem(row == form)],
    };
    PolyMatrix::from_fn(terms.cols + forms, forms, entry).expect("a small block")
}

/// The constant term of det F, made monic, if its degree is proved to be `size`. The field is not F_2.
pub(crate) fn constant_term<F: Field>(
    ring: &PolyRing<F>,
    terms: &Packed<F>,
    [forms, size]: [usize; 2],
    options: &Options,
) -> Result<Option<F::Elem>, Cancelled> {
    let coding = Coding::Residues(terms.field);
    options.kept(
        |to| terms.write(to.bytes(b"constant").size(forms).size(size)),
        || constant_by_halves(ring, terms, [forms, size], options),
        |value, to| to.elems(coding, value.as_slice()),
        |from| Some(from.elems(coding)?.first().copied()),
    )
}

/// The basis is a product of those for a half, a quarter, … of the order. Only their constant terms
/// and the leading coefficients on their diagonals are multiplied, which spares the largest products.
fn constant_by_halves<F: Field>(
    ring: &PolyRing<F>,
    terms: &Packed<F>,
    [forms, size]: [usize; 2],
    options: &Options,
) -> Result<Option<F::Elem>, Cancelled> {
    let (field, width, len) = (terms.field, terms.cols, terms.rows / forms);
    let (dense, mut residual, mut left) = (MatrixRing::new(field), stacked(terms, forms), len);
    let mut halving = Halving::new(ring, vec![0; width + forms], len, options);
    let (mut constant, mut leading) =
        (dense.identity(width + forms).expect("a small block"), field.one());
    while left > 0 {
        let order = if left > tuning::LAST_ORDER { left.div_ceil(2) } else { left };
        let basis = halving.basis(&residual.slice(0..order), order)?;
        let tops = (0..width).map(|j| basis.entry(j, j).last().expect("a pivot is not zero"));
        leading = tops.fold(leading, |product, &top| field.mul(product, top));
        constant = dense.mul(&basis.coeff(0), &constant);
        residual = halving.mul_middle(&basis, &residual, order..left)?;
        left -= order;
    }
    let degrees: Vec<_> = halving.degrees.into_iter().map(|degree| degree as usize).collect();
    let value = dense.determinant(constant.view().block(..width, ..width));
    let value = field.mul(value, field.inv(leading).expect("leading coefficients are not zero"));
    Ok((hankel_rank(&degrees[..width], &degrees[width..], 0) == Some(size)).then_some(value))
}
