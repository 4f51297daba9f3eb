//! Commands of the program on generated files, in groups.

use std::fmt::Write;

use anyhow::Result;
use recur::{Fp32, PrimeField, Sampler, TruncRing};
use tests::counting;

use super::cell::Shape;
use super::report::prime_name;
use super::table;
use super::tasks::{Kind, Task};

pub(super) const GROUPS: [&str; 7] =
    ["table", "grids", "long", "sparse", "binary", "rank", "guess"];

const SMOOTH: u64 = 998_244_353;
const MERSENNE: u64 = (1 << 61) - 1;

pub(super) struct Workload {
    pub(super) name: String,
    /// The command and its flags.
    pub(super) words: Vec<String>,
    source: Source,
}

enum Source {
    Terms(Shape),
    /// The independence polynomials of grids with this many rows, and the number of terms.
    Grid(usize, usize),
    /// This many random matrices of a size, with ten entries below a prime in each row.
    Random {
        count: usize,
        size: usize,
        prime: u64,
    },
    /// The edges of a graph, and the size of its matchings.
    Boundary(Vec<u32>, usize),
}

pub(super) fn group(name: &str) -> Vec<Workload> {
    let terms =
        |prime, d, order, corners| drawn(Shape { prime, ..Shape::new(1, d, order, corners) });
    match name {
        "table" => table::shapes().map(drawn).into(),
        "grids" => vec![
            grid(7, 50, MERSENNE, 180),
            grid(9, 110, MERSENNE, 500),
            grid(9, 110, 1_000_000_007, 500),
            grid(10, 160, SMOOTH, 800),
        ],
        "long" => vec![
            terms(9001, 16, 40_000, 8),
            terms(SMOOTH, 1, 150_000, 1),
            terms(SMOOTH, 24, 5000, 4),
            terms(MERSENNE, 24, 5000, 4),
            terms(9001, 200, 600, 100),
        ],
        "sparse" => vec![
            random("det", 10_000, 9001, 1),
            random("det", 10_000, 67_108_859, 1),
            random("det", 10_000, MERSENNE, 1),
            random("det", 2000, SMOOTH, 16),
            random("minpoly", 10_000, 67_108_859, 1),
        ],
        "binary" => vec![random("minpoly", 30_000, 2, 1)],
        "rank" => {
            let matching = |points, size| {
                (format!("{size} edges on {points} points"), counting::complete_graph(points), size)
            };
            let rooks = |rows, cols, size| {
                (format!("{size} rooks on {rows}×{cols}"), counting::chessboard(rows, cols), size)
            };
            let maps = [matching(11, 5), matching(12, 4), matching(12, 5)].into_iter();
            let maps = maps.chain([rooks(7, 6, 5), rooks(7, 8, 5), rooks(7, 7, 6)]);
            let rank = |(name, edges, size)| Workload {
                name,
                words: words("rank", 42013, 1),
                source: Source::Boundary(edges, size),
            };
            maps.map(rank).collect()
        }
        _ => [(8, 70), (10, 160)]
            .map(|(width, len)| Workload {
                name: format!("width {width}, over Z"),
                words: vec!["guess".into()],
                source: Source::Grid(width, len),
            })
            .into(),
    }
}

fn words(command: &str, prime: u64, precision: usize) -> Vec<String> {
    vec![command.into(), format!("--prime={prime}"), format!("--precision={precision}")]
}

fn drawn(shape: Shape) -> Workload {
    let Shape { prime, components: n, precision: d, order, corners, .. } = shape;
    Workload {
        name: format!("n={n} d={d} δ={order} t={corners} p={}", prime_name(prime)),
        words: words("annihilator", prime, d),
        source: Source::Terms(shape),
    }
}

fn grid(width: usize, len: usize, prime: u64, precision: usize) -> Workload {
    Workload {
        name: format!("width {width} d={precision} p={}", prime_name(prime)),
        words: words("annihilator", prime, precision),
        source: Source::Grid(width, len),
    }
}

/// Above precision 1, the matrix is A + x·B.
fn random(command: &str, size: usize, prime: u64, precision: usize) -> Workload {
    Workload {
        name: format!("{command} n={size} d={precision} p={}", prime_name(prime)),
        words: words(command, prime, precision),
        source: Source::Random { count: precision.min(2), size, prime },
    }
}

impl Workload {
    /// The contents of its input files, in formats that every release reads.
    pub(super) fn files(&self, seed: u64) -> Result<Vec<String>> {
        let sampler = &mut Sampler::new(seed);
        match self.source {
            Source::Terms(shape) => Ok(vec![shape.generate(seed)?.json()]),
            Source::Grid(width, len) => {
                let terms = counting::independence_polynomials(width, len);
                Ok(vec![terms.iter().map(|term| format!("{term}\n")).collect()])
            }
            Source::Random { count, size, prime } => {
                let task = Task { kind: Kind::SparseDeterminant, prime, size, len: 10 };
                let file = |_| {
                    let pairs = task.input(sampler)?;
                    let entry =
                        |(k, pair): (usize, &[u64])| (k / task.len, pair[0] as usize, pair[1]);
                    sms([size, size], pairs.chunks(2).enumerate().map(entry))
                };
                (0..count).map(file).collect()
            }
            Source::Boundary(ref edges, size) => {
                let field = Fp32::new(42013)?;
                let matrix = counting::boundary(&TruncRing::new(field, 1)?, edges, size);
                let entries =
                    matrix.entries().map(|(row, col, value)| (row, col, field.to_u64(value[0])));
                Ok(vec![sms([matrix.rows(), matrix.cols()], entries)?])
            }
        }
    }
}

fn sms(
    [rows, cols]: [usize; 2],
    entries: impl Iterator<Item = (usize, usize, u64)>,
) -> Result<String> {
    let mut text = format!("{rows} {cols} M\n");
    for (row, col, value) in entries {
        writeln!(text, "{} {} {value}", row + 1, col + 1)?;
    }
    Ok(text + "0 0 0\n")
}
