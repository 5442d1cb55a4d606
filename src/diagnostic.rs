//! Errors and warnings as values: a place, a cause and a hint. Only `cli` prints them.

use std::fmt;
use std::io;
use std::panic::Location;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::source::{SourceFile, Span};

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    /// Worth knowing, but no reason to fail even under `--strict`.
    Note,
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub file: PathBuf,
    pub excerpt: Option<Box<Excerpt>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Excerpt {
    pub line: usize,
    /// The line, or the part of a long line around the problem.
    pub text: String,
    pub highlight: Span,
}

impl Place {
    pub fn new(file: &SourceFile, span: Span) -> Self {
        const CONTEXT: usize = 70;
        let text = file.text();
        let start = text.floor_char_boundary(span.start());
        let (line, bounds) = file.line_at(start);
        let from = text.floor_char_boundary(start.saturating_sub(CONTEXT).max(bounds.start()));
        let to = text.floor_char_boundary((start + CONTEXT).min(bounds.end()));
        let shown = Span::new(from, to).of(text).trim_end_matches('\r');
        let clip = |offset: usize| shown.floor_char_boundary(offset.saturating_sub(from));
        let highlight = Span::new(clip(start), clip(span.end()));
        let excerpt = Excerpt { line, text: shown.to_owned(), highlight };
        Self { file: file.path().to_owned(), excerpt: Some(Box::new(excerpt)) }
    }

    pub fn file(path: impl AsRef<Path>) -> Self {
        Self { file: path.as_ref().to_owned(), excerpt: None }
    }

    pub fn line(&self) -> Option<usize> {
        self.excerpt.as_ref().map(|excerpt| excerpt.line)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.display())?;
        self.line().map_or(Ok(()), |line| write!(f, ":{line}"))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub severity: Severity,
    pub cause: String,
    pub place: Option<Place>,
    pub hint: Option<String>,
    /// The line of bob that raised it. Diagnostics of one kind can be summed up.
    pub kind: &'static Location<'static>,
}

impl Diagnostic {
    #[track_caller]
    pub fn new(severity: Severity, cause: impl Into<String>) -> Self {
        Self { severity, cause: cause.into(), place: None, hint: None, kind: Location::caller() }
    }

    #[track_caller]
    pub fn error(cause: impl Into<String>) -> Self {
        Self::new(Severity::Error, cause)
    }

    #[track_caller]
    pub fn warning(cause: impl Into<String>) -> Self {
        Self::new(Severity::Warning, cause)
    }

    /// A failed file operation. `action` completes "cannot …".
    #[track_caller]
    pub fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        use io::ErrorKind::*;
        let hint = match error.kind() {
            NotFound => "check the path and its spelling",
            PermissionDenied | ReadOnlyFilesystem => "check the permissions, or use another folder",
            StorageFull | QuotaExceeded | FileTooLarge => "free some space, then run bob again",
            _ => "check that the path is what this command expects, a file or a folder",
        };
        Self::error(format!("cannot {action} {}: {error}", path.display())).hint(hint)
    }

    pub fn at(self, file: &SourceFile, span: Span) -> Self {
        self.place(Place::new(file, span))
    }

    pub fn in_file(self, path: impl AsRef<Path>) -> Self {
        self.place(Place::file(path))
    }

    pub fn place(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn into_error(self) -> Self {
        Self { severity: Severity::Error, ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Diagnostic {}

/// The problems of a run, in a stable order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// Records the error, if there is one, so that the run can go on and find the others.
    pub fn take<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    /// Runs a step, and withholds its result if the step recorded an error.
    pub fn unless_failed<T>(&mut self, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let known = self.0.len();
        step(self).filter(|_| !self.0.iter().skip(known).any(Diagnostic::is_error))
    }

    /// Maps the items in parallel. Results and problems keep the order of the items.
    pub fn par_map<'i, I: Sync, T: Send>(
        &mut self,
        items: &'i [I],
        step: impl Fn(&'i I, &mut Self) -> T + Sync,
    ) -> Vec<T> {
        let run = |item| {
            let mut own = Self::default();
            (step(item, &mut own), own)
        };
        // One large page must not hold up a whole batch of others.
        let results: Vec<_> = items.par_iter().with_max_len(8).map(run).collect();
        let keep = |(result, own): (T, Self)| {
            self.extend(own);
            result
        };
        results.into_iter().map(keep).collect()
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(Diagnostic::is_error)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    /// What `--strict` does.
    pub fn promote_warnings(&mut self) {
        for warning in self.0.iter_mut().filter(|found| found.severity == Severity::Warning) {
            warning.severity = Severity::Error;
        }
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, more: I) {
        self.0.extend(more);
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// "1 page", "2 pages", "2 entries".
pub fn count(number: usize, noun: &str) -> String {
    match noun.strip_suffix("ry") {
        _ if number == 1 => format!("1 {noun}"),
        Some(stem) => format!("{number} {stem}ries"),
        None => format!("{number} {noun}s"),
    }
}

/// The start of a text that may be too long for a message.
pub fn abridged(text: &str) -> String {
    let mut characters = text.chars();
    let start: String = characters.by_ref().take(60).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

/// The warning for a key that bob does not know, which suggests the nearest one that it does.
pub fn unknown_key(key: &str, known: &[&str]) -> Diagnostic {
    let key = abridged(key);
    let nearest = known
        .iter()
        .map(|name| (strsim::jaro_winkler(&key.to_lowercase(), name), name))
        .filter(|(likeness, _)| *likeness > 0.75)
        .max_by(|a, b| a.0.total_cmp(&b.0));
    Diagnostic::warning(format!("unknown key `{key}`")).hint(match nearest {
        Some((_, name)) => format!("did you mean `{name}`?"),
        None => format!("the keys here are {}", known.join(", ")),
    })
}
