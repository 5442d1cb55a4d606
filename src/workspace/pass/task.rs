//! What a pass does for each page, and what it is given for that.

use std::hash::Hash;
use std::path::Path;

use crate::base::diagnostic::Diagnostics;
use crate::base::digest::Digest;
use crate::catalog::PageId;
use crate::features::CompiledPage;
use crate::render::{SharedUnits, Summary, Tally, Translator};
use crate::routes::{EditionId, Route};
use crate::workspace::loader::OpenLanguage;

/// Something to do for each page in each language.
///
/// What it makes of a page may depend only on its key, its mode, and its arguments. Closing may
/// depend on any page or document.
pub trait Task: Sync {
    /// What is kept of the work on one page, or of closing an edition.
    type Product: Default + Send + Sync;
    /// What differs from edition to edition.
    type Mode: Hash + Send + Sync;

    /// The digest of all else that has a say in its products, such as the plan of the site.
    fn key(&self) -> Digest;

    /// The same for what all pages of an edition take from its language file.
    fn shared_key(&self, _: EditionId, _: &Translator) -> Digest {
        Digest::default()
    }

    /// `problems` are those of opening the edition, whose language file is `file`.
    fn mode(&self, file: &Path, problems: &Diagnostics) -> Self::Mode;

    /// Whether there is anything to do for a page in a language.
    fn covers(&self, route: Route) -> bool;

    /// Whether a cached product still exists, when all that it was made from is the same.
    fn is_valid(&self, _: &mut Self::Product) -> bool {
        true
    }

    fn do_page<'a>(
        &'a self,
        route: Route,
        page: &'a CompiledPage,
        translator: &Translator<'a>,
        mode: &Self::Mode,
        problems: &mut Diagnostics,
    ) -> (Self::Product, Tally<'a>);

    /// Does what is left of an edition once all its pages are done.
    fn close(
        &self,
        _edition: &OpenEdition,
        _mode: &Self::Mode,
        _pages: &[DonePage<Self::Product>],
        _problems: &mut Diagnostics,
    ) -> Self::Product {
        Self::Product::default()
    }
}

/// An edition that is ready to render any page.
pub struct OpenEdition<'a> {
    pub id: EditionId,
    pub files: &'a OpenLanguage<'a>,
    pub translator: Translator<'a>,
    pub units: SharedUnits<'a>,
}

/// What this pass or an earlier one has made of a page.
pub struct DonePage<'d, Product> {
    pub page: PageId,
    pub summary: &'d Summary,
    pub product: &'d Product,
}
