//! Finds, reads and compiles the pages of a site.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;

use super::cache::FileCache;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::base::source::SourceFile;
use crate::catalog::{Page, PageId, Pages};
use crate::files::{self, Found, SitePath};
use crate::site::CompiledPage;
use crate::template::{Extraction, Template};

/// Where the pages are, and what to take from them.
#[derive(Clone, Debug)]
pub struct PageFolder {
    pub folder: PathBuf,
    /// Folders that hold no pages of the site, should they lie inside.
    pub passed_over: Vec<PathBuf>,
    pub extraction: Extraction,
}

/// How much a command needs to know of each page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Only the values that a prepared template has bindings for.
    Bindings,
    /// All its text, whether it is prepared or plain.
    Text,
    /// Its text, and all that ties it to the rest of the site.
    Links,
}

impl PageFolder {
    pub fn find(&self, problems: &mut Diagnostics) -> Result<Found> {
        let found = files::walk(&self.folder, &self.passed_over, problems)?;

        if found.pages.is_empty() {
            let warning =
                Diagnostic::warning(format!("there are no pages in {}", self.folder.display()));
            problems.push(warning.hint("pages end in .html, .htm or .xhtml; check --input"));
        }
        Ok(found)
    }

    /// Where these files of the site are on the disk.
    pub fn paths(&self, files: &[SitePath]) -> Vec<PathBuf> {
        files.iter().map(|file| file.under(&self.folder)).collect()
    }

    pub fn read(
        &self,
        page: &SitePath,
        problems: &mut Diagnostics,
    ) -> Result<SourceFile, Reported> {
        let file = files::read_page(&page.under(&self.folder), problems);
        problems.record(file)
    }

    /// Every page with all its text. It fails if any has an error, as that page's text would seem
    /// to be gone.
    pub fn load_text(&self, run: &mut Run) -> Result<LoadedPages, Failure> {
        let found = self.find(&mut run.problems)?;
        let pages = self.compile(&found.pages, Depth::Text, run);

        run.problems.require_no_errors()?;
        self.refuse_empty(&pages)?;
        Ok(pages)
    }

    /// A mistyped folder must not pass a check, or move every translation to `obsolete`.
    pub fn refuse_empty(&self, pages: &LoadedPages) -> Result<()> {
        if pages.0.is_empty() {
            let error = Diagnostic::error("there is nothing to translate").in_file(&self.folder);
            return Err(error.hint("name the folder of the pages"));
        }
        Ok(())
    }

    pub fn compile(&self, pages: &[SitePath], depth: Depth, run: &mut Run) -> LoadedPages {
        self.compile_changed(pages, depth, &mut FileCache::default(), run)
    }

    /// Takes the pages that have not changed from `cache`, and leaves all pages there.
    pub(super) fn compile_changed(
        &self,
        pages: &[SitePath],
        depth: Depth,
        cache: &mut FileCache<Arc<CompiledPage>>,
        run: &mut Run,
    ) -> LoadedPages {
        let results = run.each(pages, |page, problems| {
            let path = page.under(&self.folder);
            let cached = cache.load(&path, problems, |_, problems| {
                self.compile_one(page, depth, problems).map(Arc::new)
            });
            (path, cached)
        });

        let mut loaded = IdVec::default();
        for (page, (_, cached)) in pages.iter().zip(&results) {
            loaded.push(LoadedPage {
                path: page.clone(),
                compiled: cached.value.clone(),
            });
        }
        cache.replace(results);
        LoadedPages(loaded)
    }

    fn compile_one(
        &self,
        page: &SitePath,
        depth: Depth,
        problems: &mut Diagnostics,
    ) -> Result<CompiledPage, Reported> {
        let file = self.read(page, problems)?;

        let extraction = match depth {
            Depth::Bindings => None,
            Depth::Text => Some(&self.extraction),
            Depth::Links => {
                return CompiledPage::with_links(file, page, &self.extraction, problems);
            }
        };
        Template::compile(file, extraction, problems).map(CompiledPage::without_links)
    }
}

struct LoadedPage {
    path: SitePath,
    compiled: Result<Arc<CompiledPage>, Reported>,
}

/// The pages of a site. One with an error keeps its place, so that links to it stay right.
pub struct LoadedPages(IdVec<PageId, LoadedPage>);

impl LoadedPages {
    pub fn get(&self, page: PageId) -> Result<&CompiledPage, Reported> {
        match &self.0[page].compiled {
            Ok(compiled) => Ok(compiled),
            Err(reported) => Err(*reported),
        }
    }

    /// The pages that have no error.
    pub fn sound(&self) -> impl Iterator<Item = (PageId, &CompiledPage)> {
        self.0.ids().filter_map(|id| Some((id, self.get(id).ok()?)))
    }

    pub fn templates(&self) -> Vec<&Template> {
        self.sound().map(|(_, page)| &page.template).collect()
    }

    /// What the pages offer for translating. It fails if any has an error.
    pub fn texts(&self) -> Result<Pages<'_>, Reported> {
        let mut pages = Pages::default();
        for (id, page) in self.0.iter() {
            let template = &self.get(id)?.template;
            pages.push(Page {
                path: &page.path,
                file: template.file(),
                entries: template.entries(),
            });
        }
        Ok(pages)
    }

    /// The language that the pages say they are in.
    pub fn language(&self) -> Language {
        site_language(
            self.sound()
                .filter_map(|(_, page)| page.template.language()),
        )
    }
}

/// The most common language, and of equally common ones the first. English if there is none.
pub fn site_language<'l>(languages: impl Iterator<Item = &'l Language>) -> Language {
    let mut counts = IndexMap::<&Language, usize>::new();
    for language in languages {
        *counts.entry(language).or_default() += 1;
    }

    // Of equal counts `max_by_key` takes the last, hence the reversal.
    match counts.into_iter().rev().max_by_key(|(_, count)| *count) {
        Some((language, _)) => language.clone(),
        None => Language::english(),
    }
}
