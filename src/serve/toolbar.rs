//! Adds the toolbar to a served page, with all that it needs to know.

use serde_json::{Value, json};

use super::preview::{Page, Snapshot};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Splice, splice};
use crate::html::escape::escaped;
use crate::links::encode;

pub const SCRIPT: &str = include_str!("toolbar.js");
/// Hidden names are never part of a site, so these cannot be taken.
pub const SCRIPT_PATH: &str = "/.bob/toolbar.js";
pub const STATUS_PATH: &str = "/.bob/status";

fn describe(snapshot: &Snapshot, more: &[Diagnostic]) -> Value {
    let errors = more
        .iter()
        .filter(|error| !snapshot.errors.contains(error))
        .chain(&snapshot.errors)
        .map(|error| {
            let line = error
                .place
                .as_ref()
                .and_then(|place| place.excerpt.as_ref())
                .map(|excerpt| excerpt.text.trim());
            json!({ "message": error.to_string(), "line": line, "hint": error.hint })
        });
    json!({ "build": snapshot.build, "revision": snapshot.revision, "coverage": snapshot.coverage, "errors": errors.collect::<Vec<_>>() })
}

pub fn status(snapshot: &Snapshot) -> String {
    describe(snapshot, &[]).to_string()
}

/// The address is absolute, because the page may have a `base`.
fn tag(host: &str, status: &Value, page: &Value) -> String {
    let (status, page) = (escaped(&status.to_string()), escaped(&page.to_string()));
    format!(
        "<script src=\"//{host}{SCRIPT_PATH}\" data-status=\"{status}\" data-page=\"{page}\" defer=\"\"></script>"
    )
}

pub fn page(snapshot: &Snapshot, host: &str, page: &Page, errors: &[Diagnostic]) -> String {
    let (routes, (edition, index)) = (&page.preview.project.routes, page.position);
    let root = routes
        .base_url
        .as_ref()
        .map_or("/", |base_url| base_url.path());
    let languages = routes.editions.iter().filter_map(|own| {
        Some(json!({ "name": own.name, "path": format!("{root}{}", encode(routes.export(own, index)?.as_str())) }))
    });
    let open = page.tallies.left_to_do();
    let own = json!({ "languages": languages.collect::<Vec<_>>(), "language": edition, "needed": page.tallies.needed, "open": open });
    let end = page
        .html
        .to_ascii_lowercase()
        .rfind("</body")
        .unwrap_or(page.html.len());
    splice(
        &page.html,
        vec![Splice::insert(
            end,
            tag(host, &describe(snapshot, errors), &own),
        )],
    )
}

/// A page of bob's own, which reloads like any other once the cause is gone.
pub fn notice(snapshot: &Snapshot, host: &str, title: &str, errors: &[Diagnostic]) -> String {
    let script = tag(host, &describe(snapshot, errors), &Value::Null);
    format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>{title}</title><h1 style=\"font: 600 1.5rem system-ui; margin: 2rem\">{title}</h1>{script}</html>\n"
    )
}
