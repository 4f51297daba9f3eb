//! Images as the parts of a batch, which a checkpoint keeps and processes share.

use ff::{Fp32, Monitor};
use sparse_wiedemann::Batch;

use super::{Image, Job, Reduce};
use crate::error::{Error, Result};

/// The images modulo some primes, for the system that `subject` names.
pub(super) fn images(
    batch: &Batch<'_>,
    subject: &[usize],
    reduce: &Reduce<'_>,
    primes: &[u64],
    monitor: &Monitor,
) -> Result<Vec<Option<Image>>> {
    let name = to_bytes([0].into_iter().chain(subject.iter().copied()));
    let parts = batch.map(&name, primes, |prime, settings| {
        monitor.report("lifting", 0, 1)?;
        let (field, part) = (Fp32::new(prime)?, Some(settings.clone()));
        let image = reduce(Job { field, seed: settings.seed, monitor: monitor.clone(), part })?;
        Ok::<_, Error>(image.map_or_else(Vec::new, |image| write(&image)))
    })?;
    Ok(primes.iter().zip(parts).map(|(&prime, bytes)| read(prime, &bytes)).collect())
}

/// Numbers that depend on the job alone, such as a basis of the columns.
pub(super) fn numbers(
    batch: &Batch<'_>,
    job: Job,
    compute: impl Fn(Job) -> Result<Vec<usize>> + Sync,
) -> Result<Vec<usize>> {
    let Job { field, seed, monitor, .. } = job;
    let name = to_bytes([1, ff::Field::characteristic(&field) as usize]);
    let parts = batch.map(&name, &[seed], |_, settings| {
        let part = Some(settings.clone());
        compute(Job { field, seed, monitor: monitor.clone(), part }).map(to_bytes)
    })?;
    Ok(from_bytes(&parts[0]).map(|number| number as usize).collect())
}

/// The length of the shape, the shape, and then each place with its residue.
fn write(image: &Image) -> Vec<u8> {
    let residues = image.residues.iter().flat_map(|&((i, j), residue)| [i, j, residue]);
    let shape = [image.shape.len()].into_iter().chain(image.shape.iter().copied());
    to_bytes(shape.chain(residues.map(|number| number as usize)))
}

/// No bytes stand for no image.
fn read(prime: u64, bytes: &[u8]) -> Option<Image> {
    let mut numbers = from_bytes(bytes);
    let len = numbers.next()? as usize;
    let shape = numbers.by_ref().take(len).map(|number| number as usize).collect();
    let residues =
        std::iter::from_fn(|| Some(((numbers.next()?, numbers.next()?), numbers.next()?)));
    Some(Image { prime: prime as u32, shape, residues: residues.collect() })
}

fn to_bytes(numbers: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let narrow = |number| u32::try_from(number).expect("sizes are below 2^32");
    numbers.into_iter().flat_map(|number| narrow(number).to_le_bytes()).collect()
}

fn from_bytes(bytes: &[u8]) -> impl Iterator<Item = u32> {
    bytes.as_chunks().0.iter().map(|&number| u32::from_le_bytes(number))
}
