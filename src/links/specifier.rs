//! Module specifiers, the strings by which scripts and import maps name modules.
//!
//! Unlike in an attribute, `a.js` is no URL there. It is a bare name for an import map to look up,
//! and the file is written `./a.js`.

use super::reference::Reference;
use crate::base::source::{Span, before};

/// Whether `specifier` is a URL, as opposed to a bare name.
pub fn is_url(specifier: &str) -> bool {
    specifier.starts_with('/')
        || specifier.starts_with("./")
        || specifier.starts_with("../")
        || Reference::new(specifier).is_absolute()
}

/// The URL `new` in a form that can take the place of the specifier `old`.
pub fn made_valid(mut new: String, old: &str) -> String {
    if !is_url(&new) {
        new.insert_str(0, "./");
    }

    // A folder's final slash is what makes it match the names that start with it.
    if Reference::new(old).path.ends_with('/') {
        let path = Reference::new(&new).path;
        if !path.ends_with('/') {
            new.insert(path.len(), '/');
        }
    }
    new
}

/// How a string of JavaScript or JSON is written.
#[derive(Clone, Copy, Debug)]
pub struct Quoting {
    quote: char,
    /// Such a string stays in ASCII, since the page's encoding may lack its other characters.
    is_ascii: bool,
}

impl Quoting {
    /// That of the string whose content starts with `span`.
    pub fn at(text: &str, span: Span) -> Self {
        let opening_quote = before(text, span.start()).chars().next_back();
        Self {
            quote: opening_quote.unwrap_or('"'),
            is_ascii: span.of(text).is_ascii(),
        }
    }

    /// `text` as it is written between the quotes. JSON and JavaScript share the `\u` escape.
    pub fn escape(self, text: &str) -> String {
        let mut escaped = String::new();
        for c in text.chars() {
            if !self.needs_escape(c) {
                escaped.push(c);
                continue;
            }
            for unit in c.encode_utf16(&mut [0; 2]) {
                escaped.push_str(&format!("\\u{unit:04x}"));
            }
        }
        escaped
    }

    fn needs_escape(self, c: char) -> bool {
        match c {
            // `<` could end the script, and `{` could open a substitution or server-side code.
            '\\' | '<' | '{' => true,
            _ if c == self.quote || c.is_control() => true,
            _ => self.is_ascii && !c.is_ascii(),
        }
    }
}
