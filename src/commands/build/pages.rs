//! Writes the pages and documents of each language.

use std::path::Path;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::commands::strictness::Strictness;
use crate::features::CompiledPage;
use crate::features::runtime::RuntimeFile;
use crate::files::{Fingerprint, Output, SitePath, Written};
use crate::render::{FileWarnings, Rendered, Summary, Tally, Translator};
use crate::routes::placements::{self, Placement};
use crate::routes::{Audience, EditionId, Route};
use crate::site::{PlannedFile, Renderer, Site};
use crate::workspace::PageListing;
use crate::workspace::pass::{DonePage, OpenEdition, Task};

/// A file that was rendered, by this build or an earlier one.
#[derive(Serialize, Deserialize)]
pub struct BuiltFile {
    pub export: SitePath,
    pub fingerprint: Fingerprint,
    /// What this build did to it.
    #[serde(skip)]
    pub written: Written,
}

/// The task of a build. What has an error, or is withheld by `--strict`, is not written.
pub struct WritePages<'w> {
    site: &'w Site,
    renderer: Renderer<'w>,
    output: &'w Output,
    strictness: Strictness,
}

/// The result of a document, or of the texts that only scripts have.
struct BuiltDocument<'a> {
    file: Option<BuiltFile>,
    tally: Tally<'a>,
}

impl Task for WritePages<'_> {
    type Product = Vec<BuiltFile>;
    type Mode = Strictness;

    fn key(&self) -> Digest {
        Digest::of(&self.site.plan)
    }

    fn shared_key(&self, edition: EditionId, translator: &Translator) -> Digest {
        self.renderer.shared_key(edition, translator)
    }

    fn covers(&self, route: Route) -> bool {
        self.site.routes().has(route)
    }

    fn mode(&self, file: &Path, problems: &Diagnostics) -> Strictness {
        self.strictness.for_file(file, problems)
    }

    fn is_valid(&self, files: &mut Vec<BuiltFile>) -> bool {
        for file in files {
            match self.output.recognise(&file.export, &file.fingerprint) {
                Some(present) => file.fingerprint = present,
                None => return false,
            }
        }
        true
    }

    fn do_page<'a>(
        &'a self,
        route: Route,
        page: &'a CompiledPage,
        translator: &Translator<'a>,
        strictness: &Strictness,
        problems: &mut Diagnostics,
    ) -> (Vec<BuiltFile>, Tally<'a>) {
        let routes = self.site.routes();
        let rendered = self.renderer.page(route, page, translator, problems);

        let source = page.template.file().path();
        let export = routes.export(route);
        let page = self.write_rendered(&rendered, source, export, strictness, problems);
        let mut files = Vec::from_iter(page);

        // A page that keeps its earlier version keeps the data of that version too.
        if let Some(data) = &rendered.data
            && !files.is_empty()
        {
            let export = RuntimeFile::Page(route.page).export(routes, route.edition);
            files.extend(self.write(export, data, problems).ok());
        }
        (files, rendered.tally)
    }

    /// Writes the documents, and gives the warnings for the language file as a whole.
    fn close(
        &self,
        edition: &OpenEdition,
        strictness: &Strictness,
        pages: &[DonePage<Vec<BuiltFile>>],
        problems: &mut Diagnostics,
    ) -> Vec<BuiltFile> {
        let placements = placements::of_edition(self.site.routes(), edition.id);
        let results = problems.par_map(&placements, |placement, problems| {
            self.write_document(edition, strictness, placement, problems)
        });
        let mut documents: Vec<_> = results.into_iter().flatten().collect();

        // `--strict` judges it by its own problems alone.
        let mut own_problems = Diagnostics::default();
        documents.push(self.write_script_texts(edition, strictness, &mut own_problems));
        problems.extend(own_problems);

        report(&self.renderer, edition, pages, &documents, problems);
        warn_of_unknown_pages(self.site, edition, problems);

        let files = documents.into_iter().filter_map(|document| document.file);
        files.collect()
    }
}

impl<'w> WritePages<'w> {
    pub fn new(site: &'w Site, output: &'w Output, strictness: Strictness) -> Self {
        Self {
            site,
            renderer: site.renderer(Audience::Public),
            output,
            strictness,
        }
    }

    /// Counts the texts that only scripts have, and writes them if the edition's pages load them.
    fn write_script_texts<'a>(
        &'a self,
        edition: &OpenEdition<'a>,
        strictness: &Strictness,
        problems: &mut Diagnostics,
    ) -> BuiltDocument<'a> {
        let rendered = self
            .renderer
            .script_texts(edition.id, &edition.translator, problems);

        let mut file = None;
        let export = RuntimeFile::Shared.export(self.site.routes(), edition.id);
        if let Some(PlannedFile::RuntimeData(..)) = self.site.files.get(export.as_str()) {
            let source = self.site.settings.script_texts.clone().unwrap_or_default();
            file = self.write_rendered(&rendered, &source, export, strictness, problems);
        }
        BuiltDocument {
            file,
            tally: rendered.tally,
        }
    }

    fn write_document<'a>(
        &'a self,
        edition: &OpenEdition<'a>,
        strictness: &Strictness,
        placement: &Placement,
        problems: &mut Diagnostics,
    ) -> Result<BuiltDocument<'a>, Reported> {
        let rendered = self
            .renderer
            .document(placement, &edition.translator, problems)?;

        let source =
            self.site.routes().documents[placement.document].under(&self.site.settings.source);
        let export = placement.export.clone();
        Ok(BuiltDocument {
            file: self.write_rendered(&rendered, &source, export, strictness, problems),
            tally: rendered.tally,
        })
    }

    /// There is no file for what has an error or is withheld.
    fn write_rendered(
        &self,
        rendered: &Rendered,
        source: &Path,
        export: SitePath,
        strictness: &Strictness,
        problems: &mut Diagnostics,
    ) -> Option<BuiltFile> {
        let html = rendered.html.as_ref().ok()?;
        if strictness.withholds(source, rendered, problems) {
            return None;
        }
        self.write(export, html, problems).ok()
    }

    fn write(
        &self,
        export: SitePath,
        text: &str,
        problems: &mut Diagnostics,
    ) -> Result<BuiltFile, Reported> {
        let (written, fingerprint) =
            problems.record(self.output.write_traced(&export, text.as_bytes()))?;
        Ok(BuiltFile {
            export,
            fingerprint,
            written,
        })
    }
}

fn report(
    renderer: &Renderer,
    edition: &OpenEdition,
    pages: &[DonePage<Vec<BuiltFile>>],
    documents: &[BuiltDocument],
    problems: &mut Diagnostics,
) {
    let summarize = |document: &BuiltDocument| Summary::of(&document.tally, &edition.units);
    let of_documents: Vec<Summary> = documents.iter().map(summarize).collect();

    let place_of = |position: usize, finding| {
        let Some(&DonePage { page, .. }) = pages.get(position) else {
            return documents.get(position - pages.len())?.tally.first(finding);
        };
        let route = Route {
            edition: edition.id,
            page,
        };
        let problems = &mut Diagnostics::default();
        let rendered = renderer.page_at(route, &edition.translator, problems);
        rendered.ok()?.tally.first(finding)
    };

    let of_pages = pages.iter().map(|done| done.summary);
    let warnings = FileWarnings {
        summaries: of_pages.chain(&of_documents).collect(),
        place_of: &place_of,
        is_bound: &|name| renderer.workspace.sources.is_bound(name),
        skips_documents: false,
        inherits: edition.translator.inherits(),
    };
    warnings.give(&edition.units, problems);
}

/// Warns of the pages that the language file lists and the site does not have.
fn warn_of_unknown_pages(site: &Site, edition: &OpenEdition, problems: &mut Diagnostics) {
    let sources = site.sources();
    // The name of a file with an error is not at hand.
    let Ok(script_texts) = sources.script_texts() else {
        return;
    };
    let documents = site.routes().documents.values();
    let other_files = documents.chain(script_texts.map(|texts| &texts.name));
    let other_files: FxHashSet<_> = other_files.map(SitePath::composed).collect();

    for PageListing { path, .. } in site.workspace.languages[edition.id].file.listings() {
        if sources.page_id(path).is_none()
            && !other_files.contains(&path.composed())
            && let Ok(Some(listed)) = edition.files.own.listed(path)
        {
            let hint = "if it was renamed or removed, `bob data update` follows it";
            problems.push(
                listed
                    .key
                    .warning(format!("the site has no page {path}"))
                    .hint(hint),
            );
        }
    }
}
