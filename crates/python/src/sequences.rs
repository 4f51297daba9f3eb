//! Recurrences of sequences. A sequence comes as its entries, its components and its precision.

use ff::PrimeField;
use formats::write::exact::Listing;
use formats::write::{self, Findings};
use polymatrix::PolyMatrixRing;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use recur::{Algorithm, Doubt};

use crate::arithmetic::from_bi_poly;
use crate::failure::Result;
use crate::files::written;
use crate::held::{Held, truncated};
use crate::ideal::Ideal;
use crate::polys::Polys;
use crate::run::Settings;

#[derive(Clone)]
pub(crate) struct Terms {
    pub(crate) entries: Polys,
    pub(crate) components: usize,
    pub(crate) precision: Option<usize>,
}

type Given<'py> = (PyRef<'py, Polys>, usize, Option<usize>);

impl Terms {
    fn new((entries, components, precision): Given<'_>) -> Self {
        Self { entries: Polys::clone(&entries), components, precision }
    }

    pub(crate) fn over<F: PrimeField>(
        &self,
        ring: &PolyMatrixRing<F>,
    ) -> Result<recur::Sequence<F>> {
        let ring = truncated(ring, self.precision.unwrap_or(1))?;
        let flat = self.entries.padded(ring.field(), ring.precision())?;
        Ok(recur::Sequence::new(&ring, self.components, flat)?)
    }

    pub(crate) fn to_exact(&self) -> Result<exact::Sequence> {
        let prime = self.entries.prime();
        let whole = exact::Sequence::new(self.components, self.entries.to_exact(prime)?)?;
        let cut = self.precision.into_iter().try_fold(whole, exact::Sequence::with_precision)?;
        Ok(prime.into_iter().try_fold(cut, exact::Sequence::with_prime)?)
    }
}

/// The result of `guess` or of `annihilator`.
#[pyclass(frozen, module = "truncpoly._native")]
#[derive(Clone)]
pub(crate) struct Solved {
    held: Held,
    is_guess: bool,
    /// Why the terms may fit by accident, if there is a reason to think so.
    #[pyo3(get)]
    doubt: Option<&'static str>,
    /// The algorithm that ran, for an annihilator modulo a prime.
    #[pyo3(get)]
    algorithm: Option<&'static str>,
}

impl Solved {
    fn new(held: Held, is_guess: bool, doubt: Option<Doubt>) -> Self {
        let doubt = doubt.map(|doubt| match doubt {
            Doubt::NoSurplus => "there are no surplus terms, so the recurrence may fit by chance",
            Doubt::OnlyZeros => "the recurrence reads 0 = 0 on all surplus terms",
            Doubt::FailedBefore => {
                "shorter recurrences passed as many surplus terms, and then failed"
            }
            _ => "so few surplus terms may fit by chance",
        });
        Self { held, is_guess, doubt, algorithm: None }
    }

    fn recurrence(&self) -> Result<&exact::Recurrence> {
        self.held.get(self.held.prime)
    }

    fn over<F: PrimeField>(&self, field: F) -> Result<&recur::Annihilator<F>> {
        self.held.over(field)
    }

    fn over_q(&self) -> Result<&exact::Annihilator> {
        self.held.get(None)
    }
}

#[pymethods]
impl Solved {
    #[staticmethod]
    fn guess(py: Python<'_>, terms: Given<'_>, how: &Settings) -> PyResult<Self> {
        let terms = Terms::new(terms);
        how.run(py, move |job| {
            let found = exact::guess(&terms.to_exact()?, &job.over_q())?;
            let doubt = found.doubt();
            Ok(Self::new(Held::new(found.prime(), found), true, doubt))
        })
    }

    #[staticmethod]
    fn annihilator(py: Python<'_>, terms: Given<'_>, how: &Settings) -> PyResult<Self> {
        let terms = Terms::new(terms);
        how.run(py, move |job| {
            in_any_field!(
                terms.entries.prime(),
                |ring| {
                    let found = recur::annihilator_with(&terms.over(ring)?, &job.for_sequences())?;
                    let (doubt, algorithm) =
                        (found.evidence().doubt(), Some(found.algorithm().name()));
                    Ok(Self {
                        algorithm,
                        ..Self::new(Held::modular(ring.field(), found), false, doubt)
                    })
                },
                {
                    let found = exact::annihilator(&terms.to_exact()?, &job.over_q())?;
                    let doubt = found.doubt();
                    Ok(Self::new(Held::new(None, found), false, doubt))
                }
            )
        })
    }

    /// Of a guess: the recurrence, the denominator, and the numerators.
    fn parts(&self, py: Python<'_>) -> PyResult<Vec<Polys>> {
        let solved = self.clone();
        Settings::default().run(py, move |_| {
            let found = solved.recurrence()?;
            let numerators = found.numerators().iter().map(Vec::as_slice);
            let parts = [found.coeffs(), found.denominator()].into_iter().chain(numerators);
            parts.map(|part| Polys::exact(found.prime(), part)).collect()
        })
    }

    /// Of an annihilator.
    fn ideal(&self, py: Python<'_>) -> PyResult<Ideal> {
        let solved = self.clone();
        Settings::default().run(py, move |_| {
            Ok(in_any_field!(
                solved.held.prime,
                |ring| Ideal::modular(solved.over(ring.field())?.ideal().clone()),
                Ideal::rational(solved.over_q()?.ideal().clone())
            ))
        })
    }

    fn next_terms(&self, py: Python<'_>, count: usize, how: &Settings) -> PyResult<Polys> {
        let (solved, prime) = (self.clone(), self.held.prime);
        how.run(py, move |job| {
            if solved.is_guess {
                return Polys::exact(
                    prime,
                    solved.recurrence()?.next_terms(count, &job.over_q())?.entries(),
                );
            }
            in_any_field!(
                prime,
                |ring| {
                    let found = solved.over(ring.field())?;
                    let (n, d) =
                        (found.sequence().components(), found.sequence().ring().precision());
                    let size = count as f64 * n as f64 * d as f64;
                    crate::memory::check("the terms", size * crate::memory::BYTES_IN_WORK)?;
                    Ok(Polys::even(ring.field(), d, found.next_terms(count)?.as_flat().to_vec()))
                },
                Polys::exact(None, solved.over_q()?.next_terms(count, &job.over_q())?.entries())
            )
        })
    }

    fn term(&self, py: Python<'_>, index: u128, how: &Settings) -> PyResult<Polys> {
        let (solved, prime) = (self.clone(), self.held.prime);
        how.run(py, move |job| {
            if solved.is_guess {
                return Polys::exact(prime, &solved.recurrence()?.term(index, &job.over_q())?);
            }
            in_any_field!(
                prime,
                |ring| {
                    let found = solved.over(ring.field())?;
                    Ok(Polys::even(
                        ring.field(),
                        found.sequence().ring().precision(),
                        found.term(index),
                    ))
                },
                Polys::exact(None, &solved.over_q()?.term(index, &job.over_q())?)
            )
        })
    }

    fn write<'py>(&self, py: Python<'py>, format: &str) -> PyResult<Bound<'py, PyBytes>> {
        let solved = self.clone();
        written(py, format, move |out, format| {
            if solved.is_guess {
                return Ok(write::exact::recurrence(out, format, solved.recurrence()?)?);
            }
            Ok(in_any_field!(
                solved.held.prime,
                |ring| {
                    let found = solved.over(ring.field())?;
                    write::ideal(
                        out,
                        format,
                        &Findings::new(found.ideal()).with_surplus(found.surplus()),
                    )
                },
                write::exact::annihilator(out, format, solved.over_q()?, Listing::Basis)
            )?)
        })
    }
}

#[pyfunction]
pub(crate) fn algorithms() -> Vec<&'static str> {
    Algorithm::all().map(Algorithm::name).collect()
}

#[pyfunction]
pub(crate) fn monic_recurrence(
    py: Python<'_>,
    terms: Given<'_>,
    how: &Settings,
) -> PyResult<Polys> {
    let terms = Terms::new(terms);
    how.run(py, move |job| {
        in_any_field!(
            terms.entries.prime(),
            |ring| {
                let found = recur::monic_recurrence(&terms.over(ring)?, &job.for_sequences())?;
                Ok(from_bi_poly(ring.field(), found.poly()))
            },
            Polys::exact(
                None,
                &exact::annihilator(&terms.to_exact()?, &job.over_q())?.ideal().basis()[0]
            )
        )
    })
}

#[pyfunction]
pub(crate) fn kurakin_polynomials(
    py: Python<'_>,
    terms: Given<'_>,
    how: &Settings,
) -> PyResult<Vec<Polys>> {
    let terms = Terms::new(terms);
    how.run(py, move |job| {
        in_any_field!(
            terms.entries.prime(),
            |ring| {
                let found = recur::kurakin_polynomials(&terms.over(ring)?, &job.for_sequences())?;
                Ok(found.iter().map(|poly| from_bi_poly(ring.field(), poly)).collect())
            },
            {
                let found = exact::annihilator(&terms.to_exact()?, &job.over_q())?;
                found
                    .ideal()
                    .kurakin_polynomials()
                    .iter()
                    .map(|poly| Polys::exact(None, poly))
                    .collect()
            }
        )
    })
}
