//! `bob translate`: fills the language files by machine, one language after the other.
//!
//! | Step | Where |
//! |---|---|
//! | Decide which units may be filled | `selection` |
//! | List what has to be sent, and what is known already | `plan` |
//! | Read one language's files, and start the engine | `language` |
//! | Gather its answers | `work` |
//! | Keep each answer safe from a kill | `answers` |
//! | Write the answers into the file | `saver` |

mod answers;
mod language;
mod plan;
mod report;
mod saver;
mod selection;
mod work;

use language::Job;
use selection::Selection;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::language::Language;
use crate::base::locale;
use crate::base::run::{Failure, Run};
use crate::commands::Outcome;
use crate::engines::{self, Allowance, EngineName};
use crate::files::SiteGlob;
use crate::settings::Settings;
use crate::workspace::{Cache, Sources, language_files};

/// What to translate, and how much of it.
pub struct Options {
    pub settings: Settings,
    /// An empty list stands for all languages.
    pub languages: Vec<Language>,
    pub pages: Vec<SiteGlob>,
    /// The most characters to send, for all languages together.
    pub limit: Option<usize>,
    pub redoes_machine_text: bool,
    pub replaces_outdated_text: bool,
    pub is_dry_run: bool,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Outcome, Failure> {
    let settings = &options.settings;
    let mut setup = None;
    if !options.is_dry_run {
        setup = Some(settings.engine_setup().ok_or_else(engines::no_engine)?);
    }

    let site = Sources::load_text(settings, &mut Cache::default(), run)?;
    refuse_idle_globs(&options.pages, &site)?;

    let mut targets = language_files::list_with_languages(&settings.data, &mut run.problems)?;
    if settings.inherit {
        // A language comes after those that it inherits from.
        targets.sort_by_cached_key(|target| locale::parents(&target.language).len());
    }
    let languages: Vec<Language> = targets.iter().map(|one| one.language.clone()).collect();
    language_files::require_some(
        &options.languages,
        &languages,
        &settings.data,
        &mut run.problems,
    )?;
    let glossary = settings.read_glossary(&site.language(), &languages, &mut run.problems)?;
    run.problems.require_no_errors()?;

    let job = Job {
        settings,
        site: &site,
        targets: &targets,
        chosen: &options.languages,
        glossary: &glossary,
        selection: selection(options),
        allowance: Allowance::new(options.limit),
        setup,
    };
    let mut figures = Vec::new();
    for target in targets.iter().filter(|target| job.is_for(target)) {
        // The error of one file is recorded, and is no reason to leave the others untranslated.
        let Ok(ending) = job.translate(target, run) else {
            continue;
        };
        figures.push(ending.figures);
        if ending.stops_run {
            break;
        }
    }

    if options.is_dry_run {
        Ok(report::of_dry_run(&figures))
    } else {
        Ok(report::of_run(&figures))
    }
}

fn selection(options: &Options) -> Selection<'_> {
    let engine = options.settings.translate.engine;
    Selection {
        pages: &options.pages,
        redoes_machine_text: options.redoes_machine_text,
        replaces_outdated_text: options.replaces_outdated_text,
        heeds_guidance: engine.is_none_or(EngineName::takes_guidance),
        pages_of_parent: None,
    }
}

/// A mistyped glob must not pass for a site with nothing left to translate.
fn refuse_idle_globs(globs: &[SiteGlob], site: &Sources) -> Result<(), Failure> {
    let pages = site.texts()?;
    for glob in globs {
        if !pages.values().any(|page| glob.covers(page.path)) {
            let error = Diagnostic::error(format!("no page matches `{glob}`"));
            let hint = "--pages takes paths inside the folder of the pages, such as 'docs/**'";
            return Err(error.hint(hint).into());
        }
    }
    Ok(())
}
