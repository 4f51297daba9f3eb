//! The comment `recur: key = value, …`, in which a file states its own ring and shape.

use super::syntax::Facts;
use crate::error::Result;
use crate::read::{Source, Stated};

/// How the entries are arranged.
pub(super) struct Arrangement {
    pub(super) components: Option<usize>,
    /// The numbers of rows and of columns.
    shape: Option<[Stated; 2]>,
}

/// Learns the ring that the types and the comments state, and returns the rest.
pub(super) fn read(source: &Source, facts: &mut Facts<'_>) -> Result<Arrangement> {
    source.types.primes.iter().try_for_each(|&prime| facts.learn_prime(prime))?;
    let (mut components, mut rows, mut columns) = (None, None, None);
    let settings = source.directives("recur:").filter(|(_, text)| text.contains('='));
    for (at, setting) in settings.flat_map(|(at, text)| text.split(',').map(move |s| (at, s))) {
        let (key, value) = setting.split_once('=').unwrap_or_default();
        match (key.trim(), value.trim().parse()) {
            ("prime", Ok(0)) => {}
            ("prime", Ok(value)) => facts.learn_prime(Stated { value, at })?,
            ("precision", Ok(value)) => facts.learn_precision(Stated { value, at }),
            ("components", Ok(value @ 1..)) => components = usize::try_from(value).ok(),
            ("rows", Ok(value)) => learn_size(source, &mut rows, Stated { value, at })?,
            ("columns", Ok(value)) => learn_size(source, &mut columns, Stated { value, at })?,
            _ => {
                let expected =
                    "expected prime = P, precision = D, components = N, rows = M or columns = N";
                return Err(source.error(at, format!("{expected}, found {:?}", setting.trim())));
            }
        }
    }
    match (rows, columns) {
        (Some(lone), None) | (None, Some(lone)) => {
            Err(source.error(lone.at, "a shape needs both rows = M and columns = N"))
        }
        _ => Ok(Arrangement { components, shape: rows.zip(columns).map(Into::into) }),
    }
}

fn learn_size(source: &Source, known: &mut Option<Stated>, size: Stated) -> Result<()> {
    match known.replace(size) {
        Some(first) if first.value != size.value => {
            let (first, second) = (first.value, size.value);
            Err(source.error(size.at, format!("this size is {second}, but it was {first} before")))
        }
        _ => Ok(()),
    }
}

/// The prime, if the comments are sound and state one.
pub(in crate::read) fn prime(source: &Source) -> Option<Stated> {
    let mut facts = Facts::new(source, None);
    read(source, &mut facts).ok().and(facts.prime)
}

/// The numbers of rows and of columns, if the comments are sound and state them.
pub(in crate::read) fn shape(source: &Source) -> Option<[Stated; 2]> {
    read(source, &mut Facts::new(source, None)).ok()?.shape
}
