//! URLs in pages: where they stand, where they lead, and how to reach the same from elsewhere.
//!
//! | To | See |
//! |---|---|
//! | learn which attributes and elements hold URLs | `find`, and `guess` for those that only may |
//! | find the URLs within a value or a style sheet | `syntax` |
//! | find those of a script | `script`, with `javascript`, `import_map` and `specifier` |
//! | find those of a page inside an attribute | `srcdoc` |
//! | write new URLs in their place | `carrier` |
//! | do the arithmetic on their paths | `reference` |

mod carrier;
mod find;
mod guess;
mod import_map;
mod javascript;
mod reference;
mod script;
mod specifier;
mod srcdoc;
mod syntax;

pub use carrier::{Candidate, Carrier};
pub use find::{base, carriers, is_url_attribute};
pub use guess::guessed_carriers;
pub use reference::{Reference, decode, encode, folder_of, join, rebase, redirect, relative};
pub use script::{QuotedPath, quoted_paths};

#[cfg(test)]
mod tests;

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
