//! The readers and writers of the crate `formats`.

use std::io::{self, Write};
use std::path::PathBuf;

use ff::Monitor;
use formats::write::{self as modular, Findings, exact as rational};
use formats::{Format, Generators, Input, Polynomials, Reader, Values};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use truncpoly::TruncRing;

use crate::arithmetic::{bi_ring, to_bi_poly};
use crate::failure::{Failure, Result, with_keywords};
use crate::flat::Flat;
use crate::held::truncated;
use crate::ideal::Ideal;
use crate::numbers::{Rationals, to_bytes};
use crate::polys::Polys;
use crate::run::Settings;
use crate::sequences::Terms;
use crate::sparse::Sparse;

/// The keywords of a call that reads.
#[derive(FromPyObject)]
pub(crate) struct Reading {
    prime: Option<u64>,
    precision: Option<usize>,
    format: String,
    skip_lines: usize,
    variable: Option<String>,
    exact_decimals: bool,
}

/// A name and its content, or without one a path.
type Source = (PathBuf, Option<PyBackedBytes>);
/// What was read, and the notes on it.
type Noted<T> = (T, Vec<String>);
/// Entries, and their precision if they are truncated.
type Read = (Polys, Option<usize>);

fn input((name, content): Source) -> Input<'static> {
    match content {
        Some(bytes) => Input::bytes(name.to_string_lossy(), bytes),
        None => Input::file(name),
    }
}

impl Reading {
    fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        read: impl FnOnce(&mut Reader, &str) -> Result<T> + Send + 'static,
    ) -> PyResult<Noted<T>> {
        Settings::default().run(py, move |_| {
            let mut reader = Reader::new()
                .with_prime(self.prime)
                .with_precision(self.precision)
                .with_polynomials(Polynomials::Whole)
                .with_skip_lines(self.skip_lines)
                .with_variable(self.variable.as_deref())
                .with_exact_decimals(self.exact_decimals);
            let outcome = read(&mut reader, &self.format);
            let notes = Vec::from_iter(reader.take_notes().iter().map(with_keywords));
            match outcome {
                Ok(value) => Ok((value, notes)),
                Err(failure) => Err(notes.into_iter().fold(failure, Failure::with_note)),
            }
        })
    }
}

fn entries(values: &Values) -> Result<Read> {
    let polys = in_any_field!(
        values.prime(),
        |ring| Polys::modular(ring.field(), values.residues(ring.field())?.iter()),
        Polys::new(
            Rationals,
            Flat::collect(values.rationals().into_iter().flat_map(|all| all.iter()))
        )
    );
    Ok((polys, values.is_truncated().then(|| values.precision())))
}

fn generators(read: &Generators) -> Result<(Read, Vec<usize>)> {
    Ok((entries(read.values())?, read.lengths().to_vec()))
}

#[pyfunction]
pub(crate) fn read_formulas(
    py: Python<'_>,
    texts: Vec<String>,
    reading: Reading,
) -> PyResult<Noted<Read>> {
    reading.run(py, move |reader, _| {
        entries(&reader.formulas("formula", texts.iter().map(String::as_str))?)
    })
}

#[pyfunction]
pub(crate) fn read_formula_in_y(
    py: Python<'_>,
    text: String,
    reading: Reading,
) -> PyResult<Noted<Read>> {
    reading.run(py, move |reader, _| entries(reader.formula_in_y("formula", &text)?.values()))
}

/// The coefficients of all polynomials, and how many each has.
#[pyfunction]
pub(crate) fn read_ideal(
    py: Python<'_>,
    source: Source,
    reading: Reading,
) -> PyResult<Noted<(Read, Vec<usize>)>> {
    reading.run(py, move |reader, _| generators(&reader.ideal(input(source))?))
}

/// The entries, and the number of components.
#[pyfunction]
pub(crate) fn read_sequence(
    py: Python<'_>,
    source: Source,
    reading: Reading,
) -> PyResult<Noted<(Read, usize)>> {
    reading.run(py, move |reader, format| {
        *reader = reader.clone().with_sequence_format(format.parse()?);
        let terms = reader.sequence(input(source))?;
        Ok((entries(terms.values())?, terms.components()))
    })
}

/// The matrix and its right-hand side. `polynomials` says what becomes of entries in which x occurs and
/// that have no precision: they are "refused", kept "whole", or get the "full" precision.
#[pyfunction]
pub(crate) fn read_matrix(
    py: Python<'_>,
    sources: Vec<Source>,
    right: Option<Source>,
    polynomials: String,
    reading: Reading,
) -> PyResult<Noted<(Sparse, Option<Polys>)>> {
    reading.run(py, move |reader, format| {
        let kept = match polynomials.as_str() {
            "refused" => Polynomials::Truncated,
            "whole" => Polynomials::WholeOnly,
            _ => Polynomials::Whole,
        };
        *reader = reader.clone().with_matrix_format(format.parse()?).with_polynomials(kept);
        let mut read = reader.matrix_by_powers(sources.into_iter().map(input))?;
        if polynomials == "full" {
            read = read.with_full_precision()?;
        }
        right.map_or(Ok(()), |right| reader.right_side(input(right), &mut read))?;
        let matrix = in_any_field!(
            read.values().prime(),
            |ring| Sparse::modular(
                read.to_sparse(&TruncRing::new(ring.field(), read.values().precision())?)?
            ),
            Sparse::rational(read.to_exact()?)
        );
        Ok((matrix, read.right().map(entries).transpose()?.map(|right| right.0)))
    })
}

/// A buffer that stops taking bytes when the call is cancelled.
struct Sink(Vec<u8>, Monitor);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.report("writing", 0, 1).map_err(io::Error::other)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) fn written<'py>(
    py: Python<'py>,
    format: &str,
    write: impl FnOnce(&mut dyn Write, Format) -> Result<()> + Send + 'static,
) -> PyResult<Bound<'py, PyBytes>> {
    let format = format.parse().map_err(Failure::from)?;
    let bytes = Settings::default().run(py, move |job| {
        let mut sink = Sink(Vec::new(), job.monitor.clone());
        write(&mut sink, format).map(|()| sink.0)
    })?;
    to_bytes(py, &bytes)
}

#[derive(FromPyObject)]
pub(crate) enum Writable<'py> {
    Matrix(PyRef<'py, Sparse>),
    Ideal(PyRef<'py, Ideal>),
    /// What the entries are, the entries, their components and their precision.
    Entries(String, PyRef<'py, Polys>, usize, Option<usize>),
}

#[pyfunction]
pub(crate) fn write<'py>(
    py: Python<'py>,
    value: Writable<'py>,
    format: &str,
) -> PyResult<Bound<'py, PyBytes>> {
    match value {
        Writable::Matrix(matrix) => {
            let matrix = Sparse::clone(&matrix);
            written(py, format, move |out, format| write_matrix(out, format, &matrix))
        }
        Writable::Ideal(ideal) => {
            let ideal = Ideal::clone(&ideal);
            written(py, format, move |out, format| {
                Ok(in_any_field!(
                    ideal.prime(),
                    |ring| modular::ideal(out, format, &Findings::new(ideal.over(ring.field())?)),
                    rational::ideal(out, format, ideal.over_q()?)
                )?)
            })
        }
        Writable::Entries(what, entries, components, precision) => {
            let terms = Terms { entries: Polys::clone(&entries), components, precision };
            written(py, format, move |out, format| write_entries(out, format, &what, &terms))
        }
    }
}

fn write_matrix(out: &mut dyn Write, format: Format, matrix: &Sparse) -> Result<()> {
    Ok(in_any_field!(
        matrix.prime(),
        |ring| {
            let m = matrix.over(ring.field())?;
            modular::matrix(out, format, m.ring(), (m.rows(), m.cols()), m.entries())
        },
        rational::matrix(out, format, matrix.over_q()?)
    )?)
}

fn write_entries(out: &mut dyn Write, format: Format, what: &str, terms: &Terms) -> Result<()> {
    let Terms { entries, precision, .. } = terms;
    let is_whole = precision.is_none() && entries.width > 1;
    if what == "sequence" && (is_whole || entries.prime().is_none()) {
        return Ok(rational::sequence(out, format, &terms.to_exact()?)?);
    }
    let precision = precision.unwrap_or(entries.width.max(1));
    Ok(in_any_field!(
        entries.prime(),
        |ring| {
            let (cut, flat) =
                (&truncated(ring, precision)?, || entries.padded(ring.field(), precision));
            match what {
                "sequence" => modular::sequence(out, format, &terms.over(ring)?),
                "solution" => modular::solution(out, format, cut, &flat()?),
                _ => modular::polynomial(
                    out,
                    format,
                    cut,
                    &to_bi_poly(&bi_ring(ring, precision)?, entries)?,
                ),
            }
        },
        match what {
            "solution" => rational::solution(out, format, precision, &entries.to_exact(None)?),
            _ => rational::polynomial(out, format, precision, &entries.to_exact(None)?),
        }
    )?)
}
