//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{
    BoolishValueParser, PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser,
};
use clap::{Args, Parser, Subcommand};
use formats::{Format, MatrixFormat, SequenceFormat, limits};
use recur::{Algorithm, Monomial};

/// The most threads that the program starts.
const MOST_THREADS: usize = 1024;

/// The parser of a flag whose values are those of an enum of formats.
macro_rules! choice {
    ($formats:ty) => {
        PossibleValuesParser::new(<$formats>::all().map(|format| {
            PossibleValue::new(format.name()).help(format.description().replace('`', ""))
        }))
        .try_map(|name| name.parse::<$formats>())
    };
}

const EXAMPLES: &str = "\
Examples:
  echo '1, 1+x, 1+2x, 1+3x+x^2, 1+4x+3x^2' | recur guess
  echo '1, 1, 2, 3, 5, 8' | recur annihilator --prime 9001
  echo '1, 1+x, 1+2x, 1+3x+x^2, 1+4x+3x^2' | recur extend --prime 9001 --precision 3 --count 4
  recur generate --prime 9001 --precision 8 --order 20 --corners 3 | recur annihilator
  recur det A0.mtx A1.mtx --prime 9001 --precision 10

Exit codes: 0 success, 2 bad usage or input, 3 not enough terms, 4 no solution, 1 anything else.";

/// Linear recurrences, minimal polynomials and determinants over Q and F_p, and modulo x^d
#[derive(Debug, Parser)]
#[command(name = "recur", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) shared: Shared,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Find the least recurrence and the generating function of exact terms
    #[command(after_help = "Examples:
  echo '1, 1+x, 1+2x, 1+3x+x^2, 1+4x+3x^2' | recur guess
  recur guess b000045.txt --format latex")]
    Guess(Guess),
    /// Find all recurrences of a sequence, as a reduced Gröbner basis
    #[command(after_help = "Examples:
  echo '1, 1, 2, 3, 5, 8' | recur annihilator --prime 9001
  recur annihilator terms.txt --prime 9001 --precision 16 --format singular")]
    Annihilator {
        #[command(flatten)]
        solve: Solve,
        /// Also print Kurakin's d minimal polynomials, with leading coefficients 1, x, x^2, ...
        #[arg(long)]
        kurakin_polynomials: bool,
        /// Give a shortest recurrence even if its order is above N/2; for scalars at precision 1
        #[arg(long, conflicts_with = "kurakin_polynomials")]
        shortest: bool,
        /// Give only the first element of the basis, the monic recurrence, which takes less time
        #[arg(long, conflicts_with_all = ["kurakin_polynomials", "shortest"])]
        monic: bool,
    },
    /// Compute further terms of a sequence
    #[command(after_help = "Examples:
  echo '0, 1, 1, 2, 3, 5' | recur extend --count 10
  echo '0, 1, 1, 2, 3, 5' | recur extend --prime 9001 --index 1000000000000")]
    Extend {
        #[command(flatten)]
        solve: Solve,
        #[command(flatten)]
        wanted: Wanted,
    },
    /// Write a random sequence with a chosen staircase or ideal
    #[command(after_help = "Examples:
  recur generate --prime 9001 --precision 8 --order 20 --corners 3 --format json
  recur generate --prime 9001 --precision 4 --staircase 'y^5, x*y^3, x^3*y' --components 2")]
    Generate(Generate),
    /// Find the ideal of the polynomials that vanish on a sparse matrix
    #[command(after_help = "Examples:
  recur minpoly matrix.sms --prime 9001
  recur minpoly A0.mtx A1.mtx --prime 9001 --precision 4")]
    Minpoly(Matrix),
    /// Compute the determinant of a sparse matrix
    #[command(after_help = "Examples:
  recur det matrix.json
  recur det A0.mtx A1.mtx --prime 9001 --precision 10")]
    Det(Matrix),
    /// Compute the characteristic polynomial of a square matrix
    #[command(after_help = "Examples:
  recur charpoly graph.mtx --prime 9001
  recur charpoly A0.mtx A1.mtx --prime 9001 --precision full")]
    Charpoly(Matrix),
    /// Compute the rank of a matrix of any shape
    #[command(after_help = "Example:\n  recur rank boundary.sms --prime 42013")]
    Rank(Matrix),
    /// Find a basis of the vectors v with M*v = 0
    #[command(after_help = "Examples:
  recur kernel matrix.sms --prime 9001 --echelon
  recur kernel relations.sms --prime 2 --left --count 64 --format sms")]
    Kernel(Kernel),
    /// Find a vector v with M*v = b
    #[command(after_help = "Example:\n  recur solve matrix.mtx --right b.txt --prime 9001")]
    Solve {
        #[command(flatten)]
        matrix: Matrix,
        /// b: a list, one entry on each line, or a matrix with one row or column
        #[arg(long, value_name = "FILE")]
        right: Option<PathBuf>,
    },
    /// Write a completion script for a shell
    #[command(after_help = "Example:\n  source <(recur completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// The flags for a matrix, if the command takes one.
    pub(crate) fn matrix(&self) -> Option<&Matrix> {
        match self {
            Self::Minpoly(matrix)
            | Self::Det(matrix)
            | Self::Charpoly(matrix)
            | Self::Rank(matrix)
            | Self::Kernel(Kernel { matrix, .. })
            | Self::Solve { matrix, .. } => Some(matrix),
            _ => None,
        }
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Shared options")]
pub(crate) struct Shared {
    /// The prime p, below 2^64, if the input does not state it [default: work over Q]
    #[arg(long, global = true, value_name = "P", value_parser = prime)]
    pub(crate) prime: Option<u64>,
    /// The precision d: work modulo x^d. It may be lower than the input's. For `det` and `charpoly`,
    /// `full` is enough for the whole result
    #[arg(long, global = true, value_name = "D", value_parser = precision)]
    pub(crate) precision: Option<Precision>,
    /// How to write the result
    #[arg(long, global = true, default_value_t, value_parser = choice!(Format))]
    pub(crate) format: Format,
    /// Write the result to this file, which is replaced atomically
    #[arg(long, global = true, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Take decimals for exact, so that 0.3 is 3/10 [default: refuse one that may be rounded]
    #[arg(long, global = true)]
    pub(crate) exact_decimals: bool,
    /// The seed of random choices [default: the system's entropy, but 0 for `generate`]
    #[arg(long, global = true, value_name = "S")]
    pub(crate) seed: Option<u64>,
    /// The number of threads [default: RAYON_NUM_THREADS, or one for each processor]
    #[arg(long, global = true, value_name = "T", value_parser = range(1, MOST_THREADS))]
    pub(crate) threads: Option<usize>,
    /// End standard error with one JSON object of times and sizes
    #[arg(long, global = true)]
    pub(crate) stats: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Source {
    /// The terms: JSON, text, CSV, OEIS files or NTL lists; - is standard input
    #[arg(default_value = "-")]
    pub(crate) file: PathBuf,
    /// How to read the terms
    #[arg(long, value_name = "FORMAT", default_value_t, value_parser = choice!(SequenceFormat))]
    pub(crate) input_format: SequenceFormat,
    /// Ignore the first K lines of the input
    #[arg(long, value_name = "K", default_value_t = 0)]
    pub(crate) skip_lines: usize,
    /// The name that a text gives to x [default: the one name that it uses]
    #[arg(long, value_name = "NAME")]
    pub(crate) variable: Option<String>,
}

#[derive(Debug, Args)]
pub(crate) struct Guess {
    #[command(flatten)]
    pub(crate) terms: Source,
    /// Refuse work that needs more, such as 512M or 4G [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub(crate) max_memory: Option<u64>,
}

#[derive(Debug, Args)]
pub(crate) struct Solve {
    #[command(flatten)]
    pub(crate) terms: Source,
    /// The algorithm; all give the same result
    #[arg(long, value_name = "NAME", default_value_t, value_parser = algorithm())]
    pub(crate) algorithm: Algorithm,
    /// Refuse an algorithm that needs more, such as 512M or 4G [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub(crate) max_memory: Option<u64>,
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Wanted {
    /// The K terms after the given ones
    #[arg(long, value_name = "K", value_parser = range(0, limits::TERMS))]
    pub(crate) count: Option<usize>,
    /// Term number K, where the first given term is number 0
    #[arg(long, value_name = "K")]
    pub(crate) index: Option<u128>,
}

#[derive(Debug, Args)]
#[command(group = clap::ArgGroup::new("shape").required(true))]
pub(crate) struct Generate {
    /// Draw a staircase of this order
    #[arg(long, group = "shape", value_parser = range(1, limits::TERMS))]
    pub(crate) order: Option<usize>,
    /// With --order: the number of basis elements
    #[arg(long, value_name = "T", default_value_t = 1, conflicts_with_all = ["staircase", "ideal"])]
    pub(crate) corners: usize,
    /// With --order: the part of its bounding box that the staircase covers, from 0 to 1
    #[arg(long, conflicts_with_all = ["staircase", "ideal"])]
    pub(crate) fill: Option<f64>,
    /// The leading monomials of the basis, such as 'y^5, x*y^3, x^3*y'
    #[arg(long, group = "shape", value_name = "MONOMIALS", value_delimiter = ',', value_parser = monomial)]
    pub(crate) staircase: Vec<Monomial>,
    /// The polynomials that are to cancel the sequence, as the JSON that `annihilator` writes
    #[arg(long, group = "shape", value_name = "FILE")]
    pub(crate) ideal: Option<PathBuf>,
    /// The number of entries in each term
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = range(1, limits::TERMS))]
    pub(crate) components: usize,
    /// The number of terms [default: twice the order, and 2 more]
    #[arg(long, value_name = "K", value_parser = range(0, limits::TERMS))]
    pub(crate) count: Option<usize>,
}

#[derive(Debug, Args)]
pub(crate) struct Matrix {
    /// JSON, Matrix Market, SMS or dense rows; several files are the coefficients of x^0, x^1, ...
    #[arg(value_name = "FILE", default_value = "-")]
    pub(crate) files: Vec<PathBuf>,
    /// How to read the matrix
    #[arg(long, value_name = "FORMAT", default_value_t, value_parser = choice!(MatrixFormat))]
    pub(crate) input_format: MatrixFormat,
    /// Ignore the first K lines of each file
    #[arg(long, value_name = "K", default_value_t = 0)]
    pub(crate) skip_lines: usize,
    /// The name that the entries give to x [default: the one name that they use]
    #[arg(long, value_name = "NAME")]
    pub(crate) variable: Option<String>,
    /// Refuse a method that needs more, such as 512M or 4G [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub(crate) max_memory: Option<u64>,
    /// Use Wiedemann's algorithm even where elimination is faster
    #[arg(long, env = "RECUR_NO_SHORTCUTS", value_parser = BoolishValueParser::new())]
    pub(crate) no_shortcuts: bool,
    /// Save progress in this directory, also on SIGINT and SIGTERM, and resume from it
    #[arg(long, value_name = "DIR")]
    pub(crate) checkpoint: Option<PathBuf>,
    /// The time between saves [default: 600]
    #[arg(long, value_name = "SECONDS", requires = "checkpoint", value_parser = seconds)]
    #[arg(allow_negative_numbers = true)]
    pub(crate) checkpoint_every: Option<Duration>,
    /// Share the work among the processes that mpirun or srun has started
    #[arg(long)]
    pub(crate) mpi: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Kernel {
    #[command(flatten)]
    pub(crate) matrix: Matrix,
    /// Find the v with v*M = 0 instead
    #[arg(long)]
    pub(crate) left: bool,
    /// Find only K independent vectors
    #[arg(long, value_name = "K")]
    pub(crate) count: Option<usize>,
    /// Give the basis in reduced row echelon form, which is unique
    #[arg(long, conflicts_with = "count")]
    pub(crate) echelon: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    Given(usize),
    /// Enough for a whole determinant.
    Full,
}

impl Precision {
    pub(crate) fn given(self) -> Option<usize> {
        if let Self::Given(precision) = self { Some(precision) } else { None }
    }
}

fn precision(text: &str) -> Result<Precision, String> {
    match text.parse() {
        Ok(precision @ 1..=limits::PRECISION) => Ok(Precision::Given(precision)),
        _ if text.eq_ignore_ascii_case("full") => Ok(Precision::Full),
        _ => Err(format!("expected a number in 1..={}, or `full`", limits::PRECISION)),
    }
}

fn range(least: usize, most: usize) -> RangedU64ValueParser<usize> {
    (least as u64..=most as u64).into()
}

fn prime(text: &str) -> Result<u64, String> {
    text.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "the prime must be below 2^64".into(),
        _ => "expected a prime below 2^64, in decimal digits".into(),
    })
}

fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::all().map(Algorithm::name)).try_map(|name| name.parse())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a number of seconds, such as 600 or 0.5")
}

/// Reads `1000`, `512M`, `1.5GiB` or `4 GB`. Every unit is a power of 1024.
fn bytes(text: &str) -> Result<u64, &'static str> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = text[number.len()..].to_ascii_uppercase();
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|prefix| matches!(unit.strip_prefix(prefix), Some("" | "B" | "IB")));
    match (number.trim().parse::<f64>(), power) {
        (Ok(number @ 0.0..), Some(power)) => Ok((number * 1024f64.powi(power as i32)) as u64),
        _ => Err("expected a number of bytes, or a size such as 512M or 4G"),
    }
}

/// Reads `1`, `y^5` or `x^2*y`.
fn monomial(text: &str) -> Result<Monomial, &'static str> {
    const EXPECTED: &str = "expected a monomial such as y^5 or x^2*y";
    let mut monomial = Monomial { x: 0, y: 0 };
    for factor in text.split('*').map(str::trim).filter(|&factor| factor != "1") {
        let (name, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
        let slot = match name {
            "x" if monomial.x == 0 => &mut monomial.x,
            "y" if monomial.y == 0 => &mut monomial.y,
            _ => return Err(EXPECTED),
        };
        *slot = exponent.parse().map_err(|_| EXPECTED)?;
    }
    Ok(monomial)
}
