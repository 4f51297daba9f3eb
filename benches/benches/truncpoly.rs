//! Vector kernels, polynomial products and Berlekamp–Massey.

use criterion::Criterion;
use ff::{Field, Sampler};
use truncpoly::PolyRing;

fn vectors<F: Field>(c: &mut Criterion, field: F) {
    let (p, sampler) = (field.characteristic(), &mut Sampler::new(1));
    let (x, mut y) = (field.random_vec(4096, sampler), field.random_vec(4096, sampler));
    c.bench_function(&format!("dot/{p}/4096"), |b| b.iter(|| field.dot(&x, &y)));
    c.bench_function(&format!("axpy/{p}/4096"), |b| b.iter(|| field.axpy(&mut y, x[0], &x)));
    c.bench_function(&format!("pointwise/{p}/4096"), |b| b.iter(|| field.mul_assign(&mut y, &x)));
}

fn products<F: Field>(c: &mut Criterion, field: F) {
    let (ring, sampler) = (PolyRing::new(field), &mut Sampler::new(1));
    for len in [64, 1024, 1025, 1200, 65536, 1 << 20] {
        let (x, y) = (ring.random(len, sampler), ring.random(len, sampler));
        let name = format!("product/{}/{len}", field.characteristic());
        c.bench_function(&name, |b| b.iter(|| ring.mul(&x, &y)));
    }
}

fn berlekamp_massey<F: Field>(c: &mut Criterion, field: F) {
    let ring = PolyRing::new(field);
    let terms = field.random_vec(200_000, &mut Sampler::new(1));
    let name = format!("berlekamp-massey/{}/200000", field.characteristic());
    c.bench_function(&name, |b| b.iter(|| ring.berlekamp_massey(&terms)));
}

fn main() {
    benches::run(&[
        |c| vectors(c, benches::small_field()),
        |c| vectors(c, benches::large_field()),
        |c| products(c, benches::small_field()),
        |c| products(c, benches::smooth_field()),
        |c| products(c, benches::large_field()),
        |c| berlekamp_massey(c, benches::small_field()),
        |c| berlekamp_massey(c, benches::large_field()),
    ]);
}
