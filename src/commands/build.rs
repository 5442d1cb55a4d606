//! `bob build`

use std::collections::BTreeSet;

use super::javascript::Files;
use super::project::{Cache, Project, Settings};
use super::{Outcome, Progress, Run, Totals, load, manifest};
use crate::diagnostic::{Diagnostic, Diagnostics, Result, count};
use crate::files::{Output, SitePath, Written};
use crate::generate::{Tallies, Translator};
use crate::language::Language;
use crate::parallel;
use crate::site::Audience;

/// Links need every language's exports before the first page is written. Language files beyond
/// this many bytes are read a second time, so that memory does not grow with their number.
const KEPT_IN_MEMORY: usize = 72 << 20;

pub struct Options {
    pub settings: Settings,
    pub languages: Vec<Language>,
    pub is_strict: bool,
}

pub fn run(Options { settings, languages, is_strict }: &Options, run: &mut Run) -> Result<Outcome> {
    let budget = if languages.is_empty() { KEPT_IN_MEMORY } else { 0 };
    let Some(project) = Project::load(settings, &mut Cache::default(), budget, run)? else {
        return Ok(Outcome::new("Nothing was written"));
    };
    let routes = &project.routes;
    let built: Vec<_> = routes.editions.iter().map(|edition| edition.language.clone()).collect();
    run.problems.extend(load::absent_languages(languages, &built, &settings.data));
    let (bundles, _) = settings.bundling.make(
        project.bundle_requests(),
        &project.folder,
        &settings.output,
        &mut run.problems,
    );
    let made = generated_files(&project, bundles, &mut run.problems);
    let assets: Vec<_> = routes.assets.iter().filter(|asset| !made.contains_key(*asset)).collect();
    let sources = routes.pages.iter().chain(&routes.assets).map(|file| file.under(&project.folder));
    let inputs = sources
        .chain(routes.editions.iter().filter_map(|edition| edition.file.clone()))
        .chain(settings.file.clone());
    let output = Output::create(&settings.output, inputs.collect())?;

    // Listed before they exist, so that a build that is killed leaves no file unaccounted for.
    let exports = routes.exports().map(|(.., export)| export);
    let planned: BTreeSet<_> =
        exports.chain(assets.iter().copied().chain(made.keys()).cloned()).collect();
    let earlier = manifest::read(&output)?;
    manifest::write(&output, planned.union(&earlier))?;
    let stale: Vec<_> = earlier.into_iter().filter(|file| !planned.contains(file)).collect();
    // A file may have become a folder, or a folder a file, so the old ones go first.
    let removed = if run.problems.has_errors() { None } else { Some(remove(&stale, &output, run)) };

    let mut totals = Totals::default();
    let chosen: Vec<_> = (0..built.len())
        .filter(|&edition| built.get(edition).is_some_and(|own| load::is_chosen(own, languages)))
        .collect();
    let progress = run.progress;
    let editions = parallel::few_at_a_time(
        &chosen,
        || (),
        |&edition, problems| write_edition(&project, edition, &output, progress, problems),
    );
    for (&edition, (written, problems)) in chosen.iter().zip(editions) {
        run.problems.extend(problems);
        for (page, written) in written.into_iter().flatten().enumerate() {
            let export =
                || routes.editions.get(edition).and_then(|edition| routes.export(edition, page));
            run.record(&mut totals, written, || {
                export().map(|export| export.under(output.path())).unwrap_or_default()
            });
        }
    }
    let copied = run.each(&assets, |asset, problems| {
        problems.take(
            output.stage_copy(asset, &asset.under(&project.folder)).and_then(|copy| copy.publish()),
        )
    });
    let others: Vec<_> =
        made.iter().map(|(path, content)| run.problems.take(output.write(path, content))).collect();
    for (path, written) in assets.iter().copied().zip(copied).chain(made.keys().zip(others)) {
        run.record(&mut totals, written, || path.under(output.path()));
    }
    if removed.is_some() && !run.problems.has_errors() {
        manifest::write(&output, planned.iter())?;
    }
    if *is_strict {
        run.problems.promote_warnings();
    }
    let (pages, languages) = (count(routes.pages.len(), "page"), count(chosen.len(), "language"));
    let summary = format!(
        "Built {pages} in {languages} into {}: {totals}, {} removed",
        output.path().display(),
        removed.unwrap_or(0)
    );
    parallel::drop_later(project);
    Ok(Outcome::new(summary))
}

/// The bundles in `files`, with the sitemap and the like.
pub fn generated_files(project: &Project, mut files: Files, problems: &mut Diagnostics) -> Files {
    for path in files.keys().filter(|path| project.routes.locate(path.as_str()).is_some()) {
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

fn remove(stale: &[SitePath], output: &Output, run: &mut Run) -> usize {
    let removed: Vec<_> =
        stale.iter().filter(|file| run.problems.take(output.remove(file)) == Some(true)).collect();
    run.touched
        .iter_mut()
        .for_each(|touched| touched.extend(removed.iter().map(|file| file.under(output.path()))));
    removed.len()
}

/// By page, what became of it.
fn write_edition(
    project: &Project,
    edition: usize,
    output: &Output,
    progress: &dyn Progress,
    problems: &mut Diagnostics,
) -> Option<Vec<Option<Written>>> {
    let (data, own) = (project.data(edition, problems)?, project.routes.editions.get(edition)?);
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
        let written = rendered
            .html
            .zip(project.routes.export(own, page))
            .map(|(html, export)| output.write(&export, html.as_bytes()));
        (written.and_then(|written| problems.take(written)), rendered.tallies)
    });
    let (written, tallies): (Vec<_>, Vec<_>) = results.into_iter().unzip();
    // The source language needs no translations.
    let tallies = if edition == 0 { Tallies::default() } else { Tallies::sum(tallies) };
    translator.report(tallies, project.pages.iter().flatten().map(|page| &page.template), problems);
    let known: rustc_hash::FxHashSet<_> =
        project.routes.pages.iter().map(SitePath::composed).collect();
    for (page, key, _) in data.pages().filter(|(page, ..)| !known.contains(&page.composed())) {
        problems.push(
            key.warning(format!("the site has no page {page}"))
                .hint("if it was renamed or removed, `bob data update` follows it"),
        );
    }
    Some(written)
}
