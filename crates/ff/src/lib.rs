#![doc = include_str!("../README.md")]

mod display;
mod field;
mod fp;
mod integer;
#[allow(unsafe_code)]
mod kernel;
mod level;
mod matrix;
mod monitor;
mod montgomery;
pub mod parallel;
#[doc(hidden)]
pub mod plumbing;
#[cfg(feature = "parallel")]
mod pool;
mod primality;
mod sampler;
#[allow(unsafe_code)]
mod simd;
mod update;

pub use display::{DisplayElem, Table};
pub use field::{Field, FieldError, PrimeField};
pub use fp::{Elem32, Elem64, Fp32, Fp64};
pub use integer::Integer;
pub use kernel::zeros::zeros;
pub use level::SimdLevel;
pub use matrix::{Echelon, Matrix, MatrixMut, MatrixRef, MatrixRing, ShapeError};
pub use monitor::{Cancelled, Monitor, Progress};
pub use primality::is_prime;
pub use sampler::Sampler;
pub use update::Update;
