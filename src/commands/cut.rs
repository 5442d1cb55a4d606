//! `bob template cut`

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::{Mode, Outcome, edits};
use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::run::{Failure, Run};
use crate::base::source::SourceFile;
use crate::edit::snippet_rule::Rule;
use crate::files::{self, FileEdit, resolved};

/// By real path.
type Snippets = IndexMap<PathBuf, SourceFile>;

pub fn run(specification: &Path, mode: Mode, run: &mut Run) -> Result<Outcome, Failure> {
    let (document, folder) = crate::edit::specification::read(specification, &mut run.problems)?;
    let rules = Rule::read_all(document.root(), &folder, &mut run.problems);
    let mut snippets = Snippets::new();
    for (position, rule) in rules.iter().enumerate() {
        let snippet = check_destination(rule, rules.iter().take(position))
            .and_then(|()| cut(rule, &snippets, &mut run.problems));
        snippets.extend(
            run.problems
                .take(snippet)
                .map(|snippet| (resolved(snippet.path()), snippet)),
        );
    }
    let edits = snippets
        .values()
        .map(|snippet| FileEdit::overwrite(snippet.path(), snippet.text()));
    let edits: Vec<_> = edits.filter_map(|edit| run.problems.take(edit)).collect();
    edits::finish(&edits, &folder, mode, run)
}

fn check_destination<'r>(
    rule: &'r Rule,
    earlier: impl Iterator<Item = &'r Rule<'r>>,
) -> Result<()> {
    let (destination, real) = (&rule.destination, resolved(&rule.destination.path));
    let specification = resolved(&destination.node.place().file);
    let mut taken = earlier
        .flat_map(|other| [&other.source, &other.destination])
        .chain([&rule.source]);
    match taken.find(|other| resolved(&other.path) == real) {
        Some(other) => Err(destination.node.error(format!(
            "this destination would overwrite the file named at {}",
            other.node.place()
        ))),
        None if real == specification => Err(destination
            .node
            .error("this destination would overwrite the specification")),
        None => Ok(()),
    }
    .map_err(|error| error.hint("give each snippet a file of its own"))
}

/// A rule may cut from the snippet of an earlier one.
fn cut(rule: &Rule, earlier: &Snippets, problems: &mut Diagnostics) -> Result<SourceFile> {
    let page = match earlier.get(&resolved(&rule.source.path)) {
        Some(snippet) => snippet.clone(),
        None => files::read_page(&rule.source.path, problems)
            .map_err(|error| rule.source.blame(error))?,
    };
    Ok(SourceFile::new(
        &rule.destination.path,
        rule.snippet(&page, problems)?,
    ))
}
