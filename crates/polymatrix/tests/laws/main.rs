//! The defining identities of every operation, on small and often degenerate matrices.

/// Runs a check in a field that the seed picks: of either width, and at any SIMD level.
macro_rules! in_some_field {
    ($seed:expr, $check:ident($($arg:expr),*)) => {{
        use ff::Field;
        let sampler = &mut ff::Sampler::new($seed);
        let p = crate::oracle::PRIMES[sampler.index(crate::oracle::PRIMES.len())];
        let levels: Vec<_> = ff::SimdLevel::supported().collect();
        let level = levels[sampler.index(levels.len())];
        match ff::Fp32::new(p).ok().filter(|_| sampler.below(4) > 0) {
            Some(field) => $check(&PolyMatrixRing::new(field.with_simd_level(level)), sampler, $($arg),*),
            None => {
                let field = ff::Fp64::new(p).unwrap().with_simd_level(level);
                $check(&PolyMatrixRing::new(field), sampler, $($arg),*)
            }
        }
    }};
}

mod approximants;
mod errors;
mod forms;
mod oracle;
mod products;
mod relations;
mod rows;
mod smith;
mod solving;
mod systems;
mod text;
