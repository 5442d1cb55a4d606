//! The report of `bob data check`, for people, for scripts and for GitHub.

use serde_json::json;

use super::args::ReportFormat;
use super::terminal::printable;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity, count};
use crate::catalog::audit::Report;
use crate::commands::Outcome;

pub fn outcome(
    reports: &[Report],
    min_coverage: Option<f64>,
    format: ReportFormat,
    problems: &mut Diagnostics,
) -> Outcome {
    let falls_short = |report: &&Report| {
        min_coverage.map_or(report.missing + report.outdated > 0, |least| {
            report.coverage < least
        })
    };
    let short: Vec<_> = reports
        .iter()
        .filter(falls_short)
        .map(|report| report.language.as_str())
        .collect();
    let faults: indexmap::IndexSet<_> = problems.iter().collect();
    let output = match format {
        ReportFormat::Text => table(reports),
        ReportFormat::Json => {
            let faults: Vec<_> = faults.into_iter().map(fault_as_json).collect();
            format!(
                "{:#}\n",
                json!({ "passed": short.is_empty() && !problems.has_errors(), "languages": reports, "faults": faults })
            )
        }
        ReportFormat::Github => {
            let gaps = reports.iter().flat_map(|report| {
                report.gaps.iter().map(move |gap| {
                    if falls_short(&report) {
                        gap.clone().into_error()
                    } else {
                        gap.clone()
                    }
                })
            });
            faults
                .into_iter()
                .cloned()
                .chain(gaps)
                .map(|problem| annotation(&problem))
                .collect()
        }
    };
    let summary = match min_coverage {
        _ if short.is_empty() => format!("Checked {}", count(reports.len(), "language")),
        Some(least) => format!("Below {least}% coverage: {}", short.join(", ")),
        None => format!("Missing or outdated text in: {}", short.join(", ")),
    };
    Outcome {
        summary,
        output: Some(output.into_bytes()),
        has_failed: !short.is_empty(),
    }
}

fn table(reports: &[Report]) -> String {
    let header = [
        "language",
        "translated",
        "same as source",
        "missing",
        "outdated",
        "obsolete",
        "words left",
        "coverage",
    ]
    .map(str::to_owned);
    let rows = reports.iter().map(|report| {
        let counts = [
            report.translated,
            report.same,
            report.missing,
            report.outdated,
            report.obsolete,
            report.words_left,
        ];
        let coverage = format!("{:.1}%", (report.coverage * 10.0).floor() / 10.0);
        std::iter::once(report.language.clone())
            .chain(counts.map(|number| number.to_string()))
            .chain([coverage])
            .collect()
    });
    let first_width = reports
        .iter()
        .map(|report| report.language.len())
        .fold("language".len(), usize::max);
    let line = |row: Vec<String>| {
        let cells =
            row.iter()
                .zip(&header)
                .enumerate()
                .map(|(column, (cell, title))| match column {
                    0 => format!("{cell:<first_width$}"),
                    _ => format!("  {cell:>width$}", width = title.len()),
                });
        cells.chain(["\n".to_owned()]).collect::<String>()
    };
    std::iter::once(header.to_vec())
        .filter(|_| !reports.is_empty())
        .chain(rows)
        .map(line)
        .collect()
}

fn level(problem: &Diagnostic) -> &'static str {
    match problem.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "notice",
    }
}

fn fault_as_json(problem: &Diagnostic) -> serde_json::Value {
    let place = problem.place.as_ref();
    let (file, line) = (
        place.map(|place| place.file.to_string_lossy()),
        place.and_then(|place| place.line()),
    );
    json!({ "severity": level(problem), "file": file, "line": line, "message": problem.cause, "hint": problem.hint })
}

/// A workflow command. Its values are escaped, so that no translation can start one of its own.
fn annotation(problem: &Diagnostic) -> String {
    let escape = |text: &str| printable(text).replace('%', "%25").replace('\n', "%0A");
    let place = problem.place.as_ref().map(|place| {
        let file = escape(&place.file.to_string_lossy())
            .replace(':', "%3A")
            .replace(',', "%2C");
        format!(
            " file={file}{}",
            place
                .line()
                .map(|line| format!(",line={line}"))
                .unwrap_or_default()
        )
    });
    let hint = problem
        .hint
        .as_ref()
        .map(|hint| format!("\n{hint}"))
        .unwrap_or_default();
    format!(
        "::{}{}::{}\n",
        level(problem),
        place.unwrap_or_default(),
        escape(&format!("{}{hint}", problem.cause))
    )
}
