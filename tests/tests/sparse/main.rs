//! Sparse matrices. One binary holds these tests, so that the generic code is compiled once.

mod linear;
mod long;
mod square;
mod usage;
