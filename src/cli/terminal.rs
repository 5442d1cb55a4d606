//! Prints problems, results and the summary.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity, count};
use crate::base::source::before;
use crate::commands::Outcome;

/// How many warnings of one kind are shown before the rest are only counted.
const SHOWN_OF_A_KIND: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verbosity {
    Quiet,
    Normal,
    Verbose,
}

pub struct Terminal {
    verbosity: Verbosity,
}

/// Text from a file, with everything that a terminal would obey replaced by a visible sign.
pub fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        '\n' | '\t' => c,
        '\0'..='\u{1f}' => {
            char::from_u32(0x2400 + u32::from(c)).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => c,
    };
    text.chars().map(shown).collect()
}

fn render(problem: &Diagnostic) -> String {
    let level = match problem.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(printable(&problem.cause)));
    if let Some(place) = &problem.place {
        let path = printable(&place.file.to_string_lossy());
        group = match &place.excerpt {
            Some(excerpt) => {
                let offset = |offset| printable(before(&excerpt.text, offset)).len();
                let mark = AnnotationKind::Primary
                    .span(offset(excerpt.highlight.start())..offset(excerpt.highlight.end()));
                group.element(
                    Snippet::source(printable(&excerpt.text))
                        .line_start(excerpt.line)
                        .path(path)
                        .annotation(mark),
                )
            }
            None => group.element(Origin::path(path)),
        };
    }
    let hint = problem
        .hint
        .as_deref()
        .map(|hint| Level::HELP.with_name("hint").message(printable(hint)));
    Renderer::styled().render(&[group.elements(hint)])
}

impl Terminal {
    pub fn new(verbosity: Verbosity) -> Self {
        Self { verbosity }
    }

    /// Returns how many errors and warnings there are.
    fn problems(&self, problems: &Diagnostics) -> (usize, usize) {
        // A fault in shared text is met on every page.
        let distinct: IndexSet<_> = problems.iter().collect();
        let (mut text, mut seen) = (String::new(), FxHashMap::<_, usize>::default());
        let mut totals = FxHashMap::<_, usize>::default();
        distinct
            .iter()
            .for_each(|problem| *totals.entry((problem.kind, problem.severity)).or_default() += 1);
        for problem in distinct
            .iter()
            .filter(|problem| problem.is_error() || self.verbosity != Verbosity::Quiet)
        {
            let kind = (problem.kind, problem.severity);
            let (number, total) = (
                seen.entry(kind).or_default(),
                totals.get(&kind).copied().unwrap_or(0),
            );
            *number += 1;
            if problem.is_error()
                || self.verbosity == Verbosity::Verbose
                || *number <= SHOWN_OF_A_KIND
            {
                text += &(render(problem) + "\n\n");
            } else if *number == SHOWN_OF_A_KIND + 1 {
                text += &format!(
                    "… and {} more like this; --verbose shows all\n\n",
                    total - SHOWN_OF_A_KIND
                );
            }
        }
        // With nowhere to report to, there is nothing left to do about it.
        let _ = anstream::stderr().write_all(text.as_bytes());
        let number = |severity| {
            distinct
                .iter()
                .filter(|problem| problem.severity == severity)
                .count()
        };
        (number(Severity::Error), number(Severity::Warning))
    }

    fn summary(&self, summary: &str, (errors, warnings): (usize, usize)) -> String {
        let counts = [(errors, "error"), (warnings, "warning")]
            .into_iter()
            .filter(|(number, _)| *number > 0);
        let counts = counts
            .map(|(number, noun)| count(number, noun))
            .collect::<Vec<_>>()
            .join(", ");
        match (summary, counts.as_str()) {
            _ if self.verbosity == Verbosity::Quiet || summary.is_empty() => String::new(),
            (_, "") => printable(&format!("{summary}\n")),
            _ => printable(&format!("{summary} ({counts})\n")),
        }
    }

    pub fn report(&self, problems: &Diagnostics, summary: &str) {
        let _ = io::stdout().write_all(self.summary(summary, self.problems(problems)).as_bytes());
    }

    /// Says whether the result reached its reader, or that reader had lost interest.
    pub fn finish(&self, outcome: &Outcome, touched: &[PathBuf], problems: &Diagnostics) -> bool {
        let mut stdout = io::stdout();
        let mut printed = match &outcome.output {
            Some(output) if stdout.is_terminal() => stdout.write_all(
                printable(&String::from_utf8_lossy(output).replace("\r\n", "\n")).as_bytes(),
            ),
            Some(output) => stdout.write_all(output),
            None => stdout.write_all(
                printable(
                    &touched
                        .iter()
                        .map(|path| format!("{}\n", path.display()))
                        .collect::<String>(),
                )
                .as_bytes(),
            ),
        };
        let summary = self.summary(&outcome.summary, self.problems(problems));
        // Standard output holds nothing but what a script asked for, if it asked for anything.
        match outcome.output {
            Some(_) => drop(io::stderr().write_all(summary.as_bytes())),
            None => printed = printed.and_then(|()| stdout.write_all(summary.as_bytes())),
        }
        let failure = printed
            .and_then(|()| stdout.flush())
            .err()
            .filter(|error| error.kind() != io::ErrorKind::BrokenPipe);
        failure
            .inspect(|error| {
                drop(writeln!(
                    io::stderr(),
                    "error: cannot write to standard output: {error}"
                ))
            })
            .is_none()
    }
}
