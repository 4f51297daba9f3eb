//! The records of a running call, and when they are written.

use std::collections::BTreeSet;
use std::sync::atomic::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Checkpoint;
use super::folder::Folder;
use super::save::{Kind, Name, Plan, Problem, Save};
use crate::Error;
use crate::bytes::{Reader, Writer};

/// Every process of a team has the records that the call began with. Only the first adds to them.
pub(crate) struct Journal {
    /// Who hears and counts.
    checkpoint: Option<Checkpoint>,
    pub(crate) interval: Duration,
    /// Whether this process writes the saves.
    pub(crate) is_writer: bool,
    state: Mutex<State>,
}

struct State {
    folder: Option<Folder>,
    save: Save,
    /// The records that the call began with and has not asked for. It finds no others, so that all
    /// processes find the same.
    unused: BTreeSet<Name>,
    is_written: bool,
    last_write: Instant,
}

impl Journal {
    /// Takes the directory, and goes on from its save or starts one with this plan.
    pub(crate) fn open(
        checkpoint: &Checkpoint,
        problem: Problem,
        plan: Plan,
    ) -> Result<Self, Error> {
        let (folder, found) = Folder::open(checkpoint, &problem)
            .map_err(|cause| Error::Checkpoint { folder: checkpoint.folder.clone(), cause })?;
        let is_written = found.is_some();
        let mut save = found.unwrap_or_else(|| Save::new(problem, plan));
        if save.records.is_empty() {
            save.plan = plan;
        } else {
            let folder = checkpoint.folder.display();
            checkpoint.tell(false, format!("resuming from the checkpoint in {folder}"));
        }
        let journal = Self::new(Some(checkpoint), checkpoint.interval, Some(folder), save);
        // A disk that takes nothing shows at once, and not after the first interval.
        journal.state().is_written = is_written;
        journal.write();
        Ok(journal)
    }

    fn new(
        checkpoint: Option<&Checkpoint>,
        interval: Duration,
        folder: Option<Folder>,
        save: Save,
    ) -> Self {
        let (is_writer, unused) = (folder.is_some(), save.records.keys().copied().collect());
        let state = State { folder, save, unused, is_written: true, last_write: Instant::now() };
        Self { checkpoint: checkpoint.cloned(), interval, is_writer, state: Mutex::new(state) }
    }

    /// What [`copy`](Self::copy) needs.
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let nanoseconds = self.interval.as_nanos().try_into().unwrap_or(u64::MAX);
        let mut bytes = Writer::collect(|to| to.word(nanoseconds));
        self.state().save.write(&mut bytes).expect("a list takes all bytes");
        bytes
    }

    /// The journal of a process that does not write.
    pub(crate) fn copy(checkpoint: Option<&Checkpoint>, bytes: &[u8]) -> Option<Self> {
        let mut from = Reader(bytes);
        let interval = Duration::from_nanos(from.word()?);
        Some(Self::new(checkpoint, interval, None, Save::read(from.0).ok()?))
    }

    pub(crate) fn plan(&self) -> Plan {
        self.state().save.plan
    }

    /// What `read` makes of a record of an earlier run. It must do no parallel work.
    pub(crate) fn recall<T>(
        &self,
        name: Name,
        read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
    ) -> Option<T> {
        let mut state = self.state();
        let name = state.unused.take(&name)?;
        let found = read(&mut Reader(state.save.records.get(&name)?));
        if !self.is_writer {
            state.save.records.remove(&name);
        }
        found
    }

    /// Puts a record in the next save. That of a finished part replaces all others of the part.
    pub(crate) fn record(&self, name: Name, body: impl FnOnce() -> Vec<u8>) {
        if !self.is_writer {
            return;
        }
        let (body, mut state) = (body(), self.state());
        let records = &mut state.save.records;
        if name.kind == Kind::Part as u64 {
            let steps = records.range(Name { kind: 0, key: 0, ..name }..name).map(|step| *step.0);
            steps.collect::<Vec<_>>().iter().for_each(|step| drop(records.remove(step)));
        }
        records.insert(name, body);
        state.is_written = false;
    }

    /// When the last save ended, or failed.
    pub(crate) fn last_write(&self) -> Instant {
        self.state().last_write
    }

    pub(crate) fn write_if_due(&self) {
        if self.last_write().elapsed() >= self.interval {
            self.write();
        }
    }

    /// Writes a save if anything is new. A failure is a warning, and the next save tries again.
    pub(crate) fn write(&self) {
        let (Some(checkpoint), mut state) = (&self.checkpoint, self.state()) else { return };
        let State { folder: Some(folder), save, is_written: false, .. } = &mut *state else {
            return;
        };
        save.serial = save.serial.saturating_add(1);
        let outcome = folder.write(save);
        (state.is_written, state.last_write) = (outcome.is_ok(), Instant::now());
        drop(state);
        match outcome {
            Ok(()) => drop(checkpoint.counts.saves.fetch_add(1, Ordering::Relaxed)),
            Err(error) => self.warn(format!(
                "cannot save a checkpoint in {}: {error}; earlier saves are kept",
                checkpoint.folder.display()
            )),
        }
    }

    pub(crate) fn warn(&self, text: String) {
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.tell(true, text);
        }
    }

    pub(crate) fn count_resumed(&self, products: u64, parts: u64) {
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.counts.products.fetch_add(products, Ordering::Relaxed);
            checkpoint.counts.parts.fetch_add(parts, Ordering::Relaxed);
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
