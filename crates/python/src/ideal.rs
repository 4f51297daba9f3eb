//! Ideals of polynomials in y.

use bivariate::Staircase;
use ff::PrimeField;
use pyo3::prelude::*;

use crate::arithmetic::{bi_ring, from_bi_poly, to_bi_poly};
use crate::failure::Result;
use crate::held::{Held, needs_prime};
use crate::memory::{self, BYTES_IN_WORK};
use crate::polys::Polys;
use crate::run::Settings;

#[pyclass(frozen, module = "truncpoly._native")]
#[derive(Clone)]
pub(crate) struct Ideal {
    held: Held,
    staircase: Staircase,
}

impl Ideal {
    pub(crate) fn modular<F: PrimeField>(ideal: bivariate::Ideal<F>) -> Self {
        let staircase = ideal.staircase().clone();
        Self { staircase, held: Held::modular(ideal.ring().field(), ideal) }
    }

    pub(crate) fn rational(ideal: exact::Ideal) -> Self {
        Self { staircase: ideal.staircase().clone(), held: Held::new(None, ideal) }
    }

    pub(crate) fn over<F: PrimeField>(&self, field: F) -> Result<&bivariate::Ideal<F>> {
        self.held.over(field)
    }

    pub(crate) fn over_q(&self) -> Result<&exact::Ideal> {
        self.held.get(None)
    }
}

#[pymethods]
impl Ideal {
    /// Over Q, the generators must be the reduced basis.
    #[new]
    fn new(
        py: Python<'_>,
        generators: Vec<PyRef<'_, Polys>>,
        prime: Option<u64>,
        precision: usize,
        how: &Settings,
    ) -> PyResult<Self> {
        let generators = Vec::from_iter(generators.iter().map(|poly| Polys::clone(poly)));
        how.run(py, move |job| {
            in_any_field!(
                prime,
                |ring| {
                    let ring = &bi_ring(ring, precision)?;
                    let polys = generators.iter().map(|poly| to_bi_poly(ring, poly));
                    let polys = polys.collect::<Result<Vec<_>>>()?;
                    let ideal = bivariate::Ideal::from_basis(ring, &polys)
                        .unwrap_or_else(|_| bivariate::Ideal::from_generators(ring, &polys));
                    Ok(Self::modular(ideal))
                },
                {
                    let basis = generators.iter().map(|poly| poly.to_exact(None));
                    let basis = basis.collect::<Result<_>>()?;
                    let ideal = exact::Ideal::from_reduced_basis(precision, basis, &job.over_q())?;
                    Ok(Self::rational(ideal))
                }
            )
        })
    }

    #[staticmethod]
    fn random(
        py: Python<'_>,
        prime: u64,
        precision: usize,
        order: usize,
        corners: usize,
        how: &Settings,
    ) -> PyResult<Self> {
        how.run(py, move |job| {
            let size = order as f64 * precision as f64 * corners.min(precision) as f64;
            memory::check("the basis", size * BYTES_IN_WORK)?;
            let sampler = &mut job.sampler();
            let staircase = &Staircase::random(precision, order, corners, None, sampler)?;
            in_field!(prime, |ring| {
                Ok(Self::modular(bivariate::Ideal::random(
                    &bi_ring(ring, precision)?,
                    staircase,
                    sampler,
                )))
            })
        })
    }

    #[getter]
    pub(crate) fn prime(&self) -> Option<u64> {
        self.held.prime
    }

    #[getter]
    fn precision(&self) -> usize {
        self.staircase.precision()
    }

    #[getter]
    fn order(&self) -> Option<usize> {
        self.staircase.order()
    }

    #[getter]
    fn dimension(&self) -> Option<usize> {
        self.staircase.dimension()
    }

    /// The exponents of x and y in each corner.
    #[getter]
    fn corners(&self) -> Vec<(usize, usize)> {
        self.staircase.corners().iter().map(|corner| (corner.x, corner.y)).collect()
    }

    fn element(&self, py: Python<'_>, index: usize) -> PyResult<Polys> {
        let (ideal, degree) = (self.clone(), self.staircase.corners().first().map_or(0, |c| c.y));
        Settings::for_size(degree.saturating_mul(self.precision())).run(py, move |_| {
            in_any_field!(
                ideal.prime(),
                |ring| Ok(from_bi_poly(ring.field(), &ideal.over(ring.field())?.basis()[index])),
                Polys::exact(None, &ideal.over_q()?.basis()[index])
            )
        })
    }

    fn normal_form(&self, py: Python<'_>, poly: &Polys, how: &Settings) -> PyResult<Polys> {
        let (ideal, poly) = (self.clone(), poly.clone());
        how.run(py, move |job| {
            in_any_field!(
                ideal.prime(),
                |ring| {
                    let ideal = ideal.over(ring.field())?;
                    Ok(from_bi_poly(
                        ring.field(),
                        &ideal.normal_form(&to_bi_poly(ideal.ring(), &poly)?),
                    ))
                },
                Polys::exact(
                    None,
                    &ideal.over_q()?.normal_form(&poly.to_exact(None)?, &job.over_q())?
                )
            )
        })
    }

    /// The sum or the intersection with an ideal of the same precision.
    fn combine(
        &self,
        py: Python<'_>,
        other: &Self,
        intersect: bool,
        how: &Settings,
    ) -> PyResult<Self> {
        let (a, b) = (self.clone(), other.clone());
        how.run(py, move |_| {
            in_field!(a.prime().ok_or_else(|| needs_prime("combining ideals"))?, |ring| {
                let (a, b) = (a.over(ring.field())?, b.over(ring.field())?);
                Ok(Self::modular(if intersect { a.intersection(b) } else { a.sum(b) }))
            })
        })
    }

    /// The entries of a random sequence that the ideal cancels.
    fn random_sequence(
        &self,
        py: Python<'_>,
        len: usize,
        components: usize,
        how: &Settings,
    ) -> PyResult<Polys> {
        let (ideal, precision) = (self.clone(), self.precision());
        how.run(py, move |job| {
            formats::limits::check_sequence(len, components, precision, formats::free_memory())?;
            in_field!(ideal.prime().ok_or_else(|| needs_prime("a random sequence"))?, |ring| {
                let ideal = ideal.over(ring.field())?;
                let terms = recur::Sequence::random(ideal, components, len, &mut job.sampler())?;
                Ok(Polys::even(ring.field(), precision, terms.as_flat().to_vec()))
            })
        })
    }
}
