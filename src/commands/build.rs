//! `bob build`: writes every page in every language, the assets, and the files that bob makes.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::outcome::{Outcome, Totals};
use super::strictness::Strictness;
use crate::base::diagnostic::{Diagnostics, Reported, Result, count};
use crate::base::language::Language;
use crate::base::parallel;
use crate::base::run::{Failure, Progress, Run};
use crate::files::{Output, SitePath, Written};
use crate::project::bundling::Files;
use crate::project::{Cache, Keep, Project, Settings, language_files, manifest};
use crate::site::{Audience, EditionId, Placement, Rendered, Route, Tally, Translator};

/// What to build.
pub struct Options {
    pub settings: Settings,
    /// No language stands for all of them.
    pub languages: Vec<Language>,
    pub is_strict: bool,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Outcome, Failure> {
    let settings = &options.settings;
    let keep = Keep::Chosen(&options.languages);
    let mut project = Project::load(settings, keep, &mut Cache::default(), run)?;
    if let Some(least) = settings.advertise_at {
        project.advertise_from(least);
    }

    let present: Vec<Language> = project
        .routes
        .editions
        .values()
        .map(|edition| edition.language.clone())
        .collect();
    language_files::report_absent(
        &options.languages,
        &present,
        &settings.data,
        &mut run.problems,
    );
    let editions = project.chosen_editions(&options.languages);

    let requests = project.bundle_requests();
    let bundled = settings.bundling().make(
        requests,
        &project.folder,
        settings.output(),
        &mut run.problems,
    );
    let generated =
        project.generated_files(bundled.files, &mut settings.mirror(), &mut run.problems);

    let mut totals = Totals::default();
    let removed = Output::fill(settings.output(), inputs(&project, settings), |output| {
        let build = Build {
            project: &project,
            generated: &generated,
            output,
            progress: run.progress,
            strictness: Strictness::new(options.is_strict, &run.problems),
        };
        let removed = build.remove_stale_files(run)?;
        build.write_pages(&editions, &mut totals, run);
        build.write_other_files(&mut totals, run);
        Ok(removed)
    })?;

    if options.is_strict {
        run.problems.promote_warnings();
    }
    let pages = count(project.routes.pages.len(), "page");
    let languages = count(editions.len(), "language");
    let output = settings.output().display();
    parallel::drop_later(project);
    Ok(Outcome::new(format!(
        "Built {pages} in {languages} into {output}: {totals}, {removed} removed"
    )))
}

/// The files that the build reads, and so may not overwrite.
fn inputs(project: &Project, settings: &Settings) -> Vec<PathBuf> {
    let routes = &project.routes;
    let sources = routes
        .pages
        .values()
        .chain(routes.assets())
        .map(|file| file.under(&project.folder));
    let language_files = routes
        .editions
        .values()
        .filter_map(|edition| edition.file.clone());
    sources
        .chain(language_files)
        .chain(settings.file.clone())
        .collect()
}

struct Build<'b> {
    project: &'b Project,
    generated: &'b Files,
    output: &'b Output,
    progress: &'b dyn Progress,
    strictness: Strictness,
}

/// The result of a page or document. One with an error, or that `--strict` withholds, is not
/// written.
struct BuiltPage<'a> {
    export: SitePath,
    written: Option<Written>,
    tally: Tally<'a>,
}

impl<'b> Build<'b> {
    /// Removes what earlier builds wrote and this one will not, and counts it.
    ///
    /// This comes first, as a file may have become a folder. The manifest lists files before they
    /// exist, so that a build that is killed leaves none unaccounted for.
    fn remove_stale_files(&self, run: &mut Run) -> Result<usize> {
        let routes = &self.project.routes;
        let pages = routes.all().map(|route| routes.export(route));
        let others = routes
            .asset_copies()
            .into_keys()
            .chain(routes.placements().map(|placement| placement.export))
            .chain(self.generated.keys().cloned());
        let mut listed: BTreeSet<SitePath> = pages.chain(others).collect();

        // After an error, a file may only seem to be gone.
        let may_remove = !run.problems.has_errors();
        let mut removed = 0;
        for file in manifest::read(self.output)? {
            if !may_remove || listed.contains(&file) {
                listed.insert(file);
                continue;
            }

            match run.problems.record(self.output.remove(&file)) {
                Ok(true) => {
                    removed += 1;
                    run.touch(|| file.under(self.output.path()));
                }
                Ok(false) => {}
                Err(_) => {
                    listed.insert(file);
                }
            }
        }

        manifest::write(self.output, &listed)?;
        Ok(removed)
    }

    fn write_pages(&self, editions: &[EditionId], totals: &mut Totals, run: &mut Run) {
        let write = |&edition: &EditionId, problems: &mut Diagnostics| {
            self.write_edition(edition, problems)
        };
        let ((), results) = parallel::few_at_a_time(editions, || (), write);

        for finished in results {
            run.problems.extend(finished.problems);
            for (export, written) in finished.result.unwrap_or_default() {
                totals.add(written, run, || export.under(self.output.path()));
            }
        }
    }

    /// Writes one language's pages and documents, and tells for each that was written whether it
    /// changed.
    fn write_edition(
        &self,
        edition: EditionId,
        problems: &mut Diagnostics,
    ) -> Result<Vec<(SitePath, Written)>, Reported> {
        let lineage = self.project.lineage(edition, problems)?;
        let file = &lineage.file;
        let translator = lineage.translator(problems)?;
        let strictness = self.strictness.for_file(file.data.path(), problems);

        let routes: Vec<Route> = self.project.routes.in_edition(edition).collect();
        self.progress.expect(routes.len());
        let pages = problems.par_map(&routes, |&route, problems| {
            self.progress.advance();
            self.write_page(&translator, &strictness, route, problems)
        });

        let placements = self.project.routes.placements_in(edition);
        let documents = problems.par_map(&placements, |placement, problems| {
            self.write_document(&translator, &strictness, placement, problems)
        });

        let mut results = Vec::new();
        let mut tally = Tally::default();
        for page in pages.into_iter().chain(documents) {
            let Ok(page) = page else { continue };
            tally.add(page.tally);
            if let Some(written) = page.written {
                results.push((page.export, written));
            }
        }

        translator.report(tally, &self.project.pages.templates(), problems);
        self.project.warn_of_unknown_pages(&file.data, problems);
        Ok(results)
    }

    fn write_page<'a>(
        &self,
        translator: &Translator<'a>,
        strictness: &Strictness,
        route: Route,
        problems: &mut Diagnostics,
    ) -> Result<BuiltPage<'a>, Reported>
    where
        'b: 'a,
    {
        let rendered = self
            .project
            .render(translator, route, Audience::Public, problems)?;
        let source = &self.project.routes.pages[route.page];
        let export = self.project.routes.export(route);
        Ok(self.write_rendered(rendered, source, export, strictness, problems))
    }

    fn write_document<'a>(
        &self,
        translator: &Translator<'a>,
        strictness: &Strictness,
        placement: &Placement,
        problems: &mut Diagnostics,
    ) -> Result<BuiltPage<'a>, Reported>
    where
        'b: 'a,
    {
        let rendered =
            self.project
                .render_document(translator, placement, Audience::Public, problems)?;
        let source = &self.project.routes.documents[placement.document];
        let export = placement.export.clone();
        Ok(self.write_rendered(rendered, source, export, strictness, problems))
    }

    fn write_rendered<'a>(
        &self,
        rendered: Rendered<'a>,
        source: &SitePath,
        export: SitePath,
        strictness: &Strictness,
        problems: &mut Diagnostics,
    ) -> BuiltPage<'a> {
        let source = source.under(&self.project.folder);
        let is_withheld = strictness.withholds(&source, &rendered, problems);

        let mut written = None;
        if let Ok(html) = &rendered.html
            && !is_withheld
        {
            written = problems
                .record(self.output.write(&export, html.as_bytes()))
                .ok();
        }
        BuiltPage {
            export,
            written,
            tally: rendered.tally,
        }
    }

    /// Writes the assets, and the generated files, which take the place of any asset of their name.
    fn write_other_files(&self, totals: &mut Totals, run: &mut Run) {
        let mut files = Vec::new();
        for (path, asset) in self.project.routes.asset_copies() {
            if !self.generated.contains_key(&path) {
                files.push((path, Content::CopyOf(asset)));
            }
        }
        for (path, bytes) in self.generated {
            files.push((path.clone(), Content::Generated(bytes)));
        }

        let results = run.each(&files, |(path, content), problems| {
            problems.record(match content {
                Content::CopyOf(asset) => {
                    self.output.copy(path, &asset.under(&self.project.folder))
                }
                Content::Generated(bytes) => self.output.write(path, bytes),
            })
        });

        for ((path, _), result) in files.iter().zip(results) {
            if let Ok(written) = result {
                totals.add(written, run, || path.under(self.output.path()));
            }
        }
    }
}

/// What a file that is not a page is made of.
enum Content<'b> {
    CopyOf(&'b SitePath),
    Generated(&'b [u8]),
}
