//! The dense product on Montgomery words: the choice of a kernel, and the cache blocking.
//!
//! A block of the right factor is packed to fit the second-level cache. A few rows of the left
//! factor at a time are packed and swept along it, while a tile of sums stays in registers.

mod limbs;
#[cfg(target_arch = "x86_64")]
mod residues;
#[cfg(target_arch = "x86_64")]
mod shorts;
mod transpose;

use std::cell::Cell;

use bytemuck::Pod;

pub use transpose::transpose;

use crate::matrix::{Layout, tuning};
use crate::plumbing::{self, Aligned, Words, WordsMut};
use crate::{Field, MatrixMut, MatrixRef, Update};

/// The operands of a product whose three dimensions are positive.
struct Product<'a, W> {
    out: (&'a mut [W], Layout),
    left: (&'a [W], Layout),
    right: (&'a [W], Layout),
    update: Update,
}

/// Updates `out` with a·b. The shapes agree, and no dimension is zero.
pub(crate) fn product<F: Field>(
    field: &F,
    out: MatrixMut<'_, F>,
    a: MatrixRef<'_, F>,
    b: MatrixRef<'_, F>,
    update: Update,
) {
    let (isa, modulus) = (plumbing::isa(field), plumbing::modulus(field));
    let (left, right) = (plumbing::words::<F>(a.data), plumbing::words::<F>(b.data));
    macro_rules! operands {
        ($out:ident, $left:ident, $right:ident) => {
            Product {
                out: ($out, out.layout),
                left: ($left, a.layout),
                right: ($right, b.layout),
                update,
            }
        };
    }
    match (plumbing::words_mut::<F>(out.data), left, right) {
        (WordsMut::Narrow(words), Words::Narrow(left), Words::Narrow(right)) => {
            let product = operands!(words, left, right);
            #[cfg(target_arch = "x86_64")]
            let Some(product) = shorts::try_product(isa, modulus, product) else { return };
            limbs::narrow_product(isa, modulus, product);
        }
        (WordsMut::Wide(words), Words::Wide(left), Words::Wide(right)) => {
            let product = operands!(words, left, right);
            #[cfg(target_arch = "x86_64")]
            let Some(product) = residues::try_product(isa, modulus, product) else { return };
            limbs::wide_product(isa, modulus, product);
        }
        _ => unreachable!("one field has one width"),
    }
}

/// The arithmetic of a product. Packed operands are runs of vectors.
trait Kernel<W>: Copy {
    type Vector: Pod;
    /// The words that one vector of sums yields.
    const LANES: usize;
    /// The rows of a tile, and whether it may be two vectors wide.
    const ROWS: usize;
    const PAIRED: bool;
    /// The vectors in a packed row of the left factor. As a constant it costs no register.
    const ROW_LEN: usize;

    /// The longest sum that a tile can take.
    fn depth_limit(self) -> usize;
    /// The vectors in `LANES` packed columns of the right factor.
    fn group_len(self, depth: usize) -> usize;
    fn pack_left(self, to: &mut [Self::Vector], row: &[W], negate: bool);
    /// Packs groups of `LANES` columns, `stride` vectors apart.
    fn pack_right(self, to: &mut [Self::Vector], stride: usize, from: &[W], layout: Layout);
    /// Multiplies `ROWS` packed rows by `GROUPS` packed groups of columns.
    fn tile<const GROUPS: usize>(self, tile: Tile<'_, Self::Vector, W>);
}

/// A part of a product that fits the registers. Rows and columns past `layout` are dropped.
struct Tile<'a, V, W> {
    left: &'a [V],
    right: &'a [V],
    /// The distance of packed groups.
    stride: usize,
    depth: usize,
    out: &'a mut [W],
    layout: Layout,
    keep: bool,
}

thread_local! {
    static SCRATCH: Cell<Aligned<u64>> = Cell::default();
}

/// The size of the fewest equal blocks of at most about `limit` that cover `len`.
fn block_len(len: usize, limit: usize, multiple: usize) -> usize {
    if len <= limit { len } else { len.div_ceil(len.div_ceil(limit)).next_multiple_of(multiple) }
}

#[inline(always)]
fn run<W, K: Kernel<W>>(kernel: K, product: Product<'_, W>) {
    let Product { out: (out, shape), left: (left, a), right: (right, b), update } = product;
    let depth = block_len(a.cols, kernel.depth_limit(), 1);
    // An odd stride spreads the groups over the cache sets.
    let (row_len, stride) = (K::ROW_LEN, kernel.group_len(depth) | 1);
    let groups = tuning::PACKED_BYTES / size_of::<K::Vector>() / stride;
    let width = block_len(b.cols, groups.max(2) * K::LANES, 2 * K::LANES);

    let vectors = K::ROWS * row_len + width.div_ceil(K::LANES) * stride;
    let mut scratch = SCRATCH.try_with(Cell::take).unwrap_or_default();
    let words = vectors * size_of::<K::Vector>() / 8;
    let packed: &mut [K::Vector] = bytemuck::cast_slice_mut(scratch.scratch(words));
    let (packed_left, packed_right) = packed.split_at_mut(K::ROWS * row_len);

    for col in (0..b.cols).step_by(width) {
        let cols = width.min(b.cols - col);
        for inner in (0..a.cols).step_by(depth) {
            let depth = depth.min(a.cols - inner);
            let block = Layout { rows: depth, cols, stride: b.stride };
            kernel.pack_right(packed_right, stride, &right[inner * b.stride + col..], block);
            for row in (0..a.rows).step_by(K::ROWS) {
                let rows = K::ROWS.min(a.rows - row);
                for i in 0..rows {
                    let from = &left[(row + i) * a.stride + inner..][..depth];
                    kernel.pack_left(&mut packed_left[i * row_len..], from, update == Update::Sub);
                }
                let mut done = 0;
                while done < cols {
                    let paired = K::PAIRED && cols - done > K::LANES;
                    let cols = (cols - done).min(if paired { 2 * K::LANES } else { K::LANES });
                    let tile = Tile {
                        left: packed_left,
                        right: &packed_right[done / K::LANES * stride..],
                        stride,
                        depth,
                        out: &mut out[row * shape.stride + col + done..],
                        layout: Layout { rows, cols, stride: shape.stride },
                        keep: inner > 0 || update != Update::Set,
                    };
                    if paired {
                        kernel.tile::<2>(tile)
                    } else {
                        kernel.tile::<1>(tile)
                    }
                    done += cols;
                }
            }
        }
    }
    // A thread that is ending keeps nothing.
    let _ = SCRATCH.try_with(|kept| kept.set(scratch));
}
