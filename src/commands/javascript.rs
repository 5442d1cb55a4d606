//! `bob javascript generate`: writes the bundles that the pages ask for, and nothing else.

use super::outcome::{Outcome, Totals};
use crate::base::diagnostic::{Diagnostics, Reported, count};
use crate::base::run::{Failure, Run};
use crate::features::bundles::{self, BundleRequest, Bundling};
use crate::files::{Output, SitePath};
use crate::html::Document;
use crate::workspace::PageFolder;

pub fn run(pages: &PageFolder, bundling: &Bundling, run: &mut Run) -> Result<Outcome, Failure> {
    let output = &bundling.output;
    let found = pages.find(&mut run.problems)?.pages;
    let results = run.each(&found, |page, problems| requests_of(pages, page, problems));

    let mut requests = Vec::new();
    for result in results {
        let Ok(of_page) = result else { continue };
        requests.extend(of_page);
    }

    let mut inputs = pages.paths(&found);
    for request in &requests {
        inputs.push(request.build.entry.clone());
    }

    let bundled = bundling.make(requests, &mut run.problems);
    inputs.extend(bundled.inputs.iter().cloned());

    let mut totals = Totals::default();
    Output::fill(output, inputs, |folder| {
        for (path, content) in &bundled.files {
            if let Ok(written) = run.problems.record(folder.write(path, content)) {
                totals.add(written, run, || path.under(output));
            }
        }
        Ok(())
    })?;

    let entries = count(bundled.builds, "entry");
    let output = output.display();
    Ok(Outcome::new(format!(
        "Bundled {entries} into {output}: {totals}"
    )))
}

fn requests_of(
    pages: &PageFolder,
    page: &SitePath,
    problems: &mut Diagnostics,
) -> Result<Vec<BundleRequest>, Reported> {
    let file = pages.read(page, problems)?;
    let document = problems.record(Document::parse(&file))?;
    Ok(bundles::requests(&document, page, problems))
}
