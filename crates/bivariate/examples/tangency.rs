//! Measures how closely two plane curves touch on the line x = 0.

use bivariate::ff::{Field, Fp32};
use bivariate::{BiRing, Ideal};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ring = BiRing::new(Fp32::new(9001)?, 8)?;
    // The circle y^2 - 2y + x^2 and the parabola 2y - x^2, which follows it at the origin.
    let circle = ring.poly([vec![0, 0, 1], vec![-2], vec![1]]);
    let parabola = ring.poly([vec![0, 0, -1], vec![2]]);
    let contact = Ideal::from_generators(&ring, &[circle, parabola]);

    let multiplicity = contact.staircase().dimension();
    assert_eq!(multiplicity, Some(4));
    println!("{contact} has multiplicity 4 (SIMD level: {})", ring.field().simd_level());
    Ok(())
}
