//! Learns from the pages how the site spells its addresses, and which pages it keeps out of search
//! engines, so that what bob adds agrees with both.

use super::compiled_page::CompiledPage;
use super::facts::PageFacts;
use super::hook::Hook;
use super::hreflang;
use super::routes::{Route, Routes};
use super::sitemap::SourceSitemap;
use super::spelling::LinkVotes;
use super::urls::{Audience, ERROR_PAGE, PageUrls};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::catalog::PageId;
use crate::links::Reference;

/// A site spells its links alike throughout, so a few pages tell as much as all.
const PAGES_SAMPLED: usize = 20;

/// Where a page's canonical link leads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CanonicalTarget {
    /// To the page itself. So does a link that is absent, or that leads to no page.
    Itself,
    AnotherPage,
    AnotherSite,
}

/// The pages that show how the site spells its links.
pub fn sample(pages: &[(PageId, &PageFacts)]) -> Vec<PageId> {
    let step = pages.len().div_ceil(PAGES_SAMPLED).max(1);
    pages.iter().step_by(step).map(|&(page, _)| page).collect()
}

impl Routes {
    pub fn learn_conventions(
        &mut self,
        pages: &[(PageId, &PageFacts)],
        sitemap: &SourceSitemap,
        problems: &mut Diagnostics,
    ) {
        if self.base_url.is_none() {
            self.warn_of_canonical_links(pages, problems);
            return;
        }

        self.supersede(sitemap);
        hreflang::assign(self, problems);

        let mut on_another_site = Vec::new();
        for &(page, facts) in pages {
            if let Some(path) = self.own_spelling(page, facts) {
                self.canonical_paths.insert(page, path);
            }

            let canonical = self.where_canonical_leads(page, facts);
            if canonical == CanonicalTarget::AnotherSite {
                on_another_site.push(facts);
            }
            let is_no_content = facts.is_fragment
                || facts.metadata.is_redirect
                || self.pages[page].name() == ERROR_PAGE;
            if is_no_content || facts.metadata.is_barred || canonical != CanonicalTarget::Itself {
                self.unlisted.insert(page);
            }
        }

        if self.unlisted.len() == pages.len() {
            warn_of_wrong_base_url(&on_another_site, problems);
        }
    }

    /// Takes over the spellings of the site's own sitemap, in whose place bob writes one.
    fn supersede(&mut self, sitemap: &SourceSitemap) {
        for listing in &sitemap.listings {
            if let Some(path) = self
                .base_url
                .as_ref()
                .and_then(|base_url| base_url.path_of(&listing.loc))
                && let Some(page) = self.page_at(path)
            {
                self.canonical_paths.insert(page, path.to_owned());
            }
        }
        for part in &sitemap.parts {
            self.remove_asset(part);
        }
    }

    /// The page's URLs as they are in the source, which is all that resolving them depends on.
    pub(super) fn urls_of<'r>(&'r self, page: PageId, facts: &PageFacts) -> PageUrls<'r> {
        let route = Route {
            edition: self.source,
            page,
        };
        PageUrls::new(self, route, "", facts.base.as_deref(), Audience::Public)
    }

    /// Learns how the site spells its links, from the pages that [`sample`] has picked.
    pub fn learn_link_style(&mut self, pages: &[(PageId, &CompiledPage)]) {
        let mut votes = LinkVotes::default();

        for &(id, page) in pages {
            let urls = self.urls_of(id, &page.facts);
            for hook in page.links.hooks.values() {
                let Hook::Urls(carrier) = hook else { continue };
                for url in carrier.urls() {
                    if let Some(path) = urls.target(url)
                        && let Some((target, spelling)) = self.spelled_page_at(&path)
                    {
                        votes.count(&self.pages[target], spelling);
                    }
                }
            }
        }
        self.link_style = votes.style();
    }

    /// How a page's canonical link or `og:url` spells the page itself, if one does.
    fn own_spelling(&self, page: PageId, facts: &PageFacts) -> Option<String> {
        for written in &facts.own_addresses {
            if let Some(path) = self.urls_of(page, facts).target(written)
                && self.page_at(&path) == Some(page)
            {
                return Some(path);
            }
        }
        None
    }

    fn where_canonical_leads(&self, page: PageId, facts: &PageFacts) -> CanonicalTarget {
        let Some(canonical) = &facts.metadata.canonical else {
            return CanonicalTarget::Itself;
        };

        match self.urls_of(page, facts).target(&canonical.href) {
            Some(path) if self.page_at(&path).is_some_and(|linked| linked != page) => {
                CanonicalTarget::AnotherPage
            }
            None if Reference::new(&canonical.href).is_absolute() => CanonicalTarget::AnotherSite,
            _ => CanonicalTarget::Itself,
        }
    }

    /// Without the site's address, bob cannot tell that an absolute link leads into the site.
    fn warn_of_canonical_links(&self, pages: &[(PageId, &PageFacts)], problems: &mut Diagnostics) {
        let mut canonicals = pages
            .iter()
            .filter_map(|(_, facts)| facts.metadata.canonical.as_ref());
        if self.editions.len() > 1
            && let Some(first) =
                canonicals.find(|canonical| Reference::new(&canonical.href).is_absolute())
        {
            let warning = Diagnostic::warning("this canonical link tells search engines to list the source in place of each translation")
                .place(first.place.clone())
                .hint("set `base_url` to the site's address, and bob rewrites such links; `bob init --suggest` finds it");
            problems.push(warning);
        }
    }
}

fn warn_of_wrong_base_url(on_another_site: &[&PageFacts], problems: &mut Diagnostics) {
    let first = on_another_site
        .first()
        .and_then(|facts| facts.metadata.canonical.as_ref());
    if let Some(canonical) = first {
        let warning = Diagnostic::warning("the canonical links lead to another site than `base_url`, so the sitemap lists no page")
            .place(canonical.place.clone())
            .hint("check `base_url` against this address");
        problems.push(warning);
    }
}
