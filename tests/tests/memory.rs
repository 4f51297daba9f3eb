//! The memory estimates of the annihilator algorithms against measured peaks. The allocator counts
//! for the whole process, so this file has one test.

use peak_alloc::PeakAlloc;
use recur::{
    Algorithm, BiRing, Error, Field, Fp32, Fp64, Ideal, Options, Sampler, Sequence, Staircase,
    TruncRing, annihilator_with,
};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Tables and buffers that do not grow with the input are not estimated.
const FIXED: u64 = 1 << 20;

/// The cases whose peak is above the estimate.
fn excesses<F: Field>(
    field: F,
    shape @ [order, d, n, corners]: [usize; 4],
    all: bool,
) -> Vec<String> {
    let (ring, sampler) = (BiRing::new(field, d).unwrap(), &mut Sampler::new(1));
    let staircase = Staircase::random(d, order, corners, None, sampler).unwrap();
    let ideal = Ideal::random(&ring, &staircase, sampler);
    let terms = Sequence::random(&ideal, n, 2 * order, sampler).unwrap();
    let excess = |algorithm| {
        // A new ring has no tables yet.
        let ring = TruncRing::new(field, d).unwrap();
        let sequence = Sequence::new(&ring, n, terms.as_flat().to_vec()).unwrap();
        let options = Options::default().with_algorithm(algorithm).with_seed(1);
        // There is an estimate before the work, and others when more is known.
        let mut needed = 0;
        while let Err(Error::MemoryLimit { needed: more, .. }) =
            annihilator_with(&terms, &options.clone().with_max_memory(needed))
        {
            needed = more;
        }
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        annihilator_with(&sequence, &options).unwrap();
        let (peak, prime) = ((HEAP.peak_usage() - before) as u64, field.characteristic());
        (peak > needed + FIXED)
            .then(|| format!("{algorithm} p={prime} {shape:?}: peak {peak}, estimate {needed}"))
    };
    Algorithm::all().skip(1).take(if all { usize::MAX } else { 1 }).filter_map(excess).collect()
}

#[test]
fn no_peak_is_above_its_estimate() {
    // The order, the precision, the components and the corners.
    let for_all = [[300, 1, 1, 1], [64, 16, 1, 4], [24, 24, 3, 12], [4, 256, 1, 2], [16, 4, 24, 2]];
    let large = [
        [20_000, 1, 1, 1],
        [256, 128, 1, 1],
        [128, 128, 2, 64],
        [2, 16_384, 1, 2],
        [64, 16, 64, 4],
    ];
    let shapes =
        for_all.map(|shape| (shape, true)).into_iter().chain(large.map(|shape| (shape, false)));
    let mut found = Vec::new();
    for (shape, all) in shapes {
        found.extend(excesses(Fp32::new(9001).unwrap(), shape, all));
        found.extend(excesses(Fp64::new(u64::MAX - 58).unwrap(), shape, all));
    }
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}
