//! Messages that name settings, which each front end spells in its own way.

use std::fmt::{self, Display};

/// In the text of a message, a [`Hint`] stands between two of these. No input text has one, since
/// it marks a file as binary.
const MARK: char = '\u{1}';

/// A setting of the [`Reader`](crate::Reader) that a [`Message`] refers to.
///
/// ```
/// assert_eq!(formats::Setting::SkipLines.name(), "skip_lines");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// The prime.
    Prime,
    /// The precision.
    Precision,
    /// The format of a sequence or of a matrix.
    InputFormat,
    /// The number of lines to pass over.
    SkipLines,
    /// The name of the variable.
    Variable,
    /// Whether decimals are exact.
    ExactDecimals,
}

impl Setting {
    const ALL: [Self; 6] = [
        Self::Prime,
        Self::Precision,
        Self::InputFormat,
        Self::SkipLines,
        Self::Variable,
        Self::ExactDecimals,
    ];

    /// The name, in lower case with underscores.
    pub fn name(self) -> &'static str {
        match self {
            Self::Prime => "prime",
            Self::Precision => "precision",
            Self::InputFormat => "input_format",
            Self::SkipLines => "skip_lines",
            Self::Variable => "variable",
            Self::ExactDecimals => "exact_decimals",
        }
    }
}

/// A setting and its value, which may be empty, as they go into the text of a message.
pub(crate) struct Hint<V>(pub(crate) Setting, pub(crate) V);

impl<V: Display> Display for Hint<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{MARK}{} {}{MARK}", self.0.name(), self.1)
    }
}

/// The hints that have no value, or a fixed one.
pub(crate) mod hint {
    use super::{Hint, Setting};

    type Fixed = Hint<&'static str>;

    pub(crate) const PRIME: Fixed = Hint(Setting::Prime, "");
    pub(crate) const PRECISION: Fixed = Hint(Setting::Precision, "");
    pub(crate) const INPUT_FORMAT: Fixed = Hint(Setting::InputFormat, "");
    pub(crate) const VARIABLE: Fixed = Hint(Setting::Variable, "");
    pub(crate) const EXACT_DECIMALS: Fixed = Hint(Setting::ExactDecimals, "");
    pub(crate) const AS_LIST: Fixed = Hint(Setting::InputFormat, "list");
    pub(crate) const AS_ROWS: Fixed = Hint(Setting::InputFormat, "rows");
    pub(crate) const AS_B_FILE: Fixed = Hint(Setting::InputFormat, "b-file");
    pub(crate) const AS_BITS: Fixed = Hint(Setting::InputFormat, "bits");
    pub(crate) const AS_SERIES: Fixed = Hint(Setting::InputFormat, "series");
    pub(crate) const AS_TRIANGLE: Fixed = Hint(Setting::InputFormat, "triangle");
    pub(crate) const AS_SMS: Fixed = Hint(Setting::InputFormat, "sms");
    pub(crate) const AS_DENSE: Fixed = Hint(Setting::InputFormat, "dense");
    pub(crate) const AS_SIZED: Fixed = Hint(Setting::InputFormat, "sized");
    pub(crate) const AS_TRIPLES: Fixed = Hint(Setting::InputFormat, "triples");
    pub(crate) const AS_MARKET: Fixed = Hint(Setting::InputFormat, "matrix-market");
}

/// The text of an error or of a note, and the place that it is about.
///
/// ```
/// use formats::{Input, Reader};
///
/// let error = Reader::new().sequence(Input::bytes("terms", "t\n1\n2\n")).unwrap_err();
/// let for_python = error.message().spelled(|setting, value| {
///     format!("{}={}", setting.name(), value.unwrap_or("..."))
/// });
/// assert!(for_python.starts_with("terms:1:1: ") && for_python.ends_with("give skip_lines=1"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    file: Option<String>,
    line_and_column: Option<(usize, usize)>,
    text: String,
    is_warning: bool,
}

impl Message {
    pub(crate) fn new(
        file: Option<&str>,
        line_and_column: Option<(usize, usize)>,
        text: impl Display,
    ) -> Self {
        let (file, text) = (file.map(String::from), text.to_string());
        Self { file, line_and_column, text, is_warning: false }
    }

    pub(crate) fn into_warning(self) -> Self {
        Self { is_warning: true, ..self }
    }

    /// The name of the input, if the message is about one.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line, from 1, if the message is about one place.
    pub fn line(&self) -> Option<usize> {
        self.line_and_column.map(|place| place.0)
    }

    /// The column, in characters from 1, if the message is about one place.
    pub fn column(&self) -> Option<usize> {
        self.line_and_column.map(|place| place.1)
    }

    /// Whether this is a note that the input may be damaged, and not just one on how it was read.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }

    /// The place and the text, with what `spell` gives for each setting and its value, if any.
    pub fn spelled(&self, spell: impl Fn(Setting, Option<&str>) -> String) -> String {
        let mut out = match (&self.file, self.line_and_column) {
            (Some(file), Some((line, column))) => format!("{file}:{line}:{column}: "),
            (Some(file), None) => format!("{file}: "),
            (None, _) => String::new(),
        };
        for (index, part) in self.text.split(MARK).enumerate() {
            let (name, value) = part.split_once(' ').unwrap_or_default();
            match Setting::ALL.into_iter().find(|setting| index % 2 == 1 && setting.name() == name)
            {
                Some(setting) => out += &spell(setting, Some(value).filter(|v| !v.is_empty())),
                None => out += part,
            }
        }
        out
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(|setting, value| match value {
            Some(value) => format!("`{} = {value}`", setting.name()),
            None => format!("`{}`", setting.name()),
        }))
    }
}
