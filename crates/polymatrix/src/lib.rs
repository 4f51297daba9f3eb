#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod approximant;
mod characteristic;
mod degrees;
mod dense;
mod determinant;
mod division;
mod error;
mod forms;
mod kernel;
mod matrix;
mod minors;
mod mul;
#[doc(hidden)]
pub mod plumbing;
mod rank;
mod relation;
mod ring;
mod row_space;
mod rows;
mod smith;
mod solve;
mod text;
mod tuning;
mod workspace;

pub use degrees::Pivot;
pub use error::Error;
pub use ff;
#[doc(no_inline)]
pub use ff::{Field, Fp32, Fp64, Monitor, PrimeField, Sampler};
pub use forms::Form;
pub use matrix::PolyMatrix;
pub use ring::PolyMatrixRing;
pub use truncpoly;
#[doc(no_inline)]
pub use truncpoly::Poly;
