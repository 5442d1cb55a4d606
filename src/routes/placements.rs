//! Where the documents of a site go: to the folder of each language, at the source's path.
//!
//! A source language that has a folder is also written at the root, where a feed's subscribers
//! still look for it.

use super::assets;
use super::edition::EditionId;
use super::map::{DocumentId, Routes};
use crate::files::SitePath;

/// One document in one language, and the output path that it is written to.
#[derive(Clone, Debug)]
pub struct Placement {
    pub document: DocumentId,
    pub edition: EditionId,
    pub export: SitePath,
}

/// Every document in one language.
pub fn of_edition(routes: &Routes, edition: EditionId) -> Vec<Placement> {
    let mut placements = Vec::new();

    for folder in document_folders(routes, edition) {
        for (document, path) in routes.documents.iter() {
            let export = path.below(folder);
            if !assets::has_own_asset_at(routes, &export) {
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

fn document_folders(routes: &Routes, edition: EditionId) -> Vec<&str> {
    let folder = routes.editions[edition].folder();
    if edition == routes.source && !folder.is_empty() && !routes.has_hosts() {
        return vec![folder, ""];
    }
    vec![folder]
}
