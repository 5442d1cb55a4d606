//! `bob init`: looks at a site, and starts a project with the settings that the site needs and a
//! file for each language.
//!
//! | Step | Files |
//! |---|---|
//! | Choose the folders | `folders` |
//! | Look at the site | `survey`, with `site_files`, `page`, `generators`, `address`, `scripts` and `special_files` |
//! | Compose the text of `bob.yaml` | `proposal` |
//! | Say what was found | `report` |
//!
//! The pages are then loaded with the settings that this very text gives, so the language files
//! agree with what `build` will do.

mod address;
mod folders;
mod generators;
mod page;
mod proposal;
mod report;
mod scripts;
mod site_files;
mod special_files;
mod survey;

use std::path::Path;

use proposal::{Grounds, Proposal};
use site_files::SiteFiles;
use survey::Survey;

use super::edits::{self, Mode};
use super::{Outcome, data};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::base::source::SourceFile;
use crate::catalog::audit;
use crate::files::FileEdit;
use crate::settings::{Flags, SETTINGS_FILES, Settings, SettingsFile};
use crate::workspace::language_files::{self, LanguageFile};
use crate::workspace::{Cache, PageFolder, Sources};

const NEW_FILE: &str = "bob.yaml";

/// The settings that a site needs, and the site as they load it.
struct ProposedProject {
    proposal: Proposal,
    settings: Settings,
    pages: Sources,
    /// What was found, for the user to read.
    findings: String,
}

/// Starts a project in the current folder. `given` holds what the flags and variables say.
pub fn run(
    given: Settings,
    languages: &[Language],
    mode: Mode,
    run: &mut Run,
) -> Result<Outcome, Failure> {
    if let Some(present) = SETTINGS_FILES.iter().find(|name| Path::new(name).exists()) {
        let error = Diagnostic::error(format!("{present} exists already"));
        let hint = "add a language with `bob data new`, or see what the site needs with `bob init --suggest`";
        return Err(error.hint(hint).into());
    }
    let plan = plan(given, languages, run)?;

    let mut files = data::new::files(
        &plan.pages,
        &plan.settings.data,
        languages,
        &mut run.problems,
    )?;
    files.push(FileEdit::create(Path::new(NEW_FILE), plan.proposal.text));

    let mut outcome = edits::finish(&files, Path::new("."), mode, run)?;
    let names = edits::names(&files);
    let result = if mode.prints_diff || mode.is_check {
        format!("Would write {names}")
    } else {
        format!(
            "Wrote {names}. Next: translate by hand in `bob serve`, or by machine with `bob translate`"
        )
    };
    outcome.summary = format!("{}\n{result}", plan.findings);
    Ok(outcome)
}

/// Gives the settings that `init` would write, for the project's languages and any `more`.
pub fn suggest(given: Settings, more: &[Language], run: &mut Run) -> Result<Outcome, Failure> {
    let present = language_files::list_if_present(&given.data)?;
    let mut languages: Vec<Language> = present
        .iter()
        .filter_map(|file| Language::of_file(file))
        .collect();
    languages.extend_from_slice(more);

    let file = given.file.clone();
    let plan = plan(given, &languages, run)?;

    let mut summary = format!("{}\nNothing was written", plan.findings);
    if let Some(path) = file {
        let file = SettingsFile::read(path.clone(), &mut run.problems)?;
        let mut new_keys = plan.proposal.keys;
        new_keys.retain(|key| !file.sets(key));

        if !new_keys.is_empty() {
            summary += &format!(
                ". {} does not set {}. Copy what you want, then run `bob data update`",
                path.display(),
                new_keys.join(", ")
            );
        }
    }
    Ok(Outcome {
        output: Some(plan.proposal.text.into_bytes()),
        ..Outcome::new(summary)
    })
}

fn plan(
    mut given: Settings,
    languages: &[Language],
    run: &mut Run,
) -> Result<ProposedProject, Failure> {
    let why_other_output = folders::choose_output(&mut given)?;

    // Loading the pages walks the folder again, and reports what is wrong in it.
    let found = PageFolder::of(&given).find(&mut Diagnostics::default())?;
    let site = SiteFiles::new(given.source.clone(), found);
    let survey = Survey::of(&site, run);

    let source_language = match &given.source_language {
        Some(language) => language.clone(),
        None => survey.language(),
    };
    let grounds = Grounds {
        given: &given,
        why_other_output,
        source_language: &source_language,
        languages,
        survey: &survey,
    };
    let proposal = Proposal::new(&grounds)?;

    let settings = settings_from(&proposal.text, &given, &mut run.problems)?;
    let pages = Sources::load_text(&settings, &mut Cache::default(), run)?;
    let words = count_words(&pages, languages.first().unwrap_or(&source_language), run)?;

    report::note_limits(&grounds, &mut run.problems);
    Ok(ProposedProject {
        findings: report::findings(&grounds, &proposal, words),
        proposal,
        settings,
        pages,
    })
}

/// The settings that later commands will read from `text`. The folders are passed as flags, so
/// that no variable leads to another site than the one that was looked at.
fn settings_from(
    text: &str,
    given: &Settings,
    problems: &mut Diagnostics,
) -> Result<Settings, Failure> {
    let path = given.file.as_deref().unwrap_or(Path::new(NEW_FILE));
    let file = SettingsFile::from_yaml(SourceFile::new(path, text), problems)?;

    let flags = Flags {
        source: Some(given.source.display().to_string()),
        data: Some(given.data.display().to_string()),
        output: Some(given.output().display().to_string()),
        ..Flags::default()
    };
    Ok(Settings::resolve(Some(file), &flags, problems).settings?)
}

/// The words that `data check` finds left in a new language file.
fn count_words(pages: &Sources, language: &Language, run: &mut Run) -> Result<usize, Reported> {
    let texts = pages.texts()?;
    let empty = LanguageFile::empty(language.clone(), &mut run.problems)?;
    let listed = empty.updated(&texts, pages.rules(), &mut run.problems)?;

    // The file is bob's own and has no name, so what an audit says of it is of no use to anyone.
    let standard = audit::Standard::default();
    let report = audit::audit(
        &listed,
        &[],
        language,
        &texts,
        &standard,
        &mut Diagnostics::default(),
    );
    Ok(report.figures.words_left)
}
