//! The program among descriptors, links, signals and resource limits.

#![cfg(target_os = "linux")]

use std::io::Write;

use crate::common::{Outcome, run, scratch, shell};

const DET: &str = "recur det --prime 7 <<< '{\"size\": 1, \"entries\": [[0, 0, 3]]}'";

fn script(name: &str, text: &str) -> Outcome {
    run(&mut shell(&scratch(name), text), "")
}

#[test]
fn a_descriptor_is_added_to() {
    let cases = [
        ("/dev/stdout", 1),
        ("/dev/fd/1", 1),
        ("/proc/self/fd/1", 1),
        ("/dev/../dev/stderr", 2),
        ("/dev/fd/2", 2),
        ("/dev/fd/5", 5),
        ("link", 1),
    ];
    for (path, descriptor) in cases {
        let text = format!(
            "echo old > log; ln -s /dev/stdout link; {DET} --output {path} {descriptor}>> log; cat log"
        );
        assert_eq!(script("descriptor", &text).text(), "old\n3\n", "{path}");
    }
    let between = format!("{{ echo a; {DET} --output /dev/fd/1; echo b; }} > log; cat log");
    assert_eq!(script("descriptor", &between).text(), "a\n3\nb\n");
    script("descriptor", &format!("{DET} --output /dev/fd/77")).assert_fails(2, "cannot write");
}

#[test]
fn links_and_permissions_stay() {
    let text = format!(
        "umask 022; mkdir d; ln -s new d/inner; ln -s d/inner outer; {DET} --output outer
         readlink outer d/inner; cat d/new; stat -c %a d/new
         chmod 600 d/new; {DET} --output outer; stat -c %a d/new; ls -A d"
    );
    assert_eq!(script("links", &text).text(), "d/inner\nnew\n3\n644\n600\ninner\nnew\n");
    script("links", &format!("ln -s loop loop; {DET} --output loop")).assert_fails(2, "links");
}

/// The limit on the size of a file sends its signal at a known moment: in the middle of the output.
#[test]
fn a_signal_leaves_no_file_behind() {
    let text = "echo old > out
        (ulimit -c 0 -f 8; recur generate --prime 9001 --order 2 --count 99999 --output out) || kill -l $?
        ls -A; cat out";
    assert_eq!(script("signal", text).text(), "XFSZ\nout\nold\n");
}

#[test]
fn threads_leave_the_address_space_to_the_data() {
    let text = "recur generate --prime 9001 --order 2 --count 400000 --output terms
        ulimit -v 500000; recur annihilator terms --threads 8 | grep order";
    assert_eq!(script("arenas", text).text(), "order: 2\n");
}

#[test]
fn gzip_is_unpacked_within_the_limit() {
    let pack = |bytes: &[u8]| {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(bytes).unwrap();
        packer.finish().unwrap()
    };
    let members = [pack(b"2 2 M\n1 1 4\n"), pack(b"2 2 5\n0 0 0\n")].concat();
    assert_eq!(crate::common::recur("det --prime 101", &members).text(), "20\n");
    crate::common::recur("det --prime 101", &members[..members.len() - 9])
        .assert_fails(2, "cut short");
    let gigabyte = pack(&[b' '; 1 << 20]).repeat(1 << 10);
    let mut capped = shell(&scratch("gzip"), "ulimit -v 300000; recur det --prime 7 --threads 2");
    run(&mut capped, gigabyte).assert_fails(2, "a tenth of the free memory");
}
