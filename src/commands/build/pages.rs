//! Writes the pages and documents of each language.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::base::diagnostic::{Diagnostics, Reported};
use crate::catalog::PageId;
use crate::commands::strictness::Strictness;
use crate::files::{Fingerprint, Output, SitePath, Written};
use crate::project::incremental::{OpenEdition, Task};
use crate::site::runtime::DataFile;
use crate::site::{Audience, Placement, Rendered, Report, Route, Summary, Tally};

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
    pub output: &'w Output,
    pub strictness: Strictness,
}

/// The result of a document, or of the texts that only scripts have.
struct BuiltDocument<'a> {
    file: Option<BuiltFile>,
    tally: Tally<'a>,
}

impl Task for WritePages<'_> {
    type Product = Vec<BuiltFile>;
    type Mode = Strictness;

    fn mode(&self, file: &Path, problems: &Diagnostics) -> Strictness {
        self.strictness.for_file(file, problems)
    }

    fn still_stands(&self, files: &mut Vec<BuiltFile>) -> bool {
        for file in files {
            match self.output.recognise(&file.export, &file.fingerprint) {
                Some(present) => file.fingerprint = present,
                None => return false,
            }
        }
        true
    }

    fn do_page<'a>(
        &self,
        edition: &OpenEdition<'a>,
        strictness: &Strictness,
        route: Route,
        problems: &mut Diagnostics,
    ) -> Result<(Vec<BuiltFile>, Tally<'a>), Reported> {
        let project = edition.project;
        let routes = &project.routes;
        let rendered = project.render(&edition.translator, route, Audience::Public, problems)?;

        let source = routes.pages[route.page].under(&project.folder);
        let export = routes.export(route);
        let page = self.write_rendered(&rendered, &source, export, strictness, problems);
        let mut files = Vec::from_iter(page);

        // A page that keeps its earlier version keeps the data of that version too.
        if let Some(data) = &rendered.data
            && !files.is_empty()
        {
            let export = DataFile::Page(route.page).export(routes, route.edition);
            files.extend(self.write(export, data, problems).ok());
        }
        Ok((files, rendered.tally))
    }

    /// Writes the documents, and gives the warnings for the language file as a whole.
    fn close(
        &self,
        edition: &OpenEdition,
        strictness: &Strictness,
        pages: &[(PageId, &Summary)],
        problems: &mut Diagnostics,
    ) -> Vec<BuiltFile> {
        let placements = edition.project.routes.placements_in(edition.id);
        let results = problems.par_map(&placements, |placement, problems| {
            self.write_document(edition, strictness, placement, problems)
        });
        let mut documents: Vec<_> = results.into_iter().flatten().collect();

        // `--strict` judges it by its own problems alone.
        let mut own_problems = Diagnostics::default();
        documents.push(self.write_script_texts(edition, strictness, &mut own_problems));
        problems.extend(own_problems);

        report(edition, pages, &documents, problems);
        edition.warn_of_unknown_pages(problems);

        let files = documents.into_iter().filter_map(|document| document.file);
        files.collect()
    }
}

impl WritePages<'_> {
    /// Counts the texts that only scripts have, and writes them if the edition's pages load them.
    fn write_script_texts<'a>(
        &self,
        edition: &OpenEdition<'a>,
        strictness: &Strictness,
        problems: &mut Diagnostics,
    ) -> BuiltDocument<'a> {
        let project = edition.project;
        let rendered = project.render_script_texts(&edition.translator, edition.id, problems);

        let mut file = None;
        if project.has_runtime_data(edition.id, Audience::Public) {
            let source = project.script_texts_file.clone().unwrap_or_default();
            let export = DataFile::Shared.export(&project.routes, edition.id);
            file = self.write_rendered(&rendered, &source, export, strictness, problems);
        }
        BuiltDocument {
            file,
            tally: rendered.tally,
        }
    }

    fn write_document<'a>(
        &self,
        edition: &OpenEdition<'a>,
        strictness: &Strictness,
        placement: &Placement,
        problems: &mut Diagnostics,
    ) -> Result<BuiltDocument<'a>, Reported> {
        let project = edition.project;
        let rendered =
            project.render_document(&edition.translator, placement, Audience::Public, problems)?;

        let source = project.routes.documents[placement.document].under(&project.folder);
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
    edition: &OpenEdition,
    pages: &[(PageId, &Summary)],
    documents: &[BuiltDocument],
    problems: &mut Diagnostics,
) {
    let project = edition.project;
    let summarize = |document: &BuiltDocument| Summary::of(&document.tally, edition.units);
    let of_documents: Vec<Summary> = documents.iter().map(summarize).collect();

    let place_of = |position: usize, finding| {
        let Some(&(page, _)) = pages.get(position) else {
            return documents.get(position - pages.len())?.tally.first(finding);
        };
        let route = Route {
            edition: edition.id,
            page,
        };
        let problems = &mut Diagnostics::default();
        let rendered = project.render(&edition.translator, route, Audience::Public, problems);
        rendered.ok()?.tally.first(finding)
    };

    let of_pages = pages.iter().map(|&(_, summary)| summary);
    let report = Report {
        summaries: of_pages.chain(&of_documents).collect(),
        place_of: &place_of,
        is_bound: &|name| project.pages.is_bound(name),
        skips_documents: false,
        inherits: edition.translator.inherits(),
    };
    report.give(edition.units, problems);
}
