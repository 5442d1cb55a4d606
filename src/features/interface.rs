//! What every feature works with, when it adds to a page or to the files of a site.

use indexmap::IndexMap;

use crate::base::json;
use crate::base::source::Span;
use crate::files::SitePath;
use crate::html::AttributePlace;
use crate::routes::{LinkDestination, PageUrls, Route, Routes, UrlMap};

/// The content of generated files, by their paths.
pub type Files = IndexMap<SitePath, Vec<u8>>;

/// Takes the hooks that a feature finds in a page. A hook is a range of the page that depends on
/// where in the built site the page stands.
pub trait AddHook<Hook> {
    fn add(&mut self, span: Span, hook: Hook);
}

/// One page in one language, while its hooks are written.
pub struct PageContext<'p> {
    pub routes: &'p Routes,
    pub map: UrlMap<'p>,
    pub route: Route,
    pub urls: PageUrls<'p>,
    /// Whether the page loads the runtime script.
    pub has_runtime: bool,
}

impl PageContext<'_> {
    /// Whether the page is in another language than it was written in.
    pub fn is_translated(&self) -> bool {
        self.route.edition != self.routes.source && !self.routes.is_own_page(self.route.page)
    }

    /// The form of a URL that leads into the page's own edition. `None` keeps it as it is.
    pub fn in_own_edition(&self, url: &str) -> Option<String> {
        let destination = LinkDestination::Edition(self.route.edition);
        self.urls.rewrite(url, destination)
    }

    /// Whether a URL leads to a page or an asset that the site has.
    pub fn leads_to_a_file(&self, url: &str) -> bool {
        let target = self.urls.target(url);
        target.is_some_and(|path| self.routes.exists(&path))
    }

    /// The new address of a page or a variant that a JSON string names. Any other string may be a
    /// name, such as an `@id`, and stays.
    pub fn json_address(&self, url: &str) -> Option<String> {
        if !self.leads_to_a_file(url) {
            return None;
        }
        let address = self.in_own_edition(url)?;
        (address != url).then(|| json::quoted(&address))
    }
}

/// Where in a page a value is written.
#[derive(Debug)]
pub enum ValuePlace {
    Attribute(AttributePlace),
    /// A JSON string, with its quotes.
    Json,
}

impl ValuePlace {
    /// What replaces its range so that it reads as `value`.
    pub fn spell(&self, value: &str) -> String {
        match self {
            Self::Json => json::quoted(value),
            Self::Attribute(place) => {
                let mut written = String::new();
                place.write_text(&mut written, value);
                written
            }
        }
    }
}
