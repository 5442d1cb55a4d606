//! Adds the toolbar to a served page, with all that it needs to know. `toolbar.js` draws it.

use serde_json::{Value, json};

use super::preview::{Page, Snapshot};
use crate::base::diagnostic::Diagnostic;
use crate::base::ids::Id;
use crate::base::source::{SourceFile, Splice, splice};
use crate::html::escape::escaped;
use crate::html::{Document, charset};
use crate::links::encode;
use crate::site::PREVIEW_LINK;

pub const SCRIPT: &str = include_str!("toolbar.js");
// Hidden names are never part of a site, so these cannot be taken.
pub const SCRIPT_PATH: &str = "/.bob/toolbar.js";
pub const STATUS_PATH: &str = "/.bob/status";

/// The state of the whole site as JSON, which an open page keeps asking for.
pub fn status(snapshot: &Snapshot) -> String {
    describe_status(snapshot, &[]).to_string()
}

/// Who asks for a page.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    Person,
    /// A script of the site, which may put what it fetches into the open page.
    Script,
}

/// A page of the site with the toolbar in it. `errors` are those that rendering it met.
pub fn page(
    snapshot: &Snapshot,
    host: &str,
    page: &Page,
    errors: &[Diagnostic],
    reader: Reader,
) -> String {
    let file = SourceFile::new("", page.html.clone());
    let offset = match Document::parse(&file) {
        Ok(document) if document.is_fragment() && reader == Reader::Script => {
            return page.html.clone();
        }
        Ok(document) => place_for_script(&document),
        // A translation can take a page past the parser's limits. It is still worth showing.
        Err(_) => start_of(&page.html),
    };

    let status = describe_status(snapshot, errors);
    let script = script_tag(host, &status, &describe_page(page));
    splice(&page.html, vec![Splice::insert(offset, script)])
}

/// The start of the page's `head`. No script, comment or `textarea` can be open there, whereas
/// one may hold the text `</body>`, or be left open at the end of the file.
fn place_for_script(document: &Document) -> usize {
    match charset::opening(document) {
        Some(opening) => opening.end(),
        None => start_of(document.text()),
    }
}

/// Where a text starts, after any byte-order mark.
fn start_of(text: &str) -> usize {
    text.len() - text.trim_start_matches('\u{feff}').len()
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
        "waiting": snapshot.is_waiting,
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

    let root = if routes.has_hosts() {
        PREVIEW_LINK
    } else {
        routes.root()
    };

    let mut languages = Vec::new();
    for (id, edition) in routes.editions.iter() {
        let route = routes.counterpart(page.route.page, id);
        let export = routes.export(route.unwrap_or(page.route));
        let path = format!("{root}{}", encode(export.as_str()));
        languages.push(json!({ "name": edition.name, "path": path }));
    }

    json!({
        "languages": languages,
        "language": page.route.edition.index(),
        "needed": page.needed,
        "open": page.open,
    })
}
