//! Works out new hashes: `integrity` values for the files that an edition loads in place of others,
//! and those that the server's content security policies need for rewritten inline code.

use base64::prelude::{BASE64_STANDARD, Engine};
use indexmap::IndexSet;
use rayon::prelude::*;
use sha2::{Digest, Sha384};

use super::bundling::Files;
use super::loaded::Project;
use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::limits;
use crate::catalog::PageId;
use crate::files;
use crate::site::hosting::policy::{NewHashes, SourceCode};
use crate::site::{Audience, CheckedFile, Route, Writer};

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

    /// They cover every language, whichever pages this build renders.
    pub(super) fn new_policy_hashes(&self) -> NewHashes {
        if self.routes.policy_hashes.is_empty() {
            return NewHashes::default();
        }

        let pages: Vec<PageId> = self.pages.sound().map(|(page, _)| page).collect();
        let of_pages = pages.par_iter().map(|&page| self.policy_hashes_of(page));
        of_pages.reduce(NewHashes::default, NewHashes::merged)
    }

    fn policy_hashes_of(&self, id: PageId) -> NewHashes {
        let mut hashes = NewHashes::default();
        let Ok(page) = self.pages.get_without_keeping(id) else {
            return hashes;
        };
        let code = SourceCode::of(page.template.file());
        if !code.is_listed_in(&self.routes.policy_hashes) {
            return hashes;
        }

        for edition in self.routes.editions.ids() {
            let route = Route { edition, page: id };
            if self.routes.counterpart(id, edition) == Some(route) {
                let export = self.routes.export(route);
                let writer = Writer::new(
                    &self.routes,
                    route,
                    export.folder(),
                    &page.links,
                    Audience::Public,
                );
                let rewritten = page.template.render(&[], None, &writer);
                hashes = hashes.merged(code.new_hashes(rewritten));
            }
        }
        hashes
    }
}

fn hash_of(content: &[u8]) -> String {
    format!("sha384-{}", BASE64_STANDARD.encode(Sha384::digest(content)))
}
