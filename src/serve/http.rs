//! Answers requests from the latest snapshot.

use std::net::TcpListener;
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use tokio::sync::watch::Receiver;
use tower_http::services::ServeFile;

use super::preview::{Content, Snapshot};
use super::toolbar;
use crate::links::{Reference, encode};

const HTML: &str = "text/html; charset=utf-8";
/// Short enough that no proxy or browser gives up first.
const LONGEST_WAIT: Duration = Duration::from_secs(25);

pub fn serve(listener: TcpListener, updates: Receiver<Snapshot>) -> std::io::Result<()> {
    listener.set_nonblocking(true)?;
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?
        .block_on(async {
            axum::serve(
                tokio::net::TcpListener::from_std(listener)?,
                Router::new().fallback(answer).with_state(updates),
            )
            .await
        })
}

/// Another name means that some site has pointed its own domain at this machine.
fn local_host(request: &Request) -> Option<String> {
    let host = request.headers().get(header::HOST)?.to_str().ok()?;
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok())
        .map_or(host, |(name, _)| name);
    ["127.0.0.1", "localhost", "[::1]"]
        .iter()
        .any(|local| local.eq_ignore_ascii_case(name))
        .then(|| host.to_owned())
}

fn typed(status: StatusCode, content_type: &'static str, body: impl Into<Body>) -> Response {
    (status, [(header::CONTENT_TYPE, content_type)], body.into()).into_response()
}

async fn answer(State(mut updates): State<Receiver<Snapshot>>, request: Request) -> Response {
    let Some(host) = local_host(&request) else {
        return (
            StatusCode::FORBIDDEN,
            "bob serves only 127.0.0.1 and localhost\n",
        )
            .into_response();
    };
    let mut response = match request.uri().path() {
        _ if ![Method::GET, Method::HEAD].contains(request.method()) => {
            StatusCode::METHOD_NOT_ALLOWED.into_response()
        }
        toolbar::SCRIPT_PATH => typed(
            StatusCode::OK,
            "text/javascript; charset=utf-8",
            toolbar::SCRIPT,
        ),
        toolbar::STATUS_PATH => {
            let known = request
                .uri()
                .query()
                .and_then(|query| query.strip_prefix("after=")?.parse().ok());
            let _ = tokio::time::timeout(
                LONGEST_WAIT,
                updates.wait_for(|snapshot| Some(snapshot.revision) != known),
            )
            .await;
            typed(
                StatusCode::OK,
                "application/json",
                toolbar::status(&updates.borrow()),
            )
        }
        _ => {
            let snapshot = updates.borrow().clone();
            file(&snapshot, &host, request).await
        }
    };
    response
        .headers_mut()
        .insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    response
}

async fn file(snapshot: &Snapshot, host: &str, request: Request) -> Response {
    let written = request.uri().path();
    let base_url = snapshot
        .current
        .as_ref()
        .and_then(|current| current.project.routes.base_url.as_ref());
    // The site answers both at the root and under the path that it will be published at.
    let paths = base_url
        .and_then(|base_url| written.strip_prefix(base_url.path()))
        .into_iter()
        .chain(written.strip_prefix('/'));
    let paths: Vec<_> = paths.map(Reference::decoded).collect();
    let find = |suffixes: &[&str]| {
        let mut names = paths
            .iter()
            .flat_map(|path| suffixes.iter().map(move |suffix| format!("{path}{suffix}")));
        names.find_map(|name| Some((snapshot.content(&name)?, name)))
    };
    let found = find(if written.ends_with('/') {
        &["index.html", "index.htm", "index.xhtml"]
    } else {
        &["", ".html"]
    });
    match found {
        Some((Content::Asset(path), _)) => match ServeFile::new(path).try_call(request).await {
            Ok(response) => response.map(Body::new),
            Err(error) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
        },
        Some((Content::Generated(content), name)) => {
            typed(StatusCode::OK, content_type(&name), content)
        }
        Some((Content::Page(Some(page), errors), name)) => typed(
            StatusCode::OK,
            content_type(&name),
            toolbar::page(snapshot, host, &page, &errors),
        ),
        Some((Content::Page(None, errors), _)) => typed(
            StatusCode::INTERNAL_SERVER_ERROR,
            HTML,
            toolbar::notice(snapshot, host, "This page has an error", &errors),
        ),
        None if find(&["/index.html", "/index.htm"]).is_some()
            || base_url.is_some_and(|base_url| base_url.path() == format!("{written}/")) =>
        {
            Redirect::temporary(&format!("/{}/", written.trim_start_matches('/'))).into_response()
        }
        None => {
            let first = snapshot
                .current
                .as_ref()
                .and_then(|current| current.project.routes.exports().next());
            match first.filter(|_| written == "/") {
                Some((.., export)) => {
                    Redirect::temporary(&format!("/{}", encode(export.as_str()))).into_response()
                }
                // Browsers ask for this unbidden.
                None if written == "/favicon.ico" => StatusCode::NO_CONTENT.into_response(),
                None => typed(
                    StatusCode::NOT_FOUND,
                    HTML,
                    toolbar::notice(snapshot, host, "The site has no such page", &[]),
                ),
            }
        }
    }
}

/// For what bob makes itself: pages, bundles with their assets, and sitemaps.
fn content_type(name: &str) -> &'static str {
    match mime_guess::from_path(name).first_raw() {
        Some("text/html") => HTML,
        Some("text/plain") | None if name.ends_with(".map") => "application/json",
        guess => guess.unwrap_or("application/octet-stream"),
    }
}
