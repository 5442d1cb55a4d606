//! Finds, reads and compiles the pages of a site.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;

use super::cache::FileCache;
use super::documents::{DocumentCache, LoadedDocuments};
use super::late::LateProblems;
use super::loaded_pages::{LoadedPage, LoadedPages};
use super::{own_pages, script_texts};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::digest::Digest;
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::limits;
use crate::base::run::{Failure, Run};
use crate::base::source::SourceFile;
use crate::catalog::PageId;
use crate::files::{self, Found, SiteGlob, SitePath};
use crate::site::{CompiledPage, Switcher};
use crate::template::{Extraction, Template};

/// Where the pages are, and what to take from them.
#[derive(Clone, Debug)]
pub struct PageFolder {
    pub folder: PathBuf,
    /// Folders that hold no pages of the site, should they lie inside.
    pub passed_over: Vec<PathBuf>,
    /// The files that are no part of the site.
    pub exclude: Vec<SiteGlob>,
    /// The pages that count as assets.
    pub verbatim: Vec<SiteGlob>,
    /// The assets that are written in each language.
    pub documents: Vec<SiteGlob>,
    /// The file of the texts that only scripts have.
    pub script_texts: Option<PathBuf>,
    /// Whether a page in the folder of its language is that language's own.
    pub has_own_pages: bool,
    /// Whether language files list equal text once.
    pub ask_once: bool,
    /// The language of the pages, if the settings name it.
    pub language: Option<Language>,
    pub extraction: Extraction,
    pub switcher: Option<Switcher>,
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
        let mut found = files::walk(&self.folder, &self.passed_over, problems)?;

        let is_published = |file: &SitePath| !SiteGlob::any_covers(&self.exclude, file);
        found.pages.retain(is_published);
        found.assets.retain(is_published);

        let is_verbatim = |page: &mut SitePath| SiteGlob::any_covers(&self.verbatim, page);
        found.assets.extend(found.pages.extract_if(.., is_verbatim));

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

    /// Every page and document with all its text. It fails if any has an error, as that page's text would seem
    /// to be gone.
    pub fn load_text(&self, run: &mut Run) -> Result<LoadedPages, Failure> {
        let found = self.find(&mut run.problems)?;
        let mut pages = self.compile(&found.pages, Depth::Text, run);
        let cache = &mut DocumentCache::default();
        self.add_documents(&mut pages, &found.assets, cache, &mut run.problems);
        self.add_script_texts(&mut pages, &mut run.problems);

        run.problems.require_no_errors()?;
        self.refuse_empty(&pages)?;
        Ok(pages)
    }

    /// Reads the file that `script_texts` names, and adds its texts to the site's.
    pub(super) fn add_script_texts(&self, pages: &mut LoadedPages, problems: &mut Diagnostics) {
        if let Some(path) = &self.script_texts {
            pages.script_texts = Some(script_texts::load(path, problems));
        }
    }

    /// Reads the assets that `documents` names, and adds them to the site's pages.
    pub(super) fn add_documents(
        &self,
        pages: &mut LoadedPages,
        assets: &[SitePath],
        cache: &mut DocumentCache,
        problems: &mut Diagnostics,
    ) {
        if self.documents.is_empty() {
            return;
        }

        for glob in &self.documents {
            if !assets.iter().any(|asset| glob.covers(asset)) {
                let warning =
                    Diagnostic::warning(format!("no file matches `{glob}` of `documents`"));
                problems.push(warning.hint("check its spelling, or remove it"));
            }
        }

        let own_folders = pages.own_folders();
        let mut paths = Vec::new();
        for asset in assets {
            let folder = asset.split_first_folder().map(|(folder, _)| folder);
            let is_own = folder.is_some_and(|folder| own_folders.contains(folder));
            if !is_own && SiteGlob::any_covers(&self.documents, asset) {
                paths.push(asset);
            }
        }

        pages.documents =
            LoadedDocuments::read(&self.folder, &paths, &self.extraction, cache, problems);
    }

    /// A mistyped folder must not pass a check, or move every translation to `obsolete`.
    pub fn refuse_empty(&self, pages: &LoadedPages) -> Result<()> {
        if pages.list.is_empty() {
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
                let file = self.read(page, problems)?;
                self.compile_one(page, file, depth, problems).map(Arc::new)
            });
            (path, cached)
        });

        let mut list = IdVec::default();
        for (page, (_, cached)) in pages.iter().zip(&results) {
            list.push(LoadedPage::new(page.clone(), cached.value.clone()));
        }
        cache.replace(results);
        self.sort_by_language(list)
    }

    /// Finds the language of the site, and the pages that were written for another.
    pub(super) fn sort_by_language(&self, mut list: IdVec<PageId, LoadedPage>) -> LoadedPages {
        if self.has_own_pages {
            for page in list.values_mut() {
                page.own_language =
                    own_pages::language_of_folder(&page.path, page.stated_language());
            }
        }

        let language = self.language.clone().unwrap_or_else(|| {
            // Where every page is in a language's folder, all have a say.
            let are_all_own = list.values().all(|page| page.own_language.is_some());
            let sources = list
                .values()
                .filter(|page| are_all_own || page.own_language.is_none());
            site_language(sources.filter_map(LoadedPage::stated_language))
        });

        for page in list.values_mut() {
            page.own_language
                .take_if(|folder| own_pages::is_source_folder(folder, &language));
        }
        LoadedPages {
            folder: self.clone(),
            list,
            language,
            documents: LoadedDocuments::default(),
            script_texts: None,
            late_problems: LateProblems::default(),
        }
    }

    /// Compiles a page of which only the facts are in memory. Its problems have been reported.
    pub(super) fn compile_again(
        &self,
        page: &LoadedPage,
        late: &LateProblems,
    ) -> Result<Arc<CompiledPage>, Reported> {
        let path = page.path.under(&self.folder);
        let bytes = late.record(files::read_bytes(&path, limits::PAGE_BYTES))?;
        if page.digest != Some(Digest::of_bytes(&bytes)) {
            return Err(late.changed(&path));
        }

        let compiled = self.compile_bytes(&page.path, bytes, &mut Diagnostics::default());
        compiled.map_err(|_| late.changed(&path))
    }

    /// Compiles a page with its links, from the content of its file.
    pub(super) fn compile_bytes(
        &self,
        page: &SitePath,
        bytes: Vec<u8>,
        problems: &mut Diagnostics,
    ) -> Result<Arc<CompiledPage>, Reported> {
        let file = files::page_of(&page.under(&self.folder), bytes, problems);
        let file = problems.record(file)?;
        self.compile_one(page, file, Depth::Links, problems)
            .map(Arc::new)
    }

    fn compile_one(
        &self,
        page: &SitePath,
        file: SourceFile,
        depth: Depth,
        problems: &mut Diagnostics,
    ) -> Result<CompiledPage, Reported> {
        let has_documents = !self.documents.is_empty();

        let extraction = match depth {
            Depth::Bindings => None,
            Depth::Text => Some(&self.extraction),
            Depth::Links => {
                return CompiledPage::with_links(
                    file,
                    page,
                    &self.extraction,
                    self.switcher.as_ref(),
                    has_documents,
                    problems,
                );
            }
        };
        let template = Template::compile(file, extraction, problems)?;
        Ok(CompiledPage::without_links(template, has_documents))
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
