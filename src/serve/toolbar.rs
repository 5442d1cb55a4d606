//! Adds the toolbar to a served page, with all that it needs to know. `browser/` draws it.

use std::ffi::OsStr;
use std::path::Path;

use serde_json::{Value, json};

use super::editor::{hold, policy};
use super::preview::{Page, Snapshot};
use crate::base::diagnostic::Diagnostic;
use crate::base::ids::Id;
use crate::base::source::{SourceFile, Splice, splice};
use crate::html::escape::escaped;
use crate::html::{Document, charset};
use crate::links::encode;
use crate::site::{PREVIEW_LINK, Route, Routes};

pub const SCRIPT: &str = include_str!("toolbar.min.js");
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
    /// A person who wants to translate a page that would send them on.
    Staying,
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
    let mut splices = Vec::new();
    let mut holding = Vec::new();
    let offset = match Document::parse(&file) {
        Ok(document) if document.is_fragment() && reader == Reader::Script => {
            return page.html.clone();
        }
        Ok(document) => {
            splices = policy::exceptions(&document, host);
            let offset = place_for_script(&document);
            if reader == Reader::Staying {
                holding = hold::splices(&document, host, offset);
            }
            offset
        }
        // A translation can take a page past the parser's limits. It is still worth showing.
        Err(_) => start_of(&page.html),
    };

    let status = describe_status(snapshot, errors);
    let script = script_tag(host, &status, &describe_page(snapshot, page));
    splices.push(Splice::insert(offset, script));
    splices.extend(holding);
    splice(&page.html, splices)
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
        "layout": snapshot.layout,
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

/// The path at which a page is previewed.
pub fn address_of(routes: &Routes, route: Route) -> String {
    let root = if routes.has_hosts() {
        PREVIEW_LINK
    } else {
        routes.root()
    };
    format!("{root}{}", encode(routes.export(route).as_str()))
}

fn describe_page(snapshot: &Snapshot, page: &Page) -> Value {
    let routes = &page.preview.project.routes;

    let mut languages = Vec::new();
    for (id, edition) in routes.editions.iter() {
        let route = routes.counterpart(page.route.page, id);
        let path = address_of(routes, route.unwrap_or(page.route));
        languages.push(json!({ "name": edition.name, "path": path }));
    }

    let texts_file = snapshot.script_texts_file().and_then(Path::file_name);
    json!({
        "languages": languages,
        "language": page.route.edition.index(),
        "needed": page.needed,
        "open": page.open,
        "address": {
            "language": routes.editions[page.route.edition].language.as_str(),
            "page": routes.pages[page.route.page].as_str(),
        },
        "token": snapshot.guard.token(),
        "textsFile": texts_file.map(OsStr::to_string_lossy),
    })
}
