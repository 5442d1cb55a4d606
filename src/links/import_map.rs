//! Finds the addresses of an import map.
//!
//! ```json
//! {
//!   "imports": { "name": "./ADDRESS.js", "./ADDRESS.js": "./ADDRESS.js", "name/": "./ADDRESS/" },
//!   "scopes": { "ADDRESS/": { "name": "./ADDRESS.js" } },
//!   "integrity": { "./ADDRESS.js": "sha384-…" }
//! }
//! ```

use super::specifier;
use crate::base::json::{self, Member};
use crate::base::source::Span;

/// A URL in an import map.
pub struct MappedUrl {
    /// Where it is written, without its quotes.
    pub span: Span,
    pub url: String,
}

/// The addresses of `map`, in order. Browsers reject a map that is not JSON, so that has none.
pub fn addresses(map: &str) -> Vec<MappedUrl> {
    let mut found = Vec::new();
    for section in members(map) {
        match text_of(section.key).as_deref() {
            Some("imports") => add_imports(&mut found, section.value, map),
            Some("scopes") => {
                for scope in members(section.value) {
                    // A scope is always a URL, even where it looks like a bare name.
                    found.extend(read(scope.key, map));
                    add_imports(&mut found, scope.value, map);
                }
            }
            Some("integrity") => {
                for module in members(section.value) {
                    found.extend(read_specifier(module.key, map));
                }
            }
            _ => {}
        }
    }
    found
}

fn add_imports(found: &mut Vec<MappedUrl>, imports: &str, map: &str) {
    for import in members(imports) {
        found.extend(read_specifier(import.key, map));
        found.extend(read_specifier(import.value, map));
    }
}

fn read_specifier(written: &str, map: &str) -> Option<MappedUrl> {
    read(written, map).filter(|address| specifier::is_url(&address.url))
}

/// Reads a slice of the map as an address, if it is a string.
fn read(written: &str, map: &str) -> Option<MappedUrl> {
    let inside = written.strip_prefix('"')?.strip_suffix('"')?;
    Some(MappedUrl {
        span: Span::locate(inside, map)?,
        url: text_of(written)?,
    })
}

/// The members of a JSON value, which has none unless it is an object.
fn members(written: &str) -> Vec<Member<'_>> {
    json::members(written).unwrap_or_default()
}

/// The text of a JSON value, if it is a string.
fn text_of(written: &str) -> Option<String> {
    serde_json::from_str(written).ok()
}
