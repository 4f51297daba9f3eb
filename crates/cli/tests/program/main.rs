//! The program, run as a user runs it.

#[cfg(unix)]
mod checkpoints;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod compatibility;
mod evidence;
mod exact;
mod linear;
#[cfg(unix)]
#[path = "../common/long.rs"]
mod long;
mod matrices;
mod robustness;
mod system;
