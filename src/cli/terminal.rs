//! Prints problems, results and the summary.
//!
//! A failure to write to standard error is ignored throughout, as there is nowhere to report it.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Excerpt, Severity, count};
use crate::base::source::before;
use crate::commands::Outcome;

/// How many warnings of one kind are shown before the rest are only counted.
const SHOWN_OF_A_KIND: usize = 5;

/// Unicode has a picture of each ASCII control character, in their order, from here on.
const CONTROL_PICTURES: u32 = 0x2400;

/// How much is printed, as `--quiet` and `--verbose` ask.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verbosity {
    Quiet,
    Normal,
    Verbose,
}

/// Standard output and standard error.
pub struct Terminal {
    verbosity: Verbosity,
}

impl Terminal {
    pub fn new(verbosity: Verbosity) -> Self {
        Self { verbosity }
    }

    /// How many items of a list are shown before the rest are only counted.
    pub fn most_listed(&self) -> usize {
        match self.verbosity {
            Verbosity::Quiet | Verbosity::Normal => SHOWN_OF_A_KIND,
            Verbosity::Verbose => usize::MAX,
        }
    }

    /// Prints the problems and a summary while a command is still running.
    pub fn report(&self, problems: &Diagnostics, summary: &str) {
        self.print_problems(&problems.distinct());
        self.summarize(problems, summary);
    }

    /// The same, but the problems are only counted.
    pub fn summarize(&self, problems: &Diagnostics, summary: &str) {
        let line = self.summary_line(summary, &problems.distinct());

        // A server goes on even if nobody reads what it prints.
        let _ = io::stdout().write_all(line.as_bytes());
    }

    /// Prints all that a command has to say at its end. It fails, and says so, if the result did
    /// not reach a reader who was still listening.
    pub fn finish(
        &self,
        outcome: &Outcome,
        touched: &[PathBuf],
        problems: &Diagnostics,
    ) -> io::Result<()> {
        let problems = problems.distinct();
        let summary = self.summary_line(&outcome.summary, &problems);

        let mut printed = match &outcome.output {
            Some(output) => print_output(output),
            None => print_paths(touched),
        };
        self.print_problems(&problems);

        // Standard output holds nothing but what a script asked for, if it asked for anything.
        if outcome.output.is_some() {
            let _ = io::stderr().write_all(summary.as_bytes());
        } else if printed.is_ok() {
            printed = io::stdout().write_all(summary.as_bytes());
        }

        match printed.and_then(|()| io::stdout().flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                let _ = writeln!(
                    io::stderr(),
                    "error: cannot write to standard output: {error}"
                );
                Err(error)
            }
            _ => Ok(()),
        }
    }

    fn print_problems(&self, problems: &[&Diagnostic]) {
        // Problems are alike if one line of bob raised them, with one severity.
        let kind_of = |problem: &Diagnostic| (problem.kind, problem.severity);

        let mut text = String::new();
        let mut seen = FxHashMap::<_, usize>::default();
        for problem in problems {
            if self.verbosity == Verbosity::Quiet && !problem.is_error() {
                continue;
            }
            let kind = kind_of(problem);
            let number = seen.entry(kind).or_default();
            *number += 1;

            let shows_all = problem.is_error() || self.verbosity == Verbosity::Verbose;
            if shows_all || *number <= SHOWN_OF_A_KIND {
                text += &render(problem);
                text += "\n\n";
            } else if *number == SHOWN_OF_A_KIND + 1 {
                let alike = problems.iter().filter(|other| kind_of(other) == kind);
                let hidden = alike.count() - SHOWN_OF_A_KIND;
                text += &format!("… and {hidden} more like this; --verbose shows all\n\n");
            }
        }

        let _ = anstream::stderr().write_all(text.as_bytes());
    }

    /// The summary with the numbers of errors and warnings. It is empty if none is to be printed.
    fn summary_line(&self, summary: &str, problems: &[&Diagnostic]) -> String {
        if self.verbosity == Verbosity::Quiet || summary.is_empty() {
            return String::new();
        }

        let mut counts = Vec::new();
        for (severity, noun) in [(Severity::Error, "error"), (Severity::Warning, "warning")] {
            let number = problems
                .iter()
                .filter(|problem| problem.severity == severity)
                .count();
            if number > 0 {
                counts.push(count(number, noun));
            }
        }

        if counts.is_empty() {
            printable(&format!("{summary}\n"))
        } else {
            printable(&format!("{summary} ({})\n", counts.join(", ")))
        }
    }
}

/// A pipe gets the exact bytes, and a terminal gets them in a form that it cannot obey.
fn print_output(output: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout();
    if !stdout.is_terminal() {
        return stdout.write_all(output);
    }

    let text = String::from_utf8_lossy(output).replace("\r\n", "\n");
    stdout.write_all(printable(&text).as_bytes())
}

fn print_paths(paths: &[PathBuf]) -> io::Result<()> {
    let mut lines = String::new();
    for path in paths {
        lines += &format!("{}\n", path.display());
    }
    io::stdout().write_all(printable(&lines).as_bytes())
}

/// Text from a file, with everything that a terminal would obey replaced by a visible sign.
pub fn printable(text: &str) -> String {
    text.chars().map(printable_char).collect()
}

fn printable_char(c: char) -> char {
    match c {
        '\n' | '\t' => c,
        '\0'..='\u{1f}' => {
            char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        // These are the other control characters, and those that reorder a line.
        '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => c,
    }
}

/// A problem with its place, its line and its hint, in colour.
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
            Some(excerpt) => group.element(snippet(excerpt).path(path)),
            None => group.element(Origin::path(path)),
        };
    }
    if let Some(hint) = &problem.hint {
        group = group.element(Level::HELP.with_name("hint").message(printable(hint)));
    }

    Renderer::styled().render(&[group])
}

fn snippet(excerpt: &Excerpt) -> Snippet<'static, Annotation<'static>> {
    // A visible sign has more bytes than the character that it replaces, so offsets move.
    let moved = |offset| printable(before(&excerpt.text, offset)).len();
    let highlight = moved(excerpt.highlight.start())..moved(excerpt.highlight.end());

    Snippet::source(printable(&excerpt.text))
        .line_start(excerpt.line)
        .annotation(AnnotationKind::Primary.span(highlight))
}
