//! Values whose field is known only at run time, and the rings that compute with them.

use std::any::Any;
use std::sync::{Arc, Mutex};

use ff::{Field, Fp32, Fp64, PrimeField};
use polymatrix::PolyMatrixRing;
use pyo3::prelude::*;
use truncpoly::TruncRing;

use crate::failure::{Failure, Result};

/// The tables of this many primes are kept between calls.
const KEPT_RINGS: usize = 4;

/// Evaluates an expression with the ring over the narrowest field that takes the prime.
macro_rules! in_field {
    ($prime:expr, |$ring:ident| $body:expr) => {
        match $crate::held::Ring::of($prime)? {
            $crate::held::Ring::Narrow(ref $ring) => $body,
            $crate::held::Ring::Wide(ref $ring) => $body,
        }
    };
}

/// The same if there is a prime, and the second expression over Q.
macro_rules! in_any_field {
    ($prime:expr, |$ring:ident| $body:expr, $over_q:expr) => {
        match $prime {
            Some(prime) => in_field!(prime, |$ring| $body),
            None => $over_q,
        }
    };
}

#[derive(Clone)]
pub(crate) enum Ring {
    Narrow(PolyMatrixRing<Fp32>),
    Wide(PolyMatrixRing<Fp64>),
}

/// Nobody waits for this lock, since the thread that holds it may have been lost in a fork.
static RINGS: Mutex<Vec<(u64, Ring)>> = Mutex::new(Vec::new());

impl Ring {
    pub(crate) fn of(prime: u64) -> Result<Self> {
        let mut kept = RINGS.try_lock().ok();
        if let Some((_, ring)) = kept.iter().flat_map(|kept| kept.iter()).find(|k| k.0 == prime) {
            return Ok(ring.clone());
        }
        let ring = match Fp32::new(prime) {
            Ok(field) => Self::Narrow(PolyMatrixRing::new(field)),
            Err(_) => Self::Wide(PolyMatrixRing::new(Fp64::new(prime)?)),
        };
        if let Some(kept) = &mut kept {
            kept.truncate(KEPT_RINGS - 1);
            kept.insert(0, (prime, ring.clone()));
        }
        Ok(ring)
    }

    /// Lets go of all tables and work buffers.
    pub(crate) fn forget_all() {
        if let Ok(mut kept) = RINGS.try_lock() {
            kept.clear();
        }
    }
}

pub(crate) fn truncated<F: Field>(
    ring: &PolyMatrixRing<F>,
    precision: usize,
) -> Result<TruncRing<F>> {
    Ok(TruncRing::from_poly_ring(ring.poly_ring().clone(), precision)?)
}

/// The SIMD level of the field. Raises if the number is no prime.
#[pyfunction]
pub(crate) fn simd_level(prime: u64) -> PyResult<String> {
    Ok(in_field!(prime, |ring| ring.field().simd_level().to_string()))
}

/// A shared value over F_p, or over Q. Its type follows from the prime and from who holds it.
#[derive(Clone)]
pub(crate) struct Held {
    pub(crate) prime: Option<u64>,
    value: Arc<dyn Any + Send + Sync>,
}

impl Held {
    pub(crate) fn new(prime: Option<u64>, value: impl Any + Send + Sync) -> Self {
        Self { prime, value: Arc::new(value) }
    }

    pub(crate) fn modular(field: impl PrimeField, value: impl Any + Send + Sync) -> Self {
        Self::new(Some(field.characteristic()), value)
    }

    /// The value, if it is over the field with this prime.
    pub(crate) fn get<T: Any>(&self, prime: Option<u64>) -> Result<&T> {
        let name = |prime: Option<u64>| prime.map_or("Q".into(), |prime| format!("F_{prime}"));
        self.value.downcast_ref().filter(|_| prime == self.prime).ok_or_else(|| {
            Failure::input(format!("the fields differ: {} and {}", name(prime), name(self.prime)))
        })
    }

    pub(crate) fn over<T: Any>(&self, field: impl PrimeField) -> Result<&T> {
        self.get(Some(field.characteristic()))
    }
}

pub(crate) fn needs_prime(what: &str) -> Failure {
    Failure::input(format!("{what} needs a prime field; give prime="))
}
