//! The site as the server holds it, and what a request for one of its files gets.

use std::path::PathBuf;
use std::sync::Arc;

use super::assets::ServedAssets;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::files::SitePath;
use crate::project::Project;
use crate::project::bundling::Files;
use crate::site::{Audience, EditionId, Route, Routes};

/// Where sites keep the page that a host answers a missing address with.
const NOT_FOUND_PAGES: [&str; 4] = ["404.html", "404.htm", "404.xhtml", "404/index.html"];

/// One load of the project.
pub struct Preview {
    pub project: Project,
    pub generated: Files,
    pub served_assets: ServedAssets,
}

/// All that the server knows at one moment.
#[derive(Clone, Default)]
pub struct Snapshot {
    /// It changes when pages should reload.
    pub build: u64,
    /// It changes with anything here.
    pub revision: u64,
    pub current: Option<Arc<Preview>>,
    /// The latest preview that was checked in full and had no error.
    pub last_good: Option<Arc<Preview>>,
    pub errors: Vec<Diagnostic>,
    /// Files are being written, and `current` is what they were before.
    pub is_waiting: bool,
    /// The coverage of each edition of `current`, in percent. It is empty until the check is done.
    pub coverage: Vec<usize>,
    /// Under `hosts`, the port of each edition of `current`.
    pub ports: Vec<(EditionId, u16)>,
}

/// A page that was rendered for a request.
pub struct Page {
    pub html: String,
    pub preview: Arc<Preview>,
    pub route: Route,
    /// How many texts it has to have translated.
    pub needed: usize,
    /// How many of those are not done.
    pub open: usize,
}

/// What the site has at a path.
pub enum Content {
    /// A page as it is now, or else as it last was without the `errors`.
    Page { page: Page, errors: Vec<Diagnostic> },
    /// A page that has never been without an error.
    Broken { errors: Vec<Diagnostic> },
    /// A file on the disk.
    Asset(PathBuf),
    /// A file that bob made, or an asset as it was before it went from the disk.
    InMemory(Vec<u8>),
}

impl Snapshot {
    pub fn routes(&self) -> Option<&Routes> {
        Some(&self.current.as_ref()?.project.routes)
    }

    /// A line for each language that has a port of its own, with its address.
    pub fn addresses(&self) -> Vec<String> {
        let Some(routes) = self.routes() else {
            return Vec::new();
        };

        let mut lines = Vec::new();
        for &(edition, port) in &self.ports {
            let language = &routes.editions[edition].language;
            let root = routes.root_of(edition);
            lines.push(format!(
                "Serving {language} at http://127.0.0.1:{port}{root}"
            ));
        }
        lines
    }

    /// Only what the build has is found, so no path leads outside the site.
    pub fn content(&self, path: &str) -> Option<Content> {
        let current = self.current.as_ref()?;
        let project = &current.project;
        if let Some(content) = current.generated.get(path) {
            return Some(Content::InMemory(content.clone()));
        }
        if let Some(placement) = project.routes.placement_at(path) {
            let mut problems = Diagnostics::default();
            return Some(match project.preview_document(&placement, &mut problems) {
                Ok(text) => Content::InMemory(text.into_bytes()),
                Err(_) => Content::Broken {
                    errors: problems.into_iter().collect(),
                },
            });
        }
        if let Some(asset) = project.routes.asset_at(path) {
            let file = asset.under(&project.folder);
            return Some(self.asset(&current.served_assets, file));
        }

        let route = project.routes.locate(path)?;
        let mut problems = Diagnostics::default();
        let page = render(current, route, &mut problems)
            .ok()
            .or_else(|| self.last_good_page(path));

        let errors = problems.into_iter().filter(Diagnostic::is_error).collect();
        Some(match page {
            Some(page) => Content::Page { page, errors },
            None => Content::Broken { errors },
        })
    }

    fn asset(&self, served: &ServedAssets, file: PathBuf) -> Content {
        if !self.is_waiting && file.is_file() {
            served.remember(&file);
        } else if let Some(content) = served.recall(&file) {
            return Content::InMemory(content);
        }
        Content::Asset(file)
    }

    /// The site's own page for a missing `path`, and its name. It is in the language whose folder
    /// the path starts with, or else in the source language.
    pub fn not_found_page(&self, path: &str) -> Option<(SitePath, Content)> {
        let routes = self.routes()?;
        let has_folder = |folder: &str| !folder.is_empty() && path.starts_with(folder);
        let named = routes
            .editions
            .ids()
            .find(|&id| has_folder(routes.editions[id].folder()));

        let page_of = |edition| {
            NOT_FOUND_PAGES
                .iter()
                .find_map(|name| routes.route_of(edition, name))
        };
        let route = named.and_then(page_of).or_else(|| page_of(routes.source))?;

        let export = routes.export(route);
        let content = self.content(export.as_str())?;
        Some((export, content))
    }

    fn last_good_page(&self, path: &str) -> Option<Page> {
        let preview = self.last_good.as_ref()?;
        let route = preview.project.routes.locate(path)?;
        render(preview, route, &mut Diagnostics::default()).ok()
    }
}

fn render(
    preview: &Arc<Preview>,
    route: Route,
    problems: &mut Diagnostics,
) -> Result<Page, Reported> {
    let lineage = preview.project.lineage(route.edition, problems)?;
    let translator = lineage.translator(problems)?;
    let rendered = preview
        .project
        .render(&translator, route, Audience::Preview, problems)?;

    let coverage = rendered.tally.into_coverage();
    Ok(Page {
        html: rendered.html?,
        preview: preview.clone(),
        route,
        needed: coverage.total(),
        open: coverage.total() - coverage.done(),
    })
}
