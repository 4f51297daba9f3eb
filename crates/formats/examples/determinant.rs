//! Prints the determinant of a matrix file modulo 9001: `cargo run --example determinant FILE`.

use formats::recur::Field;
use formats::{Format, Input, Reader, sparse_wiedemann, write};

const SAMPLE: &str = "%%MatrixMarket matrix array integer general\n2 2\n1\n2\n3\n4\n";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let input = std::env::args_os().nth(1).map_or(Input::bytes("sample", SAMPLE), Input::file);
    let entries = Reader::new().with_prime(9001).matrix(input)?;
    let ring = entries.values().ring()?;
    println!("SIMD level: {}", ring.field().simd_level());
    let determinant = sparse_wiedemann::determinant(&entries.to_sparse(&ring)?)?;
    Ok(write::determinant(std::io::stdout(), Format::Text, &ring, &determinant)?)
}
