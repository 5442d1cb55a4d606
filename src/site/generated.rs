//! The files of a built site that bob makes itself, as opposed to pages and copied assets.
//!
//! Bundles and mirrored sheets come before the plan, since pages link to them and have their
//! hashes. All others are made from the finished plan.

use super::entrance;
use super::files::{PlannedFile, SiteFiles};
use super::renderer::Renderer;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::features::Files;
use crate::features::bundles::{self, BundleCache};
use crate::features::hosting::{Derived, Hosting};
use crate::features::integrity::{FileContents, IntegrityHashes};
use crate::features::menu::Menu;
use crate::features::rtl::{self, MirrorCache, MirroredStyles, Rtl, Rtlcss, StyledSite};
use crate::features::runtime::{self, RuntimeFile};
use crate::features::seo::{self, SourceSitemap};
use crate::files::SitePath;
use crate::routes::{Audience, ERROR_PAGE, Routes, UrlMap, assets};
use crate::settings::Settings;
use crate::workspace::{Purpose, Sources};

/// Makes the bundles and the mirrored sheets of a site.
pub(super) struct Generated<'g> {
    settings: &'g Settings,
    sources: &'g Sources,
    routes: &'g Routes,
    files: &'g SiteFiles,
    pub copies: Copies,
}

/// The copies of bundles and mirrored sheets.
#[derive(Default)]
pub(super) struct Copies {
    /// By their output paths.
    contents: Files,
    /// Where each would be in the source, whose access rules hold for it.
    derived: Vec<Derived>,
}

impl<'g> Generated<'g> {
    pub fn new(
        settings: &'g Settings,
        sources: &'g Sources,
        routes: &'g Routes,
        files: &'g SiteFiles,
    ) -> Self {
        Self {
            settings,
            sources,
            routes,
            files,
            copies: Copies::default(),
        }
    }

    /// Returns the bundles by their source paths.
    pub fn add_bundles<'c>(
        &mut self,
        purpose: Purpose,
        cache: &'c mut BundleCache,
        problems: &mut Diagnostics,
    ) -> &'c Files {
        let mut requests = Vec::new();
        for (_, facts) in self.sources.all_facts() {
            requests.extend_from_slice(&facts.bundles);
        }
        let mut bundling = self.settings.bundling();
        bundling.is_optional = purpose == Purpose::Check;

        let bundles = cache.files(requests, bundling, problems);
        for (path, content) in bundles {
            self.add_copies(
                path,
                assets::copies_of(self.routes, path),
                content,
                problems,
            );
        }
        bundles
    }

    pub fn add_mirrored_sheets(
        &mut self,
        bundles: &Files,
        cache: &mut MirrorCache,
        problems: &mut Diagnostics,
    ) -> MirroredStyles {
        let settings = self.settings;
        let site = StyledSite {
            routes: self.routes,
            source_folder: &settings.source,
            bundles,
            pages: self.sources,
        };
        let find = |Rtl::Mirror| Rtlcss::find(settings.rtlcss.as_deref(), &settings.source);

        let (mirrored, sheets) = cache.plan(&site, settings.rtl.map(find).as_ref(), problems);
        for (path, content) in &sheets {
            self.add_copies(
                path,
                rtl::copies_of_mirrored(self.routes, path),
                content,
                problems,
            );
        }
        mirrored
    }

    pub fn integrity_hashes(
        &self,
        map: UrlMap,
        bundles: &Files,
        problems: &mut Diagnostics,
    ) -> IntegrityHashes {
        let contents = FileContents {
            source_folder: &self.settings.source,
            bundles,
            generated: &self.copies.contents,
        };

        let mut urls = Vec::new();
        for (page, facts) in self.sources.all_facts() {
            urls.extend(facts.checked_urls.iter().map(|url| (page, &**url)));
        }
        IntegrityHashes::plan(map, &urls, &contents, problems)
    }

    fn add_copies(
        &mut self,
        source: &SitePath,
        copies: Vec<SitePath>,
        content: &[u8],
        problems: &mut Diagnostics,
    ) {
        self.copies.derived.extend(Derived::copies(source, &copies));

        for copy in copies {
            if self.files.page_at(copy.as_str()).is_some() {
                let cause = format!("a bundle and a page both have the output {copy}");
                problems.push(Diagnostic::error(cause).hint("give the bundle another name"));
                continue;
            }

            let content = match self.sheet_for_host(&copy, content) {
                Some(sheet) => sheet.into_bytes(),
                None => content.to_vec(),
            };
            self.copies.contents.insert(copy, content);
        }
    }

    /// A style sheet with other root-relative URLs, if its host has another path than the source's.
    fn sheet_for_host(&self, copy: &SitePath, content: &[u8]) -> Option<String> {
        let base_url = self.routes.base_url.as_ref()?;
        let mut editions = self.routes.editions.values();
        let edition = editions.find(|edition| copy.as_str().starts_with(edition.host_folder()))?;
        let host = edition.host.as_ref()?;
        if !copy.has_extension(&["css"]) || host.path() == base_url.path() {
            return None;
        }

        let code = str::from_utf8(content).ok()?;
        Some(bundles::on_host(
            code,
            base_url,
            host,
            &self.settings.source,
        ))
    }
}

/// Adds the `copies`, and the files that are made from the plan.
pub(super) fn add_all(
    files: &mut SiteFiles,
    copies: Copies,
    renderer: &Renderer,
    sitemap: &SourceSitemap,
    hosting: &Hosting,
    problems: &mut Diagnostics,
) {
    let plan = renderer.plan;
    let routes = &plan.routes;
    let sources = &renderer.workspace.sources;
    let Copies {
        mut contents,
        mut derived,
    } = copies;

    if let Some(runtime) = &plan.runtime {
        contents.extend(runtime.files(plan.url_map()));
        add_runtime_data(files, &mut derived, routes, sources);
    }
    contents.extend(seo::sitemaps(plan.url_map(), &plan.seo, sitemap));
    contents.extend(hosting.built_files(routes, &derived, &renderer.new_policy_hashes(), problems));
    if sources
        .all_facts()
        .any(|(_, facts)| facts.has_floating_menu)
    {
        contents.extend(Menu::style_files(routes));
    }

    if !routes.has_hosts() {
        let at_the_root = [
            ("index.html", entrance::entrance(plan.url_map())),
            (ERROR_PAGE, error_page_for_the_root(renderer, files)),
        ];
        for (name, page) in at_the_root {
            contents.extend(page.map(|html| (SitePath::of_own_file(name), html.into_bytes())));
        }
    }

    for (path, content) in contents {
        files.add(path, PlannedFile::Generated(content));
    }
}

fn add_runtime_data(
    files: &mut SiteFiles,
    derived: &mut Vec<Derived>,
    routes: &Routes,
    sources: &Sources,
) {
    for edition in routes.editions.ids() {
        if !runtime::has_data(routes, edition, Audience::Public) {
            continue;
        }
        let mut add = |file: RuntimeFile| {
            let output = file.export(routes, edition);
            files.add(output.clone(), PlannedFile::RuntimeData(edition, file));
            output
        };

        add(RuntimeFile::Shared);
        for route in routes.in_edition(edition) {
            // A page with an error keeps what an earlier build wrote for it.
            if !sources
                .facts(route.page)
                .is_ok_and(|facts| !facts.takes_scripts)
            {
                let output = add(RuntimeFile::Page(route.page));
                derived.push(Derived::Texts { route, output });
            }
        }
    }
}

/// Servers look for the error page at the root, also where the source language has a folder.
fn error_page_for_the_root(renderer: &Renderer, files: &SiteFiles) -> Option<String> {
    let routes = &renderer.plan.routes;
    if files.page_at(ERROR_PAGE).is_some() {
        return None;
    }
    let route = routes.route_of(routes.source, ERROR_PAGE)?;

    // The same page is rendered for its own folder too, which reports any problem.
    let problems = &mut Diagnostics::default();
    let language = renderer.workspace.open(route.edition).ok()?;
    let translator = language.translator(problems).ok()?;
    let page = renderer.workspace.sources.page(route.page).ok()?;
    renderer
        .page_in("", route, page, &translator, problems)
        .html
        .ok()
}
