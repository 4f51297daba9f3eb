//! Transposition of ragged rows, by squares that are turned in registers.

use super::each;
use crate::matrix::Layout;
use crate::plumbing::{self, Lanes, Words, WordsMut};
use crate::{Field, MatrixMut, dispatch};

/// Makes `column(j)` column j of `out`, cut or padded with zeros.
#[inline]
pub fn transpose<'a, F: Field>(
    field: &F,
    out: MatrixMut<'_, F>,
    column: impl Fn(usize) -> &'a [F::Elem],
) {
    for first in (0..out.layout.cols).step_by(BATCH) {
        let count = BATCH.min(out.layout.cols - first);
        let mut columns = [&[][..]; BATCH];
        columns.iter_mut().zip(first..first + count).for_each(|(to, j)| *to = column(j));
        let layout = Layout { cols: count, ..out.layout };
        if layout.rows > 0 {
            batch(field, &mut out.data[first..], layout, &columns);
        }
    }
}

/// Whole cache lines of the output are written at a time.
const BATCH: usize = 32;

fn batch<F: Field>(field: &F, out: &mut [F::Elem], layout: Layout, columns: &[&[F::Elem]; BATCH]) {
    dispatch!(plumbing::isa(field), |simd| squares::<_, F>(simd, out, layout, columns));
}

#[inline(always)]
fn squares<S: Lanes, F: Field>(
    s: S,
    out: &mut [F::Elem],
    layout: Layout,
    columns: &[&[F::Elem]; BATCH],
) {
    for row in (0..layout.rows).step_by(S::WIDTH) {
        for (col, columns) in (0..layout.cols).step_by(S::WIDTH).zip(columns.chunks_exact(S::WIDTH))
        {
            let mut square = [s.splat(0.0); 8];
            each!(j < S::WIDTH, {
                square[j] = match plumbing::words::<F>(&columns[j][row.min(columns[j].len())..]) {
                    Words::Narrow(words) => s.load_u32(words),
                    Words::Wide(words) => s.load(bytemuck::cast_slice(words)),
                }
            });
            s.transpose(&mut square);
            let width = S::WIDTH.min(layout.cols - col);
            each!(i < S::WIDTH.min(layout.rows - row), {
                let to = &mut out[(row + i) * layout.stride + col..][..width];
                match plumbing::words_mut::<F>(to) {
                    WordsMut::Narrow(words) => s.store_u32(words, square[i]),
                    WordsMut::Wide(words) => s.store(bytemuck::cast_slice_mut(words), square[i]),
                }
            });
        }
    }
}
