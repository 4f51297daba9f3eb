//! The least recurrence of whole polynomials; `docs/exact.md` has the proofs.
//!
//! Over Q it is lifted from primes. Modulo a prime it is interpolated from its values at [`points`], or,
//! if the field has too few, read from the kernel of a [`hankel`] matrix.

mod hankel;
mod points;
mod recurrence;

use std::sync::atomic::AtomicUsize;

use dashu_int::IBig;
use ff::{Fp32, Fp64, PrimeField, Sampler};
use truncpoly::Poly;

pub(crate) use self::points::Residues;
pub use self::recurrence::Recurrence;
use crate::error::{Error, Result};
use crate::integer::{self, Row, product};
use crate::lift::{Candidate, Driver, Image, Job, share_of_divisors};
use crate::sequence::Terms;
use crate::{Options, Sequence};

/// Among the recurrences with coefficients in K\[x\] and order at most N/2 that fit the N terms, the
/// one of least order, where K is Q or F_p.
///
/// A result is verified exactly and proven least. [`Error::NotEnoughTerms`] is wrong with a chance of
/// at most 2^−64. Over Q, finding the recurrence takes as many primes as its own coefficients need,
/// and verifying it takes one product of polynomials over Z.
///
/// ```
/// use exact::{Options, RBig, Sequence, guess};
///
/// let terms = ["1", "2", "16/15", "52/45", "548/675"].map(|term| term.parse::<RBig>().unwrap());
/// let found = guess(&Sequence::from_numbers(terms), &Options::default())?;
/// assert_eq!(found.to_string(), "15*s(k+2) = 5*s(k+1) + 6*s(k)");
/// # Ok::<(), exact::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotEnoughTerms`]; [`Error::Truncated`] at a precision above 1; [`Error::MemoryLimit`],
/// [`Error::TooLarge`] or [`Error::Cancelled`].
pub fn guess(sequence: &Sequence, options: &Options) -> Result<Recurrence> {
    if let Some(precision @ 2..) = sequence.precision() {
        return Err(Error::Truncated { precision });
    }
    let (terms, driver) = (sequence.cleared(), &mut Driver::new(options));
    options.check_memory(64.0 * sequence.entries().len() as f64 * terms.width() as f64)?;
    let found = match sequence.prime() {
        _ if sequence.is_empty() => Some(vec![vec![IBig::ONE]]),
        None => over_q(&terms, driver)?,
        Some(prime) if prime > Fp32::MAX_MODULUS => {
            modulo(Fp64::new(prime)?, &terms, driver, |_, _| Err(Error::TooLarge))?
        }
        Some(prime) => modulo(Fp32::new(prime)?, &terms, driver, hankel::recurrence)?,
    };
    Recurrence::new(found.ok_or(Error::NotEnoughTerms { terms: terms.len })?, terms, driver)
}

/// The shape of an image is its order and the length of its leading coefficient, which is monic; or
/// it is empty, if there is no recurrence.
fn over_q(terms: &Terms, driver: &mut Driver<'_>) -> Result<Option<Vec<Row>>> {
    let (options, points) = (driver.options, AtomicUsize::new(0));
    let image = |job: Job| {
        let (sampler, options) =
            (&mut Sampler::new(job.seed), options.clone().with_monitor(job.monitor));
        Ok(Some(match Residues::new(job.field, terms).interpolate(&points, sampler, &options)? {
            None => Image::bare(job.field, Vec::new()),
            Some(found) => {
                let shape = vec![found.len() - 1, found[found.len() - 1].len()];
                Image::from_rows(job.field, shape, found.iter().map(Poly::coeffs))
            }
        }))
    };
    // One coefficient is 1, so the common denominator leaves no common factor.
    let primitive = |candidate: &Candidate| {
        Some(integer::clear(&candidate.polynomials(candidate.shape.first()? + 1)).0)
    };
    let verify = |candidate: &Candidate, driver: &mut Driver<'_>| match primitive(candidate) {
        Some(poly) => product::cancels(&poly, &terms.components, None, driver),
        None => has_none_over_q(terms, driver),
    };
    Ok(primitive(&driver.lift(&image, None, Some(&verify))?))
}

/// If there is a recurrence, it shows at every prime and point where a certain minor of the Hankel
/// matrix is not zero.
fn has_none_over_q(terms: &Terms, driver: &mut Driver<'_>) -> Result<bool> {
    let (half, width) = ((terms.len / 2) as f64, terms.width() as f64);
    let bits = half * (terms.bits() as f64 + (half * width + 1.0).log2());
    let chance = share_of_divisors(bits) + half * (width - 1.0) / f64::from(1 << 30);
    for _ in 0..driver.trials(chance).ok_or(Error::TooLarge)? {
        if Residues::new(driver.random_field()?, terms).fits_at_a_point(&mut driver.sampler) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The coefficients of a recurrence modulo a prime, if there is one.
type Found<F> = Option<Vec<Poly<F>>>;

/// Over F_p\[x\]. The method `without_points` serves where the field is too small.
fn modulo<F: PrimeField>(
    field: F,
    terms: &Terms,
    driver: &mut Driver<'_>,
    without_points: fn(&Residues<F>, &Options) -> Result<Found<F>>,
) -> Result<Option<Vec<Row>>> {
    let residues = Residues::new(field, terms);
    let mut found =
        residues.interpolate(&AtomicUsize::new(0), &mut driver.sampler, driver.options)?;
    let roots = (terms.len / 2 * (terms.width() - 1)) as f64;
    while found.is_none() {
        let trials = driver.trials(roots / field.characteristic() as f64);
        if trials.is_some_and(|n| (0..n).all(|_| !residues.fits_at_a_point(&mut driver.sampler))) {
            return Ok(None);
        }
        if field.characteristic() <= Fp32::MAX_MODULUS || trials.is_none() {
            found = without_points(&residues, driver.options)?;
            break;
        }
        found = residues.interpolate(&AtomicUsize::new(0), &mut driver.sampler, driver.options)?;
    }
    let row = |poly: &Poly<F>| poly.iter().map(|&coeff| field.to_u64(coeff).into()).collect();
    Ok(found.map(|polys| polys.iter().map(row).collect()))
}
