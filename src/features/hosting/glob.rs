//! The path patterns of static hosts: `/trade/*`, `/news/:year/*`, `/trade/(.*)` and `/*.{js,css}`.

use regex::{Regex, RegexBuilder};

use super::pattern::Pattern;
use crate::links::{decode, encode};

/// Like Netlify, it heeds neither letter case nor a final slash. For another host, that errs on the
/// side of covering a file.
pub struct Glob {
    written: String,
    regex: Regex,
}

impl Glob {
    /// There is none for a regular expression that bob cannot read.
    pub fn new(written: &str) -> Option<Self> {
        let decoded = decode(written);
        let mut rest = decoded.trim_end_matches('/');

        let mut regex = String::new();
        while let Some(first) = rest.chars().next() {
            let (piece, after) = match wildcard(rest) {
                Some(found) => found,
                None => (regex::escape(&first.to_string()), rest.strip_prefix(first)?),
            };
            regex += &piece;
            rest = after;
        }

        let mut builder = RegexBuilder::new(&format!("^{regex}/?$"));
        Some(Self {
            written: written.to_owned(),
            regex: builder.case_insensitive(true).build().ok()?,
        })
    }
}

/// The wildcard that a text starts with, as a regular expression, and the rest of the text.
fn wildcard(text: &str) -> Option<(String, &str)> {
    if let Some(rest) = text.strip_prefix('*') {
        return Some((".*".to_owned(), rest));
    }

    if let Some(name) = text.strip_prefix(':') {
        let rest = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        return Some(match rest.strip_prefix(['*', '+']) {
            Some(rest) => (".*".to_owned(), rest),
            None if rest.starts_with('(') => (String::new(), rest),
            None => ("[^/]+".to_owned(), rest),
        });
    }

    if let Some(inside) = text.strip_prefix('{') {
        let (list, rest) = inside.split_once('}')?;
        let choices: Vec<String> = list.split(',').map(regex::escape).collect();
        return Some((format!("({})", choices.join("|")), rest));
    }

    // Parentheses around plain words are part of a name.
    let (group, rest) = text.strip_prefix('(')?.split_once(')')?;
    let is_regex = group.contains(['|', '*', '+']);
    is_regex.then(|| (format!("({group})"), rest))
}

impl Pattern for Glob {
    /// Cloudflare would join the header's two values.
    const MAY_OVERLAP: bool = false;

    fn written(&self) -> &str {
        &self.written
    }

    fn matches(&self, path: &str) -> bool {
        self.regex.is_match(path)
    }

    fn moved(&self, from: &str, to: &str) -> Option<Self> {
        let rest = self.written.strip_prefix(&*encode(from))?;
        Self::new(&[&encode(to), rest].concat())
    }
}
