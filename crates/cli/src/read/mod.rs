//! Input. [`Source`] turns bytes into clean text; a parser for each format turns that into values.
//!
//! Parsers work in the wide field, which takes every prime, so they are compiled once.

mod cursor;
mod json;
mod matrix;
mod ntl;
mod number;
mod source;
#[cfg(test)]
mod tests;
mod text;

use recur::{Field, Fp64, PrimeField};

use self::cursor::Cursor;
pub(crate) use self::source::Source;
use crate::args::{MatrixFormat, SequenceFormat};
use crate::failure::{Failure, Result};
use crate::limits;

type Elem = <Fp64 as Field>::Elem;

/// The prime and the precision.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ring {
    pub(crate) field: Fp64,
    pub(crate) precision: usize,
}

impl Ring {
    /// The same coefficient in another storage of the field.
    fn convert<F: Field>(&self, field: F, coeff: Elem) -> F::Elem {
        field.elem(self.field.to_u64(coeff))
    }
}

/// Ring elements in one buffer, each as long as it was written, up to the precision.
#[derive(Debug, Default)]
pub(crate) struct Elements {
    coeffs: Vec<Elem>,
    ends: Vec<usize>,
}

impl Elements {
    /// Makes an element of the coefficients that were pushed since the last one.
    fn close(&mut self, precision: usize) {
        self.coeffs.truncate(self.ends.last().unwrap_or(&0) + precision);
        self.ends.push(self.coeffs.len());
    }

    /// Adds an element: `coeffs` times x^`shift`.
    fn push(&mut self, shift: usize, coeffs: &[Elem], precision: usize) {
        self.coeffs.resize(self.coeffs.len() + shift, Elem::default());
        self.coeffs.extend_from_slice(coeffs);
        self.close(precision);
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[Elem]> {
        let starts = [0].iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.coeffs[start..end])
    }

    /// All elements, end to end, in another storage of the field.
    pub(crate) fn to_ragged<F: Field>(&self, ring: Ring, field: F) -> Vec<F::Elem> {
        self.coeffs.iter().map(|&coeff| ring.convert(field, coeff)).collect()
    }

    /// All elements, padded to the precision.
    pub(crate) fn to_flat<F: Field>(&self, ring: Ring, field: F) -> Vec<F::Elem> {
        let mut flat = vec![field.zero(); self.len() * ring.precision];
        for (slots, element) in flat.chunks_mut(ring.precision).zip(self.iter()) {
            for (slot, &coeff) in slots.iter_mut().zip(element) {
                *slot = ring.convert(field, coeff);
            }
        }
        flat
    }
}

/// A sequence as it was read.
#[derive(Debug)]
pub(crate) struct Terms {
    pub(crate) ring: Ring,
    pub(crate) components: usize,
    pub(crate) elements: Elements,
}

/// A matrix as it was read: a row and a column, from 0, for each element.
#[derive(Debug)]
pub(crate) struct Entries {
    pub(crate) ring: Ring,
    pub(crate) size: usize,
    pub(crate) places: Vec<(usize, usize)>,
    pub(crate) elements: Elements,
}

/// Polynomials in y as they were read.
#[derive(Debug)]
pub(crate) struct Generators {
    pub(crate) ring: Ring,
    pub(crate) polys: Vec<Elements>,
}

/// A number that a file states, and where.
#[derive(Clone, Copy, Debug)]
struct Stated {
    value: u64,
    at: usize,
}

/// What the flags say about the input, and what the user should hear of how it was read.
#[derive(Debug)]
pub(crate) struct Reader {
    pub(crate) prime: Option<u64>,
    pub(crate) precision: Option<usize>,
    pub(crate) free_memory: u64,
    pub(crate) notes: Vec<String>,
}

impl Reader {
    pub(crate) fn sequence(
        &mut self,
        source: &Source,
        format: SequenceFormat,
        variable: Option<&str>,
    ) -> Result<Terms> {
        let terms = match format {
            SequenceFormat::Json => json::sequence(self, source),
            SequenceFormat::Ntl => ntl::sequence(self, source),
            SequenceFormat::Auto if json::detect(source) => json::sequence(self, source),
            SequenceFormat::Auto if ntl::detect(source) => ntl::sequence(self, source),
            SequenceFormat::Auto if matrix::detect(source) => {
                Err(source.fault("this is a matrix, which `recur det` and `recur minpoly` read"))
            }
            _ => text::sequence(self, source, format, variable),
        }?;
        let len = terms.elements.len() / terms.components;
        limits::check_sequence(len, terms.components, terms.ring.precision, self.free_memory)?;
        Ok(terms)
    }

    /// The matrix whose coefficient of x^k is in source number k.
    pub(crate) fn matrix(&mut self, sources: &[Source], format: MatrixFormat) -> Result<Entries> {
        let is_json = |source: &&Source| match format {
            MatrixFormat::Auto => json::detect(source),
            _ => format == MatrixFormat::Json,
        };
        let entries = match sources.iter().find(is_json) {
            Some(source) if sources.len() == 1 => json::matrix(self, source),
            Some(source) => Err(source.fault("a JSON file is a whole matrix; give it alone")),
            None => matrix::read(self, sources, format),
        }?;
        let (size, precision) = (entries.size, entries.ring.precision);
        let what = format!("a matrix of size {size} at precision {precision}");
        let unit = limits::BYTES_PER_MATRIX_ROW;
        limits::check_memory(&what, &[size.max(1), precision], unit, self.free_memory)?;
        Ok(entries)
    }

    pub(crate) fn ideal(&self, source: &Source) -> Result<Generators> {
        let generators = json::ideal(self, source)?;
        let len = generators.polys.iter().map(Elements::len).sum();
        limits::check_sequence(len, 1, generators.ring.precision, self.free_memory)?;
        Ok(generators)
    }

    /// The field that the file and the flag agree on.
    fn field(&self, source: &Source, stated: Option<Stated>) -> Result<Fp64> {
        match (stated, self.prime) {
            (Some(Stated { value, at }), Some(flag)) if value != flag => {
                Err(source.error(at, format!("the prime is {value} here, but --prime is {flag}")))
            }
            (Some(Stated { value, at }), _) if !recur::ff::is_prime(value) => {
                Err(source.error(at, format!("the modulus {value} is not a prime")))
            }
            (Some(Stated { value: prime, .. }), _) | (None, Some(prime)) => {
                Fp64::new(prime).map_err(Failure::input)
            }
            (None, None) => Err(source.fault("the input states no prime; give one with --prime")),
        }
    }

    /// The precision that the file and the flag agree on, if either gives one.
    fn precision(&self, source: &Source, stated: Option<Stated>) -> Result<Option<usize>> {
        let Some(Stated { value, at }) = stated else { return Ok(self.precision) };
        let complaint = match self.precision {
            Some(flag) if flag as u64 <= value => return Ok(Some(flag)),
            None if (1..=limits::PRECISION as u64).contains(&value) => {
                return Ok(Some(value as usize));
            }
            Some(flag) => format!("so --precision can lower it but not raise it to {flag}"),
            None => format!("and it must be from 1 to {}", limits::PRECISION),
        };
        Err(source.error(at, format!("the precision is {value} here, {complaint}")))
    }

    /// Refuses a file with more cells than there is memory to keep track of.
    fn check_cells(&self, source: &Source, mut ends_cell: impl FnMut(u8) -> bool) -> Result<()> {
        if source.text().len() as u64 <= self.free_memory / limits::BYTES_PER_CELL {
            return Ok(());
        }
        let cells = source.text().bytes().filter(|&byte| ends_cell(byte)).count();
        let what = format!("reading {}", source.name());
        limits::check_memory(&what, &[cells], limits::BYTES_PER_CELL, self.free_memory)
    }

    fn note(&mut self, source: &Source, at: usize, message: &str) {
        self.notes.push(source.error(at, message).message);
    }
}

/// Reads the size of a matrix, and checks it against the limit.
fn matrix_size(cursor: &mut Cursor<'_>) -> Result<usize> {
    let Stated { value, at } = cursor.count("the size of the matrix")?;
    match usize::try_from(value) {
        Ok(size @ ..=limits::MATRIX_SIZE) => Ok(size),
        _ => Err(cursor.error(
            at,
            format!("a matrix of size {value} is above the limit of {}", limits::MATRIX_SIZE),
        )),
    }
}

/// Reads a row or column number, where the first is numbered `base`, and returns it from 0.
fn matrix_index(cursor: &mut Cursor<'_>, what: &str, base: u64, size: usize) -> Result<usize> {
    let Stated { value, at } = cursor.count(what)?;
    value.checked_sub(base).filter(|&index| index < size as u64).map(|index| index as usize).ok_or_else(
        || {
            let message = format!(
                "{value} is out of range for {what}: the size is {size}, and numbers start at {base}"
            );
            cursor.error(at, message)
        },
    )
}

/// The complaint about a term that has not as many entries as the first.
fn ragged(found: usize, expected: usize) -> String {
    format!("ragged vectors: this term has length {found}, and length {expected} was expected")
}
