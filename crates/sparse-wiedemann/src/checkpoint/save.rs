//! The content of one save, and its bytes.

use std::collections::BTreeMap;
use std::io::{self, Write};

use ff::Sampler;
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use crate::bytes::{Digest, Reader, Writer};

const MAGIC: [u8; 8] = *b"RECURCKP";
const VERSION: u32 = 1;

/// What a call was asked.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) task: String,
    /// p and d; zeros for a batch.
    pub(crate) ring: [u64; 2],
    /// The matrix, and the right-hand side if there is one.
    pub(crate) input: Digest,
}

impl Problem {
    pub(crate) fn write<'a>(&self, to: &'a mut Writer) -> &'a mut Writer {
        to.bytes(self.task.as_bytes()).word(self.ring[0]).word(self.ring[1]).digest(self.input)
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        let task = str::from_utf8(from.bytes()?).ok()?.into();
        Some(Self { task, ring: [from.word()?, from.word()?], input: from.digest()? })
    }

    /// How this problem, of a save, differs from the one that is asked.
    pub(super) fn difference(&self, asked: &Self) -> Option<String> {
        match self.ring {
            [prime, _] if prime > 0 && asked.ring[0] == 0 => Some(format!("the prime {prime}")),
            _ if self.task != asked.task => Some(format!("the task {:?}", self.task)),
            [prime, precision] if self.ring != asked.ring => {
                Some(format!("the prime {prime} and precision {precision}"))
            }
            _ => (self.input != asked.input).then(|| "another matrix or right-hand side".into()),
        }
    }
}

/// The source of all random choices of a call.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Seed {
    Given(u64),
    Drawn([u8; 32]),
}

impl Seed {
    pub(crate) fn draw(sampler: &mut Sampler) -> Self {
        Self::Drawn(bytemuck::cast([(); 4].map(|()| sampler.next_u64().to_le_bytes())))
    }

    pub(crate) fn sampler(self) -> Sampler {
        match self {
            Self::Given(seed) => Sampler::new(seed),
            Self::Drawn(key) => Sampler::from_key(key),
        }
    }
}

/// All that the choices of a call depend on, besides its problem.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) seed: Seed,
    pub(crate) shortcuts: bool,
    /// The processes that blocks are widened for, and the threads of each.
    pub(crate) processes: usize,
    pub(crate) threads: usize,
    /// The limit under which methods are chosen.
    pub(crate) memory: u64,
}

impl Plan {
    fn write<'a>(&self, to: &'a mut Writer) -> &'a mut Writer {
        match self.seed {
            Seed::Given(seed) => to.bytes(&seed.to_le_bytes()),
            Seed::Drawn(key) => to.bytes(&key),
        };
        to.word(self.shortcuts.into()).size(self.processes).size(self.threads).word(self.memory)
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        let seed = from.bytes()?;
        let seed = match seed.try_into() {
            Ok(word) => Seed::Given(u64::from_le_bytes(word)),
            Err(_) => Seed::Drawn(seed.try_into().ok()?),
        };
        let shortcuts = from.word()? != 0;
        let mut count = || from.size().filter(|count| (1..1 << 24).contains(count));
        Some(Self { seed, shortcuts, processes: count()?, threads: count()?, memory: from.word()? })
    }
}

/// What a record holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Sequence = 1,
    Evaluation = 2,
    Generator = 3,
    Accumulation = 4,
    Part = 5,
}

/// What a record is found by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Name {
    /// The part of a batch that the work belongs to, or 0.
    pub(crate) part: Digest,
    pub(crate) kind: u64,
    /// The hash of what the work starts from.
    pub(crate) key: Digest,
}

pub(crate) struct Save {
    /// One more than that of the save before it.
    pub(super) serial: u64,
    pub(super) problem: Problem,
    pub(crate) plan: Plan,
    pub(super) records: BTreeMap<Name, Vec<u8>>,
}

/// Why bytes are no save.
pub(crate) enum Unreadable {
    Damaged,
    Later(u32),
}

impl Save {
    pub(crate) fn new(problem: Problem, plan: Plan) -> Self {
        Self { serial: 0, problem, plan, records: BTreeMap::new() }
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut checksum = Xxh3::new();
        let mut put = |bytes: &[u8]| {
            checksum.update(bytes);
            out.write_all(bytes)
        };
        put(&Writer::collect(|to| {
            to.fixed(&MAGIC).fixed(&VERSION.to_le_bytes()).word(self.serial);
            self.plan.write(self.problem.write(to)).size(self.records.len())
        }))?;
        for (name, body) in &self.records {
            put(&Writer::collect(|to| {
                to.digest(name.part).word(name.kind).digest(name.key).size(body.len())
            }))?;
            put(body)?;
        }
        out.write_all(&checksum.digest128().to_le_bytes())
    }

    pub(crate) fn read(bytes: &[u8]) -> Result<Self, Unreadable> {
        let (content, checksum) = bytes.split_last_chunk().ok_or(Unreadable::Damaged)?;
        let from = &mut Reader(content);
        // A later version may have another checksum.
        match (from.fixed(), from.fixed().map(u32::from_le_bytes)) {
            (Some(MAGIC), Some(version)) if version > VERSION => Err(Unreadable::Later(version)),
            (Some(MAGIC), Some(VERSION)) if xxh3_128(content).to_le_bytes() == *checksum => {
                Self::read_content(from).ok_or(Unreadable::Damaged)
            }
            _ => Err(Unreadable::Damaged),
        }
    }

    fn read_content(from: &mut Reader<'_>) -> Option<Self> {
        let (serial, problem, plan) = (from.word()?, Problem::read(from)?, Plan::read(from)?);
        let records = (0..from.word()?).map(|_| {
            let name = Name { part: from.digest()?, kind: from.word()?, key: from.digest()? };
            Some((name, from.bytes()?.to_vec()))
        });
        Some(Self { serial, problem, plan, records: records.collect::<Option<_>>()? })
    }
}
