//! The driver that lifts every answer from its images modulo primes; `docs/exact.md` has the proofs.
//!
//! An [`Image`] is plain data that depends on its prime alone, and the images are the driver's whole
//! state. Those of one shape are combined; an unlucky prime gives another shape, and so stays apart.

mod parts;
mod primes;
mod rational;
mod remainders;

use std::ops::ControlFlow;

use dashu_int::ops::BitTest;
use dashu_ratio::RBig;
use ff::{Field, Fp32, Monitor, PrimeField, Sampler, parallel};
use sparse_wiedemann::Batch;

pub(crate) use self::primes::{PRIME_BITS, lifting_primes, share_of_divisors};
use self::rational::Fractions;
use self::remainders::Tree;
use crate::error::{Error, Result};
use crate::{Options, Polynomial, integer, tuning};

/// Where a number stands in an answer: a polynomial and an exponent, or a row and a column.
pub(crate) type Place = (u32, u32);

/// An answer modulo one prime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Image {
    pub(crate) prime: u32,
    /// An order, a staircase, a rank or pivots. An image with the shape of the answer over Q must be
    /// its reduction.
    pub(crate) shape: Vec<usize>,
    /// The residues that are not zero, by rising place.
    pub(crate) residues: Vec<(Place, u32)>,
}

impl Image {
    pub(crate) fn new(
        field: Fp32,
        shape: Vec<usize>,
        entries: impl Iterator<Item = (usize, usize, ff::Elem32)>,
    ) -> Self {
        let narrow = |index| u32::try_from(index).expect("sizes are below 2^32");
        let mut residues = Vec::new();
        entries.filter(|entry| !field.is_zero(entry.2)).for_each(|(i, j, value)| {
            residues.push(((narrow(i), narrow(j)), field.to_u64(value) as u32));
        });
        residues.sort_unstable();
        Self { prime: field.characteristic() as u32, shape, residues }
    }

    pub(crate) fn from_rows<'a>(
        field: Fp32,
        shape: Vec<usize>,
        rows: impl IntoIterator<Item = &'a [ff::Elem32]>,
    ) -> Self {
        let rows = rows.into_iter().enumerate();
        let entries =
            rows.flat_map(|(i, row)| row.iter().enumerate().map(move |(j, &c)| (i, j, c)));
        Self::new(field, shape, entries)
    }

    /// An answer without numbers.
    pub(crate) fn bare(field: Fp32, shape: Vec<usize>) -> Self {
        Self::from_rows(field, shape, [])
    }
}

/// What the images of one shape suggest over Q.
#[derive(Debug)]
pub(crate) struct Candidate {
    pub(crate) shape: Vec<usize>,
    /// The numbers that are not zero, by rising place.
    pub(crate) values: Vec<(Place, RBig)>,
}

impl Candidate {
    /// The values as `count` polynomials.
    pub(crate) fn polynomials(&self, count: usize) -> Vec<Polynomial> {
        let mut polys = vec![Polynomial::default(); count];
        for ((index, exponent), value) in &self.values {
            polys[*index as usize].push(*exponent as usize, value.clone());
        }
        polys
    }

    fn reduces_to(&self, field: Fp32, image: &Image) -> bool {
        let entries = self.values.iter().map(|((i, j), value)| {
            Some((*i as usize, *j as usize, integer::fraction_residue(field, value)?))
        });
        entries.collect::<Option<Vec<_>>>().is_some_and(|entries| {
            Image::new(field, self.shape.clone(), entries.into_iter()) == *image
        })
    }
}

/// All that the computation of one image is given.
pub(crate) struct Job {
    pub(crate) field: Fp32,
    pub(crate) seed: u64,
    pub(crate) monitor: Monitor,
    /// In a batch, the settings that it gives this part.
    pub(crate) part: Option<sparse_wiedemann::Options>,
}

/// Computes an image, or nothing if the input has none modulo this prime.
pub(crate) type Reduce<'a> = dyn Fn(Job) -> Result<Option<Image>> + Sync + 'a;
/// Tells whether a candidate is the answer.
pub(crate) type Verify<'a> = dyn Fn(&Candidate, &mut Driver<'_>) -> Result<bool> + 'a;

/// The options and the random choices of one call of the library.
pub(crate) struct Driver<'a> {
    pub(crate) options: &'a Options,
    pub(crate) sampler: Sampler,
    /// How many checks that can err were begun.
    checks: u32,
    batch: Option<&'a Batch<'a>>,
    /// What tells the systems apart, in a call that lifts several.
    pub(crate) subject: Vec<usize>,
}

impl<'a> Driver<'a> {
    pub(crate) fn new(options: &'a Options) -> Self {
        Self { options, sampler: options.sampler(), checks: 0, batch: None, subject: Vec::new() }
    }

    /// A driver whose images are the parts of a batch.
    pub(crate) fn in_batch(options: &'a Options, batch: &'a Batch<'a>) -> Self {
        Self { sampler: batch.sampler(), batch: Some(batch), ..Self::new(options) }
    }

    /// How many images are made at once.
    fn workers(&self) -> usize {
        self.batch.map_or_else(parallel::threads, Batch::workers)
    }

    /// Some numbers that are found modulo a random prime.
    pub(crate) fn at_random_prime(
        &mut self,
        compute: impl Fn(Job) -> Result<Vec<usize>> + Sync,
    ) -> Result<Vec<usize>> {
        let (field, seed) = (self.random_field()?, self.sampler.next_u64());
        let job = Job { field, seed, monitor: self.options.monitor.clone(), part: None };
        match self.batch {
            Some(batch) => parts::numbers(batch, job, compute),
            None => compute(job),
        }
    }

    /// Takes images until they give an answer. With a `bound`, the answer is integers below 2^bound
    /// that no prime is unlucky for, and a modulus above twice that proves it. With `verify`, any
    /// candidate that passes is the answer.
    pub(crate) fn lift(
        &mut self,
        reduce: &Reduce<'_>,
        bound: Option<usize>,
        verify: Option<&Verify<'_>>,
    ) -> Result<Candidate> {
        let mut primes = lifting_primes();
        let mut groups: Vec<Vec<Image>> = Vec::new();
        let (mut done, mut stored) = (0, 0);
        loop {
            let missing = bound.map(|bound| {
                let known: f64 = groups.iter().flatten().map(|i| f64::from(i.prime).log2()).sum();
                ((bound as f64 + 2.0 - known) / (PRIME_BITS as f64 + 0.5)).ceil().max(0.0) as usize
            });
            let round = (done / tuning::ROUND_DIVISOR).max(self.workers());
            let count =
                missing.map_or(round, |left| if verify.is_some() { left.min(round) } else { left });
            let total = done + missing.unwrap_or(count);

            let mut grown = Vec::new();
            for first in (0..count).step_by(16 * self.workers()) {
                let len = (count - first).min(16 * self.workers());
                let batch: Vec<_> = primes.by_ref().take(len).collect();
                if batch.is_empty() {
                    return Err(Error::TooLarge);
                }
                for image in
                    self.images(reduce, &batch, ("lifting", done, total))?.into_iter().flatten()
                {
                    stored += image.residues.len();
                    let index = groups.iter().position(|group| group[0].shape == image.shape);
                    grown.push(index.unwrap_or(groups.len()));
                    match index {
                        Some(index) => groups[index].push(image),
                        None => groups.push(vec![image]),
                    }
                }
                done += len;
                self.options.check_memory(24.0 * stored as f64)?;
            }
            if missing == Some(0) {
                let integers = self.combine(&groups[0], true)?;
                return Ok(integers.expect("every residue stands for an integer"));
            }
            grown.sort_unstable();
            grown.dedup();
            let Some(verify) = verify else { continue };
            for index in grown {
                if let Some(candidate) = self.combine(&groups[index], false)?
                    && verify(&candidate, self)?
                {
                    return Ok(candidate);
                }
            }
        }
    }

    /// Whether the candidate reduces to the image at so many random primes that a wrong one hardly
    /// would. The answer is made of quotients of integers of at most `height` bits, and every unlucky
    /// prime divides one more such integer.
    pub(crate) fn agrees(
        &mut self,
        reduce: &Reduce<'_>,
        candidate: &Candidate,
        height: f64,
    ) -> Result<bool> {
        let sizes = candidate
            .values
            .iter()
            .map(|(_, value)| integer::size(value.numerator()).max(value.denominator().bit_len()));
        let bits = 2.0 * height + sizes.max().unwrap_or(0) as f64 + 1.0;
        let trials = self.trials(share_of_divisors(bits)).ok_or(Error::TooLarge)?;
        for done in (0..trials).step_by(self.workers()) {
            let len = (trials - done).min(self.workers());
            let fields = (0..len).map(|_| self.random_field()).collect::<Result<Vec<_>>>()?;
            let batch: Vec<_> = fields.iter().map(Field::characteristic).collect();
            let images = self.images(reduce, &batch, ("verifying", done, trials))?;
            let mut pairs = fields.into_iter().zip(images);
            if !pairs.all(|(field, image)| image.is_some_and(|i| candidate.reduces_to(field, &i))) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// How often to repeat a test that a wrong answer passes with this `chance`, unless that is above
    /// one half. Check number i may err with 2^−65/i², so all together with less than 2^−64.
    pub(crate) fn trials(&mut self, chance: f64) -> Option<usize> {
        self.checks += 1;
        let bits = 65.0 + 2.0 * f64::from(self.checks).log2();
        (chance <= 0.5).then(|| (bits / -chance.log2()).ceil().max(1.0) as usize)
    }

    /// The field of a uniformly random prime between 2^30 and 2^31.
    pub(crate) fn random_field(&mut self) -> Result<Fp32> {
        Ok(Fp32::new(primes::random_prime(&mut self.sampler))?)
    }

    /// The images modulo some primes, side by side.
    fn images(
        &mut self,
        reduce: &Reduce<'_>,
        primes: &[u64],
        (stage, done, total): (&'static str, usize, usize),
    ) -> Result<Vec<Option<Image>>> {
        let outer = self.options.monitor.clone();
        // The steps within an image are no progress of the whole, but each can be cancelled.
        let monitor = Monitor::new(move |_| match outer.report(stage, done, total) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        });
        if let Some(batch) = self.batch {
            return parts::images(batch, &self.subject, reduce, primes, &monitor);
        }
        let mut images = vec![Ok(None); primes.len()];
        let jobs = primes.iter().map(|&prime| (prime, self.sampler.next_u64()));
        parallel::for_each(primes.len() > 1, jobs.zip(&mut images), |((prime, seed), slot)| {
            *slot = Fp32::new(prime).map_err(Error::from).and_then(|field| {
                monitor.report(stage, done, total)?;
                reduce(Job { field, seed, monitor: monitor.clone(), part: None })
            });
        });
        images.into_iter().collect()
    }

    /// The integers of least size with these residues if the modulus `is_enough`, and otherwise small
    /// fractions, if there are any.
    fn combine(&self, images: &[Image], is_enough: bool) -> Result<Option<Candidate>> {
        let (shape, mut values) = (images[0].shape.clone(), Vec::new());
        let count = images.iter().map(|image| image.residues.len()).max().unwrap_or(0);
        if count == 0 {
            return Ok(Some(Candidate { shape, values }));
        }
        let tree = Tree::new(&images.iter().map(|image| image.prime).collect::<Vec<_>>());
        let mut fractions = Fractions::new(tree.modulus(), count);
        let mut rests: Vec<_> = images.iter().map(|image| &image.residues[..]).collect();
        let mut column = vec![0; images.len()];
        while let Some(place) = rests.iter().filter_map(|rest| Some(rest.first()?.0)).min() {
            self.options.monitor.report("combining", values.len().min(count), count)?;
            for (slot, rest) in column.iter_mut().zip(&mut rests) {
                *slot = 0;
                if rest.first().is_some_and(|first| first.0 == place) {
                    (*slot, *rest) = (rest[0].1, &rest[1..]);
                }
            }
            let integer = tree.combine(&column);
            let value = if is_enough { Some(integer.into()) } else { fractions.find(integer) };
            let Some(value) = value else { return Ok(None) };
            values.push((place, value));
        }
        Ok(Some(Candidate { shape, values }))
    }
}
