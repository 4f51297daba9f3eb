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
    garner: OnceLock<Garner>,
}

/// Constants for finding an integer Σ digit_i·q_0⋯q_(i−1) from its residues, and reducing it.
#[derive(Debug)]
pub(super) struct Garner {
    /// 1/q_j mod q_i, for j < i.
    pub(super) inverses: [[f64; 3]; 4],
    /// q_0⋯q_(i−1) mod p.
    pub(super) places: [u64; 4],
    /// The same divided by R, centered; for p below [`FLOAT_LIMIT`].
    pub(super) weights: [f64; 4],
    /// −2^49 times the sum of the first i + 1 places, mod p.
    pub(super) offsets: [u64; 4],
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
            garner: OnceLock::new(),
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

    pub(super) fn garner(&self) -> &Garner {
        self.garner.get_or_init(|| {
            let p = self.p;
            let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(p)) as u64;
            let modulus = Mont64::new(p);
            let mut inverses = [[0.0; 3]; 4];
            for (i, &q) in PRIMES.iter().enumerate() {
                let m = Mont64::new(q);
                for j in 0..i {
                    inverses[i][j] = centered(m.decode(m.inv(m.encode(PRIMES[j]))), q);
                }
            }
            let places: [u64; 4] =
                std::array::from_fn(|i| PRIMES[..i].iter().fold(1, |place, &q| times(place, q)));
            let offset = |i| {
                places[..=i]
                    .iter()
                    .fold(0, |sum, &place| modulus.sub(sum, times(place, FLOAT_LIMIT)))
            };
            let weights = places.map(|place| centered(times(place, self.unscale), p));
            Garner { inverses, places, weights, offsets: std::array::from_fn(offset), modulus }
        })
    }
}
