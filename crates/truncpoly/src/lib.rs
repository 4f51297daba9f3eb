#![doc = include_str!("../README.md")]

mod berlekamp_massey;
mod block;
mod division;
mod error;
mod euclid;
mod gcd;
mod grid;
#[allow(unsafe_code)]
mod kernel;
mod mul;
mod multipoint;
mod newton;
mod notation;
mod parse;
mod poly;
mod prepared;
mod resultant;
mod ring;
mod taylor;
mod trunc;
mod tuning;
mod window;

pub use berlekamp_massey::Convergent;
pub use block::Block;
pub use error::Error;
pub use ff;
#[doc(no_inline)]
pub use ff::Update;
pub use gcd::{Bezout, HalfGcd};
pub use grid::{Corner, Grid, GridMut};
pub use mul::MulAlgorithm;
pub use multipoint::ProductTree;
pub use newton::newton_steps;
pub use notation::{Coefficient, Notation};
pub use poly::Poly;
pub use prepared::PreparedPoly;
pub use ring::PolyRing;
pub use trunc::TruncRing;
pub use window::{PreparedGrid, ProductPlan, ProductShape};
