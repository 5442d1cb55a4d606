//! Finds what the pages load under an `integrity` hash.
//!
//! A browser refuses a file that does not match its hash. So where an edition loads other bytes
//! than the source names, such as `a.de.js` or `a.rtl.css`, the page needs their hash instead.

use super::facts::PageFacts;
use super::routes::{CheckedFile, Route, Routes};
use super::urls::{Audience, PageUrls};
use crate::catalog::PageId;

impl Routes {
    /// The files that a page has a hash for, in all of its editions.
    pub fn checked_files(&self, page: PageId, facts: &PageFacts) -> Vec<CheckedFile> {
        let mut files = Vec::new();
        for url in &facts.checked_urls {
            for edition in self.editions.ids() {
                let route = Route { edition, page };
                let urls = PageUrls::new(self, route, "", facts.base.as_deref(), Audience::Public);
                if let Some(file) = urls.checked_file(url) {
                    files.push(file);
                }
            }
        }
        files
    }
}
