//! The files of a built site that have no source: the sitemap, and a way in from the root.

use super::routes::{Route, Routes};
use crate::catalog::PageId;
use crate::files::SitePath;
use crate::html::escape::escaped;
use crate::links::encode;

// These are the sitemap protocol's limits for one file, and for one URL.
const MOST_URLS: usize = 50_000;
const MOST_BYTES: usize = 50_000_000;
const LONGEST_URL: usize = 2047;

/// Each file with its content.
pub fn extra_files(
    routes: &Routes,
    is_indexable: impl Fn(PageId) -> bool,
) -> Vec<(SitePath, String)> {
    let mut files = Vec::new();

    if let Some(base_url) = &routes.base_url {
        let listed = routes.all().filter(|route| is_indexable(route.page));
        let urls = listed.filter_map(|route| routes.address(route));
        files = sitemaps(urls, &base_url.to_string());
    }
    if let Some(page) = entrance(routes) {
        files.push(("index.html".to_owned(), page));
    }

    let with_path = |(name, content): (String, String)| Some((name.parse().ok()?, content));
    files.into_iter().filter_map(with_path).collect()
}

fn document(root: &str, entries: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <{root} xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n{entries}</{root}>\n"
    )
}

/// One sitemap, or several and their index, each with its name.
fn sitemaps(urls: impl Iterator<Item = String>, base_url: &str) -> Vec<(String, String)> {
    let mut parts = Vec::new();
    let mut current = String::new();
    let mut count = 0;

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
    parts.push(current);

    let mut files = Vec::new();
    let mut index = String::new();
    for (position, part) in parts.iter().enumerate() {
        let name = format!("sitemap-{}.xml", position + 1);
        index += &format!(
            "  <sitemap><loc>{}{name}</loc></sitemap>\n",
            escaped(base_url)
        );
        files.push((name, document("urlset", part)));
    }
    files.push(("sitemap.xml".to_owned(), document("sitemapindex", &index)));
    files
}

/// With the source language in a folder of its own, the root would have no page. This one leads
/// to the source's home page.
fn entrance(routes: &Routes) -> Option<String> {
    if routes.locate("index.html").is_some() {
        return None;
    }
    let home = routes.export(Route {
        edition: routes.source,
        page: routes.page_at("")?,
    });
    if home.folder().is_empty() {
        return None;
    }

    let source = &routes.editions[routes.source];
    let language = &source.language;
    let name = escaped(&source.name);
    let url = encode(home.as_str());
    Some(format!(
        "<!doctype html>\n<html lang=\"{language}\">\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"refresh\" content=\"0; url={url}\">\n\
         <title>{name}</title>\n<a href=\"{url}\">{name}</a>\n</html>\n"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn too_many_urls_for_one_sitemap_get_an_index() {
        let urls = (0..=MOST_URLS).map(|number| format!("https://example.com/{number}&"));

        let files = sitemaps(urls, "https://example.com/");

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
