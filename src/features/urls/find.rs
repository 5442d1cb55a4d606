//! Finds the hooks for the URLs of one element.

use crate::base::diagnostic::Place;
use crate::features::interface::{AddHook, ValuePlace};
use crate::html::{Element, ElementId};
use crate::links::{self, Carrier};
use crate::routes::{LinkVotes, PageUrls, Routes};

/// A range of a page that holds URLs, by how they are to be treated.
#[derive(Debug)]
pub enum UrlHook {
    Urls(Carrier),
    /// The `href` of a link to a style sheet.
    StyleSheet(Carrier),
    /// URLs in a `srcdoc` that has hashes. bob cannot renew those, so no file gets a substitute.
    Unswapped(Carrier),
    /// A link with `hreflang`, which keeps its target whatever the reader's language.
    Pinned(Carrier),
    /// A value that is rewritten only if it is exactly the path or address of a file of the site.
    Guess(Carrier),
    /// The other sizes or formats of the image with this `src`.
    Srcset {
        carrier: Carrier,
        src: Box<str>,
    },
    /// The language of the captions with this `src`.
    TrackLanguage {
        srclang: ValuePlace,
        src: Box<str>,
    },
    /// The `href` of the page's `base`.
    Base(Carrier),
}

/// A string of an inline script that may be the relative path of a file. bob does not change it.
#[derive(Debug)]
pub struct ScriptPath {
    pub path: String,
    pub place: Place,
}

/// `base` is the page's `base` element.
pub fn find(element: Element, base: Option<ElementId>, found: &mut impl AddHook<UrlHook>) {
    for carrier in links::carriers(element) {
        found.add(carrier.span, hook_for(carrier, element, base));
    }
    for carrier in links::guessed_carriers(element) {
        found.add(carrier.span, UrlHook::Guess(carrier));
    }

    if element.is("track")
        && let Some(src) = element.attribute("src")
        && let Some(tag) = element.start_tag()
    {
        let srclang = tag.place("srclang");
        found.add(
            srclang.span(),
            UrlHook::TrackLanguage {
                srclang: ValuePlace::Attribute(srclang),
                src: src.into(),
            },
        );
    }
}

fn hook_for(carrier: Carrier, element: Element, base: Option<ElementId>) -> UrlHook {
    if base == Some(element.id()) {
        return UrlHook::Base(carrier);
    }
    // A new hash is that of this edition's file, so a link that has one must lead there.
    let has_language = element
        .attribute("hreflang")
        .is_some_and(|tag| !tag.is_empty());
    if has_language && element.attribute("integrity").is_none() {
        return UrlHook::Pinned(carrier);
    }
    if is_style_sheet_link(element) {
        return UrlHook::StyleSheet(carrier);
    }
    if has_hashes_in_frame(element) {
        return UrlHook::Unswapped(carrier);
    }

    if carrier.is_srcset()
        && let Some(src) = image_of(element).and_then(|image| image.attribute("src"))
    {
        return UrlHook::Srcset {
            carrier,
            src: src.into(),
        };
    }
    UrlHook::Urls(carrier)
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

/// The `img` that a `srcset` on this element offers other files for.
fn image_of(element: Element) -> Option<Element> {
    if element.is("img") {
        return Some(element);
    }
    let picture = element.parent().filter(|parent| parent.is("picture"))?;
    picture.subtree().find(|inner| inner.is("img"))
}

/// The strings of an inline script that look like relative paths.
pub fn script_paths(element: Element) -> Vec<ScriptPath> {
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

/// Counts how the links of a hook spell the pages that they lead to. `urls` are those of its page.
pub fn count_link_spellings(
    hook: &UrlHook,
    routes: &Routes,
    urls: &PageUrls,
    votes: &mut LinkVotes,
) {
    let UrlHook::Urls(carrier) = hook else { return };
    for url in carrier.urls() {
        if let Some(path) = urls.target(url)
            && let Some((page, spelling)) = routes.spelled_page_at(&path)
        {
            votes.count(&routes.pages[page], spelling);
        }
    }
}
