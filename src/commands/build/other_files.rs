//! Writes the assets and the generated files.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::base::diagnostic::Result;
use crate::base::run::Run;
use crate::commands::outcome::Totals;
use crate::files::{FileStamp, Output, SitePath, Written};
use crate::site::{PlannedFile, Site};

/// The stamps that an asset and its copy had when they were equal. While both keep them, the two
/// need not be compared.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Copied {
    asset: FileStamp,
    pub copy: FileStamp,
}

/// `copies` are those of the last build, and are brought up to date.
pub fn write(
    site: &Site,
    output: &Output,
    copies: &mut BTreeMap<SitePath, Copied>,
    totals: &mut Totals,
    run: &mut Run,
) {
    let mut files: Vec<_> = site.files.iter().collect();
    files.retain(|(_, file)| matches!(file, PlannedFile::Asset(_) | PlannedFile::Generated(_)));

    let earlier = std::mem::take(copies);
    let results = run.each(&files, |&(path, file), problems| {
        problems.record(match file {
            PlannedFile::Asset(asset) => copy(
                &asset.under(&site.settings.source),
                path,
                output,
                earlier.get(path),
            ),
            PlannedFile::Generated(bytes) => {
                output.write(path, bytes).map(|written| (written, None))
            }
            _ => Ok((Written::Unchanged, None)),
        })
    });

    for ((path, _), result) in files.into_iter().zip(results) {
        let Ok((written, copied)) = result else {
            continue;
        };
        totals.add(written, run, || path.under(output.path()));
        if let Some(copied) = copied {
            copies.insert(path.clone(), copied);
        }
    }
}

fn copy(
    asset: &Path,
    path: &SitePath,
    output: &Output,
    earlier: Option<&Copied>,
) -> Result<(Written, Option<Copied>)> {
    let stamp = FileStamp::settled(asset);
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
