//! Apertium, a program that translates offline by rules. The pair follows from the languages.
//!
//! Texts go through its raw stream with a zero byte after each, which keeps them apart, and which
//! does not depend on whether `transfuse` is installed. `stream` spells them.

mod stream;

use std::time::Duration;

use stream::Pairs;

use super::engine::{Deliver, Engine, Failure, Grouping, Limits, Request, Stop};
use super::mask::Masked;
use super::script;
use super::task::Task;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::language::Language;
use crate::base::locale;
use crate::catalog::glossary::Terms;
use crate::files::{Filter, FilterFault};

const PROGRAM: &str = "apertium";

/// Apertium, with the installed pair that fits the two languages.
pub(super) struct Apertium<'t> {
    /// Such as `eng-spa`.
    pair: String,
    timeout: Duration,
    terms: &'t Terms,
}

impl<'t> Apertium<'t> {
    pub fn find(
        timeout: Duration,
        task: &'t Task,
        problems: &mut Diagnostics,
    ) -> Result<Self, Stop> {
        let mut filter = start(&["-l"], Vec::new(), b'\n')?;
        let mut installed = Vec::new();
        while let Ok(lines) = filter.next_records(timeout) {
            installed.extend(lines.iter().map(|line| line.trim().to_owned()));
        }
        // With no pair at all, it prints `*`.
        installed.retain(|name| name.contains('-'));

        if let Some(pair) = pair_for(&task.source, &task.target, &installed) {
            check_script(&task.source, problems)?;
            check_script(&task.target, problems)?;
            return Ok(Self {
                pair,
                timeout,
                terms: &task.terms,
            });
        }

        let mut hint = "`apt search apertium-` lists the pairs that exist".to_owned();
        if !installed.is_empty() {
            hint += &format!("; installed are {}", installed.join(", "));
        }
        let cause = format!(
            "Apertium has no pair from {} into {}",
            task.source, task.target
        );
        Err(Stop::Language(Diagnostic::error(cause).hint(hint)))
    }
}

impl Engine for Apertium<'_> {
    fn limits(&self) -> Limits {
        // Starting takes as long as some hundred texts, and each start is a dozen processes.
        Limits {
            texts: 2000,
            bytes: 200_000,
            parallel: 2,
            grouping: Grouping::Any,
        }
    }

    fn translate(&self, request: &Request, deliver: &mut Deliver) -> Result<(), Failure> {
        // The same input would only get the same answer.
        let pairs = if request.is_second_try {
            Pairs::InPlace
        } else {
            Pairs::WithTheirWords
        };

        let mut masked = Vec::new();
        for text in request.texts {
            let message = &text.entry.message;
            let terms = self.terms.found_in(message);
            masked.push(Masked::of(message).hide_identifiers().hide_terms(&terms));
        }

        let mut input = String::new();
        for (index, one) in masked.iter().enumerate() {
            input += &format!("{}{}\0", label(index), stream::write(one, pairs));
        }

        let arguments = ["-z", "-u", "-f", "none", &self.pair];
        let mut filter = start(&arguments, input.into_bytes(), b'\0')?;
        let mut unanswered = masked.iter().enumerate();
        while unanswered.len() > 0 {
            let records = filter.next_records(self.timeout).map_err(explain)?;

            let mut answers = Vec::new();
            for (record, (index, one)) in records.iter().zip(unanswered.by_ref()) {
                let Some((start, end)) = record.split_once(&label(index)) else {
                    deliver(answers)?;
                    return Err(Failure::Batch("Apertium lost the text".to_owned()));
                };
                answers.push(stream::read(one, &format!("{start}{end}")));
            }
            deliver(answers)?;
        }

        filter.finish(self.timeout);
        Ok(())
    }
}

/// A mark that passes through, and so proves which text an answer is for.
fn label(index: usize) -> String {
    format!("[#{index}]")
}

fn start(arguments: &[&str], input: Vec<u8>, separator: u8) -> Result<Filter, Stop> {
    Filter::start(PROGRAM, arguments, input, separator).map_err(|error| {
        let error = Diagnostic::error(format!("cannot run {PROGRAM}: {error}"));
        Stop::Run(error.hint("install it with a pair, as in `apt install apertium-eng-spa`"))
    })
}

/// Some texts make one of its programs crash.
fn explain(fault: FilterFault) -> Failure {
    let cause = format!("{PROGRAM} {fault}");
    match fault {
        FilterFault::Ended { .. } => Failure::Batch(cause),
        FilterFault::Silent(_) | FilterFault::TooLarge => {
            let hint = "run the command again, perhaps with a larger `translate.timeout`";
            Stop::Run(Diagnostic::error(cause).hint(hint)).into()
        }
    }
}

/// Apertium reads and writes each language in one script, which for Serbian is not the usual one.
fn check_script(language: &Language, problems: &mut Diagnostics) -> Result<(), Stop> {
    if language.primary() != "sr" {
        let usual = script::usual(language).unwrap_or_default();
        return script::refuse_other("Apertium", &usual, language);
    }

    if script::required(language).is_none() {
        let warning = Diagnostic::warning("Apertium has Serbian only in the Latin script");
        problems.push(warning.hint("if the site has it in that script, call the language sr-Latn"));
    }
    script::refuse_other("Apertium", "Latn", language)
}

/// A pair for the languages' own variants, such as `spa-eng_US`, is preferred.
fn pair_for(source: &Language, target: &Language, installed: &[String]) -> Option<String> {
    for into in names(target) {
        for from in names(source) {
            let pair = format!("{from}-{into}");
            if installed.contains(&pair) {
                return Some(pair);
            }
        }
    }
    None
}

/// What a pair may call the language, the most fitting name first.
fn names(language: &Language) -> Vec<String> {
    let mut variants = Vec::new();
    match language.primary() {
        // These variants are named after the language, wherever it is spoken.
        primary @ ("bs" | "hr" | "sr") => variants.push(primary.to_uppercase()),
        _ => {
            // The last subtag may be a variant, as in `ca-ES-valencia`.
            let last = language.as_str().rsplit_once('-');
            variants.extend(last.map(|(_, subtag)| subtag.to_owned()));
            variants.extend(locale::likely_region(language));
        }
    }

    let mut names = Vec::new();
    for variant in variants {
        for code in codes(language) {
            names.push(format!("{code}_{variant}"));
        }
    }
    names.extend(codes(language).into_iter().map(str::to_owned));
    names
}

/// Newer pairs are named with three letters, and older ones with two.
fn codes(language: &Language) -> Vec<&str> {
    let primary = language.primary();
    let long = match primary {
        "bs" | "hr" | "sr" => Some("hbs"),
        "no" => Some("nob"),
        _ => isolang::Language::from_639_1(primary).map(|known| known.to_639_3()),
    };

    match long {
        Some(long) => vec![long, primary],
        None => vec![primary],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pair_follows_from_the_languages() {
        let installed = [
            "eng-spa",
            "spa-eng",
            "spa-eng_US",
            "en-gl",
            "eng-hbs",
            "eng-hbs_BS",
            "eng-hbs_HR",
            "eng-hbs_SR",
            "eng-cat",
            "eng-cat_valencia",
            "oci-fra",
            "oci_gascon-fra",
        ];
        let installed = installed.map(String::from);

        for (source, target, pair) in [
            ("en-US", "es-MX", Some("eng-spa")),
            ("es", "en", Some("spa-eng_US")),
            ("es", "en-GB", Some("spa-eng")),
            ("en", "gl", Some("en-gl")),
            ("en", "hr", Some("eng-hbs_HR")),
            ("en", "hr-BA", Some("eng-hbs_HR")),
            ("en", "bs", Some("eng-hbs_BS")),
            ("en", "sr-Latn", Some("eng-hbs_SR")),
            ("en", "ca", Some("eng-cat")),
            ("en", "ca-ES-valencia", Some("eng-cat_valencia")),
            ("oc-gascon", "fr", Some("oci_gascon-fra")),
            ("en", "de", None),
        ] {
            let source = source.parse().unwrap();
            let found = pair_for(&source, &target.parse().unwrap(), &installed);
            assert_eq!(found.as_deref(), pair, "{source} into {target}");
        }
    }
}
