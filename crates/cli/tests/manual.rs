//! Every command in the manual runs as written, and prints what the manual shows.

#![cfg(unix)]

mod common;

use std::path::Path;
use std::process::Command;

#[test]
fn the_manual_runs() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = common::scratch("manual");
    let programs = Path::new(common::PROGRAM).parent().unwrap().display();
    let path = format!("{programs}:{}", std::env::var("PATH").unwrap());
    for page in ["README.md", "../../docs/program.md"] {
        let text = std::fs::read_to_string(package.join(page)).unwrap();
        let blocks: Vec<_> = text.split("```").collect();
        let mut count = 0;
        for (index, block) in blocks.iter().enumerate().skip(1).step_by(2) {
            let Some(script) = block.strip_prefix("sh\n") else { continue };
            let mut bash = Command::new("bash");
            bash.args(["-euo", "pipefail", "-c", script]).env("PATH", &path).current_dir(&folder);
            let printed = common::run(&mut bash, "").text();
            if let Some(shown) = blocks.get(index + 2).and_then(|next| next.strip_prefix("text\n"))
            {
                assert_eq!(printed, shown, "{script}");
            }
            count += 1;
        }
        assert!(count > 0, "{page} has no commands");
    }
}
