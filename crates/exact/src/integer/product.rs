//! Exact products in Z\[x\]\[z\]: term by term, or from as many primes as a bound asks for.

use std::ops::Range;

use dashu_int::IBig;
use ff::Field;
use truncpoly::PolyRing;

use super::{Row, bits, residues, trimmed, width};
use crate::error::Result;
use crate::lift::{Driver, Image, Job, PRIME_BITS};
use crate::tuning;

/// The coefficients of z^k in a·b, for k in `rows`, modulo x^`precision` if there is one.
pub(crate) fn window(
    a: &[Row],
    b: &[Row],
    rows: Range<usize>,
    precision: Option<usize>,
    driver: &mut Driver<'_>,
) -> Result<Vec<Row>> {
    let (a, b) = (&a[..a.len().min(rows.end)], &b[..b.len().min(rows.end)]);
    let (widths, sizes) = ([a, b].map(width), [a, b].map(bits));
    if rows.is_empty() || sizes.contains(&0) {
        return Ok(vec![Row::new(); rows.len()]);
    }
    let stride = longest_row(a, b, rows.end);
    let len = stride.min(precision.unwrap_or(usize::MAX));
    let summands = a.len().min(b.len()) * widths[0].min(widths[1]);
    let bound = sizes[0] + sizes[1] + summands.next_power_of_two().ilog2() as usize;
    if is_direct_cheaper(a, b, rows.len(), len, bound) {
        return direct(a, b, rows, len, driver);
    }
    driver.options.check_memory(64.0 * (a.len() + b.len()) as f64 * len as f64)?;
    let image = |job: Job| {
        // With z = x^stride, no row that matters runs into the next.
        let [left, right] = [a, b].map(|factor| residues(job.field, factor, stride));
        let mut out = vec![job.field.zero(); rows.len() * stride];
        PolyRing::new(job.field).mul_into(&mut out, &left, &right, rows.start * stride);
        Ok(Some(Image::from_rows(job.field, Vec::new(), out.chunks(stride).map(|row| &row[..len]))))
    };
    let mut product = vec![Row::new(); rows.len()];
    for ((row, exponent), value) in driver.lift(&image, Some(bound), None)?.values {
        product[row as usize].resize(exponent as usize, IBig::ZERO);
        product[row as usize].push(value.into_parts().0);
    }
    Ok(product)
}

/// Whether a polynomial in y cancels the terms wherever they all exist.
pub(crate) fn cancels(
    poly: &[Row],
    components: &[Vec<Row>],
    precision: Option<usize>,
    driver: &mut Driver<'_>,
) -> Result<bool> {
    let reversed: Vec<_> = poly.iter().rev().cloned().collect();
    for terms in components {
        let sums = window(&reversed, terms, poly.len() - 1..terms.len(), precision, driver)?;
        if !sums.iter().all(Vec::is_empty) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A bound on the length of the first `count` rows of a·b, and at least 1. Where degrees grow with the
/// row, it is well below the sum of the two widths.
fn longest_row(a: &[Row], b: &[Row], count: usize) -> usize {
    let mut longest: Vec<_> = b.iter().map(Vec::len).collect();
    (1..b.len()).for_each(|j| longest[j] = longest[j].max(longest[j - 1]));
    let sums =
        a.iter().enumerate().map(|(i, row)| row.len() + longest[(count - i).min(b.len()) - 1]);
    sums.max().unwrap_or(0).max(2) - 1
}

fn is_direct_cheaper(a: &[Row], b: &[Row], rows: usize, len: usize, bound: usize) -> bool {
    let [(count_a, words_a), (count_b, words_b)] = [a, b].map(|factor| {
        let words = factor.iter().flatten().map(|coeff| coeff.as_sign_words().1.len());
        let (count, sum) = words.fold((0, 0), |(count, sum), n| (count + n.min(1), sum + n));
        (count as f64, sum as f64 / count as f64)
    });
    let pairs = count_a * count_b * (rows as f64 / a.len().max(b.len()) as f64).min(1.0);
    // Long numbers are multiplied in less than quadratic time.
    let shorter = words_a.min(words_b);
    let pair = words_a.max(words_b) * shorter.min(6.0 * shorter.sqrt()).min(400.0);
    let cells = ((a.len() + b.len()) * len) as f64;
    let prime =
        tuning::PRIME_COST + tuning::CELL_COST * cells + count_a * words_a + count_b * words_b;
    pairs * (tuning::PAIR_COST + pair) < prime * (bound / PRIME_BITS + 1) as f64
}

fn direct(
    a: &[Row],
    b: &[Row],
    rows: Range<usize>,
    len: usize,
    driver: &Driver<'_>,
) -> Result<Vec<Row>> {
    fn support(row: &Row) -> Vec<(usize, &IBig)> {
        row.iter().enumerate().filter(|(_, coeff)| !coeff.is_zero()).collect()
    }
    let [a, b] = [a, b].map(|factor| factor.iter().map(support).collect::<Vec<_>>());
    let row = |k: usize| {
        if rows.len() > 1 {
            driver.options.monitor.report("multiplying", k - rows.start, rows.len())?;
        }
        let mut sum = vec![IBig::ZERO; len];
        for i in (k + 1).saturating_sub(b.len())..a.len().min(k + 1) {
            for &(s, left) in &a[i] {
                for &(t, right) in b[k - i].iter().take_while(|(t, _)| s + t < len) {
                    sum[s + t] += left * right;
                }
            }
        }
        Ok(trimmed(sum))
    };
    rows.clone().map(row).collect()
}
