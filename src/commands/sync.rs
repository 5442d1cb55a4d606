//! `bob html sync`

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};
use indexmap::IndexMap;

use super::{Mode, Outcome, edits};
use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::run::{Failure, Run};
use crate::base::source::SourceFile;
use crate::edit::specification::Location;
use crate::edit::sync_rule::{Page, Rule};
use crate::files::{self, Opened, resolved};
use crate::links;

struct Open {
    opened: Opened,
    before: SourceFile,
    /// What the rules so far have made of it.
    now: SourceFile,
    is_destination: bool,
}

/// By real path, so that a file with two names is edited once. Nothing for one that cannot be read.
type Files = IndexMap<PathBuf, Option<Open>>;

pub fn run(specification: &Path, mode: Mode, run: &mut Run) -> Result<Outcome, Failure> {
    let (document, folder) = crate::edit::specification::read(specification, &mut run.problems)?;
    let mut files = Files::new();
    for rule in Rule::read_all(document.root(), &folder, &mut run.problems) {
        apply(&rule, &mut files, run);
    }
    let edits = files
        .into_values()
        .flatten()
        .filter(|file| file.is_destination)
        .map(|file| file.opened.rewrite_page(&file.before, &file.now));
    let edits: Vec<_> = edits.filter_map(|edit| run.problems.take(edit)).collect();
    edits::finish(&edits, &folder, mode, run)
}

fn url_folder(page: &Path) -> String {
    let folder = resolved(page.parent().unwrap_or(Path::new("")));
    folder
        .iter()
        .skip(1)
        .map(|name| format!("{}/", links::encode(&name.to_string_lossy())))
        .collect()
}

fn apply(rule: &Rule, files: &mut Files, run: &mut Run) -> Option<()> {
    let source = resolved(&rule.source.path);
    let mut destinations = destinations(rule, &mut run.problems);
    destinations.retain(|real, _| *real != source || rule.has_two_selectors());
    let needed = [(&source, &rule.source.path)]
        .into_iter()
        .chain(&destinations);
    let unread: Vec<_> = needed
        .filter(|(real, _)| !files.contains_key(*real))
        .collect();
    let read = run.problems.par_map(&unread, |(_, path), problems| {
        let read = Opened::page(path, problems).map_err(|error| {
            if **path == rule.source.path {
                rule.source.blame(error)
            } else {
                error
            }
        });
        problems.take(read).map(|(opened, before)| Open {
            opened,
            now: before.clone(),
            before,
            is_destination: false,
        })
    });
    files.extend(unread.into_iter().map(|(real, _)| real.clone()).zip(read));
    let from = Page {
        file: &files.get(&source)?.as_ref()?.now,
        folder: &url_folder(&rule.source.path),
    };
    let node = rule.find_source(from.file, &mut run.problems);
    let node = run.problems.take(node)?;
    let destinations = Vec::from_iter(destinations);
    let results = run.each(&destinations, |(real, path), problems| {
        let Open { opened, now, .. } = files.get(real)?.as_ref()?;
        let text = rule.apply(
            (from, node),
            Page {
                file: now,
                folder: &url_folder(path),
            },
            &|html| opened.adopt(html),
            problems,
        );
        problems.take(text)
    });
    for ((real, _), text) in destinations.iter().zip(results) {
        if let Some((file, text)) = files.get_mut(real).and_then(Option::as_mut).zip(text) {
            (file.now, file.is_destination) = (file.now.with_text(text), true);
        }
    }
    Some(())
}

/// A file, a folder or a glob that a rule leaves out.
struct Exclusion<'r> {
    location: &'r Location<'r>,
    real: PathBuf,
    glob: Option<GlobMatcher>,
}

impl<'r> Exclusion<'r> {
    fn new(location: &'r Location, problems: &mut Diagnostics) -> Self {
        let (real, written) = (resolved(&location.path), location.node.name());
        let mut exclusion = Self {
            location,
            real,
            glob: None,
        };
        if written.contains(['*', '?', '[', '{']) && !location.path.exists() {
            let pattern = written.replace('\\', "/");
            let glob = GlobBuilder::new(pattern.trim_start_matches("./").trim_end_matches('/'))
                .literal_separator(true)
                .build();
            let glob = glob.map_err(|error| {
                location
                    .node
                    .error(error.to_string())
                    .hint("use *, **, ? and [a-z], each closed")
            });
            exclusion.glob = problems.take(glob).map(|glob| glob.compile_matcher());
        } else if !location.path.exists() {
            problems.push(
                location
                    .node
                    .warning(format!(
                        "there is no {} to exclude",
                        location.path.display()
                    ))
                    .hint("paths start at the specification's folder"),
            );
        }
        exclusion
    }

    /// A glob without a slash matches a name in any folder, as in `.gitignore`.
    fn covers(&self, path: &Path, real: &Path) -> bool {
        let Some(glob) = &self.glob else {
            return real.starts_with(&self.real) || path.starts_with(&self.location.path);
        };
        let relative = files::relative_to(real, &resolved(self.location.folder));
        let is_bare = !self.location.node.name().contains(['/', '\\']);
        let written = path.strip_prefix(self.location.folder).unwrap_or(path);
        relative.ancestors().chain(written.ancestors()).any(|part| {
            glob.is_match(part)
                || is_bare && part.file_name().is_some_and(|name| glob.is_match(name))
        })
    }
}

/// Each destination by its real path.
fn destinations(rule: &Rule, problems: &mut Diagnostics) -> IndexMap<PathBuf, PathBuf> {
    let exclusions: Vec<_> = rule
        .excluded
        .iter()
        .map(|location| Exclusion::new(location, problems))
        .collect();
    let mut pages = IndexMap::new();
    for location in &rule.destinations {
        let found = if location.path.is_file() {
            Ok(vec![location.path.clone()])
        } else {
            let found = files::walk(&location.path, &[], problems);
            found.map(|found| {
                found
                    .pages
                    .iter()
                    .map(|page| files::joined(&location.path, page.as_str()))
                    .collect()
            })
        };
        for path in problems
            .take(found.map_err(|error| location.blame(error)))
            .into_iter()
            .flatten()
        {
            let real = resolved(&path);
            if !exclusions
                .iter()
                .any(|exclusion| exclusion.covers(&path, &real))
            {
                pages.entry(real).or_insert(path);
            }
        }
    }
    pages
}
