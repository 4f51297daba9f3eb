//! The prime and the precision, on which the input and the settings must agree.

use recur::Fp64;

use super::{Polynomials, Reader, Source};
use crate::error::Result;
use crate::message::hint::{PRECISION, PRIME};
use crate::{Error, ErrorKind, Values, limits};

/// A number that a file states, and where.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stated {
    pub(super) value: u64,
    pub(super) at: usize,
}

impl Reader {
    /// No values yet, over the ring that the file and the settings agree on.
    pub(super) fn values(
        &self,
        source: &Source,
        prime: Option<Stated>,
        precision: Option<Stated>,
    ) -> Result<Values> {
        let field = self.field(source, prime)?;
        if field.is_none() {
            let mut previous = 0;
            self.check_count(source, limits::BYTES_PER_RATIONAL, |byte| {
                !std::mem::replace(&mut previous, byte).is_ascii_digit() && byte.is_ascii_digit()
            })?;
        }
        Ok(Values::new(source.name(), field, self.precision(source, precision)?))
    }

    /// Warns if values are over Q only because the text does not define the ring that it names.
    pub(super) fn mind_unknown_ring(&mut self, source: &Source, values: &Values) {
        if let Some(at) = source.types.unknown_ring
            && values.prime().is_none()
            && source.directives("recur:").next().is_none()
        {
            let text = format!("this ring is taken for Q; give {PRIME} if it is a finite field");
            self.warn(source, at, text);
        }
    }

    /// Whether x may occur in these values.
    pub(super) fn takes_polynomials(&self, values: &Values) -> bool {
        values.is_truncated()
            || match self.polynomials {
                Polynomials::Truncated => false,
                Polynomials::WholeOverQ => values.prime().is_none(),
                Polynomials::Whole | Polynomials::WholeOnly => true,
            }
    }

    fn field(&self, source: &Source, stated: Option<Stated>) -> Result<Option<Fp64>> {
        match (stated, self.prime) {
            (Some(Stated { value, at }), Some(given)) if value != given => {
                Err(source.error(at, format!("the prime is {value} here, but {PRIME} is {given}")))
            }
            (Some(Stated { value, at }), _) if !recur::ff::is_prime(value) => Err(source.error(
                at,
                format!("the modulus {value} is not a prime; only prime fields and Q are known"),
            )),
            (Some(Stated { value: prime, .. }), _) | (None, Some(prime)) => {
                Fp64::new(prime).map(Some).map_err(Error::invalid)
            }
            (None, None) => Ok(None),
        }
    }

    pub(super) fn precision(
        &self,
        source: &Source,
        stated: Option<Stated>,
    ) -> Result<Option<usize>> {
        let (most, allowed) = (limits::PRECISION, 1..=limits::PRECISION as u64);
        if let Some(given) = self.precision.filter(|&given| !allowed.contains(&(given as u64))) {
            let text = format!("{PRECISION} is {given}, and it must be from 1 to {most}");
            return Err(Error::invalid(text).of_kind(ErrorKind::Limit));
        }
        let Some(Stated { value, at }) = stated else { return Ok(self.precision) };
        let (kind, complaint) = match self.precision {
            Some(given) if given as u64 <= value => return Ok(Some(given)),
            None if allowed.contains(&value) => return Ok(Some(value as usize)),
            Some(given) => (
                ErrorKind::Invalid,
                format!("so {PRECISION} can lower it but not raise it to {given}"),
            ),
            None => (ErrorKind::Limit, format!("and it must be from 1 to {most}")),
        };
        Err(source.error(at, format!("the precision is {value} here, {complaint}")).of_kind(kind))
    }
}
