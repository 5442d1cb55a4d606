//! Takes the editor's requests from the browser to `editor/`.

use axum::body::to_bytes;
use axum::extract::Request;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

use super::preview::Snapshot;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::editor;

/// What the addresses of the editor's requests start with.
pub const PATH: &str = "/.bob/editor/";
pub const SCRIPT_PATH: &str = "/.bob/editor/editor.js";

/// Far more than any sentence.
const LARGEST_REQUEST: usize = 1 << 20;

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
    let site = snapshot.current.as_ref().map(|preview| &preview.site);

    match editor::answer(site, &snapshot.history, name, body, &mut problems) {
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

fn explain(error: &Diagnostic) -> String {
    match &error.hint {
        Some(hint) => format!("{error}\nHint: {hint}"),
        None => error.to_string(),
    }
}
