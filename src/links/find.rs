//! Finds the attributes and style sheets that hold URLs, and rewrites the URLs in them.
//!
//! Where it can, a rewrite changes only the bytes of the URLs. A value with character references
//! has to be decoded to find them, and is then escaped anew as a whole.

use super::syntax::{Syntax, urls_in};
use crate::base::source::{Span, Splice, splice, starts_with_ignoring_case};
use crate::html::{AttributePlace, Document, Element};

const URL_ATTRIBUTES: [&str; 11] = [
    "href",
    "src",
    "action",
    "formaction",
    "poster",
    "data",
    "cite",
    "background",
    "xlink:href",
    "srcset",
    "imagesrcset",
];

/// Whether an attribute of this name holds URLs on the standard elements that have it.
pub fn is_url_attribute(name: &str) -> bool {
    URL_ATTRIBUTES
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}

/// The `base` element that the page's relative URLs start from, with its `href`.
pub fn base<'d>(document: &'d Document) -> Option<(Element<'d>, &'d str)> {
    for element in document.elements() {
        if element.is("base")
            && let Some(href) = element.attribute("href")
        {
            return Some((element, href.trim_ascii()));
        }
    }
    None
}

/// How the attribute `name`, in lower case, holds URLs on this element, if it does.
fn syntax_of(element: Element, name: &str) -> Option<Syntax> {
    match name {
        "srcset" | "imagesrcset" | "data-srcset" => Some(Syntax::Srcset),
        "style" => Some(Syntax::Css),
        "content" if element.attribute_is("http-equiv", "refresh") => Some(Syntax::Refresh),
        _ if holds_one_url(element, name) => Some(Syntax::Url),
        _ => None,
    }
}

fn holds_one_url(element: Element, name: &str) -> bool {
    match name {
        "data" => element.is("object"),
        "content" => {
            names_preview_media(element, "property") || names_preview_media(element, "name")
        }
        // On a custom element, whose name has a hyphen, these may mean anything.
        "action" | "cite" | "background" => !element.name().contains('-'),
        // Lazy loaders keep a `src` here.
        "data-src" => matches!(element.name(), "img" | "source" | "video" | "iframe"),
        _ => is_url_attribute(name),
    }
}

/// Whether `attribute` says that a `meta` gives the image, sound or video of a link preview.
fn names_preview_media(meta: Element, attribute: &str) -> bool {
    matches!(
        meta.attribute(attribute),
        Some("og:image" | "og:image:url" | "og:audio" | "og:video" | "twitter:image")
    )
}

/// An attribute value or a style sheet with URLs in it.
#[derive(Clone, Debug)]
pub struct Carrier {
    /// Where the value or the style sheet is in the page.
    pub span: Span,
    /// The value with its character references decoded.
    value: Box<str>,
    /// Where the URLs are in `value`.
    urls: Vec<Span>,
    /// The attribute to escape a new value for. There is none if `value` is the source as it
    /// stands, which is written back as it is.
    escape_for: Option<AttributePlace>,
}

impl Carrier {
    /// Looks for URLs in `value`, which is what the source at `span` decodes to. A style sheet has
    /// no `place`.
    fn find(
        document: &Document,
        span: Span,
        place: Option<AttributePlace>,
        value: &str,
        syntax: Syntax,
    ) -> Option<Self> {
        let is_verbatim = value == span.of(document.text());
        let has_code = !document.code_in(span).is_empty();
        // Escaping such a value anew would break its code.
        if has_code && !is_verbatim {
            return None;
        }

        // With code masked, its quotes and spaces cannot pass for the end of a URL.
        let searched = if is_verbatim {
            span.of(document.masked())
        } else {
            value
        };
        let mut urls = urls_in(searched, syntax);
        urls.retain(|url| has_known_target(url.of(value), has_code));
        if urls.is_empty() {
            return None;
        }

        Some(Self {
            span,
            value: value.into(),
            urls,
            escape_for: if is_verbatim { None } else { place },
        })
    }

    /// Its URLs, as they are written.
    pub fn urls(&self) -> impl Iterator<Item = &str> {
        self.urls.iter().map(|span| span.of(&self.value))
    }

    /// What replaces [`Self::span`], if `change` gives any of the URLs a new value.
    pub fn rewrite(&self, mut change: impl FnMut(&str) -> Option<String>) -> Option<String> {
        let mut splices = Vec::new();
        for &span in &self.urls {
            let old = span.of(&self.value);
            if let Some(new) = change(old)
                && new != old
            {
                splices.push(Splice::new(span, new));
            }
        }
        if splices.is_empty() {
            return None;
        }

        let value = splice(&self.value, splices);
        let Some(place) = &self.escape_for else {
            return Some(value);
        };

        let mut escaped = String::new();
        place.write_text(&mut escaped, &value);
        Some(escaped)
    }
}

/// Whether `url` leads somewhere, and the place does not depend on a variable or on code.
fn has_known_target(url: &str, value_has_code: bool) -> bool {
    if url.is_empty() || starts_with_ignoring_case(url, "data:") {
        return false;
    }

    let starts_with_variable = url.starts_with(['{', '$', '<']);
    let contains_code = value_has_code && url.contains(['{', '<']);
    !starts_with_variable && !contains_code
}

/// The attributes of `element` that hold URLs, and its content if that is a style sheet with URLs.
///
/// A URL with server-side code or a variable in it is not known yet, and is left out.
pub fn carriers(element: Element) -> Vec<Carrier> {
    let mut found = attribute_carriers(element);
    if let Some(sheet) = style_sheet_carrier(element) {
        found.push(sheet);
    }
    found
}

fn attribute_carriers(element: Element) -> Vec<Carrier> {
    // Most elements have no URL, and the parsed attributes tell so without a scan of the tag.
    let may_have_urls = element
        .attributes()
        .any(|(name, _)| syntax_of(element, name).is_some());
    if !may_have_urls {
        return Vec::new();
    }
    let Some(tag) = element.start_tag() else {
        return Vec::new();
    };

    let document = element.document();
    let mut found = Vec::new();
    for attribute in &tag.attributes {
        let name = tag.name_of(attribute).to_ascii_lowercase();
        let Some(syntax) = syntax_of(element, &name) else {
            continue;
        };

        let place = Some(attribute.place());
        let value = document.value(attribute);
        if let Some(carrier) = Carrier::find(document, attribute.value, place, &value, syntax) {
            found.push(carrier);
        }
    }
    found
}

fn style_sheet_carrier(element: Element) -> Option<Carrier> {
    if element.name() != "style" {
        return None;
    }

    let document = element.document();
    let span = element.inner()?;
    Carrier::find(document, span, None, span.of(document.text()), Syntax::Css)
}
