//! `guess` and the answers over Q against naive algebra on fractions.

use anyhow::{Error, Result};
use recur::Sampler;
use tests::rational;

pub(super) fn check(sampler: &mut Sampler, size: usize) -> Result<()> {
    let families = [rational::guess, rational::annihilator, rational::matrices];
    families[sampler.index(families.len())](sampler, size).map_err(Error::msg)
}
