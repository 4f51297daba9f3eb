//! Why the program stops without an answer.

use std::fmt::Display;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// A message and an exit code.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) code: u8,
    pub(crate) message: String,
}

impl Failure {
    /// Bad usage or bad input.
    pub(crate) fn input(message: impl Display) -> Self {
        Self { code: 2, message: message.to_string() }
    }

    /// The input is sound, and the work could not be done.
    pub(crate) fn other(message: impl Display) -> Self {
        Self { code: 1, message: message.to_string() }
    }

    /// A signal has stopped the work. The code is the one that a shell reports.
    pub(crate) fn signalled(signal: u8, message: String) -> Self {
        Self { code: 128 + signal, message }
    }

    /// The signal that such a code stands for.
    pub(crate) fn signal(code: u8) -> Option<u8> {
        code.checked_sub(128)
    }
}

/// A message of the readers, with flags for the settings that it names.
pub(crate) fn with_flags(message: &formats::Message) -> String {
    message.spelled(|setting, value| {
        let flag = setting.name().replace('_', "-");
        value.map_or_else(|| format!("--{flag}"), |value| format!("--{flag} {value}"))
    })
}

impl From<formats::Error> for Failure {
    fn from(error: formats::Error) -> Self {
        let hint = match error.kind() {
            formats::ErrorKind::IsMatrix => "; `recur det` and `recur minpoly` read it",
            _ => "",
        };
        Self::input(with_flags(error.message()) + hint)
    }
}

impl From<recur::Error> for Failure {
    fn from(error: recur::Error) -> Self {
        match error {
            recur::Error::NotEnoughTerms { .. } => Self { code: 3, message: error.to_string() },
            recur::Error::MemoryLimit { .. } => {
                Self::other(format!("{error} (see --algorithm and --max-memory)"))
            }
            recur::Error::Cancelled(_) => Self::other(error),
            _ => Self::input(error),
        }
    }
}

impl From<sparse_wiedemann::Error> for Failure {
    fn from(error: sparse_wiedemann::Error) -> Self {
        use sparse_wiedemann::Error;
        match error {
            Error::OutOfRange { .. }
            | Error::TooLarge { .. }
            | Error::Precision { .. }
            | Error::Checkpoint { .. } => Self::input(error),
            // The commands that always need a square matrix say so while reading.
            Error::NotSquare { .. } => Self::input(format!("{error} at a precision above 1")),
            Error::NotInvertible => Self::input(format!(
                "{error}; a solution may exist, but above precision 1 it is found only for an invertible matrix"
            )),
            Error::NoSolution => Self { code: 4, message: error.to_string() },
            Error::MemoryLimit { .. } => Self::other(format!("{error} (see --max-memory)")),
            _ => Self::other(error),
        }
    }
}

impl From<exact::Error> for Failure {
    fn from(error: exact::Error) -> Self {
        use exact::Error;
        match error {
            Error::Matrix(error) => error.into(),
            Error::Sequence(error) => error.into(),
            Error::NotEnoughTerms { .. } => Self { code: 3, message: error.to_string() },
            Error::Truncated { .. } => Self::input(format!(
                "{error}; `recur annihilator` finds the recurrences of truncated terms"
            )),
            Error::NotSquare { .. } => Self::input(format!("{error} at a precision above 1")),
            Error::MemoryLimit { .. } => {
                Self::other(format!("{error} (see --max-memory; --prime takes less)"))
            }
            Error::NotPolynomial { .. } | Error::Cancelled(_) => Self::other(error),
            _ => Self::input(error),
        }
    }
}
