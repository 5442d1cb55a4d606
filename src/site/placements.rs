//! Where the documents of a site go: to the folder of each language, at the source's path.
//!
//! A source language that has a folder is also written at the root, where a feed's subscribers
//! still look for it.

use super::edition::EditionId;
use super::routes::{DocumentId, Routes};
use crate::files::{SitePath, composed};
use crate::links::decode;

/// One document in one language, and the output path that it is written to.
#[derive(Clone, Debug)]
pub struct Placement {
    pub document: DocumentId,
    pub edition: EditionId,
    pub export: SitePath,
}

impl Routes {
    /// Every document in every language.
    pub fn placements(&self) -> impl Iterator<Item = Placement> {
        self.editions
            .ids()
            .flat_map(|edition| self.placements_in(edition))
    }

    /// Every document in one language.
    pub fn placements_in(&self, edition: EditionId) -> Vec<Placement> {
        let mut placements = Vec::new();

        for folder in self.document_folders(edition) {
            for (document, path) in self.documents.iter() {
                let export = path.below(folder);
                if !self.has_own_asset_at(&export) {
                    placements.push(Placement {
                        document,
                        edition,
                        export,
                    });
                }
            }
        }
        placements
    }

    /// The document that is written to an output path.
    pub fn placement_at(&self, path: &str) -> Option<Placement> {
        for edition in self.editions.ids() {
            for folder in self.document_folders(edition) {
                if let Some(inner) = path.strip_prefix(folder)
                    && let Some(&document) = self.document_ids.get(&*composed(inner))
                    && let export = self.documents[document].below(folder)
                    && !self.has_own_asset_at(&export)
                {
                    return Some(Placement {
                        document,
                        edition,
                        export,
                    });
                }
            }
        }
        None
    }

    fn document_folders(&self, edition: EditionId) -> Vec<&str> {
        let folder = self.editions[edition].folder();
        if edition == self.source && !folder.is_empty() && !self.has_hosts() {
            return vec![folder, ""];
        }
        vec![folder]
    }

    /// Whether a URL path of the source leads to a document.
    pub(super) fn is_document(&self, path: &str) -> bool {
        !self.documents.is_empty() && self.document_ids.contains_key(&*composed(&decode(path)))
    }

    /// Whether this URL path of the source is the root of an MkDocs site whose index bob writes.
    pub(super) fn has_search_index_below(&self, folder: &str) -> bool {
        let search = format!("{}search/", decode(folder));
        self.search_folders.contains(&*composed(&search))
    }
}
