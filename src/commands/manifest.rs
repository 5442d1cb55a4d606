//! The list of files that builds have written, which are the only ones that a build may remove.

use std::collections::BTreeSet;

use crate::base::diagnostic::Result;
use crate::files::{self, Output, SitePath};

const NAME: &str = ".bob-manifest";
const HEADER: &str =
    "# Written by `bob build`, which removes these files once the site no longer has them.\n";

pub fn read(output: &Output) -> Result<BTreeSet<SitePath>> {
    let path = output.path().join(NAME);
    if !path.is_file() {
        return Ok(BTreeSet::new());
    }
    let file = files::read_text(&path, |_| None)?;
    let listed = file
        .text()
        .strip_prefix(HEADER)
        .unwrap_or_default()
        .lines()
        .filter_map(|line| line.parse().ok());
    Ok(listed
        .filter(|path: &SitePath| !path.is_reserved())
        .collect())
}

pub fn write(output: &Output, files: &BTreeSet<SitePath>) -> Result<()> {
    let text: String = std::iter::once(HEADER)
        .chain(files.iter().flat_map(|file| [file.as_str(), "\n"]))
        .collect();
    NAME.parse().map_or(Ok(()), |name| {
        output.write(&name, text.as_bytes()).map(drop)
    })
}
