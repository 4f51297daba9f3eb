//! The approximant basis of a block sequence in bits, one order at a time.
//!
//! This is M-Basis for the rows (f, r) with f·G + r = 0 modulo y^L, of which only f is kept. Its
//! time grows with the square of the size, as that of the products does.

use ff::{Cancelled, Field, Monitor};

use crate::kernel::{BitKernel, as_bits};
use crate::packed::Packed;

/// The first b columns of an ordered weak Popov basis with b + m rows.
pub(crate) struct Approximants {
    /// The shifted degree of each row.
    pub(crate) degrees: Vec<usize>,
    /// The words of a coefficient of a row.
    pub(super) words: usize,
    /// Each row lists its coefficients by rising power, in a slot with room to grow downwards.
    basis: Vec<u64>,
    starts: Vec<usize>,
    /// A bound on the number of coefficients in each row.
    lens: Vec<usize>,
}

impl Approximants {
    /// The basis for terms of m rows and b columns, one below the other. The first b rows start with
    /// the degrees `shift`, and the others with 0.
    pub(crate) fn new<F: Field>(
        terms: &Packed<F>,
        forms: usize,
        shift: &[usize],
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let (kernel, width, len) = (BitKernel::new(terms.field), terms.cols, terms.rows / forms);
        let (rows, words, span) = (width + forms, width.div_ceil(64), forms.div_ceil(64));
        // What is left of each row's f·G + r starts at its head.
        let mut residual = first_residual(terms, forms);
        let mut heads: Vec<_> = (0..rows).map(|row| row * len * span).collect();
        let slot = 2 * (len + 1) * words;
        let mut this = Self {
            degrees: shift.iter().copied().chain(std::iter::repeat_n(0, forms)).collect(),
            words,
            basis: vec![0; rows * slot],
            starts: (0..rows).map(|row| row * slot + len * words).collect(),
            lens: vec![1; rows],
        };
        (0..width).for_each(|row| this.basis[this.starts[row] + row / 64] = 1 << (row % 64));

        let mut order: Vec<_> = (0..rows).collect();
        for step in 0..len {
            monitor.report("approximant basis", step, len)?;
            order.sort_by_key(|&row| (this.degrees[row], row));
            let lead = |row: usize| &residual[heads[row]..][..span];
            let Relations { pivots, others, masks } = relations(&order, span, lead);
            // Rows that depend on lower ones are cleared with them.
            for (group, sources) in pivots.chunks(64).enumerate() {
                let add = |data: &mut [u64], starts: &[usize], len: usize| {
                    let masks = masks.iter().skip(group).step_by(span);
                    let targets: Vec<_> =
                        others.iter().zip(masks).map(|(&row, &mask)| (starts[row], mask)).collect();
                    let sources: Vec<_> = sources.iter().map(|&row| starts[row]).collect();
                    kernel.add_combinations(data, &targets, (None, &sources), len);
                };
                let longest = sources.iter().map(|&row| this.lens[row]).fold(0, usize::max);
                add(&mut residual, &heads, (len - step) * span);
                add(&mut this.basis, &this.starts, longest * words);
                others.iter().for_each(|&row| this.lens[row] = this.lens[row].max(longest));
            }
            others.iter().for_each(|&row| heads[row] += span);
            // The others are multiplied by y, which moves no word.
            for row in pivots {
                this.starts[row] -= words;
                this.lens[row] += 1;
                this.degrees[row] += 1;
            }
        }
        Ok(this)
    }

    /// The first b rows alone, each as [`row`](Self::row) gives it.
    pub(crate) fn from_rows(degrees: Vec<usize>, rows: Vec<Vec<u64>>) -> Self {
        let words = rows.len().div_ceil(64);
        let starts = rows.iter().scan(0, |end, row| Some(std::mem::replace(end, *end + row.len())));
        let lens = rows.iter().map(|row| row.len() / words).collect();
        Self { degrees, words, starts: starts.collect(), lens, basis: rows.concat() }
    }

    /// The coefficients of a row, by rising power. They may end in zeros.
    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.basis[self.starts[row]..][..self.lens[row] * self.words]
    }

    /// The coefficient of y^`power` in one entry.
    pub(crate) fn bit(&self, row: usize, col: usize, power: usize) -> bool {
        let word = self.row(row).get(power * self.words + col / 64);
        word.is_some_and(|word| word >> (col % 64) & 1 == 1)
    }
}

/// G above the identity, where G is the sum of the transposed terms S_i times y^(L−1−i).
fn first_residual<F: Field>(terms: &Packed<F>, forms: usize) -> Vec<u64> {
    let (width, len, span) = (terms.cols, terms.rows / forms, forms.div_ceil(64));
    let (bits, words) = (as_bits::<F>(&terms.data), width.div_ceil(64));
    let mut residual = vec![0; (width + forms) * len * span];
    for (term, power) in bits.chunks(forms * words).zip((0..len).rev()) {
        for (group, term) in term.chunks(64 * words).enumerate() {
            for col in 0..width {
                let column = term.iter().skip(col / 64).step_by(words).rev();
                residual[(col * len + power) * span + group] =
                    column.fold(0, |sum, word| sum << 1 | word >> (col % 64) & 1);
            }
        }
    }
    (0..forms)
        .for_each(|form| residual[(width + form) * len * span + form / 64] = 1 << (form % 64));
    residual
}

/// Rows that are independent of those before them, and how the others depend on these.
struct Relations {
    pivots: Vec<usize>,
    others: Vec<usize>,
    /// For each of the others, a bit for each pivot.
    masks: Vec<u64>,
}

/// The relations among vectors of `span` words, taken in the given order.
fn relations<'a>(order: &[usize], span: usize, vector: impl Fn(usize) -> &'a [u64]) -> Relations {
    let (mut pivots, mut others, mut masks) = (Vec::new(), Vec::new(), Vec::new());
    // For each lowest bit, a vector and then the pivots that add up to it; zeros if there is none yet.
    let (mut basis, mut work) = (vec![0; 64 * span * 2 * span], vec![0; 2 * span]);
    for &row in order {
        work[..span].copy_from_slice(vector(row));
        work[span..].fill(0);
        loop {
            let Some(word) = work[..span].iter().position(|&word| word != 0) else {
                others.push(row);
                masks.extend_from_slice(&work[span..]);
                break;
            };
            let bit = 64 * word + work[word].trailing_zeros() as usize;
            let known = &mut basis[bit * 2 * span..][..2 * span];
            if known[word] == 0 {
                work[span + pivots.len() / 64] |= 1 << (pivots.len() % 64);
                known.copy_from_slice(&work);
                pivots.push(row);
                break;
            }
            work.iter_mut().zip(known).for_each(|(work, known)| *work ^= *known);
        }
    }
    Relations { pivots, others, masks }
}
