//! Why the program stops without an answer.

use std::fmt::Display;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// A message and an exit code.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) code: u8,
    pub(crate) message: String,
    /// Why the input was refused, if a reader did that.
    cause: Option<formats::ErrorKind>,
}

impl Failure {
    pub(crate) fn new(code: u8, message: impl Display) -> Self {
        Self { code, message: message.to_string(), cause: None }
    }

    /// Adds a note if a reader has refused the input for this cause.
    pub(crate) fn noting(mut self, cause: formats::ErrorKind, note: &str) -> Self {
        if self.cause == Some(cause) {
            self.message += &format!("\nnote: {note}");
        }
        self
    }

    /// Bad usage or bad input.
    pub(crate) fn input(message: impl Display) -> Self {
        Self::new(2, message)
    }

    /// The input is sound, and the work could not be done.
    pub(crate) fn other(message: impl Display) -> Self {
        Self::new(1, message)
    }

    /// A signal has stopped the work. The code is the one that a shell reports.
    pub(crate) fn signalled(signal: u8, message: String) -> Self {
        Self::new(128 + signal, message)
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
        Self { cause: Some(error.kind()), ..Self::input(with_flags(error.message()) + hint) }
    }
}

impl From<recur::Error> for Failure {
    fn from(error: recur::Error) -> Self {
        match error {
            recur::Error::NotEnoughTerms { .. } => Self::new(3, error),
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
            Error::NoSolution => Self::new(4, error),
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
            Error::NotEnoughTerms { .. } => Self::new(3, error),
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
