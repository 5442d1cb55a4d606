//! Tells an edit from a generator's work, by how the files differ from those on show.
//!
//! No generator says when it is done. So the more a folder looks half written, the longer it must
//! be left alone before bob believes it.

use std::time::Duration;

use super::inputs::{Surveys, is_page_or_language_file};
use crate::files::Survey;

/// A person who saves all open files saves no more than these.
const MOST_FILES_OF_AN_EDIT: usize = 10;

/// What seems to be happening to a folder.
///
/// | The folder | Pace | Rest |
/// |---|---|---|
/// | Most files differ, and a page or language file is gone or empty | `Remaking` | 5 s |
/// | Many files differ, or one is gone or has lost half its length | `Writing` | 1 s |
/// | Otherwise | `Edit` | none |
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pace {
    Edit,
    Writing,
    Remaking,
}

impl Pace {
    pub fn between(earlier: &Surveys, later: &Surveys) -> Self {
        let site = Self::of_folder(&earlier.site, &later.site);
        let languages = Self::of_folder(&earlier.languages, &later.languages);
        site.max(languages)
    }

    /// How long nothing must change before the files are loaded.
    pub fn rest(self) -> Duration {
        match self {
            Self::Edit => Duration::ZERO,
            Self::Writing => Duration::from_secs(1),
            Self::Remaking => Duration::from_secs(5),
        }
    }

    fn of_folder(earlier: &Survey, later: &Survey) -> Self {
        let differences = earlier.differences(later);
        let do_most_differ = differences.len() * 2 > earlier.files.len();

        let mut pace = Self::Edit;
        if differences.len() > MOST_FILES_OF_AN_EDIT {
            pace = Self::Writing;
        }

        for path in differences {
            let Some(before) = earlier.files.get(path) else {
                continue;
            };
            let length = later.files.get(path).map(|stamp| stamp.length);
            if length.is_some_and(|length| length * 2 >= before.length) {
                continue;
            }

            let is_gone_or_empty = length.unwrap_or(0) == 0;
            if do_most_differ && is_gone_or_empty && is_page_or_language_file(path) {
                return Self::Remaking;
            }
            pace = Self::Writing;
        }
        pace
    }
}
