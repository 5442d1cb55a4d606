//! Writes the assets, and the generated files, which take the place of any asset of their name.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::base::diagnostic::Result;
use crate::base::run::Run;
use crate::commands::outcome::Totals;
use crate::files::{Output, SitePath, Stamp, Written};
use crate::project::Project;
use crate::project::bundling::Files;

/// The stamps that an asset and its copy had when they were equal. While both keep them, the two
/// need not be compared.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Copied {
    asset: Stamp,
    pub copy: Stamp,
}

/// What a file that is not a page is made of.
enum Content<'b> {
    CopyOf(&'b SitePath),
    Generated(&'b [u8]),
}

/// `copies` are those of the last build, and are brought up to date.
pub fn write(
    project: &Project,
    generated: &Files,
    output: &Output,
    copies: &mut BTreeMap<SitePath, Copied>,
    totals: &mut Totals,
    run: &mut Run,
) {
    let mut files = Vec::new();
    for (path, asset) in project.routes.asset_copies() {
        if !generated.contains_key(&path) {
            files.push((path, Content::CopyOf(asset)));
        }
    }
    for (path, bytes) in generated {
        files.push((path.clone(), Content::Generated(bytes)));
    }

    let earlier = std::mem::take(copies);
    let results = run.each(&files, |(path, content), problems| {
        problems.record(match content {
            Content::CopyOf(asset) => copy(
                &asset.under(&project.folder),
                path,
                output,
                earlier.get(path),
            ),
            Content::Generated(bytes) => output.write(path, bytes).map(|written| (written, None)),
        })
    });

    for ((path, _), result) in files.into_iter().zip(results) {
        let Ok((written, copied)) = result else {
            continue;
        };
        totals.add(written, run, || path.under(output.path()));
        if let Some(copied) = copied {
            copies.insert(path, copied);
        }
    }
}

fn copy(
    asset: &Path,
    path: &SitePath,
    output: &Output,
    earlier: Option<&Copied>,
) -> Result<(Written, Option<Copied>)> {
    let stamp = Stamp::settled(asset);
    if let Some(earlier) = earlier
        && stamp == Some(earlier.asset)
        && output.stamp_of(path) == Some(earlier.copy)
    {
        return Ok((Written::Unchanged, Some(*earlier)));
    }

    let (written, stamp_of_copy) = output.copy(path, asset)?;
    let stamps = stamp.zip(stamp_of_copy);
    Ok((written, stamps.map(|(asset, copy)| Copied { asset, copy })))
}
