//! `bob html generate`

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Outcome, Pages, Progress, Run, Totals, load};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result, count};
use crate::base::language::Language;
use crate::base::parallel;
use crate::catalog::{DataFile, Scope};
use crate::files::{Claims, Output, SitePath, Staged};
use crate::site::translator::{Tallies, Translator};
use crate::template::{NoHooks, Template};
use crate::yaml::Node;

pub struct Options {
    pub templates: Pages,
    pub data: PathBuf,
    /// A `data.yaml` to render as well, if it exists.
    pub source_text: Option<PathBuf>,
    pub output: PathBuf,
    pub languages: Vec<Language>,
    pub is_strict: bool,
}

/// A rendered page that waits until it is known that no other file wants its export.
struct Candidate<'a> {
    file: &'a Path,
    page: &'a SitePath,
    language: Option<Language>,
    /// The hash of its content. Nothing if it has an error.
    result: Option<(u64, Staged)>,
    /// Another file wants its export for something else, so nobody gets it.
    is_contested: bool,
}

struct Job<'a> {
    options: &'a Options,
    pages: &'a [SitePath],
    positions: FxHashMap<String, usize>,
    /// Data files are read while these compile.
    templates: OnceLock<Vec<Option<Template>>>,
    output: &'a Output,
    progress: &'a dyn Progress,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Outcome> {
    let pages = options.templates.find(&mut run.problems)?.pages;
    let mut files = data_files(options)?;
    let inputs = [options.templates.paths(&pages), files.clone()].concat();
    let may_be_chosen = |named: Language| {
        options
            .languages
            .iter()
            .any(|chosen| chosen.primary() == named.primary())
    };
    files.retain(|file| {
        options.languages.is_empty() || Language::of_file(file).is_none_or(may_be_chosen)
    });
    let summary = Output::fill(&options.output, inputs, |output| {
        let positions = pages
            .iter()
            .enumerate()
            .map(|(index, page)| (page.composed().into_owned(), index))
            .collect();
        let job = Job {
            options,
            pages: &pages,
            positions,
            templates: OnceLock::new(),
            output,
            progress: run.progress,
        };
        let summary = job.run(&files, run);
        parallel::drop_later(job.templates.into_inner());
        Ok(summary)
    })?;
    if options.is_strict {
        run.problems.promote_warnings();
    }
    Ok(Outcome::new(summary))
}

fn data_files(
    Options {
        data, source_text, ..
    }: &Options,
) -> Result<Vec<PathBuf>> {
    let source_text = source_text.clone().filter(|path| path.is_file());
    let mut files = if source_text.is_some() && !data.exists() {
        Vec::new()
    } else {
        load::data_files(data)?
    };
    files.extend(source_text.filter(|_| !files.iter().any(|file| DataFile::is_prepared(file))));
    if files.is_empty() {
        let error = Diagnostic::error(format!("there are no data files in {}", data.display()));
        return Err(
            error.hint("run `bob template prepare`, or name their folder with --data-files")
        );
    }
    Ok(files)
}

/// Settles who gets an export. `data.yaml` yields to a file of its own language.
fn claim<'a>(
    claims: &mut Claims<Candidate<'a>>,
    export: &SitePath,
    new: Candidate<'a>,
    problems: &mut Diagnostics,
) {
    let Some((old, new)) = claims.claim(export, new, problems) else {
        return;
    };
    let hash = |candidate: &Candidate| candidate.result.as_ref().map(|(hash, _)| *hash);
    let yields = |a: &Candidate, b: &Candidate| {
        DataFile::is_prepared(a.file) && !DataFile::is_prepared(b.file) && a.language == b.language
    };
    if yields(old, &new) && !old.is_contested {
        *old = new;
    } else if !yields(&new, old) && !yields(old, &new) && hash(old) != hash(&new) {
        let name =
            |candidate: &Candidate| format!("{} in {}", candidate.page, candidate.file.display());
        let error = Diagnostic::error(format!(
            "{} and {} both have the export {export}",
            name(old),
            name(&new)
        ));
        problems.push(
            error.hint("give each language a folder of its own, such as `export: de/index.html`"),
        );
        (old.result, old.is_contested) = (None, true);
    }
}

impl<'a> Job<'a> {
    fn run(&self, files: &'a [PathBuf], run: &mut Run) -> String {
        let Options {
            templates,
            data,
            output,
            languages: chosen,
            ..
        } = self.options;
        let compile = || {
            self.templates.get_or_init(|| {
                run.each(self.pages, |page, problems| {
                    templates.compile(page, None, problems)
                })
            });
        };
        let results = parallel::few_at_a_time(files, compile, |file, problems| {
            self.render_file(file, problems)
        });
        let (mut claims, mut languages) = (Claims::default(), Vec::new());
        for (candidates, problems) in results {
            run.problems.extend(problems);
            for (export, candidate) in candidates {
                languages.extend(
                    candidate
                        .language
                        .clone()
                        .filter(|own| !languages.contains(own)),
                );
                claim(&mut claims, &export, candidate, &mut run.problems);
            }
        }
        load::report_absent(chosen, &languages, data, &mut run.problems);
        let mut winners: Vec<_> = claims
            .into_owners()
            .filter_map(|(export, winner)| Some((export, winner.result?.1)))
            .collect();
        winners.sort_by(|a, b| a.0.cmp(&b.0));
        let published: Vec<_> = winners
            .into_par_iter()
            .map(|(export, staged)| (export, staged.publish()))
            .collect();
        let mut totals = Totals::default();
        for (export, written) in published {
            let written = run.problems.take(written);
            run.record(&mut totals, written, || export.under(output));
        }
        format!(
            "Generated {} into {}: {totals}",
            count(totals.changed + totals.unchanged, "page"),
            output.display()
        )
    }

    fn render_file(
        &self,
        file: &'a Path,
        problems: &mut Diagnostics,
    ) -> Vec<(SitePath, Candidate<'a>)> {
        let Some(data) = load::data_file(file, problems) else {
            return Vec::new();
        };
        let Some(translator) = Translator::new(&data, problems) else {
            return Vec::new();
        };
        let templates = self.templates.wait();
        let template = |page: &SitePath| {
            self.positions
                .get(&*page.composed())
                .and_then(|&index| self.pages.get(index).zip(templates.get(index)))
        };
        let mut listed: Vec<_> = data
            .pages()
            .map(|(page, key, _)| {
                (
                    key,
                    template(page),
                    translator.language(page, template(page).and_then(|(_, own)| own.as_ref())),
                )
            })
            .collect();
        listed.retain(|(.., language)| {
            self.options.languages.is_empty()
                || language
                    .as_ref()
                    .is_some_and(|own| self.options.languages.contains(own))
        });
        if listed.is_empty() && !self.options.languages.is_empty() {
            return Vec::new();
        }
        self.progress.expect(listed.len());
        let rendered = problems.par_map(&listed, |(key, template, language), problems| {
            self.progress.advance();
            let (page, template) = problems.take(template.ok_or_else(|| self.no_template(*key)))?;
            let export = problems.take(Scope::export(data.page(page)))?;
            let export = export.unwrap_or_else(|| {
                page.in_language(&language.clone().unwrap_or_else(Language::english))
            });
            let rendered = translator.render(page, template.as_ref()?, None, &NoHooks, problems);
            let rendered = rendered.strictly(self.options.is_strict, problems);
            let result = rendered.html.and_then(|html| {
                Some((
                    FxBuildHasher.hash_one(&html),
                    problems.take(self.output.stage(&export, html.as_bytes()))?,
                ))
            });
            Some((
                (
                    export,
                    Candidate {
                        file,
                        page,
                        language: language.clone(),
                        result,
                        is_contested: false,
                    },
                ),
                rendered.tallies,
            ))
        });
        let (candidates, tallies): (Vec<_>, Vec<_>) = rendered.into_iter().flatten().unzip();
        translator.report(Tallies::sum(tallies), templates.iter().flatten(), problems);
        let mut unlisted = self.pages.iter().filter(|page| data.page(page).is_none());
        if let Some(first) = unlisted.next() {
            let warning = Diagnostic::warning(format!(
                "the file does not list {}, such as {first}",
                count(1 + unlisted.count(), "template")
            ));
            problems.push(
                warning
                    .in_file(file)
                    .hint("only listed pages are generated; `bob data update` adds the others"),
            );
        }
        candidates
    }

    fn no_template(&self, key: Node) -> Diagnostic {
        key.error(format!(
            "there is no template {} in {}",
            key.name(),
            self.options.templates.folder.display()
        ))
        .hint("if the page was renamed or removed, `bob data update` follows it")
    }
}
