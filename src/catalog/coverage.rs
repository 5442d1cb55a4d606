//! How complete a language file is, and what is wrong in it.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Diagnostic, Diagnostics, count};
use crate::base::language::Language;
use crate::catalog::inventory::{self, Item, State, Tables};
use crate::catalog::{DataFile, Key, Need, Page, Scope};
use crate::site::translator::{Tally, accept, is_copied};
use crate::template::Value;

/// Text that stands on several pages counts once.
#[derive(Clone, Debug, Default, serde::Serialize)]
pub struct Report {
    pub language: String,
    pub file: PathBuf,
    pub total: usize,
    pub translated: usize,
    pub same: usize,
    pub missing: usize,
    pub outdated: usize,
    pub obsolete: usize,
    pub words_left: usize,
    /// In percent. The untouched lines of a plain copy do not count toward it.
    pub coverage: f64,
    /// Where the first missing and the first outdated text are.
    #[serde(skip)]
    pub gaps: Vec<Diagnostic>,
}

/// Faults go to `problems` as errors, also those that rendering only warns of.
pub fn check(
    data: &DataFile,
    language: &Language,
    pages: &[Page],
    problems: &mut Diagnostics,
) -> Report {
    problems.extend(data.check_name());
    let tables = Tables::read(data, pages, problems);
    let items = inventory::items(&tables, language, pages);
    let mut report = Report {
        language: language.to_string(),
        file: data.path().to_owned(),
        ..Report::default()
    };
    let (mut faults, mut missing, mut outdated, mut done) = (
        Diagnostics::default(),
        Tally::default(),
        Tally::default(),
        0,
    );
    for item in &items {
        let place = || {
            item.place()
                .unwrap_or_else(|| crate::base::diagnostic::Place::file(data.path()))
        };
        faults.extend(
            item.unit
                .and_then(|unit| unit.value.cut_short(item.entry.source())),
        );
        let value = if let State::Given(text) = &item.state {
            accept(item.entry, text.clone(), place, &mut faults)
        } else {
            Value::Absent
        };
        match item.state {
            State::Outdated if !item.entry.is_repeat => outdated.add(place),
            _ if !item.is_needed => continue,
            State::Missing | State::Outdated => missing.add(place),
            State::Given(_) if matches!(value, Value::Same) => report.same += 1,
            State::Given(_) => report.translated += 1,
        }
        report.total += 1;
        let is_done = matches!(item.state, State::Given(_))
            && !item.unit.is_some_and(|unit| is_copied(&value, unit));
        *(if is_done {
            &mut done
        } else {
            &mut report.words_left
        }) += if is_done {
            1
        } else {
            item.entry.message.word_count()
        };
    }
    faults.extend(lacking_plural_forms(&items, language));
    faults.promote_warnings();
    problems.extend(faults);
    check_settings(data, &tables, pages, problems);
    let listed: rustc_hash::FxHashSet<_> = tables
        .own
        .iter()
        .filter_map(|own| Some(own.node?.id()))
        .collect();
    let gone: Vec<_> = data
        .pages()
        .filter(|(.., node)| !listed.contains(&node.id()))
        .map(|(.., node)| Scope::read(Some(node), problems))
        .collect();
    let unused = tables
        .own
        .iter()
        .chain([&tables.shared])
        .chain(&gone)
        .flat_map(Scope::unused);
    let gap = |tally: &Tally, noun: &str| {
        tally.report(Diagnostic::warning(format!(
            "{language} has {}",
            count(tally.count, noun)
        )))
    };
    Report {
        missing: missing.count,
        outdated: outdated.count,
        obsolete: unused.count()
            + data
                .obsolete()
                .filter(|item| item.get("text").is_some())
                .count(),
        coverage: (done * 10_000)
            .checked_div(report.total)
            .map_or(100.0, |share| share as f64 / 100.0),
        gaps: gap(&missing, "missing translation")
            .into_iter()
            .chain(gap(&outdated, "outdated translation"))
            .collect(),
        ..report
    }
}

fn check_settings(data: &DataFile, tables: &Tables, pages: &[Page], problems: &mut Diagnostics) {
    let is_bound = |pages: &[Page], name: &str| {
        pages
            .iter()
            .flat_map(|page| page.entries)
            .any(|entry| entry.key.section() == name)
    };
    problems.extend(tables.shared.unknown_keys(|name| is_bound(pages, name)));
    for (own, page) in tables.own.iter().zip(pages) {
        problems.take(Scope::export(own.node));
        problems.take(data.lang(own.lang(), tables.shared.lang()));
        problems.extend(own.unknown_keys(|name| is_bound(&[*page], name)));
    }
}

/// A counted message that is translated at all must have every form that the language has.
fn lacking_plural_forms<'a>(
    items: &'a [Item],
    language: &'a Language,
) -> impl Iterator<Item = Diagnostic> {
    let group = |item: &'a Item| {
        let Key::Embedded(steps) = &item.entry.key else {
            return None;
        };
        Some((steps.split_last()?.1, item.uses.first()?.0.path))
    };
    let given = items
        .iter()
        .filter(|item| matches!(item.state, State::Given(_)));
    let started: FxHashMap<_, _> = given
        .filter_map(|item| Some((group(item)?, item)))
        .collect();
    let forms = language.plural_forms();
    items
        .iter()
        .filter(|item| matches!(item.state, State::Missing))
        .filter_map(move |item| {
            let Key::Embedded(steps) = &item.entry.key else {
                return None;
            };
            let form = crate::base::language::PluralForm::parse(steps.last()?)
                .filter(|form| forms.contains(form) && item.entry.need != Need::Uncounted)?;
            let fellow = started.get(&group(item)?)?;
            let fault = Diagnostic::error(format!(
                "{}: {language} needs the plural form `{}`",
                item.entry.key,
                form.as_str()
            ));
            let place = item
                .unit
                .map(|unit| unit.value.place())
                .or_else(|| fellow.place())?;
            Some(fault.place(place).hint(format!(
                "translate `{}` beside the other forms",
                form.as_str()
            )))
        })
}
