//! Loads the files that `documents` names.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::cached::{Cached, Input};
use super::page_folder::PageFolder;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::base::ids::IdVec;
use crate::base::limits;
use crate::features::documents::{CompiledDocument, DocumentTexts};
use crate::files::{SiteGlob, SitePath};
use crate::routes::DocumentId;

/// A document of the site. One with an error keeps its place, so that links to it stay right.
pub struct LoadedDocument {
    pub path: SitePath,
    pub compiled: Result<CompiledDocument, Reported>,
    pub(super) digest: Digest,
    /// Those of a text document. They are made on first use, as that takes the templates of other pages.
    pub(super) document_texts: OnceLock<DocumentTexts>,
}

impl LoadedDocument {
    pub fn is_search_index(&self) -> bool {
        matches!(self.compiled, Ok(CompiledDocument::SearchIndex(_)))
    }
}

/// Those of the `assets` that `documents` names, but for any in `own_folders`, where languages have
/// pages of their own. `cache` is brought up to date.
pub(super) fn load(
    folder: &PageFolder,
    assets: &[SitePath],
    own_folders: &FxHashSet<&str>,
    cache: &mut BTreeMap<SitePath, Cached<Option<CompiledDocument>>>,
    problems: &mut Diagnostics,
) -> IdVec<DocumentId, LoadedDocument> {
    for glob in &folder.documents {
        if !assets.iter().any(|asset| glob.covers(asset)) {
            let warning = Diagnostic::warning(format!("no file matches `{glob}` of `documents`"));
            problems.push(warning.hint("check its spelling, or remove it"));
        }
    }

    let mut paths: Vec<&SitePath> = assets.iter().collect();
    paths.retain(|asset| SiteGlob::any_covers(&folder.documents, asset));
    paths.retain(|asset| {
        let first_folder = asset.split_first_folder();
        !first_folder.is_some_and(|(name, _)| own_folders.contains(name))
    });

    let earlier = std::mem::take(cache);
    let results = problems.par_map(&paths, |&path, problems| {
        let input = Input::new(path.under(&folder.folder), limits::DATA_BYTES);
        Cached::load(&input, earlier.get(path), problems, |bytes, problems| {
            let extraction = &folder.options.extraction;
            let document =
                CompiledDocument::new(&folder.folder, path, bytes, extraction, problems)?;
            if document.is_none() {
                problems.push(unknown_kind(&input.path));
            }
            Ok(document)
        })
    });

    let mut documents = IdVec::default();
    for (path, result) in paths.into_iter().zip(results) {
        let mut digest = Digest::default();
        if let Ok(cached) = &result {
            digest = cached.fingerprint.digest;
            cache.insert(path.clone(), cached.clone());
        }
        if let Some(compiled) = result.map(|cached| cached.value).transpose() {
            documents.push(LoadedDocument {
                path: path.clone(),
                compiled,
                digest,
                document_texts: OnceLock::new(),
            });
        }
    }
    documents
}

fn unknown_kind(file: &Path) -> Diagnostic {
    Diagnostic::warning("`documents` names a file that bob cannot translate, so it is only copied")
        .in_file(file)
        .hint("bob knows RSS and Atom feeds, web manifests and MkDocs' search_index.json")
}
