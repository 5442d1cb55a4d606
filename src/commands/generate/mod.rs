//! `bob html generate`: renders prepared templates with every data file.
//!
//! Unlike `build`, it goes by what the data files list, and each page goes to its `export`. Two
//! files may name one export, so pages wait in temporary files until [`exports`] has settled that.

mod exports;

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rustc_hash::{FxBuildHasher, FxHashMap};

use self::exports::{Candidate, Content, Exports};
use super::outcome::{Outcome, Totals};
use super::strictness::Strictness;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result, count};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::parallel;
use crate::base::run::{Failure, Progress, Run};
use crate::catalog::resolve::MachineText;
use crate::catalog::{DataFile, ListedPage, PageId, Scope};
use crate::files::{Output, SitePath};
use crate::project::{Depth, LoadedPages, PageFolder, language_files};
use crate::site::{Job, Rendered, Report, Summary, Translator};
use crate::template::NoHooks;

/// What to generate.
pub struct Options {
    pub templates: PageFolder,
    pub data: PathBuf,
    /// A `data.yaml` to render as well, if it exists.
    pub source_text: Option<PathBuf>,
    /// Whether `de-AT` takes from `de` what it does not translate.
    pub inherit: bool,
    pub machine_text: MachineText,
    pub output: PathBuf,
    /// An empty list stands for all languages.
    pub languages: Vec<Language>,
    pub is_strict: bool,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Outcome, Failure> {
    let paths = options.templates.find(&mut run.problems)?.pages;
    let mut files = data_files(options)?;

    let mut inputs = options.templates.paths(&paths);
    inputs.extend_from_slice(&files);
    files.retain(|file| may_be_chosen(file, &options.languages));

    let paths: IdVec<PageId, SitePath> = paths.into();
    let totals = Output::fill(&options.output, inputs, |output| {
        let generator = Generator {
            options,
            files: &files,
            paths: &paths,
            ids: paths
                .iter()
                .map(|(id, path)| (path.composed().into_owned(), id))
                .collect(),
            templates: OnceLock::new(),
            output,
            progress: run.progress,
        };
        let totals = generator.render_all(run);
        parallel::drop_later(generator.templates.into_inner());
        Ok(totals)
    })?;

    if options.is_strict {
        run.problems.promote_warnings();
    }
    let pages = count(totals.files(), "page");
    Ok(Outcome::new(format!(
        "Generated {pages} into {}: {totals}",
        options.output.display()
    )))
}

fn data_files(options: &Options) -> Result<Vec<PathBuf>> {
    let source_text = options.source_text.as_ref().filter(|path| path.is_file());

    let mut files = Vec::new();
    if options.data.exists() || source_text.is_none() {
        files = language_files::list_with_source_text(&options.data)?;
    }
    if let Some(source_text) = source_text
        && !files.iter().any(|file| DataFile::is_prepared(file))
    {
        files.push(source_text.clone());
    }

    if files.is_empty() {
        let error = Diagnostic::error(format!(
            "there are no data files in {}",
            options.data.display()
        ));
        return Err(
            error.hint("run `bob template prepare`, or name their folder with --data-files")
        );
    }
    Ok(files)
}

/// Whether a file is worth reading. `de.yaml` may have pages with `lang: de-AT`, but none in French.
fn may_be_chosen(file: &Path, chosen: &[Language]) -> bool {
    match Language::of_file(file) {
        Some(named) if !chosen.is_empty() => chosen
            .iter()
            .any(|language| language.primary() == named.primary()),
        _ => true,
    }
}

/// The compiled templates, and what `--strict` has against them.
struct Templates {
    pages: LoadedPages,
    strictness: Strictness,
}

struct Generator<'g> {
    options: &'g Options,
    /// The data files that `--lang` may leave in, which include those that they inherit from.
    files: &'g [PathBuf],
    paths: &'g IdVec<PageId, SitePath>,
    /// The templates by the composed spelling of their paths.
    ids: FxHashMap<String, PageId>,
    /// Data files are read while these compile.
    templates: OnceLock<Templates>,
    output: &'g Output,
    progress: &'g dyn Progress,
}

/// A page that a data file asks for.
struct Request<'d> {
    listed: ListedPage<'d>,
    /// `None` is a page without a template.
    page: Option<PageId>,
    language: Option<Language>,
}

impl<'g> Generator<'g> {
    fn render_all(&self, run: &mut Run) -> Totals {
        let options = self.options;
        let compile = || {
            self.templates.get_or_init(|| {
                let pages = options
                    .templates
                    .compile(self.paths.as_slice(), Depth::Bindings, run);
                let strictness = Strictness::new(options.is_strict, &run.problems);
                Templates { pages, strictness }
            });
        };
        let ((), results) = parallel::few_at_a_time(self.files, compile, |file, problems| {
            self.render_file(file, problems)
        });

        let mut exports = Exports::default();
        let mut languages = Vec::new();
        for finished in results {
            run.problems.extend(finished.problems);

            for candidate in finished.result.unwrap_or_default() {
                if let Some(language) = &candidate.language
                    && !languages.contains(language)
                {
                    languages.push(language.clone());
                }
                exports.claim(candidate, &mut run.problems);
            }
        }

        language_files::report_absent(
            &options.languages,
            &languages,
            &options.data,
            &mut run.problems,
        );
        exports.publish(&options.output, run)
    }

    fn render_file(
        &self,
        file: &'g Path,
        problems: &mut Diagnostics,
    ) -> Result<Vec<Candidate<'g>>, Reported> {
        let Some(data) = language_files::read_data(file, problems)? else {
            return Ok(Vec::new());
        };
        let parents = self.read_parents(&data, problems)?;
        let parents: Vec<&DataFile> = parents.iter().collect();
        let translator = Translator::new(&data, &parents, self.options.machine_text, problems)?;

        let requests = self.requests(&data, &translator);
        if requests.is_empty() && !self.options.languages.is_empty() {
            return Ok(Vec::new());
        }

        let strictness = self.templates.wait().strictness.for_file(file, problems);
        let units = translator.shared_units();
        self.progress.expect(requests.len());
        let results = problems.par_map(&requests, |request, problems| {
            self.progress.advance();
            let (candidate, rendered) =
                self.stage_page(file, &translator, &strictness, request, problems)?;
            Ok::<_, Reported>((request, candidate, Summary::of(&rendered.tally, &units)))
        });

        let mut candidates = Vec::new();
        let mut pages = Vec::new();
        let mut summaries = Vec::new();
        for (request, candidate, summary) in results.into_iter().flatten() {
            candidates.push(candidate);
            pages.extend(request.page);
            summaries.push(summary);
        }

        let place_of = |position: usize, finding| {
            let page = *pages.get(position)?;
            let rendered = self.render_page(&translator, page, &mut Diagnostics::default());
            rendered.ok()?.tally.first(finding)
        };
        let report = Report {
            summaries: summaries.iter().collect(),
            place_of: &place_of,
            is_bound: &|name| self.templates.wait().pages.is_bound(name),
            skips_documents: data.pages().any(|listed| !listed.path.is_page()),
            inherits: translator.inherits(),
        };
        report.give(&units, problems);
        self.warn_of_unlisted(&data, problems);
        Ok(candidates)
    }

    /// The files that a data file inherits from, the nearest first.
    fn read_parents(
        &self,
        data: &DataFile,
        problems: &mut Diagnostics,
    ) -> Result<Vec<DataFile>, Reported> {
        if !self.options.inherit || DataFile::is_prepared(data.path()) {
            return Ok(Vec::new());
        }
        let Some(language) = data.language() else {
            return Ok(Vec::new());
        };
        let source = self.templates.wait().pages.language();

        let mut parents = Vec::new();
        for wanted in language_files::inherited_languages(&language, &source) {
            let is_wanted = |path: &&PathBuf| {
                !DataFile::is_prepared(path)
                    && language_files::language_of(path).as_ref() == Some(&wanted)
            };
            if let Some(path) = self.files.iter().find(is_wanted)
                && let Some(parent) = language_files::read_data(path, problems)?
            {
                parents.push(parent);
            }
        }
        Ok(parents)
    }

    /// The pages of a file that `--lang` leaves in.
    fn requests<'d>(&self, data: &'d DataFile, translator: &Translator) -> Vec<Request<'d>> {
        let templates = &self.templates.wait().pages;
        let chosen = &self.options.languages;

        let mut requests = Vec::new();
        for listed in data.pages().filter(|listed| listed.path.is_page()) {
            let page = self.ids.get(&*listed.path.composed()).copied();
            let compiled = page.and_then(|page| templates.get(page).ok());
            let language = translator.language(listed.path, compiled.map(|page| &page.template));

            if chosen.is_empty() || language.as_ref().is_some_and(|own| chosen.contains(own)) {
                requests.push(Request {
                    listed,
                    page,
                    language,
                });
            }
        }
        requests
    }

    fn stage_page<'a>(
        &'a self,
        file: &'g Path,
        translator: &Translator<'a>,
        strictness: &Strictness,
        request: &Request,
        problems: &mut Diagnostics,
    ) -> Result<(Candidate<'g>, Rendered<'a>), Reported> {
        let Some(page) = request.page else {
            return Err(problems.fail(self.no_template(request.listed)));
        };
        let path = &self.paths[page];
        let export = match problems.record(Scope::export(Some(request.listed.value)))? {
            Some(export) => export,
            None => path.in_language(&request.language.clone().unwrap_or_else(Language::english)),
        };

        let rendered = self.render_page(translator, page, problems)?;
        let source = path.under(&self.options.templates.folder);
        let is_withheld = strictness.withholds(&source, &rendered, problems);

        let mut content = None;
        if let Ok(html) = &rendered.html
            && !is_withheld
            && let Ok(staged) = problems.record(self.output.stage(&export, html.as_bytes()))
        {
            content = Some(Content {
                hash: FxBuildHasher.hash_one(html),
                staged,
            });
        }

        let language = request.language.clone();
        Ok((
            Candidate {
                export,
                file,
                page: path,
                language,
                content,
            },
            rendered,
        ))
    }

    fn render_page<'a>(
        &'a self,
        translator: &Translator<'a>,
        page: PageId,
        problems: &mut Diagnostics,
    ) -> Result<Rendered<'a>, Reported> {
        let job = Job {
            path: &self.paths[page],
            template: &self.templates.wait().pages.get(page)?.template,
            default_language: None,
            hooks: &NoHooks,
        };
        Ok(translator.render(job, problems))
    }

    fn no_template(&self, page: ListedPage) -> Diagnostic {
        let folder = self.options.templates.folder.display();
        let error = page.key.error(format!(
            "there is no template {} in {folder}",
            page.key.name()
        ));
        error.hint("if the page was renamed or removed, `bob data update` follows it")
    }

    fn warn_of_unlisted(&self, data: &DataFile, problems: &mut Diagnostics) {
        let unlisted: Vec<&SitePath> = self
            .paths
            .values()
            .filter(|page| data.page(page).is_none())
            .collect();
        let Some(first) = unlisted.first() else {
            return;
        };

        let cause = format!(
            "the file does not list {}, such as {first}",
            count(unlisted.len(), "template")
        );
        let hint = "only listed pages are generated; `bob data update` adds the others";
        problems.push(Diagnostic::warning(cause).in_file(data.path()).hint(hint));
    }
}
