//! The report of `bob data check`, for people, for scripts and for GitHub.

use serde_json::json;

use super::args::per_command::ReportFormat;
use super::terminal::printable;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Severity, count};
use crate::catalog::audit::Report;
use crate::commands::Outcome;

const LANGUAGE_TITLE: &str = "language";

/// What a check found, and how much it asks of each language.
pub struct Check<'c> {
    pub reports: &'c [Report],
    /// In percent. Without it, nothing may be missing or outdated.
    pub min_coverage: Option<f64>,
    pub problems: &'c Diagnostics,
}

impl Check<'_> {
    pub fn outcome(&self, format: ReportFormat) -> Outcome {
        let output = match format {
            ReportFormat::Text => table(self.reports),
            ReportFormat::Json => self.json(),
            ReportFormat::Github => self.annotations(),
        };

        Outcome {
            summary: self.summary(),
            output: Some(output.into_bytes()),
            has_failed: !self.short_languages().is_empty(),
        }
    }

    /// A note for each language that falls short, which lists the texts that are left.
    pub fn notes(&self) -> Vec<Diagnostic> {
        let mut notes = Vec::new();
        for report in self.reports {
            if !self.falls_short(report) || report.texts_left.is_empty() {
                continue;
            }

            let left = report.figures.missing + report.figures.outdated + report.withheld;
            let mut cause = format!(
                "{} has {} left:",
                report.figures.language,
                count(left, "text")
            );
            for line in &report.texts_left {
                cause += &format!("\n{line}");
            }
            let hidden = left - report.texts_left.len();
            if hidden > 0 {
                cause += &format!("\n… and {hidden} more; --verbose shows all");
            }

            let hint = "translate or approve each in `bob serve`, or have `bob translate` fill in the missing ones";
            notes.push(Diagnostic::note(cause).hint(hint));
        }
        notes
    }

    fn falls_short(&self, report: &Report) -> bool {
        match self.min_coverage {
            Some(least) => report.figures.coverage < least,
            None => report.figures.missing + report.figures.outdated + report.withheld > 0,
        }
    }

    /// The languages that are less complete than is asked.
    fn short_languages(&self) -> Vec<&str> {
        let short = self
            .reports
            .iter()
            .filter(|report| self.falls_short(report));
        short
            .map(|report| report.figures.language.as_str())
            .collect()
    }

    fn summary(&self) -> String {
        let short = self.short_languages();
        if short.is_empty() {
            return format!("Checked {}", count(self.reports.len(), "language"));
        }

        let languages = short.join(", ");
        match self.min_coverage {
            Some(least) => format!("Below {least}% coverage: {languages}"),
            None if self.reports.iter().any(|report| report.withheld > 0) => {
                format!("Missing, outdated or machine text in: {languages}")
            }
            None => format!("Missing or outdated text in: {languages}"),
        }
    }

    fn json(&self) -> String {
        let has_passed = self.short_languages().is_empty() && !self.problems.has_errors();
        let problems = self.problems.distinct();
        let faults: Vec<_> = problems.into_iter().map(fault_as_json).collect();

        let report = json!({
            "passed": has_passed,
            "languages": self.reports.iter().map(|report| &report.figures).collect::<Vec<_>>(),
            "faults": faults,
        });
        format!("{report:#}\n")
    }

    /// An annotation for each fault and each gap. A gap is an error if its language falls short.
    fn annotations(&self) -> String {
        let mut lines = String::new();
        for problem in self.problems.distinct() {
            lines += &annotation(problem);
        }

        for report in self.reports {
            for gap in &report.gaps {
                if self.falls_short(report) {
                    lines += &annotation(&gap.clone().into_error());
                } else {
                    lines += &annotation(gap);
                }
            }
        }
        lines
    }
}

/// Each column after the language is as wide as its title.
fn table(reports: &[Report]) -> String {
    let mut language_width = LANGUAGE_TITLE.len();
    for report in reports {
        language_width = language_width.max(report.figures.language.len());
    }
    let has_inherited = reports.iter().any(|report| report.figures.inherited > 0);
    let has_machine = reports.iter().any(|report| report.figures.machine > 0);

    let mut table = String::new();
    for report in reports {
        let figures = &report.figures;
        let mut cells = vec![
            ("translated", figures.translated.to_string()),
            ("same as source", figures.same.to_string()),
            ("missing", figures.missing.to_string()),
            ("outdated", figures.outdated.to_string()),
            ("obsolete", figures.obsolete.to_string()),
            ("words left", figures.words_left.to_string()),
            ("coverage", coverage_cell(report)),
        ];
        if has_inherited {
            cells.push(("inherited", figures.inherited.to_string()));
        }
        if has_machine {
            cells.push(("machine", figures.machine.to_string()));
        }

        if table.is_empty() {
            let titles: Vec<&str> = cells.iter().map(|(title, _)| *title).collect();
            table += &format!("{LANGUAGE_TITLE:<language_width$}  {}\n", titles.join("  "));
        }

        table += &format!("{:<language_width$}", figures.language);
        for (title, cell) in cells {
            let width = title.len();
            table += &format!("  {cell:>width$}");
        }
        table.push('\n');
    }
    table
}

/// Rounds down, so that only a complete language shows 100%.
fn coverage_cell(report: &Report) -> String {
    let tenths = (report.figures.coverage * 10.0).floor();
    format!("{:.1}%", tenths / 10.0)
}

/// GitHub's word for a problem's severity, which the JSON report uses too.
fn level(problem: &Diagnostic) -> &'static str {
    match problem.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "notice",
    }
}

fn fault_as_json(problem: &Diagnostic) -> serde_json::Value {
    let place = problem.place.as_ref();

    json!({
        "severity": level(problem),
        "file": place.map(|place| place.file.to_string_lossy()),
        "line": place.and_then(Place::line),
        "message": problem.cause,
        "hint": problem.hint,
    })
}

/// A GitHub workflow command, such as `::error file=de.yaml,line=3::the cause`.
fn annotation(problem: &Diagnostic) -> String {
    let mut command = level(problem).to_owned();
    if let Some(place) = &problem.place {
        command += &format!(" file={}", escape_property(&place.file.to_string_lossy()));
        if let Some(line) = place.line() {
            command += &format!(",line={line}");
        }
    }

    let mut message = problem.cause.clone();
    if let Some(hint) = &problem.hint {
        message += &format!("\n{hint}");
    }

    format!("::{command}::{}\n", escape_message(&message))
}

/// Keeps the text on one line, so that no translation can start a command of its own.
fn escape_message(text: &str) -> String {
    printable(text).replace('%', "%25").replace('\n', "%0A")
}

fn escape_property(text: &str) -> String {
    escape_message(text).replace(':', "%3A").replace(',', "%2C")
}
