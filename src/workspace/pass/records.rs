//! What a pass over the pages leaves for the next one: each result with the key of all that it
//! depended on. `keys` says what goes into which.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::base::diagnostic::Diagnostics;
use crate::base::digest::Digest;
use crate::render::{SharedDigests, Summary};

/// The results of a task for each language, by the path of its file. `P` is what the task makes of a page.
#[derive(Default, Serialize, Deserialize)]
pub struct PassRecords<P>(pub(super) BTreeMap<PathBuf, EditionRecord<P>>);

/// The results for one edition.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct EditionRecord<P> {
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
    /// What the task says that all pages take from the file.
    pub shared_key: Digest,
}

/// What became of one page in one language.
#[derive(Serialize, Deserialize)]
pub(super) struct PageResult<P> {
    pub key: Digest,
    pub dependency: Dependency,
    pub problems: Diagnostics,
    pub summary: Summary,
    pub product: P,
}

/// How much of the language files a page's result depends on, besides the page's own sections.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum Dependency {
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
