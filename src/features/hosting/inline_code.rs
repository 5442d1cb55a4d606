//! Finds the code in a page that a content security policy can allow by its hash.

use crate::base::source::SourceFile;
use crate::html::escape::{Context, decode};
use crate::html::{Document, Element};

/// How many `srcdoc` attributes may lie within each other. bob rewrites none that lies deeper.
pub const FRAME_DEPTH: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum CodeKind {
    Script,
    Style,
    EventHandler,
    StyleAttribute,
    /// A policy also allows a script file whose `integrity` has only hashes that it lists.
    Integrity,
}

/// A piece of code, as a browser hashes it.
#[derive(PartialEq, Eq, Hash)]
pub struct InlineCode {
    pub kind: CodeKind,
    pub text: String,
}

/// The pieces of a page in their order. A frame in a `srcdoc` is under the page's policy too.
pub fn find(page: &SourceFile) -> Vec<InlineCode> {
    let extension = page.path().extension().unwrap_or_default();
    let is_xhtml = extension.eq_ignore_ascii_case("xhtml");

    let mut found = Vec::new();
    find_in(page, is_xhtml, 0, &mut found);
    found
}

fn find_in(page: &SourceFile, is_xhtml: bool, depth: usize, found: &mut Vec<InlineCode>) {
    // Only a page past the limits on elements cannot be parsed.
    let Ok(document) = Document::parse(page) else {
        return;
    };

    for element in document.elements() {
        found.extend(content_of(element, is_xhtml));

        for (name, value) in element.attributes() {
            let mut add = |kind| {
                let text = value.to_owned();
                found.push(InlineCode { kind, text });
            };
            match name {
                "style" => add(CodeKind::StyleAttribute),
                "integrity" if element.is("script") => add(CodeKind::Integrity),
                "srcdoc" if depth < FRAME_DEPTH => {
                    find_in(&page.with_text(value.to_owned()), false, depth + 1, found);
                }
                _ if name.starts_with("on") => add(CodeKind::EventHandler),
                _ => {}
            }
        }
    }
}

fn content_of(element: Element, is_xhtml: bool) -> Option<InlineCode> {
    let kind = match element.name() {
        "style" => CodeKind::Style,
        "script" if is_run(element) => CodeKind::Script,
        _ => return None,
    };

    let written = element.inner()?.of(element.document().text());
    let text = if is_xhtml || !element.is_html() {
        decode(written, Context::ForeignText).into_owned()
    } else {
        written.replace("\r\n", "\n").replace('\r', "\n")
    };
    Some(InlineCode { kind, text })
}

/// A policy has no say over a block of data, such as JSON-LD.
fn is_run(script: Element) -> bool {
    let written = script.attribute("type").unwrap_or_default();
    let kind = written.trim_ascii().to_ascii_lowercase();

    let is_code = matches!(
        kind.as_str(),
        "" | "module" | "importmap" | "speculationrules"
    ) || kind.ends_with("script");
    is_code && script.attribute("src").is_none()
}
