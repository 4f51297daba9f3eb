//! Polynomials as text, with the middle of a long one left out.

use std::collections::VecDeque;
use std::fmt;

use ff::Field;
use pyo3::prelude::*;
use truncpoly::{Coefficient, Notation};

use crate::polys::Polys;
use crate::run::Settings;

struct Style {
    notation: Notation,
    /// The variable whose powers the polynomials are multiplied by.
    outer: Option<String>,
    rising: bool,
    most: usize,
}

/// The sum of the polynomials times the powers of `outer`, with at most `most` terms.
#[pyfunction]
pub(crate) fn formula(
    py: Python<'_>,
    polys: &Polys,
    outer: Option<String>,
    rising: bool,
    latex: bool,
    most: usize,
) -> PyResult<String> {
    let notation = if latex { Notation::Latex } else { Notation::Plain };
    let (style, polys) = (Style { notation, outer, rising, most }, polys.clone());
    // A few long numbers take long to write.
    Settings::for_size(polys.prime().map_or(usize::MAX, |_| polys.size)).run(py, move |_| {
        let mut text = String::new();
        let written = in_any_field!(
            polys.prime(),
            |ring| {
                let (field, rows) = (ring.field(), polys.over(ring.field())?.iter());
                style.write(&mut text, rows.map(|row| row.iter().map(move |&c| field.display(c))))
            },
            style
                .write(&mut text, polys.to_exact(None)?.iter().map(|poly| poly.printable_coeffs()))
        );
        written.expect("a string takes any text");
        Ok(text)
    })
}

impl Style {
    fn write<P: Iterator<Item: Coefficient> + Clone>(
        &self,
        out: &mut String,
        rows: impl Iterator<Item = P> + Clone,
    ) -> fmt::Result {
        let outer = self.outer.as_deref().unwrap_or_default();
        let terms = rows.clone().zip(0..).flat_map(|(row, j)| {
            let nonzero = row.zip(0..).filter(|(coeff, _)| coeff.sign() != 0);
            nonzero.map(move |(coeff, i)| (coeff, [("x", i), (outer, j)]))
        });
        if self.outer.is_some() && terms.clone().nth(self.most).is_none() {
            let mut rows = Vec::from_iter(rows.zip(0..).map(|(row, j)| (row, (outer, j))));
            if !self.rising {
                rows.reverse();
            }
            return self.notation.write_collected(out, "x", rows);
        }
        let (mut low, mut high, mut is_cut) = (Vec::new(), VecDeque::new(), false);
        for term in terms {
            if low.len() < self.most / 2 {
                low.push(term)
            } else {
                high.push_back(term)
            }
            if low.len() + high.len() > self.most {
                is_cut = high.pop_front().is_some();
            }
        }
        let (mut first, mut last) = (low, Vec::from(high));
        if !self.rising {
            (first, last) = (last, first);
            first.reverse();
            last.reverse();
        }
        if !is_cut {
            return self.notation.write_sum(out, first.into_iter().chain(last));
        }
        let (mut tail, dots) =
            (String::new(), if self.notation == Notation::Latex { "\\cdots" } else { "..." });
        self.notation.write_sum(out, first)?;
        self.notation.write_sum(&mut tail, last)?;
        let (sign, tail) = tail.strip_prefix('-').map_or(('+', &tail[..]), |tail| ('-', tail));
        fmt::Write::write_fmt(out, format_args!(" + {dots} {sign} {tail}"))
    }
}
