//! `bob html sync`: copies a node of one page into other pages, by the rules of a specification.
//!
//! The rules run in order on pages that are held in memory, so each sees what the earlier ones
//! did. The pages are written at the end, all or none.

mod destinations;

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use self::destinations::PagePath;
use super::{Mode, Outcome, edits};
use crate::base::diagnostic::{Diagnostics, Reported, Result};
use crate::base::run::{Failure, Run};
use crate::base::source::SourceFile;
use crate::edit::specification::{Location, Specification};
use crate::edit::sync_rule::{Destination, Source, SyncRule};
use crate::files::{self, FileEdit, Opened};
use crate::links;

pub fn run(specification: &Path, mode: Mode, run: &mut Run) -> Result<Outcome, Failure> {
    let specification = Specification::read(specification, &mut run.problems)?;

    let mut pages = OpenPages::default();
    for rule in SyncRule::read_all(&specification, &mut run.problems) {
        // After a rule has failed, the others still run, so that one run reports all errors.
        let _ = apply(&rule, &mut pages, run);
    }

    let edits = pages.into_edits(&mut run.problems);
    edits::finish(&edits, specification.folder(), mode, run)
}

/// Runs one rule on each of its destinations. It fails if there is no node to copy.
fn apply(rule: &SyncRule, pages: &mut OpenPages, run: &mut Run) -> Result<(), Reported> {
    let source_path = PagePath::new(rule.source.path.clone());
    let mut destinations = destinations::find(rule, &mut run.problems);
    if !rule.has_two_selectors() {
        destinations.retain(|destination| destination.real != source_path.real);
    }

    let needed = std::iter::once(&source_path).chain(&destinations);
    pages.open(needed, &rule.source, &mut run.problems);

    let source_file = &pages.get(&source_path)?.current;
    let source = Source {
        file: source_file,
        node: rule.find_source(source_file, &mut run.problems)?,
        folder: &url_folder(&source_path.named),
    };
    let results = run.each(&destinations, |path, problems| {
        let page = pages.get(path)?;
        let destination = Destination {
            file: &page.current,
            opened: &page.opened,
            folder: &url_folder(&path.named),
        };
        rule.apply(&source, destination, problems)
    });

    for (path, result) in destinations.iter().zip(results) {
        if let Ok(text) = result {
            pages.set_text(path, text);
        }
    }
    Ok(())
}

/// The folder of a page as a URL path from the root of the disk, which all pages share.
fn url_folder(page: &Path) -> String {
    let folder = files::resolved(page.parent().unwrap_or(Path::new("")));

    let mut url = String::new();
    for name in folder.iter().skip(1) {
        url.push_str(&links::encode(&name.to_string_lossy()));
        url.push('/');
    }
    url
}

/// A page that some rule reads or changes.
struct OpenPage {
    opened: Opened,
    original: SourceFile,
    /// What the rules so far have made of it.
    current: SourceFile,
    /// A page that is only ever a source does not count among the files of the summary.
    is_destination: bool,
}

impl OpenPage {
    /// If the page is the rule's `source` and cannot be read, the error points at the rule.
    fn read(path: &Path, source: &Location, problems: &mut Diagnostics) -> Result<Self, Reported> {
        let mut result = Opened::page(path, problems);
        if path == source.path {
            result = result.map_err(|error| source.blame(error));
        }

        let (opened, original) = problems.record(result)?;
        Ok(Self {
            opened,
            current: original.clone(),
            original,
            is_destination: false,
        })
    }
}

/// The pages that the rules have needed so far. They go by their real paths, so that a file with
/// two names is edited once.
#[derive(Default)]
struct OpenPages(IndexMap<PathBuf, Result<OpenPage, Reported>>);

#[expect(
    clippy::indexing_slicing,
    reason = "a rule opens its pages first, so a miss is a bug"
)]
impl OpenPages {
    /// Reads those of `paths` that no earlier rule has needed.
    fn open<'p>(
        &mut self,
        paths: impl Iterator<Item = &'p PagePath>,
        source: &Location,
        problems: &mut Diagnostics,
    ) {
        let unread: Vec<&PagePath> = paths
            .filter(|path| !self.0.contains_key(&path.real))
            .collect();
        let pages = problems.par_map(&unread, |path, problems| {
            OpenPage::read(&path.named, source, problems)
        });

        for (path, page) in unread.into_iter().zip(pages) {
            self.0.insert(path.real.clone(), page);
        }
    }

    /// A page that has been through [`Self::open`]. It fails if the page could not be read.
    fn get(&self, path: &PagePath) -> Result<&OpenPage, Reported> {
        match &self.0[&path.real] {
            Ok(page) => Ok(page),
            Err(reported) => Err(*reported),
        }
    }

    fn set_text(&mut self, path: &PagePath, text: String) {
        if let Ok(page) = &mut self.0[&path.real] {
            page.current = page.current.with_text(text);
            page.is_destination = true;
        }
    }

    /// An edit for each destination, whether or not it has changed.
    fn into_edits(self, problems: &mut Diagnostics) -> Vec<FileEdit> {
        let mut edits = Vec::new();
        for page in self.0.into_values() {
            let Ok(page) = page else { continue };
            if !page.is_destination {
                continue;
            }

            let edit = page.opened.rewrite_page(&page.original, &page.current);
            if let Ok(edit) = problems.record(edit) {
                edits.push(edit);
            }
        }
        edits
    }
}
