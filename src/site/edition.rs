//! An edition: the site in one language, and where its pages go.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::Diagnostics;
use crate::base::ids::define_id;
use crate::base::language::Language;
use crate::catalog::{DataFile, PageId, Scope};
use crate::files::SitePath;

define_id! {
    /// An edition of the site. The source language comes first, then the others by their tags.
    pub struct EditionId;
}

/// The site in one language.
#[derive(Clone, Debug)]
pub struct Edition {
    pub language: Language,
    /// What the language calls itself.
    pub name: String,
    /// Its language file. The source language needs none.
    pub file: Option<PathBuf>,
    /// Its folder with a slash, or empty at the root.
    pub(super) prefix: String,
    /// The exports that are not simply the prefix and the page's path.
    pub(super) renamed: FxHashMap<PageId, SitePath>,
}

impl Edition {
    /// An edition without a language file, in the folder of its language.
    pub fn new(language: Language) -> Self {
        Self {
            name: language.own_name(),
            prefix: format!("{language}/"),
            language,
            file: None,
            renamed: FxHashMap::default(),
        }
    }

    /// The edition that a language file describes.
    pub fn of<'p>(
        data: &DataFile,
        language: Language,
        pages: impl Iterator<Item = (PageId, &'p SitePath)>,
        problems: &mut Diagnostics,
    ) -> Self {
        let mut edition = Self::new(language);
        edition.file = Some(data.path().to_owned());

        for (id, page) in pages {
            let Ok(Some(export)) = problems.record(Scope::export(data.page(page))) else {
                continue;
            };
            let is_usual = export.as_str().strip_prefix(&edition.prefix) == Some(page.as_str());
            if !is_usual {
                edition.renamed.insert(id, export);
            }
        }
        edition
    }

    pub fn move_to_root(&mut self) {
        self.prefix.clear();
    }
}
