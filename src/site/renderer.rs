//! Renders any page, document or data file of a plan, in any language.
//!
//! Each method takes the translator of the edition that it renders for.

use rayon::prelude::*;

use super::plan::Plan;
use super::writer::Writer;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::catalog::PageId;
use crate::features::documents::{CompiledDocument, DocumentWriter};
use crate::features::hosting::policy::{NewHashes, SourceCode};
use crate::features::runtime::{EditionScripts, PageScripts, RuntimeFile};
use crate::features::{CompiledPage, urls};
use crate::render::{PageJob, Rendered, Tally, Translator};
use crate::routes::placements::Placement;
use crate::routes::{Audience, EditionId, Route};
use crate::workspace::Workspace;

/// A plan, and whom its files are rendered for.
pub struct Renderer<'r> {
    pub workspace: &'r Workspace,
    pub plan: &'r Plan,
    audience: Audience,
}

impl<'r> Renderer<'r> {
    pub(super) fn new(workspace: &'r Workspace, plan: &'r Plan, audience: Audience) -> Self {
        Self {
            workspace,
            plan,
            audience,
        }
    }

    pub fn page<'a>(
        &'a self,
        route: Route,
        page: &'a CompiledPage,
        translator: &Translator<'a>,
        problems: &mut Diagnostics,
    ) -> Rendered<'a> {
        let export = self.plan.routes.export(route);
        self.page_in(export.folder(), route, page, translator, problems)
    }

    /// The same for a page that is not at hand. Fails if it does not compile.
    pub fn page_at<'a>(
        &'a self,
        route: Route,
        translator: &Translator<'a>,
        problems: &mut Diagnostics,
    ) -> Result<Rendered<'a>, Reported> {
        let page = self.workspace.sources.page(route.page)?;
        Ok(self.page(route, page, translator, problems))
    }

    /// Renders a page for a folder of the output, which its relative URLs then start from.
    pub(super) fn page_in<'a>(
        &'a self,
        folder: &str,
        route: Route,
        page: &'a CompiledPage,
        translator: &Translator<'a>,
        problems: &mut Diagnostics,
    ) -> Rendered<'a> {
        let routes = &self.plan.routes;
        let scripts = self.page_scripts(route, page, translator, problems);
        let tags = scripts.as_ref().map(|scripts| &scripts.tags);
        let writer = Writer::new(self.plan, route, folder, &page.hooks, self.audience, tags);
        urls::warn_of_script_paths(&page.script_paths, &writer.page, problems);

        // A word of this page that is spelled like one of the source must not be taken for it.
        let mut rendered = if routes.is_own_page(route.page) {
            let html = page.template.render(&[], None, &writer);
            Rendered::new(Ok(html), Tally::default())
        } else {
            let job = PageJob {
                path: &routes.pages[route.page],
                template: &page.template,
                default_language: routes.new_language(route.edition),
                hooks: &writer,
            };
            translator.render(job, problems)
        };

        let in_headers = &self.plan.policy_hashes;
        if page.facts.has_policy_hashes
            || rendered.tally.has_modifications && !in_headers.is_empty()
        {
            let code = SourceCode::of(page.template.file());
            let rewritten = page.template.render(&[], None, &writer);
            let keep_allowed = |html| code.keep_allowed(rewritten, html, in_headers, problems);
            rendered.html = rendered.html.map(keep_allowed);
        }

        rendered.data = scripts.and_then(|scripts| scripts.data);
        self.finished(rendered, route.edition)
    }

    /// Fails if the document has an error.
    pub fn document<'a>(
        &'a self,
        placement: &Placement,
        translator: &Translator<'a>,
        problems: &mut Diagnostics,
    ) -> Result<Rendered<'a>, Reported> {
        let sources = &self.workspace.sources;
        let document = &sources.documents[placement.document];
        let map = self.plan.url_map();

        let rendered = match document.compiled.as_ref().map_err(|error| *error)? {
            CompiledDocument::Text(text_document) => {
                let job = DocumentWriter {
                    text_document,
                    document_texts: sources.document_texts(document, text_document),
                    map,
                    placement,
                    audience: self.audience,
                    template_of: &|page| Ok(&sources.page(page)?.template),
                };
                job.render(translator, problems)
            }
            CompiledDocument::SearchIndex(index) => {
                let public = Self::new(self.workspace, self.plan, Audience::Public);
                // The problems of a page are reported when it is written.
                let render_page = |route: Route| {
                    public
                        .page_at(route, translator, &mut Diagnostics::default())?
                        .html
                };
                let html = index.render(map, placement, &render_page, problems);
                Rendered::new(Ok(html), Tally::default())
            }
        };
        Ok(self.finished(rendered, placement.edition))
    }

    /// The shared data file of an edition, with the problems and the count of the texts that only
    /// scripts have. Its content is empty without the runtime.
    pub fn script_texts<'a>(
        &'a self,
        edition: EditionId,
        translator: &Translator<'a>,
        problems: &mut Diagnostics,
    ) -> Rendered<'a> {
        let scripts = self.scripts(edition, translator);
        let mut tally = Tally::default();

        let html = scripts
            .translate(&mut tally, problems)
            .map(|_| match &self.plan.runtime {
                Some(runtime) => runtime.shared(&scripts).to_owned(),
                None => String::new(),
            });
        self.finished(Rendered::new(html, tally), edition)
    }

    /// A data file of the runtime, if there is one. An error in it shows on the pages.
    pub fn runtime_data<'a>(
        &'a self,
        edition: EditionId,
        file: RuntimeFile,
        translator: &Translator<'a>,
    ) -> Option<String> {
        let runtime = self.plan.runtime.as_ref()?;
        match file {
            RuntimeFile::Shared => Some(
                runtime
                    .shared(&self.scripts(edition, translator))
                    .to_owned(),
            ),
            RuntimeFile::Links => Some(runtime.links(self.plan.url_map(), edition).to_owned()),
            RuntimeFile::Page(id) => {
                let page = self.workspace.sources.page(id).ok()?;
                let route = Route { edition, page: id };
                self.page_scripts(route, page, translator, &mut Diagnostics::default())?
                    .data
            }
        }
    }

    /// The digest of what all pages of an edition take from its language file, which is the hash of
    /// the runtime's shared texts.
    pub fn shared_key(&self, edition: EditionId, translator: &Translator) -> Digest {
        Digest::of(&self.runtime_data(edition, RuntimeFile::Shared, translator))
    }

    /// The hashes that the server's policies need for rewritten inline code, in every language.
    pub(super) fn new_policy_hashes(&self) -> NewHashes {
        if self.plan.policy_hashes.is_empty() {
            return NewHashes::default();
        }

        let pages: Vec<PageId> = self.workspace.sources.pages.ids().collect();
        let of_pages = pages.par_iter().map(|&page| self.policy_hashes_of(page));
        of_pages.reduce(NewHashes::default, NewHashes::merged)
    }

    fn policy_hashes_of(&self, id: PageId) -> NewHashes {
        let routes = &self.plan.routes;
        let mut hashes = NewHashes::default();
        let Ok(page) = self.workspace.sources.page_without_keeping(id) else {
            return hashes;
        };
        let code = SourceCode::of(page.template.file());
        if !code.is_listed_in(&self.plan.policy_hashes) {
            return hashes;
        }

        for edition in routes.editions.ids() {
            let route = Route { edition, page: id };
            if routes.has(route) {
                let export = routes.export(route);
                let writer = Writer::new(
                    self.plan,
                    route,
                    export.folder(),
                    &page.hooks,
                    self.audience,
                    None,
                );
                let rewritten = page.template.render(&[], None, &writer);
                hashes = hashes.merged(code.new_hashes(rewritten));
            }
        }
        hashes
    }

    fn page_scripts<'a>(
        &'a self,
        route: Route,
        page: &'a CompiledPage,
        translator: &Translator<'a>,
        problems: &mut Diagnostics,
    ) -> Option<PageScripts> {
        let runtime = self
            .plan
            .runtime
            .as_ref()
            .filter(|_| page.facts.takes_scripts)?;
        let scripts = self.scripts(route.edition, translator);
        let framework = page.facts.framework;
        Some(runtime.page_scripts(
            &scripts,
            route.page,
            &page.template,
            framework,
            self.audience,
            problems,
        ))
    }

    fn scripts<'e, 'a: 'e>(
        &'a self,
        edition: EditionId,
        translator: &'e Translator<'a>,
    ) -> EditionScripts<'e, 'a> {
        EditionScripts {
            map: self.plan.url_map(),
            edition,
            translator,
            texts: self.workspace.sources.script_texts(),
        }
    }

    /// The source language needs no translations, so nothing is missing in it.
    fn finished<'a>(&self, mut rendered: Rendered<'a>, edition: EditionId) -> Rendered<'a> {
        if edition == self.plan.routes.source {
            rendered.tally.forget_gaps();
        }
        rendered
    }
}
