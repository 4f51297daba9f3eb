//! Python's integers, fractions and machine words, to coefficients and back.

use dashu_int::{IBig, UBig};
use exact::RBig;
use ff::PrimeField;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyDict, PyInt, PyType};

use crate::failure::{Failure, Kind};
use crate::memory;

/// A field whose elements Python has as numbers.
pub(crate) trait Numbers: Copy + Send + 'static {
    type Coeff: Clone + Default + PartialEq + Send + Sync + 'static;

    fn prime(self) -> Option<u64>;
    fn signed(self, word: i64) -> Self::Coeff;
    fn unsigned(self, word: u64) -> Self::Coeff;
    /// An integer that fits no word.
    fn long(self, value: &Bound<'_, PyAny>) -> PyResult<Self::Coeff>;
    fn quotient(self, above: Self::Coeff, below: Self::Coeff) -> Option<Self::Coeff>;
    fn to_python<'py>(self, py: Python<'py>, coeff: &Self::Coeff) -> PyResult<Bound<'py, PyAny>>;

    /// The image of an `int` or a `Fraction`, and `None` for anything else.
    fn coefficient(self, value: &Bound<'_, PyAny>) -> PyResult<Option<Self::Coeff>> {
        if value.is_instance_of::<PyInt>() {
            return Ok(Some(match value.extract() {
                Ok(word) => self.signed(word),
                Err(_) => self.long(value)?,
            }));
        }
        if !value.is_exact_instance(fraction(value.py())?) {
            return Ok(None);
        }
        let part = |name| self.coefficient(&value.getattr(name)?);
        let (Some(above), Some(below)) = (part("numerator")?, part("denominator")?) else {
            return Ok(None);
        };
        self.quotient(above, below).map(Some).ok_or_else(|| {
            let prime = self.prime().unwrap_or(0);
            let text = format!("a denominator is divisible by the prime {prime}");
            Failure::new(Kind::NotInvertible, text).into()
        })
    }

    /// The images of `count` little-endian words, which come as an iterable of `bytes`.
    fn words(
        self,
        chunks: &Bound<'_, PyAny>,
        count: usize,
        is_signed: bool,
    ) -> PyResult<Vec<Self::Coeff>> {
        memory::check("the array", count as f64 * size_of::<Self::Coeff>() as f64)?;
        let mut coeffs = Vec::with_capacity(count);
        for chunk in chunks.try_iter()? {
            let chunk = chunk?;
            let words = chunk.cast::<PyBytes>()?.as_bytes().as_chunks().0.iter();
            match is_signed {
                true => coeffs.extend(words.map(|&word| self.signed(i64::from_le_bytes(word)))),
                false => coeffs.extend(words.map(|&word| self.unsigned(u64::from_le_bytes(word)))),
            }
        }
        if coeffs.len() != count {
            return Err(Failure::input("the array does not have its shape").into());
        }
        Ok(coeffs)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Residues<F>(pub(crate) F);

impl<F: PrimeField> Numbers for Residues<F> {
    type Coeff = F::Elem;

    fn prime(self) -> Option<u64> {
        Some(self.0.characteristic())
    }

    #[inline]
    fn signed(self, word: i64) -> F::Elem {
        self.0.elem(word)
    }

    #[inline]
    fn unsigned(self, word: u64) -> F::Elem {
        self.0.elem(word)
    }

    fn long(self, value: &Bound<'_, PyAny>) -> PyResult<F::Elem> {
        Ok(self.unsigned(value.rem(self.0.characteristic())?.extract()?))
    }

    fn quotient(self, above: F::Elem, below: F::Elem) -> Option<F::Elem> {
        Some(self.0.mul(above, self.0.inv(below)?))
    }

    fn to_python<'py>(self, py: Python<'py>, coeff: &F::Elem) -> PyResult<Bound<'py, PyAny>> {
        Ok(PyInt::new(py, self.0.to_u64(*coeff)).into_any())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Rationals;

impl Numbers for Rationals {
    type Coeff = RBig;

    fn prime(self) -> Option<u64> {
        None
    }

    fn signed(self, word: i64) -> RBig {
        word.into()
    }

    fn unsigned(self, word: u64) -> RBig {
        word.into()
    }

    fn long(self, value: &Bound<'_, PyAny>) -> PyResult<RBig> {
        let len = value.call_method0("bit_length")?.extract::<usize>()? / 8 + 1;
        let bytes = value.call_method("to_bytes", (len, "little"), Some(&signed(value.py())?))?;
        Ok(IBig::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes()).into())
    }

    fn quotient(self, above: RBig, below: RBig) -> Option<RBig> {
        (!below.is_zero()).then(|| above / below)
    }

    fn to_python<'py>(self, py: Python<'py>, coeff: &RBig) -> PyResult<Bound<'py, PyAny>> {
        let above = integer(py, coeff.numerator())?;
        if coeff.is_int() {
            return Ok(above);
        }
        fraction(py)?.call1((above, integer(py, &UBig::clone(coeff.denominator()).into())?))
    }
}

fn integer<'py>(py: Python<'py>, value: &IBig) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(word) = i64::try_from(value) {
        return Ok(PyInt::new(py, word).into_any());
    }
    let (sign, size) = value.clone().into_parts();
    let bytes = PyBytes::new(py, &size.to_le_bytes());
    let size = py.get_type::<PyInt>().call_method1("from_bytes", (bytes, "little"))?;
    if sign == dashu_int::Sign::Negative { size.neg() } else { Ok(size) }
}

fn signed(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    let keywords = PyDict::new(py);
    keywords.set_item("signed", true)?;
    Ok(keywords)
}

fn fraction(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    FRACTION.import(py, "fractions", "Fraction")
}

/// A copy that raises `MemoryError` where it does not fit.
pub(crate) fn to_bytes<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, bytes.len(), |slots| {
        slots.copy_from_slice(bytes);
        Ok(())
    })
}
