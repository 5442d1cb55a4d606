//! The `rebase` of a sync rule: the relative URLs of a copied node still lead to the same files.
//!
//! Copied from `index.html` into `shop/cart.html`, `href="about.html"` becomes
//! `href="../about.html"`. A `<base>` in either page is taken into account.

use crate::base::source::{Splice, splice};
use crate::html::{Document, Element};
use crate::links::{self, Reference};

/// The text of the source page, with the relative URLs in `node` as `destination` needs them. The
/// folders are those of the two pages, as URL paths from one root.
pub(super) fn apply(
    node: Element,
    source_folder: &str,
    destination: &Document,
    destination_folder: &str,
) -> String {
    let source = node.document();

    // A `<base>` that is copied along is all that has to change.
    if let Some((base, _)) = links::base(source)
        && node.contains(base.id())
    {
        return rewrite_urls(source, [base], source_folder, destination_folder);
    }

    if let Some(from) = base_folder(source, source_folder)
        && let Some(to) = base_folder(destination, destination_folder)
    {
        return rewrite_urls(source, node.subtree(), &from, &to);
    }
    source.text().to_owned()
}

/// The folder that a page's relative URLs start from. There is none if its `<base>` is absolute.
fn base_folder(page: &Document, page_folder: &str) -> Option<String> {
    let base = match links::base(page) {
        Some((_, href)) => Reference::new(href),
        None => Reference::new(""),
    };
    if !base.is_relative() {
        return None;
    }

    let path = links::join(page_folder, base.path);
    Some(links::folder_of(&path).to_owned())
}

/// The page's text, with the URLs of `elements` starting from the folder `to` in place of `from`.
fn rewrite_urls<'d>(
    page: &Document,
    elements: impl IntoIterator<Item = Element<'d>>,
    from: &str,
    to: &str,
) -> String {
    let mut splices = Vec::new();
    for element in elements {
        for carrier in links::carriers(element) {
            if let Some(text) = carrier.rewrite(|url| links::rebase(url, from, to)) {
                splices.push(Splice::new(carrier.span, text));
            }
        }
    }
    splice(page.text(), splices)
}
