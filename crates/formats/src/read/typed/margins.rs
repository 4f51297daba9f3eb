//! What programs print above and beside the rows: headers, labels and bars.

use super::Stripper;
use crate::error::Result;
use crate::read::cursor::{Span, lines};
use crate::read::{Cursor, Stated};

impl Stripper<'_> {
    /// What stands on lines of its own, or at their ends.
    pub(super) fn margins(&mut self) -> Result<()> {
        let (text, mut last_row, mut previous) = (self.text, 0, 0..0);
        for span in lines(text, 0..text.len()) {
            let (line, above) =
                (&text[span.clone()], std::mem::replace(&mut previous, span.clone()));
            if let Some(sizes) = self.julia_header(span.clone()) {
                self.learn_sizes(sizes);
                self.blank(span);
            } else if line.starts_with("[,")
                || line.split(", ").any(|part| part.starts_with("dtype: "))
            {
                // R's column labels, and the last line of a pandas series.
                self.types.width = line.starts_with('[').then(|| line.matches('[').count());
                self.blank(span);
            } else if let Some((label, _)) =
                line.strip_prefix('[').and_then(|rest| rest.split_once("] "))
                && let Ok(number) = label.trim_end_matches(',').parse::<u32>()
                && !line.ends_with([']', ','])
            {
                // R's `[1]` and `[1,]`.
                self.types.has_rows = label.ends_with(',');
                self.types.is_wrapped = !self.types.has_rows;
                if self.types.has_rows && std::mem::replace(&mut last_row, number) >= number {
                    let message = "the rows start again here; print the matrix on wider lines";
                    return Err(self.source.error(span.start, message));
                }
                if text[above.clone()].starts_with("[[") {
                    let message = "this is a list of R; print it as a vector or a matrix";
                    return Err(self.source.error(above.start, message));
                }
                // The columns may have numbers for names.
                if label == "1," && text[above.clone()].starts_with(|c: char| c.is_ascii_digit()) {
                    self.blank(above);
                }
                self.blank(span.start..span.start + label.len() + 2);
            } else if let Some(inside) = line
                .strip_prefix(['|', '⎡', '⎢', '⎣'])
                .and_then(|rest| rest.strip_suffix(['|', '⎤', '⎥', '⎦']))
            {
                // The sides of a matrix in Macaulay2 and SymPy.
                self.types.has_rows = true;
                let start = span.start + line.chars().next().map_or(0, char::len_utf8);
                self.blank(span.start..start);
                self.blank(start + inside.len()..span.end);
            }
        }
        Ok(())
    }

    /// The sizes in `5-element Vector{Int64}:` or `2×3 Matrix{BigInt}:`.
    fn julia_header(&mut self, line: Span) -> Option<Vec<Stated>> {
        if !self.text[line.clone()].ends_with(':') {
            return None;
        }
        let cursor = &mut Cursor::new(self.source, line.clone());
        let mut sizes = vec![cursor.count("").ok()?];
        if ["*", "x", "X", "\u{FFFD}"].iter().any(|times| cursor.eat_str(times)) {
            sizes.push(cursor.count("").ok()?);
        } else if !cursor.eat_str("-element") && !cursor.eat_str("-ELEMENT") {
            return None;
        }
        self.julia_modulus(line);
        Some(sizes)
    }
}
