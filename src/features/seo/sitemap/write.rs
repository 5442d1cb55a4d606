//! Writes the sitemap of a built site.
//!
//! There is one for each address: one for all languages, or under `hosts` one for each. It keeps
//! the dates of the site's own sitemap, and is also written under that one's names, since
//! `robots.txt` and search engines may know those.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::source::SourceSitemap;
use crate::catalog::PageId;
use crate::features::seo::plan::{Hreflang, Seo};
use crate::files::SitePath;
use crate::html::escape::escaped;
use crate::routes::{AssetLayout, BaseUrl, BuiltPath, EditionId, Route, Routes, UrlMap};

// These are the sitemap protocol's limits for one file, and for one URL.
const MOST_URLS: usize = 50_000;
const MOST_BYTES: usize = 50_000_000;
const LONGEST_URL: usize = 2047;

const NAME: &str = "sitemap.xml";

/// Declares the prefix of the links to a page's other languages.
const XHTML_NAMESPACE: &str = " xmlns:xhtml=\"http://www.w3.org/1999/xhtml\"";

/// One address in a sitemap.
struct SitemapEntry {
    loc: String,
    lastmod: Option<String>,
    /// The `hreflang` and the address of each of its versions.
    alternates: Vec<(String, String)>,
}

impl SitemapEntry {
    fn write(&self, xml: &mut String) {
        xml.extend(["  <url><loc>", &escaped(&self.loc), "</loc>"]);
        if let Some(date) = &self.lastmod {
            xml.extend(["<lastmod>", &escaped(date), "</lastmod>"]);
        }

        for (tag, address) in &self.alternates {
            let href = escaped(address);
            *xml += &format!("<xhtml:link rel=\"alternate\" hreflang=\"{tag}\" href=\"{href}\"/>");
        }
        xml.push_str("</url>\n");
    }
}

/// A file of a sitemap.
struct Part {
    name: String,
    xml: String,
}

/// The files of all sitemaps, by their output paths. A site without an address has none.
pub fn sitemaps(map: UrlMap, seo: &Seo, source: &SourceSitemap) -> Vec<(SitePath, Vec<u8>)> {
    let routes = map.routes;
    let Some(base_url) = &routes.base_url else {
        return Vec::new();
    };
    let mut writer = SitemapWriter::new(map, seo, base_url, source);

    if !routes.has_hosts() {
        let listings = writer.listings(routes.all(), routes.source);
        writer.add(routes.source, "", &listings);
    }

    // The scripts of a whole copy may read the sitemap that the site came with.
    let is_in_each_copy =
        routes.asset_layout == AssetLayout::Copied && !source.entry_files.is_empty();
    for (id, edition) in routes.editions.iter() {
        if routes.has_hosts() || is_in_each_copy && !edition.folder().is_empty() {
            let listings = writer.listings(routes.in_edition(id), id);
            writer.add(id, edition.folder(), &listings);
        }
    }
    writer.files
}

/// Collects the files of a site's sitemaps.
struct SitemapWriter<'w> {
    routes: &'w Routes,
    map: UrlMap<'w>,
    seo: &'w Seo,
    source: &'w SourceSitemap,
    /// The `lastmod` that the site's own sitemap gives each page.
    dates: FxHashMap<PageId, &'w str>,
    /// The source paths of the assets that the site's own sitemap lists, such as PDF files, each
    /// with its `lastmod`.
    assets: IndexSet<(&'w str, Option<&'w str>)>,
    files: Vec<(SitePath, Vec<u8>)>,
}

impl<'w> SitemapWriter<'w> {
    fn new(map: UrlMap<'w>, seo: &'w Seo, base_url: &BaseUrl, source: &'w SourceSitemap) -> Self {
        let routes = map.routes;
        let mut dates = FxHashMap::default();
        let mut assets = IndexSet::new();

        for listing in &source.listings {
            let Some(path) = base_url.path_of(&listing.loc) else {
                continue;
            };
            let lastmod = listing.lastmod.as_deref();
            match (routes.page_at(path), lastmod) {
                (Some(page), Some(date)) => {
                    dates.insert(page, date);
                }
                (None, _) if routes.asset_named(path).is_some() => {
                    assets.insert((path, lastmod));
                }
                _ => {}
            }
        }
        Self {
            routes,
            map,
            seo,
            source,
            dates,
            assets,
            files: Vec::new(),
        }
    }

    /// What to list of these pages, and the assets on the address of `host`.
    fn listings(&self, pages: impl Iterator<Item = Route>, host: EditionId) -> Vec<SitemapEntry> {
        let mut listings = Vec::new();

        for route in pages {
            if self.seo.is_advertised(self.routes, route)
                && let Some(loc) = self.map.address(route)
            {
                let lastmod = self.dates.get(&route.page).map(|date| date.to_string());
                listings.push(SitemapEntry {
                    loc,
                    lastmod,
                    alternates: self.alternates(route),
                });
            }
        }

        // An asset is the same in every language, so it is listed once.
        if host == self.routes.source {
            for &(path, lastmod) in &self.assets {
                if let Some(loc) = self.routes.absolute_url(&self.routes.same_file(host, path)) {
                    listings.push(SitemapEntry {
                        loc,
                        lastmod: lastmod.map(str::to_owned),
                        alternates: Vec::new(),
                    });
                }
            }
        }
        listings
    }

    fn alternates(&self, page: Route) -> Vec<(String, String)> {
        let mut alternates = Vec::new();
        if self.seo.hreflang == Hreflang::Sitemap {
            for (tag, route) in self.seo.alternates(self.routes, page) {
                if let Some(address) = self.map.address(route) {
                    alternates.push((tag.to_owned(), address));
                }
            }
        }
        alternates
    }

    /// Adds the files of one sitemap, in a folder of the output.
    fn add(&mut self, edition: EditionId, folder: &str, listings: &[SitemapEntry]) {
        let target = BuiltPath {
            edition,
            path: folder.to_owned(),
        };
        let address = self.routes.absolute_url(&target).unwrap_or_default();

        for part in split(listings, &address) {
            if part.name == NAME {
                self.add_under_other_names(folder, &part.xml);
            }
            if let Ok(name) = part.name.parse::<SitePath>() {
                self.files.push((name.below(folder), part.xml.into_bytes()));
            }
        }
    }

    fn add_under_other_names(&mut self, folder: &str, xml: &str) {
        for file in &self.source.entry_files {
            if file.has_extension(&["gz"]) {
                self.files.push((file.below(folder), compressed(xml)));
            } else if file.as_str() != NAME {
                self.files.push((file.below(folder), xml.into()));
            }
        }
    }
}

fn compressed(xml: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    // Writing to memory cannot fail.
    let _ = encoder.write_all(xml.as_bytes());
    encoder.finish().unwrap_or_default()
}

fn document(root: &str, entries: &str) -> String {
    let has_links = entries.contains("<xhtml:link");
    let namespace = if has_links { XHTML_NAMESPACE } else { "" };

    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <{root} xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\"{namespace}>\n{entries}</{root}>\n"
    )
}

/// One sitemap, or several and their index. `folder` is the address that they are published under.
fn split(listings: &[SitemapEntry], folder: &str) -> Vec<Part> {
    let mut lists = Vec::new();
    let mut current = String::new();
    let mut count = 0;

    for listing in listings {
        if listing.loc.len() > LONGEST_URL {
            continue;
        }
        if count == MOST_URLS || current.len() > MOST_BYTES {
            lists.push(std::mem::take(&mut current));
            count = 0;
        }

        listing.write(&mut current);
        count += 1;
    }

    if lists.is_empty() {
        return vec![Part {
            name: NAME.to_owned(),
            xml: document("urlset", &current),
        }];
    }
    lists.push(current);
    with_index(&lists, folder)
}

/// A numbered sitemap for each list of entries, and then the index that leads to them.
fn with_index(lists: &[String], folder: &str) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut index = String::new();
    for (position, list) in lists.iter().enumerate() {
        let name = format!("sitemap-{}.xml", position + 1);
        index += &format!(
            "  <sitemap><loc>{}{name}</loc></sitemap>\n",
            escaped(folder)
        );
        parts.push(Part {
            name,
            xml: document("urlset", list),
        });
    }
    parts.push(Part {
        name: NAME.to_owned(),
        xml: document("sitemapindex", &index),
    });
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn too_many_urls_for_one_sitemap_get_an_index() {
        let listing = |number| SitemapEntry {
            loc: format!("https://example.com/{number}&"),
            lastmod: None,
            alternates: Vec::new(),
        };
        let listings: Vec<_> = (0..=MOST_URLS).map(listing).collect();

        let files = split(&listings, "https://example.com/");

        let counts: Vec<_> = files
            .iter()
            .map(|part| (part.name.as_str(), part.xml.matches("<loc>").count()))
            .collect();
        assert_eq!(
            counts,
            [
                ("sitemap-1.xml", MOST_URLS),
                ("sitemap-2.xml", 1),
                ("sitemap.xml", 2)
            ]
        );
        assert!(
            files[1]
                .xml
                .contains("<loc>https://example.com/50000&amp;</loc>")
        );
        assert!(
            files[2]
                .xml
                .contains("<sitemap><loc>https://example.com/sitemap-2.xml</loc></sitemap>")
        );
    }
}
