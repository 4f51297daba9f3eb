//! The program, run as a user runs it.

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod compatibility;
mod evidence;
mod exact;
mod linear;
mod matrices;
mod robustness;
mod system;
