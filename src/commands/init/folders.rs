//! The three folders of a project, as its settings file is to name them.

use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostics, Result};
use crate::commands::build::manifest;
use crate::files;
use crate::settings::{DEFAULT_OUTPUT, Origin, Settings};

/// The output of a project that cannot have the default one.
const OTHER_OUTPUT: &str = "translated";

/// Keeps an output that the user has named, and otherwise puts a free one into `settings`. Returns
/// why that is not the default one, if it is another.
pub fn choose_output(settings: &mut Settings) -> Result<Option<String>> {
    let mut why_not_default = None;
    if settings.file.is_none() && settings.origin.output != Origin::Flag {
        why_not_default = why_taken(Path::new(DEFAULT_OUTPUT), settings);
        settings.output = Some(free_output(settings));
    }
    files::refuse_same_folder(&settings.source, settings.output())?;
    files::refuse_same_folder(&settings.data, settings.output())?;
    Ok(why_not_default)
}

fn free_output(settings: &Settings) -> PathBuf {
    let mut output = PathBuf::from(DEFAULT_OUTPUT);
    let mut attempt = 0;

    while why_taken(&output, settings).is_some() {
        attempt += 1;
        output = match attempt {
            1 => OTHER_OUTPUT.into(),
            _ => format!("{OTHER_OUTPUT}-{attempt}").into(),
        };
    }
    output
}

/// Many generators write to `dist` too, and empty it when they run.
fn why_taken(output: &Path, settings: &Settings) -> Option<String> {
    let name = output.display();
    let holds = |folder: &Path| files::resolved(folder).starts_with(files::resolved(output));

    if holds(&settings.source) {
        return Some(format!("{name} holds the source"));
    }
    if holds(&settings.data) {
        return Some(format!("{name} holds the language files"));
    }
    if output.exists() && !manifest::is_in(output) && !is_empty_folder(output) {
        return Some(format!("{name} holds files that bob did not build"));
    }
    None
}

fn is_empty_folder(folder: &Path) -> bool {
    match files::walk(folder, &[], &mut Diagnostics::default()) {
        Ok(found) => found.pages.is_empty() && found.assets.is_empty(),
        Err(_) => false,
    }
}

/// A folder relative to the settings file, unless it is absolute. The settings hold it as seen from
/// the current folder, which may lie below the project's.
pub fn as_written(folder: &Path, settings: &Settings) -> String {
    let home = settings.file.as_deref().and_then(Path::parent);
    let path = match home {
        Some(home) if folder.is_relative() && !home.as_os_str().is_empty() => {
            let way = files::relative_to(&files::resolved(folder), &files::resolved(home));
            files::joined(&way, "")
        }
        _ => folder.to_owned(),
    };
    path.display().to_string()
}
