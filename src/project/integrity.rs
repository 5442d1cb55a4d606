//! Works out new `integrity` hashes for the files that an edition loads in place of others.

use base64::prelude::{BASE64_STANDARD, Engine};
use indexmap::IndexSet;
use sha2::{Digest, Sha384};

use super::bundling::Files;
use super::loaded::Project;
use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::limits;
use crate::files;
use crate::site::CheckedFile;

impl Project {
    /// `bundles` are by their source paths, and `generated` by their output paths.
    pub(super) fn renew_hashes(
        &mut self,
        bundles: &Files,
        generated: &Files,
        problems: &mut Diagnostics,
    ) {
        let mut checked = IndexSet::new();
        for (id, facts) in self.pages.sound() {
            checked.extend(self.routes.checked_files(id, facts));
        }

        for file in checked {
            if let Ok(Some(hash)) = problems.record(self.new_hash(&file, bundles, generated)) {
                self.routes.hashes.insert(file, hash);
            }
        }
    }

    /// There is none if the built page loads the very bytes that the source names.
    fn new_hash(
        &self,
        file: &CheckedFile,
        bundles: &Files,
        generated: &Files,
    ) -> Result<Option<String>> {
        if let Some(content) = generated.get(file.output.as_str()) {
            let is_same = bundles.get(file.source.as_str()) == Some(content);
            return Ok((!is_same).then(|| hash_of(content)));
        }

        let Some(asset) = self.routes.asset_at(&file.output) else {
            return Ok(None);
        };
        if asset.composed() == files::composed(&file.source) {
            return Ok(None);
        }
        let content = files::read_bytes(&asset.under(&self.folder), limits::DATA_BYTES)?;
        Ok(Some(hash_of(&content)))
    }
}

fn hash_of(content: &[u8]) -> String {
    format!("sha384-{}", BASE64_STANDARD.encode(Sha384::digest(content)))
}
