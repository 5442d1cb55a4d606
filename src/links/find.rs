//! Finds the attributes, style sheets and scripts that are certain to hold URLs.

use super::carrier::Carrier;
use super::syntax::Syntax;
use super::{script, srcdoc};
use crate::html::{Document, Element};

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
pub(super) fn syntax_of(element: Element, name: &str) -> Option<Syntax> {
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

/// Every place in `element` that holds URLs: its attributes, the page in its `srcdoc`, and its
/// content if that is a style sheet, a script or an import map. No two of them overlap.
///
/// A URL with server-side code or a variable in it is not known yet, and is left out.
pub fn carriers(element: Element) -> Vec<Carrier> {
    search(element, 0, own_carriers, base_carriers)
}

/// Finds carriers in one element, without looking into its `srcdoc`.
type Finder = fn(Element) -> Vec<Carrier>;

/// What `find` finds in `element` and in the page of its `srcdoc`. The URLs of a frame that has a
/// `base` start from that and not from the page's folder, so only `in_base` looks at such a frame.
///
/// `depth` is the number of `srcdoc` attributes around the element.
pub(super) fn search(
    element: Element,
    depth: usize,
    find: Finder,
    in_base: Finder,
) -> Vec<Carrier> {
    let mut found = find(element);
    if element.name() == "iframe" {
        found.extend(srcdoc::carriers(element, depth, |frame| {
            if let Some((base, _)) = base(frame) {
                return in_base(base);
            }
            let in_element = |inner| search(inner, depth + 1, find, in_base);
            frame.elements().flat_map(in_element).collect()
        }));
    }
    found
}

fn own_carriers(element: Element) -> Vec<Carrier> {
    let mut found = attribute_carriers(element);
    match element.name() {
        "style" => found.extend(Carrier::of_style_sheet(element)),
        "script" => found.extend(script::carriers(element)),
        _ => {}
    }
    found
}

fn base_carriers(base: Element) -> Vec<Carrier> {
    let found = attribute_carriers(base);
    found.into_iter().map(Carrier::for_files).collect()
}

fn attribute_carriers(element: Element) -> Vec<Carrier> {
    // Most elements have no URL, and the parsed attributes tell so without a scan of the tag.
    let may_have_urls = element
        .attributes()
        .any(|(name, _)| syntax_of(element, name).is_some());
    if !may_have_urls {
        return Vec::new();
    }

    Carrier::of_attributes(element, |name| syntax_of(element, name))
}
