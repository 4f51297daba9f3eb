//! From rows to columns.

use ff::Field;

use crate::{Grid, GridMut};

/// The side of a square that is turned in registers.
const SIDE: usize = 4;

/// The side of a square that is finished before the next, so that whole cache lines move.
const TILE: usize = 32;

/// Sets row i of `out` to column i of `source`.
///
/// # Panics
/// If the extents do not match.
pub(super) fn transpose<F: Field>(mut out: GridMut<'_, F>, source: Grid<'_, F>) {
    let [rows, cols] = source.extent();
    if source.is_empty() {
        return;
    }
    assert!(out.view().extent() == [cols, rows], "the extents differ");
    let (stride, whole_rows, whole_cols) =
        (out.layout.stride, rows - rows % SIDE, cols - cols % SIDE);
    assert!(out.data.len() >= (cols - 1) * stride + rows);
    for top in (0..whole_rows).step_by(TILE) {
        for left in (0..whole_cols).step_by(TILE) {
            for row in (top..whole_rows.min(top + TILE)).step_by(SIDE) {
                let from: [_; SIDE] = std::array::from_fn(|k| source.row(row + k).as_ptr());
                let to = out.data.as_mut_ptr().wrapping_add(row);
                for col in (left..whole_cols.min(left + TILE)).step_by(SIDE) {
                    // SAFETY: the square lies within the source, and its mirror image within `out`.
                    unsafe {
                        let square =
                            turn(from.map(|from| from.add(col).cast::<[_; SIDE]>().read()));
                        for (k, line) in square.into_iter().enumerate() {
                            to.add((col + k) * stride).cast::<[F::Elem; SIDE]>().write(line);
                        }
                    }
                }
            }
        }
    }
    for col in 0..cols {
        let first = if col < whole_cols { whole_rows } else { 0 };
        let rest = out.row_mut(col)[first..].iter_mut().zip(source.rows(first..).iter());
        rest.for_each(|(to, from)| *to = from[col]);
    }
}

#[inline(always)]
fn turn<T: Copy>(square: [[T; SIDE]; SIDE]) -> [[T; SIDE]; SIDE] {
    #[cfg(target_arch = "x86_64")]
    if size_of::<T>() == 4 {
        use std::arch::x86_64::{__m128, _MM_TRANSPOSE4_PS};
        // SAFETY: SSE is part of the target. Four elements are a vector, and they are only moved.
        return unsafe {
            let [mut a, mut b, mut c, mut d]: [__m128; SIDE] = std::mem::transmute_copy(&square);
            _MM_TRANSPOSE4_PS(&mut a, &mut b, &mut c, &mut d);
            std::mem::transmute_copy(&[a, b, c, d])
        };
    }
    std::array::from_fn(|col| square.map(|row| row[col]))
}
