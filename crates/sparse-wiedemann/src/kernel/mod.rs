//! Products of a sparse matrix over F_p\[x\]/(x^d) with a vector or a block of vectors.
//!
//! A row of a block of w vectors has d·w *positions*, by power of x and then by vector. A *term*
//! c·x^t of the matrix adds c times such a row, shifted by t·w. Positions lie across the lanes, so a
//! term costs a load and no gather. Over F_p there are two layouts of their own: slices for a single vector,
//! whose lanes are rows, and bands for a block. Each is made on first use, by one thread alone.

mod bands;
mod bits;
#[cfg(target_arch = "x86_64")]
mod lanes;
#[cfg(target_arch = "x86_64")]
mod limbs;
mod scalar;
mod scratch;
#[cfg(target_arch = "x86_64")]
mod slices;
mod source;
mod vectors;

use std::ops::Range;
use std::sync::OnceLock;

use ff::parallel::for_each;
use ff::plumbing::{Isa, Modulus, Words, WordsMut, isa, modulus, words, words_mut};
use ff::{Field, SimdLevel, dispatch};

use bands::{Bands, Task};
pub(crate) use bits::{BitKernel, as_bits, as_bits_mut};
pub(crate) use scratch::Scratch;
use source::Spacing;
pub(crate) use vectors::{Vectors, copy_heads};
#[cfg(target_arch = "x86_64")]
use {lanes::Kernel, slices::Slices};

/// The rows that are sorted for a product with a single vector. It divides the height of a band.
#[cfg(target_arch = "x86_64")]
const BAND: usize = 256;

/// A sparse matrix of any shape, as rows of terms by rising power of x.
#[derive(Clone, Debug)]
pub(crate) struct SparseRows<F: Field> {
    field: F,
    spacing: Spacing<F>,
    pattern: Pattern,
    values: Vec<F::Elem>,
    /// Whether the words of a block are rows of bits.
    in_bits: bool,
    /// The layout for a block over F_p, by the size of its words.
    narrow: OnceLock<Bands<u32>>,
    wide: OnceLock<Option<Bands<u64>>>,
    /// The layout for a single vector, unless it would be mostly padding.
    #[cfg(target_arch = "x86_64")]
    slices: OnceLock<Option<Slices>>,
    /// The values of a wide field, cut for the lanes.
    #[cfg(target_arch = "x86_64")]
    limbs: OnceLock<Vec<limbs::Limbs>>,
}

#[derive(Clone, Debug)]
struct Pattern {
    /// One more than the highest power of x.
    powers: usize,
    /// Where the terms of each power in each row start, then where all end.
    starts: Vec<usize>,
    /// Where the shifted row of each term starts in the source, in units of w.
    indices: Vec<u32>,
    /// Above every index, and at most 2^31. The unchecked loads rely on it.
    bound: usize,
}

impl Pattern {
    fn rows(&self) -> usize {
        (self.starts.len() - 1) / self.powers
    }

    /// The terms of a row with the first `powers` powers.
    #[inline(always)]
    fn terms(&self, row: usize, powers: usize) -> Range<usize> {
        self.starts[row * self.powers]..self.starts[row * self.powers + powers]
    }

    /// How many powers reach a position below `end`.
    fn reach(&self, end: usize, width: usize) -> usize {
        end.div_ceil(width).min(self.powers)
    }

    /// The same for each vector of `lanes` positions in a row.
    #[cfg(target_arch = "x86_64")]
    fn reaches(&self, lanes: usize, width: usize, span: usize) -> Vec<usize> {
        (1..=span.div_ceil(lanes)).map(|count| self.reach(span.min(count * lanes), width)).collect()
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
    /// The matrix over F_p with these rows of columns and values.
    ///
    /// # Panics
    /// If a column reaches 2^31.
    pub(crate) fn constant(
        field: F,
        rows: impl IntoIterator<Item: IntoIterator<Item = (usize, F::Elem)>>,
    ) -> Self {
        let rows =
            rows.into_iter().map(|row| row.into_iter().map(|(column, value)| (column, [value])));
        Self::new(field, 1, 0, rows)
    }

    /// The same for packed blocks, which over F_2 hold bits.
    pub(crate) fn packed(
        field: F,
        rows: impl IntoIterator<Item: IntoIterator<Item = (usize, F::Elem)>>,
    ) -> Self {
        Self { in_bits: field.characteristic() == 2, ..Self::constant(field, rows) }
    }

    /// The matrix with these rows of columns and entries, whose degree is at most `degree` < d.
    ///
    /// # Panics
    /// If a degree is larger, or a column times 2d nears 2^31.
    pub(crate) fn new(
        field: F,
        precision: usize,
        degree: usize,
        rows: impl Iterator<Item: Iterator<Item = (usize, impl AsRef<[F::Elem]>)>>,
    ) -> Self {
        let spacing = Spacing::new(&field, precision, degree);
        let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
        let mut by_power = vec![Vec::new(); degree + 1];
        for row in rows {
            for (column, entry) in row {
                spacing.terms(entry.as_ref(), |power, value| {
                    by_power[power].push((spacing.index(column, power), value));
                });
            }
            for terms in &mut by_power {
                for (index, value) in terms.drain(..) {
                    assert!(index < 1 << 31, "the matrix has too many columns");
                    indices.push(index as u32);
                    values.push(value);
                }
                starts.push(indices.len());
            }
        }
        let bound = indices.iter().max().map_or(0, |&index| index as usize + 1);
        Self {
            field,
            spacing,
            pattern: Pattern { powers: degree + 1, starts, indices, bound },
            values,
            in_bits: false,
            narrow: OnceLock::new(),
            wide: OnceLock::new(),
            #[cfg(target_arch = "x86_64")]
            slices: OnceLock::new(),
            #[cfg(target_arch = "x86_64")]
            limbs: OnceLock::new(),
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.pattern.rows()
    }

    /// About the number of multiplications in a product with one vector.
    pub(crate) fn work(&self) -> usize {
        self.values.len().saturating_mul(self.spacing.precision)
    }

    /// Overwrites `out` with the product by a block of `width` vectors, in `parts` parallel parts.
    ///
    /// # Panics
    /// If `block` has too few rows, or `out` not those of the matrix.
    pub(crate) fn multiply(
        &self,
        out: &mut [F::Elem],
        block: &[F::Elem],
        width: usize,
        parts: usize,
    ) {
        let (pattern, span) = (&self.pattern, self.spacing.precision * width);
        assert_eq!(out.len(), pattern.rows() * span, "the result has another shape");
        if pattern.bound == 0 || out.is_empty() {
            return out.fill(self.field.zero());
        }
        let unit = if self.spacing.precision == 1 { bands::HEIGHT } else { 1 };
        let (step, parts) = (
            pattern.rows().div_ceil(parts).next_multiple_of(unit),
            parts.min(pattern.rows().div_ceil(unit)),
        );
        self.spacing.with_source(block, width, parts, |source| {
            for_each(parts > 1, out.chunks_mut(step * span).enumerate(), |(part, out)| {
                self.multiply_rows(out, part * step, source, width);
            });
        });
    }

    fn multiply_rows(
        &self,
        out: &mut [F::Elem],
        first_row: usize,
        source: &[F::Elem],
        width: usize,
    ) {
        let (pattern, span) = (&self.pattern, self.spacing.precision * width);
        if self.in_bits {
            let (out, source) = (as_bits_mut::<F>(out), as_bits::<F>(source));
            let task = Task { out, source, first_row, width: width * size_of::<F::Elem>() / 8 };
            let bands = self.wide.get_or_init(|| Some(Bands::bits(pattern))).as_ref();
            return bands.expect("bits have bands").multiply_bits(isa(&self.field), task);
        }
        let needed = (pattern.bound - 1).checked_mul(width).and_then(|at| at.checked_add(span));
        assert!(needed.is_some_and(|len| len <= source.len()), "the block has too few rows");
        let (values, source) = (words::<F>(&self.values), words::<F>(source));
        let is_constant = self.spacing.precision == 1;
        // Half-empty registers are slower than full ones of half the size.
        let isa = match span > 1 && span * size_of::<F::Elem>() <= 32 {
            true => Isa::best(self.field.simd_level().min(SimdLevel::Avx2)),
            false => isa(&self.field),
        };
        match (modulus(&self.field), words_mut::<F>(out), values, source) {
            (
                Modulus::Narrow(m),
                WordsMut::Narrow(out),
                Words::Narrow(values),
                Words::Narrow(source),
            ) => {
                if is_constant && width > 1 {
                    let bands = self.narrow.get_or_init(|| Bands::narrow(pattern, m, values));
                    return bands.multiply(isa, m, Task { out, source, first_row, width });
                }
                let operands = Operands { pattern, values, source, first_row, width, span };
                dispatch!(
                    isa,
                    |simd| {
                        let kernel = Kernel::new(simd, m, self.spacing.paired);
                        let build = || Slices::new(pattern, values);
                        match (span == 1).then(|| self.slices.get_or_init(build)) {
                            Some(Some(slices)) => slices.multiply(kernel, out, operands),
                            Some(None) => scalar::multiply(m, out, operands),
                            None => kernel.multiply(out, operands),
                        }
                    },
                    else scalar::multiply(m, out, operands)
                );
            }
            (Modulus::Wide(m), WordsMut::Wide(out), Words::Wide(values), Words::Wide(source)) => {
                let best = ff::plumbing::isa(&self.field);
                if is_constant
                    && width > 2
                    && let Some(bands) =
                        self.wide.get_or_init(|| Bands::wide(pattern, best, m, values))
                {
                    return bands.multiply(best, m, Task { out, source, first_row, width });
                }
                let operands = Operands { pattern, values, source, first_row, width, span };
                dispatch!(
                    isa,
                    |simd| match span {
                        ..4 => scalar::multiply(m, out, operands),
                        _ => {
                            let limbs = self.limbs.get_or_init(|| limbs::split(m, values));
                            limbs::multiply(simd, m, out, operands, limbs);
                        }
                    },
                    else scalar::multiply(m, out, operands)
                );
            }
            _ => unreachable!("a field has one width"),
        }
    }
}

/// Sets `out[j]` to Σ_r `a[r·w + j]`·`b[r·stride + j]`, where w > 0 is the length of `out`.
///
/// # Panics
/// If `b` is too short.
pub(crate) fn column_dots<F: Field>(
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
                |simd| Kernel::new(simd, m, false).column_dots(out, a, b, stride),
                else scalar::column_dots(m, out, a, b, stride)
            )
        }
        (Modulus::Wide(m), WordsMut::Wide(out), Words::Wide(a), Words::Wide(b)) => {
            scalar::column_dots(m, out, a, b, stride);
        }
        _ => unreachable!("a field has one width"),
    }
}
