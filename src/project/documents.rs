//! Loads the files that `documents` names.

use std::path::Path;
use std::sync::Arc;

use super::cache::FileCache;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::ids::IdVec;
use crate::catalog::Page;
use crate::files::SitePath;
use crate::site::documents::{CompiledDocument, Form, Lender, Lenders, SearchIndex, Wording};
use crate::site::{DocumentId, PlannedDocument};
use crate::template::Extraction;

/// What the last load made of each document. `None` is a file of no kind that bob knows.
pub(super) type DocumentCache = FileCache<Option<CompiledDocument>>;

/// A document of the site. One with an error keeps its place, so that links to it stay right.
pub(super) struct LoadedDocument {
    pub path: SitePath,
    pub ready: Result<Ready, Reported>,
}

/// A document with all that it takes to write it.
pub(super) enum Ready {
    Form(Arc<Form>, Box<Wording>),
    SearchIndex(Arc<SearchIndex>),
}

impl Ready {
    fn new(compiled: CompiledDocument, lenders: &Lenders) -> Self {
        match compiled {
            CompiledDocument::Form(form) => {
                let wording = Wording::new(&form, lenders);
                Self::Form(form, Box::new(wording))
            }
            CompiledDocument::SearchIndex(index) => Self::SearchIndex(index),
        }
    }
}

impl LoadedDocument {
    pub fn is_search_index(&self) -> bool {
        matches!(self.ready, Ok(Ready::SearchIndex(_)))
    }
}

/// The documents of a site.
#[derive(Default)]
pub(super) struct LoadedDocuments(pub IdVec<DocumentId, LoadedDocument>);

impl LoadedDocuments {
    /// Reads these files of the site in `folder`. Those that have not changed come from `cache`.
    pub fn read(
        folder: &Path,
        paths: &[&SitePath],
        extraction: &Extraction,
        pages: &[Lender],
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

        let mut forms = Vec::new();
        for (_, cached) in &results {
            if let Ok(Some(CompiledDocument::Form(form))) = &cached.value {
                forms.push(&**form);
            }
        }
        let lenders = Lenders::find(&forms, pages);

        let mut list = IdVec::default();
        for (&path, (_, cached)) in paths.iter().zip(&results) {
            if let Some(compiled) = cached.value.clone().transpose() {
                list.push(LoadedDocument {
                    path: path.clone(),
                    ready: compiled.map(|compiled| Ready::new(compiled, &lenders)),
                });
            }
        }
        cache.replace(results);
        Self(list)
    }

    /// What they offer for translating. It fails if any has an error.
    pub fn texts(&self) -> Result<Vec<Page<'_>>, Reported> {
        let mut texts = Vec::new();

        for document in self.0.values() {
            match &document.ready {
                Ok(Ready::Form(_, wording)) => texts.push(Page {
                    path: &document.path,
                    file: wording.template.file(),
                    entries: wording.template.entries(),
                }),
                Ok(Ready::SearchIndex(_)) => {}
                Err(reported) => return Err(*reported),
            }
        }
        Ok(texts)
    }

    /// What the map of the site has to know of them, in their order.
    pub fn plan(&self) -> Vec<PlannedDocument> {
        let planned = |document: &LoadedDocument| PlannedDocument {
            path: document.path.clone(),
            is_search_index: document.is_search_index(),
        };
        self.0.values().map(planned).collect()
    }
}

fn unknown_kind(file: &Path) -> Diagnostic {
    Diagnostic::warning("`documents` names a file that bob cannot translate, so it is only copied")
        .in_file(file)
        .hint("bob knows RSS and Atom feeds, web manifests and MkDocs' search_index.json")
}
