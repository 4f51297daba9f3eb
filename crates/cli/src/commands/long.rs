//! What `--checkpoint` and `--mpi` add to the commands for matrices.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use formats::Input;
use sparse_wiedemann::{Checkpoint, Monitor, Team};

use super::{Session, input, input_name};
use crate::args::Matrix;
use crate::failure::{Failure, Result};
use crate::interrupt;
use crate::terminal::remark;

impl Session<'_> {
    /// The files of the matrix.
    pub(super) fn matrix_inputs(&self, args: &Matrix) -> Result<Vec<Input<'static>>> {
        args.files.iter().map(|path| self.shared_input(path)).collect()
    }

    /// A file. In a job, process 0 reads its bytes for all.
    pub(super) fn shared_input(&self, path: &Path) -> Result<Input<'static>> {
        if self.job.team().is_none() {
            return Ok(input(path));
        }
        let (name, mut bytes) = (input_name(path), Vec::new());
        if self.job.is_first() {
            // The readers refuse a tenth of the free memory.
            let mut load = |source: &mut dyn Read| {
                source.take(self.free_memory / 10 + 1).read_to_end(&mut bytes)
            };
            let loaded = match path == Path::new("-") {
                true => load(&mut io::stdin()),
                false => File::open(path).and_then(|mut file| load(&mut file)),
            };
            let count =
                loaded.map_err(|error| Failure::input(format!("cannot read {name}: {error}")))?;
            if count as u64 > self.free_memory / 10 {
                return Err(Failure::input(format!("{name} is over a tenth of the free memory")));
            }
        }
        Ok(Input::bytes(name, self.job.broadcast(bytes)?))
    }

    /// Times `work` with the checkpoint and the team of the flags.
    pub(super) fn solve_matrix<T, E: Into<Failure>>(
        &mut self,
        args: &Matrix,
        work: impl FnOnce(
            Monitor,
            Option<Checkpoint>,
            Option<Arc<dyn Team>>,
        ) -> std::result::Result<T, E>,
    ) -> Result<T> {
        let team = self.job.team();
        let watch = args.checkpoint.as_ref().map(|_| interrupt::Watch::new()).transpose()?;
        if let Some(processes) = self.job.hand_over()? {
            self.record("processes", processes);
        }
        let (Some(folder), Some(watch)) = (&args.checkpoint, watch) else {
            return self.solve(|monitor| work(monitor, None, team)).map_err(Into::into);
        };
        let checkpoint =
            Checkpoint::new(folder).with_listener(|notice| remark(notice.is_warning(), notice));
        let checkpoint =
            args.checkpoint_every.into_iter().fold(checkpoint, Checkpoint::with_interval);
        let outcome =
            self.solve(|monitor| work(watch.around(monitor), Some(checkpoint.clone()), team));
        self.record("resumed_products", checkpoint.resumed_products());
        if self.stats.get("prime").is_some_and(|prime| prime == 0) {
            self.record("resumed_primes", checkpoint.resumed_parts());
        }
        self.record("saves", checkpoint.saves());
        outcome.map_err(|error| match watch.signal() {
            Some(signal) => Failure::signalled(
                signal,
                format!("stopped by a signal; the same command resumes from {}", folder.display()),
            ),
            None => error.into(),
        })
    }
}
