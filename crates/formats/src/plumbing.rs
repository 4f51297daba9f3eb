//! The parsers, for the fuzz targets. Nothing here is covered by the compatibility promise.

use crate::{Input, MatrixFormat, Polynomials, Reader, SequenceFormat, Values};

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
    /// Bits, series and triangles; types around lists, OEIS entries and gzip; right-hand sides.
    Forms,
    /// Dense matrices, triples and sparse rows.
    Table,
}

/// Reads all but the last byte, which chooses the settings, and tells whether the input was taken.
///
/// # Panics
/// Only on a fault: if what was read is out of shape.
pub fn exercise(parser: Parser, data: &[u8]) -> bool {
    use SequenceFormat::{Auto, BFile, Bits, Json, List, Ntl, Rows, Series, Triangle};
    let Some((&flags, bytes)) = data.split_last() else { return false };
    let choice = |shift: u8| usize::from(flags >> shift & 3);
    let reader = Reader::within(1 << 17)
        .with_prime([Some(9001), Some(2), Some(u64::MAX - 58), None][choice(0)])
        .with_precision([Some(4), Some(1), Some(40), None][choice(2)])
        .with_exact_decimals(choice(6) & 1 == 1)
        .with_polynomials([Polynomials::Truncated, Polynomials::Whole][choice(6) >> 1]);
    let input = || Input::bytes("input", bytes);
    let sequence = |format| {
        let terms = reader.clone().with_sequence_format(format).sequence(input())?;
        assert_eq!(terms.values().len(), terms.len() * terms.components());
        check(terms.values());
        Ok(())
    };
    let matrix = |format| {
        let matrix = reader.clone().with_matrix_format(format).matrix(input())?;
        assert_eq!(matrix.places().len(), matrix.values().len());
        assert!(matrix.places().all(|(i, j)| i < matrix.rows() && j < matrix.cols()));
        assert!(matrix.right().is_none_or(|right| right.len() == matrix.rows()));
        check(matrix.values());
        Ok(())
    };
    let outcome: Result<(), crate::Error> = match (parser, choice(4)) {
        (Parser::Json, 0) => reader.clone().ideal(input()).map(drop),
        (Parser::Json, 1) => matrix(MatrixFormat::Json),
        (Parser::Json, _) => sequence(Json),
        (Parser::Text, layout) => sequence([Auto, Rows, List, BFile][layout]),
        (Parser::Ntl, _) => sequence(Ntl),
        (Parser::MatrixMarket, _) => matrix(MatrixFormat::MatrixMarket),
        (Parser::Sms, 0) => matrix(MatrixFormat::Sms),
        (Parser::Sms, _) => matrix(MatrixFormat::Auto),
        (Parser::Forms, 0) => {
            let mut system = reader.clone().matrix(Input::bytes("matrix", "3 1 M\n1 1 1\n0 0 0"));
            let system = system.as_mut().expect("the matrix is sound");
            if reader.clone().right_side(input(), system).is_ok() {
                assert_eq!(system.right().map(Values::len), Some(3));
            }
            sequence(Auto)
        }
        (Parser::Forms, form) => sequence([Bits, Series, Triangle][form - 1]),
        (Parser::Table, 0) => matrix(MatrixFormat::Auto),
        (Parser::Table, 1) => matrix(MatrixFormat::Dense),
        (Parser::Table, 2) => matrix(MatrixFormat::SparseRows),
        (Parser::Table, _) => matrix(MatrixFormat::Sized).or(matrix(MatrixFormat::Triples)),
    };
    outcome.inspect_err(|error| assert!(!error.to_string().is_empty())).is_ok()
}

fn check(values: &Values) {
    assert!(values.spans().all(|span| span.len() <= values.precision()));
}
