//! Finds, reads and compiles the pages of a site.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::cache::FileCache;
use super::documents::{DocumentCache, LoadedDocuments};
use super::own_pages;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::base::source::SourceFile;
use crate::catalog::update::Rules;
use crate::catalog::{Page, PageId, Pages};
use crate::files::{self, Found, SiteGlob, SitePath};
use crate::site::documents::Lender;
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

        run.problems.require_no_errors()?;
        self.refuse_empty(&pages)?;
        Ok(pages)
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

        let lenders = pages.lenders();
        pages.documents = LoadedDocuments::read(
            &self.folder,
            &paths,
            &self.extraction,
            &lenders,
            cache,
            problems,
        );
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
                self.compile_one(page, depth, problems).map(Arc::new)
            });
            (path, cached)
        });

        let mut list = IdVec::default();
        for (page, (_, cached)) in pages.iter().zip(&results) {
            list.push(LoadedPage {
                path: page.clone(),
                compiled: cached.value.clone(),
                own_language: None,
            });
        }
        cache.replace(results);
        self.sort_by_language(list)
    }

    /// Finds the language of the site, and the pages that were written for another.
    fn sort_by_language(&self, mut list: IdVec<PageId, LoadedPage>) -> LoadedPages {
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
            list,
            language,
            documents: LoadedDocuments::default(),
            ask_once: self.ask_once,
        }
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
                return CompiledPage::with_links(
                    file,
                    page,
                    &self.extraction,
                    self.switcher.as_ref(),
                    problems,
                );
            }
        };
        Template::compile(file, extraction, problems).map(CompiledPage::without_links)
    }
}

struct LoadedPage {
    path: SitePath,
    compiled: Result<Arc<CompiledPage>, Reported>,
    /// The language that it was written for, if it is not one of the source's pages.
    own_language: Option<Language>,
}

impl LoadedPage {
    fn stated_language(&self) -> Option<&Language> {
        self.compiled.as_ref().ok()?.template.language()
    }
}

/// The pages of a site. One with an error keeps its place, so that links to it stay right.
pub struct LoadedPages {
    list: IdVec<PageId, LoadedPage>,
    language: Language,
    pub(super) documents: LoadedDocuments,
    ask_once: bool,
}

impl LoadedPages {
    pub fn get(&self, page: PageId) -> Result<&CompiledPage, Reported> {
        match &self.list[page].compiled {
            Ok(compiled) => Ok(compiled),
            Err(reported) => Err(*reported),
        }
    }

    /// The pages that have no error.
    pub fn sound(&self) -> impl Iterator<Item = (PageId, &CompiledPage)> {
        self.list
            .ids()
            .filter_map(|id| Some((id, self.get(id).ok()?)))
    }

    pub fn templates(&self) -> Vec<&Template> {
        self.sound().map(|(_, page)| &page.template).collect()
    }

    /// What the source's pages and documents offer for translating. It fails if any has an error.
    pub fn texts(&self) -> Result<Pages<'_>, Reported> {
        let mut pages = Pages::default();
        for (id, page) in self.list.iter() {
            let template = &self.get(id)?.template;
            if page.own_language.is_none() {
                pages.push(Page {
                    path: &page.path,
                    file: template.file(),
                    entries: template.entries(),
                });
            }
        }

        for document in self.documents.texts()? {
            pages.push(document);
        }
        Ok(pages)
    }

    /// The same without the pages that this language has its own version of.
    pub fn texts_for(&self, language: &Language) -> Result<Pages<'_>, Reported> {
        let mut replaced = FxHashSet::default();
        for page in self.list.values() {
            if page.own_language.as_ref() == Some(language)
                && let Some((_, inner)) = page.path.split_first_folder()
            {
                replaced.insert(inner.composed().into_owned());
            }
        }

        let pages = self.texts()?;
        let needed = pages
            .values()
            .filter(|page| !replaced.contains(&*page.path.composed()));
        Ok(needed.copied().collect())
    }

    /// The folders in which languages have pages of their own.
    fn own_folders(&self) -> FxHashSet<&str> {
        let own = self
            .list
            .values()
            .filter(|page| page.own_language.is_some());
        own.filter_map(|page| Some(page.path.split_first_folder()?.0))
            .collect()
    }

    /// The pages that every language translates, and so not those that one has replaced.
    fn lenders(&self) -> Vec<Lender<'_>> {
        let mut untranslated = FxHashSet::default();
        for page in self.list.values() {
            if page.own_language.is_some()
                && let Some((_, inner)) = page.path.split_first_folder()
            {
                untranslated.insert(inner.composed().into_owned());
                untranslated.insert(page.path.composed().into_owned());
            }
        }

        let mut lenders = Vec::new();
        for (page, compiled) in self.sound() {
            if !untranslated.contains(&*self.list[page].path.composed()) {
                let template = &compiled.template;
                lenders.push(Lender { page, template });
            }
        }
        lenders
    }

    /// How language files are brought in line with these pages.
    pub fn rules(&self) -> Rules<'_> {
        Rules {
            source_language: &self.language,
            ask_once: self.ask_once,
        }
    }

    /// The pages that were written for one language, each with that language.
    pub(super) fn own_pages(&self) -> Vec<(PageId, Language)> {
        let own = |(id, page): (PageId, &LoadedPage)| Some((id, page.own_language.clone()?));
        self.list.iter().filter_map(own).collect()
    }

    /// The source language: that of the settings, or else the one that most pages say they are in.
    pub fn language(&self) -> Language {
        self.language.clone()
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
