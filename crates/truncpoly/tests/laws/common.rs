//! The fields that every test runs on.

use proptest::prelude::*;

/// Between them these take every engine: direct, complex, modulo p itself in narrow lanes and in
/// doubles, and one to three fixed primes.
const PRIMES: [u64; 17] = [
    2,
    3,
    9001,
    23_993,
    24_001,
    65537,
    1_048_583,
    67_108_859,
    998_244_353,
    1_073_479_681,
    2_013_265_921,
    (1 << 31) - 1,
    0x1_fffe_0000_0001,
    (1 << 49) - 81,
    (1 << 49) + 69,
    (1 << 60) - 93,
    u64::MAX - 58,
];

/// Calls a generic function at every width and level that has this prime.
macro_rules! on_all_fields {
    ($p:expr, $check:ident($($arg:expr),*)) => {
        for level in SimdLevel::supported() {
            $check(&PolyRing::new(Fp64::new($p).unwrap().with_simd_level(level)), $($arg),*);
            if let Ok(narrow) = Fp32::new($p) {
                $check(&PolyRing::new(narrow.with_simd_level(level)), $($arg),*);
            }
        }
    };
}

pub(crate) fn prime() -> impl Strategy<Value = u64> {
    prop::sample::select(&PRIMES)
}
