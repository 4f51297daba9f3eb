//! The names of the formats.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// An enum whose first value is its default, with a name and a description for each value.
macro_rules! formats {
    ($(#[$doc:meta])* $name:ident { $($value:ident $text:literal $description:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = $description] $value,)+
        }

        impl $name {
            /// Every value, the default first.
            pub fn all() -> impl Iterator<Item = Self> {
                [$(Self::$value),+].into_iter()
            }

            /// The name that `Display` writes and `FromStr` reads.
            pub fn name(self) -> &'static str {
                match self { $(Self::$value => $text,)+ }
            }

            /// One line for a list of choices.
            pub fn description(self) -> &'static str {
                match self { $(Self::$value => $description,)+ }
            }
        }

        impl Default for $name {
            fn default() -> Self {
                [$(Self::$value),+][0]
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                Self::all().find(|format| format.name() == name).ok_or_else(|| {
                    let names = [$($text),+].join(", ");
                    Error::invalid(format!("unknown format {name:?}; expected one of {names}"))
                })
            }
        }
    };
}

formats! {
    /// How to write a result.
    ///
    /// ```
    /// assert_eq!("matrix-market".parse(), Ok(formats::Format::MatrixMarket));
    /// ```
    Format {
        Text "text" "For people",
        Json "json" "One JSON object",
        Singular "singular" "A Singular script that defines the ring and the result",
        Sage "sage" "A SageMath script that defines the ring and the result",
        Ntl "ntl" "`d N n`, then lists like `[1 0 5]`; for sequences only",
        MatrixMarket "matrix-market" "Matrix Market coordinates; for matrices at precision 1 only",
        Sms "sms" "`m n M`, then `row column value` on each line; for matrices only",
        Gp "gp" "A PARI/GP script; for `guess` only",
        Sympy "sympy" "A Python script for SymPy; for `guess` only",
        Maple "maple" "A Maple script; for `guess` only",
        Mathematica "mathematica" "A Mathematica script; for `guess` only",
        Latex "latex" "Displayed formulas in LaTeX; for `guess` only",
    }
}

formats! {
    /// How to read a sequence.
    ///
    /// ```
    /// use formats::{Input, Reader, SequenceFormat};
    ///
    /// let mut reader = Reader::new().with_sequence_format(SequenceFormat::Rows);
    /// assert_eq!(reader.sequence(Input::bytes("pairs", "1 5\n2 7\n"))?.components(), 2);
    /// # Ok::<(), formats::Error>(())
    /// ```
    SequenceFormat {
        Auto "auto" "Tell by the content",
        Json "json" "`{\"prime\": p, \"precision\": d, \"terms\": [...]}`",
        Ntl "ntl" "`d N` or `d N n`, then lists like `[1 0 5]`",
        Text "text" "Text in any of the next three layouts",
        Rows "rows" "Text with one term on each line",
        List "list" "Text with one list of terms, however it is wrapped",
        BFile "b-file" "Text with an index and a term on each line",
        Bits "bits" "Each digit 0 or 1 is a term",
        Series "series" "The coefficients of one power series are the terms",
        Triangle "triangle" "Each row of numbers holds the coefficients of one term, constant first",
    }
}

formats! {
    /// How to read a matrix.
    ///
    /// ```
    /// use formats::{Input, MatrixFormat, Reader};
    ///
    /// let mut reader = Reader::new().with_matrix_format(MatrixFormat::MatrixMarket);
    /// assert_eq!(reader.matrix(Input::bytes("no banner", "2 3 1\n1 3 7\n"))?.cols(), 3);
    /// # Ok::<(), formats::Error>(())
    /// ```
    MatrixFormat {
        Auto "auto" "Tell by the content",
        Json "json" "`{\"prime\": p, \"precision\": d, \"size\": n, \"entries\": [...]}`",
        MatrixMarket "matrix-market" "Matrix Market; without a banner, general coordinates",
        Sms "sms" "`m n M`, then `row column value` on each line",
        SparseRows "sparse-rows" "`m n S`, then for each row a count and `column value` pairs, from 0",
        Triples "triples" "`n k` or `m n k`, then k lines `row column value`, from 0",
        Dense "dense" "Rows of entries: nested lists, CSV, or as an algebra system prints them",
        Sized "sized" "`n` or `m n`, then rows of entries",
    }
}
