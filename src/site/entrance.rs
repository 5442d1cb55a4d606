//! The page at the root of a site whose source language has a folder of its own.

use super::routes::Routes;
use crate::html::escape::escaped;

/// A page that leads to the source's home page, if the root would otherwise have none.
pub fn entrance(routes: &Routes) -> Option<String> {
    if routes.has_hosts() || routes.locate("index.html").is_some() {
        return None;
    }
    let home = routes.counterpart(routes.page_at("")?, routes.source)?;
    if routes.export(home).folder().is_empty() {
        return None;
    }

    let source = &routes.editions[routes.source];
    let language = &source.language;
    let name = escaped(&source.name);
    let url = escaped(&routes.link_target(home).path);
    Some(format!(
        "<!doctype html>\n<html lang=\"{language}\">\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"refresh\" content=\"0; url={url}\">\n\
         <title>{name}</title>\n<a href=\"{url}\">{name}</a>\n</html>\n"
    ))
}
