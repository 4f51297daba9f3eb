//! The errors of the libraries, sorted into Python's exceptions.

use std::fmt::Display;
use std::io;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// The classes of `truncpoly._errors`, and the built-in ones that are raised.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Input,
    NotEnoughTerms,
    NoSolution,
    NotInvertible,
    Internal,
    Memory,
    Io(io::ErrorKind),
}

/// An exception that can be made without the interpreter.
#[derive(Debug)]
pub(crate) struct Failure(Kind, String);

impl Failure {
    pub(crate) fn new(kind: Kind, message: impl Display) -> Self {
        Self(kind, message.to_string())
    }

    pub(crate) fn input(message: impl Display) -> Self {
        Self::new(Kind::Input, message)
    }

    pub(crate) fn with_note(self, note: impl Display) -> Self {
        Self(self.0, format!("{}\nnote: {note}", self.1))
    }
}

impl From<Failure> for PyErr {
    fn from(Failure(kind, message): Failure) -> Self {
        let class = match kind {
            Kind::Memory => return PyMemoryError::new_err(message),
            Kind::Io(kind) => return io::Error::new(kind, message).into(),
            Kind::Input => "InputError",
            Kind::NotEnoughTerms => "NotEnoughTermsError",
            Kind::NoSolution => "NoSolutionError",
            Kind::NotInvertible => "NotInvertibleError",
            Kind::Internal => "InternalError",
        };
        Python::attach(|py| {
            let errors = py.import("truncpoly._errors");
            let made = errors.and_then(|errors| errors.call_method1(class, (message,)));
            made.map_or_else(|error| error, PyErr::from_value)
        })
    }
}

/// A message of the readers, with keywords for the settings that it names.
pub(crate) fn with_keywords(message: &formats::Message) -> String {
    use formats::Setting;
    message.spelled(|setting, value| match (setting, value) {
        (Setting::ExactDecimals, _) => "exact_decimals=True".into(),
        (Setting::InputFormat, Some(value)) => format!("format='{value}'"),
        (Setting::InputFormat, None) => "format=".into(),
        (Setting::Variable, Some(value)) => format!("variable='{value}'"),
        (_, value) => format!("{}={}", setting.name(), value.unwrap_or_default()),
    })
}

impl From<formats::Error> for Failure {
    fn from(error: formats::Error) -> Self {
        use formats::ErrorKind;
        let kind = match error.kind() {
            ErrorKind::Memory => Kind::Memory,
            // A damaged archive is bad input, and no fault of the system.
            ErrorKind::Io(
                io::ErrorKind::InvalidData
                | io::ErrorKind::InvalidInput
                | io::ErrorKind::UnexpectedEof,
            ) => Kind::Input,
            ErrorKind::Io(kind) => Kind::Io(kind),
            _ => Kind::Input,
        };
        Self(kind, with_keywords(error.message()))
    }
}

impl From<exact::Error> for Failure {
    fn from(error: exact::Error) -> Self {
        use exact::Error;
        let kind = match error {
            Error::Matrix(error) => return error.into(),
            Error::Sequence(error) => return error.into(),
            Error::NotEnoughTerms { .. } => Kind::NotEnoughTerms,
            Error::MemoryLimit { .. } => Kind::Memory,
            Error::NotPolynomial { .. } => Kind::NoSolution,
            Error::Denominator { .. } => Kind::NotInvertible,
            _ => Kind::Input,
        };
        Self::new(kind, error)
    }
}

/// Sorts the errors of a type by patterns. Those that match none are bad input.
macro_rules! sorted {
    ($($error:ty { $($pattern:pat => $kind:ident,)* })*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                let kind = match &error {
                    $($pattern => Kind::$kind,)*
                    _ => Kind::Input,
                };
                Self::new(kind, error)
            }
        }
    )*};
}

sorted! {
    ff::FieldError {}
    io::Error {}
    truncpoly::Error {
        truncpoly::Error::DivisionByZero | truncpoly::Error::NotInvertible => NotInvertible,
    }
    bivariate::Error {
        bivariate::Error::DivisionByZero | bivariate::Error::NotInvertible => NotInvertible,
    }
    polymatrix::Error {
        polymatrix::Error::Singular | polymatrix::Error::NotInvertible => NotInvertible,
        polymatrix::Error::NoSolution | polymatrix::Error::NoRemainder => NoSolution,
        polymatrix::Error::Shape(
            ff::ShapeError::TooLarge { .. } | ff::ShapeError::TooLong { .. },
        ) => Memory,
    }
    recur::Error {
        recur::Error::NotEnoughTerms { .. } => NotEnoughTerms,
        recur::Error::MemoryLimit { .. } | recur::Error::TooLarge { .. } => Memory,
    }
    sparse_wiedemann::Error {
        sparse_wiedemann::Error::Faulty => Internal,
        sparse_wiedemann::Error::NoSolution => NoSolution,
        sparse_wiedemann::Error::NotInvertible => NotInvertible,
        sparse_wiedemann::Error::MemoryLimit { .. } => Memory,
    }
}
