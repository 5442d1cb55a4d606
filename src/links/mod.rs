//! URLs in pages: where they stand, where they lead, and how to reach the same from elsewhere.
//!
//! `find` knows which attributes and elements hold URLs, `syntax` finds the URLs within such a
//! value, and `reference` does the arithmetic on their paths.

mod find;
mod reference;
mod syntax;

pub use find::{Carrier, base, carriers, is_url_attribute};
pub use reference::{Reference, encode, folder_of, join, rebase, redirect, relative};
pub use syntax::{Syntax, urls_in};

/// Whether following `url` would run code.
pub fn runs_code(url: &str) -> bool {
    const PREFIXES: [&str; 4] = [
        "javascript:",
        "vbscript:",
        "data:text/html",
        "data:application/xhtml",
    ];
    // This is enough for the longest prefix, and spares copying a long `data:` URL.
    const CHARACTERS_COMPARED: usize = 24;

    // Browsers ignore white space and control characters in a scheme.
    let visible = url.chars().filter(|&c| c > ' ');
    let mut start: String = visible.take(CHARACTERS_COMPARED).collect();
    start.make_ascii_lowercase();

    PREFIXES.iter().any(|prefix| start.starts_with(prefix))
}
