//! The keys of a pass's results. A result stands as long as its key is the same.
//!
//! | The key of | Is the digest of |
//! |---|---|
//! | the site | all of [`Routes`](crate::site::Routes), and the texts of scripts |
//! | an opening | the site, and the files of the language and its parents |
//! | an edition | the site, the task's mode, `"*"` without its units, and the parents' `"*"` |
//! | a page | the edition, the page, its sections, and the shared units that it has seen |
//! | a closing | the opening, the task's mode, and every page and document |
//!
//! The settings and bob's binary are in none, as the whole cache is for one of each.
//!
//! So an edit of a page or a translation renders the pages that it is in. A change to the map of
//! the site, such as a new page or another `export`, renders them all.

use std::hash::Hash;

use super::Site;
use super::records::{Opening, Reach};
use crate::base::digest::{Digest, Digester};
use crate::catalog::PageId;
use crate::site::documents::CompiledDocument;
use crate::site::{EditionId, SharedDigests, Summary};

/// What all editions depend on.
pub struct SiteKeys {
    map: Digest,
    contents: Digest,
}

impl SiteKeys {
    pub fn of(site: &Site) -> Self {
        let pages = &site.project.pages;
        let listed = pages.script_texts().ok();
        let script_texts = listed.map(|listed| Some(listed?.template.file().text()));

        let mut contents = Digester::default();
        for page in pages.list.values() {
            contents.add(&page.digest);
        }
        for document in pages.documents.list.values() {
            contents.add(&document.compiled.as_ref().ok().map(CompiledDocument::text));
        }

        Self {
            map: Digest::of(&(Digest::of_printed(&site.project.routes), script_texts)),
            contents: contents.finish(),
        }
    }

    /// `lineage` is an edition, and then those that it inherits from.
    pub fn opening(&self, site: &Site, lineage: &[EditionId]) -> Digest {
        let mut digester = Digester::default();
        digester.add(&(self.map, lineage));
        for &edition in lineage {
            digester.add(&site.files[edition].digest);
        }
        digester.finish()
    }

    pub fn edition(
        &self,
        site: &Site,
        lineage: &[EditionId],
        opening: &Opening,
        mode: &impl Hash,
    ) -> Digest {
        let frame = opening.shared.as_ref().map(|shared| shared.frame);

        let mut digester = Digester::default();
        digester.add(&(self.map, lineage, mode, frame, opening.scripts));
        for (position, &edition) in lineage.iter().enumerate() {
            let shared = site.files[edition].shared_part();
            let is_parent = position > 0;
            // Only a file that is parsed whole can have aliases. With those, a unit's own bytes
            // do not tell whether it has changed.
            if is_parent || shared.is_some_and(|part| part.is_whole_file) {
                digester.add(&shared.map(|part| part.digest));
            }
        }
        digester.finish()
    }

    pub fn closing(&self, opening: &Opening, mode: &impl Hash) -> Digest {
        Digest::of(&(opening.key, mode, self.contents))
    }
}

/// Makes the keys of one edition's pages.
pub struct PageKeys<'k> {
    pub site: &'k Site,
    pub lineage: &'k [EditionId],
    pub edition: Digest,
    pub shared: &'k SharedDigests,
}

impl PageKeys<'_> {
    pub fn of(&self, page: PageId, reach: Reach, summary: &Summary) -> Digest {
        let loaded = &self.site.project.pages.list[page];
        let mut digester = Digester::default();
        digester.add(&(self.edition, page, loaded.digest, reach));

        for &edition in self.lineage {
            let file = &self.site.files[edition];
            let own = file.part_of(&loaded.path);
            digester.add(&own.map(|part| part.digest));

            if reach == Reach::AllShared {
                let shared = file.shared_part();
                digester.add(&own.map(|part| part.lines_before));
                digester.add(&shared.map(|part| (part.digest, part.lines_before)));
            }
        }

        for number in summary.seen() {
            digester.add(&self.shared.of_unit(number));
        }
        digester.finish()
    }
}
