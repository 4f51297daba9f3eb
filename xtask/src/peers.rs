//! Running other systems.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// The root of the workspace.
pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// A script of `xtask/peers`, run by `$PYTHON` or else `python3`.
pub(crate) fn python(script: &str) -> Command {
    let mut command = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    command.arg(root().join("xtask/peers").join(script));
    command
}

/// Feeds `input` to a command and returns what it prints. `install` says how to get the program.
pub(crate) fn run(command: &mut Command, input: &str, install: &str) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().with_context(|| format!("cannot run {name}; try: {install}"))?;
    let mut stdin = child.stdin.take().context("no pipe to the peer")?;
    let output = std::thread::scope(|scope| {
        // A peer that stops reading has failed, and its status says so.
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output()
    })?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{name} failed (it needs: {install}):\n{}", errors.trim());
    Ok(String::from_utf8(output.stdout)?)
}
