//! The crate against definitions. One binary compiles the generic code once.

#[macro_use]
mod common;
mod multipoint;
mod poly;
mod text;
mod windows;
