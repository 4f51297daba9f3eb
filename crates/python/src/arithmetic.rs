//! Operations on single polynomials, in x or in y.

use bivariate::{BiPoly, BiRing};
use exact::Polynomial;
use ff::{Field, PrimeField};
use polymatrix::PolyMatrixRing;
use pyo3::prelude::*;
use truncpoly::Poly;

use crate::failure::{Failure, Result};
use crate::held::{needs_prime, truncated};
use crate::memory::{self, BYTES_IN_WORK};
use crate::polys::Polys;
use crate::run::{Job, Settings};

/// The results of the operation with this name, on one or two polynomials. A list of points or values
/// is given and returned as the coefficients of one polynomial, with `len` for its length. For a product
/// or a series, `len` is the precision.
#[pyfunction]
pub(crate) fn operation(
    py: Python<'_>,
    name: String,
    a: &Polys,
    b: &Polys,
    len: Option<usize>,
    settings: Option<&Settings>,
) -> PyResult<Polys> {
    let (a, b) = (a.clone(), b.clone());
    let size = match (a.prime(), &name[..]) {
        (Some(_), "add" | "sub" | "mul") | (None, "add" | "sub") => a.size + b.size,
        (Some(_), _) => (a.size + b.size).saturating_add(len.unwrap_or(0)).saturating_mul(8),
        (None, _) => usize::MAX,
    };
    settings.unwrap_or(&Settings::for_size(size)).run(py, move |job| {
        in_any_field!(
            a.prime(),
            |ring| Ok(Polys::modular(ring.field(), modular(ring, &name, &a, &b, len)?)),
            Polys::exact(None, &rational(job, &name, &a, &b, len)?)
        )
    })
}

fn modular<F: PrimeField>(
    matrices: &PolyMatrixRing<F>,
    name: &str,
    first: &Polys,
    second: &Polys,
    len: Option<usize>,
) -> Result<Vec<Poly<F>>> {
    let (ring, field) = (matrices.poly_ring(), matrices.field());
    let (a, b) = (first.over(field)?.get(0), second.over(field)?.get(0));
    let list = |polys: &Polys| polys.padded(field, len.unwrap_or(0));
    Ok(vec![match name {
        "add" => ring.add(a, b),
        "sub" => ring.sub(a, b),
        "mul" => {
            let len = (a.len() + b.len()).min(len.unwrap_or(usize::MAX));
            memory::check("the product", len as f64 * BYTES_IN_WORK)?;
            ring.mul_trunc(a, b, len)
        }
        "series" => {
            memory::check("the series", len.unwrap_or(0) as f64 * BYTES_IN_WORK)?;
            ring.div_series(a, b, len.unwrap_or(0))?
        }
        "divmod" => return Ok(<[_; 2]>::from(ring.div_rem(a, b)?).into()),
        "xgcd" => {
            let found = ring.xgcd(a, b);
            return Ok(vec![found.gcd, found.s, found.t]);
        }
        "gcd" => ring.gcd(a, b),
        "resultant" => Poly::new(vec![ring.resultant(a, b)]),
        "derivative" => ring.derivative(a),
        "taylor_shift" => ring.taylor_shift(a, b.first().copied().unwrap_or_default()),
        "eval" => Poly::new(vec![ring.eval(a, b.first().copied().unwrap_or_default())]),
        "evaluate" => Poly::new(ring.eval_many(a, &list(second)?)),
        "interpolate" => ring.interpolate(&list(first)?, &list(second)?)?,
        "berlekamp_massey" => ring.berlekamp_massey(&list(first)?),
        _ => return Err(unknown(name)),
    }])
}

fn rational(
    job: &Job,
    name: &str,
    first: &Polys,
    second: &Polys,
    len: Option<usize>,
) -> Result<Vec<Polynomial>> {
    let (a, b) = (&first.to_exact(None)?[0], &second.to_exact(None)?[0]);
    let point = |index: usize| b.coeffs().get(index).cloned().unwrap_or_default();
    Ok(match name {
        "add" => vec![a + b],
        "sub" => vec![a - b],
        "mul" => vec![a.mul(b, len, &job.over_q())?],
        "divmod" => <[_; 2]>::from(a.div_rem(b).ok_or(truncpoly::Error::DivisionByZero)?).into(),
        "eval" => vec![Polynomial::new([a.eval(&point(0))])],
        "evaluate" => vec![Polynomial::new((0..len.unwrap_or(0)).map(|k| a.eval(&point(k))))],
        "series" => return Err(needs_prime("the inverse of a series")),
        _ => return Err(needs_prime(name)),
    })
}

fn unknown(name: &str) -> Failure {
    Failure::input(format!("there is no operation {name}"))
}

/// A power of one polynomial, modulo x^`precision` if there is one.
#[pyfunction]
pub(crate) fn power(
    py: Python<'_>,
    base: &Polys,
    exponent: u64,
    precision: Option<usize>,
) -> PyResult<Polys> {
    let (base, times) = (base.clone(), usize::try_from(exponent).unwrap_or(usize::MAX));
    let whole = base.width.saturating_sub(1).saturating_mul(times).saturating_add(1);
    let len = whole.min(precision.unwrap_or(usize::MAX));
    Settings::for_size(base.prime().map_or(usize::MAX, |_| len)).run(py, move |job| {
        in_any_field!(
            base.prime(),
            |ring| {
                memory::check("the power", len as f64 * BYTES_IN_WORK)?;
                let power = truncated(ring, len)?.pow(base.over(ring.field())?.get(0), exponent);
                Ok(Polys::modular(ring.field(), [power]))
            },
            Polys::exact(None, [&base.to_exact(None)?[0].pow(exponent, precision, &job.over_q())?])
        )
    })
}

/// `len` uniformly random polynomials of a degree below `width`.
#[pyfunction]
pub(crate) fn random(
    py: Python<'_>,
    prime: u64,
    len: usize,
    width: usize,
    settings: &Settings,
) -> PyResult<Polys> {
    settings.run(py, move |job| {
        memory::check("the random coefficients", 16.0 * len as f64 * width as f64)?;
        in_field!(prime, |ring| {
            let coeffs = ring.field().random_vec(len * width, &mut job.sampler());
            Ok(Polys::even(ring.field(), width, coeffs))
        })
    })
}

pub(crate) fn bi_ring<F: Field>(ring: &PolyMatrixRing<F>, precision: usize) -> Result<BiRing<F>> {
    Ok(BiRing::from_trunc_ring(truncated(ring, precision)?))
}

pub(crate) fn to_bi_poly<F: PrimeField>(ring: &BiRing<F>, coeffs: &Polys) -> Result<BiPoly<F>> {
    Ok(ring.poly_from_flat(coeffs.padded(ring.field(), ring.precision())?)?)
}

pub(crate) fn from_bi_poly<F: PrimeField>(field: F, poly: &BiPoly<F>) -> Polys {
    Polys::even(field, poly.precision(), poly.as_flat().to_vec())
}

/// The results of the operation with this name on two polynomials in y.
#[pyfunction]
pub(crate) fn bivariate_operation(
    py: Python<'_>,
    name: String,
    a: &Polys,
    b: &Polys,
    precision: usize,
) -> PyResult<Vec<Polys>> {
    let (a, b, size) = (a.clone(), b.clone(), (a.len + b.len).saturating_mul(precision));
    Settings::for_size(size).run(py, move |_| {
        memory::check("the polynomials", size as f64 * BYTES_IN_WORK)?;
        in_field!(a.prime().ok_or_else(|| needs_prime("arithmetic in y"))?, |ring| {
            let ring = &bi_ring(ring, precision)?;
            let (a, b) = (&to_bi_poly(ring, &a)?, &to_bi_poly(ring, &b)?);
            let results = match &name[..] {
                "add" => vec![ring.add(a, b)],
                "sub" => vec![ring.sub(a, b)],
                "mul" => vec![ring.mul(a, b)],
                "divmod" => <[_; 2]>::from(ring.div_rem(a, b)?).into(),
                _ => return Err(unknown(&name)),
            };
            Ok(results.iter().map(|poly| from_bi_poly(ring.field(), poly)).collect())
        })
    })
}
