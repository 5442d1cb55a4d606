//! What a project with `runtime: true` holds for its pages: the settings for the script, and the
//! data files that all pages of an edition load.

use std::sync::OnceLock;

use super::files::{ScriptTags, links_file, shared_file};
use super::settings::BrowserSettings;
use super::texts::Texts;
use crate::base::ids::IdVec;
use crate::site::edition::EditionId;
use crate::site::routes::Routes;
use crate::site::switcher::Switcher;
use crate::template::Extraction;

/// The runtime of one site.
pub struct Runtime {
    settings: BrowserSettings,
    /// The selector that `switcher` gives, if it gives one.
    switcher: Option<String>,
    editions: IdVec<EditionId, EditionFiles>,
}

/// The data files that all pages of an edition load. Each is made when a page first needs its hash,
/// so a preview pays only for what is looked at.
#[derive(Default)]
struct EditionFiles {
    shared: OnceLock<String>,
    links: OnceLock<String>,
}

/// What the runtime adds for one page.
pub struct PageScripts {
    pub tags: ScriptTags,
    /// The content of the page's own data file, if it has one.
    pub data: Option<String>,
}

impl Runtime {
    pub fn new(extraction: &Extraction, switcher: Option<&Switcher>, routes: &Routes) -> Self {
        let switcher = match switcher {
            Some(Switcher::Inside(selector) | Switcher::FloatingIn(selector)) => {
                Some(selector.to_string())
            }
            Some(Switcher::Floating) | None => None,
        };
        let editions = routes.editions.ids().map(|_| EditionFiles::default());

        Self {
            settings: BrowserSettings::new(extraction),
            switcher,
            editions: editions.collect(),
        }
    }

    /// The tags of a page that loads the script and no data yet.
    pub fn tags(&self) -> ScriptTags {
        ScriptTags::new(self.switcher.clone())
    }

    /// The content of an edition's shared file. `texts` is called only the first time.
    pub fn shared(
        &self,
        routes: &Routes,
        edition: EditionId,
        texts: impl FnOnce() -> Texts,
    ) -> &str {
        let language = &routes.editions[edition].language;
        self.editions[edition]
            .shared
            .get_or_init(|| shared_file(&self.settings, language, &texts()))
    }

    /// The content of the file that says where an edition's pages are.
    pub fn links(&self, routes: &Routes, edition: EditionId) -> &str {
        self.editions[edition]
            .links
            .get_or_init(|| links_file(routes, edition))
    }
}
