//! Cyclic products by vectorised transforms on doubles.
//!
//! One set of passes serves two kinds of arithmetic. Small primes use a complex FFT, which is about
//! three times cheaper, when its rounding error is provably below 1/2. All others use exact
//! number-theoretic transforms modulo primes below 2^49: p itself if it has the roots of unity, else
//! as many fixed primes as the integer product needs.

mod arithmetic;
mod buffer;
mod butterflies;
mod matrix;
mod pack;
mod passes;
mod plan;
mod roots;
mod tables;
mod unpack;

pub(crate) use buffer::Spectrum;
pub(crate) use plan::{Engine, Load, Plan, Target};
pub(crate) use tables::Tables;
