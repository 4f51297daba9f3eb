//! Products of a sparse matrix with a vector or a block of vectors.
//!
//! A block lies across the lanes, so that a term costs one load and no gather. A single vector has
//! its own layout, in which the lanes are rows.

#[cfg(target_arch = "x86_64")]
mod lanes;
mod scalar;
#[cfg(target_arch = "x86_64")]
mod slices;

use std::ops::Range;

use crate::plumbing::{Modulus, Words, WordsMut, isa, modulus, words, words_mut};
use crate::{Field, dispatch};
#[cfg(target_arch = "x86_64")]
use {lanes::Kernel, slices::Slices, std::sync::OnceLock};

/// Rows of terms, each a level, an index and a value.
///
/// For a width w, position s of a row of the product is Σ value·source\[index·w + s\] over the terms
/// with level·w ≤ s. So a level is a power of x, where w positions make one coefficient.
#[derive(Clone, Debug)]
pub struct SparseRows<F: Field> {
    field: F,
    pattern: Pattern,
    values: Vec<F::Elem>,
    /// The layout for a single vector, unless it would be mostly padding.
    #[cfg(target_arch = "x86_64")]
    slices: OnceLock<Option<Slices>>,
}

#[derive(Clone, Debug)]
struct Pattern {
    levels: usize,
    /// Where the terms of each level of each row start, then where all end.
    starts: Vec<usize>,
    indices: Vec<u32>,
    /// Above every index. The unchecked loads rely on it.
    bound: usize,
}

impl Pattern {
    /// The terms of a row in its first `levels` levels.
    #[inline(always)]
    fn terms(&self, row: usize, levels: usize) -> Range<usize> {
        self.starts[row * self.levels]..self.starts[row * self.levels + levels]
    }

    /// How many levels reach a position below `end`.
    fn reach(&self, end: usize, width: usize) -> usize {
        end.div_ceil(width).min(self.levels)
    }
}

/// The operands of a product, in which `source` holds `span` words from every index times `width`.
#[derive(Clone, Copy)]
struct Operands<'a, W> {
    pattern: &'a Pattern,
    values: &'a [W],
    source: &'a [W],
    first_row: usize,
    width: usize,
    span: usize,
}

impl<F: Field> SparseRows<F> {
    /// A term may also be added at up to this many positions before its level starts.
    /// The source has to be zero there.
    pub const OVERREACH: usize = 15;

    /// A product starts at a multiple of this many rows, and ends at one or after the last row.
    pub const BAND: usize = 256;

    /// No rows yet. Terms will have levels below `levels`, which is at least 1.
    pub fn new(field: F, levels: usize) -> Self {
        assert!(levels > 0, "there is at least one level");
        Self {
            field,
            pattern: Pattern { levels, starts: vec![0], indices: Vec::new(), bound: 0 },
            values: Vec::new(),
            #[cfg(target_arch = "x86_64")]
            slices: OnceLock::new(),
        }
    }

    /// Appends a row of terms (level, index, value), which come by rising level.
    ///
    /// # Panics
    /// If a level is out of order or out of range, or an index reaches 2^31.
    pub fn push(&mut self, terms: impl IntoIterator<Item = (usize, usize, F::Elem)>) {
        #[cfg(target_arch = "x86_64")]
        self.slices.take();
        let Pattern { levels, starts, indices, bound } = &mut self.pattern;
        let first = starts.len();
        for (level, index, value) in terms {
            assert!(starts.len() <= first + level && level < *levels && index < 1 << 31);
            starts.resize(first + level, indices.len());
            *bound = (*bound).max(index + 1);
            indices.push(index as u32);
            self.values.push(value);
        }
        starts.resize(first + *levels, indices.len());
    }

    /// The number of terms in all rows.
    pub fn terms(&self) -> usize {
        self.values.len()
    }

    /// Overwrites `out` with the rows of the product from `first_row` on, each of `span` positions.
    ///
    /// # Panics
    /// If `source` is too short, or `out` is not a run of whole [bands](Self::BAND).
    pub fn multiply(
        &self,
        out: &mut [F::Elem],
        first_row: usize,
        source: &[F::Elem],
        width: usize,
        span: usize,
    ) {
        let pattern = &self.pattern;
        if pattern.bound == 0 || out.is_empty() {
            return out.fill(self.field.zero());
        }
        let needed = (pattern.bound - 1).checked_mul(width).and_then(|at| at.checked_add(span));
        assert!(needed.is_some_and(|len| len <= source.len()), "the source is too short");
        assert!(out.len().is_multiple_of(span) && first_row.is_multiple_of(Self::BAND));
        let (values, source) = (words::<F>(&self.values), words::<F>(source));
        match (modulus(&self.field), words_mut::<F>(out), values, source) {
            (
                Modulus::Narrow(m),
                WordsMut::Narrow(out),
                Words::Narrow(values),
                Words::Narrow(source),
            ) => {
                let operands = Operands { pattern, values, source, first_row, width, span };
                dispatch!(
                    isa(&self.field),
                    |simd| {
                        let build = || Slices::new(pattern, values, Self::BAND);
                        let single = (width, span, pattern.levels) == (1, 1, 1);
                        match single.then(|| self.slices.get_or_init(build)) {
                            Some(Some(slices)) => slices.multiply(Kernel::new(simd, m), out, operands),
                            Some(None) => scalar::multiply(m, out, operands),
                            None => Kernel::new(simd, m).multiply(out, operands),
                        }
                    },
                    else scalar::multiply(m, out, operands)
                );
            }
            (Modulus::Wide(m), WordsMut::Wide(out), Words::Wide(values), Words::Wide(source)) => {
                let operands = Operands { pattern, values, source, first_row, width, span };
                dispatch!(isa(&self.field), |_| scalar::multiply(m, out, operands));
            }
            _ => unreachable!("a field has one width"),
        }
    }
}

/// Sets `out[j]` to Σ_r `a[r·w + j]`·`b[r·stride + j]`, where w > 0 is the length of `out`.
///
/// # Panics
/// If `b` is too short.
pub fn column_dots<F: Field>(
    field: &F,
    out: &mut [F::Elem],
    a: &[F::Elem],
    b: &[F::Elem],
    stride: usize,
) {
    match (modulus(field), words_mut::<F>(out), words::<F>(a), words::<F>(b)) {
        (Modulus::Narrow(m), WordsMut::Narrow(out), Words::Narrow(a), Words::Narrow(b)) => {
            dispatch!(
                isa(field),
                |simd| Kernel::new(simd, m).column_dots(out, a, b, stride),
                else scalar::column_dots(m, out, a, b, stride)
            )
        }
        (Modulus::Wide(m), WordsMut::Wide(out), Words::Wide(a), Words::Wide(b)) => {
            scalar::column_dots(m, out, a, b, stride);
        }
        _ => unreachable!("a field has one width"),
    }
}
