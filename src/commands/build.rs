//! `bob build`

use std::collections::BTreeSet;

use super::javascript::Files;
use super::project::{Cache, Project, Settings};
use super::{Outcome, Progress, Run, Totals, load, manifest};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result, count};
use crate::base::language::Language;
use crate::base::parallel;
use crate::files::{Output, SitePath, Written};
use crate::site::Audience;
use crate::site::translator::{Tallies, Translator};

/// Links need every language's exports before the first page is written. Language files beyond
/// this many bytes are read a second time, so that memory does not grow with their number.
const KEPT_IN_MEMORY: usize = 72 << 20;

pub struct Options {
    pub settings: Settings,
    pub languages: Vec<Language>,
    pub is_strict: bool,
}

pub fn run(
    Options {
        settings,
        languages,
        is_strict,
    }: &Options,
    run: &mut Run,
) -> Result<Outcome> {
    let budget = if languages.is_empty() {
        KEPT_IN_MEMORY
    } else {
        0
    };
    let Some(project) = Project::load(settings, &mut Cache::default(), budget, run)? else {
        return Ok(Outcome::nothing_written());
    };
    let (routes, folder) = (&project.routes, &project.folder);
    let built: Vec<_> = routes
        .editions
        .iter()
        .map(|edition| edition.language.clone())
        .collect();
    load::report_absent(languages, &built, &settings.data, &mut run.problems);
    let chosen: Vec<_> = (0..)
        .zip(&built)
        .filter(|(_, own)| load::is_chosen(own, languages))
        .map(|(edition, _)| edition)
        .collect();
    let (bundles, _) = settings.bundling.make(
        project.bundle_requests(),
        folder,
        &settings.output,
        &mut run.problems,
    );
    let made = generated_files(&project, bundles, &mut run.problems);
    let sources = routes
        .pages
        .iter()
        .chain(&routes.assets)
        .map(|file| file.under(folder));
    let inputs = sources
        .chain(
            routes
                .editions
                .iter()
                .filter_map(|edition| edition.file.clone()),
        )
        .chain(settings.file.clone());
    let (totals, removed) = Output::fill(&settings.output, inputs.collect(), |output| {
        let planned = routes
            .exports()
            .map(|(.., export)| export)
            .chain(routes.assets.iter().chain(made.keys()).cloned());
        let removed = clear_the_way(planned.collect(), output, run)?;
        let mut totals = write_pages(&project, &chosen, *is_strict, output, run);
        write_others(&project, &made, output, &mut totals, run);
        Ok((totals, removed))
    })?;
    if *is_strict {
        run.problems.promote_warnings();
    }
    let (pages, languages) = (
        count(routes.pages.len(), "page"),
        count(chosen.len(), "language"),
    );
    parallel::drop_later(project);
    Ok(Outcome::new(format!(
        "Built {pages} in {languages} into {}: {totals}, {removed} removed",
        settings.output.display()
    )))
}

/// Removes what earlier builds wrote and this one will not, and counts it. This comes first, as a
/// file may have become a folder. Files are listed before they exist, so that a build that is
/// killed leaves none unaccounted for.
fn clear_the_way(mut planned: BTreeSet<SitePath>, output: &Output, run: &mut Run) -> Result<usize> {
    let (is_plan_whole, mut removed) = (!run.problems.has_errors(), 0);
    for file in manifest::read(output)? {
        let is_stale = is_plan_whole && !planned.contains(&file);
        match is_stale
            .then(|| run.problems.take(output.remove(&file)))
            .flatten()
        {
            Some(true) => {
                removed += 1;
                run.touched
                    .iter_mut()
                    .for_each(|touched| touched.push(file.under(output.path())));
            }
            Some(false) => {}
            None => planned.extend([file]),
        }
    }
    manifest::write(output, &planned).map(|()| removed)
}

fn write_pages(
    project: &Project,
    chosen: &[usize],
    is_strict: bool,
    output: &Output,
    run: &mut Run,
) -> Totals {
    let (routes, progress, mut totals) = (&project.routes, run.progress, Totals::default());
    let write = |&edition: &usize, problems: &mut _| {
        write_edition(project, edition, is_strict, output, progress, problems)
    };
    for (&edition, (pages, problems)) in
        chosen
            .iter()
            .zip(parallel::few_at_a_time(chosen, || (), write))
    {
        run.problems.extend(problems);
        for (page, written) in pages.into_iter().flatten().enumerate() {
            let path = || {
                Some(
                    routes
                        .export(routes.editions.get(edition)?, page)?
                        .under(output.path()),
                )
            };
            run.record(&mut totals, written, || path().unwrap_or_default());
        }
    }
    totals
}

/// The assets, and the generated files, which take the place of any asset of their name.
fn write_others(
    project: &Project,
    made: &Files,
    output: &Output,
    totals: &mut Totals,
    run: &mut Run,
) {
    let paths: Vec<_> = project
        .routes
        .assets
        .iter()
        .filter(|asset| !made.contains_key(*asset))
        .chain(made.keys())
        .collect();
    let results = run.each(&paths, |path, problems| {
        problems.take(match made.get(*path) {
            Some(content) => output.write(path, content),
            None => output.copy(path, &path.under(&project.folder)),
        })
    });
    for (path, written) in paths.into_iter().zip(results) {
        run.record(totals, written, || path.under(output.path()));
    }
}

/// The bundles in `files`, with the sitemap and the like.
pub fn generated_files(project: &Project, mut files: Files, problems: &mut Diagnostics) -> Files {
    for path in files
        .keys()
        .filter(|path| project.routes.locate(path.as_str()).is_some())
    {
        problems.push(
            Diagnostic::error(format!("a bundle and a page both have the output {path}"))
                .hint("give the bundle another name"),
        );
    }
    files.retain(|path, _| project.routes.locate(path.as_str()).is_none());
    for (path, content) in project.extra_files() {
        if project.routes.assets.contains(&path) {
            let warning = Diagnostic::warning(
                "the build has a sitemap for all languages in place of this one",
            );
            problems.push(
                warning
                    .in_file(path.under(&project.folder))
                    .hint("remove the file, or unset `base_url`"),
            );
        }
        files.insert(path, content.into_bytes());
    }
    files
}

/// By page, what became of it.
fn write_edition(
    project: &Project,
    edition: usize,
    is_strict: bool,
    output: &Output,
    progress: &dyn Progress,
    problems: &mut Diagnostics,
) -> Option<Vec<Option<Written>>> {
    let (data, own) = (
        project.data(edition, problems)?,
        project.routes.editions.get(edition)?,
    );
    let translator = Translator::new(&data, problems)?;
    let pages = Vec::from_iter(0..project.pages.len());
    progress.expect(pages.len());
    let results = problems.par_map(&pages, |&page, problems| {
        progress.advance();
        let Some(rendered) =
            project.render(&translator, (edition, page), Audience::Public, problems)
        else {
            return (None, Tallies::default());
        };
        let rendered = rendered.strictly(is_strict, problems);
        let written = rendered
            .html
            .zip(project.routes.export(own, page))
            .map(|(html, export)| output.write(&export, html.as_bytes()));
        (
            written.and_then(|written| problems.take(written)),
            rendered.tallies,
        )
    });
    let (written, tallies): (Vec<_>, Vec<_>) = results.into_iter().unzip();
    let tallies = Tallies::sum(tallies);
    translator.report(
        tallies,
        project.pages.iter().flatten().map(|page| &page.template),
        problems,
    );
    let known: rustc_hash::FxHashSet<_> = project
        .routes
        .pages
        .iter()
        .map(SitePath::composed)
        .collect();
    for (page, key, _) in data
        .pages()
        .filter(|(page, ..)| !known.contains(&page.composed()))
    {
        problems.push(
            key.warning(format!("the site has no page {page}"))
                .hint("if it was renamed or removed, `bob data update` follows it"),
        );
    }
    Some(written)
}
