//! The keys of a pass's results. A result is valid as long as its key is the same.
//!
//! | The key of | Is the digest of |
//! |---|---|
//! | the pass | the task's key, the options that pages are compiled with, and the texts of scripts |
//! | an opening | the pass, and the files of the language and its parents |
//! | an edition | the pass, the task's mode, `"*"` without its units, and the parents' `"*"` |
//! | a page | the edition, the page, its sections, and the shared units that it has seen |
//! | a closing | the opening, the task's mode, and every page and document |
//!
//! bob's binary is in none, as the whole cache is for one binary.
//!
//! So an edit of a page or a translation renders the pages that it is in. A change to the plan of
//! the site, such as a new page or another `export`, renders them all.

use std::hash::Hash;

use super::records::{Dependency, Opening};
use crate::base::digest::{Digest, Digester};
use crate::render::{SharedDigests, Summary};
use crate::routes::{EditionId, Route};
use crate::workspace::loader::Workspace;
use crate::workspace::outline::Section;

/// Makes the keys of one pass.
pub struct Keys<'w> {
    workspace: &'w Workspace,
    pass: Digest,
}

impl<'w> Keys<'w> {
    pub fn new(workspace: &'w Workspace, task_key: Digest) -> Self {
        let sources = &workspace.sources;
        let options = (sources.folder.digest(), workspace.machine_text);
        let pass = Digest::of(&(task_key, options, sources.script_texts_digest()));
        Self { workspace, pass }
    }

    pub fn opening(&self, edition: EditionId) -> Digest {
        Digest::of(&(self.pass, edition, self.workspace.digest_of(edition)))
    }

    pub fn edition(&self, edition: EditionId, opening: &Opening, mode: &impl Hash) -> Digest {
        let frame = opening.shared.as_ref().map(|shared| shared.frame);

        let mut digester = Digester::default();
        digester.add(&(self.pass, edition, mode, frame, opening.shared_key));
        for (position, data) in self.workspace.lineage(edition).enumerate() {
            digester.add(&(&data.language, &data.file.path));

            let shared = data.file.shared_section();
            let is_parent = position > 0;
            // Only a file that is parsed whole can have aliases. With those, a unit's own bytes
            // do not tell whether it has changed.
            if is_parent || shared.is_some_and(Section::is_whole_file) {
                digester.add(&shared.map(|section| section.digest));
            }
        }
        digester.finish()
    }

    /// `edition` is the key of the page's edition, and `shared` are its units.
    pub fn page(
        &self,
        route: Route,
        edition: Digest,
        shared: &SharedDigests,
        dependency: Dependency,
        summary: &Summary,
    ) -> Digest {
        let page = &self.workspace.sources.pages[route.page];
        let mut digester = Digester::default();
        digester.add(&(edition, route.page, &page.path, page.digest, dependency));

        for data in self.workspace.lineage(route.edition) {
            let own = data.file.section_of(&page.path);
            digester.add(&own.map(|section| section.digest));

            if dependency == Dependency::AllShared {
                let shared = data.file.shared_section();
                digester.add(&own.map(|section| section.lines_before));
                digester.add(&shared.map(|section| (section.digest, section.lines_before)));
            }
        }

        for number in summary.seen() {
            digester.add(&shared.of_unit(number));
        }
        digester.finish()
    }

    pub fn closing(&self, opening: &Opening, mode: &impl Hash) -> Digest {
        Digest::of(&(opening.key, mode, self.workspace.sources.digest))
    }
}
