//! Running the program as a user does.

#![allow(dead_code, reason = "each test file uses a part")]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_recur");

#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Outcome {
    #[track_caller]
    pub(crate) fn text(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub(crate) fn json(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    pub(crate) fn stats(&self) -> Value {
        serde_json::from_str(self.stderr.lines().last().unwrap()).unwrap()
    }

    #[track_caller]
    pub(crate) fn assert_fails(&self, code: i32, message: &str) {
        let is_right = self.code == Some(code) && self.stderr.contains(message);
        assert!(is_right && self.stdout.is_empty(), "expected {code} and {message:?}: {self:?}");
    }
}

pub(crate) fn samples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples")
}

pub(crate) fn sample(name: &str) -> String {
    std::fs::read_to_string(samples().join(name)).unwrap()
}

/// An empty folder of the test's own.
pub(crate) fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// Runs the program among the samples, with the words of `args`.
pub(crate) fn recur(args: &str, input: impl AsRef<[u8]>) -> Outcome {
    run(Command::new(PROGRAM).current_dir(samples()).args(args.split_whitespace()), input)
}

pub(crate) fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    // The program may refuse its flags without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// A shell that finds the program, and runs a script in a folder.
pub(crate) fn shell(folder: &Path, script: &str) -> Command {
    let programs = Path::new(PROGRAM).parent().unwrap().display();
    let path = format!("{programs}:{}", std::env::var("PATH").unwrap());
    let mut bash = Command::new("bash");
    bash.args(["-euo", "pipefail", "-c", script]).env("PATH", path).current_dir(folder);
    bash
}

/// Runs the `sh` blocks of Markdown pages, and compares their output with a `text` block that follows.
pub(crate) fn run_pages(name: &str, pages: &[&str]) {
    let folder = scratch(name);
    for page in pages {
        let text =
            std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(page)).unwrap();
        let blocks: Vec<_> = text.split("```").collect();
        let mut count = 0;
        for (index, block) in blocks.iter().enumerate().skip(1).step_by(2) {
            let Some(script) = block.strip_prefix("sh\n") else { continue };
            let printed = run(&mut shell(&folder, script), "").text();
            if let Some(shown) = blocks.get(index + 2).and_then(|next| next.strip_prefix("text\n"))
            {
                assert_eq!(printed, shown, "{script}");
            }
            count += 1;
        }
        assert!(count > 0, "{page} has no commands");
    }
}
