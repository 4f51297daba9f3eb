#![no_main]

use formats::plumbing::{Parser, exercise};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    exercise(Parser::Table, data);
});
