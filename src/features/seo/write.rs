//! Writes what one page in one language tells search engines.

use super::metadata::{Alternate, Head, LanguageForm, SeoHook};
use super::plan::{Hreflang, Seo};
use crate::base::locale;
use crate::features::interface::PageContext;
use crate::html::escape::escaped;
use crate::links::Reference;

/// What replaces a hook's range. `None` keeps it.
pub fn write(hook: &SeoHook, seo: &Seo, page: &PageContext) -> Option<String> {
    match hook {
        SeoHook::OwnAddress(written) => {
            Some(written.place.spell(&own_address(&written.value, page)?))
        }
        SeoHook::Alternate(alternate) => is_superseded(alternate, seo, page).then(String::new),
        SeoHook::Language(written, form) => {
            Some(written.place.spell(&language(&written.value, *form, page)?))
        }
        SeoHook::JsonAddress(url) => page.json_address(url),
        SeoHook::Head(head) => head_tags(head, seo, page),
    }
}

/// A canonical link to another page of the site goes on leading there, and one to another site
/// stays as it is.
fn own_address(written: &str, page: &PageContext) -> Option<String> {
    let target = page.urls.target(written);
    if target.is_none() && Reference::new(written).is_absolute() {
        return None;
    }

    let linked = target.and_then(|path| page.routes.page_at(&path));
    let route = linked.and_then(|linked| page.routes.counterpart(linked, page.route.edition));
    page.map.address(route.unwrap_or(page.route))
}

fn language(written: &str, form: LanguageForm, page: &PageContext) -> Option<String> {
    if !page.is_translated() {
        return None;
    }
    let editions = &page.routes.editions;
    let own = &editions[page.route.edition].language;
    let source = &editions[page.routes.source].language;

    match form {
        LanguageForm::OpenGraph => Some(locale::open_graph_tag(own)),
        // The page's own language and the source's change places.
        LanguageForm::OpenGraphAlternate if written == locale::open_graph_tag(own) => {
            Some(locale::open_graph_tag(source))
        }
        // Another language than the source's is that of something else, such as a reviewed book.
        LanguageForm::Tag if page.routes.names_the_source(written) => Some(own.to_string()),
        _ => None,
    }
}

/// Whether bob speaks for this language, so that the page's own alternate link must go.
fn is_superseded(alternate: &Alternate, seo: &Seo, page: &PageContext) -> bool {
    if page.routes.base_url.is_none() {
        return false;
    }
    match alternate {
        Alternate::Default => true,
        Alternate::Language(language) => {
            let mut codes = seo.codes.values().flatten();
            page.routes.edition_of(language).is_some()
                || codes.any(|code| code == language.as_str())
        }
    }
}

/// The tags that go at the end of `head`. They need the site's address.
fn head_tags(head: &Head, seo: &Seo, page: &PageContext) -> Option<String> {
    let own = escaped(&page.map.address(page.route)?);
    let mut tags = String::new();
    let mut add = |tag: String| tags.extend([&head.indentation, &tag, head.tag_end]);

    if head.lacks_canonical {
        add(format!("<link rel=\"canonical\" href=\"{own}\""));
    }
    if head.lacks_og_url {
        add(format!("<meta property=\"og:url\" content=\"{own}\""));
    }
    if seo.hreflang == Hreflang::Head {
        for (code, route) in seo.alternates(page.routes, page.route) {
            let href = escaped(&page.map.address(route)?);
            add(format!(
                "<link rel=\"alternate\" hreflang=\"{code}\" href=\"{href}\""
            ));
        }
    }
    Some(tags)
}
