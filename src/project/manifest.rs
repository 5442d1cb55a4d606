//! The list of files that builds have written, which are the only ones that a build may remove.

use std::collections::BTreeSet;
use std::path::Path;

use crate::base::diagnostic::Result;
use crate::files::{self, Output, SitePath};

const NAME: &str = ".bob-manifest";
const HEADER: &str =
    "# Written by `bob build`, which removes these files once the site no longer has them.\n";

/// Whether `bob build` has written to this folder.
pub fn is_in(folder: &Path) -> bool {
    folder.join(NAME).is_file()
}

/// A manifest that is absent, or that bob did not write, lists nothing.
pub fn read(output: &Output) -> Result<BTreeSet<SitePath>> {
    let mut listed = BTreeSet::new();
    let path = output.path().join(NAME);
    if !path.is_file() {
        return Ok(listed);
    }

    let file = files::read_text(&path, |_| None)?;
    let lines = file.text().strip_prefix(HEADER).unwrap_or_default().lines();
    for line in lines {
        if let Ok(file) = line.parse::<SitePath>()
            && !file.is_reserved()
        {
            listed.insert(file);
        }
    }
    Ok(listed)
}

pub fn write(output: &Output, files: &BTreeSet<SitePath>) -> Result<()> {
    let mut text = HEADER.to_owned();
    for file in files {
        text.push_str(file.as_str());
        text.push('\n');
    }

    output.write(&SitePath::of_own_file(NAME), text.as_bytes())?;
    Ok(())
}
