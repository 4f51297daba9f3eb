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
            "../../docs/continued-fraction.md",
            "../../docs/sparse.md",
            "../../docs/long-runs.md",
        ],
    );
}

#[test]
fn the_readme_runs() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let readme = std::fs::read_to_string(root.join("README.md")).unwrap();
    let blocks: Vec<_> = readme.split("```").skip(1).step_by(2).collect();
    let examples: Vec<_> = blocks.windows(2).filter(|pair| pair[0].starts_with("sh\n")).collect();
    assert_eq!(examples.len(), 3);
    for pair in examples {
        let lines = pair[0].lines().skip(1).filter(|line| !line.starts_with("cargo test"));
        let command = lines
            .collect::<Vec<_>>()
            .join("\n")
            .replace("cargo run --release -p recur-cli --", "recur");
        let printed = common::run(&mut common::shell(&root, &command), "").text();
        assert_eq!(pair[1].strip_prefix("text\n"), Some(&printed[..]));
    }
}
