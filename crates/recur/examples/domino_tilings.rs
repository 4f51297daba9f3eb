//! Tilings of a 2×k strip by squares and dominoes, counted by their number of dominoes.
//!
//! From the first eight counts it finds the recurrence, and then the count for k = 10^18.

use recur::{Field, Fp32, PrimeField, Sequence, TruncRing, annihilator};

/// The coefficient of x^i in term k counts the tilings with i dominoes.
const COUNTS: [[u32; 4]; 8] = [
    [1, 0, 0, 0],
    [1, 1, 0, 0],
    [1, 4, 2, 0],
    [1, 7, 11, 3],
    [1, 10, 29, 26],
    [1, 13, 56, 94],
    [1, 16, 92, 234],
    [1, 19, 137, 473],
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let field = Fp32::new(1_000_000_007)?;
    let ring = TruncRing::new(field, 4)?;
    let found = annihilator(&Sequence::from_integers(&ring, 1, COUNTS.concat())?)?;
    println!("{} with {} terms to spare", found.ideal(), found.surplus());

    let far = found.term(10u128.pow(18));
    // One domino has 3k - 2 places.
    assert_eq!(far[1], field.elem(3 * 10i64.pow(18) - 2));
    println!("three dominoes: {} (SIMD level: {})", field.to_u64(far[3]), field.simd_level());
    Ok(())
}
