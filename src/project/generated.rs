//! The files of a built site that bob makes itself, as opposed to pages and copied assets.

use super::bundling::{self, Files};
use super::loaded::Project;
use super::mirroring::Mirror;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::files::SitePath;
use crate::site::hosting::Derived;
use crate::site::runtime::{DataFile, SCRIPT, SCRIPT_NAME};
use crate::site::{self, Audience, ERROR_PAGE, bundle, menu};

impl Project {
    /// The `bundles`, the mirrored sheets, the sitemap and the like, by their output paths. Each
    /// takes the place of any asset there. Pages that are rendered after this use the mirrored
    /// styles, and have the hashes of what they load.
    pub fn generated_files(
        &mut self,
        bundles: Files,
        mirror: &mut Mirror,
        problems: &mut Diagnostics,
    ) -> Files {
        let mut files = Files::new();
        let mut derived = Vec::new();

        for (path, content) in &bundles {
            let copies = self.routes.copies_of(path);
            derived.extend(Derived::copies(path, &copies));
            self.add_copies(&mut files, copies, content, problems);
        }
        for (path, content) in self.mirror_styles(&bundles, mirror, problems) {
            let copies = self.routes.copies_of_mirrored(&path);
            derived.extend(Derived::copies(&path, &copies));
            self.add_copies(&mut files, copies, &content, problems);
        }
        self.renew_hashes(&bundles, &files, problems);

        files.extend(site::sitemaps(&self.routes, &self.sitemap));
        self.add_rule_files(&mut files, derived, problems);
        self.add_menu_styles(&mut files);
        self.add_runtime(&mut files);

        if let Some(page) = site::entrance(&self.routes) {
            add(&mut files, "index.html", page);
        }
        if let Some(page) = self.error_page_for_the_root() {
            add(&mut files, ERROR_PAGE, page);
        }
        files
    }

    /// Records the errors of the pages' bundles that show without running esbuild, which a check of
    /// translations should not need.
    pub fn rehearse_bundles(&self, problems: &mut Diagnostics) {
        for planned in bundle::plan(self.bundle_requests(), problems) {
            for request in planned.requests() {
                for copy in self.routes.copies_of(&request.script) {
                    if let Err(error) = self.refuse_page_at(&copy) {
                        problems.push(error);
                    }
                }
            }
        }
    }

    fn add_copies(
        &self,
        files: &mut Files,
        copies: Vec<SitePath>,
        content: &[u8],
        problems: &mut Diagnostics,
    ) {
        for copy in copies {
            if problems.record(self.refuse_page_at(&copy)).is_ok() {
                let content = match self.sheet_for_host(&copy, content) {
                    Some(sheet) => sheet.into_bytes(),
                    None => content.to_vec(),
                };
                files.insert(copy, content);
            }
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
        Some(bundling::on_host(code, base_url, host, &self.folder))
    }

    fn refuse_page_at(&self, bundle: &SitePath) -> Result<()> {
        if self.routes.locate(bundle.as_str()).is_some() {
            let error =
                Diagnostic::error(format!("a bundle and a page both have the output {bundle}"));
            return Err(error.hint("give the bundle another name"));
        }
        Ok(())
    }

    /// The `.htaccess` files and the like. `derived` are the copies of bundles and mirrored sheets.
    fn add_rule_files(
        &self,
        files: &mut Files,
        mut derived: Vec<Derived>,
        problems: &mut Diagnostics,
    ) {
        for route in self.routes.all() {
            if self.has_runtime_data(route.edition, Audience::Public)
                && self.may_load_scripts(route)
            {
                let output = DataFile::Page(route.page).export(&self.routes, route.edition);
                derived.push(Derived::Texts { route, output });
            }
        }

        let new_hashes = self.new_policy_hashes();
        files.extend(
            self.hosting
                .built_files(&self.routes, &derived, &new_hashes, problems),
        );
    }

    fn add_menu_styles(&self, files: &mut Files) {
        let is_used = self.pages.sound().any(|(_, facts)| facts.has_floating_menu);
        if !is_used || self.routes.editions.len() == 1 {
            return;
        }
        for edition in self.routes.editions.values() {
            add(
                files,
                &[edition.host_folder(), &menu::STYLES_NAME].concat(),
                menu::STYLES,
            );
        }
    }

    /// The runtime script, and those of its data files that need no language file.
    fn add_runtime(&self, files: &mut Files) {
        let Some(runtime) = &self.runtime else {
            return;
        };

        for (id, edition) in self.routes.editions.iter() {
            add(
                files,
                &[edition.host_folder(), &SCRIPT_NAME].concat(),
                SCRIPT,
            );
            if self.has_runtime_data(id, Audience::Public) {
                let path = DataFile::Links.export(&self.routes, id);
                files.insert(path, runtime.links(&self.routes, id).into());
            }
        }
    }

    /// Servers look for the error page at the root, also where the source language has a folder.
    fn error_page_for_the_root(&self) -> Option<String> {
        let routes = &self.routes;
        if routes.has_hosts() || routes.locate(ERROR_PAGE).is_some() {
            return None;
        }
        let route = routes.route_of(routes.source, ERROR_PAGE)?;

        // The same page is rendered for its own folder too, which reports any problem.
        let problems = &mut Diagnostics::default();
        let lineage = self.lineage(route.edition, problems).ok()?;
        let translator = lineage.translator(problems).ok()?;
        let rendered = self
            .render_in("", &translator, route, Audience::Public, problems)
            .ok()?;
        rendered.html.ok()
    }
}

/// `path` is one of bob's own names, and so a valid one.
fn add(files: &mut Files, path: &str, content: impl Into<Vec<u8>>) {
    if let Ok(path) = path.parse::<SitePath>() {
        files.insert(path, content.into());
    }
}
