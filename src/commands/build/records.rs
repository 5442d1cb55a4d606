//! What one build leaves in `.bob/cache/` for the next, besides the workspace.
//!
//! It only lets a build leave alone a file that it would have written, and that it finds with the
//! recorded content.

use std::collections::BTreeMap;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::other_files::Copied;
use super::pages::BuiltFile;
use crate::files::SitePath;
use crate::workspace::CacheEntry;
use crate::workspace::pass::PassRecords;

/// All that a build has written.
#[derive(Default, Serialize, Deserialize)]
pub struct Records {
    pub pages: PassRecords<Vec<BuiltFile>>,
    /// The copies of assets, by their output paths.
    pub copies: BTreeMap<SitePath, Copied>,
}

impl CacheEntry for Records {
    const FILE_NAME: &str = "build";
}

impl Records {
    /// Forgets the stamps of the files that were written just before others could see them, as an
    /// edit in that same moment might not show.
    pub fn forget_unsettled(&mut self, published: SystemTime) {
        for file in self.pages.products_mut().flatten() {
            let stamp = &mut file.fingerprint.stamp;
            stamp.take_if(|stamp| !stamp.is_settled_at(published));
        }
        self.copies
            .retain(|_, copied| copied.copy.is_settled_at(published));
    }
}
