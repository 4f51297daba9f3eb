//! Ideals and annihilators against the oracles. One binary compiles the generic code once.

mod annihilators;
mod ideals;
