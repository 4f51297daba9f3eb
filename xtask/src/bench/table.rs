//! The table of §7 of the paper.

use anyhow::Result;

use super::cell::{Measurement, Shape};
use super::report::{Table, figure};
use super::{Args, compare};

/// n, d, δ, d_opt and D/dδ.
const ROWS: [(usize, usize, usize, usize, f64); 12] = [
    (1, 64, 256, 1, 1.0),
    (1, 64, 256, 49, 0.62),
    (1, 128, 512, 16, 0.92),
    (1, 128, 32, 12, 0.91),
    (1, 256, 32, 14, 0.94),
    (1, 256, 128, 27, 0.92),
    (1, 512, 256, 29, 0.96),
    (2, 17, 256, 2, 0.5),
    (3, 12, 512, 4, 0.4),
    (8, 16, 256, 1, 1.0),
    (32, 16, 256, 1, 1.0),
    (64, 16, 128, 1, 1.0),
];

pub(super) fn shapes() -> [Shape; 12] {
    ROWS.map(|(n, d, order, corners, fill)| Shape {
        fill: Some(fill),
        ..Shape::new(n, d, order, corners)
    })
}

pub(super) fn run(args: &Args) -> Result<()> {
    let (algorithms, cutoff) = (args.algorithms(), args.cutoff());
    let names = || algorithms.iter().map(|algorithm| algorithm.name());
    let mut times =
        Table::new(["row", "n", "d", "δ", "d_opt", "D/dδ", "d*"].into_iter().chain(names()));
    let mut memory = Table::new(["row"].into_iter().chain(names()));
    for (number, shape) in args.select(shapes()) {
        let Shape { components, precision, order, .. } = shape;
        let cells = compare(&shape.generate(args.seed)?, &algorithms, cutoff)?;
        let found = |read: fn(&Measurement) -> Option<String>| {
            cells.iter().flatten().find_map(read).unwrap_or("-".into())
        };
        let sizes = [number.into(), components, precision, order].map(|size| size.to_string());
        let staircase = [
            found(|cell| Some(cell.corners.to_string())),
            found(|cell| Some(format!("{:.2}", cell.fill))),
            found(|cell| Some(cell.tracked?.to_string())),
        ];
        let seconds = cells
            .iter()
            .map(|cell| cell.map_or(format!(">{}", cutoff.as_secs()), |cell| figure(cell.seconds)));
        times.push(sizes.into_iter().chain(staircase).chain(seconds));
        let peaks = cells.iter().map(|cell| {
            cell.and_then(|cell| cell.peak_mib).map_or("-".into(), |peak| format!("{peak:.0}"))
        });
        memory.push([number.to_string()].into_iter().chain(peaks));
    }
    args.report.section(
        "The paper's table",
        "Random instances with the parameters of its §7, over F_9001. Seconds on one thread, the best of up \
         to seven runs, each of which builds its own transform tables.",
    )?;
    args.report.table(&times, "table-seconds")?;
    args.report.text("The peak memory of the process, in MiB:")?;
    args.report.table(&memory, "table-mib")
}
