//! Finds the URLs of an inline script: those of modules, which are certain, and strings that only
//! look like the path of a file.
//!
//! Parsing JavaScript is slow beside the rest of a page. So each search starts with a quick look at
//! the text, which spares most scripts the parser, and nearly all a second parse.

use std::borrow::Cow;

use super::carrier::{Carrier, has_code};
use super::javascript::{self, Literal, StringUse};
use super::reference::{Reference, folder_of};
use super::{import_map, specifier};
use crate::base::source::{Span, Splice, before, splice_within};
use crate::html::{Document, Element};

const QUOTES: [char; 3] = ['"', '\'', '`'];

/// A string of a script that looks like the relative path of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuotedPath {
    /// The string's text, which is a URL: it may have percent-encoding, a query and a fragment.
    pub path: String,
    /// Where it is in the page, without its quotes.
    pub span: Span,
}

/// The addresses of an import map, or the specifiers of a script's imports that are URLs.
pub(super) fn carriers(element: Element) -> Vec<Carrier> {
    let Some(script) = Script::of(element) else {
        return Vec::new();
    };

    match script.kind {
        ScriptKind::ImportMap => script.map_addresses(),
        ScriptKind::Classic | ScriptKind::Module => script.imports(),
    }
}

/// The strings of an inline script that look like the relative path of a file, as in
/// `fetch("data.json")`, other than the specifiers of its imports.
///
/// `"div.active"` looks the same, so only the files of the site can tell which are paths.
pub fn quoted_paths(element: Element) -> Vec<QuotedPath> {
    let Some(script) = Script::of(element) else {
        return Vec::new();
    };
    if script.kind == ScriptKind::ImportMap || !may_quote_path(script.written()) {
        return Vec::new();
    }

    let mut found = Vec::new();
    for Literal { span, role } in script.literals() {
        if role == StringUse::Other
            && !has_code(script.document, span)
            && let Some(path) = javascript::unescape(span.of(script.document.text()))
            && looks_like_path(&path)
        {
            found.push(QuotedPath { path, span });
        }
    }
    found
}

/// What browsers take the content of a `script` for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ScriptKind {
    Classic,
    Module,
    ImportMap,
}

impl ScriptKind {
    /// There is none for a block of data, such as JSON or a template.
    fn of(script: Element) -> Option<Self> {
        let written = script.attribute("type").unwrap_or_default();
        let name = written.trim_ascii().to_ascii_lowercase();
        match name.as_str() {
            // The es-module-shims library runs those with the suffix.
            "module" | "module-shim" => Some(Self::Module),
            "importmap" | "importmap-shim" => Some(Self::ImportMap),
            "" | "text/jscript" | "text/livescript" => Some(Self::Classic),
            _ if name.contains("javascript") || name.contains("ecmascript") => Some(Self::Classic),
            _ => None,
        }
    }
}

/// The content of a `script` that browsers read.
struct Script<'d> {
    document: &'d Document<'d>,
    span: Span,
    kind: ScriptKind,
}

impl<'d> Script<'d> {
    fn of(element: Element<'d>) -> Option<Self> {
        if !element.is("script") || element.attribute("src").is_some() {
            return None;
        }

        Some(Self {
            document: element.document(),
            span: element.inner()?,
            kind: ScriptKind::of(element)?,
        })
    }

    fn written(&self) -> &'d str {
        self.span.of(self.document.text())
    }

    /// The content at its own length, with something parsable in place of server-side code.
    fn without_code(&self) -> Cow<'d, str> {
        let code = self.document.code_in(self.span);
        if code.is_empty() {
            return self.written().into();
        }

        let page = self.document.text();
        let mut splices = Vec::new();
        for &piece in code {
            splices.push(Splice::new(piece, stand_in(piece.of(page))));
        }
        splice_within(page, self.span, splices).into()
    }

    /// Its literals, with their ranges in the page.
    fn literals(&self) -> Vec<Literal> {
        let mut literals = javascript::literals(&self.without_code());
        for literal in &mut literals {
            literal.span = literal.span.shifted(self.span.start());
        }
        literals
    }

    fn map_addresses(&self) -> Vec<Carrier> {
        let mut found = Vec::new();
        for address in import_map::addresses(&self.without_code()) {
            let span = address.span.shifted(self.span.start());
            if let Some(carrier) = Carrier::of_specifier(self.document, span, &address.url) {
                found.push(carrier);
            }
        }
        found
    }

    fn imports(&self) -> Vec<Carrier> {
        let may_export = self.kind == ScriptKind::Module && has_word(self.written(), "export");
        if !may_export && !has_word(self.written(), "import") {
            return Vec::new();
        }

        let literals = self.literals().into_iter();
        literals
            .filter_map(|literal| self.import(literal))
            .collect()
    }

    /// The carrier of a literal that is imported as a URL.
    fn import(&self, literal: Literal) -> Option<Carrier> {
        let page = self.document.text();
        let span = match literal.role {
            StringUse::StaticImport if self.kind == ScriptKind::Module => literal.span,
            StringUse::DynamicImport => literal.span,
            StringUse::DynamicImportStart => known_start(literal.span, page),
            StringUse::StaticImport | StringUse::Other => return None,
        };

        let url = javascript::unescape(span.of(page))?;
        if !specifier::is_url(&url) {
            return None;
        }
        Carrier::of_specifier(self.document, span, &url)
    }
}

/// The part of a computed specifier's start that is a URL by itself: the path if that is complete,
/// and otherwise its folder.
fn known_start(start: Span, page: &str) -> Span {
    let reference = Reference::new(start.of(page));
    let known = if reference.suffix.is_empty() {
        folder_of(reference.path)
    } else {
        reference.path
    };
    Span::new(0, known.len()).shifted(start.start())
}

/// A text as long as `code`: a number if the code prints a value, and otherwise blank.
fn stand_in(code: &str) -> String {
    const PRINTING: [&str; 5] = ["{{", "<?=", "<?php echo", "<%=", "<%-"];
    // These open and close the blocks of Mustache and Handlebars.
    const SILENT: [&str; 4] = ["{{#", "{{/", "{{^", "{{!"];

    let starts_code = |opener: &&str| code.starts_with(opener);
    let prints = PRINTING.iter().any(starts_code) && !SILENT.iter().any(starts_code);
    let value = if prints { " 0" } else { "" };
    value.to_owned() + &" ".repeat(code.len() - value.len())
}

/// Whether `word` occurs other than as the start of a longer one, such as `!important`.
fn has_word(script: &str, word: &str) -> bool {
    let bytes = script.as_bytes();
    memchr::memmem::find_iter(bytes, word).any(|at| {
        let next = bytes.get(at + word.len());
        !next.is_some_and(u8::is_ascii_alphanumeric)
    })
}

/// Whether anything between two quotes looks like a path, and is not plainly imported.
fn may_quote_path(script: &str) -> bool {
    let mut opening_quote = None;
    for (at, _) in script.match_indices(QUOTES) {
        let Some(opening) = opening_quote.replace(at) else {
            continue;
        };

        let quoted = Span::new(opening + 1, at).of(script);
        let is_path = if quoted.contains('\\') {
            javascript::unescape(quoted).is_some_and(|text| looks_like_path(&text))
        } else {
            looks_like_path(quoted)
        };
        if is_path && !javascript::expects_specifier(before(script, opening)) {
            return true;
        }
    }
    false
}

fn looks_like_path(text: &str) -> bool {
    let reference = Reference::new(text);
    if !reference.has_extension() || !reference.is_relative() {
        return false;
    }

    // `".json"` is an ending or a class, and the other marks belong to markup, code and selectors.
    let path = reference.path;
    let name = path.rsplit('/').next().unwrap_or(path);
    let is_foreign = |c: char| c.is_control() || "<>{}[]*=:;|\"`\\".contains(c);
    !name.starts_with('.') && !path.starts_with(' ') && !path.contains(is_foreign)
}
