//! NTL, built for this processor from the source that Debian ships.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::peers;

pub(super) const INSTALL: &str =
    "apt install g++ make dpkg-dev libgmp-dev, with deb-src among apt's sources";

/// Builds the library in `built` unless it is there, and returns the compiler's flags for it.
pub(super) fn flags(built: &Path) -> Result<Vec<OsString>> {
    let folder = built.join("ntl-source");
    let run = |script: &str| {
        peers::run(Command::new("sh").args(["-ec", script]).current_dir(&folder), "", INSTALL)
    };
    if !folder.join("src/ntl.a").exists() {
        eprintln!("building NTL, which takes some minutes once");
        std::fs::create_dir_all(&folder)?;
        run("apt-get source --download-only ntl; tar xf ntl_*.orig.tar.* --strip-components=1")?;
        run("cd src; ./configure NATIVE=on TUNE=x86 NTL_THREADS=off CXXFLAGS=-O2")?;
        run(&format!("make -C src -j{}", std::thread::available_parallelism()?))?;
    }
    let [headers, library] = ["include", "src/ntl.a"].map(|name| folder.join(name).into());
    Ok(vec!["-I".into(), headers, library, "-lgmp".into()])
}
