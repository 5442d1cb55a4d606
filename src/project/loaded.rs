//! A loaded project, and what can be made of it: any page in any language, and the files that
//! have no source.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::bundling::Files;
use super::language_files::{self, LanguageFile};
use super::pages::LoadedPages;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::catalog::DataFile;
use crate::files::SitePath;
use crate::site::bundle::Request;
use crate::site::{self, Audience, EditionId, Job, Rendered, Route, Routes, Translator, Writer};

/// A site's pages, assets and language files.
pub struct Project {
    /// The folder of the pages and assets.
    pub folder: PathBuf,
    pub routes: Routes,
    pub pages: LoadedPages,
    /// Those that were kept in memory.
    pub(super) language_files: IdVec<EditionId, Option<Arc<LanguageFile>>>,
}

impl Project {
    /// The editions that `--lang` leaves in.
    pub fn chosen_editions(&self, chosen: &[Language]) -> Vec<EditionId> {
        let editions = &self.routes.editions;
        let is_chosen = |id: &EditionId| language_files::is_chosen(&editions[*id].language, chosen);
        editions.ids().filter(is_chosen).collect()
    }

    /// An edition's language file, read again if it was not kept.
    pub fn language_file(
        &self,
        id: EditionId,
        problems: &mut Diagnostics,
    ) -> Result<Arc<LanguageFile>, Reported> {
        if let Some(file) = &self.language_files[id] {
            return Ok(file.clone());
        }

        let edition = &self.routes.editions[id];
        let Some(path) = &edition.file else {
            return LanguageFile::empty(edition.language.clone(), problems).map(Arc::new);
        };
        match LanguageFile::read(path, None, problems)? {
            Some(file) => Ok(Arc::new(file)),
            None => {
                let error = Diagnostic::error("the file changed while bob was reading it");
                Err(problems.fail(error.in_file(path).hint("run bob again")))
            }
        }
    }

    /// Fails if the page did not compile. `translator` must be that of the route's edition.
    pub fn render<'a>(
        &'a self,
        translator: &Translator<'a>,
        route: Route,
        audience: Audience,
        problems: &mut Diagnostics,
    ) -> Result<Rendered<'a>, Reported> {
        let page = self.pages.get(route.page)?;
        let is_source = route.edition == self.routes.source;
        let language = &self.routes.editions[route.edition].language;

        let job = Job {
            path: &self.routes.pages[route.page],
            template: &page.template,
            default_language: if is_source { None } else { Some(language) },
            hooks: &Writer::new(&self.routes, route, &page.links, audience),
        };
        let mut rendered = translator.render(job, problems);

        if is_source {
            rendered.tally.forget_gaps();
        }
        Ok(rendered)
    }

    /// Renders an edition without writing it, and records the errors that a build would meet.
    pub fn rehearse(&self, edition: EditionId, data: &DataFile, problems: &mut Diagnostics) {
        let mut found = Diagnostics::default();

        if let Ok(translator) = Translator::new(data, &mut found) {
            let routes: Vec<Route> = self.routes.in_edition(edition).collect();
            found.par_map(&routes, |&route, problems| {
                // Only the errors are wanted, and they are recorded.
                let _ = self.render(&translator, route, Audience::Public, problems);
            });
        }
        problems.extend(found.into_iter().filter(Diagnostic::is_error));
    }

    /// Warns of the pages that a language file lists and the site does not have.
    pub fn warn_of_unknown_pages(&self, data: &DataFile, problems: &mut Diagnostics) {
        let known: FxHashSet<_> = self.routes.pages.values().map(SitePath::composed).collect();

        for page in data.pages() {
            if !known.contains(&page.path.composed()) {
                let warning = page
                    .key
                    .warning(format!("the site has no page {}", page.path));
                problems.push(
                    warning.hint("if it was renamed or removed, `bob data update` follows it"),
                );
            }
        }
    }

    pub fn bundle_requests(&self) -> Vec<Request> {
        let mut requests = Vec::new();
        for (_, page) in self.pages.sound() {
            requests.extend_from_slice(&page.links.bundles);
        }
        requests
    }

    /// The files that bob makes itself: the `bundles`, the sitemap and the like. Each takes the
    /// place of any asset of its name.
    pub fn generated_files(&self, bundles: Files, problems: &mut Diagnostics) -> Files {
        let mut files = Files::new();

        for (path, content) in bundles {
            if self.routes.locate(path.as_str()).is_some() {
                let error =
                    Diagnostic::error(format!("a bundle and a page both have the output {path}"));
                problems.push(error.hint("give the bundle another name"));
            } else {
                files.insert(path, content);
            }
        }

        let is_indexable = |page| {
            self.pages
                .get(page)
                .is_ok_and(|page| page.links.is_indexable)
        };
        for (path, content) in site::extra_files(&self.routes, is_indexable) {
            if self.routes.assets.contains(&path) {
                let warning = Diagnostic::warning(
                    "the build has a sitemap for all languages in place of this one",
                )
                .in_file(path.under(&self.folder))
                .hint("remove the file, or unset `base_url`");
                problems.push(warning);
            }
            files.insert(path, content.into_bytes());
        }
        files
    }
}
