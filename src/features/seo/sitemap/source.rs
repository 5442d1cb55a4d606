//! Reads the sitemap that a site comes with: `sitemap.xml`, its `.gz`, or an index and its parts.

use std::io::Read;
use std::path::Path;

use flate2::read::GzDecoder;
use roxmltree::{Document, Node};

use crate::base::limits;
use crate::files::{self, SitePath};
use crate::links::{Reference, decode};

/// The names under which generators put a sitemap or an index of sitemaps at the root.
const USUAL_NAMES: [&str; 4] = [
    "sitemap.xml",
    "sitemap.xml.gz",
    "sitemap-index.xml",
    "sitemap_index.xml",
];

/// One address that a sitemap lists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    pub loc: String,
    pub lastmod: Option<String>,
}

/// What a site's own sitemap says, and the files that say it.
#[derive(Debug, Default)]
pub struct SourceSitemap {
    pub listings: Vec<Listing>,
    /// The files that `robots.txt` or a search engine may know the address of.
    pub entry_files: Vec<SitePath>,
    /// The files that only an index leads to.
    pub parts: Vec<SitePath>,
}

impl SourceSitemap {
    /// Looks among the `assets` of the site in `folder`. A file that cannot be read lists nothing,
    /// as it does for search engines.
    pub fn read(folder: &Path, assets: &[SitePath]) -> Self {
        let mut sitemap = Self::default();
        for asset in assets {
            if USUAL_NAMES.contains(&asset.as_str()) {
                sitemap.entry_files.push(asset.clone());
            }
        }

        for file in sitemap.entry_files.clone() {
            for address in sitemap.read_file(folder, &file) {
                if let Some(part) = asset_at(&address, assets)
                    && !sitemap.entry_files.contains(part)
                    && !sitemap.parts.contains(part)
                {
                    sitemap.parts.push(part.clone());
                    // The protocol does not let an index list another.
                    sitemap.read_file(folder, part);
                }
            }
        }
        sitemap
    }

    /// Adds a sitemap's listings. For an index, it returns the addresses of the parts.
    fn read_file(&mut self, folder: &Path, file: &SitePath) -> Vec<String> {
        let mut parts = Vec::new();
        let text = text_of(folder, file).unwrap_or_default();
        let Ok(document) = Document::parse(text.trim_start_matches('\u{feff}').trim_start()) else {
            return parts;
        };

        for item in document.root_element().children() {
            let Some(loc) = child_text(item, "loc") else {
                continue;
            };
            match item.tag_name().name() {
                "url" => self.listings.push(Listing {
                    loc,
                    lastmod: child_text(item, "lastmod"),
                }),
                "sitemap" => parts.push(loc),
                _ => {}
            }
        }
        parts
    }
}

fn text_of(folder: &Path, file: &SitePath) -> Option<String> {
    let mut bytes = files::read_bytes(&file.under(folder), limits::DATA_BYTES).ok()?;

    if file.has_extension(&["gz"]) {
        let mut unpacked = Vec::new();
        GzDecoder::new(bytes.as_slice())
            .take(limits::DATA_BYTES)
            .read_to_end(&mut unpacked)
            .ok()?;
        bytes = unpacked;
    }
    String::from_utf8(bytes).ok()
}

fn child_text(parent: Node, name: &str) -> Option<String> {
    let child = parent
        .children()
        .find(|child| child.tag_name().name() == name)?;
    Some(child.text()?.trim().to_owned())
}

/// The site's address may not be known yet, so this is the asset with the longest path that the
/// address ends in.
fn asset_at<'a>(address: &str, assets: &'a [SitePath]) -> Option<&'a SitePath> {
    let path = decode(Reference::new(address).path);
    let is_its_end = |asset: &&SitePath| {
        path.strip_suffix(asset.as_str())
            .is_some_and(|start| start.ends_with('/'))
    };
    assets
        .iter()
        .filter(is_its_end)
        .max_by_key(|asset| asset.as_str().len())
}
