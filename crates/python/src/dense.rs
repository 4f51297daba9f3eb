//! Polynomial matrices. Every operation works on rows; Python transposes for columns.

use ff::{Field, PrimeField};
use polymatrix::{Form, PolyMatrix};
use pyo3::prelude::*;

use crate::erase::{Erase, Plain};
use crate::failure::{Failure, Result};
use crate::held::Held;
use crate::memory::{self, BYTES_IN_LIST, BYTES_IN_WORK};
use crate::numbers::{Numbers, Residues};
use crate::polys::Polys;
use crate::run::Settings;

/// What an entry takes besides its coefficients.
const BYTES_PER_ENTRY: f64 = 16.0;

type Shift = Option<Vec<i64>>;

#[pyclass(frozen, module = "truncpoly._native")]
#[derive(Clone)]
pub(crate) struct Dense {
    held: Held,
    #[pyo3(get)]
    pub(crate) prime: u64,
    #[pyo3(get)]
    rows: usize,
    #[pyo3(get)]
    cols: usize,
    /// The most coefficients of an entry.
    #[pyo3(get)]
    width: usize,
}

/// Runs an expression in a ring and in matrices, each given as `name = handle`.
macro_rules! compute {
    ($py:ident, $settings:expr, |$ring:tt, $a:ident = $first:ident $(, $b:ident = $other:ident)*| $body:expr) => {{
        let ($a, $($b,)*) = ($first.clone(), $($other.clone(),)*);
        $settings.run($py, move |job| in_field!($a.prime, |ring| {
            let field = ring.field();
            let $ring = &ring.with_monitor(job.monitor.clone());
            let ($a, $($b,)*) = ($a.over(field)?, $($b.over(field)?,)*);
            Ok(Erase::erase($body, field))
        }))
    }};
}

impl Dense {
    pub(crate) fn modular<F: PrimeField>(field: F, matrix: PolyMatrix<F>) -> Self {
        let (rows, cols, prime) = (matrix.rows(), matrix.cols(), field.characteristic());
        let width = matrix.degree().map_or(0, |degree| degree + 1);
        Self { held: Held::modular(field, matrix), prime, rows, cols, width }
    }

    pub(crate) fn over<F: PrimeField>(&self, field: F) -> Result<&PolyMatrix<F>> {
        self.held.over(field)
    }

    fn count(&self) -> f64 {
        self.rows as f64 * self.cols as f64
    }

    /// At least the number of rows, columns, entries and coefficients.
    fn size(&self) -> usize {
        (self.count() * (self.width + 1) as f64) as usize + self.rows + self.cols
    }

    fn linear(&self) -> Settings {
        Settings::for_size(self.size())
    }

    /// Refuses what the library would panic on.
    fn fit(&self, other: &Self, fits: bool, verb: &str) -> Result<Settings> {
        if !fits {
            let [a, b] = [self, other].map(|m| format!("{}×{}", m.rows, m.cols));
            return Err(Failure::input(format!(
                "cannot {verb} matrices of the shapes {a} and {b}"
            )));
        }
        Ok(Settings::for_size(self.size().saturating_add(other.size())))
    }

    /// Refuses a basis or a solution with this many coefficients for each of some rows.
    fn check_room(rows: usize, len: f64) -> Result<()> {
        memory::check("the result", rows as f64 * len * BYTES_IN_WORK)
    }

    pub(crate) fn check_shape(rows: usize, cols: usize) -> Result<()> {
        memory::check("the matrix", rows as f64 * cols as f64 * BYTES_PER_ENTRY)
    }
}

/// Refuses a result in which the nonzero entries of each row have so many coefficients, or more.
fn check_growth<F: Field>(a: &PolyMatrix<F>, lens: impl Iterator<Item = f64>) -> Result<()> {
    let nonzero = |row| (0..a.cols()).filter(|&col| !a.entry(row, col).is_empty()).count() as f64;
    let count: f64 = lens.zip(0..a.rows()).map(|(len, row)| len.max(0.0) * nonzero(row)).sum();
    memory::check("the result", count * size_of::<F::Elem>() as f64)
}

fn form<'a>(name: &str, shift: &'a Shift) -> Result<Form<'a>> {
    let shift = shift.as_deref();
    Ok(match name {
        "reduced" => Form::Reduced(shift),
        "weak_popov" => Form::WeakPopov(shift),
        "ordered_weak_popov" => Form::OrderedWeakPopov(shift),
        "popov" => Form::Popov(shift),
        "unordered_popov" => Form::UnorderedPopov(shift),
        "hermite" => Form::Hermite,
        "lower_hermite" => Form::LowerHermite,
        _ => return Err(Failure::input(format!("there is no form {name}"))),
    })
}

#[pymethods]
impl Dense {
    /// From the entries, row by row.
    #[new]
    fn new(
        py: Python<'_>,
        prime: u64,
        rows: usize,
        cols: usize,
        entries: &Polys,
    ) -> PyResult<Self> {
        let entries = entries.clone();
        Settings::for_size(entries.size).run(py, move |_| {
            in_field!(prime, |ring| {
                let field = ring.field();
                Ok(PolyMatrix::new(rows, cols, entries.over(field)?.iter())?.erase(field))
            })
        })
    }

    /// From `width` little-endian words for each entry.
    #[staticmethod]
    fn from_words(
        chunks: &Bound<'_, PyAny>,
        signed: bool,
        shape: (usize, usize, usize),
        prime: u64,
    ) -> PyResult<Self> {
        let (rows, cols, width) = shape;
        Self::check_shape(rows, cols)?;
        in_field!(prime, |ring| {
            let (field, count) = (ring.field(), rows.saturating_mul(cols).saturating_mul(width));
            let coeffs = Residues(field).words(chunks, count, signed)?;
            Ok(PolyMatrix::from_flat(rows, cols, width, coeffs)
                .map_err(Failure::from)?
                .erase(field))
        })
    }

    /// The matrix with one polynomial all along its diagonal.
    #[staticmethod]
    fn scalar(
        py: Python<'_>,
        prime: u64,
        rows: usize,
        cols: usize,
        value: &Polys,
    ) -> PyResult<Self> {
        let value = value.clone();
        Settings::for_size(rows.max(1).saturating_mul(cols.saturating_add(value.size))).run(
            py,
            move |_| {
                Self::check_shape(rows, cols)?;
                in_field!(prime, |ring| {
                    let (field, value) = (ring.field(), value.over(ring.field())?.get(0));
                    let entry = |row, col| if row == col { value } else { &[][..] };
                    Ok(PolyMatrix::from_fn(rows, cols, entry)?.erase(field))
                })
            },
        )
    }

    fn entries(&self, py: Python<'_>) -> PyResult<Polys> {
        compute!(py, self.linear(), |ring, a = self| Plain(Polys::modular(ring.field(), a.entries())))
    }

    fn entry(&self, py: Python<'_>, row: usize, col: usize) -> PyResult<Polys> {
        compute!(py, Settings::for_size(0), |ring, a = self| {
            Plain(Polys::modular(ring.field(), [a.entry(row, col)]))
        })
    }

    /// The matrix with other entries at some rising places, which count row by row.
    fn replaced(&self, py: Python<'_>, places: Vec<usize>, values: &Polys) -> PyResult<Self> {
        let values = values.clone();
        compute!(py, self.linear(), |ring, a = self| {
            let values = values.over(ring.field())?;
            PolyMatrix::from_fn(a.rows(), a.cols(), |row, col| {
                let found = places.binary_search(&(row * a.cols() + col));
                found.map_or_else(|_| a.entry(row, col), |index| values.get(index))
            })?
        })
    }

    fn equals(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        if self.prime != other.prime {
            return Ok(false);
        }
        compute!(py, self.linear(), |_, a = self, b = other| Plain(a == b))
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        compute!(py, self.linear(), |ring, a = self| Plain(ring.display(a).to_string()))
    }

    fn transpose(&self, py: Python<'_>) -> PyResult<Self> {
        compute!(py, Settings::for_size(self.count() as usize), |_, a = self| a.transpose())
    }

    fn select(&self, py: Python<'_>, rows: Vec<usize>, cols: Vec<usize>) -> PyResult<Self> {
        Self::check_shape(rows.len(), cols.len())?;
        let settings = Settings::for_size(rows.len().saturating_mul(cols.len()));
        compute!(py, settings, |_, a = self| a.select(&rows, &cols))
    }

    fn stack(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        let settings = self.fit(other, self.cols == other.cols, "stack")?;
        compute!(py, settings, |_, a = self, b = other| a.stack(b))
    }

    fn augment(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        let settings = self.fit(other, self.rows == other.rows, "augment")?;
        compute!(py, settings, |_, a = self, b = other| a.augment(b))
    }

    fn add(&self, py: Python<'_>, other: &Self, negate: bool) -> PyResult<Self> {
        let fits = (self.rows, self.cols) == (other.rows, other.cols);
        let settings = self.fit(other, fits, if negate { "subtract" } else { "add" })?;
        compute!(py, settings, |ring, a = self, b = other| {
            if negate { ring.sub(a, b) } else { ring.add(a, b) }
        })
    }

    fn mul(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        self.fit(other, self.cols == other.rows, "multiply")?;
        Self::check_shape(self.rows, other.cols)?;
        let result = self.rows as f64 * other.cols as f64 * (self.width + other.width + 1) as f64;
        let settings = Settings::for_size((result + (self.size() + other.size()) as f64) as usize);
        compute!(py, settings, |ring, a = self, b = other| ring.mul(a, b))
    }

    fn scale(&self, py: Python<'_>, factor: &Polys) -> PyResult<Self> {
        let (settings, factor) =
            (Settings::for_size(self.size().saturating_mul(factor.size)), factor.clone());
        compute!(py, settings, |ring, a = self| ring.scale(a, factor.over(ring.field())?.get(0)))
    }

    fn pow(&self, py: Python<'_>, exponent: u64) -> PyResult<Self> {
        Self::check_room(
            self.rows,
            self.cols as f64 * self.width.saturating_sub(1) as f64 * exponent as f64 / 2.0,
        )?;
        compute!(py, Settings::default(), |ring, a = self| ring.pow(a, exponent)?)
    }

    fn eval(&self, py: Python<'_>, point: u64) -> PyResult<Self> {
        compute!(py, self.linear(), |ring, a = self| PolyMatrix::from(ring.eval(a, ring.field().elem(point))))
    }

    fn degree_matrix(&self, py: Python<'_>, shift: Shift) -> PyResult<Vec<Vec<Option<i64>>>> {
        memory::check("the list", (self.count() + self.rows as f64) * BYTES_IN_LIST)?;
        compute!(py, self.linear(), |_, a = self| Plain(a.degree_matrix(shift.as_deref())?))
    }

    fn row_degrees(&self, py: Python<'_>, shift: Shift) -> PyResult<Vec<Option<i64>>> {
        memory::check("the list", self.rows as f64 * BYTES_IN_LIST)?;
        compute!(py, self.linear(), |_, a = self| Plain(a.row_degrees(shift.as_deref())?))
    }

    /// The column and the degree of the pivot of each row.
    fn pivots(&self, py: Python<'_>, shift: Shift) -> PyResult<Vec<Option<(usize, usize)>>> {
        memory::check("the list", 4.0 * self.rows as f64 * BYTES_IN_LIST)?;
        compute!(py, self.linear(), |_, a = self| {
            let pivots = a.pivots(shift.as_deref())?.into_iter();
            Plain(pivots.map(|pivot| pivot.map(|pivot| (pivot.col, pivot.degree))).collect())
        })
    }

    fn leading_matrix(&self, py: Python<'_>, shift: Shift) -> PyResult<Self> {
        compute!(py, self.linear(), |_, a = self| PolyMatrix::from(a.leading_matrix(shift.as_deref())?))
    }

    fn row_coeffs(&self, py: Python<'_>, exponents: Vec<usize>) -> PyResult<Self> {
        compute!(py, self.linear(), |_, a = self| PolyMatrix::from(a.row_coeffs(&exponents)?))
    }

    fn truncate_rows(&self, py: Python<'_>, lens: Vec<usize>) -> PyResult<Self> {
        compute!(py, self.linear(), |_, a = self| a.truncate_rows(&lens)?)
    }

    fn shift_rows(&self, py: Python<'_>, exponents: Vec<i64>) -> PyResult<Self> {
        let growth = exponents.iter().fold(0, |most, &exponent| exponent.max(most)) as f64;
        let settings = Settings::for_size((self.size() as f64 + self.count() * growth) as usize);
        compute!(py, settings, |_, a = self| {
            check_growth(a, exponents.iter().map(|&exponent| exponent as f64))?;
            a.shift_rows(&exponents)?
        })
    }

    /// Without degrees, each entry is reversed at its own.
    fn reverse_rows(&self, py: Python<'_>, degrees: Option<Vec<usize>>) -> PyResult<Self> {
        let growth = degrees.iter().flatten().fold(0, |most, &degree| degree.max(most)) as f64;
        let settings = Settings::for_size((self.size() as f64 + self.count() * growth) as usize);
        compute!(py, settings, |_, a = self| match &degrees {
            Some(degrees) => {
                check_growth(a, degrees.iter().map(|&degree| degree as f64))?;
                a.reverse_rows(degrees)?
            }
            None => a.reverse_entries(),
        })
    }

    fn is_form(&self, py: Python<'_>, name: String, shift: Shift) -> PyResult<bool> {
        compute!(py, self.linear(), |ring, a = self| Plain(ring.is_form(a, form(&name, &shift)?)?))
    }

    fn form(&self, py: Python<'_>, name: String, shift: Shift, how: &Settings) -> PyResult<Self> {
        compute!(py, how, |ring, a = self| ring.form(a, form(&name, &shift)?)?)
    }

    fn form_with_transform(
        &self,
        py: Python<'_>,
        name: String,
        shift: Shift,
        how: &Settings,
    ) -> PyResult<(Self, Self)> {
        Self::check_shape(self.rows, self.rows)?;
        compute!(py, how, |ring, a = self| ring.form_with_transform(a, form(&name, &shift)?)?)
    }

    fn approximant_basis(
        &self,
        py: Python<'_>,
        orders: Vec<usize>,
        shift: Shift,
        popov: bool,
        how: &Settings,
    ) -> PyResult<Self> {
        Self::check_shape(self.rows, self.rows)?;
        Self::check_room(self.rows, orders.iter().map(|&order| order as f64).sum())?;
        compute!(py, how, |ring, a = self| match popov {
            true => ring.popov_approximant_basis(a, &orders, shift.as_deref())?,
            false => ring.pm_basis(a, &orders, shift.as_deref())?,
        })
    }

    fn interpolant_basis(
        &self,
        py: Python<'_>,
        points: Vec<Vec<u64>>,
        shift: Shift,
        popov: bool,
        how: &Settings,
    ) -> PyResult<Self> {
        Self::check_shape(self.rows, self.rows)?;
        compute!(py, how, |ring, a = self| {
            let points = Vec::from_iter(points.iter().map(|list| ring.field().elems(list)));
            match popov {
                true => ring.interpolant_basis(a, &points, shift.as_deref())?,
                false => ring.weak_interpolant_basis(a, &points, shift.as_deref())?,
            }
        })
    }

    fn kernel_basis(&self, py: Python<'_>, shift: Shift, how: &Settings) -> PyResult<Self> {
        Self::check_shape(self.rows.saturating_sub(self.cols), self.rows)?;
        compute!(py, how, |ring, a = self| ring.kernel_basis(a, shift.as_deref())?)
    }

    fn relation_basis(
        &self,
        py: Python<'_>,
        modulus: &Self,
        shift: Shift,
        how: &Settings,
    ) -> PyResult<Self> {
        Self::check_shape(self.rows, self.rows)?;
        compute!(py, how, |ring, a = self, b = modulus| ring.relation_basis(a, b, shift.as_deref())?)
    }

    fn is_approximant_basis(
        &self,
        py: Python<'_>,
        of: &Self,
        orders: Vec<usize>,
        how: &Settings,
    ) -> PyResult<bool> {
        compute!(py, how, |ring, a = self, b = of| Plain(ring.is_approximant_basis(a, b, &orders)?))
    }

    fn is_kernel_basis(&self, py: Python<'_>, of: &Self, how: &Settings) -> PyResult<bool> {
        compute!(py, how, |ring, a = self, b = of| Plain(ring.is_kernel_basis(a, b)?))
    }

    fn basis_completion(&self, py: Python<'_>, how: &Settings) -> PyResult<Self> {
        Self::check_shape(self.cols.saturating_sub(self.rows), self.cols)?;
        compute!(py, how, |ring, a = self| ring.basis_completion(a)?)
    }

    fn smith_completion(&self, py: Python<'_>, how: &Settings) -> PyResult<Self> {
        Self::check_shape(self.rows.max(self.cols), self.rows.max(self.cols))?;
        compute!(py, how, |ring, a = self| ring.basis_completion_by_smith_form(a)?)
    }

    fn saturation(&self, py: Python<'_>, shift: Shift, how: &Settings) -> PyResult<Self> {
        compute!(py, how, |ring, a = self| ring.saturation(a, shift.as_deref())?)
    }

    fn inv_series(&self, py: Python<'_>, len: usize, how: &Settings) -> PyResult<Self> {
        Self::check_room(self.rows, self.cols as f64 * len as f64)?;
        compute!(py, how, |ring, a = self| ring.inv_series(a, len)?)
    }

    fn solve_series(
        &self,
        py: Python<'_>,
        right: &Self,
        len: usize,
        how: &Settings,
    ) -> PyResult<Self> {
        Self::check_room(right.rows, self.rows as f64 * len as f64)?;
        compute!(py, how, |ring, a = self, b = right| ring.solve_series_general(a, b, len)?)
    }

    fn solve(&self, py: Python<'_>, right: &Self, how: &Settings) -> PyResult<(Self, Polys)> {
        compute!(py, how, |ring, a = self, b = right| ring.solve(a, b)?)
    }

    fn inv(&self, py: Python<'_>, how: &Settings) -> PyResult<(Self, Polys)> {
        compute!(py, how, |ring, a = self| ring.inv(a)?)
    }

    fn div_rem(&self, py: Python<'_>, divisor: &Self, how: &Settings) -> PyResult<(Self, Self)> {
        compute!(py, how, |ring, a = self, b = divisor| ring.div_rem_general(a, b)?)
    }

    fn reduce(&self, py: Python<'_>, by: &Self, shift: Shift, how: &Settings) -> PyResult<Self> {
        compute!(py, how, |ring, a = self, b = by| ring.reduce(a, b, shift.as_deref())?)
    }

    fn reduce_with_quotient(
        &self,
        py: Python<'_>,
        by: &Self,
        shift: Shift,
        how: &Settings,
    ) -> PyResult<(Self, Self)> {
        compute!(py, how, |ring, a = self, b = by| ring.reduce_with_quotient(a, b, shift.as_deref())?)
    }

    fn determinant(&self, py: Python<'_>, how: &Settings) -> PyResult<Polys> {
        compute!(py, how, |ring, a = self| ring.determinant(a)?)
    }

    fn rank(&self, py: Python<'_>, how: &Settings) -> PyResult<usize> {
        compute!(py, how, |ring, a = self| Plain(ring.rank(a)?))
    }

    fn row_rank_profile(&self, py: Python<'_>, how: &Settings) -> PyResult<Vec<usize>> {
        compute!(py, how, |ring, a = self| Plain(ring.row_rank_profile(a)?))
    }

    fn is_unimodular(&self, py: Python<'_>, how: &Settings) -> PyResult<bool> {
        compute!(py, how, |ring, a = self| Plain(ring.is_unimodular(a)?))
    }

    fn invariant_factors(&self, py: Python<'_>, how: &Settings) -> PyResult<Polys> {
        compute!(py, how, |ring, a = self| Plain(Polys::modular(ring.field(), ring.invariant_factors(a)?)))
    }

    fn smith_form(&self, py: Python<'_>, how: &Settings) -> PyResult<Self> {
        compute!(py, how, |ring, a = self| ring.smith_form(a)?)
    }

    fn smith_form_with_transforms(
        &self,
        py: Python<'_>,
        how: &Settings,
    ) -> PyResult<(Self, (Self, Self))> {
        Self::check_shape(self.rows.max(self.cols), self.rows.max(self.cols))?;
        compute!(py, how, |ring, a = self| {
            let (form, left, right) = ring.smith_form_with_transforms(a)?;
            (form, (left, right))
        })
    }
}
