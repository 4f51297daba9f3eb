//! What all commands do: set up, read, time the work, write, and report.

/// Calls a generic method of the session with the narrowest field that takes the ring's prime.
macro_rules! in_field {
    ($ring:expr, $session:ident.$method:ident($($argument:expr),*)) => {{
        let wide: recur::TruncRing<recur::Fp64> = $ring;
        let (field, precision) = (wide.field(), wide.precision());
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

/// Calls the first method if what was read is over Q, and otherwise the generic one.
macro_rules! in_any_field {
    ($session:ident.$exact:ident | $method:ident($read:ident $(, $argument:expr)*)) => {
        match $read.values().prime() {
            None => $session.$exact($read $(, $argument)*),
            Some(_) => in_field!($read.values().ring()?, $session.$method($read $(, $argument)*)),
        }
    };
}

mod exact;
mod generate;
mod linear;
mod long;
mod matrix;
mod sequence;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use clap::{CommandFactory, Parser};
use formats::write::exact::Listing;
use formats::{Format, Input, Polynomials, Reader};
use recur::{Field, Fp64, Monitor, TruncRing};
use serde_json::{Map, Value};

use crate::args::{Cli, Command, Precision, Shared};
use crate::destination::Destination;
use crate::failure::{Failure, Result, with_flags};
use crate::job::Job;
use crate::terminal::{Progress, remark, say};

/// Runs the program on the arguments of the process.
pub fn run() -> ExitCode {
    run_on(std::env::args_os().collect()).into()
}

/// Runs the program, once in a process, on its name and these arguments. Returns the exit code.
pub fn run_on(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::arenas::fit_to_address_space();
    let Cli { command, shared } = Cli::parse_from(arguments);
    let has_mpi = command.matrix().is_some_and(|matrix| matrix.mpi);
    let code = match if has_mpi { Job::join() } else { Ok(Job::default()) } {
        Ok(job) => run_in(&job, &command, &shared),
        Err(failure) => report(&failure),
    };
    Failure::signal(code).into_iter().for_each(crate::interrupt::obey);
    code
}

/// The exit code of a job is that of its first process.
fn run_in(job: &Job, command: &Command, shared: &Shared) -> u8 {
    let mut stats = Map::new();
    let outcome = Session::start(command, shared, job, &mut stats).and_then(|mut s| s.run(command));
    let code = outcome.inspect_err(|failure| job.announce(failure)).err().map_or(0, |f| report(&f));
    if shared.stats && stats.contains_key("solve_seconds") {
        say(Value::Object(stats));
    }
    if job.is_first() { code } else { 0 }
}

fn report(failure: &Failure) -> u8 {
    say(format_args!("error: {}", failure.message));
    failure.code
}

/// A file, or standard input for `-`.
fn input(path: &Path) -> Input<'static> {
    if path == Path::new("-") {
        Input::reader(input_name(path), io::stdin())
    } else {
        Input::file(path)
    }
}

fn input_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// Runs a reader, and passes on its notes whether or not it succeeds.
fn read<T>(
    mut reader: Reader,
    parse: impl FnOnce(&mut Reader) -> std::result::Result<T, formats::Error>,
) -> Result<T> {
    let outcome = parse(&mut reader);
    for note in reader.take_notes() {
        remark(note.is_warning(), with_flags(&note));
    }
    Ok(outcome?)
}

/// One run of one command.
struct Session<'a> {
    shared: &'a Shared,
    job: &'a Job,
    /// The bytes that were free at the start.
    free_memory: u64,
    destination: Destination,
    stats: &'a mut Map<String, Value>,
    /// When the current phase began: reading, solving or writing.
    lap: Instant,
}

impl<'a> Session<'a> {
    fn start(
        command: &Command,
        shared: &'a Shared,
        job: &'a Job,
        stats: &'a mut Map<String, Value>,
    ) -> Result<Self> {
        let writes_terms = matches!(command, Command::Extend { .. } | Command::Generate(_));
        if shared.format == Format::Ntl && !writes_terms {
            return Err(Failure::input("--format ntl is for sequences: `generate` and `extend`"));
        }
        if shared.precision == Some(Precision::Full)
            && !matches!(command, Command::Det(_) | Command::Charpoly(_))
        {
            return Err(Failure::input("--precision full is for `det` and `charpoly`"));
        }
        let writes_matrix = matches!(command, Command::Kernel(_) | Command::Solve { .. });
        if matches!(shared.format, Format::MatrixMarket | Format::Sms) && !writes_matrix {
            let format = shared.format;
            return Err(Failure::input(format!(
                "--format {format} is for results that are matrices"
            )));
        }
        let is_for_guess = matches!(
            shared.format,
            Format::Gp | Format::Sympy | Format::Maple | Format::Mathematica | Format::Latex
        );
        if is_for_guess && !matches!(command, Command::Guess(_)) {
            return Err(Failure::input(format!("--format {} is for `guess`", shared.format)));
        }
        shared.prime.map(Fp64::new).transpose().map_err(Failure::input)?;
        let destination = match job.is_first() {
            true => Destination::new(shared.output.as_deref())?,
            false => Destination::Elsewhere,
        };
        let from_environment = std::env::var("RAYON_NUM_THREADS").ok().and_then(|n| n.parse().ok());
        let asked = shared.threads.into_iter().chain(from_environment).find(|&n| n > 0);
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        recur::ff::plumbing::share_heaps(asked.unwrap_or_else(cores));
        // This thread is one of the pool, so one thread means that none is started.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(shared.threads.unwrap_or(0));
        pool.use_current_thread().build_global().map_err(|error| {
            Failure::other(format!("cannot start threads: {error}; try --threads 1"))
        })?;
        stats.insert("threads".into(), rayon::current_num_threads().into());
        let free_memory = formats::free_memory();
        Ok(Self { shared, job, free_memory, destination, stats, lap: Instant::now() })
    }

    fn run(&mut self, command: &Command) -> Result<()> {
        match command {
            Command::Guess(args) => self.guess(args),
            &Command::Annihilator { ref solve, shortest, monic, kurakin_polynomials } => {
                let terms = self.read_terms(solve, Polynomials::Truncated)?;
                match terms.values().prime() {
                    _ if shortest => in_field!(terms.values().ring()?, self.shortest(terms)),
                    None if monic => self.exact_annihilator(terms, solve, Listing::Monic),
                    None if kurakin_polynomials => {
                        self.exact_annihilator(terms, solve, Listing::Kurakin)
                    }
                    None => self.exact_annihilator(terms, solve, Listing::Basis),
                    Some(_) if monic => in_field!(terms.values().ring()?, self.monic(terms, solve)),
                    Some(_) => in_field!(
                        terms.values().ring()?,
                        self.annihilator(terms, solve, kurakin_polynomials)
                    ),
                }
            }
            Command::Extend { solve, wanted } => {
                let terms = self.read_terms(solve, Polynomials::WholeOverQ)?;
                in_any_field!(self.exact_extend | extend(terms, solve, wanted))
            }
            Command::Generate(args) => {
                let (ring, generators) = self.read_generators(args)?;
                in_field!(ring, self.generate(generators.as_ref(), args))
            }
            Command::Minpoly(args) => {
                let entries = self.read_entries(args)?;
                in_any_field!(self.exact_minpoly | minpoly(entries, args))
            }
            Command::Det(args) => {
                let entries = self.read_entries(args)?;
                in_any_field!(self.exact_det | det(entries, args))
            }
            Command::Charpoly(args) => {
                let entries = self.read_entries(args)?;
                in_any_field!(self.exact_charpoly | charpoly(entries, args))
            }
            Command::Rank(args) => {
                let entries = self.read_over_field(args)?;
                in_any_field!(self.exact_rank | rank(entries, args))
            }
            Command::Kernel(args) => {
                let entries = self.read_over_field(&args.matrix)?;
                in_any_field!(self.exact_kernel | kernel(entries, args))
            }
            Command::Solve { matrix, right } => {
                let entries = self.read_any_shape(matrix, right.as_deref())?;
                in_any_field!(self.exact_solve | solve_system(entries, matrix))
            }
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Cli::command(), "recur", &mut script);
                self.write(|out, _| out.write_all(&script))
            }
        }
    }

    /// A reader with the settings of the shared flags.
    fn reader(&self) -> Reader {
        Reader::new()
            .with_prime(self.shared.prime)
            .with_precision(self.shared.precision.and_then(Precision::given))
            .with_exact_decimals(self.shared.exact_decimals)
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
        let progress = Progress::start();
        let result = work(progress.monitor());
        drop(progress);
        self.end_lap("solve_seconds");
        result
    }

    fn write(
        &mut self,
        content: impl FnOnce(&mut dyn Write, Format) -> io::Result<()>,
    ) -> Result<()> {
        self.destination.write(Box::new(|out| content(out, self.shared.format)))?;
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
