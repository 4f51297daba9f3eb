//! Products that take a transform along one variable only, for each row or each column.
//!
//! Along the other variable every pair of these *lines* is multiplied, at each point. A pair costs
//! about a twentieth of a transform, no room is needed for what is cut off in that variable, and short
//! transforms stay in cache. A sum is settled as often as its arithmetic asks, so its bounds hold.

use std::ops::Range;

use ff::{Field, Update, each};
use smallvec::SmallVec;

use super::arithmetic::{Arithmetic, with_arithmetic};
use super::batch::{Batch, LINE, Shared, prefetch};
use super::{Lines, Spectrum, Target};
use crate::{Block, Grid, GridMut, tuning};

/// The lines of the result that are summed together, in registers.
const TILE: usize = 4;

/// The lines of the result that are held at a time. As columns, they fill whole cache lines.
const HELD: usize = 16;

/// The spectra of the lines of an operand, from the first that is not zero to the last.
#[derive(Clone, Copy)]
struct Operand<'a> {
    spectra: &'a [f64],
    first: usize,
    count: usize,
}

impl<'a> Operand<'a> {
    /// The two numbers have the first cache line to themselves.
    fn open(cells: &'a [f64], stride: usize) -> Self {
        let operand =
            Self { spectra: &cells[LINE..], first: cells[0] as usize, count: cells[1] as usize };
        assert!(operand.spectra.len() == operand.count * stride, "the spectrum is of another plan");
        operand
    }
}

fn batch<'a>(target: &Target<'a>, lines: usize) -> Batch<'a> {
    Batch::new(target.plan, lines * target.plan.spectrum_len() >= tuning::PARALLEL_LEN)
}

/// Sets row i of `out` to column i of `source`.
fn transpose<F: Field>(target: &Target<'_>, out: GridMut<'_, F>, source: Grid<'_, F>) {
    let extent = [source.width(), source.len(), out.layout.stride];
    ff::plumbing::transpose::<F>(target.plan.tables.isa, out.data, extent, |row| source.row(row));
}

pub(super) fn forward<F: Field>(target: &Target<'_>, grid: Grid<'_, F>) -> Spectrum {
    let copy = matches!(target.plan.lines(), Lines::Columns(_)).then(|| {
        let mut copy = Block::zeros(grid.width(), grid.len());
        transpose(target, copy.grid_mut(), grid);
        copy
    });
    let grid = copy.as_ref().map_or(grid, Block::grid);
    let counts = |line| !Grid::<F>::column(line).is_zero();
    let first = grid.iter().position(counts).unwrap_or(0);
    let grid = grid.rows(first..grid.iter().rposition(counts).map_or(0, |last| last + 1));
    let batch = batch(target, grid.len());
    let mut spectrum = Spectrum::new(LINE + grid.len() * batch.stride, &target.plan.tables.pool);
    let (header, spectra) = spectrum.values_mut().split_at_mut(LINE);
    header[..2].copy_from_slice(&[first as f64, grid.len() as f64]);
    batch.transform(spectra, grid.iter().map(Grid::<F>::column), 1);
    spectrum
}

/// Updates `out`, which is not empty, with the window of the sum of the products of these operands.
pub(super) fn sum_of_products<F: Field>(
    target: &Target<'_>,
    pairs: &[[&[f64]; 2]],
    mut out: GridMut<'_, F>,
) {
    let by_rows = matches!(target.plan.lines(), Lines::Rows(_));
    let (row, col) = (target.start / target.slot, target.start % target.slot);
    let [rows, cols] = out.view().extent();
    let (first, start, count) = if by_rows { (row, col, rows) } else { (col, row, cols) };
    let (held, each) = (count.min(HELD), Target { slot: 1, start, ..*target });
    let batch = batch(target, held);
    let pairs: SmallVec<[_; 4]> =
        pairs.iter().map(|pair| pair.map(|cells| Operand::open(cells, batch.stride))).collect();
    let mut sums =
        Spectrum::new(held.next_multiple_of(TILE) * batch.stride, &target.plan.tables.pool);
    let mut copy = Block::zeros(if by_rows { 0 } else { held }, rows);
    for done in (0..count).step_by(HELD) {
        let (sums, lines) = (sums.values_mut(), done..count.min(done + HELD));
        convolve(batch, sums, &pairs, first + lines.start..first + lines.end);
        let mut write = |out: GridMut<'_, F>| {
            let lines = out.data.chunks_mut(out.layout.stride).take(out.layout.rows);
            let lines = lines.map(|line| GridMut::<F>::column(&mut line[..out.layout.width]));
            batch.write(sums, lines.map(|line| (each, line)));
        };
        if by_rows {
            write(out.view_mut().rows(lines));
            continue;
        }
        let (mut copy, out) = (copy.grid_mut().rows(..lines.len()), out.view_mut().cols(lines));
        if target.update != Update::Set {
            transpose(target, copy.view_mut(), out.view());
        }
        write(copy.view_mut());
        transpose(target, out, copy.view());
    }
}

/// What one product adds to a tile: each of `count` lines of one factor, the *taps*, meets `TILE`
/// lines of the other, which *slides* down by one line from tap to tap.
struct Run<'a> {
    taps: &'a [f64],
    count: usize,
    slider: Operand<'a>,
    /// The sliding line that the first tap takes to the first line of the tile. It may wrap below zero.
    index: usize,
}

impl<'a> Run<'a> {
    fn new([a, b]: [Operand<'a>; 2], tile: &Range<usize>, stride: usize) -> Option<Self> {
        let (taps, slider) = if a.count <= b.count { (a, b) } else { (b, a) };
        let lowest = taps.first + slider.first;
        let first = (tile.start + 1).saturating_sub(lowest + slider.count);
        let end = tile.end.saturating_sub(lowest).min(taps.count);
        (first < end).then(|| Self {
            taps: &taps.spectra[first * stride..end * stride],
            count: end - first,
            slider,
            index: tile.start.wrapping_sub(lowest + first),
        })
    }

    /// The value of a sliding line; zero if there is no such line.
    #[inline(always)]
    fn slide<A: Arithmetic>(&self, a: A, index: usize, at: usize, stride: usize) -> A::Value {
        if index >= self.slider.count {
            return a.zero();
        }
        // SAFETY: `Operand::open` checked that there are so many spectra, and `at` is within one.
        unsafe { fetch(a, self.slider.spectra.as_ptr().add(index * stride + at)) }
    }
}

/// Writes the spectra of these lines of the result to `sums`, and arbitrary ones up to a whole tile.
fn convolve(batch: Batch<'_>, sums: &mut [f64], pairs: &[[Operand<'_>; 2]], lines: Range<usize>) {
    let Batch { plan, stride, .. } = batch;
    assert!(lines.len().next_multiple_of(TILE) * stride <= sums.len());
    let runs = |first: usize| -> SmallVec<[_; 2]> {
        let tile = first..lines.end.min(first + TILE);
        pairs.iter().filter_map(|&pair| Run::new(pair, &tile, stride)).collect()
    };
    let tiles: SmallVec<[_; HELD / TILE]> = lines.clone().step_by(TILE).map(runs).collect();
    let sums = Shared(sums.as_mut_ptr());
    batch.each_range(|part, cells| {
        with_arithmetic!(plan, part, |a| for at in cells.step_by(plan.tables.width) {
            for (tile, runs) in tiles.iter().enumerate() {
                let values = sum_tile(a, runs, at, stride);
                each!(t < TILE, {
                    let to = sums.at((tile * TILE + t) * stride + at);
                    ahead(a, to);
                    // SAFETY: `sums` has whole tiles, and these points are this call's alone.
                    unsafe { a.store(to, a.finish(values[t % TILE])) };
                });
            }
        });
    });
}

/// The sums of a tile at one vector of points.
#[inline(always)]
fn sum_tile<A: Arithmetic>(a: A, runs: &[Run<'_>], at: usize, stride: usize) -> [A::Sum; TILE] {
    let (mut sums, mut room) = ([a.empty(); TILE], A::RUN);
    for run in runs {
        let mut lines = [a.zero(); TILE];
        each!(
            t < TILE - 1,
            lines[t % TILE] = run.slide(a, run.index.wrapping_add(t + 1), at, stride)
        );
        let mut done = 0;
        while done < run.count {
            if room == 0 {
                each!(t < TILE, sums[t % TILE] = a.settle(sums[t % TILE]));
                room = A::RUN;
            }
            let count = room.min(run.count - done);
            for k in done..done + count {
                let [first, second, third, _] = lines;
                lines = [run.slide(a, run.index.wrapping_sub(k), at, stride), first, second, third];
                // SAFETY: the taps are `run.count` spectra, and `at` is within one.
                let tap = unsafe { fetch(a, run.taps.as_ptr().add(k * stride + at)) };
                each!(
                    t < TILE,
                    sums[t % TILE] = a.accumulate(sums[t % TILE], tap, lines[t % TILE])
                );
            }
            (done, room) = (done + count, room - count);
        }
    }
    sums
}

/// Loads a value, and asks for a later one of its spectrum.
///
/// # Safety
/// `from` must start a value of a spectrum.
#[inline(always)]
unsafe fn fetch<A: Arithmetic>(a: A, from: *const f64) -> A::Value {
    ahead(a, from);
    // SAFETY: the caller vouches for it.
    unsafe { a.load(from) }
}

/// There are too many spectra for the processor to follow each by itself.
#[inline(always)]
fn ahead<A: Arithmetic>(a: A, at: *const f64) {
    each!(v < A::VECTORS, prefetch(at.wrapping_add(v * a.gap() + 2 * LINE)));
}
