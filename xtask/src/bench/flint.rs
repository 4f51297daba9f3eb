//! FLINT, built for this processor from the source that the crate `flint3-sys` ships.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::peers::{self, root};

pub(super) const INSTALL: &str =
    "apt install g++ make autoconf automake libtool libgmp-dev libmpfr-dev";

/// The modules that the driver runs, which are a fifth of FLINT.
const MODULES: &str = "fft fft_small fmpz fmpz_mat fmpz_vec generic_files gr gr_generic gr_poly \
                       gr_vec mpn_extras nmod nmod_mat nmod_poly nmod_poly_mat nmod_vec perm \
                       thread_pool thread_support ulong_extras";
/// The few files that it needs of other modules.
const FILES: [&str; 6] = [
    "fmpz_poly/clear",
    "fmpz_poly/fit_length",
    "fmpz_poly/init",
    "fmpz_poly/normalise",
    "fmpz_poly/realloc",
    "fmpz_poly/truncate",
];
const LIBRARIES: [&str; 4] = ["-static", "-pthread", "-lmpfr", "-lgmp"];

/// Builds the library in `built` unless it is there, and returns the compiler's flags for it.
pub(super) fn flags(built: &Path) -> Result<Vec<OsString>> {
    let folder = built.join("flint-source");
    let run = |command: &mut Command| peers::run(command.current_dir(&folder), "", INSTALL);
    if !folder.join("Makefile").exists() {
        eprintln!("building FLINT, which takes some minutes once");
        std::fs::create_dir_all(&folder)?;
        run(Command::new("cp").arg("-Rp").arg(source()?.join(".")).arg("."))?;
        run(Command::new("sh").arg("bootstrap.sh"))?;
        let options = ["--disable-shared", "--enable-static", "CFLAGS=-O3 -std=c11 -march=native"];
        run(Command::new("sh").arg("configure").args(options))?;
    }
    let config = std::fs::read_to_string(folder.join("src/flint-config.h"))?;
    ensure!(config.contains("#define FLINT_HAVE_FFT_SMALL 1"), "this processor has no fft_small");
    // At -O3, GCC 12 runs out of registers in the integer products of this file.
    run(Command::new("make").args(["build/fft_small/mpn_mul.o", "fft_small_CFLAGS=-O2"]))?;
    let objects = MODULES.split_whitespace().map(|module| format!("build/{module}_merged.o"));
    let objects = objects.chain(FILES.map(|file| format!("build/{file}.o")));
    let jobs = format!("-j{}", std::thread::available_parallelism()?);
    run(Command::new("make").arg(jobs).args(objects.clone()))?;

    // The tables of methods name functions of other modules, and end at a null pointer. So each such
    // function is defined, as `abort`. A first link finds them.
    let lenient = ["-o", "probe", "-Wl,--unresolved-symbols=ignore-all,--emit-relocs"];
    run(Command::new("g++").args(lenient).args(objects.clone()).args(LIBRARIES))?;
    let symbols = run(Command::new("nm").args(["--undefined-only", "probe"]))?;
    let missing = symbols.lines().filter_map(|line| line.trim().strip_prefix("U "));
    let script: String = missing.map(|name| format!("PROVIDE({name} = abort);\n")).collect();
    std::fs::write(folder.join("missing.ld"), script)?;

    let files = ["src".into()].into_iter().chain(objects).chain(["missing.ld".into()]);
    let paths = files.map(|name| folder.join(name).into());
    Ok(["-I".into()].into_iter().chain(paths).chain(LIBRARIES.map(OsString::from)).collect())
}

/// Has cargo fetch the crate, and finds FLINT in it.
fn source() -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["metadata", "--format-version=1"])
        .current_dir(root().join("xtask/peers/timing/flint"));
    let metadata: Value = serde_json::from_str(&peers::run(&mut cargo, "", "the crate registry")?)?;
    let packages = metadata["packages"].as_array().context("cargo lists no packages")?;
    let package = packages.iter().find(|package| package["name"] == "flint3-sys");
    let manifest = package.and_then(|package| package["manifest_path"].as_str());
    Ok(Path::new(manifest.context("cargo does not list flint3-sys")?).with_file_name("flint"))
}
