//! The files of a checkpoint: a lock, the last two saves, and the draft of the next.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, ErrorKind};
use std::path::{Path, PathBuf};

use super::save::{Problem, Save, Unreadable};
use super::{Checkpoint, Refusal};

const LOCK: &str = "recur.lock";
const LATEST: &str = "recur.checkpoint";
const PREVIOUS: &str = "recur.checkpoint.previous";
const DRAFT: &str = "recur.checkpoint.draft";

/// A directory that this call holds. The system lifts the lock of a process that dies.
pub(super) struct Folder {
    path: PathBuf,
    lock: File,
    /// Whether `LATEST` is the best save, and so is to become `PREVIOUS`.
    keeps_latest: bool,
}

impl Folder {
    /// Takes the directory, and gives its newest whole save.
    pub(super) fn open(
        checkpoint: &Checkpoint,
        problem: &Problem,
    ) -> Result<(Self, Option<Save>), Refusal> {
        let path = checkpoint.folder.clone();
        let mut folder = Self { lock: lock(checkpoint)?, path, keeps_latest: false };
        let (mut best, mut damaged) = (None::<Save>, Vec::new());
        for name in [LATEST, PREVIOUS] {
            let file = folder.path.join(name);
            match fs::read(&file).map(|bytes| Save::read(&bytes)) {
                Err(error) if error.kind() == ErrorKind::NotFound => (),
                Err(error) => return Err(failed(&format!("reading {name}"), &error)),
                Ok(Err(Unreadable::Later(version))) => {
                    return Err(Refusal::LaterVersion { version });
                }
                Ok(Err(Unreadable::Damaged)) => damaged.push(file),
                Ok(Ok(save)) => {
                    if let Some(difference) = save.problem.difference(problem) {
                        return Err(Refusal::OtherProblem { difference });
                    } else if best.as_ref().is_none_or(|best| best.serial < save.serial) {
                        (best, folder.keeps_latest) = (Some(save), name == LATEST);
                    }
                }
            }
        }
        let remedy = match (&best, folder.keeps_latest) {
            (None, _) => "starting from the beginning",
            (Some(_), false) => "falling back to the previous save",
            (Some(_), true) => "the latest save is whole",
        };
        for file in damaged {
            checkpoint.tell(true, format!("{} is damaged or cut short; {remedy}", file.display()));
        }
        Ok((folder, best))
    }

    /// Makes this the latest save. At every moment, the best save so far has one of the two names.
    pub(super) fn write(&mut self, save: &Save) -> io::Result<()> {
        let [latest, previous, draft] = [LATEST, PREVIOUS, DRAFT].map(|name| self.path.join(name));
        write_synced(&draft, save).inspect_err(|_| drop(fs::remove_file(&draft)))?;
        if self.keeps_latest {
            match fs::rename(&latest, previous) {
                Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
                _ => self.keeps_latest = false,
            }
        }
        fs::rename(draft, latest)?;
        self.keeps_latest = true;
        sync_folder(&self.path)
    }
}

/// A child that another thread has just forked shares the file, so closing it may not be enough.
impl Drop for Folder {
    fn drop(&mut self) {
        let _ = self.lock.unlock();
    }
}

fn lock(checkpoint: &Checkpoint) -> Result<File, Refusal> {
    let path = &checkpoint.folder;
    fs::create_dir_all(path).map_err(|error| failed("creating the directory", &error))?;
    let file = File::options().create(true).append(true).open(path.join(LOCK));
    let file = file.map_err(|error| failed(&format!("opening {LOCK}"), &error))?;
    match file.try_lock() {
        Ok(()) => (),
        Err(TryLockError::WouldBlock) => return Err(Refusal::InUse),
        // Some file systems of clusters have no locks.
        Err(TryLockError::Error(error)) => checkpoint.tell(
            true,
            format!("cannot lock {}: {error}; make sure that no other run uses it", path.display()),
        ),
    }
    Ok(file)
}

fn failed(action: &str, error: &io::Error) -> Refusal {
    Refusal::Io { kind: error.kind(), message: format!("{action} failed: {error}") }
}

fn write_synced(path: &Path, save: &Save) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    save.write(&mut out)?;
    out.into_inner()?.sync_all()
}

/// Makes the new names last. Only Unix can, and not on every file system.
fn sync_folder(path: &Path) -> io::Result<()> {
    if cfg!(unix)
        && let Err(error) = File::open(path.join("."))?.sync_all()
        && !matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported)
    {
        return Err(error);
    }
    Ok(())
}
