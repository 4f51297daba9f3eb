#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod approximant;
mod degrees;
mod dense;
mod determinant;
mod division;
mod error;
mod forms;
mod kernel;
mod matrix;
mod mul;
#[doc(hidden)]
pub mod plumbing;
mod ring;
mod tuning;

pub use degrees::Pivot;
pub use error::Error;
pub use ff;
pub use forms::Form;
pub use matrix::PolyMatrix;
pub use ring::PolyMatrixRing;
pub use truncpoly;
