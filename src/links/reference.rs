//! URL references as paths within a site.
//!
//! Paths here have no leading slash, a folder ends in one, and what lies above the site starts with
//! `../`. The `url` crate cannot express that last case, and would respell what it parses.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::base::source::{after, before, has_byte};

/// The bytes that are percent-encoded in a path. They include what would end a `srcset` candidate
/// or a CSS `url()`.
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// A URL as a page writes it, split where its path ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference<'u> {
    /// Everything before the query and the fragment.
    pub path: &'u str,
    /// The query and the fragment, with their `?` and `#`.
    pub suffix: &'u str,
}

impl<'u> Reference<'u> {
    pub fn new(url: &'u str) -> Self {
        let path_end = memchr::memchr2(b'?', b'#', url.as_bytes()).unwrap_or(url.len());
        Self {
            path: before(url, path_end),
            suffix: after(url, path_end),
        }
    }

    /// Whether it names a scheme or a host.
    pub fn is_absolute(self) -> bool {
        if self.path.starts_with("//") {
            return true;
        }
        match self.path.split_once(':') {
            Some((before_colon, _)) => is_scheme(before_colon),
            None => false,
        }
    }

    /// Whether it starts from the page's folder, and not from a host or the root of the site.
    pub fn is_relative(self) -> bool {
        !self.is_absolute() && !self.path.starts_with('/')
    }

    /// Whether its last name ends as a file's does, in a dot and then letters and digits.
    pub fn has_extension(self) -> bool {
        let Some((_, extension)) = self.path.rsplit_once('.') else {
            return false;
        };

        // Without a letter, it is more likely the end of a number.
        extension.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && extension.bytes().any(|byte| byte.is_ascii_alphabetic())
    }
}

fn is_scheme(name: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(is_allowed)
}

/// The path of a file as a URL spells it.
pub fn encode(path: &str) -> Cow<'_, str> {
    utf8_percent_encode(path, ENCODED).into()
}

/// `path` with its percent-encoding undone.
pub fn decode(path: &str) -> Cow<'_, str> {
    if !has_byte(path, |byte| byte == b'%') {
        return path.into();
    }
    percent_decode_str(path).decode_utf8_lossy()
}

/// The folder that `path` lies in, with its final slash.
pub fn folder_of(path: &str) -> &str {
    path.trim_end_matches(|c| c != '/')
}

/// Where the relative `path` leads from `folder`. Its names keep their spelling.
pub fn join(folder: &str, path: &str) -> String {
    // Most links name a file in the folder or below it.
    let is_folder = folder.is_empty() || folder.ends_with('/');
    let only_descends = !path.contains("./") && !path.ends_with('.') && !path.contains('\\');
    if is_folder && only_descends {
        return [folder, path].concat();
    }

    let mut names: Vec<&str> = folder.split_terminator('/').collect();
    let mut ends_in_dots = false;

    // Browsers read a backslash as a slash.
    for step in path.split(['/', '\\']) {
        if step == ".." && names.last().is_some_and(|&last| last != "..") {
            names.pop();
        } else if step != "." {
            names.push(step);
        }
        ends_in_dots = matches!(step, "." | "..");
    }

    // Such a path leads to a folder, which needs its final slash.
    if ends_in_dots {
        names.push("");
    }
    names.join("/")
}

/// The relative path that leads from `folder` to `target`.
pub fn relative(folder: &str, target: &str) -> String {
    let mut from = folder;
    let mut to = target;
    while let Some((from_name, from_rest)) = from.split_once('/')
        && let Some((to_name, to_rest)) = to.split_once('/')
        && is_same_name(from_name, to_name)
    {
        from = from_rest;
        to = to_rest;
    }

    let steps_up = from.matches('/').count();
    let path = "../".repeat(steps_up) + to;

    // An empty URL is the page itself, and a colon in the first name would make a scheme.
    if path.is_empty() || !Reference::new(&path).is_relative() {
        return format!("./{path}");
    }
    path
}

fn is_same_name(a: &str, b: &str) -> bool {
    a == b || decode(a) == decode(b)
}

/// `url` as seen from the folder `to` rather than `from`, or nothing if it needs no change.
pub fn rebase(url: &str, from: &str, to: &str) -> Option<String> {
    let reference = Reference::new(url);
    if !reference.is_relative() || reference.path.is_empty() {
        return None;
    }
    redirect(reference, to, &join(from, reference.path))
}

/// A relative URL that leads from `folder` to `target`, with the query and fragment of
/// `reference`. There is none if `reference` leads there already.
pub fn redirect(reference: Reference, folder: &str, target: &str) -> Option<String> {
    if join(folder, reference.path) == target {
        return None;
    }
    Some(relative(folder, target) + reference.suffix)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use url::Url;

    use super::*;

    /// Where a browser would go. The site lies deep enough that no path climbs above the host.
    fn resolve(folder: &str, path: &str) -> Url {
        let base = Url::parse(&format!("http://site.test/1/2/3/4/5/{folder}")).unwrap();
        base.join(path).unwrap()
    }

    proptest! {
        #![proptest_config(crate::html::soup::seeded())]

        #[test]
        fn a_rebased_path_leads_where_it_did(
            from in "([ab]/){0,3}",
            to in "([ab]/){0,3}",
            path in r"((\.\.|\.|a|b)/){0,4}(\./x:y|a\.png|\.\.|b/)",
        ) {
            let rebased = relative(&to, &join(&from, &path));
            prop_assert_eq!(resolve(&to, &rebased), resolve(&from, &path));
        }
    }
}
