//! `cargo xtask release-check`: what a user of the committed sources gets, tried outside the checkout.

mod python;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use recur::ff::SimdLevel;

use crate::peers::{self, root};

/// The folders and packages of the libraries, lowest first.
pub(crate) const LIBRARIES: [(&str, &str); 8] = [
    ("ff", "truncpoly-ff"),
    ("truncpoly", "truncpoly"),
    ("polymatrix", "polymatrix"),
    ("bivariate", "bivariate"),
    ("recur", "truncpoly-recur"),
    ("sparse-wiedemann", "sparse-wiedemann"),
    ("exact", "truncpoly-exact"),
    ("formats", "truncpoly-formats"),
];

const EXAMPLE: [&str; 4] =
    ["annihilator", "examples/domino-tilings.txt", "--prime=1000000007", "--precision=8"];

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// The libraries and the program
    Rust,
    /// The wheel, the source distribution and the git URL, with `$PYTHON` or else `python3`
    Python,
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// What to check [default: both]
    part: Option<Part>,
    /// Where cargo builds the Python package [default: a folder that is removed at the end]
    #[arg(long, value_name = "FOLDER")]
    python_target: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let scratch = std::env::temp_dir().join(format!("recur-release-check-{}", std::process::id()));
    std::fs::create_dir(&scratch)?;
    let url = format!("file://{}", root().canonicalize()?.display());
    let check = || {
        if args.part != Some(Part::Python) {
            libraries(&scratch, &url)?;
            program(&scratch, &url)?;
        }
        if args.part != Some(Part::Rust) {
            let target = args.python_target.clone().unwrap_or_else(|| scratch.join("target"));
            python::check(&scratch, &std::path::absolute(target)?, &url)?;
        }
        Ok(())
    };
    let outcome = check();
    std::fs::remove_dir_all(&scratch)?;
    outcome
}

fn cargo(folder: &Path, scratch: &Path, words: &[&str]) -> Result<String> {
    let mut command = Command::new(env!("CARGO"));
    command.args(words).current_dir(folder).env("CARGO_TARGET_DIR", scratch.join("target"));
    peers::run(command.env_remove("RECUR_SIMD"), "", "the registry")
        .with_context(|| format!("cargo {}", words.join(" ")))
}

/// Runs the examples of each library from a crate that has it as its only dependency.
fn libraries(scratch: &Path, url: &str) -> Result<()> {
    let level = SimdLevel::supported().last().context("no SIMD level")?;
    for (index, (folder, package)) in LIBRARIES.into_iter().enumerate() {
        let outside = scratch.join(folder);
        std::fs::create_dir_all(outside.join("src"))?;
        for defaults in [true, false] {
            let dependency =
                format!("{package} = {{ git = \"{url}\", default-features = {defaults} }}");
            let manifest = format!(
                "[package]\nname = \"outside\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n"
            );
            std::fs::write(outside.join("Cargo.toml"), manifest)?;
            let mut printed = String::new();
            for example in std::fs::read_dir(root().join("crates").join(folder).join("examples"))? {
                std::fs::copy(example?.path(), outside.join("src/main.rs"))?;
                // A copy may keep its old time, which would spare it the build.
                std::fs::File::options()
                    .write(true)
                    .open(outside.join("src/main.rs"))?
                    .set_modified(std::time::SystemTime::now())?;
                printed += &cargo(&outside, scratch, &["run", "--release"])?;
            }
            ensure!(
                printed.contains(&format!("SIMD level: {level}")),
                "{package} is not at {level}:\n{printed}"
            );

            let tree =
                cargo(&outside, scratch, &["tree", "--prefix", "none", "--edges", "normal"])?;
            let higher = LIBRARIES[index + 1..].iter().map(|library| library.1);
            let mut unwanted =
                higher.chain(["clap", "serde", "indicatif"]).chain((!defaults).then_some("rayon"));
            let found = unwanted
                .find(|name| tree.lines().any(|line| line.starts_with(&format!("{name} "))));
            ensure!(found.is_none(), "{package} pulls in {found:?}");
            println!("{package} works alone, with default-features = {defaults}");
        }
    }
    Ok(())
}

/// Installs the program from its packages and from git, and runs the README's example with both.
fn program(scratch: &Path, url: &str) -> Result<()> {
    let packages = LIBRARIES.map(|library| library.1).into_iter().chain(["recur-cli"]);
    let words: Vec<_> =
        ["package"].into_iter().chain(packages.flat_map(|package| ["-p", package])).collect();
    cargo(&root(), scratch, &words)?;
    println!("all packages verify");

    let unpacked = |package: &str| -> PathBuf {
        scratch.join("target/package").join(format!("{package}-{}", env!("CARGO_PKG_VERSION")))
    };
    let patch = |package| {
        format!("--config=patch.crates-io.{package}.path=\"{}\"", unpacked(package).display())
    };
    let mut from_packages = LIBRARIES.map(|library| patch(library.1)).to_vec();
    from_packages.push(format!("--path={}", unpacked("recur-cli").display()));
    let readme = std::fs::read_to_string(root().join("README.md"))?;
    for (name, source) in
        [("packages", from_packages), ("git", vec![format!("--git={url}"), "recur-cli".into()])]
    {
        let words: Vec<_> = ["install", "--root", name]
            .into_iter()
            .chain(source.iter().map(String::as_str))
            .collect();
        cargo(scratch, scratch, &words)?;
        let mut program = Command::new(scratch.join(name).join("bin/recur"));
        let printed = peers::run(program.args(EXAMPLE).current_dir(root()), "", "cargo install")?;
        ensure!(
            !printed.is_empty() && readme.contains(&printed),
            "the README does not show this output:\n{printed}"
        );
        println!("the program installs from {name} and runs the example");
    }
    Ok(())
}
