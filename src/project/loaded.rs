//! A loaded project, and what can be made of it: any page in any language.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::language_files::{self, LanguageFile, Lineage};
use super::pages::LoadedPages;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::catalog::DataFile;
use crate::files::SitePath;
use crate::site::bundle::Request;
use crate::site::{
    Audience, EditionId, Job, Rendered, Route, Routes, SourceSitemap, Tally, Translator, Writer,
};

/// A site's pages, assets and language files.
pub struct Project {
    /// The folder of the pages and assets.
    pub folder: PathBuf,
    pub routes: Routes,
    pub pages: LoadedPages,
    /// Those that were kept in memory.
    pub(super) language_files: IdVec<EditionId, Option<Arc<LanguageFile>>>,
    /// The sitemap that the site came with, if bob writes one in its place.
    pub(super) sitemap: SourceSitemap,
    /// Whether `de-AT` takes from `de` what it does not translate.
    pub(super) inherit: bool,
}

impl Project {
    /// The editions that `--lang` leaves in.
    pub fn chosen_editions(&self, chosen: &[Language]) -> Vec<EditionId> {
        let editions = &self.routes.editions;
        let is_chosen = |id: &EditionId| language_files::is_chosen(&editions[*id].language, chosen);
        editions.ids().filter(is_chosen).collect()
    }

    /// An edition's language file with those that it inherits from, whatever `--lang` says.
    pub fn lineage(&self, id: EditionId, problems: &mut Diagnostics) -> Result<Lineage, Reported> {
        let file = self.language_file(id, problems)?;
        let editions = &self.routes.editions;

        let mut parents = Vec::new();
        if self.inherit {
            let source = &editions[self.routes.source].language;
            for language in language_files::inherited_languages(&file.language, source) {
                if let Some(parent) = editions.ids().find(|&id| editions[id].language == language) {
                    parents.push(self.language_file(parent, problems)?);
                }
            }
        }
        Ok(Lineage { file, parents })
    }

    /// An edition's language file, read again if it was not kept.
    fn language_file(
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
        let export = self.routes.export(route);
        self.render_in(export.folder(), translator, route, audience, problems)
    }

    /// Renders a page for a folder of the output, which its relative URLs then start from.
    pub(super) fn render_in<'a>(
        &'a self,
        folder: &str,
        translator: &Translator<'a>,
        route: Route,
        audience: Audience,
        problems: &mut Diagnostics,
    ) -> Result<Rendered<'a>, Reported> {
        let page = self.pages.get(route.page)?;
        let writer = Writer::new(&self.routes, route, folder, &page.links, audience);

        writer.check_script_paths(problems);

        // A word of this page that is spelled like one of the source must not be taken for it.
        if self.routes.is_own_page(route.page) {
            let html = Ok(page.template.render(&[], None, &writer));
            return Ok(Rendered {
                html,
                tally: Tally::default(),
            });
        }

        let is_source = route.edition == self.routes.source;
        let language = &self.routes.editions[route.edition].language;

        let job = Job {
            path: &self.routes.pages[route.page],
            template: &page.template,
            default_language: if is_source { None } else { Some(language) },
            hooks: &writer,
        };
        let mut rendered = translator.render(job, problems);

        if is_source {
            rendered.tally.forget_gaps();
        }
        Ok(rendered)
    }

    /// Renders an edition without writing it, and records the errors that a build would meet.
    pub fn rehearse(&self, edition: EditionId, lineage: &Lineage, problems: &mut Diagnostics) {
        let mut found = Diagnostics::default();

        if let Ok(translator) = lineage.translator(&mut found) {
            let routes: Vec<Route> = self.routes.in_edition(edition).collect();
            found.par_map(&routes, |&route, problems| {
                // Only the errors are wanted, and they are recorded.
                let _ = self.render(&translator, route, Audience::Public, problems);
            });
            self.rehearse_documents(&translator, edition, &mut found);
        }
        problems.extend(found.into_iter().filter(Diagnostic::is_error));
    }

    /// Warns of the pages that a language file lists and the site does not have.
    pub fn warn_of_unknown_pages(&self, data: &DataFile, problems: &mut Diagnostics) {
        let paths = self
            .routes
            .pages
            .values()
            .chain(self.routes.documents.values());
        let known: FxHashSet<_> = paths.map(SitePath::composed).collect();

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
}
