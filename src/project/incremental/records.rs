//! What a pass over the pages leaves for the next build: each result with the key of all that it
//! depended on. `keys` says what goes into which.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::digest::Digest;
use crate::base::ids::Id;
use crate::base::language::Language;
use crate::catalog::PageId;
use crate::site::{SharedDigests, Summary};

/// The results of a task for each language, by its tag. `P` is what the task makes of a page.
#[derive(Default, Serialize, Deserialize)]
pub struct PassRecords<P>(pub(super) BTreeMap<String, EditionRecord<P>>);

/// The results for one edition.
#[derive(Default, Serialize, Deserialize)]
pub struct EditionRecord<P> {
    pub(super) opening: Option<Opening>,
    /// By the pages' ids. A page that has an error, or is not in this edition, has none.
    pub(super) pages: Vec<Option<PageResult<P>>>,
    pub(super) closing: Option<Closing<P>>,
}

/// What reading an edition's `"*"` showed.
#[derive(Serialize, Deserialize)]
pub(super) struct Opening {
    pub key: Digest,
    pub problems: Diagnostics,
    /// There is none if it has an error.
    pub shared: Option<SharedDigests>,
    /// That of the runtime's file of shared texts, whose hash each page has.
    pub scripts: Digest,
}

/// What became of one page in one language.
#[derive(Serialize, Deserialize)]
pub(super) struct PageResult<P> {
    pub key: Digest,
    pub reach: Reach,
    pub problems: Diagnostics,
    pub summary: Summary,
    pub product: P,
}

/// How much of the language files a page's result depends on, besides the page's own sections.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum Reach {
    /// The shared units that its summary has seen.
    SeenUnits,
    /// All of `"*"`, and the lines on which the sections start. A problem shows lines, and a
    /// hand-written binding may read anything.
    AllShared,
}

/// What became of an edition's documents, and the warnings for its file as a whole.
#[derive(Serialize, Deserialize)]
pub(super) struct Closing<P> {
    pub key: Digest,
    pub problems: Diagnostics,
    pub product: P,
}

impl<P> PassRecords<P> {
    pub fn of(&self, language: &Language) -> Option<&EditionRecord<P>> {
        self.0.get(language.as_str())
    }

    pub fn products_mut(&mut self) -> impl Iterator<Item = &mut P> {
        self.0.values_mut().flat_map(|edition| {
            let pages = edition.pages.iter_mut().flatten();
            let closing = edition.closing.iter_mut();
            pages
                .map(|page| &mut page.product)
                .chain(closing.map(|closing| &mut closing.product))
        })
    }
}

impl<P> EditionRecord<P> {
    /// The problems in the order in which a build meets them.
    pub fn problems(&self) -> Vec<Diagnostic> {
        let mut lists = Vec::new();
        lists.extend(self.opening.iter().map(|opening| &opening.problems));
        lists.extend(self.pages.iter().flatten().map(|page| &page.problems));
        lists.extend(self.closing.iter().map(|closing| &closing.problems));

        let problems = lists.into_iter().flat_map(Diagnostics::iter);
        problems.cloned().collect()
    }

    pub fn products_of_pages(&self) -> impl Iterator<Item = (PageId, &P)> {
        let pages = self.pages.iter().enumerate();
        pages.filter_map(|(index, page)| Some((PageId::from_index(index), &page.as_ref()?.product)))
    }

    /// Those of the pages, and then that of closing the edition.
    pub fn products(&self) -> impl Iterator<Item = &P> {
        let pages = self.products_of_pages().map(|(_, product)| product);
        pages.chain(self.closing.iter().map(|closing| &closing.product))
    }
}
