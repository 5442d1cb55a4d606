//! The URLs that a translation may not bring into a page.

/// How a URL starts that runs code when it is followed.
const RUNNING_CODE: [&str; 4] = [
    "javascript:",
    "vbscript:",
    "data:text/html",
    "data:application/xhtml",
];

/// Whether following `url` would run code.
pub fn runs_code(url: &str) -> bool {
    RUNNING_CODE.iter().any(|prefix| {
        // Browsers ignore white space and control characters in a scheme.
        let visible = url.chars().filter(|&c| c > ' ');
        let start = visible.take(prefix.len()).map(|c| c.to_ascii_lowercase());
        start.eq(prefix.chars())
    })
}
