//! The page at the root of a site whose source language has a folder of its own.

use crate::html::escape::escaped;
use crate::routes::UrlMap;

/// A page that leads to the source's home page, unless that is at the root.
pub(super) fn entrance(map: UrlMap) -> Option<String> {
    let routes = map.routes;
    let home = routes.counterpart(routes.page_at("")?, routes.source)?;
    if routes.export(home).folder().is_empty() {
        return None;
    }

    let source = &routes.editions[routes.source];
    let language = &source.language;
    let name = escaped(&source.name);
    let url = escaped(&map.link_target(home).path);
    Some(format!(
        "<!doctype html>\n<html lang=\"{language}\">\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"refresh\" content=\"0; url={url}\">\n\
         <title>{name}</title>\n<a href=\"{url}\">{name}</a>\n</html>\n"
    ))
}
