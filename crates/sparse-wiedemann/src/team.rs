//! Several processes on one problem.

use std::fmt::{Debug, Display};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;

/// Processes that share the work of a call, such as those of an MPI job.
///
/// Every process makes the same call on the same matrix, with the same build of this crate, and gets
/// the same result. Each takes its own vectors of a block through the products. The seed, the method
/// and the checkpoint are those of process 0. If one process fails, the others return
/// [`Error::Process`] at their next exchange. A transport that breaks must end the processes itself.
///
/// All processes call the methods in the same order, each from one thread at a time.
///
/// ```
/// use std::sync::{Arc, Barrier, Mutex};
///
/// use sparse_wiedemann::*;
///
/// /// One of two threads that stand in for processes.
/// #[derive(Debug)]
/// struct Partner(usize, Arc<(Barrier, Mutex<Vec<Vec<u8>>>)>);
///
/// impl Team for Partner {
///     fn rank(&self) -> usize {
///         self.0
///     }
///
///     fn all_gather(&self, own: &[u8]) -> Vec<Vec<u8>> {
///         let (barrier, board) = &*self.1;
///         barrier.wait();
///         board.lock().unwrap()[self.0] = own.to_vec();
///         barrier.wait();
///         board.lock().unwrap().clone()
///     }
/// }
///
/// let ring = TruncRing::new(Fp32::new(97)?, 1)?;
/// let matrix = SparseMatrix::from_integers(&ring, 20, (0..20).map(|i| (i, i / 2, [1])))?;
/// let shared = Arc::new((Barrier::new(2), Mutex::new(vec![Vec::new(); 2])));
/// std::thread::scope(|scope| {
///     for rank in 0..2 {
///         let options = Options::default().with_team(Arc::new(Partner(rank, shared.clone())));
///         let matrix = &matrix;
///         scope.spawn(move || assert_eq!(rank_with(matrix, &options), Ok(10)));
///     }
/// });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Team: Debug + Send + Sync {
    /// The number of this process, from 0.
    fn rank(&self) -> usize;

    /// Waits for all processes, and gives each the bytes of all, by rank. Their lengths may differ.
    fn all_gather(&self, own: &[u8]) -> Vec<Vec<u8>>;

    /// The same, where only the result of process 0 is used. That may save traffic.
    fn gather(&self, own: &[u8]) -> Vec<Vec<u8>> {
        self.all_gather(own)
    }
}

/// A team in one call.
///
/// The last byte of every message tells whether its sender has failed. A process that fails sends one
/// such message, which meets whatever exchange the others come to next. After it nobody sends more.
pub(crate) struct Crew {
    team: Arc<dyn Team>,
    has_failed: AtomicBool,
}

impl Crew {
    pub(crate) fn new(team: Arc<dyn Team>) -> Self {
        Self { team, has_failed: AtomicBool::new(false) }
    }

    pub(crate) fn rank(&self) -> usize {
        self.team.rank()
    }

    /// The messages of all processes.
    pub(crate) fn exchange(&self, own: Vec<u8>) -> Result<Vec<Vec<u8>>, Error> {
        self.send(own, false)
    }

    /// The same for process 0 alone.
    pub(crate) fn collect(&self, own: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
        self.exchange(Vec::new())?;
        Ok(self.team.gather(own))
    }

    /// Ends the call, so that all processes succeed or all fail.
    pub(crate) fn finish<T, E: From<Error> + Display>(
        &self,
        outcome: Result<T, E>,
    ) -> Result<T, E> {
        match &outcome {
            Err(_) if self.has_failed.load(Ordering::Relaxed) => (),
            Err(error) => drop(self.send(error.to_string().into_bytes(), true)),
            Ok(_) => drop(self.exchange(Vec::new())?),
        }
        outcome
    }

    fn send(&self, mut own: Vec<u8>, is_failure: bool) -> Result<Vec<Vec<u8>>, Error> {
        if self.has_failed.load(Ordering::Relaxed) {
            return Err(ff::Cancelled.into());
        }
        own.push(is_failure.into());
        let mut all = self.team.all_gather(&own);
        for (rank, message) in all.iter_mut().enumerate() {
            if message.pop() != Some(0) {
                self.has_failed.store(true, Ordering::Relaxed);
                let message = String::from_utf8_lossy(message).into_owned();
                return Err(Error::Process { rank, message });
            }
        }
        Ok(all)
    }
}

/// The error for a message that the same code on the same problem would not have sent.
pub(crate) fn out_of_step(rank: usize) -> Error {
    let message = "it is out of step; all processes need the same build and the same problem";
    Error::Process { rank, message: message.into() }
}
