//! The recurrence of the domino tilings of a board with four rows, and their number for 200 columns.

use exact::recur::{Field, Fp32};
use exact::{Options, Sequence, guess};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let options = Options::default();
    let counts = Sequence::from_numbers([1, 1, 5, 11, 36, 95, 281, 781, 2245, 6336]);
    let found = guess(&counts, &options)?;
    println!("{found}, which {} terms confirm", found.surplus());
    println!("4 by 200: {}", found.term(200, &options)?[0]);
    println!("SIMD level: {}", Fp32::new(2)?.simd_level());
    Ok(())
}
