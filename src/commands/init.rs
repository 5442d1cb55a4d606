//! `bob init`: starts a project with a settings file and a file for each language.

use std::path::Path;

use super::edits::{self, Mode};
use super::{Outcome, data};
use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::files::FileEdit;
use crate::message::Segments;
use crate::project::{SETTINGS_FILES, Settings};
use crate::yaml;

const ADVICE: &str = "\
# With the site's address, the build gets hreflang links, canonical links and a sitemap:
# base_url: https://example.com/
";

/// The settings that a new project starts with.
#[derive(serde::Serialize)]
struct Starter<'a> {
    source: &'a Path,
    data: &'a Path,
    output: &'a Path,
    source_language: String,
    #[serde(skip_serializing_if = "is_default")]
    segments: Segments,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    attributes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    skip: Vec<String>,
}

fn is_default(segments: &Segments) -> bool {
    *segments == Segments::default()
}

pub fn run(settings: &Settings, languages: &[Language], run: &mut Run) -> Result<Outcome, Failure> {
    if let Some(present) = SETTINGS_FILES.iter().find(|name| Path::new(name).exists()) {
        let error = Diagnostic::error(format!("{present} exists already"));
        return Err(error.hint("add a language with `bob data new`").into());
    }
    let pages = settings.pages().load_text(run)?;

    let starter = Starter {
        source: &settings.source,
        data: &settings.data,
        output: settings.output(),
        source_language: pages.language().to_string(),
        segments: settings.segments,
        attributes: settings
            .attributes
            .iter()
            .map(ToString::to_string)
            .collect(),
        skip: settings.skip.iter().map(ToString::to_string).collect(),
    };

    let texts = pages.texts()?;
    let mut files = data::new::files(&texts, &settings.data, languages, &mut run.problems)?;
    files.push(FileEdit::create(
        Path::new("bob.yaml"),
        yaml::serialize(&starter)? + ADVICE,
    ));

    edits::finish(&files, Path::new("."), Mode::default(), run)?;
    Ok(Outcome::new(format!(
        "Wrote {}. Next: `bob serve`",
        edits::names(&files)
    )))
}
