//! Finds the URLs from which the scripts of an MkDocs page reach its search.
//!
//! They are relative to the page, so they have to change when an `export` moves it. Material has
//! them in the JSON of `<script id="__config">`, and other themes in `var base_url = "…"`.

use crate::base::json::{self, Step};
use crate::base::source::Span;
use crate::features::interface::{AddHook, PageContext};
use crate::html::Element;

const BASE_URL_STATEMENT: &str = "var base_url";

/// A string of a script that leads to the search.
#[derive(Debug)]
pub enum SearchHook {
    /// The folder in whose `search/` the index is.
    Root(Box<str>),
    /// The script that searches.
    Worker(Box<str>),
}

/// What replaces a hook's range. `None` keeps it.
pub fn write(hook: &SearchHook, page: &PageContext) -> Option<String> {
    match hook {
        SearchHook::Root(url) => Some(json::quoted(&page.urls.rewrite_search_root(url)?)),
        SearchHook::Worker(url) => page.json_address(url),
    }
}

pub fn find(element: Element, found: &mut impl AddHook<SearchHook>) {
    if !element.is("script") {
        return;
    }
    let Some(inner) = element.inner() else {
        return;
    };

    let code = inner.of(element.document().text());
    if element.attribute("id") == Some("__config") {
        find_in_config(code, inner.start(), found);
    } else if let Some(literal) = base_url_literal(code)
        && let Some(span) = Span::locate(literal, element.document().text())
    {
        found.add(
            span,
            SearchHook::Root(literal.trim_matches(['"', '\'']).into()),
        );
    }
}

fn find_in_config(config: &str, offset: usize, found: &mut impl AddHook<SearchHook>) {
    // JSON that does not parse is not Material's.
    for string in json::strings(config).unwrap_or_default() {
        let span = string.span.shifted(offset);
        match string.path.as_slice() {
            [Step::Key(key)] if key == "base" => {
                found.add(span, SearchHook::Root(string.value.into()))
            }
            [Step::Key(key)] if key == "search" => {
                found.add(span, SearchHook::Worker(string.value.into()))
            }
            _ => {}
        }
    }
}

/// The string that a script gives to `base_url`, with its quotes.
fn base_url_literal(code: &str) -> Option<&str> {
    let (_, rest) = code.split_once(BASE_URL_STATEMENT)?;
    let value = rest.trim_start().strip_prefix('=')?.trim_start();

    let quote = value
        .chars()
        .next()
        .filter(|first| "\"'".contains(*first))?;
    let (end, _) = value.match_indices(quote).nth(1)?;
    value.get(..=end)
}
