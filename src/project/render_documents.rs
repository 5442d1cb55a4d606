//! Renders the documents of a loaded project in any language.

use super::loaded::Project;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::site::documents::{CompiledDocument, FormJob};
use crate::site::{Audience, EditionId, Placement, Rendered, Route, Tally, Translator};

impl Project {
    /// Fails if the document has an error. `translator` must be that of the placement's edition.
    pub fn render_document<'a>(
        &'a self,
        translator: &Translator<'a>,
        placement: &Placement,
        audience: Audience,
        problems: &mut Diagnostics,
    ) -> Result<Rendered<'a>, Reported> {
        let document = &self.pages.documents.list[placement.document];

        let mut rendered = match document.compiled.as_ref().map_err(|error| *error)? {
            CompiledDocument::Form(form) => {
                let job = FormJob {
                    form,
                    wording: self.pages.wording(document, form),
                    routes: &self.routes,
                    placement,
                    audience,
                    template_of: &|page| Ok(&self.pages.get(page)?.template),
                };
                job.render(translator, problems)
            }
            CompiledDocument::SearchIndex(index) => {
                // The problems of a page are reported when it is written.
                let render_page = |route: Route| {
                    let problems = &mut Diagnostics::default();
                    self.render(translator, route, Audience::Public, problems)?
                        .html
                };
                let html = index.render(&self.routes, placement, &render_page, problems);
                Rendered::new(Ok(html), Tally::default())
            }
        };

        if placement.edition == self.routes.source {
            rendered.tally.forget_gaps();
        }
        Ok(rendered)
    }

    /// Renders an edition's documents and script texts without writing them, for their problems
    /// and their texts.
    pub fn rehearse_documents<'a>(
        &'a self,
        translator: &Translator<'a>,
        edition: EditionId,
        problems: &mut Diagnostics,
    ) -> Tally<'a> {
        let mut tally = self
            .render_script_texts(translator, edition, problems)
            .tally;

        for placement in self.routes.placements_in(edition) {
            // A search index has neither, and takes as long as all the pages.
            let document = &self.pages.documents.list[placement.document];
            if !document.is_search_index()
                && let Ok(rendered) =
                    self.render_document(translator, &placement, Audience::Public, problems)
            {
                tally.add(rendered.tally);
            }
        }
        tally
    }

    /// Renders the document that is written to a place, for a preview.
    pub fn preview_document(
        &self,
        placement: &Placement,
        problems: &mut Diagnostics,
    ) -> Result<String, Reported> {
        let lineage = self.lineage(placement.edition, problems)?;
        let translator = lineage.translator(problems)?;
        self.render_document(&translator, placement, Audience::Preview, problems)?
            .html
    }
}
