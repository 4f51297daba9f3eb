//! Dense and polynomial matrices: products, approximant bases, forms, and the crossovers.

use std::cell::LazyCell;

use criterion::Criterion;
use ff::{Field, MatrixRing, Sampler};
use polymatrix::plumbing::{Method, mul_with, pm_basis_with_base, weak_popov_with_budget};
use polymatrix::{Error, Form, PolyMatrix, PolyMatrixRing};

/// A random matrix that is drawn only if its benchmark runs.
fn random<F: Field>(
    field: F,
    [rows, cols, len]: [usize; 3],
    seed: u64,
) -> LazyCell<PolyMatrix<F>, impl FnOnce() -> PolyMatrix<F>> {
    LazyCell::new(move || {
        PolyMatrixRing::new(field).random(rows, cols, len, &mut Sampler::new(seed)).unwrap()
    })
}

fn dense<F: Field>(c: &mut Criterion, field: F) {
    let (ring, p, sampler) = (MatrixRing::new(field), field.characteristic(), &mut Sampler::new(1));
    for size in [2, 4, 16, 64, 512] {
        let (x, y) =
            (ring.random(size, size, sampler).unwrap(), ring.random(size, size, sampler).unwrap());
        c.bench_function(&format!("dense-product/{p}/{size}"), |b| b.iter(|| ring.mul(&x, &y)));
        c.bench_function(&format!("dense-rank/{p}/{size}"), |b| b.iter(|| ring.rank(&x)));
    }
}

fn products<F: Field>(c: &mut Criterion, field: F) {
    let (ring, p) = (PolyMatrixRing::new(field), field.characteristic());
    for (size, len) in [(2, 65536), (4, 16384), (16, 1024), (64, 128), (256, 16), (512, 4)] {
        let [x, y] = [1, 2].map(|seed| random(field, [size, size, len], seed));
        c.bench_function(&format!("matrix-product/{p}/{size}x{size}/{len}"), |b| {
            b.iter(|| ring.mul(&x, &y))
        });
    }
}

fn pm_basis<F: Field>(c: &mut Criterion, field: F) {
    let (ring, p) = (PolyMatrixRing::new(field), field.characteristic());
    for (rows, order) in [(2, 65536), (4, 16384), (16, 2048), (64, 256), (256, 32)] {
        let (f, name) = (
            random(field, [rows, rows / 2, order], 1),
            format!("pm-basis/{p}/{rows}x{}/{order}", rows / 2),
        );
        c.bench_function(&name, |b| b.iter(|| ring.pm_basis(&f, &[order], None)));
    }
}

/// Popov bases for the zero shift, and for a shift that makes them triangular.
fn shifts<F: Field>(c: &mut Criterion, field: F) {
    let (ring, p) = (PolyMatrixRing::new(field), field.characteristic());
    for [rows, cols, order] in [[64, 1, 4096], [64, 32, 256], [129, 128, 64]] {
        let f = random(field, [rows, cols, order], 1);
        for (name, step) in [("zero", 0), ("steep", order as i64)] {
            let shift: Vec<_> = (0..rows as i64).map(|row| row * step).collect();
            c.bench_function(&format!("popov-basis/{p}/{rows}x{cols}/{order}/{name}"), |b| {
                b.iter(|| ring.popov_approximant_basis(&f, &[order], Some(&shift)))
            });
        }
    }
    let (blocks, sampler) = (random(field, [256, 64, 16], 1), &mut Sampler::new(2));
    let shift: Vec<_> = (0..129).map(|row| row * 16).collect();
    c.bench_function(&format!("hankel-pm-basis/{p}/129x8192/16"), |b| {
        b.iter(|| ring.hankel_pm_basis(&blocks, 129, 16, Some(&shift), sampler))
    });
}

fn forms<F: Field>(c: &mut Criterion, field: F) {
    let (ring, p) = (PolyMatrixRing::new(field), field.characteristic());
    for (size, len) in [(4, 1024), (16, 64), (64, 8)] {
        let (x, name) =
            (random(field, [size, size, len], 1), |what| format!("{what}/{p}/{size}x{size}/{len}"));
        c.bench_function(&name("determinant"), |b| b.iter(|| ring.determinant(&x)));
        c.bench_function(&name("half-kernel"), |b| {
            b.iter(|| ring.kernel_basis(&x.block(.., ..size / 2), None))
        });
        c.bench_function(&name("popov"), |b| b.iter(|| ring.form(&x, Form::Popov(None))));
        c.bench_function(&name("hermite"), |b| b.iter(|| ring.form(&x, Form::Hermite)));
    }
}

/// The shapes of block Wiedemann: twice as many rows as columns, at a high order.
fn generators<F: Field>(c: &mut Criterion, field: F) {
    let (ring, p) = (PolyMatrixRing::new(field), field.characteristic());
    for (block, order) in [(4, 4096), (16, 2048), (64, 1024)] {
        let f = random(field, [2 * block, block, order], 1);
        c.bench_function(&format!("generator/{p}/{block}/{order}"), |b| {
            b.iter(|| ring.pm_basis(&f, &[order], None))
        });
    }
}

/// Size 4 is the last that is expanded into minors.
fn modules<F: Field>(c: &mut Criterion, field: F) {
    let (ring, p) = (PolyMatrixRing::new(field), field.characteristic());
    for (size, len) in [(4, 1024), (5, 1024), (16, 64), (64, 8)] {
        let [x, y] = [1, 2].map(|seed| random(field, [size, size, len], seed));
        let (half, points) = (size / 2, [field.elems(0..len as u64)]);
        let mut bench = |what: &str, work: &dyn Fn() -> Result<usize, Error>| {
            c.bench_function(&format!("{what}/{p}/{size}x{size}/{len}"), |b| {
                b.iter(|| work().unwrap())
            });
        };
        let tall = || x.block(.., ..half);
        bench("interpolant-basis", &|| Ok(ring.interpolant_basis(&tall(), &points, None)?.rows()));
        bench("relation-basis", &|| {
            Ok(ring.relation_basis(&tall(), &y.block(..half, ..half), None)?.rows())
        });
        bench("solve", &|| Ok(ring.solve(&x, &y.block(..1, ..))?.1.len()));
        bench("inverse", &|| Ok(ring.inv(&x)?.1.len()));
        bench("invariant-factors", &|| Ok(ring.invariant_factors(&x)?.len()));
        bench("smith-transforms", &|| Ok(ring.smith_form_with_transforms(&x)?.0.rows()));
        bench("row-basis", &|| Ok(ring.row_basis(&tall())?.rows()));
        bench("basis-completion", &|| Ok(ring.basis_completion(&tall().transpose())?.rows()));
    }
}

fn crossovers<F: Field>(c: &mut Criterion, field: F) {
    let (ring, p) = (PolyMatrixRing::new(field), field.characteristic());
    for (size, len) in [(2, 8), (4, 32), (16, 2), (16, 8), (16, 32), (64, 2), (64, 32), (64, 128)] {
        let [x, y] = [1, 2].map(|seed| random(field, [size, size, len], seed));
        let name = format!("crossover/product/{p}/{size}x{size}/{len}");
        c.bench_function(&format!("{name}/chosen"), |b| b.iter(|| ring.mul(&x, &y)));
        let methods =
            [Method::Vandermonde, Method::Transform, Method::Coefficients, Method::Entries];
        for method in methods.into_iter().take(if size > 4 { 3 } else { 4 }) {
            c.bench_function(&format!("{name}/{method:?}"), |b| {
                b.iter(|| mul_with(&ring, &x, &y, 0..usize::MAX, method))
            });
        }
    }
    for (rows, order, middle) in
        [(2, 4096, 128), (4, 2048, 128), (16, 256, 32), (64, 64, 16), (256, 32, 16)]
    {
        let f = random(field, [rows, rows / 2, order], 1);
        for base in [middle / 2, middle, 2 * middle] {
            c.bench_function(&format!("crossover/base-order/{p}/{rows}/{base}"), |b| {
                b.iter(|| pm_basis_with_base(&ring, &f, &[order], None, base))
            });
        }
    }
    for len in [8, 64, 512] {
        let x = random(field, [8, 4, len], 1);
        for (name, budget) in [("kernel", 0), ("cancelling", usize::MAX)] {
            c.bench_function(&format!("crossover/reduction/{p}/8x4/{len}/{name}"), |b| {
                b.iter(|| weak_popov_with_budget(&ring, &x, &[0; 4], budget))
            });
        }
    }
}

fn all<F: Field>(c: &mut Criterion, field: F) {
    [dense, products, pm_basis, generators, shifts, forms, modules, crossovers]
        .iter()
        .for_each(|group| group(c, field));
}

fn main() {
    benches::run(&[
        |c| all(c, benches::small_field()),
        |c| dense(c, benches::smooth_field()),
        |c| all(c, benches::large_field()),
    ]);
}
