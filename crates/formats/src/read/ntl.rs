//! The layout of NTL programs: `d N` or `d N n`, then N·n lists like `[1 0 5]`.

use super::{Cursor, Reader, Source};
use crate::error::Result;
use crate::message::hint::PRIME;
use crate::{ErrorKind, Terms};

/// Whether the input starts with two or three numbers and then a list.
pub(super) fn detect(source: &Source) -> bool {
    let mut cursor = Cursor::whole(source);
    let numbers = (0..3).take_while(|_| cursor.count("").is_ok()).count();
    numbers >= 2 && cursor.eat(b'[')
}

pub(super) fn sequence(reader: &Reader, source: &Source) -> Result<Terms> {
    reader.check_cells(source, |byte| byte == b'[')?;
    let cursor = &mut Cursor::whole(source);
    let precision = cursor.count("the precision d")?;
    let len = cursor.count("the number N of terms")?;
    let components = match (cursor.peek(), cursor.at) {
        (None | Some(b'['), _) => 1,
        (_, at) => usize::try_from(cursor.count("the number n of components")?.value)
            .ok()
            .filter(|&components| components > 0)
            .ok_or_else(|| source.error(at, "a term needs at least one component"))?,
    };
    let mut values = reader.values(source, None, Some(precision))?;
    if values.prime().is_none() {
        let text = format!("NTL lists hold residues and not their prime; give it with {PRIME}");
        return Err(source.fault(text).of_kind(ErrorKind::NoPrime));
    }
    while cursor.peek().is_some() {
        cursor.expect(b'[', "a list such as [1 0 5]")?;
        while !cursor.eat(b']') {
            cursor.plain_run(b' ', &mut values);
            cursor.rational("an integer or `]`", &mut values)?;
            let spaced = cursor.bytes().first().is_some_and(u8::is_ascii_whitespace);
            if !cursor.eat(b',') && !spaced && cursor.peek() != Some(b']') {
                return Err(cursor.expected("a space or `]`"));
            }
        }
        values.close();
    }
    if u128::from(len.value) * components as u128 != values.len() as u128 {
        let message = format!(
            "the header promises {} terms of {components} lists each, but {} lists follow",
            len.value,
            values.len()
        );
        return Err(source.error(len.at, message));
    }
    Ok(Terms { components, values })
}
