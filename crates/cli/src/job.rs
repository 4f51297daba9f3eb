//! The processes of `--mpi` until the library takes them over: they share the input, and fail together.

use std::cell::Cell;
use std::sync::Arc;

use sparse_wiedemann::Team;

use crate::failure::{Failure, Result};

/// The last byte of every message is an exit code. A process that fails sends one message with a code
/// above 0, which meets whatever exchange the others come to next.
#[derive(Default)]
pub(crate) struct Job {
    /// Without one, this process is the whole job.
    team: Option<Arc<dyn Team>>,
    /// Whether the others need to hear no more from this layer.
    is_settled: Cell<bool>,
}

impl Job {
    /// Joins the other processes. Only the first speaks from then on.
    pub(crate) fn join() -> Result<Self> {
        let job = Self { team: Some(connect()?), is_settled: Cell::new(false) };
        if !job.is_first() {
            crate::terminal::silence();
        }
        Ok(job)
    }

    pub(crate) fn team(&self) -> Option<Arc<dyn Team>> {
        self.team.clone()
    }

    pub(crate) fn is_first(&self) -> bool {
        self.team.as_ref().is_none_or(|team| team.rank() == 0)
    }

    /// The bytes of process 0.
    pub(crate) fn broadcast(&self, own: Vec<u8>) -> Result<Vec<u8>> {
        Ok(self.exchange(own, 0)?.swap_remove(0))
    }

    /// Waits until all are ready for the library, and counts them if there is a team.
    pub(crate) fn hand_over(&self) -> Result<Option<usize>> {
        let processes = self.exchange(Vec::new(), 0)?.len();
        self.is_settled.set(true);
        Ok(self.team.as_ref().map(|_| processes))
    }

    /// Tells the others of a failure that they may not know of.
    pub(crate) fn announce(&self, failure: &Failure) {
        if !self.is_settled.get() {
            drop(self.exchange(failure.message.clone().into_bytes(), failure.code));
        }
    }

    fn exchange(&self, mut own: Vec<u8>, code: u8) -> Result<Vec<Vec<u8>>> {
        let Some(team) = &self.team else { return Ok(vec![own]) };
        own.push(code);
        let mut all = team.all_gather(&own);
        for (rank, message) in all.iter_mut().enumerate() {
            if let Some(code @ 1..) = message.pop() {
                self.is_settled.set(true);
                let message =
                    format!("process {rank} failed: {}", String::from_utf8_lossy(message));
                return Err(Failure::new(code, message));
            }
        }
        Ok(all)
    }
}

#[cfg(feature = "mpi")]
fn connect() -> Result<Arc<dyn Team>> {
    Ok(Arc::new(crate::mpi::World::new()?))
}

#[cfg(not(feature = "mpi"))]
fn connect() -> Result<Arc<dyn Team>> {
    Err(Failure::input(
        "this build has no MPI. Install an MPI library and libclang (on Debian: libopenmpi-dev, \
         openmpi-bin and libclang-dev), and then run `cargo install --path crates/cli --features mpi`",
    ))
}
