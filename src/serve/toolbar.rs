//! Adds the toolbar to a served page, with all that it needs to know. `toolbar.js` draws it.

use serde_json::{Value, json};

use super::preview::{Page, Snapshot};
use crate::base::diagnostic::Diagnostic;
use crate::base::ids::Id;
use crate::base::source::{Splice, splice};
use crate::html::escape::escaped;
use crate::links::encode;

pub const SCRIPT: &str = include_str!("toolbar.js");
// Hidden names are never part of a site, so these cannot be taken.
pub const SCRIPT_PATH: &str = "/.bob/toolbar.js";
pub const STATUS_PATH: &str = "/.bob/status";

/// The state of the whole site as JSON, which an open page keeps asking for.
pub fn status(snapshot: &Snapshot) -> String {
    describe_status(snapshot, &[]).to_string()
}

/// A page of the site with the toolbar in it. `errors` are those that rendering it met.
pub fn page(snapshot: &Snapshot, host: &str, page: &Page, errors: &[Diagnostic]) -> String {
    let script = script_tag(
        host,
        &describe_status(snapshot, errors),
        &describe_page(page),
    );

    let end_of_body = page.html.to_ascii_lowercase().rfind("</body");
    let offset = end_of_body.unwrap_or(page.html.len());
    splice(&page.html, vec![Splice::insert(offset, script)])
}

/// A page of bob's own, which reloads like any other once the cause is gone.
pub fn notice(snapshot: &Snapshot, host: &str, title: &str, errors: &[Diagnostic]) -> String {
    let script = script_tag(host, &describe_status(snapshot, errors), &Value::Null);
    format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>{title}</title>\
         <h1 style=\"font: 600 1.5rem system-ui; margin: 2rem\">{title}</h1>{script}</html>\n"
    )
}

/// The address is absolute, because the page may have a `base`.
fn script_tag(host: &str, status: &Value, page: &Value) -> String {
    let status = escaped(&status.to_string());
    let page = escaped(&page.to_string());
    format!(
        "<script src=\"//{host}{SCRIPT_PATH}\" data-status=\"{status}\" data-page=\"{page}\" defer=\"\"></script>"
    )
}

fn describe_status(snapshot: &Snapshot, page_errors: &[Diagnostic]) -> Value {
    let not_yet_known = page_errors
        .iter()
        .filter(|error| !snapshot.errors.contains(error));
    let errors: Vec<Value> = not_yet_known
        .chain(&snapshot.errors)
        .map(describe_error)
        .collect();

    json!({
        "build": snapshot.build,
        "revision": snapshot.revision,
        "coverage": snapshot.coverage,
        "errors": errors,
    })
}

fn describe_error(error: &Diagnostic) -> Value {
    let excerpt = error
        .place
        .as_ref()
        .and_then(|place| place.excerpt.as_ref());
    json!({
        "message": error.to_string(),
        "line": excerpt.map(|excerpt| excerpt.text.trim()),
        "hint": error.hint,
    })
}

fn describe_page(page: &Page) -> Value {
    let routes = &page.preview.project.routes;

    let mut languages = Vec::new();
    for (id, edition) in routes.editions.iter() {
        let route = routes.counterpart(page.route.page, id);
        let export = routes.export(route.unwrap_or(page.route));
        let path = format!("{}{}", routes.root(), encode(export.as_str()));
        languages.push(json!({ "name": edition.name, "path": path }));
    }

    json!({
        "languages": languages,
        "language": page.route.edition.index(),
        "needed": page.needed,
        "open": page.open,
    })
}
