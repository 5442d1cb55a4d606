//! `bob init`

use std::path::Path;

use super::data::{self, Catalog};
use super::load::SETTINGS_FILES;
use super::{Mode, Outcome, Pages, Run};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::language::Language;
use crate::files::FileEdit;
use crate::message::Segments;
use crate::yaml;

const ADVICE: &str = "\
# With the site's address, the build gets hreflang links, canonical links and a sitemap:
# base_url: https://example.com/
";

#[derive(serde::Serialize)]
struct Starter<'a> {
    source: &'a Path,
    data: &'a Path,
    output: &'a Path,
    source_language: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    segments: Option<Segments>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    attributes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    skip: Vec<String>,
}

pub fn run(
    pages: &Pages,
    data: &Path,
    output: &Path,
    languages: &[Language],
    run: &mut Run,
) -> Result<Outcome> {
    if let Some(present) = SETTINGS_FILES.iter().find(|name| Path::new(name).exists()) {
        return Err(Diagnostic::error(format!("{present} exists already"))
            .hint("add a language with `bob data new`"));
    }
    let Some(catalog) = Catalog::load(pages, run)? else {
        return Ok(Outcome::nothing_written());
    };
    let extraction = &pages.extraction;
    let starter = Starter {
        source: &pages.folder,
        data,
        output,
        source_language: catalog.language().to_string(),
        segments: Some(extraction.segments).filter(|segments| *segments != Segments::default()),
        attributes: extraction
            .attributes
            .iter()
            .map(ToString::to_string)
            .collect(),
        skip: extraction.skip.iter().map(ToString::to_string).collect(),
    };
    let mut edits = data::new::files(&catalog, data, languages, &mut run.problems)?;
    edits.push(FileEdit::create(
        Path::new("bob.yaml"),
        yaml::serialize(&starter)? + ADVICE,
    ));
    let outcome = run.finish_edits(&edits, Path::new("."), Mode::default())?;
    Ok(if run.problems.has_errors() {
        outcome
    } else {
        Outcome::new(format!("Wrote {}. Next: `bob serve`", data::names(&edits)))
    })
}
