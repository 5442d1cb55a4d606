//! `bob data check`

use super::{Catalog, Options};
use crate::base::diagnostic::Result;
use crate::catalog::coverage::{self, Report};
use crate::commands::Run;

pub fn run(options: &Options, run: &mut Run) -> Result<Vec<Report>> {
    let Some(catalog) = Catalog::load(&options.pages, run)? else {
        return Ok(Vec::new());
    };
    let pages = catalog.pages();
    options.each_file(&mut run.problems, |file, problems| {
        Some(coverage::check(
            &file.data,
            &file.language,
            &pages,
            problems,
        ))
    })
}
