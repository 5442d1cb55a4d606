//! All that one page may know of the rest of its site.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::ids::IdVec;
use crate::catalog::PageId;
use crate::features::hosting::policy::Hashes;
use crate::features::integrity::IntegrityHashes;
use crate::features::menu::Menu;
use crate::features::rtl::MirroredStyles;
use crate::features::runtime::Runtime;
use crate::features::seo::{self, Metadata, Seo, SourceSitemap};
use crate::features::{Hook, urls};
use crate::routes::{
    Edition, EditionId, LinkVotes, PageUrls, PlannedDocument, Routes, SiteLayout, Spellings,
    UrlMap, hosts,
};
use crate::settings::Settings;
use crate::workspace::{Sources, Workspace};

/// The routes of a site, and each feature's part.
///
/// A rendered page is cached under the hash of this. So whatever one page is to learn of another
/// has to go through its facts into a field here.
#[derive(Hash)]
pub struct Plan {
    pub routes: Routes,
    pub(super) spellings: Spellings,
    pub(super) seo: Seo,
    pub(super) menu: Menu,
    pub(super) mirrored: MirroredStyles,
    pub(super) integrity: IntegrityHashes,
    /// The hashes of inline code that the server's content security policies list.
    pub(super) policy_hashes: Hashes,
    pub(super) runtime: Option<Runtime>,
}

impl Plan {
    pub fn url_map(&self) -> UrlMap<'_> {
        UrlMap {
            routes: &self.routes,
            spellings: &self.spellings,
            substitutes: Some(&self.mirrored),
        }
    }
}

/// A site spells its links alike throughout, so a few pages tell as much as all.
const PAGES_SAMPLED: usize = 20;

/// Gives each language its place and its address, and each page its export.
pub(super) fn routes(
    workspace: &Workspace,
    settings: &Settings,
    sitemap: &SourceSitemap,
    problems: &mut Diagnostics,
) -> Routes {
    let sources = &workspace.sources;
    let mut editions = editions(workspace, problems);
    if !settings.hosts.is_empty() {
        for error in hosts::assign(&mut editions, &settings.hosts, settings.base_url.as_ref()) {
            problems.push(match &settings.file {
                Some(file) => error.in_file(file),
                None => error,
            });
        }
    } else if settings.source_at_root {
        editions[EditionId::SOURCE].move_to_root();
    }

    let mut layout = SiteLayout {
        base_url: settings.base_url.clone(),
        asset_layout: settings.assets,
        pages: IdVec::default(),
        bases: BTreeMap::new(),
        own_pages: Vec::new(),
        assets: sources.assets.clone(),
        documents: Vec::new(),
        editions,
    };
    // bob writes a sitemap in the place of the site's own.
    layout.assets.retain(|asset| !sitemap.parts.contains(asset));

    for (id, page) in sources.pages.iter() {
        layout.pages.push(page.path.clone());
        if let Some(base) = page
            .facts
            .as_ref()
            .ok()
            .and_then(|facts| facts.base.clone())
        {
            layout.bases.insert(id, base);
        }
        if let Some(language) = &page.own_language {
            layout.own_pages.push((id, language.clone()));
        }
    }
    for document in sources.documents.values() {
        layout.documents.push(PlannedDocument {
            path: document.path.clone(),
            is_search_index: document.is_search_index(),
        });
    }
    Routes::new(layout)
}

fn editions(workspace: &Workspace, problems: &mut Diagnostics) -> IdVec<EditionId, Edition> {
    let sources = &workspace.sources;
    let mut editions = IdVec::default();

    for data in workspace.languages.values() {
        let mut edition = Edition::new(data.language.clone());
        edition.file.clone_from(&data.file.path);

        for listing in data.file.listings() {
            match (sources.page_id(&listing.path), &listing.export) {
                (Some(page), Ok(Some(export))) => {
                    edition.set_export(page, &sources.pages[page].path, export);
                }
                (Some(_), Err(error)) => problems.push(Diagnostic::clone(error)),
                _ => {}
            }
        }
        editions.push(edition);
    }
    editions
}

/// Learns from the pages how the site spells its addresses, so that what bob adds agrees with it.
pub(super) fn spellings(
    sources: &Sources,
    routes: &Routes,
    metadata: &[(PageId, &Metadata)],
    sitemap: &SourceSitemap,
) -> Spellings {
    let step = metadata.len().div_ceil(PAGES_SAMPLED).max(1);
    let sample = metadata.par_iter().step_by(step);
    let sample: Vec<_> = sample
        .filter_map(|&(id, _)| Some((id, sources.page(id).ok()?)))
        .collect();

    let mut votes = LinkVotes::default();
    for (id, page) in sample {
        let page_urls = PageUrls::in_source(routes, id);
        for hook in &page.hooks {
            if let Hook::Url(hook) = hook {
                urls::count_link_spellings(hook, routes, &page_urls, &mut votes);
            }
        }
    }

    Spellings {
        link_style: votes.style(),
        canonical_paths: seo::canonical_paths(routes, metadata, sitemap),
    }
}
