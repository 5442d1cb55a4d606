//! An edition: the site in one language, and where its pages go.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::base_url::BaseUrl;
use crate::base::ids::define_id;
use crate::base::language::Language;
use crate::base::locale;
use crate::catalog::PageId;
use crate::files::SitePath;
use crate::message::pseudo::Pseudo;

define_id! {
    /// An edition of the site. The source language comes first, then the others by their tags.
    pub struct EditionId;
}

impl EditionId {
    pub const SOURCE: Self = Self(0);
}

/// The site in one language.
#[derive(Clone, Debug, Hash)]
pub struct Edition {
    pub language: Language,
    /// What the language calls itself.
    pub name: String,
    /// Its language file. The source language needs none.
    pub file: Option<PathBuf>,
    /// The address of its own, under `hosts`. Its folder is then the root of that address.
    pub host: Option<BaseUrl>,
    /// Its folder with a slash, or empty at the root.
    pub(super) prefix: String,
    /// The exports that are not simply the prefix and the page's path.
    pub(super) renamed: BTreeMap<PageId, SitePath>,
    /// The language and its parents, which name the variants of assets that it may use.
    pub(super) variant_tags: Vec<Language>,
    pub is_pseudo: bool,
}

impl Edition {
    /// An edition without a language file, in the folder of its language.
    pub fn new(language: Language) -> Self {
        let mut variant_tags = vec![language.clone()];
        variant_tags.extend(locale::parents(&language));

        Self {
            name: language.own_name(),
            file: None,
            host: None,
            prefix: format!("{language}/"),
            renamed: BTreeMap::default(),
            variant_tags,
            is_pseudo: Pseudo::of(&language).is_some(),
            language,
        }
    }

    /// Takes note of the `export` that the language file gives the page at `path`.
    pub fn set_export(&mut self, page: PageId, path: &SitePath, export: &SitePath) {
        let is_usual = export.as_str().strip_prefix(&self.prefix) == Some(path.as_str());
        if !is_usual {
            self.renamed.insert(page, export.clone());
        }
    }

    pub fn move_to_root(&mut self) {
        self.prefix.clear();
    }

    /// Its folder in the output, with a slash. It is empty for a source language at the root.
    pub fn folder(&self) -> &str {
        &self.prefix
    }

    /// The folder of the output that is uploaded to its address.
    pub fn host_folder(&self) -> &str {
        if self.host.is_some() {
            &self.prefix
        } else {
            ""
        }
    }
}
