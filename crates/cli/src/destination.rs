//! Standard output, an open descriptor, or a file that is replaced only by a complete result.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(Debug)]
pub(crate) enum Destination {
    /// Another process of the job writes the result.
    Elsewhere,
    Stdout,
    Stderr,
    /// A device, a pipe or a descriptor that the shell opened. It is added to, and not replaced.
    Stream(PathBuf),
    File(PathBuf),
}

impl Destination {
    /// Checks that the result can be written, before the work is done.
    pub(crate) fn new(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self::Stdout);
        };
        Self::resolve(path).map_err(|error| Failure::input(cannot_write(path, &error)))
    }

    /// Links stay, and what the last one names is written, even if it does not exist yet.
    fn resolve(path: &Path) -> io::Result<Self> {
        let mut path = path.to_path_buf();
        for _ in 0..=MOST_LINKS {
            if let Some(descriptor) = Self::descriptor(&path) {
                return fs::metadata(&path).map(|_| descriptor);
            }
            if let Ok(target) = fs::read_link(&path) {
                path = folder(&path).join(target);
                continue;
            }
            return match fs::metadata(&path) {
                Ok(found) if found.is_dir() => Err(ErrorKind::IsADirectory.into()),
                Ok(found) if !found.is_file() => Ok(Self::Stream(path)),
                Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
                _ => tempfile::tempfile_in(folder(&path)).map(|_| Self::File(path)),
            };
        }
        Err(io::Error::other("too many symbolic links"))
    }

    /// Recognises `/dev/fd/N` and `/proc/…/fd/N`, where `/dev/stdout` and the like lead.
    fn descriptor(path: &Path) -> Option<Self> {
        let number: u32 = path.file_name()?.to_str()?.parse().ok()?;
        let folder = fs::canonicalize(folder(path)).ok()?;
        let is_dev = folder == Path::new("/dev/fd");
        let is_own =
            is_dev || fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own));
        (is_dev || (folder.starts_with("/proc") && folder.ends_with("fd"))).then(|| match number {
            1 if is_own => Self::Stdout,
            2 if is_own => Self::Stderr,
            _ => Self::Stream(path.into()),
        })
    }

    /// Writes the result. A reader that has gone away is no failure.
    pub(crate) fn write(&self, content: Content<'_>) -> Result<()> {
        let fill = |sink: &mut dyn Write| {
            content(sink)?;
            sink.flush()
        };
        let (path, outcome) = match self {
            Self::Elsewhere => return Ok(()),
            Self::Stdout => (Path::new("standard output"), fill(&mut io::stdout().lock())),
            Self::Stderr => (Path::new("standard error"), fill(&mut io::stderr().lock())),
            Self::Stream(path) => {
                let stream = File::options().append(true).open(path);
                (&**path, stream.and_then(|mut stream| fill(&mut stream)))
            }
            Self::File(path) => (&**path, replace(path, fill)),
        };
        match outcome {
            Err(error) if error.kind() == ErrorKind::Unsupported => Err(Failure::input(error)),
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Failure::other(cannot_write(path, &error)))
            }
            _ => Ok(()),
        }
    }
}

/// Writes a result. It is boxed so that the handling of files is compiled once.
type Content<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The result goes to a file without a name, so no signal can leave a part of it behind. Once it is
/// complete it gets a name in the same folder, from where a rename is atomic.
fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let keep_permissions = |file: &File| match fs::metadata(path) {
        Ok(old) => file.set_permissions(old.permissions()),
        Err(_) => Ok(()),
    };
    let mut draft = tempfile::tempfile_in(folder(path))?;
    keep_permissions(&draft)?;
    fill(&mut draft)?;
    draft.sync_all()?;
    let named = tempfile::Builder::new().prefix(".recur-").make_in(folder(path), |name| {
        link(&draft, name).map(|()| None).or_else(|_| File::create_new(name).map(Some))
    })?;
    let (copy, name) = named.into_parts();
    if let Some(mut copy) = copy {
        keep_permissions(&copy)?;
        draft.rewind()?;
        io::copy(&mut draft, &mut copy)?;
        copy.sync_all()?;
    }
    Ok(name.persist(path)?)
}

/// Gives a name to a file that has none. Most file systems of Linux can, and others need a copy.
#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    use std::os::fd::AsRawFd;

    let own = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(linkat(CWD, own, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}
