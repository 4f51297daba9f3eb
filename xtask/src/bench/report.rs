//! One report in Markdown, with each of its tables as CSV too.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use recur::{Field, Fp32};

use crate::peers::{self, root};

/// The folder of a report. Each part is written when it is done, so a run that fails keeps the others.
#[derive(clap::Args)]
pub(super) struct Report {
    /// The folder for report.md, and for its tables as CSV and its plots as SVG
    #[arg(long, default_value = "target/bench")]
    output: PathBuf,
}

impl Report {
    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.output.join(name)
    }

    /// Replaces an earlier report by the facts of this run.
    pub(super) fn start(&self) -> Result<()> {
        std::fs::create_dir_all(&self.output)
            .and_then(|()| std::fs::write(self.path("report.md"), ""))
            .with_context(|| format!("cannot write to {}", self.output.display()))?;
        let ask = |program: &str, words: &[&str]| {
            let answer = peers::run(Command::new(program).args(words).current_dir(root()), "", "");
            answer.map_or("unknown".into(), |text| text.trim().to_owned())
        };
        let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
        self.text(&format!(
            "# Benchmarks\n\n`cargo xtask {}`, at commit {}, with {}.\n\
             The processor is {}, with {} cores, at the SIMD level {}.",
            std::env::args().skip(1).collect::<Vec<_>>().join(" "),
            ask("git", &["describe", "--always", "--dirty"]),
            ask("rustc", &["--version"]),
            model.map_or(std::env::consts::ARCH, |(_, name)| name),
            std::thread::available_parallelism()?,
            Fp32::new(2)?.simd_level(),
        ))
    }

    pub(super) fn section(&self, title: &str, method: &str) -> Result<()> {
        self.text(&format!("## {title}\n\n{method}"))
    }

    /// Prints a paragraph, and adds it to the report.
    pub(super) fn text(&self, paragraph: &str) -> Result<()> {
        println!("{}\n", paragraph.trim_end());
        let mut file = std::fs::File::options().append(true).open(self.path("report.md"))?;
        Ok(writeln!(file, "{}\n", paragraph.trim_end())?)
    }

    /// The same for a table, which also goes to `name`.csv.
    pub(super) fn table(&self, table: &Table, name: &str) -> Result<()> {
        self.text(&table.markdown())?;
        Ok(std::fs::write(self.path(&format!("{name}.csv")), table.csv())?)
    }
}

pub(super) struct Table {
    /// The header first. No cell holds a quotation mark.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(super) fn new(header: impl IntoIterator<Item: ToString>) -> Self {
        let mut table = Self { rows: Vec::new() };
        table.push(header);
        table
    }

    pub(super) fn push(&mut self, row: impl IntoIterator<Item: ToString>) {
        self.rows.push(row.into_iter().map(|cell| cell.to_string()).collect());
    }

    fn markdown(&self) -> String {
        let width = |column: usize| {
            self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max)
        };
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        let rule: Vec<_> = widths.iter().map(|&width| format!("{:->width$}", ":")).collect();
        let line = |row: &Vec<String>| {
            let cells: Vec<_> =
                row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).collect();
            format!("| {} |\n", cells.join(" | "))
        };
        [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]).map(line).collect()
    }

    fn csv(&self) -> String {
        let quoted =
            |cell: &String| if cell.contains(',') { format!("\"{cell}\"") } else { cell.clone() };
        self.rows
            .iter()
            .map(|row| row.iter().map(quoted).collect::<Vec<_>>().join(",") + "\n")
            .collect()
    }
}

/// A prime, short if it is just below a large power of two.
pub(super) fn prime_name(prime: u64) -> String {
    let power = u128::from(prime).next_power_of_two();
    match power - u128::from(prime) {
        gap @ ..1000 if prime > 1 << 40 => format!("2^{}-{gap}", power.ilog2()),
        _ => prime.to_string(),
    }
}

/// Three significant digits, without an exponent.
pub(super) fn figure(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 12.0) as usize;
    format!("{value:.decimals$}")
}
