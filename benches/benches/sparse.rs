//! Sparse products, the functions on them, and two of their crossovers.

use criterion::Criterion;
use sparse_wiedemann::{
    BlackBox, Field, Fp32, Options, Sampler, SparseMatrix, TruncRing, charpoly_with,
    determinant_with, minimal_polynomial_with, rank_with, solve,
};

/// Ten entries a row, one on the diagonal, of `len` coefficients each.
fn random<F: Field>(field: F, size: usize, precision: usize, len: usize) -> SparseMatrix<F> {
    let (ring, sampler) =
        (TruncRing::new(field, precision).expect("a precision"), &mut Sampler::new(1));
    let entry = |k: usize| {
        let column = if k.is_multiple_of(10) { k / 10 } else { sampler.index(size) };
        (k / 10, column, field.random_vec(len, sampler))
    };
    SparseMatrix::from_entries(&ring, size, (0..10 * size).map(entry)).expect("entries in range")
}

fn product<F: Field>(c: &mut Criterion, name: &str, matrix: &SparseMatrix<F>, width: usize) {
    let (ring, size) = (matrix.ring(), matrix.size());
    let block = ring.field().random_vec(size * ring.precision() * width, &mut Sampler::new(2));
    let (mut out, p) = (block.clone(), ring.field().characteristic());
    let name = format!("sparse-product/{name}/{p}/n={size}/d={}/width={width}", ring.precision());
    c.bench_function(&name, |b| b.iter(|| matrix.apply_block(&mut out, &block, width)));
}

/// Dense entries pass from terms to transforms as d grows.
fn products<F: Field>(c: &mut Criterion, field: F) {
    for width in [1, 8, 16] {
        product(c, "constant", &random(field, 10_000, 1, 1), width);
        product(c, "linear", &random(field, 2000, 16, 2), width);
    }
    let constant = random(field, 10_000, 1, 1);
    let signs = constant.entries().map(|(i, j, _)| (i, j, [if (i + j) % 2 == 0 { 1 } else { -1 }]));
    product(
        c,
        "signs",
        &SparseMatrix::from_integers(constant.ring(), 10_000, signs).expect("in range"),
        16,
    );
    product(c, "constant", &random(field, 200_000, 1, 1), 16);
    for precision in [16, 32, 48, 64, 96, 128, 256] {
        product(c, "dense", &random(field, 200, precision, precision), 4);
    }
}

fn functions<F: Field>(
    c: &mut Criterion,
    field: F,
    size: usize,
    precision: usize,
    shortcuts: bool,
) {
    let (matrix, options) =
        (random(field, size, precision, precision), Options::default().with_shortcuts(shortcuts));
    let case = format!("{}/n={size}/d={precision}/shortcuts={shortcuts}", field.characteristic());
    c.bench_function(&format!("determinant/{case}"), |b| {
        b.iter(|| determinant_with(&matrix, &options))
    });
    c.bench_function(&format!("minimal-polynomial/{case}"), |b| {
        b.iter(|| minimal_polynomial_with(&matrix, &options))
    });
    c.bench_function(&format!("charpoly/{case}"), |b| b.iter(|| charpoly_with(&matrix, &options)));
    if precision == 1 {
        c.bench_function(&format!("rank/{case}"), |b| b.iter(|| rank_with(&matrix, &options)));
    }
    if shortcuts {
        let vector = field.random_vec(size * precision, &mut Sampler::new(2));
        c.bench_function(&format!("solve/{case}"), |b| b.iter(|| solve(&matrix, &vector)));
    }
}

fn large(c: &mut Criterion) {
    for prime in [2, 9001, 67_108_859] {
        let field = Fp32::new(prime).expect("a prime");
        functions(c, field, 2000, 1, true);
        functions(c, field, 500, 16, true);
    }
    functions(c, benches::large_field(), 2000, 1, true);
}

/// Small matrices pass from the shortcuts to block Wiedemann as n grows.
fn small(c: &mut Criterion) {
    for (size, shortcuts) in
        [64, 128, 256, 512].into_iter().flat_map(|size| [(size, true), (size, false)])
    {
        functions(c, benches::small_field(), size, 1, shortcuts);
    }
}

fn main() {
    benches::run(&[
        |c| products(c, benches::small_field()),
        |c| products(c, benches::smooth_field()),
        |c| products(c, benches::large_field()),
        large,
        small,
    ]);
}
