//! Formulas that a program hands over one by one, so that there is no layout to find.

use super::evaluate::evaluate;
use super::syntax::{self, Facts, Step};
use super::{brackets, check_precision, is_stray_word, survey, variable};
use crate::error::Result;
use crate::read::cursor::{Span, trim};
use crate::read::{Cursor, Reader, Source};
use crate::{Generators, Values, limits};

impl Reader {
    /// Reads formulas in one variable, each of them one entry. An error gives the number of the
    /// formula, from 1, as its line.
    ///
    /// ```
    /// let mut reader = formats::Reader::new().with_polynomials(formats::Polynomials::Whole);
    /// let values = reader.formulas("entries", ["(1 + t)^2", "2/4"])?;
    /// assert_eq!(values.to_exact()[0].to_string(), "1 + 2*x + x^2");
    /// let error = reader.formulas("entries", ["1", "2, 3"]).unwrap_err();
    /// assert_eq!((error.line(), error.column()), (Some(2), Some(2)));
    /// # Ok::<(), formats::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`sequence`](Self::sequence).
    pub fn formulas<'a>(
        &mut self,
        name: &str,
        texts: impl IntoIterator<Item = &'a str>,
    ) -> Result<Values> {
        let (source, cells) = self.one_on_each_line(name, texts)?;
        let mut facts = Facts::new(&source, self.variable.as_deref());
        let values = survey(self, &source, &cells, &mut facts)?;
        self.check_name(&source, &facts, &cells)?;
        check_precision(self, &source, &facts, &values)?;
        evaluate(self, &source, &cells, &mut facts, values)
    }

    /// Reads one formula in the variable and `y`, as a polynomial in y.
    ///
    /// ```
    /// let read = formats::Reader::new().with_precision(2).formula_in_y("f", "(y - x)^2")?;
    /// let coeffs = read.values().to_exact();
    /// assert_eq!(Vec::from_iter(coeffs.iter().map(|c| c.to_string())), ["0", "-2*x", "1"]);
    /// # Ok::<(), formats::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`sequence`](Self::sequence). The formula is expanded before it is cut at the precision,
    /// so it may divide only by numbers, and have at most [`limits::PRECISION`] coefficients.
    pub fn formula_in_y(&mut self, name: &str, text: &str) -> Result<Generators> {
        let (source, cells) = self.one_on_each_line(name, [text])?;
        let (mut facts, mut program) = (Facts::new(&source, self.variable.as_deref()), Vec::new());
        facts.y_stride = Some(1);
        let mut values = survey(self, &source, &cells, &mut facts)?;
        self.check_name(&source, &facts, &cells)?;
        check_precision(self, &source, &facts, &values)?;
        syntax::parse(Cursor::new(&source, cells[0].clone()), &mut facts, &mut program)?;
        let [in_x, in_y] = degrees(&program)
            .map_err(|at| source.error(at, "a polynomial in y can be divided only by a number"))?;
        let (stride, len) = (in_x.saturating_add(1), in_y.saturating_add(1));
        if stride.saturating_mul(len) > limits::PRECISION {
            let text =
                format!("this has more coefficients than the limit of {}", limits::PRECISION);
            return Err(source.excess(cells[0].start, text));
        }
        // With y = x^stride, no coefficient of a power of y runs into the next.
        facts.y_stride = Some(stride as u64);
        let cut = values.cut.take();
        let values = evaluate(self, &source, &cells, &mut facts, values)?;
        limits::check_memory(
            "the formula",
            &[stride, len],
            limits::BYTES_PER_RATIONAL,
            self.free_memory,
        )?;
        let values = values.regrouped(stride * len, std::iter::repeat_n(stride, len), cut);
        Ok(Generators { lengths: vec![len], values })
    }

    /// Refuses a word that is more likely a function or a constant than the variable.
    fn check_name(&self, source: &Source, facts: &Facts<'_>, cells: &[Span]) -> Result<()> {
        variable::check_uses(self, source, facts, cells)?;
        let Some((name, at)) = facts.variable.filter(|_| self.variable.is_none()) else {
            return Ok(());
        };
        if is_stray_word(facts) {
            let text =
                format!("`{name}` is no number; if it is the variable, name that by a letter");
            return Err(source.error(at, text));
        }
        Ok(())
    }

    fn one_on_each_line<'a>(
        &self,
        name: &str,
        texts: impl IntoIterator<Item = &'a str>,
    ) -> Result<(Source, Vec<Span>)> {
        let ends_line = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
        let lines = Vec::from_iter(texts.into_iter().map(|text| text.replace(ends_line, " ")));
        // The space keeps a backslash from joining two lines.
        let bytes = lines.join(" \n").into_bytes();
        let source = Source::decode(name.into(), bytes, &Self { skip_lines: 0, ..self.clone() })?;
        let (text, mut start) = (source.text(), 0);
        let cells = Vec::from_iter(text.split('\n').map(|line| {
            let span = start..start + line.len();
            start = span.end + 1;
            trim(text, span)
        }));
        if cells.len() != lines.len() {
            return Err(source.fault("this is no text"));
        }
        cells.iter().try_for_each(|cell| brackets::check(&source, cell.clone()))?;
        Ok((source, cells))
    }
}

/// Bounds on the degrees in x and y of all that a program computes, or the place of a divisor that is
/// no number.
fn degrees(program: &[Step<'_>]) -> Result<[usize; 2], usize> {
    let mut stack: Vec<[usize; 2]> = Vec::new();
    for &step in program {
        let mut pop = || stack.pop().expect("the parser puts operands before operators");
        let mut both = |join: fn(usize, usize) -> usize| {
            let (a, b) = (pop(), pop());
            [join(a[0], b[0]), join(a[1], b[1])]
        };
        let degrees = match step {
            Step::Number(_) => [0, 0],
            Step::Variable => [1, 0],
            Step::Y(_) => [0, 1],
            Step::Add => both(usize::max),
            Step::Multiply => both(usize::saturating_add),
            Step::Negate => pop(),
            Step::Power(exponent) => {
                pop().map(|d| d.saturating_mul(exponent.try_into().unwrap_or(usize::MAX)))
            }
            Step::Invert(at) => Some(pop()).filter(|&degrees| degrees == [0, 0]).ok_or(at)?,
        };
        stack.push(degrees);
    }
    Ok(stack.pop().expect("a program leaves its value"))
}
