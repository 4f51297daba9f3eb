//! What all commands do: set up, read, time the work, write, and report.

/// Calls a generic method of the session with the narrowest field that takes the ring's prime.
macro_rules! in_field {
    ($ring:expr, $session:ident.$method:ident($($argument:expr),*)) => {{
        let crate::read::Ring { field, precision } = $ring;
        match recur::Fp32::new(recur::Field::characteristic(&field)) {
            Ok(narrow) => {
                let ring = $session.ring(narrow, precision)?;
                $session.$method(&ring, $($argument),*)
            }
            Err(_) => {
                let ring = $session.ring(field, precision)?;
                $session.$method(&ring, $($argument),*)
            }
        }
    }};
}

mod generate;
mod matrix;
mod sequence;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use clap::{CommandFactory, Parser};
use recur::{Field, Fp64, Monitor, TruncRing};
use serde_json::{Map, Value};

use crate::args::{Cli, Command, Format, Shared};
use crate::failure::{Failure, Result};
use crate::memory;
use crate::read::{Reader, Source};
use crate::terminal::{say, with_progress};
use crate::write::{Destination, Out};

/// Runs the program on the arguments of the process.
pub fn run() -> ExitCode {
    let Cli { command, shared } = Cli::parse();
    let mut stats = Map::new();
    let outcome = Session::start(&command, &shared, &mut stats).and_then(|mut s| s.run(&command));
    if let Err(failure) = &outcome {
        say(format_args!("error: {}", failure.message));
    }
    if shared.stats && stats.contains_key("solve_seconds") {
        say(Value::Object(stats));
    }
    outcome.map_or_else(|failure| failure.code.into(), |()| ExitCode::SUCCESS)
}

/// One run of one command.
struct Session<'a> {
    shared: &'a Shared,
    reader: Reader,
    destination: Destination,
    stats: &'a mut Map<String, Value>,
    /// When the current phase began: reading, solving or writing.
    lap: Instant,
}

impl<'a> Session<'a> {
    fn start(
        command: &Command,
        shared: &'a Shared,
        stats: &'a mut Map<String, Value>,
    ) -> Result<Self> {
        let writes_terms = matches!(command, Command::Extend { .. } | Command::Generate(_));
        if shared.format == Format::Ntl && !writes_terms {
            return Err(Failure::input("--format ntl is for sequences: `generate` and `extend`"));
        }
        shared.prime.map(Fp64::new).transpose().map_err(Failure::input)?;
        let destination = Destination::new(shared.output.as_deref())?;
        // This thread is one of the pool, so one thread means that none is started.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(shared.threads.unwrap_or(0));
        pool.use_current_thread().build_global().map_err(|error| {
            Failure::other(format!("cannot start threads: {error}; try --threads 1"))
        })?;
        stats.insert("threads".into(), rayon::current_num_threads().into());
        let (prime, precision) = (shared.prime, shared.precision);
        let reader = Reader { prime, precision, free_memory: memory::free(), notes: Vec::new() };
        Ok(Self { shared, reader, destination, stats, lap: Instant::now() })
    }

    fn run(&mut self, command: &Command) -> Result<()> {
        match command {
            Command::Annihilator { solve, kurakin_polynomials } => {
                let terms = self.read_terms(solve)?;
                in_field!(terms.ring, self.annihilator(terms, solve, *kurakin_polynomials))
            }
            Command::Extend { solve, wanted } => {
                let terms = self.read_terms(solve)?;
                in_field!(terms.ring, self.extend(terms, solve, wanted))
            }
            Command::Generate(args) => {
                let generators = self.read_generators(args)?;
                in_field!(generators.ring, self.generate(&generators, args))
            }
            Command::Minpoly(args) => {
                let entries = self.read_entries(args)?;
                in_field!(entries.ring, self.minpoly(entries, args))
            }
            Command::Det(args) => {
                let entries = self.read_entries(args)?;
                in_field!(entries.ring, self.det(entries, args))
            }
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Cli::command(), "recur", &mut script);
                self.write(|out, _| out.write_all(&script))
            }
        }
    }

    fn open(&self, path: &Path, skip_lines: usize) -> Result<Source> {
        Source::open(path, skip_lines, self.reader.free_memory)
    }

    /// Runs a parser, and passes on its notes whether or not it succeeds.
    fn read<T>(&mut self, parse: impl FnOnce(&mut Reader) -> Result<T>) -> Result<T> {
        let outcome = parse(&mut self.reader);
        self.reader.notes.drain(..).for_each(|note| say(format_args!("note: {note}")));
        outcome
    }

    /// A new ring, whose tables are built during the solve.
    fn ring<F: Field>(&mut self, field: F, precision: usize) -> Result<TruncRing<F>> {
        self.record("prime", field.characteristic());
        self.record("precision", precision);
        self.record("simd", field.simd_level().to_string());
        TruncRing::new(field, precision).map_err(Failure::input)
    }

    /// Ends the reading, and times `work`.
    fn solve<T>(&mut self, work: impl FnOnce(Monitor) -> T) -> T {
        self.end_lap("read_seconds");
        let result = with_progress(work);
        self.end_lap("solve_seconds");
        result
    }

    fn write(
        &mut self,
        content: impl FnOnce(&mut Out<'_>, Format) -> io::Result<()>,
    ) -> Result<()> {
        self.destination.write(|out| content(out, self.shared.format))?;
        self.end_lap("write_seconds");
        Ok(())
    }

    fn end_lap(&mut self, key: &str) {
        self.record(key, self.lap.elapsed().as_secs_f64());
        self.lap = Instant::now();
    }

    fn record(&mut self, key: &str, value: impl Into<Value>) {
        self.stats.insert(key.into(), value.into());
    }
}
