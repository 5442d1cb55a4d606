//! The site as the server holds it, and what a request for one of its files gets.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::assets::ServedAssets;
use super::guard::WriteGuard;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::editor::History;
use crate::features::runtime::RuntimeFile;
use crate::files::SitePath;
use crate::routes::placements::Placement;
use crate::routes::{Audience, EditionId, Route, Routes};
use crate::site::{PlannedFile, Site};

/// Where sites keep the page that a host answers a missing address with.
const NOT_FOUND_PAGES: [&str; 4] = ["404.html", "404.htm", "404.xhtml", "404/index.html"];

/// One load of the project.
pub struct Preview {
    pub site: Site,
    pub served_assets: ServedAssets,
}

/// All that the server knows at one moment.
#[derive(Clone)]
pub struct Snapshot {
    pub guard: WriteGuard,
    /// It changes when pages should reload.
    pub build: u64,
    /// It changes with any file but the language files, whose news the editor shows without a reload.
    pub layout: u64,
    /// It changes with anything here.
    pub revision: u64,
    pub current: Option<Arc<Preview>>,
    /// The latest preview that was checked in full and had no error.
    pub last_good: Option<Arc<Preview>>,
    pub errors: Vec<Diagnostic>,
    /// Files are being written, and `current` is what they were before.
    pub is_waiting: bool,
    /// The coverage of each edition of `current`, in percent. It is empty until the check is done,
    /// and there is no figure while a page or the language file has an error.
    pub coverage: Vec<Option<usize>>,
    /// Under `hosts`, the port of each edition of `current`.
    pub ports: Vec<(EditionId, u16)>,
    /// The editor's saves, for undoing them.
    pub history: Arc<Mutex<History>>,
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
pub enum Resource {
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
    /// What the server knows before its first load.
    pub fn new(guard: WriteGuard) -> Self {
        Self {
            guard,
            build: 0,
            layout: 0,
            revision: 0,
            current: None,
            last_good: None,
            errors: Vec::new(),
            is_waiting: false,
            coverage: Vec::new(),
            ports: Vec::new(),
            history: Arc::default(),
        }
    }

    pub fn script_texts_file(&self) -> Option<&Path> {
        self.current.as_ref()?.site.settings.script_texts.as_deref()
    }

    pub fn routes(&self) -> Option<&Routes> {
        Some(self.current.as_ref()?.site.routes())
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
    pub fn content(&self, path: &str) -> Option<Resource> {
        let current = self.current.as_ref()?;
        let site = &current.site;

        match site.files.get(path) {
            Some(PlannedFile::Page(route)) => Some(self.page(current, *route, path)),
            Some(PlannedFile::Document(placement)) => Some(document(site, placement)),
            Some(PlannedFile::Asset(asset)) => {
                let file = asset.under(&site.settings.source);
                Some(self.asset(&current.served_assets, file))
            }
            Some(PlannedFile::Generated(content)) => Some(Resource::InMemory(content.clone())),
            Some(PlannedFile::RuntimeData(edition, file)) => runtime_data(site, *edition, *file),
            // The toolbar collects texts in the source language too, where a build has no data.
            None => {
                let (edition, file) = RuntimeFile::at(path, site.routes())?;
                runtime_data(site, edition, file)
            }
        }
    }

    fn page(&self, current: &Arc<Preview>, route: Route, path: &str) -> Resource {
        let mut problems = Diagnostics::default();
        let page = render(current, route, &mut problems)
            .ok()
            .or_else(|| self.last_good_page(path));

        let errors = problems.into_iter().filter(Diagnostic::is_error).collect();
        match page {
            Some(page) => Resource::Page { page, errors },
            None => Resource::Broken { errors },
        }
    }

    fn asset(&self, served: &ServedAssets, file: PathBuf) -> Resource {
        if !self.is_waiting && file.is_file() {
            served.remember(&file);
        } else if let Some(content) = served.recall(&file) {
            return Resource::InMemory(content);
        }
        Resource::Asset(file)
    }

    /// The site's own page for a missing `path`, and its name. It is in the language whose folder
    /// the path starts with, or else in the source language.
    pub fn not_found_page(&self, path: &str) -> Option<(SitePath, Resource)> {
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
        let route = preview.site.files.page_at(path)?;
        render(preview, route, &mut Diagnostics::default()).ok()
    }
}

fn render(
    preview: &Arc<Preview>,
    route: Route,
    problems: &mut Diagnostics,
) -> Result<Page, Reported> {
    let language = preview.site.workspace.open(route.edition)?;
    let renderer = preview.site.renderer(Audience::Preview);
    let rendered = renderer.page_at(route, &language.translator(problems)?, problems)?;

    let coverage = rendered.tally.into_coverage();
    Ok(Page {
        html: rendered.html?,
        preview: preview.clone(),
        route,
        needed: coverage.total(),
        open: coverage.total() - coverage.done(),
    })
}

fn document(site: &Site, placement: &Placement) -> Resource {
    let mut problems = Diagnostics::default();
    let mut render = || {
        let language = site.workspace.open(placement.edition)?;
        let renderer = site.renderer(Audience::Preview);
        let translator = language.translator(&mut problems)?;
        renderer
            .document(placement, &translator, &mut problems)?
            .html
    };

    match render() {
        Ok(text) => Resource::InMemory(text.into_bytes()),
        Err(_) => Resource::Broken {
            errors: problems.into_iter().collect(),
        },
    }
}

fn runtime_data(site: &Site, edition: EditionId, file: RuntimeFile) -> Option<Resource> {
    let language = site.workspace.open(edition).ok()?;
    let translator = language.translator(&mut Diagnostics::default()).ok()?;
    let data = site
        .renderer(Audience::Preview)
        .runtime_data(edition, file, &translator)?;
    Some(Resource::InMemory(data.into_bytes()))
}
