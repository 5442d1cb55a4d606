//! Apache's regular expressions for paths.

use regex::{Regex, RegexBuilder};

use crate::features::hosting::pattern::Pattern;

pub struct PathRegex {
    written: String,
    ignores_case: bool,
    regex: Regex,
}

impl PathRegex {
    /// There is none for what only PCRE has, such as a look-ahead.
    pub fn new(written: &str, ignores_case: bool) -> Option<Self> {
        let mut builder = RegexBuilder::new(written);
        Some(Self {
            written: written.to_owned(),
            ignores_case,
            regex: builder.case_insensitive(ignores_case).build().ok()?,
        })
    }
}

/// A regular expression for exactly this text. It is safe in any word of an `.htaccess` file,
/// however that is quoted, since a file's name may hold anything.
pub fn escaped(text: &str) -> String {
    let mut regex = String::new();
    for byte in text.bytes() {
        match byte {
            b'.' => regex.push_str("\\."),
            b'/' | b'-' | b'_' => regex.push(char::from(byte)),
            _ if byte.is_ascii_alphanumeric() => regex.push(char::from(byte)),
            _ => regex += &format!("\\x{byte:02x}"),
        }
    }
    regex
}

impl Pattern for PathRegex {
    const MAY_OVERLAP: bool = true;

    fn written(&self) -> &str {
        &self.written
    }

    fn matches(&self, path: &str) -> bool {
        self.regex.is_match(path)
    }

    fn moved(&self, from: &str, to: &str) -> Option<Self> {
        // The slash after the folder may stand in a group, as in `^/trade(/|$)`.
        let (from, to) = match (from.strip_suffix('/'), to.strip_suffix('/')) {
            (Some(from), Some(to)) => (from, to),
            _ => (from, to),
        };
        let old_start = format!("^{}", escaped(from));
        let new_start = format!("^{}", escaped(to));

        // In `[^/]`, the caret is no anchor.
        let pieces = self.written.split("[^");
        let moved: Vec<String> = pieces
            .map(|piece| piece.replace(&old_start, &new_start))
            .collect();
        Self::new(&moved.join("[^"), self.ignores_case)
    }
}
