#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| bob::fuzz::srcset(input));
