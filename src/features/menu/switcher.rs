//! The `switcher` setting, and the places in a page that get a language menu.

use std::str::FromStr;

use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::Span;
use crate::features::interface::AddHook;
use crate::html::{Document, Element, Selector, charset};
use crate::template::LANGUAGE_MENU;

/// Where pages without `data-bob-languages` get their language menu.
#[derive(Clone, Debug, Hash)]
pub enum Switcher {
    /// In a corner of the window, with a look of its own.
    Floating,
    /// The same, written at the end of the first element that matches. Where scripts go to another
    /// page by replacing that element, they then replace the menu too.
    FloatingIn(Selector),
    /// At the end of the first element that matches.
    Inside(Selector),
}

impl FromStr for Switcher {
    type Err = <Selector as FromStr>::Err;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.trim() == "floating" {
            return Ok(Self::Floating);
        }
        if let Some(selector) = text.trim().strip_prefix("floating in ") {
            return selector.parse().map(Self::FloatingIn);
        }
        text.parse().map(Self::Inside)
    }
}

/// A place for the links to the page's other languages.
#[derive(Clone, Copy, Debug)]
pub enum MenuHook {
    /// The content of an element with `data-bob-languages`.
    Marked { is_list: bool },
    /// The end of the element that `switcher` selects.
    Appended { is_list: bool },
    /// The end of the body under `switcher: floating`, or of the element after `floating in`.
    Floating { tag_end: &'static str },
}

/// Adds a hook for an element with `data-bob-languages`, and tells whether this is one.
pub fn find_marked(element: Element, found: &mut impl AddHook<MenuHook>) -> bool {
    if element.attribute(LANGUAGE_MENU).is_none() {
        return false;
    }
    let Some(inner) = element.inner() else {
        return false;
    };

    found.add(
        inner,
        MenuHook::Marked {
            is_list: is_list(element),
        },
    );
    true
}

impl Switcher {
    pub fn find(
        &self,
        document: &Document,
        found: &mut impl AddHook<MenuHook>,
        problems: &mut Diagnostics,
    ) {
        let held = match self {
            Self::Floating => None,
            Self::FloatingIn(selector) => holder(selector, document),
            Self::Inside(selector) => return add_inside(selector, document, found, problems),
        };

        // A fragment is part of some other page, and a frameset has no body to show a menu in.
        let end = held.map(|(_, end)| end).or_else(|| document.end_of_body());
        if let Some(end) = end
            && !document.is_fragment()
        {
            let tag_end = charset::void_tag_end(document);
            found.add(Span::at(end), MenuHook::Floating { tag_end });
        }
    }
}

fn add_inside(
    selector: &Selector,
    document: &Document,
    found: &mut impl AddHook<MenuHook>,
    problems: &mut Diagnostics,
) {
    if let Some((element, end)) = holder(selector, document) {
        let is_list = is_list(element);
        found.add(Span::at(end), MenuHook::Appended { is_list });
        return;
    }

    if !document.is_fragment() {
        let warning = Diagnostic::warning(format!(
            "this page gets no language menu, as it has no `{selector}` to hold one"
        ))
        .in_file(document.file().path())
        .hint("choose a `switcher` that every page has, or `floating`");
        problems.push(warning);
    }
}

/// The first element that matches and can hold a menu, and the end of its content.
fn holder<'d>(selector: &Selector, document: &'d Document) -> Option<(Element<'d>, usize)> {
    for element in document.select(selector) {
        if let Some(inner) = element.inner()
            && !element.has_raw_text()
        {
            return Some((element, inner.end()));
        }
    }
    None
}

fn is_list(element: Element) -> bool {
    ["ul", "ol", "menu"].contains(&element.name())
}
