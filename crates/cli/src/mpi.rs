//! The processes of an MPI job as a team. Any error of the transport aborts the job.

use ::mpi::Threading;
use ::mpi::environment::Universe;
use ::mpi::traits::{Communicator, CommunicatorCollectives, Destination, Root, Source};
use sparse_wiedemann::Team;

use crate::failure::{Failure, Result};

/// MPI counts in 31 bits, so longer messages go in pieces.
const PIECE: usize = 1 << 30;

/// Dropping it waits for all processes.
pub(crate) struct World {
    universe: Universe,
    rank: usize,
}

impl World {
    pub(crate) fn new() -> Result<Self> {
        let (universe, level) = ::mpi::initialize_with_threading(Threading::Serialized)
            .ok_or_else(|| Failure::other("MPI has been started before"))?;
        if level < Threading::Serialized {
            return Err(Failure::other("the MPI library lacks MPI_THREAD_SERIALIZED"));
        }
        Ok(Self { rank: universe.world().rank() as usize, universe })
    }

    /// The length of each process's message.
    fn lengths(&self, own: &[u8]) -> impl Iterator<Item = (i32, usize)> {
        let world = self.universe.world();
        let mut lengths = vec![0u64; world.size() as usize];
        world.all_gather_into(&(own.len() as u64), &mut lengths[..]);
        (0..).zip(lengths.into_iter().map(|len| len as usize))
    }
}

impl Team for World {
    fn rank(&self) -> usize {
        self.rank
    }

    fn all_gather(&self, own: &[u8]) -> Vec<Vec<u8>> {
        let world = self.universe.world();
        let message = |(sender, len)| {
            let mut bytes = if sender == world.rank() { own.to_vec() } else { vec![0; len] };
            let sender = world.process_at_rank(sender);
            bytes.chunks_mut(PIECE).for_each(|piece| sender.broadcast_into(piece));
            bytes
        };
        self.lengths(own).map(message).collect()
    }

    fn gather(&self, own: &[u8]) -> Vec<Vec<u8>> {
        let (world, lengths) = (self.universe.world(), self.lengths(own));
        if self.rank > 0 {
            own.chunks(PIECE).for_each(|piece| world.process_at_rank(0).send(piece));
            return Vec::new();
        }
        let message = |(sender, len)| {
            let (mut bytes, sender) = (vec![0u8; len], world.process_at_rank(sender));
            for piece in bytes.chunks_mut(PIECE) {
                sender.receive_into(piece);
            }
            bytes
        };
        [own.to_vec()].into_iter().chain(lengths.skip(1).map(message)).collect()
    }
}

/// After a panic the others would never come to the end.
impl Drop for World {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.universe.world().abort(101);
        }
    }
}

impl std::fmt::Debug for World {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("World").field("rank", &self.rank).finish_non_exhaustive()
    }
}
