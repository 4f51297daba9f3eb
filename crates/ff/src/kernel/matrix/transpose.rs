//! Transposition of ragged rows, by squares that are turned in registers.

use crate::matrix::Layout;
use crate::plumbing::{self, Isa, Lanes, Words, WordsMut};
use crate::{Field, dispatch, each};

/// Makes `column(j)`, cut or padded with zeros, column j of the matrix in `out`, whose rows are `stride`
/// apart.
#[inline]
pub fn transpose<'a, F: Field>(
    isa: Isa,
    out: &mut [F::Elem],
    [rows, cols, stride]: [usize; 3],
    column: impl Fn(usize) -> &'a [F::Elem],
) {
    for first in (0..cols).step_by(BATCH).filter(|_| rows > 0) {
        let count = BATCH.min(cols - first);
        let mut columns = [&[][..]; BATCH];
        columns.iter_mut().zip(first..first + count).for_each(|(to, j)| *to = column(j));
        batch::<F>(isa, &mut out[first..], Layout { rows, cols: count, stride }, &columns);
    }
}

/// Whole cache lines of the output are written at a time.
const BATCH: usize = 32;

fn batch<F: Field>(isa: Isa, out: &mut [F::Elem], layout: Layout, columns: &[&[F::Elem]; BATCH]) {
    #[cfg(target_arch = "x86_64")]
    if let WordsMut::Narrow(words) = plumbing::words_mut::<F>(out)
        && layout.rows.min(layout.cols) > 8
        && isa.level() != crate::SimdLevel::Portable
    {
        return dispatch!(isa, |simd| narrow_squares::<_, F>(simd, words, layout, columns), else ());
    }
    dispatch!(isa, |simd| squares::<_, F>(simd, out, layout, columns));
}

/// Squares of twice the side. Two columns are interleaved, which makes pairs of narrow words, and the
/// pairs of the even rows and those of the odd rows are each turned as wide words.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn narrow_squares<S: plumbing::IntLanes, F: Field>(
    s: S,
    out: &mut [u32],
    layout: Layout,
    columns: &[&[F::Elem]; BATCH],
) {
    let side = 2 * S::WIDTH;
    for row in (0..layout.rows).step_by(side) {
        for col in (0..layout.cols).step_by(side) {
            let ([mut even, mut odd], columns) =
                ([[s.splat(0.0); 8]; 2], &columns[col..col + side]);
            each!(j < S::WIDTH, {
                let mut pair = [s.splat32(0); 2];
                for (loaded, &column) in pair.iter_mut().zip(&columns[2 * j..]) {
                    let Words::Narrow(words) = plumbing::words::<F>(column) else { continue };
                    match words.len().saturating_sub(row) {
                        0 => {}
                        len if len >= side => *loaded = s.load32(&words[row..row + side]),
                        _ => *loaded = s.load32(&words[row..]),
                    }
                }
                even[j] = bytemuck::cast(s.merge_low(pair[0], pair[1]));
                odd[j] = bytemuck::cast(s.merge_high(pair[0], pair[1]));
            });
            s.transpose(&mut even);
            s.transpose(&mut odd);
            let (rows, out) = (layout.rows - row, &mut out[row * layout.stride + col..]);
            macro_rules! write {
                ($width:expr) => {
                    each!(
                        i < S::WIDTH,
                        for (at, line) in [(2 * i, even[i]), (2 * i + 1, odd[i])] {
                            if at < rows {
                                s.store32(
                                    &mut out[at * layout.stride..][..$width],
                                    bytemuck::cast(line),
                                );
                            }
                        }
                    )
                };
            }
            if layout.cols - col >= side { write!(side) } else { write!(layout.cols - col) }
        }
    }
}

#[inline(always)]
fn squares<S: Lanes, F: Field>(
    s: S,
    out: &mut [F::Elem],
    layout: Layout,
    columns: &[&[F::Elem]; BATCH],
) {
    let longest = columns.iter().map(|column| column.len()).max().unwrap_or(0);
    let filled = longest.next_multiple_of(S::WIDTH).min(layout.rows);
    (filled..layout.rows).for_each(|row| out[layout.row(row)].fill(F::Elem::default()));
    for row in (0..filled).step_by(S::WIDTH) {
        for col in (0..layout.cols).step_by(S::WIDTH) {
            let (mut square, columns) = ([s.splat(0.0); 8], &columns[col..col + S::WIDTH]);
            each!(j < S::WIDTH, {
                // A masked load from an empty slice may touch no valid page, which is very slow.
                square[j] = match columns[j].len().saturating_sub(row) {
                    0 => s.splat(0.0),
                    len if len >= S::WIDTH => load::<S, F>(s, &columns[j][row..row + S::WIDTH]),
                    _ => load::<S, F>(s, &columns[j][row..]),
                }
            });
            s.transpose(&mut square);
            let (rows, width) = (S::WIDTH.min(layout.rows - row), layout.cols - col);
            let out = &mut out[row * layout.stride + col..];
            if width >= S::WIDTH {
                each!(
                    i < rows,
                    store::<S, F>(s, &mut out[i * layout.stride..][..S::WIDTH], square[i])
                );
            } else {
                each!(
                    i < rows,
                    store::<S, F>(s, &mut out[i * layout.stride..][..width], square[i])
                );
            }
        }
    }
}

/// Narrow words travel as doubles, and wide ones as bare bits.
#[inline(always)]
fn load<S: Lanes, F: Field>(s: S, from: &[F::Elem]) -> S::Float {
    match plumbing::words::<F>(from) {
        Words::Narrow(words) => s.load_u32(words),
        Words::Wide(words) => s.load(bytemuck::cast_slice(words)),
    }
}

#[inline(always)]
fn store<S: Lanes, F: Field>(s: S, to: &mut [F::Elem], value: S::Float) {
    match plumbing::words_mut::<F>(to) {
        WordsMut::Narrow(words) => s.store_u32(words, value),
        WordsMut::Wide(words) => s.store(bytemuck::cast_slice_mut(words), value),
    }
}
