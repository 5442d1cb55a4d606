//! Settles which files of the output folder are this project's, before a build writes to it.
//!
//! It removes those that the site no longer has, and keeps the build from harming another project
//! that builds into the same folder.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::manifest::{EarlierFiles, FileList, Manifest, ProjectIdentity};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result, count};
use crate::base::run::Run;
use crate::files::{Fingerprint, Output, SitePath};
use crate::site::Site;

/// What claiming the files of a build has done and found.
pub struct ClaimedFiles {
    /// The number of stale files that were removed.
    pub removed: usize,
    /// The assets that another project writes too, as they were before this build.
    shared_assets: Vec<(PathBuf, Fingerprint)>,
}

/// Lists the files of the site in the manifest, and removes what earlier builds wrote and this one will not.
/// Fails, and changes nothing, if one of them is another project's page.
///
/// This comes first, as a file may have become a folder. The manifest lists files before they
/// exist, so that a build that is killed leaves none unaccounted for.
pub fn claim(site: &Site, output: &Output, run: &mut Run) -> Result<ClaimedFiles> {
    let mut exports: BTreeSet<SitePath> = site.files.iter().map(|(path, _)| path.clone()).collect();
    let owner = ProjectIdentity::of(site.sources(), output.path());
    let mut manifest = Manifest::read(output, &mut run.problems)?;
    let earlier = manifest.take_files_of(&owner, &exports);

    let mut foreign = BTreeSet::new();
    for list in &mut manifest.lists {
        // Deleting a file is how a user hands it over to this project.
        let is_free = |file: &SitePath| exports.contains(file) && !exists(file, output);
        list.files.retain(|file| !is_free(file));
        foreign.extend(list.files.iter().cloned());
    }
    refuse_foreign_pages(&exports, &foreign, output)?;
    note_other_builds(&earlier, &foreign, output, &mut run.problems);

    let mut shared_assets = Vec::new();
    for asset in exports.intersection(&foreign) {
        let path = asset.under(output.path());
        if let Ok(before) = Fingerprint::of(&path, None) {
            shared_assets.push((path, before));
        }
    }

    let mut stale = match earlier {
        EarlierFiles::Own(files) | EarlierFiles::Moved(files) => files,
        EarlierFiles::None => BTreeSet::new(),
    };
    stale.retain(|file| !exports.contains(file) && !foreign.contains(file));
    let removed = remove_stale_files(&mut stale, output, run);

    exports.extend(stale);
    manifest.lists.push(FileList {
        owner: Some(owner),
        files: exports,
    });
    manifest.write(output)?;

    Ok(ClaimedFiles {
        removed,
        shared_assets,
    })
}

impl ClaimedFiles {
    /// Two projects may share an asset, such as a logo, for as long as they agree on its content.
    pub fn warn_of_replaced_assets(&self, problems: &mut Diagnostics) {
        for (path, before) in &self.shared_assets {
            let after = Fingerprint::of(path, Some(before));
            if after.is_ok_and(|after| after.digest != before.digest) {
                let cause = "this build has changed a file that another project writes too";
                let hint =
                    "make it the same in both projects, or give each an output folder of its own";
                problems.push(Diagnostic::warning(cause).in_file(path).hint(hint));
            }
        }
    }
}

fn exists(file: &SitePath, output: &Output) -> bool {
    file.under(output.path()).exists()
}

fn refuse_foreign_pages(
    exports: &BTreeSet<SitePath>,
    foreign: &BTreeSet<SitePath>,
    output: &Output,
) -> Result<()> {
    let contested = exports.intersection(foreign);
    let pages: Vec<&SitePath> = contested.filter(|file| file.is_page()).collect();
    let Some(first) = pages.first() else {
        return Ok(());
    };

    let cause = format!(
        "this build would overwrite {} of another project, so nothing was written",
        count(pages.len(), "page")
    );
    let hint = "give each project an output folder of its own, or `exclude` the page in one. If the other project is gone, or is this one before it moved, empty the output folder";
    Err(Diagnostic::error(cause)
        .in_file(first.under(output.path()))
        .hint(hint))
}

/// A moved project is told from a second one by its pages alone, so the user hears how bob decided.
fn note_other_builds(
    earlier: &EarlierFiles,
    foreign: &BTreeSet<SitePath>,
    output: &Output,
    problems: &mut Diagnostics,
) {
    let folder = output.path().display();

    match earlier {
        EarlierFiles::Own(_) => {}
        EarlierFiles::Moved(_) => {
            let cause = format!(
                "{folder} held much the same pages from another source folder, and this build replaces them"
            );
            let hint = "that is right if the project has moved; if they were another project's, give each an output folder of its own";
            problems.push(Diagnostic::note(cause).hint(hint));
        }
        EarlierFiles::None => {
            let present = foreign.iter().filter(|file| exists(file, output)).count();
            if present > 0 {
                let cause = format!(
                    "{folder} holds {} of another project, which this one will not remove",
                    count(present, "file")
                );
                let hint =
                    "if that was this project before it moved, empty the folder and build again";
                problems.push(Diagnostic::note(cause).hint(hint));
            }
        }
    }
}

/// Removes the files, and counts them. Those that a later build has to remove stay in `stale`.
fn remove_stale_files(stale: &mut BTreeSet<SitePath>, output: &Output, run: &mut Run) -> usize {
    // After an error, a file may only seem to be gone.
    if run.problems.has_errors() {
        return 0;
    }

    let mut removed = 0;
    for file in std::mem::take(stale) {
        match run.problems.record(output.remove(&file)) {
            Ok(true) => {
                removed += 1;
                run.touch(|| file.under(output.path()));
            }
            Ok(false) => {}
            Err(_) => {
                stale.insert(file);
            }
        }
    }
    removed
}
