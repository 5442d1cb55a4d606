//! Adds the texts that the user has chosen in the toolbar to the file of `script_texts`.
//! `browser/collector.ts` lists them. A request names no file, so it can write no other.

use std::path::Path;

use axum::body::to_bytes;
use axum::extract::Request;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use rustc_hash::FxHashSet;

use super::preview::Snapshot;
use crate::base::diagnostic::{Diagnostic, Result, abridged};
use crate::base::source::LineEnd;
use crate::features::runtime::read_line;
use crate::files::{self, FileEdit, Opened, WriteLock};

pub const TEXTS_PATH: &str = "/.bob/texts";

/// Far more than the toolbar's longest list.
const LARGEST_REQUEST: usize = 1 << 20;

/// Answers a request whose body is a JSON list of texts.
pub async fn answer(snapshot: &Snapshot, host: &str, request: Request) -> Response {
    if let Err(refusal) = snapshot.guard.admit(&request, host) {
        return refusal.into_response();
    }
    let Some(path) = snapshot.script_texts_file() else {
        let cause = "set `script_texts: texts.txt` in the settings first";
        return (StatusCode::CONFLICT, cause).into_response();
    };

    let body = to_bytes(request.into_body(), LARGEST_REQUEST).await;
    let texts = body.map(|bytes| serde_json::from_slice::<Vec<String>>(&bytes));
    let Ok(Ok(texts)) = texts else {
        let cause = "expected a JSON list of texts, of at most 1 MiB";
        return (StatusCode::BAD_REQUEST, cause).into_response();
    };

    match append(path, &texts) {
        Ok(()) => StatusCode::NO_CONTENT.into_response(),
        Err(error) => (StatusCode::UNPROCESSABLE_ENTITY, error.to_string()).into_response(),
    }
}

/// Adds the texts that the file lacks, or none if any is no message. Its other bytes stay.
fn append(path: &Path, texts: &[String]) -> Result<()> {
    let edit = if path.exists() {
        let (opened, file) = Opened::locked_text(path, &WriteLock::acquire(&[path])?)?;
        opened.rewrite(&with_texts(file.text(), texts)?)
    } else {
        FileEdit::create(path, with_texts("", texts)?)
    };
    files::commit(&[edit], path.parent().unwrap_or(Path::new(".")))
}

fn with_texts(old: &str, texts: &[String]) -> Result<String> {
    let line_end = LineEnd::of(old).unwrap_or_default().as_str();
    let mut listed = FxHashSet::default();
    for message in old.lines().flat_map(read_line) {
        listed.insert(message.text().to_owned());
    }

    let mut new = old.to_owned();
    for text in texts {
        let message = read_line(text).map_err(|error| Diagnostic {
            cause: format!("`{}`: {}", abridged(text), error.cause),
            ..error
        })?;
        if !listed.insert(message.text().to_owned()) {
            continue;
        }

        if !new.is_empty() && !new.ends_with('\n') {
            new += line_end;
        }
        new += message.text();
        new += line_end;
    }
    Ok(new)
}
