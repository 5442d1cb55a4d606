//! `bob template cut`: saves nodes of pages as snippets, by the rules of a specification.
//!
//! The rules run in order, and one may cut from the snippet of an earlier one. The snippets are
//! written at the end, all or none.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::{Mode, Outcome, edits};
use crate::base::diagnostic::{Diagnostics, Reported, Result};
use crate::base::run::{Failure, Run};
use crate::base::source::SourceFile;
use crate::edit::snippet_rule::SnippetRule;
use crate::edit::specification::Specification;
use crate::files::{self, FileEdit, resolved};

/// The snippets that are yet to be written, by their real paths.
type Snippets = IndexMap<PathBuf, SourceFile>;

pub fn run(specification: &Path, mode: Mode, run: &mut Run) -> Result<Outcome, Failure> {
    let specification = Specification::read(specification, &mut run.problems)?;
    let rules = SnippetRule::read_all(&specification, &mut run.problems);

    let mut snippets = Snippets::new();
    let mut earlier_rules = Vec::new();
    for rule in &rules {
        if let Ok(snippet) = cut(rule, &earlier_rules, &snippets, &mut run.problems) {
            snippets.insert(resolved(snippet.path()), snippet);
        }
        earlier_rules.push(rule);
    }

    let mut edits = Vec::new();
    for snippet in snippets.values() {
        let edit = FileEdit::overwrite(snippet.path(), snippet.text());
        if let Ok(edit) = run.problems.record(edit) {
            edits.push(edit);
        }
    }
    edits::finish(&edits, specification.folder(), mode, run)
}

/// Makes the snippet of one rule.
fn cut(
    rule: &SnippetRule,
    earlier_rules: &[&SnippetRule],
    snippets: &Snippets,
    problems: &mut Diagnostics,
) -> Result<SourceFile, Reported> {
    problems.record(refuse_overwriting(rule, earlier_rules))?;

    let page = match snippets.get(&resolved(&rule.source.path)) {
        Some(snippet) => snippet.clone(),
        None => {
            let page = files::read_page(&rule.source.path, problems);
            problems.record(page.map_err(|error| rule.source.blame(error)))?
        }
    };

    let text = rule.snippet(&page, problems)?;
    Ok(SourceFile::new(&rule.destination.path, text))
}

/// Fails if the rule's destination is a file of an earlier rule, its own source, or the
/// specification.
fn refuse_overwriting(rule: &SnippetRule, earlier_rules: &[&SnippetRule]) -> Result<()> {
    let destination = &rule.destination;
    let real = resolved(&destination.path);
    let refusal = |victim: &str| {
        let cause = format!("this destination would overwrite {victim}");
        let error = destination.node.error(cause);
        error.hint("give each snippet a file of its own")
    };

    let mut in_use = Vec::new();
    for earlier in earlier_rules {
        in_use.push(&earlier.source);
        in_use.push(&earlier.destination);
    }
    in_use.push(&rule.source);

    for other in in_use {
        if resolved(&other.path) == real {
            let place = other.node.place();
            return Err(refusal(&format!("the file named at {place}")));
        }
    }

    let specification = destination.node.place().file;
    if resolved(&specification) == real {
        return Err(refusal("the specification"));
    }
    Ok(())
}
