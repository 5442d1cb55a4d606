//! Finds the hooks for the URLs of one element.

use super::hook::{FoundHooks, Hook, ScriptPath};
use crate::base::diagnostic::Place;
use crate::html::{Element, ElementId};
use crate::links::{self, Carrier};

/// `base` is the page's `base` element.
pub(super) fn find(element: Element, base: Option<ElementId>, found: &mut FoundHooks) {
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
    if element
        .attribute("hreflang")
        .is_some_and(|tag| !tag.is_empty())
    {
        return Hook::Pinned(carrier);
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
