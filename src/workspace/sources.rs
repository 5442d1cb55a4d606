//! What a site is made from, besides its language files: its pages, assets, documents, and the
//! texts of its scripts.
//!
//! The facts of every page are at hand. Its template may not be, and [`Sources::page`] then
//! compiles it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::Cache;
use super::documents::{self, LoadedDocument};
use super::late::LateProblems;
use super::own_pages;
use super::page_folder::PageFolder;
use super::pages::{self, LoadedPage};
use super::purpose::Purpose;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Reported, Result};
use crate::base::digest::{Digest, Digester};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::base::source::Span;
use crate::catalog::update::Rules;
use crate::catalog::{Page, PageId, Pages};
use crate::features::documents::{CompiledDocument, DocumentTexts, PageTextIndex, TextDocument};
use crate::features::rtl::{InlineStyleAt, Style, StyledPages};
use crate::features::runtime::ScriptTexts;
use crate::features::{CompiledPage, PageFacts};
use crate::files::{self, SitePath};
use crate::routes::DocumentId;
use crate::settings::{SETTINGS_FILES, Settings};

/// The files of a site as they were at one moment.
pub struct Sources {
    pub folder: PageFolder,
    pub pages: IdVec<PageId, LoadedPage>,
    pub assets: Vec<SitePath>,
    pub documents: IdVec<DocumentId, LoadedDocument>,
    /// That of all that decides which texts the site offers.
    pub digest: Digest,
    pub(super) late: LateProblems,
    language: Language,
    /// The pages by the composed spelling of their paths.
    page_ids: FxHashMap<String, PageId>,
    script_texts: Option<Result<ScriptTexts, Reported>>,
    /// It is made when the texts of the first document are.
    page_texts: OnceLock<PageTextIndex>,
}

impl Sources {
    /// Every page and document, for a command that needs only their text. It fails if any has an
    /// error, as that page's text would seem to be gone.
    pub fn load_text(
        settings: &Settings,
        cache: &mut Cache,
        run: &mut Run,
    ) -> Result<Self, Failure> {
        let sources = Self::load(PageFolder::of(settings), Purpose::Text, cache, run)?;
        run.problems.require_no_errors()?;
        sources.refuse_empty()?;
        Ok(sources)
    }

    pub(super) fn load(
        folder: PageFolder,
        purpose: Purpose,
        cache: &mut Cache,
        run: &mut Run,
    ) -> Result<Self> {
        if std::mem::replace(&mut cache.options, folder.digest()) != folder.digest() {
            cache.pages.clear();
            cache.documents.clear();
        }

        let found = folder.find(&mut run.problems)?;
        let mut pages = pages::load(&folder, &found.pages, purpose, &mut cache.pages, run);
        let language = own_pages::sort_by_language(&mut pages, &folder);
        let page_ids = pages
            .iter()
            .map(|(id, page)| (page.path.composed().into_owned(), id));

        let problems = &mut run.problems;
        let mut assets = found.assets;
        hide(
            &mut assets,
            &folder.folder,
            folder.private.iter().map(PathBuf::as_path),
        );
        let own_folders = own_pages::folders(&pages);

        let mut sources = Self {
            documents: documents::load(
                &folder,
                &assets,
                &own_folders,
                &mut cache.documents,
                problems,
            ),
            script_texts: folder
                .script_texts
                .as_ref()
                .map(|path| ScriptTexts::load(path, problems)),
            page_ids: page_ids.collect(),
            folder,
            pages,
            assets,
            language,
            digest: Digest::default(),
            late: LateProblems::default(),
            page_texts: OnceLock::new(),
        };
        sources.digest = sources.digest_of_texts();
        Ok(sources)
    }

    fn digest_of_texts(&self) -> Digest {
        let mut digester = Digester::default();
        digester.add(&(self.folder.digest(), self.folder.ask_once, &self.language));
        digester.add(&self.script_texts_digest());

        for page in self.pages.values() {
            digester.add(&(&page.path, page.digest, &page.own_language));
        }
        for document in self.documents.values() {
            digester.add(&(&document.path, document.digest));
        }
        digester.finish()
    }

    pub(super) fn script_texts_digest(&self) -> Digest {
        let file = self
            .script_texts()
            .ok()
            .map(|texts| Some(texts?.template.file()));
        Digest::of(&file.map(|file| file.map(|file| (file.path(), file.text()))))
    }

    /// Takes the language files out of the assets, should they lie among the pages.
    pub(super) fn hide_assets<'p>(&mut self, files: impl Iterator<Item = &'p Path>) {
        hide(&mut self.assets, &self.folder.folder, files);
    }

    /// A mistyped folder must not pass a check, or move every translation to `obsolete`.
    pub fn refuse_empty(&self) -> Result<()> {
        if self.pages.is_empty() {
            let error =
                Diagnostic::error("there is nothing to translate").in_file(&self.folder.folder);
            return Err(error.hint("name the folder of the pages"));
        }
        Ok(())
    }

    /// Fails if a page, a document or the file of script texts has an error.
    pub fn require_no_errors(&self) -> Result<(), Reported> {
        for page in self.pages.ids() {
            self.facts(page)?;
        }
        for document in self.documents.values() {
            document.compiled.as_ref().map_err(|reported| *reported)?;
        }
        self.script_texts().map(drop)
    }

    /// Fails if a file had changed when it was read a second time. What was made of it must not be
    /// cached then.
    pub fn require_unchanged(&self, problems: &mut Diagnostics) -> Result<(), Reported> {
        let late = self.late.take();
        let result = late.require_no_errors();
        problems.extend(late);
        result
    }

    pub fn page_id(&self, path: &SitePath) -> Option<PageId> {
        self.page_ids.get(&*path.composed()).copied()
    }

    /// A compiled page, which stays in memory from now on.
    pub fn page(&self, id: PageId) -> Result<&CompiledPage, Reported> {
        match self.pages[id]
            .compiled
            .get_or_init(|| self.page_without_keeping(id))
        {
            Ok(compiled) => Ok(compiled),
            Err(reported) => Err(*reported),
        }
    }

    /// The same for a pass over all pages, which must not leave them all in memory.
    pub fn page_without_keeping(&self, id: PageId) -> Result<Arc<CompiledPage>, Reported> {
        self.facts(id)?;
        let page = &self.pages[id];
        match page.compiled.get() {
            Some(compiled) => compiled.clone(),
            None => page.compile_again(&self.folder, &self.late),
        }
    }

    pub fn facts(&self, page: PageId) -> Result<&PageFacts, Reported> {
        match &self.pages[page].facts {
            Ok(facts) => Ok(facts),
            Err(reported) => Err(*reported),
        }
    }

    /// The facts of the pages that have no error.
    pub fn all_facts(&self) -> impl Iterator<Item = (PageId, &PageFacts)> {
        self.pages
            .ids()
            .filter_map(|id| Some((id, self.facts(id).ok()?)))
    }

    /// Whether a hand-written binding of any page reads this key of its data.
    pub fn is_bound(&self, name: &str) -> bool {
        let mut keys = self.all_facts().flat_map(|(_, facts)| &facts.bound_keys);
        keys.any(|key| key == name)
    }

    /// The texts of a document, with the translations that it reuses from pages.
    pub fn document_texts<'p>(
        &'p self,
        document: &'p LoadedDocument,
        text_document: &TextDocument,
    ) -> &'p DocumentTexts {
        document.document_texts.get_or_init(|| {
            let page_texts = self.page_texts.get_or_init(|| self.page_texts());
            DocumentTexts::new(text_document, page_texts, &|page| {
                Ok(&self.page(page)?.template)
            })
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
        let ids: Vec<PageId> = self.pages.ids().collect();
        ids.par_iter().try_for_each(|&id| self.page(id).map(drop))?;

        let mut pages = Pages::default();
        for (id, page) in self.pages.iter() {
            let template = &self.page(id)?.template;
            if page.own_language.is_none() {
                pages.push(Page {
                    path: &page.path,
                    file: template.file(),
                    entries: template.entries(),
                });
            }
        }

        for document in self.documents.values() {
            let compiled = document.compiled.as_ref().map_err(|error| *error)?;
            if let CompiledDocument::Text(text_document) = compiled {
                let template = &self.document_texts(document, text_document).template;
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
        for page in self.pages.values() {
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

    /// The pages that every language translates, and so not those that one has replaced.
    fn page_texts(&self) -> PageTextIndex {
        let mut untranslated = FxHashSet::default();
        for page in self.pages.values() {
            if let Some(replaced) = page.replaced_path() {
                untranslated.insert(replaced);
                untranslated.insert(page.path.composed().into_owned());
            }
        }

        let mut page_texts = Vec::new();
        for (page, facts) in self.all_facts() {
            if !untranslated.contains(&*self.pages[page].path.composed()) {
                page_texts.push((page, facts.reusable_texts.as_slice()));
            }
        }

        let mut text_documents = Vec::new();
        for document in self.documents.values() {
            if let Ok(CompiledDocument::Text(text_document)) = &document.compiled {
                text_documents.push(&**text_document);
            }
        }
        PageTextIndex::find(&text_documents, &page_texts)
    }

    /// How language files are brought in line with these pages.
    pub fn rules(&self) -> Rules<'_> {
        Rules {
            source_language: &self.language,
            ask_once: self.folder.ask_once,
        }
    }

    /// The source language: that of the settings, or else the one that most pages say they are in.
    pub fn language(&self) -> Language {
        self.language.clone()
    }
}

impl StyledPages for Sources {
    fn styles(&self) -> Vec<(PageId, &[Style])> {
        let all = self.all_facts();
        all.map(|(id, facts)| (id, facts.styles.as_slice()))
            .collect()
    }

    fn inline_css(&self, page: PageId, style: InlineStyleAt) -> Option<&str> {
        self.page(page).ok()?.inline_css(style)
    }

    fn place(&self, page: PageId, span: Span) -> Place {
        match self.page(page) {
            Ok(compiled) => Place::new(compiled.template.file(), span),
            Err(_) => Place::file(self.pages[page].path.under(&self.folder.folder)),
        }
    }
}

/// Takes any settings file, and the `private` files, out of the assets of the site in `folder`.
fn hide<'p>(assets: &mut Vec<SitePath>, folder: &Path, private: impl Iterator<Item = &'p Path>) {
    let private: Vec<PathBuf> = private.map(files::resolved).collect();

    assets.retain(|asset| {
        // The extension comes first, because resolving a path asks the disk.
        if !asset.has_extension(&["yaml", "yml", "toml", "json", "csv", "tsv", "txt"]) {
            return true;
        }
        !SETTINGS_FILES.contains(&asset.name())
            && !private.contains(&files::resolved(&asset.under(folder)))
    });
}
