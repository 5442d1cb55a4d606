//! What the rest of a site has to know of one page.
//!
//! It is small, and follows from the page and the settings alone. So a build holds it for every
//! page while it holds few templates, and keeps it for the next build.

use serde::{Deserialize, Serialize};

use super::bundle::Request;
use super::compiled_page::PageLinks;
use super::documents::{LentText, lent_texts};
use super::hook::{Hook, Menu};
use super::metadata::Metadata;
use super::mirror::{self, Style};
use super::runtime::Framework;
use crate::base::language::Language;
use crate::catalog::Key;
use crate::template::Template;

/// The facts of one page.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct PageFacts {
    /// The language that it says it is in.
    pub language: Option<Language>,
    /// The keys of its data that hand-written bindings read.
    pub bound_keys: Vec<String>,
    /// The texts whose translations documents may take. They are listed only if there are documents.
    pub lent_texts: Vec<LentText>,
    /// The framework that hydrates it.
    pub framework: Option<Framework>,
    /// It has a `head` for the runtime script, as a fragment has not.
    pub takes_scripts: bool,
    pub has_floating_menu: bool,
    pub bundles: Vec<Request>,
    /// The `href` of its `base` element.
    pub(super) base: Option<Box<str>>,
    pub(super) metadata: Metadata,
    pub(super) is_fragment: bool,
    /// The values of its canonical links and `og:url`.
    pub(super) own_addresses: Vec<String>,
    /// The URLs that it has an `integrity` hash for.
    pub(super) checked_urls: Vec<Box<str>>,
    pub(super) styles: Vec<Style>,
}

impl PageFacts {
    /// Whether a `meta` element sends the page's visitors on to another address.
    pub fn is_redirect(&self) -> bool {
        self.metadata.is_redirect
    }

    pub(super) fn add_links(&mut self, links: &PageLinks) {
        self.base.clone_from(&links.base);
        self.framework = links.framework;
        self.styles = mirror::styles_in(links);

        for hook in links.hooks.values() {
            match hook {
                Hook::OwnAddress(written) => self.own_addresses.push(written.value.clone()),
                Hook::Integrity { url, .. } => self.checked_urls.push(url.clone()),
                Hook::Runtime => self.takes_scripts = true,
                Hook::Menu(Menu::Floating { .. }) => self.has_floating_menu = true,
                _ => {}
            }
        }
    }

    pub(super) fn add_texts(&mut self, template: &Template, has_documents: bool) {
        self.language = template.language().cloned();

        for entry in template.entries() {
            if matches!(entry.key, Key::Custom(_)) {
                self.bound_keys.push(entry.key.section().to_owned());
            }
        }
        self.bound_keys.sort();
        self.bound_keys.dedup();

        if has_documents {
            self.lent_texts = lent_texts(template);
        }
    }
}
