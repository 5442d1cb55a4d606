//! Learns from the pages how the site spells its addresses, and which pages it keeps out of search
//! engines, so that what bob adds agrees with both.

use std::collections::{BTreeMap, BTreeSet};

use super::metadata::Metadata;
use super::sitemap::SourceSitemap;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::catalog::PageId;
use crate::links::Reference;
use crate::routes::{ERROR_PAGE, PageUrls, Routes};

/// Where a page's canonical link leads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CanonicalTarget {
    /// To the page itself. So does a link that is absent, or that leads to no page.
    Itself,
    AnotherPage,
    AnotherSite,
}

/// How the site spells the address of each page: as its canonical link does, or else its sitemap.
pub fn canonical_paths(
    routes: &Routes,
    pages: &[(PageId, &Metadata)],
    sitemap: &SourceSitemap,
) -> BTreeMap<PageId, String> {
    let mut paths = BTreeMap::new();
    let Some(base_url) = &routes.base_url else {
        return paths;
    };

    for listing in &sitemap.listings {
        if let Some(path) = base_url.path_of(&listing.loc)
            && let Some(page) = routes.page_at(path)
        {
            paths.insert(page, path.to_owned());
        }
    }
    for &(page, metadata) in pages {
        if let Some(path) = own_spelling(routes, page, metadata) {
            paths.insert(page, path);
        }
    }
    paths
}

/// The pages that search engines are not to list in any language.
pub(super) fn unlisted_pages(
    routes: &Routes,
    pages: &[(PageId, &Metadata)],
    problems: &mut Diagnostics,
) -> BTreeSet<PageId> {
    let mut unlisted = BTreeSet::new();
    if routes.base_url.is_none() {
        warn_of_canonical_links(routes, pages, problems);
        return unlisted;
    }

    let mut on_another_site = Vec::new();
    for &(page, metadata) in pages {
        let canonical = where_canonical_leads(routes, page, metadata);
        if canonical == CanonicalTarget::AnotherSite {
            on_another_site.push(metadata);
        }

        let is_no_content =
            metadata.is_fragment || metadata.is_redirect || routes.pages[page].name() == ERROR_PAGE;
        if is_no_content || metadata.is_barred || canonical != CanonicalTarget::Itself {
            unlisted.insert(page);
        }
    }

    if unlisted.len() == pages.len() {
        warn_of_wrong_base_url(&on_another_site, problems);
    }
    unlisted
}

/// How a page's canonical link or `og:url` spells the page itself, if one does.
fn own_spelling(routes: &Routes, page: PageId, metadata: &Metadata) -> Option<String> {
    for written in &metadata.own_addresses {
        if let Some(path) = PageUrls::in_source(routes, page).target(written)
            && routes.page_at(&path) == Some(page)
        {
            return Some(path);
        }
    }
    None
}

fn where_canonical_leads(routes: &Routes, page: PageId, metadata: &Metadata) -> CanonicalTarget {
    let Some(canonical) = &metadata.canonical else {
        return CanonicalTarget::Itself;
    };

    match PageUrls::in_source(routes, page).target(&canonical.href) {
        Some(path) if routes.page_at(&path).is_some_and(|linked| linked != page) => {
            CanonicalTarget::AnotherPage
        }
        None if Reference::new(&canonical.href).is_absolute() => CanonicalTarget::AnotherSite,
        _ => CanonicalTarget::Itself,
    }
}

/// Without the site's address, bob cannot tell that an absolute link leads into the site.
fn warn_of_canonical_links(
    routes: &Routes,
    pages: &[(PageId, &Metadata)],
    problems: &mut Diagnostics,
) {
    let mut canonicals = pages
        .iter()
        .filter_map(|(_, metadata)| metadata.canonical.as_ref());
    if routes.editions.len() > 1
        && let Some(first) =
            canonicals.find(|canonical| Reference::new(&canonical.href).is_absolute())
    {
        let warning = Diagnostic::warning("this canonical link tells search engines to list the source in place of each translation")
            .place(first.place.clone())
            .hint("set `base_url` to the site's address, and bob rewrites such links; `bob init --suggest` finds it");
        problems.push(warning);
    }
}

fn warn_of_wrong_base_url(on_another_site: &[&Metadata], problems: &mut Diagnostics) {
    let first = on_another_site
        .first()
        .and_then(|metadata| metadata.canonical.as_ref());
    if let Some(canonical) = first {
        let warning = Diagnostic::warning("the canonical links lead to another site than `base_url`, so the sitemap lists no page")
            .place(canonical.place.clone())
            .hint("check `base_url` against this address");
        problems.push(warning);
    }
}
