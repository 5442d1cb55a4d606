//! Lists every file of the built site. `build` writes this list, and `serve` answers from it.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::features::runtime::RuntimeFile;
use crate::files::{Claims, SitePath, composed};
use crate::routes::placements::{self, Placement};
use crate::routes::{EditionId, Route, Routes, assets};

/// What one file of the built site is made of.
pub enum PlannedFile {
    Page(Route),
    Document(Placement),
    /// A copy of the asset with this source path.
    Asset(SitePath),
    Generated(Vec<u8>),
    /// A data file of the runtime that depends on a language file.
    RuntimeData(EditionId, RuntimeFile),
}

/// The files of a built site, by their output paths.
pub struct SiteFiles(IndexMap<SitePath, PlannedFile, FxBuildHasher>);

impl SiteFiles {
    /// The assets, pages and documents. Two that want one path are an error.
    pub(super) fn of(routes: &Routes, problems: &mut Diagnostics) -> Self {
        refuse_twin_files(routes, problems);

        let mut wanted = Vec::new();
        for (path, asset) in assets::asset_copies(routes) {
            wanted.push((path, PlannedFile::Asset(asset.clone())));
        }
        for route in routes.all() {
            let export = routes.export(route);
            require_within_host(routes, route, &export, problems);
            wanted.push((export, PlannedFile::Page(route)));
        }
        for edition in routes.editions.ids() {
            for placement in placements::of_edition(routes, edition) {
                wanted.push((placement.export.clone(), PlannedFile::Document(placement)));
            }
        }

        let mut claims = Claims::default();
        for (path, file) in &wanted {
            if let Some((first, second)) = claims.claim(path, file, problems) {
                problems.push(conflict(routes, first, second, path));
            }
        }
        Self(wanted.into_iter().collect())
    }

    /// Adds a file that bob makes, which takes the place of any asset or other such file there.
    pub(super) fn add(&mut self, path: SitePath, file: PlannedFile) {
        if !matches!(
            self.0.get(&path),
            Some(PlannedFile::Page(_) | PlannedFile::Document(_))
        ) {
            self.0.insert(path, file);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&SitePath, &PlannedFile)> {
        self.0.iter()
    }

    /// The file at an output path, in either spelling of its accents.
    pub fn get(&self, path: &str) -> Option<&PlannedFile> {
        if let Some(file) = self.0.get(path) {
            return Some(file);
        }
        if path.is_ascii() {
            return None;
        }

        let wanted = composed(path);
        let (_, file) = self.iter().find(|(own, _)| own.composed() == wanted)?;
        Some(file)
    }

    /// The page that is exported to an output path.
    pub fn page_at(&self, path: &str) -> Option<Route> {
        match self.get(path)? {
            PlannedFile::Page(route) => Some(*route),
            _ => None,
        }
    }
}

fn refuse_twin_files(routes: &Routes, problems: &mut Diagnostics) {
    // The editions of one language lie side by side.
    for pair in routes.editions.as_slice().windows(2) {
        if let [first, second] = pair
            && first.language == second.language
            && let (Some(first_file), Some(second_file)) = (&first.file, &second.file)
        {
            let cause = format!(
                "{} and {} are both for {}",
                first_file.display(),
                second_file.display(),
                first.language
            );
            problems.push(Diagnostic::error(cause).hint("keep one file for each language"));
        }
    }
}

fn require_within_host(
    routes: &Routes,
    route: Route,
    export: &SitePath,
    problems: &mut Diagnostics,
) {
    let folder = routes.editions[route.edition].host_folder();
    if !export.as_str().starts_with(folder) {
        let page = describe(routes, &PlannedFile::Page(route));
        let cause = format!("{page} has the export {export}, which is not on the language's host");
        let hint = format!("under `hosts`, start it with {folder}");
        problems.push(Diagnostic::error(cause).hint(hint));
    }
}

fn conflict(
    routes: &Routes,
    first: &PlannedFile,
    second: &PlannedFile,
    path: &SitePath,
) -> Diagnostic {
    let mut hint = "change an `export`, or move the file out of the source folder".to_owned();
    if matches!(first, PlannedFile::Page(route) if route.edition == routes.source) {
        hint +=
            "; if it was written for that language, give it that `lang` and set `own_pages: true`";
    }

    let first = describe(routes, first);
    let second = describe(routes, second);
    Diagnostic::error(format!("{first} and {second} both have the export {path}")).hint(hint)
}

fn describe(routes: &Routes, file: &PlannedFile) -> String {
    match file {
        PlannedFile::Page(route) => {
            let page = &routes.pages[route.page];
            match &routes.editions[route.edition].file {
                Some(file) if !routes.is_own_page(route.page) => {
                    format!("{page} in {}", file.display())
                }
                _ => format!("the page {page}"),
            }
        }
        PlannedFile::Document(placement) => {
            format!("the document {}", routes.documents[placement.document])
        }
        _ => "an asset".to_owned(),
    }
}
