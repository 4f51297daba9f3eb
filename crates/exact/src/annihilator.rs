//! All recurrences of a sequence over Q\[x\]/(x^d).

use ff::{Field, Fp32, Sampler};
use recur::{Doubt, TruncRing};

use crate::error::{Error, Result};
use crate::extend::Continuation;
use crate::guess::Residues;
use crate::integer::{self, product};
use crate::lift::{Candidate, Driver, Image, Job, lifting_primes};
use crate::sequence::Terms;
use crate::{Ideal, Options, Polynomial, Sequence};

/// All recurrences of the one sequence of order at most N/2 that starts with the N given terms.
/// [`annihilator`] has an example.
#[derive(Clone, Debug)]
pub struct Annihilator {
    ideal: Ideal,
    continuation: Continuation,
}

/// The annihilator of a sequence over Q\[x\]/(x^d), as [`recur::annihilator`] defines it. Numbers need
/// no precision.
///
/// A result is verified exactly. [`Error::NotEnoughTerms`] is wrong with a chance of at most 2^−64.
///
/// ```
/// use exact::{Options, Polynomial, Sequence, annihilator};
///
/// // The powers of 2 + x, modulo x².
/// let terms = Sequence::new(1, [[1, 0], [2, 1], [4, 4]].map(Polynomial::new))?.with_precision(2)?;
/// let options = Options::default();
/// let found = annihilator(&terms, &options)?;
/// assert_eq!(found.ideal().basis(), [[Polynomial::new([-2, -1]), Polynomial::new([1])]]);
/// assert_eq!(found.next_terms(1, &options)?.entries(), [Polynomial::new([8, 12])]);
/// assert_eq!(found.term(10, &options)?, [Polynomial::new([1024, 5120])]);
/// # Ok::<(), exact::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotEnoughTerms`], [`Error::NoPrecision`] or [`Error::Residues`]; [`Error::MemoryLimit`],
/// [`Error::Sequence`], [`Error::TooLarge`] or [`Error::Cancelled`].
pub fn annihilator(sequence: &Sequence, options: &Options) -> Result<Annihilator> {
    if let Some(prime) = sequence.prime() {
        return Err(Error::Residues { prime });
    }
    let terms = sequence.cleared();
    let precision =
        terms.precision.or((terms.width() == 1).then_some(1)).ok_or(Error::NoPrecision)?;
    options.check_memory(16.0 * sequence.entries().len().max(1) as f64 * precision as f64)?;

    let image = |job: Job| {
        let options = recur::Options::default()
            .with_algorithm(options.algorithm)
            .with_max_memory(options.max_memory)
            .with_seed(job.seed)
            .with_monitor(job.monitor);
        let reduced =
            interleaved(job.field, &terms, precision, &terms.residues(job.field, precision))?;
        match recur::annihilator_with(&reduced, &options) {
            Ok(found) => Ok(Some(Ideal::image(found.ideal()))),
            Err(recur::Error::NotEnoughTerms { .. }) => {
                Ok(Some(Image::bare(job.field, Vec::new())))
            }
            Err(error) => Err(error.into()),
        }
    };
    let verify = |candidate: &Candidate, driver: &mut Driver<'_>| {
        if candidate.shape.is_empty() {
            // The equations for a monic recurrence of order N/2 have no solution.
            let unknowns = (terms.len / 2 * precision + 1) as f64;
            return driver.agrees(
                &image,
                candidate,
                unknowns * (terms.bits() as f64 + unknowns.log2()),
            );
        }
        for poly in Ideal::lifted(candidate, precision).basis() {
            if !product::cancels(
                &integer::clear(poly).0,
                &terms.components,
                Some(precision),
                driver,
            )? {
                return Ok(false);
            }
        }
        Ok(true)
    };
    let found = Driver::new(options).lift(&image, None, Some(&verify))?;
    if found.shape.is_empty() {
        return Err(Error::NotEnoughTerms { terms: terms.len });
    }
    let ideal = Ideal::lifted(&found, precision);
    let continuation = Continuation::new(integer::clear(&ideal.basis()[0]).0, terms);
    Ok(Annihilator { ideal, continuation })
}

impl Annihilator {
    /// The polynomials that cancel the sequence.
    pub fn ideal(&self) -> &Ideal {
        &self.ideal
    }

    /// The order δ: the least degree of a monic polynomial that cancels the sequence.
    pub fn order(&self) -> usize {
        self.ideal.basis()[0].len() - 1
    }

    /// N − 2δ, the number of terms that confirm the result.
    pub fn surplus(&self) -> usize {
        self.continuation.terms.len - 2 * self.order()
    }

    /// Why the terms may fit the result by accident, if there is a reason to think so.
    pub fn doubt(&self) -> Option<Doubt> {
        doubt(&self.continuation.terms, self.order())
    }

    /// The `count` terms after the given ones. [`annihilator`] has an example.
    ///
    /// # Errors
    /// [`Error::Cancelled`], or [`Error::MemoryLimit`], which is estimated before the work begins.
    pub fn next_terms(&self, count: usize, options: &Options) -> Result<Sequence> {
        self.continuation.next_terms(count, options)
    }

    /// The components of term number `index`, from 0. [`annihilator`] has an example.
    ///
    /// # Errors
    /// As for [`next_terms`](Self::next_terms).
    pub fn term(&self, index: u128, options: &Options) -> Result<Vec<Polynomial>> {
        self.continuation.term(index, options)
    }
}

/// The sequence whose entries are listed component after component.
fn interleaved(
    field: Fp32,
    terms: &Terms,
    precision: usize,
    residues: &[ff::Elem32],
) -> Result<recur::Sequence<Fp32>> {
    let ring = TruncRing::new(field, precision).map_err(|_| Error::Precision { precision })?;
    let starts = (0..terms.len).flat_map(|k| (0..terms.count).map(move |i| i * terms.len + k));
    let flat = starts.flat_map(|start| &residues[start * precision..][..precision]);
    Ok(recur::Sequence::new(&ring, terms.count, flat.copied().collect())?)
}

/// The doubt that [`recur::Evidence`] has of an image of the terms with the same order. Whole polynomials
/// are taken at a point, which would lose most of the evidence if the field were small.
pub(crate) fn doubt(terms: &Terms, order: usize) -> Option<Doubt> {
    const ATTEMPTS: usize = 4;
    if terms.len == 2 * order {
        return Some(Doubt::NoSurplus);
    }
    let primes: Vec<_> = match terms.prime {
        None => lifting_primes().take(ATTEMPTS).collect(),
        Some(prime) => (terms.width() == 1).then_some(prime).into_iter().collect(),
    };
    let image = |prime: u64| {
        let field = Fp32::new(prime).ok()?;
        let residues = match terms.precision {
            Some(precision) => terms.residues(field, precision),
            None => Residues::new(field, terms)
                .evaluate(&[field.random(&mut Sampler::new(0))])
                .into_flat(),
        };
        let sequence = interleaved(field, terms, terms.precision.unwrap_or(1), &residues).ok()?;
        recur::annihilator(&sequence).ok().filter(|found| found.order() == order)
    };
    primes.into_iter().find_map(image)?.evidence().doubt()
}
