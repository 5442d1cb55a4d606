//! `bob html generate`: renders prepared templates with every data file.
//!
//! Unlike `build`, it goes by what the data files list, and each page goes to its `export`. Two
//! files may name one export, so pages wait in temporary files until [`exports`] has settled that.

mod exports;
mod pages;

use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use self::exports::Exports;
use self::pages::StagePages;
use super::outcome::Outcome;
use super::strictness::Strictness;
use crate::base::diagnostic::{Diagnostic, Result, count};
use crate::base::language::Language;
use crate::base::parallel;
use crate::base::run::{Failure, Run};
use crate::catalog::DataFile;
use crate::files::Output;
use crate::settings::Settings;
use crate::workspace::pass::{self, PassRecords};
use crate::workspace::{PageFolder, Workspace, language_files};

/// What to generate.
pub struct Options {
    pub settings: Settings,
    pub templates: PathBuf,
    pub data: PathBuf,
    /// A `data.yaml` to render as well, if it exists.
    pub source_text: Option<PathBuf>,
    pub output: PathBuf,
    /// An empty list stands for all languages.
    pub languages: Vec<Language>,
    pub is_strict: bool,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Outcome, Failure> {
    let templates = PageFolder::of_templates(&options.settings, &options.templates);
    let mut inputs = data_files(options)?;
    let mut files = inputs.clone();
    files.retain(|file| may_be_chosen(file, &options.languages));

    let workspace = Workspace::of_templates(templates, &files, &options.settings, run)?;
    let pages = workspace.sources.pages.values();
    inputs.extend(pages.map(|page| page.path.under(&options.templates)));

    let totals = Output::fill(&options.output, inputs, |output| {
        let task = StagePages {
            workspace: &workspace,
            output,
            languages: &options.languages,
            strictness: Strictness::new(options.is_strict, &run.problems),
        };
        let exports = stage_all(&task, options, run);
        Ok(exports.publish(&options.output, run))
    })?;

    let _ = workspace.sources.require_unchanged(&mut run.problems);
    parallel::drop_later(workspace);
    if options.is_strict {
        run.problems.promote_warnings();
    }
    let pages = count(totals.files(), "page");
    Ok(Outcome::new(format!(
        "Generated {pages} into {}: {totals}",
        options.output.display()
    )))
}

/// Renders every page of every data file, and settles which gets each export.
fn stage_all<'s>(task: &StagePages<'s>, options: &Options, run: &mut Run) -> Exports<'s> {
    let workspace = task.workspace;
    let files = workspace.chosen(&[]);
    let mut records = PassRecords::default();
    pass::run(workspace, task, &files, &mut records, run.progress);

    let mut exports = Exports::default();
    let mut languages = IndexSet::new();
    for file in files {
        run.problems.extend(records.problems(workspace, file));
        for candidate in records
            .products_of(workspace, file)
            .filter_map(Option::take)
        {
            languages.extend(candidate.language.clone());
            exports.claim(candidate, &mut run.problems);
        }
    }

    let languages = Vec::from_iter(languages);
    language_files::report_absent(
        &options.languages,
        &languages,
        &options.data,
        &mut run.problems,
    );
    exports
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
