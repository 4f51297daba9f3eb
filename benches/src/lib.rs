//! What the benchmarks share: their primes and their settings.

use std::time::Duration;

use criterion::Criterion;
use ff::{Fp32, Fp64};

/// The paper's field F_9001.
pub fn small_field() -> Fp32 {
    Fp32::new(9001).expect("9001 is prime")
}

/// A field with large roots of unity, F_998244353.
pub fn smooth_field() -> Fp32 {
    Fp32::new(998_244_353).expect("998244353 is prime")
}

/// The field with 2^60 − 93 elements.
pub fn large_field() -> Fp64 {
    Fp64::new((1 << 60) - 93).expect("2^60 - 93 is prime")
}

/// Runs the groups with short samples, on one thread unless `RAYON_NUM_THREADS` is set.
pub fn run(groups: &[fn(&mut Criterion)]) {
    if std::env::var_os("RAYON_NUM_THREADS").is_none() {
        rayon::ThreadPoolBuilder::new().num_threads(1).build_global().expect("no pool yet");
    }
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2000)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(300))
        .configure_from_args();
    groups.iter().for_each(|group| group(&mut criterion));
}
