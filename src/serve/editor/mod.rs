//! The server's side of the editor, with which a translator works in the page.
//!
//! The toolbar imports `browser/main.js` when Edit is turned on. That code sends JSON to
//! `/.bob/editor/NAME`, and `browser/types.d.ts` lists what each request sends and gets. A request
//! names a language, a page and a text, and never a file.
//!
//! | Request | Answered by |
//! |---|---|
//! | `texts` | `texts`, for the page that `subject` has found |
//! | `check` | `faults` |
//! | `details` | `details`, with `suggestions` |
//! | `machine` | `machine` |
//! | `save`, `undo` | `save`, with `history` |
//! | `overview`, `search` | `overview` |
//!
//! `files` holds the browser's code, and `policy` gets it past a page's content security policy.
//! `hold` keeps a redirect from leaving before it is translated.

mod details;
mod faults;
mod history;
pub mod hold;
mod machine;
mod overview;
pub mod policy;
mod save;
mod subject;
mod suggestions;
mod texts;

use axum::body::to_bytes;
use axum::extract::Request;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub use history::History;

use self::subject::Subject;
use super::preview::Snapshot;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};

/// What the addresses of the editor's files and requests start with.
pub const PATH: &str = "/.bob/editor/";

pub const SCRIPT: &str = include_str!("editor.min.js");
pub const SCRIPT_PATH: &str = "/.bob/editor/editor.js";

/// Far more than any sentence.
const LARGEST_REQUEST: usize = 1 << 20;

/// A request about one text of the page.
#[derive(Deserialize)]
struct AboutText {
    key: String,
}

/// Answers a request whose path starts with [`PATH`].
pub async fn answer(snapshot: Snapshot, host: &str, request: Request) -> Response {
    let path = request.uri().path();
    let name = path.strip_prefix(PATH).unwrap_or(path).to_owned();

    // Also what only reads needs the token, since it takes time, and asking an engine costs money.
    if let Err(refusal) = snapshot.guard.admit(&request, host) {
        return refusal.into_response();
    }
    let Ok(body) = to_bytes(request.into_body(), LARGEST_REQUEST).await else {
        let cause = "the request is larger than 1 MiB";
        return (StatusCode::PAYLOAD_TOO_LARGE, cause).into_response();
    };

    // The server has one thread, which must not wait for the disk or an engine.
    let work = tokio::task::spawn_blocking(move || respond(&snapshot, &name, &body));
    work.await
        .unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response())
}

fn respond(snapshot: &Snapshot, name: &str, body: &[u8]) -> Response {
    let mut problems = Diagnostics::default();

    match carry_out(snapshot, name, body, &mut problems) {
        Ok(answer) => {
            let headers = [(header::CONTENT_TYPE, "application/json")];
            (headers, answer).into_response()
        }
        Err(_) => {
            let first = problems.iter().find(|problem| problem.is_error());
            let cause = first.map(explain).unwrap_or_default();
            (StatusCode::UNPROCESSABLE_ENTITY, cause).into_response()
        }
    }
}

fn carry_out(
    snapshot: &Snapshot,
    name: &str,
    body: &[u8],
    problems: &mut Diagnostics,
) -> Result<String, Reported> {
    let address = read(body, problems)?;
    let subject = Subject::find(snapshot, &address, problems)?;
    let history = &snapshot.history;

    let answer = match name {
        "texts" => to_json(&texts::read(&subject, problems)?),
        "check" => {
            let request = read(body, problems)?;
            to_json(&faults::check(&subject, &request, problems)?)
        }
        "details" => {
            let request = read(body, problems)?;
            to_json(&details::find(&subject, &request, problems)?)
        }
        "machine" => {
            let request = read(body, problems)?;
            to_json(&machine::propose(&subject, &request, problems)?)
        }
        "save" => {
            let request = read(body, problems)?;
            to_json(&save::save(&subject, &request, history, problems)?)
        }
        "undo" => {
            let request = read(body, problems)?;
            to_json(&save::undo(&subject, &request, history, problems)?)
        }
        "overview" => to_json(&overview::of_site(&subject, problems)?),
        "search" => {
            let request = read(body, problems)?;
            to_json(&overview::search(&subject, &request, problems)?)
        }
        _ => return Err(problems.fail(Diagnostic::error("the editor has no such request"))),
    };
    problems.record(answer)
}

fn to_json(answer: &impl Serialize) -> Result<String> {
    serde_json::to_string(answer)
        .map_err(|error| Diagnostic::error(format!("cannot write the answer: {error}")))
}

/// Reads those fields of a request that `T` has.
fn read<T: DeserializeOwned>(body: &[u8], problems: &mut Diagnostics) -> Result<T, Reported> {
    serde_json::from_slice(body).map_err(|error| {
        problems.fail(Diagnostic::error(format!(
            "the request is malformed: {error}"
        )))
    })
}

fn explain(error: &Diagnostic) -> String {
    match &error.hint {
        Some(hint) => format!("{error}\nHint: {hint}"),
        None => error.to_string(),
    }
}
