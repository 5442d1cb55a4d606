//! The pages of a site once they are loaded, with its documents and the texts of its scripts.
//!
//! The facts of every page are at hand. Its template may not be, since a build compiles only the
//! pages that it needs and drops them again. [`LoadedPages::get`] then compiles it.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::documents::{LoadedDocument, LoadedDocuments};
use super::late::LateProblems;
use super::pages::PageFolder;
use crate::base::diagnostic::Reported;
use crate::base::digest::Digest;
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::catalog::update::Rules;
use crate::catalog::{Page, PageId, Pages};
use crate::files::SitePath;
use crate::site::documents::{CompiledDocument, Form, Lenders, Wording};
use crate::site::runtime::ScriptTexts;
use crate::site::{CompiledPage, PageFacts};

/// One page of a site.
pub(super) struct LoadedPage {
    pub path: SitePath,
    pub facts: Result<Arc<PageFacts>, Reported>,
    pub compiled: OnceLock<Result<Arc<CompiledPage>, Reported>>,
    /// That of the bytes which the facts are from. Only a build needs it.
    pub digest: Option<Digest>,
    /// The language that it was written for, if it is not one of the source's pages.
    pub own_language: Option<Language>,
}

impl LoadedPage {
    /// A page that stays in memory.
    pub fn new(path: SitePath, compiled: Result<Arc<CompiledPage>, Reported>) -> Self {
        Self {
            path,
            facts: compiled.clone().map(|page| page.facts.clone()),
            compiled: OnceLock::from(compiled),
            digest: None,
            own_language: None,
        }
    }

    pub fn stated_language(&self) -> Option<&Language> {
        self.facts.as_ref().ok()?.language.as_ref()
    }

    /// The composed path of the source's page that this one stands in for, if it is a language's own.
    fn replaced_path(&self) -> Option<String> {
        self.own_language.as_ref()?;
        let (_, inner) = self.path.split_first_folder()?;
        Some(inner.composed().into_owned())
    }
}

/// The pages of a site. One with an error keeps its place, so that links to it stay right.
pub struct LoadedPages {
    pub(super) folder: PageFolder,
    pub(super) list: IdVec<PageId, LoadedPage>,
    pub(super) language: Language,
    pub(super) documents: LoadedDocuments,
    pub(super) script_texts: Option<Result<ScriptTexts, Reported>>,
    pub(super) late_problems: LateProblems,
}

impl LoadedPages {
    pub fn get(&self, id: PageId) -> Result<&CompiledPage, Reported> {
        let page = &self.list[id];
        self.facts(id)?;

        let compile = || self.folder.compile_again(page, &self.late_problems);
        match page.compiled.get_or_init(compile) {
            Ok(compiled) => Ok(compiled),
            Err(reported) => Err(*reported),
        }
    }

    /// The same for a pass over all pages, which must not leave them all in memory.
    pub(super) fn get_without_keeping(&self, id: PageId) -> Result<Arc<CompiledPage>, Reported> {
        let page = &self.list[id];
        match page.compiled.get() {
            Some(compiled) => compiled.clone(),
            None => self.folder.compile_again(page, &self.late_problems),
        }
    }

    pub fn facts(&self, page: PageId) -> Result<&PageFacts, Reported> {
        match &self.list[page].facts {
            Ok(facts) => Ok(facts),
            Err(reported) => Err(*reported),
        }
    }

    /// The pages that have no error.
    pub fn sound(&self) -> impl Iterator<Item = (PageId, &PageFacts)> {
        self.list
            .ids()
            .filter_map(|id| Some((id, self.facts(id).ok()?)))
    }

    /// Whether a hand-written binding of any page reads this key of its data.
    pub fn is_bound(&self, name: &str) -> bool {
        let mut keys = self.sound().flat_map(|(_, facts)| &facts.bound_keys);
        keys.any(|key| key == name)
    }

    /// The texts of a document that is a form, as the pages make them.
    pub(super) fn wording<'p>(&'p self, document: &'p LoadedDocument, form: &Form) -> &'p Wording {
        document.wording.get_or_init(|| {
            let lenders = self.documents.lenders.get_or_init(|| self.lenders());
            Wording::new(form, lenders, &|page| Ok(&self.get(page)?.template))
        })
    }

    /// The texts that only scripts have, if the settings name a file of them.
    pub fn script_texts(&self) -> Result<Option<&ScriptTexts>, Reported> {
        match &self.script_texts {
            Some(Ok(listed)) => Ok(Some(listed)),
            Some(Err(reported)) => Err(*reported),
            None => Ok(None),
        }
    }

    /// What the source's pages, documents and scripts offer for translating. It fails if any has an error.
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

        for document in self.documents.list.values() {
            let compiled = document.compiled.as_ref().map_err(|error| *error)?;
            if let CompiledDocument::Form(form) = compiled {
                let template = &self.wording(document, form).template;
                pages.push(Page {
                    path: &document.path,
                    file: template.file(),
                    entries: template.entries(),
                });
            }
        }
        if let Some(listed) = self.script_texts()? {
            pages.push(Page {
                path: &listed.name,
                file: listed.template.file(),
                entries: listed.template.entries(),
            });
        }
        Ok(pages)
    }

    /// The same without the pages that this language has its own version of.
    pub fn texts_for(&self, language: &Language) -> Result<Pages<'_>, Reported> {
        let mut replaced = FxHashSet::default();
        for page in self.list.values() {
            if page.own_language.as_ref() == Some(language) {
                replaced.extend(page.replaced_path());
            }
        }

        let pages = self.texts()?;
        let needed = pages
            .values()
            .filter(|page| !replaced.contains(&*page.path.composed()));
        Ok(needed.copied().collect())
    }

    /// The folders in which languages have pages of their own.
    pub(super) fn own_folders(&self) -> FxHashSet<&str> {
        let own = self
            .list
            .values()
            .filter(|page| page.own_language.is_some());
        own.filter_map(|page| Some(page.path.split_first_folder()?.0))
            .collect()
    }

    /// The pages that every language translates, and so not those that one has replaced.
    fn lenders(&self) -> Lenders {
        let mut untranslated = FxHashSet::default();
        for page in self.list.values() {
            if let Some(replaced) = page.replaced_path() {
                untranslated.insert(replaced);
                untranslated.insert(page.path.composed().into_owned());
            }
        }

        let mut lenders = Vec::new();
        for (page, facts) in self.sound() {
            if !untranslated.contains(&*self.list[page].path.composed()) {
                lenders.push((page, facts.lent_texts.as_slice()));
            }
        }
        Lenders::find(&self.documents.forms(), &lenders)
    }

    /// How language files are brought in line with these pages.
    pub fn rules(&self) -> Rules<'_> {
        Rules {
            source_language: &self.language,
            ask_once: self.folder.ask_once,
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
