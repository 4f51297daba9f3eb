//! A list of polynomials in x, which carries every value but a matrix or an ideal.
//!
//! A `Poly` is a list of one. A polynomial in y lists its coefficients, and a sequence its entries.

use exact::{Polynomial, RBig};
use ff::PrimeField;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyList, PyTuple};

use crate::failure::{Failure, Result};
use crate::flat::Flat;
use crate::held::{Held, needs_prime};
use crate::memory::{self, BYTES_IN_LIST};
use crate::numbers::{Numbers, Rationals, Residues};
use crate::run::Settings;

/// A loop that holds the GIL looks for signals after this many numbers.
const SIGNAL_STEP: usize = 1 << 14;

/// Evaluates an expression with the [`Numbers`] of the field.
macro_rules! with_numbers {
    ($prime:expr, |$numbers:ident| $body:expr) => {
        in_any_field!(
            $prime,
            |ring| {
                let $numbers = Residues(ring.field());
                $body
            },
            {
                let $numbers = Rationals;
                $body
            }
        )
    };
}

#[pyclass(frozen, module = "truncpoly._native")]
#[derive(Clone)]
pub(crate) struct Polys {
    held: Held,
    pub(crate) len: usize,
    /// The most coefficients of a polynomial.
    #[pyo3(get)]
    pub(crate) width: usize,
    /// The number of polynomials and coefficients.
    pub(crate) size: usize,
}

impl Polys {
    pub(crate) fn new<N: Numbers>(numbers: N, flat: Flat<N::Coeff>) -> Self {
        let (len, width, size) = (flat.len(), flat.width(), flat.len() + flat.size());
        Self { held: Held::new(numbers.prime(), flat), len, width, size }
    }

    pub(crate) fn modular<F: PrimeField>(
        field: F,
        polys: impl IntoIterator<Item: AsRef<[F::Elem]>>,
    ) -> Self {
        Self::new(Residues(field), Flat::collect(polys))
    }

    /// Polynomials that have one positive width.
    pub(crate) fn even<F: PrimeField>(field: F, width: usize, coeffs: Vec<F::Elem>) -> Self {
        Self::new(Residues(field), Flat::even(coeffs.len() / width, width, coeffs))
    }

    /// With a prime, the coefficients are residues from 0 to p − 1.
    pub(crate) fn exact<'a>(
        prime: Option<u64>,
        polys: impl IntoIterator<Item = &'a Polynomial>,
    ) -> Result<Self> {
        let polys = polys.into_iter().map(Polynomial::coeffs);
        let word = |coeff: &RBig| u64::try_from(coeff.numerator()).expect("a residue is a word");
        Ok(in_any_field!(
            prime,
            |ring| {
                let field = ring.field();
                Self::modular(
                    field,
                    polys.map(|poly| ff::Field::elems(&field, poly.iter().map(word))),
                )
            },
            Self::new(Rationals, Flat::collect(polys))
        ))
    }

    pub(crate) fn flat<N: Numbers>(&self, numbers: N) -> Result<&Flat<N::Coeff>> {
        self.held.get(numbers.prime())
    }

    pub(crate) fn over<F: PrimeField>(&self, field: F) -> Result<&Flat<F::Elem>> {
        self.flat(Residues(field))
    }

    /// All polynomials end to end, each cut or padded to a width.
    pub(crate) fn padded<F: PrimeField>(&self, field: F, width: usize) -> Result<Vec<F::Elem>> {
        let bytes = self.len as f64 * width as f64 * size_of::<F::Elem>() as f64;
        memory::check("the coefficients at this precision", bytes)?;
        Ok(self.over(field)?.padded(width))
    }

    /// The polynomials, if they are over the field with this prime.
    pub(crate) fn to_exact(&self, prime: Option<u64>) -> Result<Vec<Polynomial>> {
        Ok(in_any_field!(
            prime,
            |ring| {
                let (field, polys) = (ring.field(), self.over(ring.field())?.iter());
                polys.map(|poly| Polynomial::new(poly.iter().map(|&c| field.to_u64(c)))).collect()
            },
            self.flat(Rationals)?.iter().map(|poly| Polynomial::new(poly.to_vec())).collect()
        ))
    }

    fn from_python<N: Numbers>(numbers: N, entries: &Bound<'_, PyList>) -> PyResult<Option<Self>> {
        let (mut ends, mut coeffs) = (Vec::with_capacity(entries.len()), Vec::new());
        let mut due = SIGNAL_STEP;
        for entry in entries {
            if let Ok(polys) = entry.cast::<Self>() {
                let flat = polys.get().flat(numbers)?;
                flat.iter().for_each(|poly| coeffs.extend_from_slice(poly));
            } else if entry.is_exact_instance_of::<PyList>()
                || entry.is_exact_instance_of::<PyTuple>()
            {
                for value in entry.try_iter()? {
                    let Some(coeff) = numbers.coefficient(&value?)? else { return Ok(None) };
                    coeffs.push(coeff);
                }
            } else {
                let Some(coeff) = numbers.coefficient(&entry)? else { return Ok(None) };
                coeffs.push(coeff);
            }
            ends.push(coeffs.len());
            if ends.len() + coeffs.len() >= due {
                due = ends.len() + coeffs.len() + SIGNAL_STEP;
                entries.py().check_signals()?;
                // One list can be named many times, so the input may be much smaller than this.
                if coeffs.len() > coeffs.capacity() / 4 * 3 {
                    memory::check("the entries", 2.0 * size_of_val(&coeffs[..]) as f64)?;
                }
            }
        }
        Ok(Some(Self::new(numbers, Flat::ragged(ends, coeffs))))
    }

    fn to_python<'py, N: Numbers>(
        &self,
        py: Python<'py>,
        numbers: N,
        as_numbers: bool,
    ) -> PyResult<Bound<'py, PyList>> {
        memory::check("the list", (self.size + self.len) as f64 * BYTES_IN_LIST)?;
        let (list, zero, mut count) = (PyList::empty(py), N::Coeff::default(), 0usize);
        let mut number = |coeff| {
            count += 1;
            if count % SIGNAL_STEP == 0 {
                py.check_signals()?;
            }
            numbers.to_python(py, coeff)
        };
        for poly in self.flat(numbers)?.iter() {
            if as_numbers {
                list.append(number(poly.first().unwrap_or(&zero))?)?;
            } else {
                let inner = PyList::empty(py);
                poly.iter().try_for_each(|coeff| inner.append(number(coeff)?))?;
                list.append(inner)?;
            }
        }
        Ok(list)
    }

    /// Runs a change of the layout, whose result has about `size` coefficients.
    fn rearranged(&self, py: Python<'_>, size: usize, change: Change) -> PyResult<Self> {
        let polys = self.clone();
        Settings::for_size(size).run(py, move |_| {
            with_numbers!(polys.prime(), |numbers| {
                Ok(Self::new(numbers, change.apply(polys.flat(numbers)?, size)?))
            })
        })
    }
}

enum Change {
    Take(Vec<usize>),
    Cut(usize, usize),
    Shift(usize),
    Reverse(usize),
    Regroup(usize, usize),
}

impl Change {
    fn apply<C: Clone + Default + PartialEq>(self, flat: &Flat<C>, size: usize) -> Result<Flat<C>> {
        if !matches!(self, Self::Take(_) | Self::Cut(..)) {
            memory::check("the result", 2.0 * size as f64 * size_of::<C>() as f64)?;
        }
        Ok(match self {
            Self::Take(indices) => Flat::collect(indices.into_iter().map(|index| flat.get(index))),
            Self::Cut(start, end) => Flat::collect(
                flat.iter()
                    .map(|poly| poly[..end.min(poly.len())].get(start..).unwrap_or_default()),
            ),
            Self::Shift(count) => {
                Flat::collect(flat.iter().map(|poly| [&vec![C::default(); count], poly].concat()))
            }
            Self::Reverse(width) => {
                let mut coeffs = flat.padded(width);
                coeffs.chunks_mut(width.max(1)).for_each(<[C]>::reverse);
                Flat::even(flat.len(), width, coeffs)
            }
            Self::Regroup(width, len) => {
                let coeffs = flat.padded(width);
                Flat::even(len, coeffs.len().checked_div(len).unwrap_or(0), coeffs)
            }
        })
    }
}

#[pymethods]
impl Polys {
    /// From numbers, lists of numbers, and `Polys` of one. `None` if an entry is something else.
    #[staticmethod]
    fn from_entries(entries: &Bound<'_, PyList>, prime: Option<u64>) -> PyResult<Option<Self>> {
        with_numbers!(prime, |numbers| Self::from_python(numbers, entries))
    }

    /// From `len`·`width` little-endian words.
    #[staticmethod]
    fn from_words(
        chunks: &Bound<'_, PyAny>,
        signed: bool,
        len: usize,
        width: usize,
        prime: Option<u64>,
    ) -> PyResult<Self> {
        with_numbers!(prime, |numbers| {
            let coeffs = numbers.words(chunks, len.saturating_mul(width), signed)?;
            Ok(Self::new(numbers, Flat::even(len, width, coeffs)))
        })
    }

    /// Undoes `pack`.
    #[staticmethod]
    fn unpack(bytes: &[u8], prime: u64) -> Result<Self> {
        let damaged = || Failure::input("the pickled coefficients are damaged");
        let (mut rest, mut ends, step) = (bytes, Vec::new(), packed_bytes(prime));
        in_field!(prime, |ring| {
            let (numbers, mut coeffs) = (Residues(ring.field()), Vec::new());
            while !rest.is_empty() {
                let (len, after) = rest.split_first_chunk().ok_or_else(damaged)?;
                let len = (u32::from_le_bytes(*len) as usize).saturating_mul(step);
                let (poly, after) = after.split_at_checked(len).ok_or_else(damaged)?;
                let word = |bytes: &[u8]| bytes.iter().rfold(0, |sum, &b| sum << 8 | u64::from(b));
                coeffs.extend(poly.chunks(step).map(|bytes| numbers.unsigned(word(bytes))));
                ends.push(coeffs.len());
                rest = after;
            }
            Ok(Self::new(numbers, Flat::ragged(ends, coeffs)))
        })
    }

    /// For each polynomial its length in four bytes, and then its residues in as few bytes as the
    /// prime has. All are little-endian. Pickles hold this.
    fn pack<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let prime = self.prime().ok_or_else(|| needs_prime("packing"))?;
        let (polys, step) = (self.clone(), packed_bytes(prime));
        let bytes = Settings::for_size(self.size).run(py, move |_| {
            let mut bytes = Vec::new();
            in_field!(prime, |ring| {
                for poly in polys.over(ring.field())?.iter() {
                    let len = u32::try_from(poly.len()).map_err(Failure::input)?;
                    bytes.extend(len.to_le_bytes());
                    let words = poly.iter().map(|&coeff| ring.field().to_u64(coeff).to_le_bytes());
                    words.for_each(|word| bytes.extend_from_slice(&word[..step]));
                }
            });
            Ok(bytes)
        })?;
        crate::numbers::to_bytes(py, &bytes)
    }

    #[getter]
    pub(crate) fn prime(&self) -> Option<u64> {
        self.held.prime
    }

    fn __len__(&self) -> usize {
        self.len
    }

    fn equals(&self, other: &Self) -> Result<bool> {
        Ok(self.prime() == other.prime()
            && with_numbers!(self.prime(), |n| self.flat(n)?.iter().eq(other.flat(n)?.iter())))
    }

    /// The number of coefficients of each polynomial.
    fn lengths(&self) -> Result<Vec<usize>> {
        memory::check("the list", self.len as f64 * BYTES_IN_LIST)?;
        Ok(with_numbers!(self.prime(), |n| self.flat(n)?.iter().map(<[_]>::len).collect()))
    }

    /// The coefficients of each polynomial, without trailing zeros.
    fn lists<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        with_numbers!(self.prime(), |numbers| self.to_python(py, numbers, false))
    }

    /// The constant term of each polynomial.
    fn numbers<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        with_numbers!(self.prime(), |numbers| self.to_python(py, numbers, true))
    }

    /// The residues as little-endian words, `width` for each polynomial.
    fn words<'py>(&self, py: Python<'py>, width: usize) -> PyResult<Bound<'py, PyByteArray>> {
        memory::check("the array", 8.0 * self.len as f64 * width as f64)?;
        in_field!(self.prime().ok_or_else(|| needs_prime("an array of words"))?, |ring| {
            let (field, flat) = (ring.field(), self.over(ring.field())?);
            PyByteArray::new_with(py, 8 * self.len * width, |bytes| {
                for (slots, poly) in
                    bytes.as_chunks_mut().0.chunks_mut(width.max(1)).zip(flat.iter())
                {
                    for (slot, &coeff) in slots.iter_mut().zip(poly) {
                        *slot = field.to_u64(coeff).to_le_bytes();
                    }
                }
                Ok(())
            })
        })
    }

    /// The polynomials with these numbers.
    fn take(&self, py: Python<'_>, indices: Vec<usize>) -> PyResult<Self> {
        let size =
            if indices.len() == 1 { 0 } else { indices.len().saturating_mul(self.width + 1) };
        self.rearranged(py, size, Change::Take(indices))
    }

    /// The coefficients of x^`start` up to x^`end`, shifted down to x^0.
    fn cut(&self, py: Python<'_>, start: usize, end: usize) -> PyResult<Self> {
        if start == 0 && end >= self.width {
            return Ok(self.clone());
        }
        let size = self.len.saturating_mul(end.saturating_sub(start).saturating_add(1));
        self.rearranged(py, size.min(self.size), Change::Cut(start, end))
    }

    /// Each polynomial times x^`count`.
    fn shift(&self, py: Python<'_>, count: usize) -> PyResult<Self> {
        let size = self.len.saturating_mul(count).saturating_add(self.size);
        self.rearranged(py, size, Change::Shift(count))
    }

    /// Each polynomial cut or padded to a width, and reversed.
    fn reverse(&self, py: Python<'_>, width: usize) -> PyResult<Self> {
        self.rearranged(py, self.len.saturating_mul(width), Change::Reverse(width))
    }

    /// Pads each polynomial to a width, and deals all coefficients in turn to `len` new ones.
    fn regroup(&self, py: Python<'_>, width: usize, len: usize) -> PyResult<Self> {
        self.rearranged(py, self.len.saturating_mul(width), Change::Regroup(width, len))
    }
}

fn packed_bytes(prime: u64) -> usize {
    (prime.max(1).ilog2() / 8 + 1) as usize
}
