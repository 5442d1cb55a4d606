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
use super::toolbar::{self, Reader};
use crate::links::{decode, encode};
use crate::site::{INDEX_NAMES, Routes};

const HTML: &str = "text/html; charset=utf-8";
/// A request for news is answered after this long, before any proxy or browser gives up on it.
const LONGEST_WAIT: Duration = Duration::from_secs(25);

pub fn serve(listener: TcpListener, updates: Receiver<Snapshot>) -> std::io::Result<()> {
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;

    runtime.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        let router = Router::new().fallback(answer).with_state(updates);
        axum::serve(listener, router).await
    })
}

/// The request's `Host`, if that is this machine. Another name means that some site has pointed
/// its own domain here.
fn local_host(request: &Request) -> Option<String> {
    let host = request.headers().get(header::HOST)?.to_str().ok()?;
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => host,
    };

    let is_local = ["127.0.0.1", "localhost", "[::1]"]
        .iter()
        .any(|local| local.eq_ignore_ascii_case(name));
    is_local.then(|| host.to_owned())
}

fn typed(status: StatusCode, content_type: &'static str, body: impl Into<Body>) -> Response {
    (status, [(header::CONTENT_TYPE, content_type)], body.into()).into_response()
}

async fn answer(State(updates): State<Receiver<Snapshot>>, request: Request) -> Response {
    let Some(host) = local_host(&request) else {
        return (
            StatusCode::FORBIDDEN,
            "bob serves only 127.0.0.1 and localhost\n",
        )
            .into_response();
    };

    let is_reading = [Method::GET, Method::HEAD].contains(request.method());
    let mut response = match request.uri().path() {
        _ if !is_reading => StatusCode::METHOD_NOT_ALLOWED.into_response(),
        toolbar::SCRIPT_PATH => typed(
            StatusCode::OK,
            "text/javascript; charset=utf-8",
            toolbar::SCRIPT,
        ),
        toolbar::STATUS_PATH => status(updates, request.uri().query()).await,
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

/// Waits until there is a newer revision than the one that the page knows, as `after=N`.
async fn status(mut updates: Receiver<Snapshot>, query: Option<&str>) -> Response {
    let known: Option<u64> = query.and_then(|query| query.strip_prefix("after=")?.parse().ok());

    // After the longest wait, the answer is the old status, and the page asks again.
    let news = updates.wait_for(|snapshot| Some(snapshot.revision) != known);
    let _ = tokio::time::timeout(LONGEST_WAIT, news).await;

    typed(
        StatusCode::OK,
        "application/json",
        toolbar::status(&updates.borrow()),
    )
}

async fn file(snapshot: &Snapshot, host: &str, request: Request) -> Response {
    let path = request.uri().path();
    let endings: &[&str] = if path.ends_with('/') {
        &INDEX_NAMES
    } else {
        &["", ".html"]
    };
    if let Some((name, content)) = find(snapshot, path, endings) {
        return send(snapshot, host, &name, content, request).await;
    }

    if let Some(mut target) = redirection(snapshot, path) {
        if let Some(query) = request.uri().query() {
            target = format!("{target}?{query}");
        }
        return Redirect::temporary(&target).into_response();
    }

    // Browsers ask for this unbidden.
    if path == "/favicon.ico" {
        return StatusCode::NO_CONTENT.into_response();
    }
    not_found(snapshot, host, request).await
}

async fn send(
    snapshot: &Snapshot,
    host: &str,
    name: &str,
    content: Content,
    request: Request,
) -> Response {
    match content {
        Content::Asset(file) => match ServeFile::new(file).try_call(request).await {
            Ok(response) => response.map(Body::new),
            Err(error) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
        },
        Content::InMemory(bytes) => typed(StatusCode::OK, content_type(name), bytes),
        Content::Page { page, errors } => {
            let html = toolbar::page(snapshot, host, &page, &errors, reader(&request));
            typed(StatusCode::OK, content_type(name), html)
        }
        Content::Broken { errors } => {
            let html = toolbar::notice(snapshot, host, "This page has an error", &errors);
            typed(StatusCode::INTERNAL_SERVER_ERROR, HTML, html)
        }
    }
}

/// Browsers mark what a script fetches as having no destination.
fn reader(request: &Request) -> Reader {
    match request.headers().get("sec-fetch-dest") {
        Some(destination) if destination == "empty" => Reader::Script,
        _ => Reader::Person,
    }
}

/// The first file of the site that is the request's path with one of the endings, and its name.
fn find(snapshot: &Snapshot, path: &str, endings: &[&str]) -> Option<(String, Content)> {
    // The site answers both under the path that it will be published at and at the root.
    for root in [snapshot.routes()?.root(), "/"] {
        let Some(inside) = path.strip_prefix(root) else {
            continue;
        };

        for ending in endings {
            let name = format!("{}{ending}", decode(inside));
            if let Some(content) = snapshot.content(&name) {
                return Some((name, content));
            }
        }
    }
    None
}

/// Where a path that names no file leads on to.
fn redirection(snapshot: &Snapshot, path: &str) -> Option<String> {
    let routes = snapshot.routes()?;

    let folder = format!("{path}/");
    if folder == routes.root() || find(snapshot, &folder, &INDEX_NAMES).is_some() {
        // With two slashes at its start, the target would name another host.
        return Some(format!("/{}", folder.trim_start_matches('/')));
    }

    // A site without a home page starts at any other.
    if path == "/" || path == routes.root() {
        let mut editions = routes.editions.ids();
        let first = editions.find_map(|edition| routes.in_edition(edition).next())?;
        return Some(format!("{path}{}", encode(routes.export(first).as_str())));
    }
    None
}

/// Answers with the site's own 404 page, or else with bob's.
async fn not_found(snapshot: &Snapshot, host: &str, request: Request) -> Response {
    let path = request.uri().path();
    let root = snapshot.routes().map_or("/", Routes::root);
    let inside = path.strip_prefix(root).unwrap_or(path);

    let mut response = match snapshot.not_found_page(inside.trim_start_matches('/')) {
        Some((name, content)) => send(snapshot, host, name.as_str(), content, request).await,
        None => {
            let html = toolbar::notice(snapshot, host, "The site has no such page", &[]);
            typed(StatusCode::OK, HTML, html)
        }
    };
    *response.status_mut() = StatusCode::NOT_FOUND;
    response
}

/// The type of a file that is served from memory.
fn content_type(name: &str) -> &'static str {
    match mime_guess::from_path(name).first_raw() {
        Some("text/html") => HTML,
        Some("text/plain") | None if name.ends_with(".map") => "application/json",
        guess => guess.unwrap_or("application/octet-stream"),
    }
}
