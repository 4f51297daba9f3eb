//! Sparse matrices. The rows and the columns of entries come and go as little-endian 32-bit words.

use ff::{Field, PrimeField};
use polymatrix::PolyMatrix;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use sparse_wiedemann::{self as wiedemann, KernelForm, LinearMap, Side, SparseMatrix};
use truncpoly::TruncRing;

use crate::arithmetic::from_bi_poly;
use crate::dense::Dense;
use crate::erase::Erase;
use crate::failure::{Failure, Result};
use crate::held::Held;
use crate::ideal::Ideal;
use crate::memory;
use crate::numbers::to_bytes;
use crate::polys::Polys;
use crate::run::Settings;

/// What a row takes, even if it is empty.
const BYTES_PER_ROW: f64 = 16.0;

#[pyclass(frozen, module = "truncpoly._native")]
#[derive(Clone)]
pub(crate) struct Sparse {
    held: Held,
    #[pyo3(get)]
    rows: usize,
    #[pyo3(get)]
    cols: usize,
    #[pyo3(get)]
    precision: usize,
    /// The number of nonzero entries.
    #[pyo3(get)]
    count: usize,
}

/// Runs the first expression on a matrix modulo a prime, or the second on one over Q.
macro_rules! compute {
    ($py:ident, $settings:expr, $handle:expr, |$job:tt, $matrix:ident, $field:tt| $modular:expr, $rational:expr) => {{
        let handle = $handle.clone();
        $settings.run($py, move |$job| {
            Ok(in_any_field!(
                handle.prime(),
                |ring| {
                    let ($matrix, $field) = (handle.over(ring.field())?, ring.field());
                    $modular
                },
                {
                    let $matrix = handle.over_q()?;
                    $rational
                }
            ))
        })
    }};
}

impl Sparse {
    pub(crate) fn modular<F: PrimeField>(matrix: SparseMatrix<F>) -> Self {
        let (rows, cols, count) = (matrix.rows(), matrix.cols(), matrix.entry_count());
        let (field, precision) = (matrix.ring().field(), matrix.ring().precision());
        Self { held: Held::modular(field, matrix), rows, cols, precision, count }
    }

    pub(crate) fn rational(matrix: exact::Matrix) -> Self {
        let (rows, cols, count) = (matrix.rows(), matrix.cols(), matrix.entries().len());
        Self { precision: matrix.precision(), held: Held::new(None, matrix), rows, cols, count }
    }

    pub(crate) fn over<F: PrimeField>(&self, field: F) -> Result<&SparseMatrix<F>> {
        self.held.over(field)
    }

    pub(crate) fn over_q(&self) -> Result<&exact::Matrix> {
        self.held.get(None)
    }

    fn linear(&self) -> Settings {
        Settings::for_size((self.rows + self.cols + self.count).saturating_mul(self.precision))
    }
}

fn indices(bytes: &[u8]) -> impl Iterator<Item = usize> {
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word) as usize)
}

fn places(entries: impl Iterator<Item = (usize, usize)>) -> [Vec<u8>; 2] {
    let mut lists = [Vec::new(), Vec::new()];
    for (row, column) in entries {
        lists[0].extend((row as u32).to_le_bytes());
        lists[1].extend((column as u32).to_le_bytes());
    }
    lists
}

/// The precision that holds the determinant of a matrix with these entries.
#[pyfunction]
pub(crate) fn full_precision(rows: &[u8], cols: &[u8], lengths: Vec<usize>) -> Result<usize> {
    let entries = indices(rows).zip(indices(cols)).zip(lengths);
    Ok(formats::full_precision(entries.map(|((row, col), len)| (row, col, len.saturating_sub(1))))?)
}

#[pymethods]
impl Sparse {
    #[new]
    fn new(
        py: Python<'_>,
        shape: (usize, usize),
        precision: usize,
        rows: PyBackedBytes,
        cols: PyBackedBytes,
        values: &Polys,
    ) -> PyResult<Self> {
        let values = values.clone();
        if [rows.len(), cols.len()] != [4 * values.len; 2] {
            return Err(Failure::input("each entry needs a row, a column and a value").into());
        }
        Settings::for_size(shape.0.saturating_add(values.size)).run(py, move |_| {
            memory::check("the matrix", shape.0 as f64 * BYTES_PER_ROW)?;
            let places = indices(&rows).zip(indices(&cols));
            in_any_field!(
                values.prime(),
                |ring| {
                    // The matrix keeps its ring, so that is one of its own.
                    let ring = TruncRing::new(ring.field(), precision)?;
                    let entries = places.zip(values.over(ring.field())?.iter());
                    let entries = entries.map(|((row, col), value)| (row, col, value));
                    Ok(Self::modular(SparseMatrix::with_shape(&ring, shape.0, shape.1, entries)?))
                },
                {
                    let entries = places.zip(values.to_exact(None)?);
                    let entries = entries.map(|((row, col), value)| (row, col, value));
                    Ok(Self::rational(exact::Matrix::new(shape.0, shape.1, precision, entries)?))
                }
            )
        })
    }

    #[getter]
    pub(crate) fn prime(&self) -> Option<u64> {
        self.held.prime
    }

    /// The rows, the columns and the values of the nonzero entries, sorted by row and column.
    fn parts<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyBytes>, Bound<'py, PyBytes>, Polys)> {
        let ([rows, cols], values) = compute!(
            py,
            self.linear(),
            self,
            |_, m, field| (
                places(m.entries().map(|entry| (entry.0, entry.1))),
                Polys::modular(field, m.entries().map(|entry| entry.2)),
            ),
            (
                places(m.entries().map(|entry| (entry.0, entry.1))),
                Polys::exact(None, m.entries().map(|entry| entry.2))?,
            )
        )?;
        Ok((to_bytes(py, &rows)?, to_bytes(py, &cols)?, values))
    }

    fn to_dense(&self, py: Python<'_>) -> PyResult<Dense> {
        let (matrix, rows, cols) = (self.clone(), self.rows, self.cols);
        Settings::default().run(py, move |_| {
            Dense::check_shape(rows, cols)?;
            let prime = matrix.prime().ok_or_else(|| crate::held::needs_prime("a PolyMatrix"))?;
            in_field!(prime, |ring| {
                let mut entries = matrix.over(ring.field())?.entries().peekable();
                let entry = |row, col| {
                    entries
                        .next_if(|entry| (entry.0, entry.1) == (row, col))
                        .map_or(&[][..], |e| e.2)
                };
                Ok(PolyMatrix::from_fn(rows, cols, entry)?.erase(ring.field()))
            })
        })
    }

    fn transpose(&self, py: Python<'_>) -> PyResult<Self> {
        memory::check("the matrix", self.cols as f64 * BYTES_PER_ROW)?;
        compute!(
            py,
            self.linear(),
            self,
            |_, m, _| Self::modular(m.transpose()),
            Self::rational(m.transpose())
        )
    }

    /// The product with a vector that has an entry for each column.
    fn apply(&self, py: Python<'_>, vector: &Polys) -> PyResult<Polys> {
        let (vector, precision) = (vector.clone(), self.precision);
        compute!(
            py,
            Settings::default(),
            self,
            |job, m, field| {
                let mut out = vec![field.zero(); m.rows() * precision];
                m.multiply(&mut out, &vector.padded(field, precision)?, 1);
                Polys::even(field, precision, out)
            },
            Polys::exact(None, &m.apply(&vector.to_exact(None)?, &job.over_q())?)?
        )
    }

    fn rank(&self, py: Python<'_>, how: &Settings) -> PyResult<usize> {
        compute!(
            py,
            how,
            self,
            |job, m, _| wiedemann::rank_with(m, &job.for_matrices())?,
            exact::rank(m, &job.over_q())?
        )
    }

    fn kernel(
        &self,
        py: Python<'_>,
        left: bool,
        count: Option<usize>,
        echelon: bool,
        how: &Settings,
    ) -> PyResult<Self> {
        let side = if left { Side::Left } else { Side::Right };
        let whole = if echelon { KernelForm::Echelon } else { KernelForm::Basis };
        let form = count.map_or(whole, KernelForm::Count);
        compute!(
            py,
            how,
            self,
            |job, m, _| Self::modular(wiedemann::kernel_with(m, side, form, &job.for_matrices())?),
            Self::rational(exact::kernel(m, side, form, &job.over_q())?)
        )
    }

    fn solve(&self, py: Python<'_>, right: &Polys, how: &Settings) -> PyResult<Polys> {
        let (right, precision) = (right.clone(), self.precision);
        compute!(
            py,
            how,
            self,
            |job, m, field| {
                let right = right.padded(field, precision)?;
                Polys::even(
                    field,
                    precision,
                    wiedemann::solve_system_with(m, &right, &job.for_matrices())?,
                )
            },
            Polys::exact(None, &exact::solve(m, &right.to_exact(None)?, &job.over_q())?)?
        )
    }

    fn determinant(&self, py: Python<'_>, how: &Settings) -> PyResult<Polys> {
        compute!(
            py,
            how,
            self,
            |job, m, field| wiedemann::determinant_with(m, &job.for_matrices())?.erase(field),
            Polys::exact(None, [&exact::determinant(m, &job.over_q())?])?
        )
    }

    fn charpoly(&self, py: Python<'_>, how: &Settings) -> PyResult<Polys> {
        compute!(
            py,
            how,
            self,
            |job, m, field| from_bi_poly(field, &wiedemann::charpoly_with(m, &job.for_matrices())?),
            Polys::exact(None, &exact::charpoly(m, &job.over_q())?)?
        )
    }

    fn minpoly(&self, py: Python<'_>, how: &Settings) -> PyResult<Ideal> {
        compute!(
            py,
            how,
            self,
            |job, m, _| Ideal::modular(wiedemann::minimal_polynomial_with(m, &job.for_matrices())?),
            Ideal::rational(exact::minimal_polynomial(m, &job.over_q())?)
        )
    }
}
