//! Time against one parameter at a time, on logarithmic axes.

use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use plotters::prelude::*;
use recur::Algorithm;

use super::cell::Shape;
use super::{Args, compare};

struct Sweep {
    file: &'static str,
    axis: &'static str,
    fixed: &'static str,
    /// The first and the last value, which are powers of two.
    range: [usize; 2],
    shape: fn(usize) -> Shape,
}

const SWEEPS: [Sweep; 4] = [
    Sweep {
        file: "order",
        axis: "order δ",
        fixed: "n = 1, d = 16, 4 corners",
        range: [4, 8192],
        shape: |order| Shape::new(1, 16, order, 4),
    },
    Sweep {
        file: "precision",
        axis: "precision d",
        fixed: "n = 1, δ = 32, 4 corners",
        range: [4, 4096],
        shape: |d| Shape::new(1, d, 32, 4),
    },
    Sweep {
        file: "components",
        axis: "components n",
        fixed: "d = 16, δ = 64, 4 corners",
        range: [1, 256],
        shape: |n| Shape::new(n, 16, 64, 4),
    },
    Sweep {
        file: "corners",
        axis: "corners t",
        fixed: "n = 1, d = 128, δ = 128",
        range: [1, 128],
        shape: |t| Shape::new(1, 128, 128, t),
    },
];

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 7] = [
    RGBColor(153, 153, 153),
    RGBColor(0, 0, 0),
    RGBColor(213, 94, 0),
    RGBColor(230, 159, 0),
    RGBColor(0, 114, 178),
    RGBColor(86, 180, 233),
    RGBColor(0, 158, 115),
];

type Curve = (Algorithm, Vec<(f64, f64)>);

pub(super) fn run(args: &Args) -> Result<()> {
    let (slow, step) = if args.quick { (0.02, 4) } else { (1.0, 2) };
    let method =
        format!("One thread, over F_9001. A curve ends at its first point above {slow} s.");
    args.report.section("Where the algorithms cross", &method)?;
    for (_, sweep) in args.select(SWEEPS) {
        let mut curves: Vec<Curve> =
            args.algorithms().into_iter().map(|algorithm| (algorithm, Vec::new())).collect();
        let values = std::iter::successors(Some(sweep.range[0]), |value| Some(value * step));
        for (count, value) in values.take_while(|&value| value <= sweep.range[1]).enumerate() {
            let goes_on = |curve: &&mut Curve| {
                curve.1.len() == count && curve.1.last().is_none_or(|point| point.1 < slow)
            };
            let open: Vec<_> = curves.iter_mut().filter(goes_on).collect();
            let algorithms: Vec<_> = open.iter().map(|curve| curve.0).collect();
            let cutoff = args.cutoff().min(Duration::from_secs(10));
            let cells = compare(&(sweep.shape)(value).generate(args.seed)?, &algorithms, cutoff)?;
            for (curve, cell) in open.into_iter().zip(cells) {
                curve.1.extend(cell.map(|cell| (value as f64, cell.seconds)));
            }
        }
        let name = format!("{}.svg", sweep.file);
        draw(&args.report.path(&name), &sweep, &curves)?;
        args.report.text(&format!("![Time against the {}]({name})", sweep.axis))?;
    }
    Ok(())
}

fn draw(path: &Path, sweep: &Sweep, curves: &[Curve]) -> Result<()> {
    let canvas = SVGBackend::new(path, (720, 400)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let (plot, legend) = canvas.split_horizontally(550);
    let times = curves.iter().flat_map(|curve| &curve.1).map(|point| point.1);
    let (least, most) = times
        .fold((1e-3, 1e-2), |(least, most): (f64, f64), time| (least.min(time), most.max(time)));
    let across = (sweep.range[0] as f64..sweep.range[1] as f64 * 1.01).log_scale().base(2.0);
    let mut chart = ChartBuilder::on(&plot)
        .caption(format!("Time against the {}: {}", sweep.axis, sweep.fixed), ("sans-serif", 19))
        .margin(12)
        .x_label_area_size(42)
        .y_label_area_size(70)
        .build_cartesian_2d(across, (least / 1.5..most * 1.5).log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(("sans-serif", 15))
        .x_labels(14)
        .x_label_formatter(&|value| format!("{value:.0}"))
        .y_label_formatter(&|seconds| format!("{}", (seconds * 1e7).round() / 1e7))
        .x_desc(sweep.axis)
        .y_desc("seconds")
        .draw()?;
    for (line, (algorithm, points)) in (0..).zip(curves) {
        let colour = COLOURS
            [Algorithm::all().position(|other| other == *algorithm).unwrap_or(0) % COLOURS.len()];
        chart.draw_series(
            LineSeries::new(points.clone(), colour.filled().stroke_width(2)).point_size(3),
        )?;
        let height = 60 + 24 * line;
        legend.draw(&PathElement::new([(6, height), (30, height)], colour.stroke_width(3)))?;
        legend.draw(&Text::new(algorithm.name(), (36, height - 6), ("sans-serif", 15)))?;
    }
    Ok(canvas.present()?)
}
