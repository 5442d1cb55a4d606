//! Settles which rendered page gets each export, and then puts the winners in place.
//!
//! | Two pages with one export | Result |
//! |---|---|
//! | One is from `data.yaml`, the other from a file of the same language | The other is written. |
//! | Their content is equal | It is written. |
//! | Otherwise | An error, and neither is written. |

use std::fmt;
use std::path::Path;

use rayon::prelude::*;

use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::language::Language;
use crate::base::run::Run;
use crate::catalog::DataFile;
use crate::commands::outcome::Totals;
use crate::files::{Claims, SitePath, Staged};

/// A rendered page that waits until it is known that no other file wants its export.
pub struct PendingExport<'a> {
    pub export: SitePath,
    pub file: &'a Path,
    pub page: &'a SitePath,
    pub language: Option<Language>,
    /// A page with an error has none, but still claims its export.
    pub content: Option<StagedPage>,
}

/// A page's bytes, in a temporary file.
pub struct StagedPage {
    pub hash: u64,
    pub staged: Staged,
}

impl PendingExport<'_> {
    fn yields_to(&self, other: &Self) -> bool {
        DataFile::is_prepared(self.file)
            && !DataFile::is_prepared(other.file)
            && self.language == other.language
    }

    fn hash(&self) -> Option<u64> {
        self.content.as_ref().map(|content| content.hash)
    }
}

impl fmt::Display for PendingExport<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in {}", self.page, self.file.display())
    }
}

struct ExportClaim<'a> {
    candidate: PendingExport<'a>,
    /// Another file wants the export for something else, so nobody gets it.
    is_contested: bool,
}

/// The best claim so far to each export.
#[derive(Default)]
pub struct Exports<'a>(Claims<ExportClaim<'a>>);

impl<'a> Exports<'a> {
    pub fn claim(&mut self, candidate: PendingExport<'a>, problems: &mut Diagnostics) {
        let export = candidate.export.clone();
        let claim = ExportClaim {
            candidate,
            is_contested: false,
        };
        let Some((held, ExportClaim { candidate: new, .. })) =
            self.0.claim(&export, claim, problems)
        else {
            return;
        };

        if held.candidate.yields_to(&new) {
            if !held.is_contested {
                held.candidate = new;
            }
            return;
        }
        if new.yields_to(&held.candidate) || new.hash() == held.candidate.hash() {
            return;
        }

        let error = Diagnostic::error(format!(
            "{} and {new} both have the export {export}",
            held.candidate
        ));
        problems.push(
            error.hint("give each language a folder of its own, such as `export: de/index.html`"),
        );
        held.candidate.content = None;
        held.is_contested = true;
    }

    pub(super) fn publish(self, output: &Path, run: &mut Run) -> Totals {
        let mut winners = Vec::new();
        for (export, claim) in self.0.into_owners() {
            if let Some(content) = claim.candidate.content {
                winners.push((export, content.staged));
            }
        }
        winners.sort_by(|(a, _), (b, _)| a.cmp(b));

        let publish = |(export, staged): (SitePath, Staged)| (export, staged.publish());
        let results: Vec<_> = winners.into_par_iter().map(publish).collect();

        let mut totals = Totals::default();
        for (export, result) in results {
            if let Ok(written) = run.problems.record(result) {
                totals.add(written, run, || export.under(output));
            }
        }
        totals
    }
}
