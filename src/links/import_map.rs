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
    let mut search = ImportMapScan {
        map,
        found: Vec::new(),
    };

    for section in members(map) {
        match text_of(section.key).as_deref() {
            Some("imports") => search.add_imports(section.value),
            Some("scopes") => {
                for scope in members(section.value) {
                    // A scope is always a URL, even where it looks like a bare name.
                    if let Some(address) = search.read(scope.key) {
                        search.found.push(address);
                    }
                    search.add_imports(scope.value);
                }
            }
            Some("integrity") => {
                for module in members(section.value) {
                    search.add_specifier(module.key);
                }
            }
            _ => {}
        }
    }
    search.found
}

/// An import map, and the addresses found in it so far.
struct ImportMapScan<'m> {
    map: &'m str,
    found: Vec<MappedUrl>,
}

impl ImportMapScan<'_> {
    fn add_imports(&mut self, imports: &str) {
        for import in members(imports) {
            self.add_specifier(import.key);
            self.add_specifier(import.value);
        }
    }

    fn add_specifier(&mut self, written: &str) {
        if let Some(address) = self.read(written)
            && specifier::is_url(&address.url)
        {
            self.found.push(address);
        }
    }

    /// Reads a slice of the map as an address, if it is a string.
    fn read(&self, written: &str) -> Option<MappedUrl> {
        let inside = written.strip_prefix('"')?.strip_suffix('"')?;
        Some(MappedUrl {
            span: Span::locate(inside, self.map)?,
            url: text_of(written)?,
        })
    }
}

/// The members of a JSON value, which has none unless it is an object.
fn members(written: &str) -> Vec<Member<'_>> {
    json::members(written).unwrap_or_default()
}

/// The text of a JSON value, if it is a string.
fn text_of(written: &str) -> Option<String> {
    serde_json::from_str(written).ok()
}
