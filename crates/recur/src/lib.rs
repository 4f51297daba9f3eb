#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod annihilator;
mod continued_fraction;
mod dispatch;
mod error;
mod evidence;
mod extend;
mod factors;
mod hankel;
#[cfg(debug_assertions)]
mod instances;
mod kurakin;
mod memory;
mod options;
mod pade;
mod projection;
mod recurrence;
mod residual;
mod sequence;
mod shortest;
mod tuning;

pub use annihilator::{Annihilator, annihilator, annihilator_with, kurakin_polynomials};
#[doc(no_inline)]
pub use bivariate::{BiPoly, BiRing, Ideal, Monomial, Staircase};
pub use error::Error;
pub use evidence::{Doubt, Evidence};
#[doc(no_inline)]
pub use ff::{Cancelled, Field, Fp32, Fp64, Integer, Monitor, PrimeField, Progress, Sampler};
pub use options::{Algorithm, Options};
pub use recurrence::{MonicRecurrence, any_monic_recurrence, monic_recurrence};
pub use sequence::Sequence;
pub use shortest::{ShortestRecurrence, shortest_recurrence};
#[doc(no_inline)]
pub use truncpoly::{Poly, TruncRing};
pub use {bivariate, ff, polymatrix, truncpoly};
