//! Small products modulo a small prime, by every pair of coefficients in 16-bit lanes.
//!
//! One instruction multiplies two neighbouring coefficients of one factor, the *taps*, by a vector of
//! neighbouring pairs of the other, which *slides*. A tile of rows of the result shares those vectors.
//! Bounds are those of `Shorts`: a sum is folded after every `run` instructions.

use ff::plumbing::{Modulus, ShortLanes, Shorts, Words, WordsMut, words, words_mut};
use ff::{Field, Update, dispatch_shorts, each, for_lanes};
use smallvec::SmallVec;

use super::{Spectrum, Target};
use crate::{Block, Grid, GridMut};

/// The zero words before and after each sliding row: as many as a tile is wide.
const MARGIN: usize = 32;

/// A packed operand, as 32-bit words. After its extent come a zero row of taps, the rows of taps
/// (c_2k, c_2k+1), and the sliding rows (c_k, c_k−1).
#[derive(Clone, Copy)]
struct Packed<'a> {
    words: &'a [u32],
    rows: usize,
    width: usize,
}

impl<'a> Packed<'a> {
    const HEADER: usize = 16;

    fn open(cells: &'a [f64]) -> Self {
        let words: &[u32] = bytemuck::cast_slice(cells);
        Self { words, rows: words[0] as usize, width: words[1] as usize }
    }

    /// Where the taps of a row start; those of the zero row if there is none.
    #[inline(always)]
    fn taps(self, row: usize) -> usize {
        Self::HEADER
            + if row < self.rows { (row + 1) * self.width.next_multiple_of(32) / 2 } else { 0 }
    }

    /// Where the sliding pair for k = 0 is. The row after the last marks the end.
    #[inline(always)]
    fn slide(self, row: usize) -> usize {
        let stride = (self.width + 1).next_multiple_of(16) + MARGIN;
        Self::HEADER + (self.rows + 1) * self.width.next_multiple_of(32) / 2 + MARGIN + row * stride
    }
}

/// A polynomial in one variable is a column, which is packed as one row.
pub(super) fn pack<F: Field>(target: &Target<'_>, grid: Grid<'_, F>) -> Spectrum {
    let (tables, copy) = (
        target.plan.tables,
        (target.slot == 1 && grid.flat().is_none()).then(|| Block::copy(grid)),
    );
    let grid = match copy.as_ref().map_or(grid, Block::grid).flat() {
        Some(all) if target.slot == 1 => Grid::new(all, all.len()),
        _ => grid,
    };
    let (Modulus::Narrow(modulus), Words::Narrow(source)) = (tables.modulus, words::<F>(grid.data))
    else {
        unreachable!("the direct engine takes narrow words")
    };
    let shape = Packed { words: &[], rows: grid.len(), width: grid.width() };
    let mut spectrum = Spectrum::new(shape.slide(shape.rows) / 2, &tables.pool);
    let out: &mut [u32] = bytemuck::cast_slice_mut(spectrum.values_mut());
    out.fill(0);
    let extent =
        [shape.rows, shape.width].map(|size| u32::try_from(size).expect("a small operand"));
    out[..2].copy_from_slice(&extent);
    dispatch_shorts!(tables.isa, modulus, |shorts| for row in 0..shape.rows {
        let from = &source[grid.layout.start(row)..][..shape.width];
        pack_row(shorts, out, [shape.taps(row), shape.slide(row)], from);
    });
    spectrum
}

#[inline(always)]
fn pack_row<S: ShortLanes, const VNNI: bool>(
    shorts: Shorts<S, VNNI>,
    out: &mut [u32],
    [taps, slide]: [usize; 2],
    from: &[u32],
) {
    let (s, lanes) = (shorts.simd, 2 * S::WIDTH);
    for_lanes!(from.len(), 2 * lanes, |at| {
        let (low, high) = from[at()].split_at(at().len().min(lanes));
        let pairs = s.concatenate(shorts.load_centered(low), shorts.load_centered(high));
        s.store32(&mut out[taps + at().start / 2..][..lanes], pairs)
    });
    for_lanes!(from.len(), lanes, |at| {
        let next = shorts.load_centered(&from[at().start + 1..]);
        let pairs = s.interleave(next, shorts.load_centered(&from[at()]));
        s.store32(&mut out[slide + 1 + at().start..][..lanes], pairs)
    });
    out[slide] = out[taps] & 0xffff;
}

/// Updates `out` with the window of the sum of the products of packed operands.
pub(super) fn sum_of_products<F: Field>(
    target: &Target<'_>,
    pairs: &[[&[f64]; 2]],
    mut out: GridMut<'_, F>,
) {
    let (tables, is_column) = (target.plan.tables, target.slot == 1);
    if is_column && out.layout.flat_len().is_none() {
        let mut copy = Block::copy(out.view());
        sum_of_products(target, pairs, copy.grid_mut());
        return out.copy_from(copy.grid());
    }
    let (Modulus::Narrow(modulus), WordsMut::Narrow(words)) =
        (tables.modulus, words_mut::<F>(out.data))
    else {
        unreachable!("the direct engine takes narrow words")
    };
    // The factor with fewer rows slides, or the wider of two single rows.
    let mut packed = SmallVec::<[_; 8]>::new();
    for [a, b] in pairs {
        let (a, b) = (Packed::open(a), Packed::open(b));
        packed.push(if (a.rows, b.width) > (b.rows, a.width) { [b, a] } else { [a, b] });
    }
    let layout = out.layout;
    let (corner, [rows, cols]) = match is_column {
        true => ([0, target.start], [1, layout.rows]),
        false => {
            ([target.start / target.slot, target.start % target.slot], [layout.rows, layout.width])
        }
    };
    let window =
        Window { pairs: &packed, corner, rows, cols, stride: layout.stride, update: target.update };
    dispatch_shorts!(tables.isa, modulus, |shorts| window.write(shorts, words));
}

struct Window<'a> {
    /// The sliding factor, and the one that gives taps.
    pairs: &'a [[Packed<'a>; 2]],
    corner: [usize; 2],
    rows: usize,
    cols: usize,
    stride: usize,
    update: Update,
}

impl Window<'_> {
    #[inline(always)]
    fn write<S: ShortLanes, const VNNI: bool>(&self, shorts: Shorts<S, VNNI>, out: &mut [u32]) {
        let (lanes, mut row) = (2 * S::WIDTH, 0);
        while row < self.rows {
            let height = match self.rows - row {
                6.. if S::WIDTH == 8 => 8,
                2.. => 4,
                _ => 1,
            };
            for col in (0..self.cols).step_by(2 * lanes) {
                match (height, self.cols - col > lanes) {
                    (8, true) if S::WIDTH == 8 => self.tile::<S, VNNI, 8, 2>(shorts, out, row, col),
                    (8, false) if S::WIDTH == 8 => {
                        self.tile::<S, VNNI, 8, 1>(shorts, out, row, col)
                    }
                    (4, true) => self.tile::<S, VNNI, 4, 2>(shorts, out, row, col),
                    (4, false) => self.tile::<S, VNNI, 4, 1>(shorts, out, row, col),
                    _ => self.tile::<S, VNNI, 1, 2>(shorts, out, row, col),
                }
            }
            row += height;
        }
    }

    /// `ROWS` rows by `VECTORS` vectors of the window, from `row` and `col` on.
    #[inline(always)]
    fn tile<S: ShortLanes, const VNNI: bool, const ROWS: usize, const VECTORS: usize>(
        &self,
        shorts: Shorts<S, VNNI>,
        out: &mut [u32],
        row: usize,
        col: usize,
    ) {
        let (s, lanes) = (shorts.simd, 2 * S::WIDTH);
        let (y, x) = (self.corner[0] + row, self.corner[1] + col);
        let (mut sums, mut room) = ([[s.splat32(0); VECTORS]; ROWS], shorts.run);
        for &[slider, other] in self.pairs {
            // Pair k of the taps meets the sliding pairs from x − 2k on, of which 0 … width are not zero.
            let first = x.saturating_sub(slider.width).div_ceil(2);
            let end = other.width.min(x + VECTORS * lanes).div_ceil(2);
            for i in (y + 1).saturating_sub(other.rows)..slider.rows.min(y + ROWS) {
                let mut taps = [other.words.as_ptr(); ROWS];
                each!(
                    r < ROWS,
                    taps[r] = taps[r].wrapping_add(other.taps((y + r).wrapping_sub(i)))
                );
                let (slide, mut k) =
                    (slider.words.as_ptr().wrapping_add(slider.slide(i) + x), first);
                while k < end {
                    if room == 0 {
                        each!(r < ROWS, each!(v < VECTORS, sums[r][v] = shorts.fold(sums[r][v])));
                        room = shorts.run;
                    }
                    let count = room.min(end - k);
                    for k in k..k + count {
                        // SAFETY: k is within a row of taps. x − 2k is at most the sliding width and
                        // above −`MARGIN`, so the vectors lie within the margins of their row.
                        unsafe {
                            let (from, mut pairs) = (
                                slide.wrapping_sub(2 * k).cast::<S::Int>(),
                                [s.splat32(0); VECTORS],
                            );
                            each!(v < VECTORS, pairs[v] = from.add(v).read_unaligned());
                            each!(r < ROWS, {
                                let tap = s.splat32(*taps[r].add(k));
                                each!(
                                    v < VECTORS,
                                    sums[r][v] = shorts.dot_add(sums[r][v], tap, pairs[v])
                                );
                            });
                        }
                    }
                    (k, room) = (k + count, room - count);
                }
            }
        }
        each!(
            r < ROWS,
            if row + r < self.rows {
                let out = &mut out[(row + r) * self.stride..][col..self.cols];
                each!(
                    v < VECTORS,
                    if v * lanes < out.len() {
                        shorts.update(&mut out[v * lanes..], sums[r][v], self.update);
                    }
                );
            }
        );
    }
}
