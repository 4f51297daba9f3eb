//! How the residues of one prime are cut into planes, and put together again.

use std::cell::Cell;

use crate::matrix::tuning;
use crate::montgomery::Mont64;
use crate::plumbing::Modulus;

/// Added to a sum, whose size is at most 2^53, to make it unsigned.
pub(super) const LIFT: u64 = 1 << 53;
/// A sum is cut here into two digits, which are small enough to be reduced in lanes.
pub(super) const DIGIT: u64 = 1 << 26;

/// The constants of one prime.
#[derive(Clone, Copy)]
pub(super) struct Scheme {
    pub(super) modulus: Mont64,
    pub(super) reciprocal: f64,
    pub(super) planes: usize,
    /// The base t of the limbs, a power of two, and its inverse.
    pub(super) base: [f64; 2],
    /// The longest sum that is exact.
    pub(super) depth: usize,
    /// What the sum of each plane is multiplied by. With fewer than five planes this includes 1/R.
    pub(super) weights: [u64; 5],
    /// −`LIFT` times the sum of the weights, modulo p.
    pub(super) offset: u64,
    /// For five planes, the weights of the low and the high digit of each sum, with 1/R: as signed
    /// values of least size, and those divided by p.
    pub(super) digit_weights: [[(i64, f64); 2]; 5],
}

impl Scheme {
    /// Each thread remembers its last scheme, as small products come in long runs.
    pub(super) fn of(modulus: Modulus) -> Self {
        thread_local! {
            static LAST: Cell<Option<([u64; 2], Scheme)>> = const { Cell::new(None) };
        }
        let key = match modulus {
            Modulus::Narrow(m) => [m.p.into(), m.decode(1).into()],
            Modulus::Wide(m) => [m.p, m.decode(1)],
        };
        let known = LAST.get().filter(|last| last.0 == key);
        let (_, scheme) = known.unwrap_or_else(|| (key, Self::new(key[0], key[1])));
        LAST.set(Some((key, scheme)));
        scheme
    }

    /// `unscale` is 1/R modulo p, for the Montgomery factor R of the field.
    fn new(p: u64, unscale: u64) -> Self {
        let (m, planes) = (Mont64::new(p), tuning::planes(p));
        let t = 1i128 << (p.ilog2() + 1).div_ceil(if planes == 5 { 3 } else { 2 });
        // The 128-bit reduction of five planes divides by R itself.
        let factor = if planes == 5 { m.inv(m.encode(6)) } else { m.encode(unscale) };
        let weights = interpolation(planes, t)
            .map(|weight| m.mul(weight.rem_euclid(p.into()) as u64, factor));
        let offset = weights.iter().fold(0, |sum, &w| m.sub(sum, m.mul(w, m.encode(LIFT))));
        let signed =
            |value: u64| (if value > p / 2 { value.wrapping_sub(p) } else { value }) as i64;
        let digit_weights = weights.map(|weight| {
            [1, DIGIT]
                .map(|digit| signed(m.mul(weight, digit % p)))
                .map(|w| (w, w as f64 / p as f64))
        });
        // Doubles are exact up to 2^53. Reducing in them, with fewer planes, needs one spare bit.
        let room = 2f64.powi(if planes == 5 { 53 } else { 52 });
        let depth =
            ((room / largest_product(planes, p, t as f64)) as usize).min(tuning::LIMB_DEPTH);
        let (reciprocal, base) = (1.0 / p as f64, [t as f64, 1.0 / t as f64]);
        Self { modulus: m, reciprocal, planes, base, depth, weights, offset, digit_weights }
    }
}

/// The weights that turn the products of the planes into the value of the product at t. For five
/// planes they are six times too large, which makes them integers.
fn interpolation(planes: usize, t: i128) -> [i128; 5] {
    match planes {
        1 => [1, 0, 0, 0, 0],
        2 => [1, t, 0, 0, 0],
        3 => [1 - t, t, t * t - t, 0, 0],
        _ => {
            let (down, up, two) = (t - 1, t + 1, t - 2);
            let at_two = t * down * up;
            [3 * down * up * two, -3 * t * up * two, -t * down * two, at_two, 6 * at_two * two]
        }
    }
}

/// A bound on the product of two planes. A residue has size at most p/2, and a limb below the top one
/// at most t/2 + 1.
fn largest_product(planes: usize, p: u64, t: f64) -> f64 {
    let (half, limb) = ((p / 2) as f64, t / 2.0 + 1.0);
    match planes {
        1 => half * half,
        2 => half * limb,
        // The largest planes are the values at 1, and at 2.
        3 => (limb + half / t + 1.0).powi(2),
        _ => (3.0 * limb + 4.0 * (half / t / t + 1.0)).powi(2),
    }
}
