//! What the `data` commands are given, and which language files that selects.

use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::language::Language;
use crate::project::{Project, Settings, language_files};
use crate::site::EditionId;

/// The project, and the languages that a command is for.
pub struct Options {
    pub settings: Settings,
    /// An empty list stands for all languages.
    pub languages: Vec<Language>,
}

impl Options {
    /// The chosen editions that have a language file, in the order of the files' names.
    pub(super) fn editions(
        &self,
        project: &Project,
        problems: &mut Diagnostics,
    ) -> Result<Vec<EditionId>> {
        let editions = &project.routes.editions;
        let mut chosen = project.chosen_editions(&self.languages);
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
