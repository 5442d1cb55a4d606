//! The files of a built site that have no source: the sitemap, and a way in from the root.

use super::Routes;
use crate::files::SitePath;
use crate::html::escape::escaped;
use crate::links::encode;

/// The protocol's limits for one file, and for one URL.
const MOST_URLS: usize = 50_000;
const MOST_BYTES: usize = 50_000_000;
const LONGEST_URL: usize = 2047;

/// `is_indexable` goes by the page's index.
pub fn extra_files(
    routes: &Routes,
    is_indexable: impl Fn(usize) -> bool,
) -> Vec<(SitePath, String)> {
    let listed = routes
        .exports()
        .filter(|(_, page, _)| is_indexable(*page))
        .filter_map(|(edition, page, _)| routes.address(edition, page));
    let mut files = routes
        .base_url
        .as_ref()
        .map(|base_url| sitemaps(listed, &base_url.to_string()))
        .unwrap_or_default();
    files.extend(entrance(routes));
    files
        .into_iter()
        .filter_map(|(name, content)| Some((name.parse().ok()?, content)))
        .collect()
}

fn document(root: &str, entries: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{root} xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n{entries}</{root}>\n"
    )
}

/// One sitemap, or several and their index.
fn sitemaps(urls: impl Iterator<Item = String>, base_url: &str) -> Vec<(String, String)> {
    let (mut parts, mut current, mut count) = (Vec::new(), String::new(), 0);
    for url in urls.filter(|url| url.len() <= LONGEST_URL) {
        if count == MOST_URLS || current.len() > MOST_BYTES {
            parts.push(std::mem::take(&mut current));
            count = 0;
        }
        current.extend(["  <url><loc>", &escaped(&url), "</loc></url>\n"]);
        count += 1;
    }
    if parts.is_empty() {
        return vec![("sitemap.xml".to_owned(), document("urlset", &current))];
    }
    let numbered = parts
        .iter()
        .chain([&current])
        .zip(1..)
        .map(|(part, number)| (format!("sitemap-{number}.xml"), document("urlset", part)));
    let mut files: Vec<_> = numbered.collect();
    let index: String = files
        .iter()
        .map(|(name, _)| {
            format!(
                "  <sitemap><loc>{}{name}</loc></sitemap>\n",
                escaped(base_url)
            )
        })
        .collect();
    files.push(("sitemap.xml".to_owned(), document("sitemapindex", &index)));
    files
}

/// With the source language in a folder of its own, the root would have no page.
fn entrance(routes: &Routes) -> Option<(String, String)> {
    let source = routes
        .editions
        .first()
        .filter(|_| routes.locate("index.html").is_none())?;
    let home = routes
        .export(source, routes.page_index("")?)
        .filter(|home| !home.folder().is_empty())?;
    let (url, language, name) = (
        encode(home.as_str()),
        &source.language,
        escaped(&source.name),
    );
    let page = format!(
        "<!doctype html>\n<html lang=\"{language}\">\n<meta charset=\"utf-8\">\n<meta http-equiv=\"refresh\" content=\"0; url={url}\">\n\
         <title>{name}</title>\n<a href=\"{url}\">{name}</a>\n</html>\n"
    );
    Some(("index.html".to_owned(), page))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn too_many_urls_for_one_sitemap_get_an_index() {
        let files = sitemaps(
            (0..=MOST_URLS).map(|number| format!("https://example.com/{number}&")),
            "https://example.com/",
        );
        let counts: Vec<_> = files
            .iter()
            .map(|(name, content)| (name.as_str(), content.matches("<loc>").count()))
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
                .1
                .contains("<loc>https://example.com/50000&amp;</loc>")
        );
        assert!(
            files[2]
                .1
                .contains("<sitemap><loc>https://example.com/sitemap-2.xml</loc></sitemap>")
        );
    }
}
