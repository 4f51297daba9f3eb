//! Counts partitions by inverting Euler's series, and checks Ramanujan's congruence on all of them.

use truncpoly::TruncRing;
use truncpoly::ff::{Field, Fp32, PrimeField};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (field, count) = (Fp32::new(11)?, 100_000);
    let ring = TruncRing::new(field, count)?;

    // The product of all 1 - x^k has the terms ±x^(k(3k - 1)/2), for all integers k.
    let mut euler = vec![0; count];
    for k in -300..=300i64 {
        if let Some(coeff) = euler.get_mut((k * (3 * k - 1) / 2) as usize) {
            *coeff = if k % 2 == 0 { 1 } else { -1 };
        }
    }
    let partitions = ring.inv(&ring.elem(euler))?;

    assert_eq!(field.to_u64(partitions.coeff(100)), 190_569_292 % 11);
    assert!(partitions.iter().skip(6).step_by(11).all(|&c| field.is_zero(c)));
    println!("11 divides p(11k + 6) up to {count} (SIMD level: {})", field.simd_level());
    Ok(())
}
