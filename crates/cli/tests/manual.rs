//! Every command in the manual runs as written, and prints what the manual shows.

#![cfg(unix)]

mod common;

#[test]
fn the_manual_runs() {
    common::run_pages(
        "manual",
        &[
            "README.md",
            "../../docs/program.md",
            "../../docs/formats.md",
            "../../docs/exact.md",
            "../../docs/algorithms.md",
            "../../docs/sparse.md",
            "../../docs/long-runs.md",
        ],
    );
}
