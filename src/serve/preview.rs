//! The site as the server holds it, and what a request for one of its files gets.

use std::path::PathBuf;
use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::commands::javascript::Files;
use crate::commands::project::Project;
use crate::site::Audience;
use crate::site::translator::{Tallies, Translator};

pub struct Preview {
    pub project: Project,
    pub generated: Arc<Files>,
}

#[derive(Clone, Default)]
pub struct Snapshot {
    /// Changes when pages should reload.
    pub build: u64,
    /// Changes with anything here.
    pub revision: u64,
    pub current: Option<Arc<Preview>>,
    /// The latest that was checked in full and had no error.
    pub last_good: Option<Arc<Preview>>,
    pub errors: Vec<Diagnostic>,
    /// By edition of `current`, in percent. Empty until the check is done.
    pub coverage: Vec<usize>,
}

pub struct Page {
    pub html: String,
    pub preview: Arc<Preview>,
    /// The edition and the page.
    pub position: (usize, usize),
    pub tallies: Tallies,
}

pub enum Content {
    /// Nothing for a page that has never been without an error.
    Page(Option<Box<Page>>, Vec<Diagnostic>),
    Asset(PathBuf),
    Generated(Vec<u8>),
}

fn render(preview: &Arc<Preview>, path: &str, problems: &mut Diagnostics) -> Option<Page> {
    let position = preview.project.routes.locate(path)?;
    let data = preview.project.data(position.0, problems)?;
    let rendered = preview.project.render(
        &Translator::new(&data, problems)?,
        position,
        Audience::Preview,
        problems,
    )?;
    Some(Page {
        html: rendered.html?,
        preview: preview.clone(),
        position,
        tallies: rendered.tallies,
    })
}

impl Snapshot {
    /// Only what the build has is found, so no path leads outside the site.
    pub fn content(&self, path: &str) -> Option<Content> {
        let current = self.current.as_ref()?;
        let project = &current.project;
        if let Some(content) = current.generated.get(path) {
            return Some(Content::Generated(content.clone()));
        }
        if let Some(asset) = project.routes.assets.get(path) {
            return Some(Content::Asset(asset.under(&project.folder)));
        }
        project.routes.locate(path)?;
        let mut problems = Diagnostics::default();
        let page = render(current, path, &mut problems)
            .or_else(|| render(self.last_good.as_ref()?, path, &mut Diagnostics::default()));
        Some(Content::Page(
            page.map(Box::new),
            problems.into_iter().filter(Diagnostic::is_error).collect(),
        ))
    }
}
