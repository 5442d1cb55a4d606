//! URL references as paths within a site.
//!
//! Paths here have no leading slash, a folder ends in one, and what lies above the site starts with
//! `../`. The `url` crate cannot express that last case, and would respell what it parses.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// Also encodes what would end a `srcset` candidate or a CSS `url()`.
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference<'u> {
    /// Everything before the query and the fragment.
    pub path: &'u str,
    pub suffix: &'u str,
}

impl<'u> Reference<'u> {
    pub fn new(url: &'u str) -> Self {
        let (path, suffix) = url
            .split_at_checked(url.find(['?', '#']).unwrap_or(url.len()))
            .unwrap_or((url, ""));
        Self { path, suffix }
    }

    /// Whether it names a scheme or a host.
    pub fn is_absolute(self) -> bool {
        let is_scheme = |name: &str| {
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
        };
        self.path.starts_with("//")
            || self
                .path
                .split_once(':')
                .is_some_and(|(scheme, _)| is_scheme(scheme))
    }

    pub fn is_relative(self) -> bool {
        !self.is_absolute() && !self.path.starts_with('/')
    }

    pub fn decoded(path: &str) -> Cow<'_, str> {
        percent_decode_str(path).decode_utf8_lossy()
    }
}

pub fn encode(path: &str) -> Cow<'_, str> {
    utf8_percent_encode(path, ENCODED).into()
}

/// Where the relative `path` leads from `folder`. Its names keep their spelling.
pub fn join(folder: &str, path: &str) -> String {
    let mut names: Vec<&str> = folder.split_terminator('/').collect();
    let mut steps = path.split(['/', '\\']).peekable();
    while let Some(step) = steps.next() {
        match step {
            ".." if names.last().is_some_and(|last| *last != "..") => drop(names.pop()),
            "." => {}
            _ => names.push(step),
        }
        if steps.peek().is_none() && matches!(step, "." | "..") {
            names.push("");
        }
    }
    names.join("/")
}

/// The way from `folder` to `target`.
pub fn relative(folder: &str, target: &str) -> String {
    let (mut from, mut to) = (folder, target);
    while let (Some((a, from_rest)), Some((b, to_rest))) =
        (from.split_once('/'), to.split_once('/'))
    {
        if a != b && Reference::decoded(a) != Reference::decoded(b) {
            break;
        }
        (from, to) = (from_rest, to_rest);
    }
    let way = "../".repeat(from.matches('/').count()) + to;
    // An empty URL is the page itself, and a colon in the first name would make a scheme.
    if way.is_empty() || !Reference::new(&way).is_relative() {
        format!("./{way}")
    } else {
        way
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use url::Url;

    use super::*;

    proptest! {
        #![proptest_config(crate::html::soup::seeded())]

        #[test]
        fn a_rebased_path_leads_where_it_did(from in "([ab]/){0,3}", to in "([ab]/){0,3}", path in r"((\.\.|\.|a|b)/){0,4}(\./x:y|a\.png|\.\.|b/)") {
            let resolve = |folder: &str, path: &str| Url::parse(&format!("http://site.test/1/2/3/4/5/{folder}")).unwrap().join(path).unwrap();
            prop_assert_eq!(resolve(&to, &relative(&to, &join(&from, &path))), resolve(&from, &path));
        }
    }
}
