//! What the first release offered is still there.

#[cfg(unix)]
#[test]
fn its_commands_print_what_they_did() {
    crate::common::run_pages("release", &["tests/release/output.md"]);
}

/// Arguments are checked in order, so `--help` succeeds only after known ones.
fn is_known(arguments: &str) -> bool {
    crate::common::recur(&format!("{arguments} --help"), "").code == Some(0)
}

#[test]
fn no_command_flag_or_value_is_gone() {
    for unknown in ["absent", "det --absent", "det --format absent", "completions absent"] {
        assert!(!is_known(unknown), "{unknown}");
    }
    let released = include_str!("../release/flags.txt").lines().skip(1);
    let gone: Vec<_> = released.filter(|line| !is_known(line)).collect();
    assert!(gone.is_empty(), "no longer accepted: {gone:?}");
}
