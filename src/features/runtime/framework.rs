//! Tells from a page's markup which framework hydrates it, that is, draws it again in the browser.
//!
//! This serves only to advise on settings, and to leave out markup that would be in a framework's
//! way. The script itself knows no framework.

use serde::{Deserialize, Serialize};

use crate::html::Element;

/// A framework whose scripts bring back the source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Framework {
    AstroIslands,
    Docusaurus,
    Gatsby,
    Next,
    Nuxt,
    SvelteKit,
    VitePress,
}

impl Framework {
    /// The framework of which this element is a trace.
    pub fn of(element: Element) -> Option<Self> {
        match element.name() {
            "astro-island" => Some(Self::AstroIslands),
            "div" => Self::of_root(element.attribute("id")?),
            "script" => Self::of_script(element),
            "meta" if element.attribute_is("name", "generator") => {
                Self::of_generator(element.attribute("content")?)
            }
            _ => None,
        }
    }

    fn of_root(id: &str) -> Option<Self> {
        match id {
            "__docusaurus" => Some(Self::Docusaurus),
            "___gatsby" => Some(Self::Gatsby),
            "__nuxt" => Some(Self::Nuxt),
            _ => None,
        }
    }

    fn of_script(script: Element) -> Option<Self> {
        let src = script.attribute("src").unwrap_or_default();
        if src.contains("/_next/static/") || script.attribute("id") == Some("__NEXT_DATA__") {
            return Some(Self::Next);
        }

        let code = script.inner()?.of(script.document().text());
        code.contains("__sveltekit_").then_some(Self::SvelteKit)
    }

    fn of_generator(content: &str) -> Option<Self> {
        let name = content.split_whitespace().next()?;
        [Self::Docusaurus, Self::Gatsby, Self::VitePress]
            .into_iter()
            .find(|framework| framework.name().eq_ignore_ascii_case(name))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::AstroIslands => "Astro",
            Self::Docusaurus => "Docusaurus",
            Self::Gatsby => "Gatsby",
            Self::Next => "Next.js",
            Self::Nuxt => "Nuxt",
            Self::SvelteKit => "SvelteKit",
            Self::VitePress => "VitePress",
        }
    }

    /// Whether it chooses the page by the address, and so knows none in a language's folder.
    pub fn has_router(self) -> bool {
        self != Self::AstroIslands
    }

    /// Of the frameworks of a site's pages, the one that asks the most of the settings.
    pub fn most_demanding(frameworks: impl Iterator<Item = Self>) -> Option<Self> {
        frameworks.min_by_key(|framework| !framework.has_router())
    }
}
