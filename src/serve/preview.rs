//! The site as the server holds it, and what a request for one of its files gets.

use std::path::PathBuf;
use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::project::Project;
use crate::project::bundling::Files;
use crate::site::{Audience, Route, Routes, Translator};

/// One load of the project.
pub struct Preview {
    pub project: Project,
    pub generated: Files,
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
    /// The coverage of each edition of `current`, in percent. It is empty until the check is done.
    pub coverage: Vec<usize>,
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
    Page {
        page: Page,
        errors: Vec<Diagnostic>,
    },
    /// A page that has never been without an error.
    Broken {
        errors: Vec<Diagnostic>,
    },
    Asset(PathBuf),
    Generated(Vec<u8>),
}

impl Snapshot {
    pub fn routes(&self) -> Option<&Routes> {
        Some(&self.current.as_ref()?.project.routes)
    }

    /// Only what the build has is found, so no path leads outside the site.
    pub fn content(&self, path: &str) -> Option<Content> {
        let current = self.current.as_ref()?;
        let project = &current.project;
        if let Some(content) = current.generated.get(path) {
            return Some(Content::Generated(content.clone()));
        }
        if let Some(asset) = project.routes.asset_at(path) {
            return Some(Content::Asset(asset.under(&project.folder)));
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
    let file = preview.project.language_file(route.edition, problems)?;
    let translator = Translator::new(&file.data, problems)?;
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
