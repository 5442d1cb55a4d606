//! Examines one language file for `bob data check`: how complete it is, and what is wrong in it.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::coverage::Coverage;
use super::entry::{Need, Page, Pages};
use super::file::DataFile;
use super::glossary::Terms;
use super::inventory::{Inventory, Item, SiteScopes};
use super::key::Key;
use super::resolve::{MachineText, State, UsedUnits};
use super::scope::Scope;
use super::unit::Unit;
use super::validate::accept;
use crate::base::diagnostic::{Diagnostic, Diagnostics, abridged, count};
use crate::base::language::{Language, PluralForm};
use crate::files::SitePath;

/// The figures of one language. Its fields are the keys of the JSON report.
#[derive(Clone, Serialize, Deserialize)]
pub struct Figures {
    pub language: String,
    pub file: PathBuf,
    pub total: usize,
    pub translated: usize,
    pub same: usize,
    pub inherited: usize,
    /// What a machine wrote and no person has confirmed, be it published or not.
    pub machine: usize,
    pub missing: usize,
    pub outdated: usize,
    pub obsolete: usize,
    pub words_left: usize,
    /// In percent. The untouched lines of a plain copy do not count toward it.
    pub coverage: f64,
}

/// How complete one language is.
#[derive(Clone, Serialize, Deserialize)]
pub struct Report {
    pub figures: Figures,
    /// The machine text that does not count as done.
    pub withheld: usize,
    /// Where the first missing, the first outdated and the first withheld text are.
    pub gaps: Vec<Diagnostic>,
    /// A line for each of the first missing, outdated and withheld texts.
    pub texts_left: Vec<String>,
}

/// What a language's translations are held to.
#[derive(Default, Hash)]
pub struct Standard {
    pub machine_text: MachineText,
    pub terms: Terms,
    /// How many of the texts that are left a report lists.
    pub most_listed: usize,
}

/// Faults of translations go to `problems` as errors, also those that rendering only warns of.
/// `parents` are the files that the language inherits from.
pub fn audit(
    data: &DataFile,
    parents: &[&DataFile],
    language: &Language,
    pages: &Pages,
    standard: &Standard,
    problems: &mut Diagnostics,
) -> Report {
    data.check_name(problems);
    let scopes = SiteScopes::read(data, parents, pages, problems);
    let inventory = Inventory::with(standard.machine_text, &scopes, language, pages);

    let mut faults = Diagnostics::default();
    for item in &inventory.items {
        check_translation(item, &mut faults);
    }
    check_plural_forms(&inventory.items, language, &mut faults);
    faults.promote_warnings();
    problems.extend(faults);

    for item in &inventory.items {
        check_terms(item, &standard.terms, problems);
    }
    check_keys(&scopes, pages, problems);

    let coverage = inventory.coverage();
    let figures = Figures {
        language: language.to_string(),
        file: data.path().to_owned(),
        total: coverage.total(),
        translated: coverage.count(State::Translated),
        same: coverage.count(State::Same) + coverage.count(State::Untouched),
        inherited: coverage.count(State::Inherited),
        machine: coverage.count(State::Machine) + coverage.count(State::Withheld),
        missing: coverage.count(State::Missing),
        outdated: coverage.count(State::Outdated),
        obsolete: count_obsolete(data, &scopes, &inventory.used, problems),
        words_left: coverage.words_left(),
        coverage: coverage.percent(),
    };
    Report {
        figures,
        withheld: coverage.count(State::Withheld),
        gaps: gaps(&coverage, language),
        texts_left: texts_left(&coverage, standard.most_listed),
    }
}

fn check_translation(item: &Item, faults: &mut Diagnostics) {
    for unit in item.unit().into_iter().chain(item.resolution.inherited) {
        if let Some(warning) = unit.value.cut_short(item.entry.source()) {
            faults.push(warning);
        }
    }
    if let Some((text, unit)) = translation_of(item) {
        // Only the faults are wanted, and they are recorded.
        let _ = accept(item.entry, text.into(), || unit.value.place(), faults);
    }
}

/// The translation to check, and the unit that has it. Withheld text may be confirmed any day.
fn translation_of<'i>(item: &'i Item) -> Option<(&'i str, &'i Unit<'i>)> {
    let unit = item.resolution.unit_with_text()?;
    match item.resolution.state {
        State::Withheld => Some((unit.text?, unit)),
        _ => Some((item.resolution.text.as_deref()?, unit)),
    }
}

/// A missed term is only a warning, since a translator may have had a reason.
fn check_terms(item: &Item, terms: &Terms, problems: &mut Diagnostics) {
    let Some((text, unit)) = translation_of(item) else {
        return;
    };
    if !item.entry.key.is_prose() || text.is_empty() {
        return;
    }

    for term in terms.missed_by(&item.entry.message, text) {
        let cause = if term.stays() {
            format!("{}: `{}` must stay as it is", item.key, term.source)
        } else {
            format!(
                "{}: the glossary has `{}` for `{}`, which the translation lacks",
                item.key, term.translation, term.source
            )
        };
        let hint = "use the term, or change it in the glossary";
        problems.push(unit.value.warning(cause).hint(hint));
    }
}

/// A counted message of one page: the JSON keys that lead to its plural forms.
#[derive(PartialEq, Eq, Hash)]
struct CountedMessage<'a> {
    page: &'a SitePath,
    steps: &'a [String],
}

/// The message that an item would be a plural form of, and the name of that form.
fn as_plural_form<'a>(item: &Item<'a>) -> Option<(CountedMessage<'a>, &'a str)> {
    let Key::Embedded(steps) = &item.entry.key else {
        return None;
    };
    let (form, steps) = steps.split_last()?;
    let page = item.first_use.page.path;
    Some((CountedMessage { page, steps }, form))
}

/// A counted message that is translated at all must have every form that the language has.
fn check_plural_forms(items: &[Item], language: &Language, faults: &mut Diagnostics) {
    let mut started = FxHashMap::default();
    for item in items {
        // A form that an inherited message lacks is a fault of the file that it comes from.
        if item.resolution.text.is_some()
            && item.resolution.inherited.is_none()
            && let Some((message, _)) = as_plural_form(item)
        {
            started.insert(message, item);
        }
    }

    let forms = language.plural_forms();
    for item in items {
        if item.resolution.state != State::Missing || item.entry.need == Need::Uncounted {
            continue;
        }
        let Some((message, name)) = as_plural_form(item) else {
            continue;
        };
        let Some(fellow) = started.get(&message) else {
            continue;
        };
        if !PluralForm::parse(name).is_some_and(|form| forms.contains(&form)) {
            continue;
        }

        let place = if item.unit().is_some() {
            item.place()
        } else {
            fellow.place()
        };
        let cause = format!(
            "{}: {language} needs the plural form `{name}`",
            item.entry.key
        );
        let hint = format!("translate `{name}` beside the other forms");
        faults.push(Diagnostic::error(cause).place(place).hint(hint));
    }
}

fn check_keys(scopes: &SiteScopes, pages: &Pages, problems: &mut Diagnostics) {
    let binds =
        |page: &Page, name: &str| page.entries.iter().any(|entry| entry.key.section() == name);

    let any_page_binds = |name: &str| pages.values().any(|page| binds(page, name));
    scopes.shared.warn_of_unknown_keys(any_page_binds, problems);

    for (id, page) in pages.iter() {
        scopes.own[id].warn_of_unknown_keys(|name| binds(page, name), problems);
    }
}

/// Counts the translations under `obsolete`, and those that `update` would move there.
fn count_obsolete(
    data: &DataFile,
    scopes: &SiteScopes,
    used: &UsedUnits,
    problems: &mut Diagnostics,
) -> usize {
    let mut total = data
        .obsolete()
        .filter(|item| item.get("text").is_some())
        .count();
    total += used.unused_in(&scopes.shared).count();

    let mut of_the_site = FxHashSet::default();
    for scope in scopes.own.values() {
        total += used.unused_in(scope).count();
        if let Some(node) = scope.node {
            of_the_site.insert(node.id());
        }
    }

    for page in data.pages() {
        if !of_the_site.contains(&page.value.id()) {
            let gone = Scope::read(Some(page.value), problems);
            total += used.unused_in(&gone).count();
        }
    }
    total
}

/// The states that leave work to do, with the word that a report has for each.
const LEFT: [(State, &str); 3] = [
    (State::Missing, "missing"),
    (State::Outdated, "outdated"),
    (State::Withheld, "machine"),
];

fn gaps(coverage: &Coverage, language: &Language) -> Vec<Diagnostic> {
    let mut gaps = Vec::new();
    for (state, word) in LEFT {
        if let Some(place) = coverage.first(state) {
            let noun = format!("{word} translation");
            let cause = format!("{language} has {}", count(coverage.count(state), &noun));
            gaps.push(Diagnostic::warning(cause).place(place));
        }
    }
    gaps
}

fn texts_left(coverage: &Coverage, most: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for text in coverage.texts() {
        if lines.len() == most {
            break;
        }
        let Some((_, word)) = LEFT.iter().find(|(state, _)| *state == text.state) else {
            continue;
        };

        let source = abridged(text.source()).replace('\n', " ");
        lines.push(format!("{}: {word}: {source}", text.place()));
    }
    lines
}
