//! `bob javascript generate`

use std::path::Path;

use super::outcome::{Outcome, Totals};
use crate::base::diagnostic::count;
use crate::base::run::{Failure, Run};
use crate::files::{self, Output};
use crate::html::Document;
use crate::project::PageFolder;
use crate::project::bundling::Bundling;
use crate::site::bundle;

pub fn run(
    pages: &PageFolder,
    output: &Path,
    bundling: &Bundling,
    run: &mut Run,
) -> Result<Outcome, Failure> {
    let found = pages.find(&mut run.problems)?.pages;
    let requests = run.each(&found, |page, problems| {
        let file = files::read_page(&page.under(&pages.folder), problems);
        let file = problems.take(file)?;
        Some(bundle::requests(
            &problems.take(Document::parse(&file))?,
            page,
            problems,
        ))
    });
    let requests: Vec<_> = requests.into_iter().flatten().flatten().collect();
    let inputs = pages
        .paths(&found)
        .into_iter()
        .chain(requests.iter().map(|request| request.build.entry.clone()))
        .collect();
    let (made, bundles) = bundling.make(requests, &pages.folder, output, &mut run.problems);
    let mut totals = Totals::default();
    Output::fill(output, inputs, |folder| {
        for (path, content) in made {
            let written = run.problems.record(folder.write(&path, &content));
            if let Ok(written) = written {
                totals.add(written, run, || path.under(output));
            }
        }
        Ok(())
    })?;
    Ok(Outcome::new(format!(
        "Bundled {} into {}: {totals}",
        count(bundles, "entry"),
        output.display()
    )))
}
