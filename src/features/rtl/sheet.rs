//! The style sheets of a site, and the files that become of them once they are mirrored.

use cssparser::{ToCss, Token};
use encoding_rs::mem::{decode_latin1, encode_latin1_lossy};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::styles::{hand_made_sheet, rtl_name, target_from_sheet};
use crate::base::source::{Splice, splice};
use crate::features::interface::Files;
use crate::files::{SitePath, composed};
use crate::links::{self, Reference};
use crate::routes::Routes;

/// Sheets by their [`key`].
pub type Sheets = IndexMap<String, Sheet>;

/// A style sheet that is an asset or a bundle.
pub struct Sheet {
    pub path: SitePath,
    text: String,
    /// Otherwise each byte is held as one character, so that any encoding comes back as it was.
    is_utf8: bool,
    has_changed: bool,
}

/// The one spelling that all URL paths of a file have in common.
pub fn key(path: &str) -> String {
    composed(&links::decode(path)).into_owned()
}

impl Sheet {
    pub fn new(path: SitePath, content: Vec<u8>) -> Self {
        let (text, is_utf8) = match String::from_utf8(content) {
            Ok(text) => (text, true),
            Err(error) => (decode_latin1(error.as_bytes()).into_owned(), false),
        };
        Self {
            path,
            text,
            is_utf8,
            has_changed: false,
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn replace_text(&mut self, mirrored: &str) {
        mirrored.clone_into(&mut self.text);
        self.has_changed = true;
    }

    /// The changes that make its imports lead to right-to-left versions. `versioned` are the keys
    /// of the sheets that bob makes one of.
    fn new_imports(&self, versioned: &FxHashSet<&str>, routes: &Routes) -> Vec<Splice> {
        let mut splices = Vec::new();
        for import in links::imports(&self.text) {
            let Some(path) = target_from_sheet(routes, &self.path, &import.url) else {
                continue;
            };
            let version = if versioned.contains(key(&path).as_str()) {
                rtl_name(&path)
            } else {
                hand_made_sheet(routes, &path)
            };
            let Some(version) = version else {
                continue;
            };

            // A relative URL is right in every folder and on every host.
            let folder = links::encode(self.path.folder());
            let url = links::relative(&folder, &version) + Reference::new(&import.url).suffix;
            let quoted = Token::QuotedString(url.into()).to_css_string();
            splices.push(Splice::new(import.span, quoted));
        }
        splices
    }

    fn encoded(&self, text: String) -> Vec<u8> {
        if self.is_utf8 {
            return text.into_bytes();
        }

        // The options of rtlcss could bring in a character that the sheet's encoding lacks.
        let mut escaped = String::new();
        for c in text.chars() {
            if u8::try_from(c).is_ok() {
                escaped.push(c);
            } else {
                escaped.push_str(&format!("\\{:x} ", u32::from(c)));
            }
        }
        encode_latin1_lossy(&escaped).into_owned()
    }
}

/// A file for each sheet that differs from right to left, be it only in what it imports.
pub fn right_to_left_versions(sheets: &Sheets, routes: &Routes) -> Files {
    // Imports may form chains and circles, so this goes on until a round finds no more.
    let mut versioned = FxHashSet::default();
    loop {
        let known = versioned.len();
        for (key, sheet) in sheets {
            if sheet.has_changed || !sheet.new_imports(&versioned, routes).is_empty() {
                versioned.insert(key.as_str());
            }
        }
        if versioned.len() == known {
            break;
        }
    }

    let mut files = Files::new();
    for (key, sheet) in sheets {
        if versioned.contains(key.as_str())
            && let Some(name) = rtl_name(sheet.path.as_str())
            && let Ok(path) = name.parse()
        {
            let text = splice(&sheet.text, sheet.new_imports(&versioned, routes));
            files.insert(path, sheet.encoded(text));
        }
    }
    files
}
