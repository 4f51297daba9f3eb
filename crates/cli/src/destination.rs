//! Standard output, or a file that is replaced only by a complete result.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result};

#[derive(Debug)]
pub(crate) enum Destination {
    Stdout,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
}

impl Destination {
    /// Checks that the result can be written, before the work is done.
    pub(crate) fn new(path: Option<&Path>) -> Result<Self> {
        let Some(path) =
            path.filter(|&path| path != Path::new("-") && path != Path::new("/dev/stdout"))
        else {
            return Ok(Self::Stdout);
        };
        let refusal = |error: io::Error| Failure::input(cannot_write(path, &error));
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(refusal(ErrorKind::IsADirectory.into())),
            Ok(found) if !found.is_file() => return Ok(Self::Stream(path.into())),
            _ => {}
        }
        // A link stays, and the file behind it is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let (probe, _) = create_beside(&target).map_err(refusal)?;
        fs::remove_file(probe).map_err(refusal)?;
        Ok(Self::File(target))
    }

    /// Writes the result. A reader that has gone away is no failure.
    pub(crate) fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let fill = |sink: &mut dyn Write| {
            content(sink)?;
            sink.flush()
        };
        let (path, outcome) = match self {
            Self::Stdout => (Path::new("standard output"), fill(&mut io::stdout().lock())),
            Self::Stream(path) => {
                (&**path, File::create(path).and_then(|mut file| fill(&mut file)))
            }
            Self::File(path) => (&**path, replace(path, fill)),
        };
        match outcome {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Failure::other(cannot_write(path, &error)))
            }
            _ => Ok(()),
        }
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let (temporary, mut file) = create_beside(path)?;
    let finish = || {
        if let Ok(old) = fs::metadata(path) {
            file.set_permissions(old.permissions())?;
        }
        fill(&mut file)?;
        file.sync_all()?;
        drop(file);
        fs::rename(&temporary, path)
    };
    finish().inspect_err(|_| drop(fs::remove_file(&temporary)))
}

/// A new file in the same folder, from where a rename is atomic.
fn create_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0;
    loop {
        let temporary = path.with_file_name(format!(".recur-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&temporary) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            outcome => return outcome.map(|file| (temporary, file)),
        }
    }
}
