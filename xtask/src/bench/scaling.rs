//! How the default algorithm compares with the others, and how it grows.

use std::time::Duration;

use anyhow::Result;
use recur::Algorithm;

use super::cell::Shape;
use super::report::{Table, figure, prime_name};
use super::{Args, compare};

const LARGE_PRIME: u64 = u64::MAX - 58;

fn describe(shape: Shape) -> impl Iterator<Item = String> {
    let Shape { prime, components, precision, order, corners, .. } = shape;
    [prime_name(prime)]
        .into_iter()
        .chain([components, precision, order, corners].map(|size| size.to_string()))
}

pub(super) fn auto(args: &Args) -> Result<()> {
    let sizes = [
        (1, 1, 16, 1),
        (1, 1, 2000, 1),
        (64, 1, 500, 1),
        (1, 4, 4, 4),
        (1, 16, 16, 16),
        (1, 64, 64, 64),
        (1, 128, 128, 128),
        (1, 8, 1000, 8),
        (1, 1000, 2, 1),
        (1, 1000, 8, 8),
        (1, 256, 32, 32),
        (1, 64, 64, 1),
        (4, 32, 32, 32),
        (64, 16, 16, 16),
        (64, 64, 8, 4),
        (64, 16, 128, 4),
    ];
    let over = |prime| {
        sizes.map(|(n, d, order, corners)| Shape { prime, ..Shape::new(n, d, order, corners) })
    };
    let algorithms = [&[Algorithm::Auto], &args.algorithms()[..]].concat();
    let header = ["p", "n", "d", "δ", "t"]
        .into_iter()
        .chain(algorithms.iter().map(|algorithm| algorithm.name()));
    let mut table = Table::new(header.chain(["auto/best"]));
    for (_, shape) in args.select([over(9001), over(LARGE_PRIME)].concat()) {
        let cells = compare(
            &shape.generate(args.seed)?,
            &algorithms,
            Duration::from_secs(args.cutoff.unwrap_or(1)),
        )?;
        let best =
            cells[1..].iter().flatten().fold(f64::INFINITY, |best, cell| cell.seconds.min(best));
        let seconds = cells.iter().map(|cell| cell.map_or("-".into(), |cell| figure(cell.seconds)));
        let ratio = cells[0].map_or("-".into(), |cell| format!("{:.2}", cell.seconds / best));
        table.push(describe(shape).chain(seconds).chain([ratio]));
    }
    args.report.section("The default against every algorithm", "Seconds on one thread.")?;
    args.report.table(&table, "auto-seconds")
}

pub(super) fn growth(args: &Args) -> Result<()> {
    let default = |n, d, order, corners| (Algorithm::Auto, Shape::new(n, d, order, corners));
    let pade = |order| (Algorithm::Pade, Shape::new(1, 4, order, 2));
    let rows = [
        default(1, 16, 1000, 8),
        default(1, 16, 10_000, 8),
        default(1, 16, 100_000, 8),
        default(1, 16, 1_000_000, 8),
        default(1, 32, 256, 8),
        default(1, 320, 256, 8),
        default(1, 3200, 256, 8),
        default(1, 32, 1000, 8),
        default(10, 32, 1000, 8),
        default(100, 32, 1000, 8),
        default(1, 1024, 4096, 8),
        pade(1000),
        pade(4000),
        pade(16_000),
    ];
    let mut table =
        Table::new(["algorithm", "p", "n", "d", "δ", "t", "seconds", "MiB", "gain from 2 threads"]);
    let fits = |shape: Shape| !args.quick || shape.order * shape.precision < 1 << 21;
    for (number, (algorithm, shape)) in args.select(rows).filter(|row| fits(row.1.1)) {
        eprintln!("row {number} of {}", rows.len());
        let instance = shape.generate(args.seed)?;
        let measure = |threads| instance.measure(algorithm, threads, args.cutoff());
        let (one, two) = (measure(1)?, measure(2)?);
        let figures = [
            one.map(|one| figure(one.seconds)),
            one.and_then(|one| one.peak_mib).map(|peak| format!("{peak:.0}")),
            one.zip(two).map(|(one, two)| format!("{:.2}", one.seconds / two.seconds)),
        ];
        let figures = figures.map(|figure| figure.unwrap_or("-".into()));
        table.push([algorithm.to_string()].into_iter().chain(describe(shape)).chain(figures));
    }
    args.report.section("Growth", "Seconds and peak memory of the process, on one thread.")?;
    args.report.table(&table, "scaling")
}
