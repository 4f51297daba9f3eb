//! Both sides of the main thresholds of `truncpoly` and `bivariate`. Set `RECUR_SIMD` for other levels.
//!
//! Products can be forced to each method. For the other thresholds the sizes straddle the switch, and
//! a well-placed one leaves no step in the time for each element.

use criterion::{BenchmarkId, Criterion, Throughput};
use ff::{Field, Sampler};
use recur::{BiRing, Ideal, Staircase};
use truncpoly::{MulAlgorithm, PolyRing};

fn products<F: Field>(c: &mut Criterion, field: F) {
    use MulAlgorithm::{Auto, Karatsuba, Schoolbook, Transform};
    let (ring, sampler) = (PolyRing::new(field), &mut Sampler::new(1));
    let mut group = c.benchmark_group(format!("methods/{}", field.characteristic()));
    for len in [32, 48, 64, 96, 512, 2048] {
        let (x, y) = (ring.random(len, sampler), ring.random(len, sampler));
        for how in [Auto, Schoolbook, Karatsuba, Transform] {
            let id = BenchmarkId::new(format!("{how:?}"), len);
            group.bench_function(id, |b| b.iter(|| ring.mul_with(&x, &y, 0..usize::MAX, how)));
        }
    }
}

fn straddle<T>(c: &mut Criterion, name: &str, sizes: &[usize], work: impl Fn(usize) -> T) {
    let mut group = c.benchmark_group(name);
    for &size in sizes {
        group.throughput(Throughput::Elements(size as u64));
        group.bench_function(size.to_string(), |b| b.iter(|| work(size)));
    }
}

fn switches(c: &mut Criterion) {
    let field = benches::small_field();
    let (ring, sampler) = (PolyRing::new(field), &mut Sampler::new(1));
    let [x, y] =
        [(); 2].map(|()| (0..1 << 19).map(|_| field.random_nonzero(sampler)).collect::<Vec<_>>());
    straddle(c, "long-division", &[16, 24, 25, 32], |len| ring.div_rem(&x[..499 + len], &y[..500]));
    straddle(c, "series-inverse", &[12, 16, 17, 24], |len| ring.inv_series(&x, len));
    straddle(c, "half-gcd", &[80, 96, 97, 128], |drop| {
        ring.half_gcd(&x[..=2 * drop], &y[..2 * drop], drop)
    });
    straddle(c, "berlekamp-massey", &[700, 900, 901, 1200], |len| ring.berlekamp_massey(&x[..len]));
    straddle(c, "cut-long-operand", &[64, 256, 1024, 4096], |len| {
        ring.mul(&x[..len], &y[..1 << 15])
    });
    straddle(c, "complex-or-modular", &[1 << 18, 3 << 17, 1 << 19], |len| {
        ring.mul(&x[..len], &y[..len])
    });
    // Run with RAYON_NUM_THREADS=2 to see where threads start.
    straddle(c, "threads", &[1 << 12, 1 << 13, 1 << 14, 1 << 15], |len| {
        ring.mul(&x[..len], &y[..len])
    });

    let ring = BiRing::new(field, 64).expect("a small precision");
    let ideal = |corners| {
        let sampler = &mut Sampler::new(1);
        Ideal::random(
            &ring,
            &Staircase::random(64, 256, corners, None, sampler).expect("a possible shape"),
            sampler,
        )
    };
    straddle(c, "band-groups", &[4, 8, 16, 32, 64], ideal);
}

fn main() {
    benches::run(&[
        |c| products(c, benches::small_field()),
        |c| products(c, benches::large_field()),
        switches,
    ]);
}
