//! Tells the pages that someone wrote for one language from those that are to be translated.
//!
//! Under `own_pages: true`, `de/legal.html` is German's own if its `<html lang>` is German.

use rustc_hash::FxHashSet;

use super::page_folder::{PageFolder, site_language};
use super::pages::LoadedPage;
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::locale;
use crate::catalog::PageId;
use crate::files::SitePath;

/// The language that a page's folder names, if the page says that it is in that language.
pub fn language_of_folder(page: &SitePath, stated: Option<&Language>) -> Option<Language> {
    let (folder, _) = page.split_first_folder()?;
    let language = Language::guess(folder)?;
    (stated?.primary() == language.primary()).then_some(language)
}

/// A site may keep its source under `en/`, and those pages are translated like any others.
pub fn is_source_folder(folder: &Language, source: &Language) -> bool {
    folder == source || locale::parents(source).contains(folder)
}

/// Marks the pages that were written for another language than the site's, and returns the site's.
pub(super) fn sort_by_language(
    pages: &mut IdVec<PageId, LoadedPage>,
    folder: &PageFolder,
) -> Language {
    if folder.has_own_pages {
        for page in pages.values_mut() {
            page.own_language = language_of_folder(&page.path, page.stated_language());
        }
    }

    let language = folder.language.clone().unwrap_or_else(|| {
        // Where every page is in a language's folder, all have a say.
        let are_all_own = pages.values().all(|page| page.own_language.is_some());
        let sources = pages
            .values()
            .filter(|page| are_all_own || page.own_language.is_none());
        site_language(sources.filter_map(LoadedPage::stated_language))
    });

    for page in pages.values_mut() {
        page.own_language
            .take_if(|folder| is_source_folder(folder, &language));
    }
    language
}

/// The folders in which languages have pages of their own.
pub(super) fn folders(pages: &IdVec<PageId, LoadedPage>) -> FxHashSet<&str> {
    let own = pages.values().filter(|page| page.own_language.is_some());
    own.filter_map(|page| Some(page.path.split_first_folder()?.0))
        .collect()
}
