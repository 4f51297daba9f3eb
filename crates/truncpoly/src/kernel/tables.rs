//! What the transforms of one field keep between calls.

use std::sync::{Arc, OnceLock};

use ff::dispatch;
use ff::plumbing::{Isa, Lanes, Modulus, Mont64};

use super::buffer::Pool;
use super::roots::{Roots, centered};

/// The largest primes below 2^49 that are 1 modulo 3·2^32.
pub(super) const PRIMES: [u64; 4] =
    [0x1_fffe_0000_0001, 0x1_ff92_0000_0001, 0x1_ff8c_0000_0001, 0x1_ff77_0000_0001];

/// Residues of a prime below this are handled as doubles.
pub(super) const FLOAT_LIMIT: u64 = 1 << 49;

#[derive(Debug)]
pub(crate) struct Tables {
    pub(super) isa: Isa,
    /// The lanes in a vector.
    pub(super) width: usize,
    pub(super) p: u64,
    /// 1/R mod p, for the field's Montgomery factor R.
    pub(super) unscale: u64,
    pub(super) pool: Arc<Pool>,
    complex: OnceLock<Box<Roots>>,
    native: OnceLock<Box<Roots>>,
    fixed: [OnceLock<Box<Roots>>; 4],
    remainders: [OnceLock<Box<Remainders>>; 4],
}

/// Constants for the explicit Chinese remainder theorem with k primes, whose product is Q.
///
/// An integer of size below Q/2 is Σ y_i·Q/q_i − r·Q, where y_i is its residue divided by Q/q_i modulo
/// q_i, and r is Σ y_i/q_i rounded.
#[derive(Debug)]
pub(super) struct Remainders {
    /// q_i/Q mod q_i.
    pub(super) inverses: [f64; 4],
    /// Q/q_i for each prime and then −Q, modulo p.
    pub(super) weights: [u64; 5],
    /// The same divided by R, as signed values of least size.
    pub(super) unscaled: [i64; 5],
    /// Those divided by p.
    pub(super) ratios: [f64; 5],
    /// −2^49 times the sum of the weights, modulo p.
    pub(super) offset: u64,
    pub(super) modulus: Mont64,
}

impl Tables {
    pub(crate) fn new(isa: Isa, modulus: Modulus) -> Self {
        fn width<S: Lanes>(_: S) -> usize {
            S::WIDTH
        }
        let (p, unscale) = match modulus {
            Modulus::Narrow(modulus) => (modulus.p.into(), modulus.decode(1).into()),
            Modulus::Wide(modulus) => (modulus.p, modulus.decode(1)),
        };
        Self {
            isa,
            width: dispatch!(isa, |simd| width(simd)),
            p,
            unscale,
            pool: Arc::default(),
            complex: OnceLock::new(),
            native: OnceLock::new(),
            fixed: Default::default(),
            remainders: Default::default(),
        }
    }

    pub(super) fn complex_roots(&self) -> &Roots {
        self.complex.get_or_init(|| Box::new(Roots::complex(self.width)))
    }

    pub(super) fn native_roots(&self) -> &Roots {
        self.native.get_or_init(|| Box::new(Roots::modular(self.p, self.width)))
    }

    pub(super) fn fixed_roots(&self, index: usize) -> &Roots {
        self.fixed[index].get_or_init(|| Box::new(Roots::modular(PRIMES[index], self.width)))
    }

    /// For the first `count` fixed primes.
    pub(super) fn remainders(&self, count: usize) -> &Remainders {
        self.remainders[count - 1].get_or_init(|| {
            let (p, primes, modulus) = (self.p, &PRIMES[..count], Mont64::new(self.p));
            let times =
                |a: u64, b: u64, m: u64| (u128::from(a) * u128::from(b) % u128::from(m)) as u64;
            let without = |q: u64, m: u64| {
                primes
                    .iter()
                    .filter(|&&other| other != q)
                    .fold(1, |product, &other| times(product, other, m))
            };
            let (mut inverses, mut weights) = ([0.0; 4], [0; 5]);
            for (i, &q) in primes.iter().enumerate() {
                let m = Mont64::new(q);
                inverses[i] = centered(m.decode(m.inv(m.encode(without(q, q)))), q);
                weights[i] = without(q, p);
            }
            weights[count] = modulus.sub(0, without(0, p));
            let signed =
                |value: u64| (if value > p / 2 { value.wrapping_sub(p) } else { value }) as i64;
            let unscaled = weights.map(|weight| signed(times(weight, self.unscale, p)));
            let ratios = unscaled
                .map(|weight| ((i128::from(weight) << 64) / i128::from(p)) as f64 / 2f64.powi(64));
            let offset = weights
                .iter()
                .fold(0, |sum, &weight| modulus.sub(sum, times(weight, FLOAT_LIMIT, p)));
            Box::new(Remainders { inverses, weights, unscaled, ratios, offset, modulus })
        })
    }
}
