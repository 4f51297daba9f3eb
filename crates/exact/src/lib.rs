#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod annihilator;
mod arithmetic;
mod error;
mod extend;
mod guess;
mod ideal;
mod integer;
mod lift;
mod matrix;
mod options;
mod polynomial;
mod reduction;
mod sequence;
mod tuning;

pub use annihilator::{Annihilator, annihilator};
#[doc(no_inline)]
pub use dashu_ratio::RBig;
pub use error::Error;
pub use guess::{Recurrence, guess};
pub use ideal::Ideal;
pub use matrix::{Matrix, charpoly, determinant, kernel, minimal_polynomial, rank, solve};
pub use options::Options;
pub use polynomial::Polynomial;
#[doc(no_inline)]
pub use recur::{Doubt, Monitor, Staircase};
pub use sequence::Sequence;
#[doc(no_inline)]
pub use sparse_wiedemann::{Checkpoint, KernelForm, Notice, Side, Team};
pub use {recur, sparse_wiedemann};
