//! The URLs that a translation may not bring into a page.

use super::find::is_url_attribute;

/// How a URL starts that runs code when it is followed.
const RUNNING_CODE: [&str; 4] = [
    "javascript:",
    "vbscript:",
    "data:text/html",
    "data:application/xhtml",
];

/// Whether an attribute's value may be used as a URL. Scripts copy `data-src` and its kin to the
/// attribute that they are named after.
pub fn may_be_followed(attribute: &str) -> bool {
    let name = attribute.to_ascii_lowercase();
    is_url_attribute(name.strip_prefix("data-").unwrap_or(&name))
}

/// Whether following `url` would run code.
pub fn runs_code(url: &str) -> bool {
    RUNNING_CODE.iter().any(|prefix| {
        // Browsers ignore white space and control characters in a scheme.
        let visible = url.chars().filter(|&c| c > ' ');
        let start = visible.take(prefix.len()).map(|c| c.to_ascii_lowercase());
        start.eq(prefix.chars())
    })
}
