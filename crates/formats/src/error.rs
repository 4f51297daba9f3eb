//! Why an input was refused.

use std::fmt::Display;

use crate::Message;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// A refusal, with its place and its cause.
///
/// ```
/// use formats::{ErrorKind, Input, Reader};
///
/// let error = Reader::new().sequence(Input::bytes("terms.txt", "1\n2 +\n")).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Invalid);
/// assert_eq!((error.file(), error.line(), error.column()), (Some("terms.txt"), Some(2), Some(4)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.1)]
pub struct Error(Box<(ErrorKind, Message)>);

/// The causes of an [`Error`] that a caller may want to tell apart.
///
/// ```
/// use formats::{ErrorKind, Input, Reader};
///
/// let error = Reader::new().sequence(Input::bytes("terms", "1, 1 + x")).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::NoPrecision);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be opened or read.
    Io(std::io::ErrorKind),
    /// The input is malformed or ambiguous, or contradicts a setting.
    Invalid,
    /// The input is past one of the [`limits`](crate::limits).
    Limit,
    /// The input would take more memory than is allowed.
    Memory,
    /// A prime is needed, and nothing gives one.
    NoPrime,
    /// A precision is needed, and nothing gives one.
    NoPrecision,
    /// A sequence was asked for, and the input is a matrix.
    IsMatrix,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: Message) -> Self {
        Self(Box::new((kind, message)))
    }

    /// An error that no one file is to blame for.
    pub(crate) fn invalid(text: impl Display) -> Self {
        Self::new(ErrorKind::Invalid, Message::new(None, None, text))
    }

    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.0 = kind;
        self
    }

    /// The kind of cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }

    /// What `Display` writes, in parts.
    pub fn message(&self) -> &Message {
        &self.0.1
    }

    /// The name of the input, if one is to blame.
    pub fn file(&self) -> Option<&str> {
        self.message().file()
    }

    /// The line, from 1, if one place is to blame.
    pub fn line(&self) -> Option<usize> {
        self.message().line()
    }

    /// The column, in characters from 1, if one place is to blame.
    pub fn column(&self) -> Option<usize> {
        self.message().column()
    }
}
