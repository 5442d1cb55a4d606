//! The kind of setting that is a table of further settings.

use std::path::Path;

use super::entry::Entry;
use super::layers::Layers;
use super::table::Table;
use super::tree::Content;
use crate::base::diagnostic::Reported;

impl Entry<'_> {
    /// Each setting of a block has its own flag, variable, origin and row.
    pub(super) fn block<T: Table>(&mut self) -> Result<T, Reported> {
        let file = self.candidates.file.clone();
        if file.is_set() && !matches!(file.content, Content::Map(_)) {
            return Err(self.refuse(&file, "expected keys with values"));
        }

        let layers = Layers {
            prefix: format!("{}.", self.key),
            flags: self.candidates.flag.clone(),
            file,
            file_path: self.settings_file.map(Path::to_owned),
        };
        T::read(&layers, &mut self.inner_rows, self.problems)
    }
}
