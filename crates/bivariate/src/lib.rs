#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod buchberger;
mod display;
mod division;
mod error;
mod ideal;
mod lazard;
mod pade;
mod poly;
mod reduction;
mod ring;
mod staircase;
mod tuning;

pub use division::SeriesDivisor;
pub use error::Error;
pub use ideal::Ideal;
pub use lazard::LazardFactor;
pub use pade::Approximant;
pub use poly::BiPoly;
pub use ring::BiRing;
pub use staircase::{Monomial, Staircase};
pub use {ff, truncpoly};
