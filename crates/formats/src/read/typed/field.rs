//! The names that programs give to a prime field.

use super::is_in;
use crate::error::Result;
use crate::read::cursor::Span;
use crate::read::text::brackets::closer;
use crate::read::{Cursor, Source, Stated};

/// Functions that make the integers modulo their argument.
pub(super) const RESIDUE_RINGS: &str =
    "ff finitefield fmpz_mod_ctx galoisfield gf integermodring integerring integers zmod";
/// What Macaulay2 and SageMath print before a modulus, in lower case.
const BEFORE_MODULUS: [&str; 3] = ["zz/", "field of size ", "integers modulo "];

/// The modulus in the first ring of residues that a stretch of text names, if it is written out.
pub(in crate::read) fn modulus(source: &Source, span: Span) -> Result<Option<Stated>> {
    let text = source.text();
    for (at, _) in text[span.clone()].match_indices('(') {
        let (before, open) = (&text[span.start..span.start + at], span.start + at);
        let name = before.rsplit(|c: char| !c.is_ascii_alphanumeric() && c != '_').next();
        if name.is_some_and(|name| is_in(RESIDUE_RINGS, name)) {
            let close = closer(text, open).unwrap_or(span.end);
            let mut cursor = Cursor::new(source, open + 1..close);
            // Magma's Integers() has no modulus, and that of GF(p) is not in the text.
            let is_number = cursor.peek().is_some_and(|byte| byte.is_ascii_digit());
            return is_number.then(|| order(cursor)).transpose();
        }
    }
    let lower = text[span.clone()].to_ascii_lowercase();
    let after_phrase = |phrase: &&str| {
        let start = lower.find(phrase)? + phrase.len();
        let len = lower[start..]
            .bytes()
            .take_while(|&byte| byte.is_ascii_digit() || byte == b'^')
            .count();
        (len > 0).then(|| order(Cursor::new(source, span.start + start..span.start + start + len)))
    };
    BEFORE_MODULUS.iter().find_map(after_phrase).transpose()
}

/// Reads the whole order of a field: `5`, `2^61 - 1`, or for one that is refused `2^8` or `2, 8`.
pub(super) fn order(mut cursor: Cursor<'_>) -> Result<Stated> {
    let Stated { value: base, at } = cursor.count("the order of the field")?;
    let has_power = cursor.eat(b'^') || cursor.eat_str("**") || cursor.eat(b',');
    let has_exponent = has_power && cursor.peek().is_some_and(|byte| byte.is_ascii_digit());
    let exponent = if has_exponent { cursor.count("an exponent")?.value } else { 1 };
    let mut value = i128::from(base).checked_pow(exponent.min(128) as u32);
    while matches!(cursor.peek(), Some(b'+' | b'-')) {
        let sign = if cursor.sign() { -1 } else { 1 };
        let term = i128::from(cursor.count("an integer")?.value);
        value = value.and_then(|value| value.checked_add(sign * term));
    }
    cursor.expect_end("only the order of a prime field")?;
    let value = value.and_then(|value| u64::try_from(value).ok());
    let value = value.ok_or_else(|| cursor.source.excess(at, "the prime must be below 2^64"))?;
    Ok(Stated { value, at })
}
