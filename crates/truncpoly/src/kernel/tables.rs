//! What the transforms of one field keep between calls.

use std::sync::{Arc, OnceLock};

use ff::dispatch;
use ff::plumbing::{Isa, Lanes, Modulus, Mont64};

use super::Engine;
use super::buffer::Pool;
use super::roots::{Form, Roots, centered};

/// The largest primes below 2^49, and below 2^48, that are 1 modulo 3·2^32.
pub(super) static FLOAT_PRIMES: [Prime; 4] =
    primes([0x1_fffe_0000_0001, 0x1_ff92_0000_0001, 0x1_ff8c_0000_0001, 0x1_ff77_0000_0001]);
pub(super) static FUSED_PRIMES: [Prime; 4] =
    primes([0xffc3_0000_0001, 0xffb7_0000_0001, 0xffb1_0000_0001, 0xff96_0000_0001]);

/// Residues of a prime below this are taken as signed values, and handled as doubles.
pub(super) const FLOAT_LIMIT: u64 = 1 << 49;

/// A modulus with what its arithmetic needs, so that no transform divides.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prime {
    pub(super) value: u64,
    pub(super) float: f64,
    pub(super) reciprocal: f64,
    /// Its inverse modulo 2^64, if it is odd.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    pub(super) inverse: u64,
    /// The low word of 2^76 divided by it.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    pub(super) quotient: u64,
}

impl Prime {
    const fn new(value: u64) -> Self {
        let (mut inverse, mut bits) = (value, 3);
        while bits < 64 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(value.wrapping_mul(inverse)));
            bits *= 2;
        }
        let (float, quotient) = (value as f64, ((1 << 76) / value as u128) as u64);
        Self { value, float, reciprocal: 1.0 / float, inverse, quotient }
    }
}

const fn primes([a, b, c, d]: [u64; 4]) -> [Prime; 4] {
    [Prime::new(a), Prime::new(b), Prime::new(c), Prime::new(d)]
}

#[derive(Debug)]
pub(crate) struct Tables {
    pub(super) isa: Isa,
    /// The cells in a vector.
    pub(super) width: usize,
    pub(super) modulus: Modulus,
    pub(super) p: Prime,
    /// Whether the fixed primes are multiplied by IFMA.
    pub(super) fused: bool,
    /// 1/R mod p, for the field's Montgomery factor R.
    pub(super) unscale: u64,
    pub(super) pool: Arc<Pool>,
    complex: OnceLock<Box<Roots>>,
    narrow: OnceLock<Box<Roots>>,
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
    /// q_i/Q mod q_i, times what the pointwise product divides by.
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
        #[cfg(target_arch = "x86_64")]
        let fused = isa.ifma().is_some();
        #[cfg(not(target_arch = "x86_64"))]
        let fused = false;
        Self {
            isa,
            width: dispatch!(isa, |simd| width(simd)),
            modulus,
            p: Prime::new(p),
            fused,
            unscale,
            pool: Arc::default(),
            complex: OnceLock::new(),
            narrow: OnceLock::new(),
            native: OnceLock::new(),
            fixed: Default::default(),
            remainders: Default::default(),
        }
    }

    pub(super) fn fixed_primes(&self) -> &'static [Prime; 4] {
        if self.fused { &FUSED_PRIMES } else { &FLOAT_PRIMES }
    }

    /// The roots for one part of a spectrum.
    pub(super) fn roots(&self, engine: Engine, part: usize) -> &Roots {
        let (slot, q, form) = match engine {
            Engine::Narrow => (&self.narrow, self.p.value, Form::Narrow),
            Engine::Native => (&self.native, self.p.value, Form::Float),
            Engine::Float(_) => (&self.fixed[part], FLOAT_PRIMES[part].value, Form::Float),
            Engine::Fused(_) => (&self.fixed[part], FUSED_PRIMES[part].value, Form::Fused),
            _ => return self.complex.get_or_init(|| Box::new(Roots::complex(self.width))),
        };
        slot.get_or_init(|| Box::new(Roots::modular(q, form, self.width)))
    }

    /// For the first `count` fixed primes.
    pub(super) fn remainders(&self, count: usize) -> &Remainders {
        self.remainders[count - 1].get_or_init(|| {
            let (p, modulus) = (self.p.value, Mont64::new(self.p.value));
            let primes = &self.fixed_primes().map(|prime| prime.value)[..count];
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
                let (m, scale) = (Mont64::new(q), if self.fused { 1 << 52 } else { 1 });
                inverses[i] = centered(m.mul(m.inv(m.encode(without(q, q))), scale % q), q);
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
