//! Decides which pages `--strict` withholds: those with a warning from any stage.
//!
//! A warning from reading the page, or about its bundles, counts against that page. One about a
//! data file as a whole counts against all the pages that the file translates.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostics, Severity};
use crate::render::Rendered;

/// Whether `--strict` is on, and what has been warned of before the pages are rendered.
#[derive(Clone, Hash)]
pub struct Strictness {
    is_on: bool,
    warned_files: BTreeSet<PathBuf>,
    has_doubtful_data: bool,
}

impl Strictness {
    /// `problems` are those of loading.
    pub fn new(is_on: bool, problems: &Diagnostics) -> Self {
        let mut strictness = Self {
            is_on,
            warned_files: BTreeSet::new(),
            has_doubtful_data: false,
        };
        strictness.note(problems);
        strictness
    }

    /// The same for the pages of one data file. `problems` are those of opening it.
    pub fn for_file(&self, data_file: &Path, problems: &Diagnostics) -> Self {
        let mut strictness = self.clone();
        strictness.note(problems);
        strictness.has_doubtful_data = strictness.warned_files.contains(data_file);
        strictness
    }

    /// `source` is the page's file, and `problems` are those of rendering it.
    pub fn withholds(&self, source: &Path, page: &Rendered, problems: &Diagnostics) -> bool {
        self.is_on
            && (self.has_doubtful_data
                || self.warned_files.contains(source)
                || page.has_warnings(problems))
    }

    fn note(&mut self, problems: &Diagnostics) {
        if !self.is_on {
            return;
        }
        for problem in problems.iter() {
            if problem.severity == Severity::Warning
                && let Some(place) = &problem.place
            {
                self.warned_files.insert(place.file.clone());
            }
        }
    }
}
