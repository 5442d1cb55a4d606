#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| bob::fuzz::yaml_fast_path(input));
