//! Rational reconstruction.

use dashu_int::ops::{BitTest, DivRem};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::remainders::centred;
use crate::integer::{lcm, size};
use crate::tuning;

/// Finds small fractions from their residues. Those of one answer tend to share a denominator, so most
/// take one product, and not Euclid's algorithm.
pub(super) struct Fractions<'a> {
    modulus: &'a IBig,
    /// The most bits of a fraction that is believed.
    room: usize,
    denominator: UBig,
}

impl<'a> Fractions<'a> {
    /// For about `count` residues.
    pub(super) fn new(modulus: &'a IBig, count: usize) -> Self {
        // The spare bits grow with the modulus, so that chance cannot mislead every round.
        let spare = tuning::SPARE_BITS + count.ilog2() as usize + size(modulus) / 64;
        Self { modulus, room: size(modulus).saturating_sub(spare), denominator: UBig::ONE }
    }

    pub(super) fn find(&mut self, residue: IBig) -> Option<RBig> {
        if size(&residue) <= self.room {
            return Some(residue.into());
        }
        let scaled = centred(&residue * &self.denominator, self.modulus);
        if size(&scaled) <= self.room {
            return Some(RBig::from_parts(scaled, self.denominator.clone()));
        }
        let mut rows = [[self.modulus.clone(), IBig::ZERO], [residue, IBig::ONE]];
        euclid(&mut rows, size(self.modulus) / 2);
        let [_, [above, below]] = rows;
        if above.is_zero() || size(&above) + size(&below) > self.room {
            return None;
        }
        let fraction = RBig::from_parts_signed(above, below);
        let common = lcm(std::mem::take(&mut self.denominator), fraction.denominator());
        self.denominator =
            if common.bit_len() < self.room { common } else { fraction.denominator().clone() };
        Some(fraction)
    }
}

/// Euclid's algorithm on the first entries of two rows, until the second has at most `target` bits.
///
/// The steps that remove k bits are found from the top 2k bits and a few more. The last of them may
/// differ from Euclid's own, which is harmless: any unimodular step keeps the lattice of the rows.
fn euclid<const N: usize>(rows: &mut [[IBig; N]; 2], target: usize) {
    const GUARD: usize = 8;
    loop {
        for row in rows.iter_mut().filter(|row| row[0] < IBig::ZERO) {
            row.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
        }
        if rows[0][0] < rows[1][0] {
            rows.swap(0, 1);
        }
        let (high, low) = (size(&rows[0][0]), size(&rows[1][0]));
        if low <= target {
            return;
        }
        let removed = (high - target).saturating_sub(GUARD).min(high / 4);
        if removed >= tuning::EUCLID_BITS && high - low < removed / 2 {
            let shift = high - 2 * removed - GUARD;
            let mut top = [
                [&rows[0][0] >> shift, IBig::ONE, IBig::ZERO],
                [&rows[1][0] >> shift, IBig::ZERO, IBig::ONE],
            ];
            euclid(&mut top, removed + GUARD);
            *rows =
                top.map(|[_, s, t]| std::array::from_fn(|i| &s * &rows[0][i] + &t * &rows[1][i]));
        } else {
            let [first, second] = &mut *rows;
            let (quotient, rest) = (&first[0]).div_rem(&second[0]);
            first[0] = rest;
            (1..N).for_each(|i| first[i] -= &quotient * &second[i]);
        }
    }
}
