#![doc = include_str!("../README.md")]

mod berlekamp_massey;
mod division;
mod error;
mod gcd;
mod grid;
#[allow(unsafe_code)]
mod kernel;
mod mul;
#[doc(hidden)]
pub mod plumbing;
mod poly;
mod prepared;
mod ring;
mod trunc;
mod tuning;
mod window;

pub use error::Error;
pub use ff;
pub use gcd::{Bezout, HalfGcd};
pub use mul::MulAlgorithm;
pub use poly::Poly;
pub use prepared::PreparedPoly;
pub use ring::PolyRing;
pub use trunc::TruncRing;
