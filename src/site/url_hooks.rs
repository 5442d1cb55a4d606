//! Finds the hooks for the URLs of one element.

use super::hook::{FoundHooks, Holder, Hook, ScriptPath};
use crate::base::diagnostic::Place;
use crate::base::json;
use crate::base::source::Span;
use crate::html::{Element, ElementId};
use crate::links::{self, Carrier};

/// `base` is the page's `base` element.
pub(super) fn find(element: Element, base: Option<ElementId>, found: &mut FoundHooks) {
    find_hashes(element, found);

    for carrier in links::carriers(element) {
        found.add(carrier.span, hook_for(carrier, element, base));
    }
    for carrier in links::guessed_carriers(element) {
        found.add(carrier.span, Hook::Guess(carrier));
    }

    if element.is("track")
        && let Some(src) = element.attribute("src")
        && let Some(tag) = element.start_tag()
    {
        let srclang = tag.place("srclang");
        found.add(
            srclang.span(),
            Hook::TrackLanguage {
                srclang,
                src: src.into(),
            },
        );
    }
}

fn hook_for(carrier: Carrier, element: Element, base: Option<ElementId>) -> Hook {
    if base == Some(element.id()) {
        return Hook::Base(carrier);
    }
    // A new hash is that of this edition's file, so a link that has one must lead there.
    let has_language = element
        .attribute("hreflang")
        .is_some_and(|tag| !tag.is_empty());
    if has_language && element.attribute("integrity").is_none() {
        return Hook::Pinned(carrier);
    }
    if is_style_sheet_link(element) {
        return Hook::StyleSheet(carrier);
    }
    if has_hashes_in_frame(element) {
        return Hook::Unswapped(carrier);
    }

    if carrier.is_srcset()
        && let Some(src) = image_of(element).and_then(|image| image.attribute("src"))
    {
        return Hook::Srcset {
            carrier,
            src: src.into(),
        };
    }
    Hook::Urls(carrier)
}

fn is_style_sheet_link(element: Element) -> bool {
    if !element.is("link") {
        return false;
    }
    let mut kinds = element
        .attribute("rel")
        .unwrap_or_default()
        .split_ascii_whitespace();
    kinds.any(|kind| kind.eq_ignore_ascii_case("stylesheet"))
}

fn has_hashes_in_frame(element: Element) -> bool {
    element.is("iframe")
        && element
            .attribute("srcdoc")
            .is_some_and(|page| page.to_ascii_lowercase().contains("integrity"))
}

/// Finds the `integrity` of a link or a script, and those in an import map.
fn find_hashes(element: Element, found: &mut FoundHooks) {
    let url_attribute = match element.name() {
        "link" => "href",
        "script" => "src",
        _ => return,
    };

    if element.attribute("integrity").is_some()
        && let Some(url) = element.attribute(url_attribute)
        && let Some(tag) = element.start_tag()
    {
        let place = tag.place("integrity");
        let span = place.span();
        let holder = Holder::Attribute(place);
        let url = url.trim_ascii().into();
        found.add(span, Hook::Integrity { holder, url });
    }

    if element.attribute_is("type", "importmap")
        && let Some(content) = element.inner()
    {
        find_hashes_of_modules(element.document().text(), content, found);
    }
}

/// `map` is the range of an import map in `page`.
fn find_hashes_of_modules(page: &str, map: Span, found: &mut FoundHooks) {
    for section in json::members(map.of(page)).unwrap_or_default() {
        if section.key != "\"integrity\"" {
            continue;
        }

        for module in json::members(section.value).unwrap_or_default() {
            if let Ok(url) = serde_json::from_str(module.key)
                && let Some(span) = Span::locate(module.value, page)
            {
                let holder = Holder::Json;
                found.add(span, Hook::Integrity { holder, url });
            }
        }
    }
}

/// The `img` that a `srcset` on this element offers other files for.
fn image_of(element: Element) -> Option<Element> {
    if element.is("img") {
        return Some(element);
    }
    let picture = element.parent().filter(|parent| parent.is("picture"))?;
    picture.subtree().find(|inner| inner.is("img"))
}

/// The strings of an inline script that look like relative paths.
pub(super) fn script_paths(element: Element) -> Vec<ScriptPath> {
    let file = element.document().file();
    let located = |quoted: links::QuotedPath| ScriptPath {
        path: quoted.path,
        place: Place::new(file, quoted.span),
    };
    links::quoted_paths(element)
        .into_iter()
        .map(located)
        .collect()
}
