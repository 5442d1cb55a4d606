//! Opens an edition, which parses what its file and its parents' have under `"*"`. An edition with
//! nothing to do is never opened.

use std::sync::OnceLock;

use super::records::Opening;
use super::task::{OpenEdition, Task};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::routes::EditionId;
use crate::workspace::loader::{OpenLanguage, Workspace};

/// Holds the open files of an edition for an [`Opener`] to borrow.
pub type OpenFiles<'w> = OnceLock<Result<OpenLanguage<'w>, Reported>>;

/// Opens one edition, when that is first asked for.
pub struct Opener<'o, 'w> {
    pub id: EditionId,
    workspace: &'w Workspace,
    files: &'o OpenFiles<'w>,
    opened: OnceLock<(Result<OpenEdition<'o>, Reported>, Diagnostics)>,
}

impl<'o, 'w> Opener<'o, 'w> {
    pub fn new(workspace: &'w Workspace, id: EditionId, files: &'o OpenFiles<'w>) -> Self {
        Self {
            id,
            workspace,
            files,
            opened: OnceLock::new(),
        }
    }

    /// Fails if `"*"` has an error, which is among the problems of [`Self::opening`].
    pub fn open(&self) -> Result<&OpenEdition<'o>, Reported> {
        let (edition, _) = self.opened();
        edition.as_ref().map_err(|reported| *reported)
    }

    /// Opens the edition, and notes all that a later pass needs in order to leave it closed.
    pub fn opening(&self, task: &impl Task, key: Digest) -> Opening {
        let (edition, problems) = self.opened();
        let mut opening = Opening {
            key,
            problems: problems.clone(),
            shared: None,
            shared_key: Digest::default(),
        };

        if let Ok(edition) = edition {
            opening.shared_key = task.shared_key(self.id, &edition.translator);
            opening.shared = Some(edition.units.digests());
        }
        opening
    }

    fn opened(&self) -> &(Result<OpenEdition<'o>, Reported>, Diagnostics) {
        self.opened.get_or_init(|| {
            let mut problems = Diagnostics::default();
            (self.read(&mut problems), problems)
        })
    }

    fn read(&self, problems: &mut Diagnostics) -> Result<OpenEdition<'o>, Reported> {
        let files = self.files.get_or_init(|| self.workspace.open(self.id));
        let files = files.as_ref().map_err(|reported| *reported)?;

        let translator = files.translator(problems)?;
        Ok(OpenEdition {
            id: self.id,
            files,
            units: translator.shared_units(),
            translator,
        })
    }
}
