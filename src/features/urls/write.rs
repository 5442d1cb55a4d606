//! Writes the URLs of one page in one language.

use super::find::{ScriptPath, UrlHook};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::features::interface::PageContext;
use crate::links::{self, Carrier, ImageCandidate};
use crate::routes::{EditionId, LinkDestination, Variant, assets};

/// What replaces a hook's range. `None` keeps it.
pub fn write(hook: &UrlHook, page: &PageContext) -> Option<String> {
    match hook {
        UrlHook::Urls(carrier) | UrlHook::StyleSheet(carrier) => {
            urls_in(carrier, page.route.edition, page)
        }
        UrlHook::Unswapped(carrier) => carrier.rewrite(|url| unswapped_url(carrier, url, page)),
        UrlHook::Pinned(carrier) => urls_in(carrier, page.routes.source, page),
        UrlHook::Guess(carrier) => carrier.rewrite(|url| guessed_url(url, page)),
        UrlHook::Srcset { carrier, src } => srcset(carrier, src, page),
        UrlHook::TrackLanguage { srclang, src } => {
            Some(srclang.spell(variant(src, page)?.language.as_str()))
        }
        UrlHook::Base(carrier) => carrier.rewrite(|url| page.urls.rewrite_base(url)),
    }
}

fn urls_in(carrier: &Carrier, edition: EditionId, page: &PageContext) -> Option<String> {
    carrier.rewrite(|url| page.urls.rewrite(url, destination(carrier, edition)))
}

fn unswapped_url(carrier: &Carrier, url: &str, page: &PageContext) -> Option<String> {
    let edition = page.route.edition;
    let path = page.urls.target(url)?;
    if page.map.substitute(edition, &path).is_some() {
        return page.urls.rewrite(url, LinkDestination::SameFile);
    }
    page.urls.rewrite(url, destination(carrier, edition))
}

fn guessed_url(url: &str, page: &PageContext) -> Option<String> {
    // A lone slash or dot may as well be a separator.
    let is_only_punctuation = url.trim_matches(['/', '.']).is_empty();
    if is_only_punctuation || !page.leads_to_a_file(url) {
        return None;
    }
    page.in_own_edition(url)
}

/// This language's version of the asset at a URL, if it has one.
fn variant<'p>(url: &str, page: &PageContext<'p>) -> Option<Variant<'p>> {
    page.map
        .variant(page.route.edition, &page.urls.target(url)?)
}

/// Browsers prefer a `srcset` to the `src`. So where that has a variant, the candidates without
/// one must go, or they would show the source's image.
fn srcset(carrier: &Carrier, src: &str, page: &PageContext) -> Option<String> {
    let is_swapped = variant(src, page).is_some();

    carrier.rewrite_srcset(|url| {
        if is_swapped && variant(url, page).is_none() {
            return ImageCandidate::Drop;
        }
        match page.in_own_edition(url) {
            Some(new) => ImageCandidate::Change(new),
            None => ImageCandidate::Keep,
        }
    })
}

/// Warns of each file that an inline script names and would not find from the built page.
pub fn warn_of_script_paths(paths: &[ScriptPath], page: &PageContext, problems: &mut Diagnostics) {
    for ScriptPath { path, place } in paths {
        let Some(source) = page.urls.target(path) else {
            continue;
        };
        let Some(built) = page.urls.target_if_unchanged(path) else {
            continue;
        };
        let built = links::decode(&built);

        let is_source_file = page.routes.asset_named(&source).is_some();
        if is_source_file && assets::asset_at(page.routes, &built).is_none() {
            let warning = Diagnostic::warning(format!(
                "this script names {path}, which a language's folder lacks"
            ))
            .place(place.clone())
            .hint("set `assets: copied`, or start the path with a slash");
            problems.push(warning);
        }
    }
}

fn destination(carrier: &Carrier, edition: EditionId) -> LinkDestination {
    if carrier.is_for_files() {
        LinkDestination::FileIn(edition)
    } else {
        LinkDestination::Edition(edition)
    }
}
