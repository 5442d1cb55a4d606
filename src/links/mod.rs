//! URLs in pages: where they stand, where they lead, and how to reach the same from elsewhere.
//!
//! | To | See |
//! |---|---|
//! | learn which attributes and elements hold URLs | `find`, and `guess` for those that only may |
//! | find the URLs within a value or a style sheet | `syntax` |
//! | find the sheets that a style sheet imports | `imports` |
//! | find the URLs of a script | `script`, with `javascript`, `import_map` and `specifier` |
//! | find those of a page inside an attribute | `srcdoc` |
//! | write new URLs in their place | `carrier` |
//! | tell a URL that would run code | `safety` |
//! | do the arithmetic on their paths | `reference` |

mod carrier;
mod find;
mod guess;
mod import_map;
mod imports;
mod javascript;
mod reference;
mod safety;
mod script;
mod specifier;
mod srcdoc;
mod syntax;

pub use carrier::{Carrier, ImageCandidate};
pub use find::{base, carriers, is_url_attribute};
pub use guess::guessed_carriers;
pub use imports::imports;
pub use reference::{Reference, decode, encode, folder_of, join, rebase, redirect, relative};
pub use safety::{may_be_followed, runs_code};
pub use script::{QuotedPath, quoted_paths};
pub use syntax::{Syntax, urls_in};

#[cfg(test)]
mod tests;
