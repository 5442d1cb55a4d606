//! Long flags with one dash.
//!
//! The original Bob is a Go program, where `-input` is `--input`. So one dash and a word is a long
//! flag here too, and a misspelt one is an error and never `-i` with a value.

use std::ffi::{OsStr, OsString};

/// A word of fewer letters is taken for short flags, as in `-qn`.
const SHORTEST_WORD: usize = 3;

/// Gives a second dash to each long flag that has only one.
pub fn with_two_dashes(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut rewritten = Vec::new();
    let mut is_past_flags = false;

    for argument in arguments {
        if argument == "--" {
            is_past_flags = true;
        }

        if !is_past_flags && is_dash_and_word(&argument) {
            let mut flag = OsString::from("-");
            flag.push(argument);
            rewritten.push(flag);
        } else {
            rewritten.push(argument);
        }
    }
    rewritten
}

fn is_dash_and_word(argument: &OsStr) -> bool {
    let Some(rest) = argument.as_encoded_bytes().strip_prefix(b"-") else {
        return false;
    };
    let name = rest.split(|&byte| byte == b'=').next().unwrap_or_default();

    let is_word_byte = |&byte: &u8| byte.is_ascii_lowercase() || byte == b'-';
    name.len() >= SHORTEST_WORD && !name.starts_with(b"-") && name.iter().all(is_word_byte)
}
