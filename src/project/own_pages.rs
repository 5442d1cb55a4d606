//! Tells the pages that someone wrote for one language from those that are to be translated.
//!
//! Under `own_pages: true`, `de/legal.html` is German's own if its `<html lang>` is German.

use crate::base::language::Language;
use crate::base::locale;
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
