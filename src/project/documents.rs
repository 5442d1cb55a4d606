//! Loads the files that `documents` names.

use std::path::Path;
use std::sync::OnceLock;

use super::cache::FileCache;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::ids::IdVec;
use crate::files::SitePath;
use crate::site::documents::{CompiledDocument, Form, Lenders, Wording};
use crate::site::{DocumentId, PlannedDocument};
use crate::template::Extraction;

/// What the last load made of each document. `None` is a file of no kind that bob knows.
pub(super) type DocumentCache = FileCache<Option<CompiledDocument>>;

/// A document of the site. One with an error keeps its place, so that links to it stay right.
pub(super) struct LoadedDocument {
    pub path: SitePath,
    pub compiled: Result<CompiledDocument, Reported>,
    /// That of a form. It is made on first use, as it takes the templates of other pages.
    pub wording: OnceLock<Wording>,
}

impl LoadedDocument {
    pub fn is_search_index(&self) -> bool {
        matches!(self.compiled, Ok(CompiledDocument::SearchIndex(_)))
    }
}

/// The documents of a site.
#[derive(Default)]
pub(super) struct LoadedDocuments {
    pub list: IdVec<DocumentId, LoadedDocument>,
    /// They are found when the first wording is made.
    pub lenders: OnceLock<Lenders>,
}

impl LoadedDocuments {
    /// Reads these files of the site in `folder`. Those that have not changed come from `cache`.
    pub fn read(
        folder: &Path,
        paths: &[&SitePath],
        extraction: &Extraction,
        cache: &mut DocumentCache,
        problems: &mut Diagnostics,
    ) -> Self {
        let results = problems.par_map(paths, |path, problems| {
            let file = path.under(folder);
            let cached = cache.load(&file, problems, |_, problems| {
                let document = CompiledDocument::read(folder, path, extraction, problems)?;
                if document.is_none() {
                    problems.push(unknown_kind(&file));
                }
                Ok(document)
            });
            (file, cached)
        });

        let mut list = IdVec::default();
        for (&path, (_, cached)) in paths.iter().zip(&results) {
            if let Some(compiled) = cached.value.clone().transpose() {
                list.push(LoadedDocument {
                    path: path.clone(),
                    compiled,
                    wording: OnceLock::new(),
                });
            }
        }
        cache.replace(results);
        Self {
            list,
            lenders: OnceLock::new(),
        }
    }

    pub fn forms(&self) -> Vec<&Form> {
        let mut forms = Vec::new();
        for document in self.list.values() {
            if let Ok(CompiledDocument::Form(form)) = &document.compiled {
                forms.push(&**form);
            }
        }
        forms
    }

    /// What the map of the site has to know of them, in their order.
    pub fn plan(&self) -> Vec<PlannedDocument> {
        let planned = |document: &LoadedDocument| PlannedDocument {
            path: document.path.clone(),
            is_search_index: document.is_search_index(),
        };
        self.list.values().map(planned).collect()
    }
}

fn unknown_kind(file: &Path) -> Diagnostic {
    Diagnostic::warning("`documents` names a file that bob cannot translate, so it is only copied")
        .in_file(file)
        .hint("bob knows RSS and Atom feeds, web manifests and MkDocs' search_index.json")
}
