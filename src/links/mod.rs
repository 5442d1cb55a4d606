//! URLs in pages: where they stand, where they lead, and how to reach the same from elsewhere.

mod find;
mod reference;

pub use find::{Carrier, carriers, is_url_attribute};
pub use reference::{Reference, encode, join, relative};

use crate::html::{Document, Element};

/// The `base` element that the page's relative URLs start from, with its `href`.
pub fn base<'d>(document: &'d Document) -> Option<(Element<'d>, &'d str)> {
    let mut bases = document.elements().filter(|element| element.is("base"));
    bases.find_map(|base| Some((base, base.attribute("href")?.trim_ascii())))
}

/// The folder that `path` lies in, with its final slash.
pub fn folder_of(path: &str) -> &str {
    path.trim_end_matches(|c| c != '/')
}

/// `url` as seen from the folder `to` rather than `from`. Nothing if it needs no change.
pub fn rebase(url: &str, from: &str, to: &str) -> Option<String> {
    let reference = Some(Reference::new(url))
        .filter(|reference| reference.is_relative() && !reference.path.is_empty())?;
    redirect(reference, to, &join(from, reference.path))
}

/// A relative reference that leads from `folder` to `target`. Nothing if `reference` does so already.
pub fn redirect(reference: Reference, folder: &str, target: &str) -> Option<String> {
    (join(folder, reference.path) != target).then(|| relative(folder, target) + reference.suffix)
}

/// Whether following `url` would run code.
pub fn runs_code(url: &str) -> bool {
    // Browsers ignore white space and control characters in a scheme.
    let start: String = url
        .chars()
        .filter(|&c| c > ' ')
        .take(24)
        .collect::<String>()
        .to_ascii_lowercase();
    [
        "javascript:",
        "vbscript:",
        "data:text/html",
        "data:application/xhtml",
    ]
    .iter()
    .any(|scheme| start.starts_with(scheme))
}
