//! Errors and warnings as values: a place, a cause and a hint. Only `cli` prints them.
//!
//! A function says how it fails by its signature:
//!
//! | Signature | Meaning |
//! |---|---|
//! | `fn(…) -> Result<T>` | It stops at its one error, which the caller must pass on or record. |
//! | `fn(…, &mut Diagnostics) -> Result<T, Reported>` | It records all that it finds, and has no result if that includes an error. |
//! | `fn(…, &mut Diagnostics) -> T` | It records all that it finds, and returns what was valid. |
//!
//! `None` never stands for a failure.

use std::hash::BuildHasher;
use std::panic::Location;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::source::{SourceFile, Span};

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// Proof that an error was recorded. Only [`Diagnostics`] can make one, so nothing can fail
/// without telling the user why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reported(());

/// How much a problem matters. Only an error fails the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Severity {
    /// Worth knowing, but no reason to fail even under `--strict`.
    Note,
    Warning,
    Error,
}

/// Where a problem is: a file, and the line if there is one.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Place {
    pub file: PathBuf,
    pub excerpt: Option<Box<Excerpt>>,
}

/// The line that a problem is on, copied so that it outlives its file.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Excerpt {
    pub line: usize,
    /// The line, or the part of a long line around the problem.
    pub text: String,
    pub highlight: Span,
}

impl Place {
    pub fn new(file: &SourceFile, span: Span) -> Self {
        // This many bytes are shown on each side, since a minified page is one long line.
        const CONTEXT: usize = 70;

        let text = file.text();
        let start = text.floor_char_boundary(span.start());
        let (line, bounds) = file.line_at(start);

        let from = text.floor_char_boundary(start.saturating_sub(CONTEXT).max(bounds.start()));
        let to = text.floor_char_boundary((start + CONTEXT).min(bounds.end()));
        let shown = Span::new(from, to).of(text).trim_end_matches('\r');

        let clip = |offset: usize| shown.floor_char_boundary(offset.saturating_sub(from));
        let highlight = Span::new(clip(start), clip(span.end()));

        let excerpt = Excerpt {
            line,
            text: shown.to_owned(),
            highlight,
        };
        Self {
            file: file.path().to_owned(),
            excerpt: Some(Box::new(excerpt)),
        }
    }

    pub fn file(path: impl AsRef<Path>) -> Self {
        Self {
            file: path.as_ref().to_owned(),
            excerpt: None,
        }
    }

    pub fn line(&self) -> Option<usize> {
        self.excerpt.as_ref().map(|excerpt| excerpt.line)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.display())?;
        if let Some(line) = self.line() {
            write!(f, ":{line}")?;
        }
        Ok(())
    }
}

/// Stands for the line of bob that raised a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct RaisedAt(u64);

/// One error, warning or note.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub cause: String,
    pub place: Option<Place>,
    pub hint: Option<String>,
    /// Diagnostics of one kind can be summed up.
    pub kind: RaisedAt,
}

impl Diagnostic {
    #[track_caller]
    pub fn new(severity: Severity, cause: impl Into<String>) -> Self {
        Self {
            severity,
            cause: cause.into(),
            place: None,
            hint: None,
            kind: RaisedAt(FxBuildHasher.hash_one(Location::caller())),
        }
    }

    #[track_caller]
    pub fn error(cause: impl Into<String>) -> Self {
        Self::new(Severity::Error, cause)
    }

    #[track_caller]
    pub fn warning(cause: impl Into<String>) -> Self {
        Self::new(Severity::Warning, cause)
    }

    #[track_caller]
    pub fn note(cause: impl Into<String>) -> Self {
        Self::new(Severity::Note, cause)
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
        Self {
            place: Some(place),
            ..self
        }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self {
            hint: Some(hint.into()),
            ..self
        }
    }

    pub fn into_error(self) -> Self {
        Self {
            severity: Severity::Error,
            ..self
        }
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
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// Records an error that ends the caller's work: `return Err(problems.fail(error))`.
    pub fn fail(&mut self, error: Diagnostic) -> Reported {
        self.push(error.into_error());
        Reported(())
    }

    /// Records the error, if there is one, so that the run can go on and find the others.
    pub fn record<T>(&mut self, result: Result<T>) -> Result<T, Reported> {
        result.map_err(|error| self.fail(error))
    }

    /// Fails if any error has been recorded.
    pub fn require_no_errors(&self) -> Result<(), Reported> {
        if self.has_errors() {
            Err(Reported(()))
        } else {
            Ok(())
        }
    }

    /// Runs a step, and withholds its result if the step recorded an error.
    pub fn unless_failed<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<T, Reported>,
    ) -> Result<T, Reported> {
        let known = self.0.len();
        let result = step(self)?;

        if self.0.iter().skip(known).any(Diagnostic::is_error) {
            return Err(Reported(()));
        }
        Ok(result)
    }

    /// Maps the items in parallel. Results and problems keep the order of the items.
    pub fn par_map<'i, I: Sync, T: Send>(
        &mut self,
        items: &'i [I],
        step: impl Fn(&'i I, &mut Self) -> T + Sync,
    ) -> Vec<T> {
        let run = |item| {
            let mut own = Self::default();
            let result = step(item, &mut own);
            (result, own)
        };
        // One large page must not hold up a whole batch of others.
        let finished: Vec<_> = items.par_iter().with_max_len(8).map(run).collect();

        let mut results = Vec::with_capacity(finished.len());
        for (result, own) in finished {
            self.extend(own);
            results.push(result);
        }
        results
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(Diagnostic::is_error)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    /// Each problem once, since a fault in shared text is met on every page.
    pub fn distinct(&self) -> Vec<&Diagnostic> {
        let set: IndexSet<&Diagnostic> = self.iter().collect();
        set.into_iter().collect()
    }

    /// Turns every warning into an error, as `--strict` asks.
    pub fn promote_warnings(&mut self) {
        for problem in &mut self.0 {
            if problem.severity == Severity::Warning {
                problem.severity = Severity::Error;
            }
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

/// A number with its noun: "1 page", "2 pages", "2 entries".
pub fn count(number: usize, noun: &str) -> String {
    if number == 1 {
        return format!("1 {noun}");
    }
    match noun.strip_suffix("ry") {
        Some(stem) => format!("{number} {stem}ries"),
        None => format!("{number} {noun}s"),
    }
}

/// The start of a text that may be too long for a message.
pub fn abridged(text: &str) -> String {
    let mut characters = text.chars();
    let mut start: String = characters.by_ref().take(60).collect();
    if characters.next().is_some() {
        start.push('…');
    }
    start
}

/// The warning for a key that bob does not know, which suggests the nearest one that it does.
pub fn unknown_key(key: &str, known: &[&str]) -> Diagnostic {
    // Below this likeness, a suggestion would only mislead.
    const CLOSE_ENOUGH: f64 = 0.75;

    let key = abridged(key);
    let lower_case = key.to_lowercase();
    let likeness = |name: &str| strsim::jaro_winkler(&lower_case, name);
    let nearest = known
        .iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)));

    let hint = match nearest {
        Some(name) if likeness(name) > CLOSE_ENOUGH => format!("did you mean `{name}`?"),
        _ => format!("the keys here are {}", known.join(", ")),
    };
    Diagnostic::warning(format!("unknown key `{key}`")).hint(hint)
}
