//! A loaded project, and what can be made of it: any page in any language.

use std::path::PathBuf;
use std::sync::Arc;

use super::language_files::{self, LanguageFile, Lineage};
use super::late::changed_meanwhile;
use super::loaded_pages::LoadedPages;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::catalog::resolve::MachineText;
use crate::site::bundle::Request;
use crate::site::hosting::Hosting;
use crate::site::hosting::policy::SourceCode;
use crate::site::runtime::Runtime;
use crate::site::{
    Audience, EditionId, Job, Rendered, Route, Routes, SourceSitemap, Tally, Translator, Writer,
};

/// A site's pages, assets and language files.
pub struct Project {
    /// The folder of the pages and assets.
    pub folder: PathBuf,
    /// The file of the texts that only scripts have. It need not exist yet.
    pub script_texts_file: Option<PathBuf>,
    pub routes: Routes,
    pub pages: LoadedPages,
    /// Those that were kept in memory.
    pub(super) language_files: IdVec<EditionId, Option<Arc<LanguageFile>>>,
    /// The sitemap that the site came with, if bob writes one in its place.
    pub(super) sitemap: SourceSitemap,
    /// The rules that the site gives its server and crawlers.
    pub(super) hosting: Hosting,
    /// Whether `de-AT` takes from `de` what it does not translate.
    pub(super) inherit: bool,
    pub(super) machine_text: MachineText,
    pub(super) runtime: Option<Runtime>,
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

        let mut parents = Vec::new();
        for parent in self.parents_of(id) {
            parents.push(self.language_file(parent, problems)?);
        }
        Ok(Lineage {
            file,
            parents,
            machine_text: self.machine_text,
        })
    }

    /// The editions that one inherits from, the nearest first.
    pub(super) fn parents_of(&self, id: EditionId) -> Vec<EditionId> {
        if !self.inherit {
            return Vec::new();
        }
        let routes = &self.routes;
        let source = &routes.editions[routes.source].language;

        let inherited = language_files::inherited_languages(&routes.editions[id].language, source);
        inherited
            .iter()
            .filter_map(|language| routes.edition_of(language))
            .collect()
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
            None => Err(problems.fail(changed_meanwhile(path))),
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
        let scripts = self.page_scripts(translator, route, audience, problems);
        let mut writer = Writer::new(&self.routes, route, folder, &page.links, audience);
        if let Some(scripts) = &scripts {
            writer.add_scripts(&scripts.tags);
        }

        writer.check_script_paths(problems);

        // A word of this page that is spelled like one of the source must not be taken for it.
        let mut rendered = if self.routes.is_own_page(route.page) {
            let html = page.template.render(&[], None, &writer);
            Rendered::new(Ok(html), Tally::default())
        } else {
            let job = Job {
                path: &self.routes.pages[route.page],
                template: &page.template,
                default_language: self.new_language(route.edition),
                hooks: &writer,
            };
            translator.render(job, problems)
        };

        let in_headers = &self.routes.policy_hashes;
        if page.links.has_policy_hashes
            || rendered.tally.has_modifications && !in_headers.is_empty()
        {
            let code = SourceCode::of(page.template.file());
            let rewritten = page.template.render(&[], None, &writer);
            let keep_allowed = |html| code.keep_allowed(rewritten, html, in_headers, problems);
            rendered.html = rendered.html.map(keep_allowed);
        }

        if route.edition == self.routes.source {
            rendered.tally.forget_gaps();
        }
        rendered.data = scripts.and_then(|scripts| scripts.data);
        Ok(rendered)
    }

    /// The language of an edition, unless that is the source's.
    pub(super) fn new_language(&self, edition: EditionId) -> Option<&Language> {
        if edition == self.routes.source {
            return None;
        }
        Some(&self.routes.editions[edition].language)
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

    pub fn bundle_requests(&self) -> Vec<Request> {
        let mut requests = Vec::new();
        for (_, facts) in self.pages.sound() {
            requests.extend_from_slice(&facts.bundles);
        }
        requests
    }
}
