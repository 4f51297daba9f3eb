//! Tables as Markdown and CSV.

use std::path::Path;

use anyhow::Result;

pub(super) struct Table {
    /// The header first. No cell holds a comma.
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

    /// Prints the table, and writes it to `name`.md and `name`.csv.
    pub(super) fn publish(&self, folder: &Path, name: &str) -> Result<()> {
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
        let markdown: String =
            [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]).map(line).collect();
        println!("\n{name}\n\n{markdown}");
        std::fs::write(folder.join(format!("{name}.md")), markdown)?;
        let csv: String = self.rows.iter().map(|row| row.join(",") + "\n").collect();
        Ok(std::fs::write(folder.join(format!("{name}.csv")), csv)?)
    }
}

/// Three significant digits, without an exponent.
pub(super) fn figure(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 12.0) as usize;
    format!("{value:.decimals$}")
}
