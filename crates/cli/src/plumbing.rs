//! The parsers, for the fuzz targets. Nothing here is covered by the compatibility promise.

use crate::args::{MatrixFormat, SequenceFormat};
use crate::read::{Reader, Source};

/// A parser to exercise.
#[derive(Clone, Copy, Debug)]
pub enum Parser {
    /// Sequences, matrices and ideals in JSON.
    Json,
    /// Sequences in every layout of text, and the detection of formats.
    Text,
    /// Sequences as NTL lists.
    Ntl,
    /// Matrix Market files.
    MatrixMarket,
    /// SMS files, and the detection of formats.
    Sms,
}

/// Reads all but the last byte, which chooses the flags, and tells whether the input was taken.
///
/// # Panics
/// Only on a fault: if what was read is out of shape, or a refusal has the wrong exit code.
pub fn exercise(parser: Parser, data: &[u8]) -> bool {
    use SequenceFormat::{Auto, BFile, Json, List, Ntl, Rows};
    let Some((&flags, bytes)) = data.split_last() else { return false };
    let choice = |shift: u8| usize::from(flags >> shift & 3);
    let reader = &mut Reader {
        prime: [Some(9001), Some(2), Some(u64::MAX - 58), None][choice(0)],
        precision: [Some(4), Some(1), Some(40), None][choice(2)],
        free_memory: 1 << 17,
        notes: Vec::new(),
    };
    let outcome = Source::decode("input".into(), bytes.to_vec(), 0).and_then(|source| {
        let sequence = |reader: &mut Reader, format| {
            let terms = reader.sequence(&source, format, None)?;
            assert!(terms.elements.len().is_multiple_of(terms.components));
            assert!(terms.elements.iter().all(|element| element.len() <= terms.ring.precision));
            Ok(())
        };
        let matrix = |reader: &mut Reader, format| {
            let matrix = reader.matrix(std::slice::from_ref(&source), format)?;
            assert_eq!(matrix.places.len(), matrix.elements.len());
            assert!(matrix.places.iter().all(|&(row, column)| row.max(column) < matrix.size));
            Ok(())
        };
        match (parser, choice(4)) {
            (Parser::Json, 0) => reader.ideal(&source).map(drop),
            (Parser::Json, 1) => matrix(reader, MatrixFormat::Json),
            (Parser::Json, _) => sequence(reader, Json),
            (Parser::Text, layout) => sequence(reader, [Auto, Rows, List, BFile][layout]),
            (Parser::Ntl, _) => sequence(reader, Ntl),
            (Parser::MatrixMarket, _) => matrix(reader, MatrixFormat::MatrixMarket),
            (Parser::Sms, 0) => matrix(reader, MatrixFormat::Sms),
            (Parser::Sms, _) => matrix(reader, MatrixFormat::Auto),
        }
    });
    outcome.inspect_err(|failure| assert_eq!(failure.code, 2, "{}", failure.message)).is_ok()
}
