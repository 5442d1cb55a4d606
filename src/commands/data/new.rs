//! `bob data new`

use std::path::Path;

use indexmap::IndexSet;

use super::{Catalog, Options, names};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::language::Language;
use crate::base::source::SourceFile;
use crate::catalog::DataFile;
use crate::catalog::update;
use crate::commands::{Mode, Outcome, Run, load};
use crate::files::FileEdit;

const ADVICE: &str = "\
# Write each translation after `text:`, and leave `id` and `original` as they are.
# Keep tags such as <a1>…</a1> and variables such as {name}; move them as the sentence needs.
# Put a text in \"double quotes\" if it starts with punctuation or holds a colon or a # sign.
";

pub fn run(options: &Options, run: &mut Run) -> Result<Outcome> {
    let catalog = Catalog::load(&options.pages, run)?;
    let edits = catalog
        .map(|catalog| {
            files(
                &catalog,
                &options.data,
                &options.languages,
                &mut run.problems,
            )
        })
        .transpose()?
        .unwrap_or_default();
    let outcome = run.finish_edits(&edits, &options.data, Mode::default())?;
    Ok(if run.problems.has_errors() {
        outcome
    } else {
        Outcome::new(format!("Wrote {}", names(&edits)))
    })
}

pub fn files(
    catalog: &Catalog,
    folder: &Path,
    languages: &[Language],
    problems: &mut Diagnostics,
) -> Result<Vec<FileEdit>> {
    let present = if folder.exists() {
        load::language_files(folder)?
    } else {
        Vec::new()
    };
    let pages = catalog.pages();
    let edits = IndexSet::<_>::from_iter(languages)
        .into_iter()
        .filter_map(|language| {
            let path = folder.join(format!("{language}.yaml"));
            if let Some(present) = present
                .iter()
                .find(|file| **file == path || Language::of_file(file).as_ref() == Some(language))
            {
                let error = Diagnostic::error(format!("{} exists already", present.display()));
                problems.push(error.hint("`bob data update` brings it in line with the pages"));
                return None;
            }
            if Language::of_file(&path).is_none() {
                problems.push(
                    Diagnostic::warning(format!("bob knows no language {language}"))
                        .hint("check the tag; German is de, and Japanese ja"),
                );
            }
            let (text, _) = update::update(
                &DataFile::parse(SourceFile::new(&path, ADVICE), problems)?,
                language,
                &pages,
                problems,
            )?;
            Some(FileEdit::create(&path, text))
        });
    Ok(edits.collect())
}
