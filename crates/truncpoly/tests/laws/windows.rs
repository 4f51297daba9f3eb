//! Windows of products of matrices of polynomials in two variables, against their definition.

use proptest::prelude::*;
use truncpoly::ff::{Field, Fp32, Fp64, Sampler, SimdLevel};
use truncpoly::{Block, Corner, Grid, PolyRing, ProductShape, Update};

use crate::common::prime;

/// out ← out ± the window of a·b, coefficient by coefficient.
fn naive<F: Field>(
    field: F,
    out: &mut Block<F>,
    negate: bool,
    corner: Corner,
    [a, b]: [Grid<'_, F>; 2],
) {
    let [rows, width] = out.grid().extent();
    for (i, row) in (0..a.len()).flat_map(|i| (0..rows).map(move |row| (i, row))) {
        let Some(j) = (corner.row + row).checked_sub(i).filter(|&j| j < b.len()) else { continue };
        let (a, b) = (a.row(i), b.row(j));
        for (col, cell) in (corner.col..).zip(&mut out.as_flat_mut()[row * width..][..width]) {
            for k in (col + 1).saturating_sub(b.len())..a.len().min(col + 1) {
                let term = field.mul(a[k], b[col - k]);
                *cell = if negate { field.sub(*cell, term) } else { field.add(*cell, term) };
            }
        }
    }
}

/// Random coefficients, or one whose internal word is the largest or of the largest size.
fn draw<F: Field>(
    field: F,
    [rows, width]: [usize; 2],
    style: usize,
    sampler: &mut Sampler,
) -> Block<F> {
    let p = field.characteristic();
    let radix = field.pow(field.elem(2), 8 * size_of::<F::Elem>() as u64);
    let word = |value: u64| field.mul(field.elem(value), field.inv(radix).unwrap_or(field.one()));
    let coeffs = match style {
        0 => vec![word(p - 1); rows * width],
        1 => vec![word(p / 2); rows * width],
        _ => field.random_vec(rows * width, sampler),
    };
    Block::new(coeffs, width)
}

/// The most rows, inner entries and columns, then the most rows of each factor and their most width.
const FAMILIES: [([usize; 3], [usize; 3]); 10] = [
    ([1, 1, 1], [8, 200, 12]),
    ([1, 1, 1], [40, 40, 40]),
    ([2, 2, 2], [3, 20, 70]),
    ([2, 2, 2], [1, 1, 300]),
    ([2, 2, 2], [140, 300, 1]),
    ([7, 7, 7], [35, 35, 1]),
    ([7, 7, 1], [3, 60, 9]),
    ([1, 2, 1], [5, 12, 128]),
    ([1, 1, 2], [120, 130, 6]),
    ([1, 130, 1], [2, 2, 20]),
];

fn windows<F: Field>(ring: &PolyRing<F>, family: usize, seed: u64) {
    let (field, sampler) = (ring.field(), &mut Sampler::new(seed));
    let (dims, [short, long, widest]) = FAMILIES[family];
    let mut near =
        |most: usize| most - sampler.index(most + 1) * sampler.index(2) / (1 + sampler.index(3));
    let [m, k, n] = dims.map(|dim| near(dim).max(1));
    let mut extents = [[near(short), near(widest)], [near(long), near(widest)]];
    let full = [0, 1].map(|i| extents[0][i] + extents[1][i]);
    let window = [near(full[0]), near(full[1])];
    sampler.shuffle(&mut extents);
    let [row, col] = full.map(|end| sampler.index(end + 1) * sampler.index(2));
    let (corner, style) = (Corner::new(row, col), sampler.index(5));
    let [left, right] = [(m * k, extents[0]), (k * n, extents[1])].map(|(count, [rows, width])| {
        let entry = |_| {
            let rows = if sampler.index(8) == 0 { sampler.index(rows + 1) } else { rows };
            draw(field, [rows, width + 1], style, sampler)
        };
        (0..count).map(entry).collect::<Vec<_>>()
    });
    let left: Vec<_> = left.iter().map(|entry| entry.grid().reversed().cols(1..)).collect();
    let right: Vec<_> = right.iter().map(|entry| entry.grid().cols(1..)).collect();
    let update = [Update::Set, Update::Add, Update::Sub][sampler.index(3)];
    let old: Vec<_> = (0..m * n).map(|_| draw(field, window, 2, sampler)).collect();
    let mut want = old.clone();
    for (at, out) in want.iter_mut().enumerate() {
        if update == Update::Set {
            out.grid_mut().clear();
        }
        for inner in 0..k {
            let pair = [left[at / n * k + inner], right[inner * n + at % n]];
            naive(field, out, update == Update::Sub, corner, pair);
        }
    }

    let mut outs = old.clone();
    ring.mul_matrix_window(outs.iter_mut().map(Block::grid_mut), update, corner, &left, &right, k);
    assert!(outs == want, "{field:?} at {}", field.simd_level());

    let shape = ProductShape::new(extents[0], extents[1]).with_summands(k);
    let plan = ring.plan(&[shape.with_rows(row..row + window[0]).with_cols(col..col + window[1])]);
    let (mut outs, prepared) = (old.clone(), plan.prepare_all(&right));
    plan.mul_matrix(outs.iter_mut().map(Block::grid_mut), update, corner, &left, &prepared, k);
    assert!(outs == want, "{field:?} at {}, prepared", field.simd_level());

    let (mut out, row) = (old[0].clone(), plan.prepare_all(&left[..k]));
    plan.sum_of_products(
        out.grid_mut(),
        update,
        corner,
        row.iter().zip(prepared.iter().step_by(n)),
    );
    assert!(out == want[0], "{field:?} at {}, as a sum", field.simd_level());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn windows_match_the_definition(p in prime(), family in 0..FAMILIES.len(), seed: u64) {
        on_all_fields!(p, windows(family, seed));
    }
}

#[test]
fn the_smallest_primes_take_every_family() {
    for (family, p) in (0..FAMILIES.len()).flat_map(|family| [2, 9001, 23_993].map(|p| (family, p)))
    {
        for seed in 0..4 {
            on_all_fields!(p, windows(family, seed));
        }
    }
}

#[test]
#[should_panic = "the plan is too small"]
fn a_plan_refuses_a_window_that_would_wrap() {
    let ring = PolyRing::new(Fp64::new((1 << 61) - 1).unwrap());
    let plan = ring.plan(&[ProductShape::new([100, 1], [128, 1]).with_rows(99..128)]);
    let a = plan.prepare(Grid::column(&ring.poly([1; 100])));
    plan.sum_of_products(Block::zeros(10, 1).grid_mut(), Update::Set, Corner::ORIGIN, [(&a, &a)]);
}
