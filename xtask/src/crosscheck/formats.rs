//! The program's formats against what SageMath, PARI/GP, SymPy, NumPy and Singular print and read.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::peers;

const INSTALL: &str = "apt install pari-gp singular; pip install sympy numpy scipy galois \
                       passagemath-modules passagemath-flint passagemath-pari passagemath-repl \
                       passagemath-singular";

/// A case here runs the program some sixty times, so it counts for this many.
const WEIGHT: usize = 100;

pub(super) fn run(count: usize, seed: u64) -> Result<()> {
    let program = build_program()?;
    for name in ["exact.py", "formats.py"] {
        let mut script = peers::python(name);
        script.arg(&program).args([count.div_ceil(WEIGHT).to_string(), seed.to_string()]);
        print!("{}", peers::run(&mut script, "", INSTALL)?);
    }
    Ok(())
}

/// Builds the program and returns its path.
fn build_program() -> Result<PathBuf> {
    let output = Command::new(env!("CARGO"))
        .args(["build", "--release", "--package", "recur-cli", "--message-format", "json"])
        .current_dir(peers::root())
        .output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    messages
        .find_map(|message| Some(message.ok()?["executable"].as_str()?.into()))
        .context("cargo built no program")
}
