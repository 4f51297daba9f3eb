//! The Python package, installed in each of the ways that a user has.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::peers;

const NEEDS: &str = "git, Python 3.10 or later with venv, and the registry";

/// Installs the wheel, the source distribution and the git URL, each in a fresh virtual environment,
/// and runs the README's example and the program.
pub(super) fn check(scratch: &Path, target: &Path, url: &str) -> Result<()> {
    let run = |program: &Path, words: &[&str]| {
        let mut command = Command::new(program);
        command.args(words).current_dir(scratch).env("CARGO_TARGET_DIR", target);
        peers::run(command.env_remove("PYTHONPATH").env_remove("RECUR_SIMD"), "", NEEDS)
            .with_context(|| format!("{} {}", program.display(), words.join(" ")))
    };
    let python = PathBuf::from(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    let environment = |name: &str, requirement: &str| -> Result<PathBuf> {
        run(&python, &["-m", "venv", name])?;
        let programs = scratch.join(name).join(if cfg!(windows) { "Scripts" } else { "bin" });
        run(&programs.join("python"), &["-m", "pip", "install", "--no-cache-dir", requirement])?;
        Ok(programs)
    };
    run(Path::new("git"), &["clone", "--quiet", url, "clone"])?;
    let readme = std::fs::read_to_string(scratch.join("clone/README.md"))?;
    let (example, output) = example(&readme).context("the README has no Python example")?;
    let try_out = |name: &str, requirement: &str| -> Result<()> {
        let programs = environment(name, requirement)?;
        let printed = run(&programs.join("python"), &["-c", example])?;
        ensure!(
            printed.lines().eq(output.lines()),
            "the README does not show this output:\n{printed}"
        );
        let version = run(&programs.join("recur"), &["--version"])?;
        ensure!(version.trim() == concat!("recur ", env!("CARGO_PKG_VERSION")), "it is {version}");
        println!("the Python package installs from {name} and runs the example");
        Ok(())
    };

    // pip's own clone is the newest copy of the sources, so the later builds reuse this one.
    try_out("git", &format!("git+{url}"))?;
    let builder = environment("builder", "build")?.join("python");
    run(&builder, &["-m", "build", "--sdist", "--wheel", "--outdir", "dist", "clone"])?;
    for (name, ending) in [("wheel", ".whl"), ("sdist", ".tar.gz")] {
        let files = std::fs::read_dir(scratch.join("dist"))?.map(|file| Ok(file?.path()));
        let mut files = files.collect::<Result<Vec<_>>>()?;
        files.retain(|file| file.to_string_lossy().ends_with(ending));
        ensure!(files.len() == 1, "there is not one {name}, but {files:?}");
        let file = files[0].to_string_lossy();
        ensure!(name != "wheel" || file.contains("-abi3-"), "{file} is for one Python only");
        try_out(name, &file)?;
    }
    Ok(())
}

/// The first block of Python, and the block of text after it.
fn example(readme: &str) -> Option<(&str, &str)> {
    let (code, rest) = readme.split_once("```python\n")?.1.split_once("```")?;
    Some((code, rest.split_once("```text\n")?.1.split_once("```")?.0))
}
