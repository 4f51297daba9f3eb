//! `cargo xtask cross`: the tests on 64-bit ARM, under `qemu-user`.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::peers::root;

const TARGET: &str = "aarch64-unknown-linux-gnu";
/// The loader has to get its own C library. With that of Debian's arm64 packages, the first thread hangs.
const RUNNER: &str =
    "qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=/usr/aarch64-linux-gnu/lib";
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const INSTALL: &str = "on Debian, install qemu-user, gcc-aarch64-linux-gnu and libc6-dev-arm64-cross; \
    then `rustup target add aarch64-unknown-linux-gnu`, or `dpkg --add-architecture arm64` and install \
    rustc-web and libstd-rust-web-dev:arm64";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Arguments for `cargo test` [default: the libraries and the tests that span them]
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    words: Vec<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    for tool in ["qemu-aarch64", "aarch64-linux-gnu-gcc"] {
        ensure!(
            Command::new(tool).arg("--version").output().is_ok(),
            "{tool} is missing; {INSTALL}"
        );
    }
    let rustc = ["rustc", DEBIAN_RUSTC].into_iter().find(|rustc| has_target(rustc));
    let Some(rustc) = rustc else {
        anyhow::bail!("no compiler has the target {TARGET}; {INSTALL}")
    };

    // The tests of the program start it as a child, which the emulator does not follow.
    let libraries =
        ["--workspace", "--exclude=recur-cli", "--exclude=xtask", "--exclude=benches", "--tests"];
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--target", TARGET, "--target-dir", "target/cross"]).current_dir(root());
    if args.words.is_empty() {
        cargo.args(libraries)
    } else {
        cargo.args(&args.words)
    };
    cargo
        .env("RUSTC", rustc)
        .env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", "aarch64-linux-gnu-gcc")
        .env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER", RUNNER);
    ensure!(cargo.status()?.success(), "the tests failed on {TARGET}");
    Ok(())
}

fn has_target(rustc: &str) -> bool {
    let printed =
        Command::new(rustc).args(["--print", "target-libdir", "--target", TARGET]).output();
    printed.is_ok_and(|printed| Path::new(String::from_utf8_lossy(&printed.stdout).trim()).is_dir())
}
