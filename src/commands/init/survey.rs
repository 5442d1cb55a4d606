//! Looks at all the files of a site, and sums up what they say. It decides no setting.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use super::address::{self, SiteAddress};
use super::generators::{self, GENERATORS, Generator, Sign};
use super::page::{PageFacts, Probe};
use super::scripts::{self, ScriptUrl};
use super::site_files::SiteFiles;
use super::special_files::{self, Feed};
use crate::base::diagnostic::Diagnostics;
use crate::base::language::Language;
use crate::base::run::Run;
use crate::features::runtime::Framework;
use crate::features::seo::SourceSitemap;
use crate::files::SitePath;
use crate::links::Reference;
use crate::routes::BaseUrl;
use crate::workspace::site_language;

/// Matches a page that asks browsers not to offer a translation of it as a whole.
pub const WHOLE_PAGE_NOTRANSLATE: &str = "html.notranslate, body.notranslate";

/// What `init` has found out about a site.
pub struct Survey<'s> {
    pub site: &'s SiteFiles,
    /// The pages that could be read, without the proofs.
    pub pages: Vec<PageFacts<'s>>,
    pub proofs: BTreeSet<&'s SitePath>,
    feeds: Vec<Feed<'s>>,
    pub address: SiteAddress,
}

impl<'s> Survey<'s> {
    pub fn of(site: &'s SiteFiles, run: &mut Run) -> Self {
        let (proofs, ordinary): (Vec<_>, Vec<_>) = site
            .pages
            .iter()
            .partition(|page| special_files::is_proof(page, site));

        // The pages are loaded again with the new settings, which is when their faults count.
        let probes = probes();
        let results = run.each(&ordinary, |page, _| {
            PageFacts::read(page, site, &probes, &mut Diagnostics::default())
        });
        let pages: Vec<PageFacts> = results.into_iter().flatten().collect();

        let assets: Vec<SitePath> = site.assets.iter().cloned().collect();
        let sitemap = SourceSitemap::read(&site.folder, &assets);
        let feeds: Vec<Feed> = site
            .assets
            .iter()
            .filter_map(|asset| special_files::feed(asset, site))
            .collect();
        let address = address::find(&without_redirects(&pages), &sitemap, &feeds);

        Self {
            site,
            pages,
            proofs: proofs.into_iter().collect(),
            feeds,
            address,
        }
    }

    /// The language of the pages, not counting those that were written for one language.
    pub fn language(&self) -> Language {
        let mut pages = without_redirects(&self.pages);
        if pages.iter().any(|page| page.own_language().is_none()) {
            pages.retain(|page| page.own_language().is_none());
        }
        site_language(pages.iter().filter_map(|page| page.language.as_ref()))
    }

    /// The languages that have pages of their own.
    pub fn own_languages(&self) -> IndexSet<Language> {
        self.pages
            .iter()
            .filter_map(PageFacts::own_language)
            .collect()
    }

    /// Whether one of the selectors that were looked for matches in any page.
    pub fn has(&self, selector: &str) -> bool {
        self.pages
            .iter()
            .any(|page| page.matches.contains(selector))
    }

    pub fn has_menu(&self) -> bool {
        self.pages.iter().any(|page| page.has_menu)
    }

    /// The framework that hydrates pages of the site.
    pub fn framework(&self) -> Option<Framework> {
        Framework::most_demanding(self.pages.iter().filter_map(|page| page.framework))
    }

    pub fn generators(&self) -> Vec<&'static Generator> {
        GENERATORS
            .iter()
            .filter(|generator| generator.signs.iter().any(|sign| self.shows(*sign)))
            .collect()
    }

    fn shows(&self, sign: Sign) -> bool {
        match sign {
            Sign::File(end) => self.site.ending_in(end).next().is_some(),
            Sign::Markup(selector) => self.has(selector),
            Sign::Meta(name) => {
                let metas = self.pages.iter().flat_map(|page| &page.generators);
                let mut words = metas.flat_map(|meta| meta.split(|c: char| !c.is_alphanumeric()));
                words.any(|word| word == name)
            }
        }
    }

    /// The first URL that one of the site's own scripts makes relative to its page.
    pub fn script_url(&self) -> Option<ScriptUrl> {
        let mut folders_by_script = BTreeMap::<&SitePath, BTreeSet<&str>>::new();
        for page in &self.pages {
            if page.script_url.is_some() {
                return page.script_url.clone();
            }
            for script in self.assets_at(page, &page.script_files) {
                folders_by_script
                    .entry(script)
                    .or_default()
                    .insert(page.path.folder());
            }
        }

        folders_by_script
            .iter()
            .find_map(|(script, folders)| scripts::in_file(script, folders, self.site))
    }

    /// The feeds, web manifests and search indexes.
    pub fn documents(&self) -> BTreeSet<&'s SitePath> {
        let mut documents: BTreeSet<_> = self.feeds.iter().map(|feed| feed.path).collect();
        for asset in &self.site.assets {
            if asset.has_extension(&["webmanifest"]) {
                documents.insert(asset);
            }
        }
        for page in &self.pages {
            documents.extend(self.assets_at(page, &page.manifests));
        }
        for generator in self.generators() {
            for end in generator.documents {
                documents.extend(self.site.ending_in(end));
            }
        }
        documents.retain(|asset| special_files::is_document(asset, self.site));
        documents
    }

    pub fn leftovers(&self) -> BTreeSet<&'s SitePath> {
        let assets = self.site.assets.iter();
        assets
            .filter(|asset| special_files::is_leftover(asset, self.site))
            .collect()
    }

    /// The path, such as `/blog/`, below which the pages expect their style sheets and scripts, if
    /// that is not the root.
    pub fn path_prefix(&self) -> Option<&str> {
        for page in &self.pages {
            for url in page.style_sheets.iter().chain(&page.script_files) {
                let reference = Reference::new(url);
                if !reference.is_relative()
                    && !reference.is_absolute()
                    && let Some((prefix, _)) = self.site.split_at_asset(reference.path)
                    && prefix != "/"
                {
                    return Some(prefix);
                }
            }
        }
        None
    }

    fn assets_at(&self, page: &PageFacts, urls: &[String]) -> Vec<&'s SitePath> {
        urls.iter()
            .filter_map(|url| self.site.asset_at(page.path.folder(), url, self.base()))
            .collect()
    }

    /// The address that the pages' absolute URLs start with.
    pub fn base(&self) -> Option<&BaseUrl> {
        match &self.address {
            SiteAddress::Known(base, _) | SiteAddress::Local(base) => Some(base),
            SiteAddress::Doubtful(_) | SiteAddress::Unknown => None,
        }
    }
}

/// A redirect gives its target's address, and seldom the right language.
pub fn without_redirects<'p, 's>(pages: &'p [PageFacts<'s>]) -> Vec<&'p PageFacts<'s>> {
    pages.iter().filter(|page| !page.is_redirect).collect()
}

fn probes() -> Vec<Probe> {
    let mut texts = IndexSet::from([WHOLE_PAGE_NOTRANSLATE]);
    texts.extend(generators::selectors());

    let mut probes = Vec::new();
    for text in texts {
        // A test of the tables makes sure that each parses.
        if let Ok(selector) = text.parse() {
            probes.push(Probe { text, selector });
        }
    }
    probes
}
