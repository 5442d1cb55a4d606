//! Recognizes the files that are not simply translated or copied: proofs of ownership, leftovers
//! and feeds.

use super::site_files::SiteFiles;
use crate::base::diagnostic::Diagnostics;
use crate::base::limits;
use crate::features::documents::CompiledDocument;
use crate::files::{self, SitePath};
use crate::template::Extraction;

/// How search engines start the name of a page that proves who owns a site. A token follows.
const PROOF_PREFIXES: [&str; 4] = ["google", "yandex_", "naver", "pinterest-"];

/// Pinterest's tokens are the shortest.
const SHORTEST_TOKEN: usize = 5;

/// Starts of names that are proof enough without a look at the token.
const SURE_PROOF_PREFIXES: [&str; 2] = ["baidu_verify_", "verifyforzoho."];

/// The tokens of the proofs that hold nothing but their own name, such as Facebook's, are longer
/// than this, and the name of an ordinary page is not.
const LONGEST_WORD: usize = 20;

/// What file managers leave in folders.
const LEFTOVER_NAMES: [&str; 2] = ["Thumbs.db", "desktop.ini"];

/// What editors and merges add to a page's name for a backup.
const BACKUP_ENDINGS: [&str; 3] = ["~", ".bak", ".orig"];

/// What is added to a page's name for a copy that a server sends in its place.
const COMPRESSED_ENDINGS: [&str; 3] = [".gz", ".br", ".zst"];

/// Whether a search engine fetches this page, and compares it with what it handed out.
pub fn is_proof(page: &SitePath, site: &SiteFiles) -> bool {
    let name = page.name();
    let (stem, _) = name.rsplit_once('.').unwrap_or_default();

    for prefix in SURE_PROOF_PREFIXES {
        if name.starts_with(prefix) {
            return true;
        }
    }
    for prefix in PROOF_PREFIXES {
        if stem.strip_prefix(prefix).is_some_and(is_token) {
            return true;
        }
    }

    if stem.starts_with("google") {
        return site.text(page).starts_with("google-site-verification:");
    }
    stem.len() > LONGEST_WORD && site.text(page).trim() == stem
}

fn is_token(text: &str) -> bool {
    text.len() >= SHORTEST_TOKEN && text.chars().all(|c| c.is_ascii_hexdigit())
}

/// Whether nobody can have meant to publish this asset. A compressed copy of a page counts, since
/// a server would send it in place of the built page.
pub fn is_leftover(asset: &SitePath, site: &SiteFiles) -> bool {
    if LEFTOVER_NAMES.contains(&asset.name()) {
        return true;
    }

    let is_copy_of_page = |ending: &&str| {
        let original = asset.as_str().strip_suffix(ending).unwrap_or_default();
        site.pages
            .binary_search_by(|page| page.as_str().cmp(original))
            .is_ok()
    };
    BACKUP_ENDINGS
        .iter()
        .chain(&COMPRESSED_ENDINGS)
        .any(is_copy_of_page)
}

/// Whether `build` could write this asset in each language. Any other is better left to be copied.
pub fn is_document(asset: &SitePath, site: &SiteFiles) -> bool {
    let problems = &mut Diagnostics::default();
    let Ok(bytes) = files::read_bytes(&asset.under(&site.folder), limits::DATA_BYTES) else {
        return false;
    };
    let document =
        CompiledDocument::new(&site.folder, asset, bytes, &Extraction::default(), problems);
    matches!(document, Ok(Some(_)))
}

/// An RSS or Atom feed.
pub struct Feed<'s> {
    pub path: &'s SitePath,
    /// What its `<link rel="self">` gives.
    pub own_address: Option<String>,
}

/// The feed that this asset is, if it is one.
pub fn feed<'s>(asset: &'s SitePath, site: &SiteFiles) -> Option<Feed<'s>> {
    if !asset.has_extension(&["xml", "rss", "atom"]) {
        return None;
    }

    let text = site.text(asset);
    let document = roxmltree::Document::parse(&text).ok()?;
    if !matches!(document.root_element().tag_name().name(), "rss" | "feed") {
        return None;
    }

    let mut nodes = document.descendants();
    let link = nodes.find(|node| node.attribute("rel") == Some("self"));
    Some(Feed {
        path: asset,
        own_address: link
            .and_then(|link| link.attribute("href"))
            .map(str::to_owned),
    })
}
