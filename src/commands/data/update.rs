//! `bob data update`

use super::{Catalog, Options};
use crate::base::diagnostic::Result;
use crate::catalog::update::{self, Changes};
use crate::commands::{Mode, Outcome, Run};

pub fn run(options: &Options, mode: Mode, run: &mut Run) -> Result<Outcome> {
    let Some(catalog) = Catalog::load(&options.pages, run)? else {
        return Ok(Outcome::nothing_written());
    };
    let pages = catalog.pages();
    let results = options.each_file(&mut run.problems, |file, problems| {
        problems.extend(file.data.check_name());
        let (text, changes) = update::update(&file.data, &file.language, &pages, problems)?;
        Some((file.opened.rewrite(&text), changes))
    })?;
    let (edits, changes): (Vec<_>, Vec<Changes>) = results.into_iter().unzip();
    let mut outcome = run.finish_edits(&edits, &options.data, mode)?;
    let sum = |part: fn(&Changes) -> usize| changes.iter().map(part).sum::<usize>();
    if !run.problems.has_errors() && changes.iter().any(|own| *own != Changes::default()) {
        let (new, moved, review, obsolete) = (
            sum(|own| own.added),
            sum(|own| own.moved),
            sum(|own| own.for_review),
            sum(|own| own.obsolete),
        );
        outcome.summary +=
            &format!(": {new} new, {moved} moved, {review} to review, {obsolete} obsolete");
    }
    Ok(outcome)
}
