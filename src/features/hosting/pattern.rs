//! Carries a pattern of paths over to the built site, whatever its syntax.
//!
//! `/trade/*` misses `/de/trade/a.html`. So bob tries the pattern with `/de/` for `/`, and then with
//! `/de/trade/` for `/trade/`. It takes the first copy that covers the file, and covers none that
//! the pattern was not meant for. A file that no copy fits needs a rule of its own.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::published::UrlPath;
use crate::links::folder_of;

/// How many paths one warning names.
const MOST_LISTED: usize = 12;

/// The paths that one rule is for.
pub trait Pattern: Sized {
    /// Whether it is harmless that a pattern and its copy both cover a file.
    const MAY_OVERLAP: bool;

    fn written(&self) -> &str;

    /// `path` is decoded.
    fn matches(&self, path: &str) -> bool;

    /// The pattern with the folder `to` in place of `from`, if it starts with that.
    fn moved(&self, from: &str, to: &str) -> Option<Self>;

    fn matches_source_of(&self, address: &UrlPath) -> bool {
        address.sources.iter().any(|source| self.matches(source))
    }

    /// Whether it was written for the place that a file has in the build, as `/de/*` is.
    fn matches_only_built(&self, address: &UrlPath) -> bool {
        self.matches(&address.built) && !self.matches_source_of(address)
    }
}

/// What it takes for a pattern to cover in the build what it covers in the source.
pub struct Carried<'a, P> {
    pub copies: Vec<P>,
    /// The addresses that neither the pattern nor a copy covers.
    pub left: Vec<&'a UrlPath<'a>>,
}

impl<P: Pattern> Carried<'_, P> {
    /// The copies and the paths that are left, for a warning.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        let copies = self.copies.iter().map(Pattern::written);
        copies.chain(self.left.iter().map(|address| address.built.as_str()))
    }
}

pub fn carry<'a, P: Pattern>(pattern: &P, addresses: &'a [UrlPath<'a>]) -> Carried<'a, P> {
    let mut copies: Vec<P> = Vec::new();
    let mut left = Vec::new();
    let mut tried = FxHashSet::default();

    for address in addresses {
        if !pattern.matches_source_of(address) || is_covered(address, pattern, &copies) {
            continue;
        }

        for (from, to) in folder_pairs(address) {
            if tried.insert((from, to))
                && let Some(copy) = pattern.moved(from, to)
                && is_exact(&copy, pattern, &copies, addresses)
            {
                copies.push(copy);
            }
            if is_covered(address, pattern, &copies) {
                break;
            }
        }
        left.push(address);
    }

    left.retain(|address| !is_covered(address, pattern, &copies));
    Carried { copies, left }
}

fn is_covered<P: Pattern>(address: &UrlPath, pattern: &P, copies: &[P]) -> bool {
    pattern.matches(&address.built) || copies.iter().any(|copy| copy.matches(&address.built))
}

/// Whether a new copy covers some file that is missed, and none that it should leave alone.
fn is_exact<P: Pattern>(copy: &P, pattern: &P, copies: &[P], addresses: &[UrlPath]) -> bool {
    let mut is_useful = false;

    for address in addresses {
        if !copy.matches(&address.built) {
            continue;
        }
        if is_covered(address, pattern, copies) {
            if !P::MAY_OVERLAP {
                return false;
            }
        } else if pattern.matches_source_of(address) {
            is_useful = true;
        } else {
            return false;
        }
    }
    is_useful
}

fn folder_pairs<'a>(address: &'a UrlPath) -> Vec<(&'a str, &'a str)> {
    match address.sources.first() {
        Some(source) => corresponding_folders(source, &address.built),
        None => Vec::new(),
    }
}

/// The folders of two paths that lie equally far above their files, the outermost first.
pub fn corresponding_folders<'p>(source: &'p str, built: &'p str) -> Vec<(&'p str, &'p str)> {
    let mut pairs: Vec<_> = folders_above(source).zip(folders_above(built)).collect();
    pairs.reverse();
    pairs
}

/// The folders that a path lies in, the innermost first: `a/b/`, `a/` and the empty one.
pub fn folders_above(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(folder_of(path)), |folder| {
        let inner = folder.strip_suffix('/')?;
        (!inner.is_empty()).then(|| folder_of(inner))
    })
}

/// Some paths as a warning names them.
pub fn listed<'p>(paths: impl IntoIterator<Item = &'p str>) -> String {
    let paths: IndexSet<&str> = paths.into_iter().collect();
    let first: Vec<&str> = paths.iter().copied().take(MOST_LISTED).collect();

    match paths.len() - first.len() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}
