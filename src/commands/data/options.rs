//! What the `data` commands are given, and which language files that selects.

use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::routes::EditionId;
use crate::settings::Settings;
use crate::site::Site;
use crate::workspace::{Cache, Purpose, language_files};

/// The project, and the languages that a command is for.
pub struct Options {
    pub settings: Settings,
    /// An empty list stands for all languages.
    pub languages: Vec<Language>,
}

impl Options {
    /// The site for an export, which a build must not refuse.
    pub(super) fn valid_site(&self, run: &mut Run) -> Result<Site, Failure> {
        let site = Site::load(&self.settings, Purpose::Check, &mut Cache::default(), run)?;
        run.problems.require_no_errors()?;
        site.sources().refuse_empty()?;
        Ok(site)
    }

    /// The chosen editions that have a language file, in the order of the files' names.
    pub(super) fn editions(
        &self,
        site: &Site,
        problems: &mut Diagnostics,
    ) -> Result<Vec<EditionId>> {
        let editions = &site.routes().editions;
        let mut chosen = site.workspace.chosen(&self.languages);
        chosen.retain(|&id| editions[id].file.is_some());
        chosen.sort_by_key(|&id| &editions[id].file);

        let found: Vec<Language> = chosen
            .iter()
            .map(|&id| editions[id].language.clone())
            .collect();
        language_files::require_some(&self.languages, &found, &self.settings.data, problems)?;
        Ok(chosen)
    }
}
