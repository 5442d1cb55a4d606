//! Answers requests from the latest snapshot.

use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use tokio::sync::watch::Receiver;
use tower_http::services::ServeFile;

use super::preview::{Resource, Snapshot};
use super::toolbar::{self, Visitor};
use super::{collecting, editor_requests, hold};
use crate::editor;
use crate::links::{decode, encode};
use crate::routes::{EditionId, INDEX_NAMES, PREVIEW_LINK, Routes};

const HTML: &str = "text/html; charset=utf-8";
const JAVASCRIPT: &str = "text/javascript; charset=utf-8";
/// A request for news is answered after this long, before any proxy or browser gives up on it.
const LONGEST_WAIT: Duration = Duration::from_secs(25);

/// The port that a request came in on.
#[derive(Clone, Copy)]
pub enum Port {
    /// It has the whole site, or under `hosts` the source language.
    First,
    /// It has one other language.
    Further(u16),
}

/// The part of the built site that one port shows.
struct ShownSite<'s> {
    snapshot: &'s Snapshot,
    routes: &'s Routes,
    /// The edition whose address the port stands for.
    edition: EditionId,
}

pub fn router(updates: Receiver<Snapshot>, port: Port) -> Router {
    Router::new().fallback(answer).with_state((updates, port))
}

/// The request's `Host`, if that is this machine. Another name means that some site has pointed
/// its own domain here.
fn local_host(request: &Request) -> Option<String> {
    let host = request.headers().get(header::HOST)?.to_str().ok()?;
    let name = without_port(host);

    let is_local = ["127.0.0.1", "localhost", "[::1]"]
        .iter()
        .any(|local| local.eq_ignore_ascii_case(name));
    is_local.then(|| host.to_owned())
}

fn without_port(host: &str) -> &str {
    match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => host,
    }
}

fn typed(status: StatusCode, content_type: &'static str, body: impl Into<Body>) -> Response {
    (status, [(header::CONTENT_TYPE, content_type)], body.into()).into_response()
}

async fn answer(
    State((updates, port)): State<(Receiver<Snapshot>, Port)>,
    request: Request,
) -> Response {
    let Some(host) = local_host(&request) else {
        return (
            StatusCode::FORBIDDEN,
            "bob serves only 127.0.0.1 and localhost\n",
        )
            .into_response();
    };

    let is_reading = [Method::GET, Method::HEAD].contains(request.method());
    let mut response = match request.uri().path() {
        collecting::TEXTS_PATH => {
            let snapshot = updates.borrow().clone();
            collecting::answer(&snapshot, &host, request).await
        }
        editor_requests::SCRIPT_PATH if is_reading => {
            typed(StatusCode::OK, JAVASCRIPT, editor::SCRIPT)
        }
        path if path.starts_with(editor_requests::PATH) => {
            let snapshot = updates.borrow().clone();
            editor_requests::answer(snapshot, &host, request).await
        }
        _ if !is_reading => StatusCode::METHOD_NOT_ALLOWED.into_response(),
        toolbar::SCRIPT_PATH => typed(StatusCode::OK, JAVASCRIPT, toolbar::SCRIPT),
        toolbar::STATUS_PATH => status(updates, request.uri().query()).await,
        _ => {
            let snapshot = updates.borrow().clone();
            match ShownSite::on(port, &snapshot) {
                Some(site) => file(&site, &host, request).await,
                None => no_such_page(&snapshot, &host),
            }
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

async fn file(site: &ShownSite<'_>, host: &str, request: Request) -> Response {
    let path = request.uri().path();
    let endings: &[&str] = if path.ends_with('/') {
        &INDEX_NAMES
    } else {
        &["", ".html"]
    };
    if let Some((name, content)) = site.find(path, endings) {
        return send(site.snapshot, host, &name, content, request).await;
    }

    let on_another_port = site.on_another_port(host, path);
    if let Some(mut target) = on_another_port.or_else(|| site.redirection(path)) {
        if let Some(query) = request.uri().query() {
            target = format!("{target}?{query}");
        }
        // A browser keeps the fragment, as the target has none.
        return Redirect::temporary(&target).into_response();
    }

    // Browsers ask for this unbidden.
    if path == "/favicon.ico" {
        return StatusCode::NO_CONTENT.into_response();
    }
    not_found(site, host, request).await
}

async fn send(
    snapshot: &Snapshot,
    host: &str,
    name: &str,
    content: Resource,
    request: Request,
) -> Response {
    match content {
        Resource::Asset(file) => match ServeFile::new(file).try_call(request).await {
            Ok(response) => response.map(Body::new),
            Err(error) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
        },
        Resource::InMemory(bytes) => typed(StatusCode::OK, content_type(name), bytes),
        Resource::Page { page, errors } => {
            let html = toolbar::page(snapshot, host, &page, &errors, reader(&request));
            typed(StatusCode::OK, content_type(name), html)
        }
        Resource::Broken { errors } => {
            let html = toolbar::notice(snapshot, host, "This page has an error", &errors);
            typed(StatusCode::INTERNAL_SERVER_ERROR, HTML, html)
        }
    }
}

/// Browsers mark what a script fetches as having no destination.
fn reader(request: &Request) -> Visitor {
    let query = request.uri().query().unwrap_or_default();
    match request.headers().get("sec-fetch-dest") {
        Some(destination) if destination == "empty" => Visitor::Script,
        _ if hold::is_asked_for(query) => Visitor::Staying,
        _ => Visitor::Person,
    }
}

impl<'s> ShownSite<'s> {
    /// There is none before the first good load, or if the port's language has just gone.
    fn on(port: Port, snapshot: &'s Snapshot) -> Option<Self> {
        let routes = snapshot.routes()?;
        let edition = match port {
            Port::First => routes.source,
            Port::Further(number) => {
                let (edition, _) = snapshot.ports.iter().find(|(_, port)| *port == number)?;
                *edition
            }
        };
        Some(Self {
            snapshot,
            routes,
            edition,
        })
    }

    /// The path that it will be published at.
    fn root(&self) -> &str {
        self.routes.root_of(self.edition)
    }

    /// The folder of the output that it shows.
    fn folder(&self) -> &str {
        self.routes.editions[self.edition].host_folder()
    }

    /// The first file that is the request's path with one of the endings, and its output path.
    fn find(&self, path: &str, endings: &[&str]) -> Option<(String, Resource)> {
        // The site answers both under the path that it will be published at and at the root.
        for root in [self.root(), "/"] {
            let Some(inside) = path.strip_prefix(root) else {
                continue;
            };

            for ending in endings {
                let name = format!("{}{}{ending}", self.folder(), decode(inside));
                if let Some(content) = self.snapshot.content(&name) {
                    return Some((name, content));
                }
            }
        }
        None
    }

    /// Where a link to another language's host is previewed.
    fn on_another_port(&self, host: &str, path: &str) -> Option<String> {
        let output_path = path.strip_prefix(PREVIEW_LINK)?;
        let (folder, inside) = output_path.split_once('/').unwrap_or((output_path, ""));

        for &(edition, port) in &self.snapshot.ports {
            if self.routes.editions[edition].folder().strip_suffix('/') == Some(folder) {
                let root = self.routes.root_of(edition);
                return Some(format!(
                    "http://{}:{port}{root}{inside}",
                    without_port(host)
                ));
            }
        }
        None
    }

    /// Where a path that names no file leads on to.
    fn redirection(&self, path: &str) -> Option<String> {
        let folder = format!("{path}/");
        if folder == self.root() || self.find(&folder, &INDEX_NAMES).is_some() {
            // With two slashes at its start, the target would name another host.
            return Some(format!("/{}", folder.trim_start_matches('/')));
        }

        // A site without a home page starts at any other.
        if path == "/" || path == self.root() {
            for route in self.routes.all() {
                if let Some(inside) = self
                    .routes
                    .export(route)
                    .as_str()
                    .strip_prefix(self.folder())
                {
                    return Some(format!("{path}{}", encode(inside)));
                }
            }
        }
        None
    }
}

/// Answers with the site's own 404 page, or else with bob's.
async fn not_found(site: &ShownSite<'_>, host: &str, request: Request) -> Response {
    let path = request.uri().path();
    let inside = path.strip_prefix(site.root()).unwrap_or(path);
    let output_path = [site.folder(), inside.trim_start_matches('/')].concat();

    let Some((name, content)) = site.snapshot.not_found_page(&output_path) else {
        return no_such_page(site.snapshot, host);
    };
    let mut response = send(site.snapshot, host, name.as_str(), content, request).await;
    *response.status_mut() = StatusCode::NOT_FOUND;
    response
}

fn no_such_page(snapshot: &Snapshot, host: &str) -> Response {
    let html = toolbar::notice(snapshot, host, "The site has no such page", &[]);
    typed(StatusCode::NOT_FOUND, HTML, html)
}

/// The type of a file that is served from memory.
fn content_type(name: &str) -> &'static str {
    match mime_guess::from_path(name).first_raw() {
        Some("text/html") => HTML,
        Some("text/plain") | None if name.ends_with(".map") => "application/json",
        guess => guess.unwrap_or("application/octet-stream"),
    }
}
