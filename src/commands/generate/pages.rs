//! Renders the pages that one data file lists, each into a temporary file.

use std::hash::BuildHasher;
use std::path::Path;

use rustc_hash::FxBuildHasher;

use super::exports::{PendingExport, StagedPage};
use crate::base::diagnostic::{Diagnostic, Diagnostics, count};
use crate::base::digest::Digest;
use crate::base::language::Language;
use crate::catalog::{ListedPage, Scope};
use crate::commands::strictness::Strictness;
use crate::features::CompiledPage;
use crate::files::{Output, SitePath};
use crate::render::{FileWarnings, PageJob, Rendered, Tally, Translator};
use crate::routes::Route;
use crate::template::NoHooks;
use crate::workspace::pass::{DonePage, OpenEdition, Task};
use crate::workspace::{PageListing, SectionedFile, Workspace};

/// The task of `html generate`.
pub struct StagePages<'s> {
    pub workspace: &'s Workspace,
    pub output: &'s Output,
    /// An empty list stands for all languages.
    pub languages: &'s [Language],
    pub strictness: Strictness,
}

impl<'s> Task for StagePages<'s> {
    /// There is none for a page that `--lang` leaves out, or whose `export` has an error.
    type Product = Option<PendingExport<'s>>;
    type Mode = Strictness;

    /// Nothing is cached, since a page is compared with its export either way.
    fn key(&self) -> Digest {
        Digest::default()
    }

    fn mode(&self, file: &Path, problems: &Diagnostics) -> Strictness {
        self.strictness.for_file(file, problems)
    }

    fn covers(&self, route: Route) -> bool {
        let path = &self.workspace.sources.pages[route.page].path;
        self.workspace.languages[route.edition]
            .file
            .section_of(path)
            .is_some()
    }

    fn do_page<'a>(
        &'a self,
        route: Route,
        page: &'a CompiledPage,
        translator: &Translator<'a>,
        strictness: &Strictness,
        problems: &mut Diagnostics,
    ) -> (Self::Product, Tally<'a>) {
        let path = &self.workspace.sources.pages[route.page].path;
        let language = translator.language(path, Some(&page.template));
        if !self.is_chosen(language.as_ref()) {
            return Default::default();
        }

        let listed = translator.data_of(path).ok().flatten();
        let export = match problems.record(Scope::export(listed)) {
            Ok(Some(export)) => export,
            Ok(None) => path.in_language(&language.clone().unwrap_or_else(Language::english)),
            Err(_) => return Default::default(),
        };

        let rendered = render(path, page, translator, problems);
        let is_withheld = strictness.withholds(page.template.file().path(), &rendered, problems);

        let mut content = None;
        if let Ok(html) = &rendered.html
            && !is_withheld
            && let Ok(staged) = problems.record(self.output.stage(&export, html.as_bytes()))
        {
            let hash = FxBuildHasher.hash_one(html);
            content = Some(StagedPage { hash, staged });
        }

        let candidate = PendingExport {
            export,
            file: self.workspace.languages[route.edition].file.name(),
            page: path,
            language,
            content,
        };
        (Some(candidate), rendered.tally)
    }

    /// Gives the errors and warnings for the data file as a whole.
    fn close(
        &self,
        edition: &OpenEdition,
        _: &Strictness,
        pages: &[DonePage<Self::Product>],
        problems: &mut Diagnostics,
    ) -> Self::Product {
        let sources = &self.workspace.sources;
        let file = &self.workspace.languages[edition.id].file;
        self.refuse_pages_without_template(edition, problems);

        let pages: Vec<_> = pages.iter().filter(|done| done.product.is_some()).collect();
        if pages.is_empty() && !self.languages.is_empty() {
            return None;
        }

        let place_of = |position: usize, finding| {
            let id = pages.get(position)?.page;
            let page = sources.page(id).ok()?;
            let problems = &mut Diagnostics::default();
            render(&sources.pages[id].path, page, &edition.translator, problems)
                .tally
                .first(finding)
        };
        let warnings = FileWarnings {
            summaries: pages.iter().map(|done| done.summary).collect(),
            place_of: &place_of,
            is_bound: &|name| sources.is_bound(name),
            skips_documents: file.listings().any(|listing| !listing.path.is_page()),
            inherits: edition.translator.inherits(),
        };
        warnings.give(&edition.units, problems);
        self.warn_of_unlisted(file, problems);
        None
    }
}

impl StagePages<'_> {
    fn is_chosen(&self, language: Option<&Language>) -> bool {
        self.languages.is_empty() || language.is_some_and(|own| self.languages.contains(own))
    }

    fn refuse_pages_without_template(&self, edition: &OpenEdition, problems: &mut Diagnostics) {
        let sources = &self.workspace.sources;

        for PageListing { path, .. } in self.workspace.languages[edition.id].file.listings() {
            if path.is_page()
                && sources.page_id(path).is_none()
                && self.is_chosen(edition.translator.language(path, None).as_ref())
                && let Ok(Some(ListedPage { key, .. })) = edition.files.own.listed(path)
            {
                let folder = sources.folder.folder.display();
                let error = key.error(format!("there is no template {} in {folder}", key.name()));
                problems.push(
                    error.hint("if the page was renamed or removed, `bob data update` follows it"),
                );
            }
        }
    }

    fn warn_of_unlisted(&self, file: &SectionedFile, problems: &mut Diagnostics) {
        let paths = self.workspace.sources.pages.values().map(|page| &page.path);
        let unlisted: Vec<&SitePath> = paths
            .filter(|path| file.section_of(path).is_none())
            .collect();
        let Some(first) = unlisted.first() else {
            return;
        };

        let cause = format!(
            "the file does not list {}, such as {first}",
            count(unlisted.len(), "template")
        );
        let hint = "only listed pages are generated; `bob data update` adds the others";
        problems.push(Diagnostic::warning(cause).in_file(file.name()).hint(hint));
    }
}

fn render<'a>(
    path: &SitePath,
    page: &'a CompiledPage,
    translator: &Translator<'a>,
    problems: &mut Diagnostics,
) -> Rendered<'a> {
    let job = PageJob {
        path,
        template: &page.template,
        default_language: None,
        hooks: &NoHooks,
    };
    translator.render(job, problems)
}
