//! Adds the toolbar to a served page, with all that it needs to know. `browser/` draws it.

use std::path::Path;

use serde::Serialize;
use serde_json::{Value, json};

use super::preview::{Page, Snapshot};
use super::{hold, policy};
use crate::base::diagnostic::Diagnostic;
use crate::base::ids::Id;
use crate::base::source::{SourceFile, Splice, splice};
use crate::editor::PageAddress;
use crate::html::escape::escaped;
use crate::html::{Document, charset};
use crate::routes::preview_address;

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
pub enum Visitor {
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
    reader: Visitor,
) -> String {
    let file = SourceFile::new("", page.html.clone());
    let mut splices = Vec::new();
    let mut holding = Vec::new();
    let offset = match Document::parse(&file) {
        Ok(document) if document.is_fragment() && reader == Visitor::Script => {
            return page.html.clone();
        }
        Ok(document) => {
            splices = policy::exceptions(&document, host);
            let offset = place_for_script(&document);
            if reader == Visitor::Staying {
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

/// The state of the whole site.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SiteStatus {
    build: u64,
    layout: u64,
    revision: u64,
    coverage: Vec<Option<usize>>,
    waiting: bool,
    errors: Vec<ShownError>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ShownError {
    message: String,
    line: Option<String>,
    hint: Option<String>,
}

/// What the toolbar has to know of the open page.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct PageStatus {
    languages: Vec<LanguageLink>,
    /// The position of the page's own among the `languages`.
    language: usize,
    needed: usize,
    open: usize,
    address: PageAddress,
    token: Option<String>,
    texts_file: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct LanguageLink {
    name: String,
    path: String,
}

fn describe_status(snapshot: &Snapshot, page_errors: &[Diagnostic]) -> Value {
    let not_yet_known = page_errors
        .iter()
        .filter(|error| !snapshot.errors.contains(error));

    json!(SiteStatus {
        build: snapshot.build,
        layout: snapshot.layout,
        revision: snapshot.revision,
        coverage: snapshot.coverage.clone(),
        waiting: snapshot.is_waiting,
        errors: not_yet_known
            .chain(&snapshot.errors)
            .map(describe_error)
            .collect(),
    })
}

fn describe_error(error: &Diagnostic) -> ShownError {
    let excerpt = error
        .place
        .as_ref()
        .and_then(|place| place.excerpt.as_ref());
    ShownError {
        message: error.to_string(),
        line: excerpt.map(|excerpt| excerpt.text.trim().to_owned()),
        hint: error.hint.clone(),
    }
}

fn describe_page(snapshot: &Snapshot, page: &Page) -> Value {
    let routes = page.preview.site.routes();

    let mut languages = Vec::new();
    for (id, edition) in routes.editions.iter() {
        let route = routes.counterpart(page.route.page, id);
        languages.push(LanguageLink {
            name: edition.name.clone(),
            path: preview_address(routes, route.unwrap_or(page.route)),
        });
    }

    let texts_file = snapshot.script_texts_file().and_then(Path::file_name);
    json!(PageStatus {
        languages,
        language: page.route.edition.index(),
        needed: page.needed,
        open: page.open,
        address: PageAddress::of(routes, page.route),
        token: snapshot.guard.token().map(str::to_owned),
        texts_file: texts_file.map(|name| name.to_string_lossy().into_owned()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::{declare_requests, typescript};

    /// With `BOB_WRITE_TYPES` set, it writes the file first.
    #[test]
    fn the_browser_code_has_the_types_that_the_server_sends() {
        let mut types = typescript::Declarations::default();
        declare_requests(&mut types);
        types.add::<SiteStatus>();
        types.add::<PageStatus>();

        let path = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/src/editor/browser/protocol.d.ts"
        );
        if std::env::var_os("BOB_WRITE_TYPES").is_some() {
            std::fs::write(path, types.to_typescript()).unwrap();
        }
        let committed = std::fs::read_to_string(path).unwrap();
        assert_eq!(committed, types.to_typescript(), "run `task browser-code`");
    }
}
