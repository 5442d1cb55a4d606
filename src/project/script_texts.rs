//! Loads the file that `script_texts` names.

use std::path::Path;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::source::SourceFile;
use crate::files::{self, SitePath};
use crate::site::runtime::ScriptTexts;

/// A file that does not exist yet has no texts.
pub(super) fn load(path: &Path, problems: &mut Diagnostics) -> Result<ScriptTexts, Reported> {
    let name = path
        .file_name()
        .and_then(|name| SitePath::from_disk(name.as_ref()));
    let Some(name) = name.filter(|name| name.has_extension(&["txt"])) else {
        let error = Diagnostic::error("the file of `script_texts` must end in .txt").in_file(path);
        return Err(problems.fail(error.hint("name it texts.txt, for example")));
    };

    let file = if path.exists() {
        problems.record(files::read_text(path, |_| None))?
    } else {
        SourceFile::new(path, "")
    };
    ScriptTexts::read(name, file, problems)
}
