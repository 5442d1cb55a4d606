//! Brings a language file in line with the pages, and loses nothing that someone wrote in it.
//!
//! The units that the file has are the *existing* units, and those that it is to have are the
//! *planned* units. A *match* gives a planned unit the translation of an existing one. What
//! matches nothing moves under `obsolete`, from where a later update can bring it back.
//!
//! 1. [`contents`] reads the file, [`renames`] recognises the pages that have a new path, and
//!    [`existing`] numbers the units.
//! 2. [`occurrences`] lists the texts of the site, and under `ask_once`, [`common`] groups the equal
//!    ones. [`layout`] starts the [`plan`], with a unit for each text or group. A text that has not
//!    changed or moved keeps its unit and its translation.
//! 3. [`same_source`], [`numbers`], [`reworded`] and [`targets`] look for matches, in this order.
//!    The table of all kinds of match is at [`matching::MatchKind`]. Before [`numbers`],
//!    [`hidden_code`] respells the translations that were made without `code_placeholders`.
//! 4. [`leftovers`] decides which of the remaining existing units are worth keeping.
//! 5. [`summary`] counts the changes, and [`apply`] edits the file. No earlier step changes anything
//!    but the plan.
//!
//! [`carry`] runs step 3 alone, on the units of a translator's file.
//!
//! For example, a page said "Open daily" and "Sale", and now says only "Open daily now":
//!
//! ```yaml
//! # Before                        # After
//! a.html:                         a.html:
//!   text:                           text:
//!     - id: open-daily                - id: open-daily-now
//!       original: Open daily            original: Open daily now
//!       text: Täglich offen             text: Täglich offen
//!     - id: sale                        review: true
//!       original: Sale                  previous: Open daily
//!       text: Angebot             obsolete:
//!                                   - id: open-daily
//!                                     page: a.html
//!                                     original: Open daily
//!                                     text: Täglich offen
//!                                   - id: sale
//!                                     page: a.html
//!                                     original: Sale
//!                                     text: Angebot
//! ```
//!
//! Step 2 plans `open-daily-now` without a translation. Step 3 finds that `open-daily` is similar,
//! and offers its translation for review. Step 4 keeps both translations as they were.

mod apply;
pub mod carry;
mod cleanup;
mod common;
mod contents;
mod existing;
mod hidden_code;
mod layout;
mod leftovers;
mod matching;
mod numbers;
mod numerals;
mod occurrences;
mod outline;
mod plan;
mod predecessors;
mod renames;
mod reworded;
mod rows;
mod same_source;
mod similarity;
mod source_index;
mod summary;
mod targets;

pub use summary::UpdateCounts;

use self::contents::ExistingContents;
use self::existing::ExistingUnits;
use self::plan::{PlannedTranslation, UpdatePlan};
use self::summary::Summary;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, count};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::catalog::{DataFile, Pages};
use crate::message::pseudo::Pseudo;

/// What an update has to know of the project, besides its pages.
#[derive(Clone, Copy)]
pub struct Rules<'r> {
    pub source_language: &'r Language,
    /// Whether equal text gets one unit, whatever its keys.
    pub ask_once: bool,
}

/// A language file after its update.
pub struct Updated {
    pub text: String,
    pub changes: UpdateCounts,
}

/// Returns the text that a language file should have for these pages.
pub fn update(
    data: &DataFile,
    language: &Language,
    pages: &Pages,
    rules: Rules,
    problems: &mut Diagnostics,
) -> Result<Updated, Reported> {
    let mut summary = Summary::default();
    let first = run_steps(data, language, pages, rules, &mut summary, problems)?;
    let mut text = first.text;

    if first.has_equal_texts_apart && text != data.text() {
        // Texts are grouped before they are matched, and a match may have made two of them agree.
        // The first pass has warned of what there is to warn of, at the lines that the user has.
        let mut later = Diagnostics::default();
        let second = DataFile::parse(data.yaml().file().with_text(text), &mut later)
            .and_then(|data| run_steps(&data, language, pages, rules, &mut summary, &mut later));
        problems.extend(later.into_iter().filter(Diagnostic::is_error));
        text = second?.text;
    }

    Ok(Updated {
        text,
        changes: summary.finish(),
    })
}

/// The result of going through the steps once.
struct Pass {
    text: String,
    /// Under `ask_once`, some text still has several units.
    has_equal_texts_apart: bool,
}

fn run_steps(
    data: &DataFile,
    language: &Language,
    pages: &Pages,
    rules: Rules,
    summary: &mut Summary,
    problems: &mut Diagnostics,
) -> Result<Pass, Reported> {
    let mut contents =
        problems.unless_failed(|problems| Ok(ExistingContents::read(data, pages, problems)))?;
    renames::follow(&mut contents, pages);
    let existing = ExistingUnits::of(&contents);
    warn_of_text_cut_short(&existing, problems);

    let (mut occurrences, resolved) = occurrences::find(&contents, &existing, language, pages);
    let mut common_texts = IdVec::default();
    if rules.ask_once {
        common_texts = common::group(&mut occurrences);
    }

    let mut plan = UpdatePlan::new(&existing);
    plan.resolved = resolved;
    layout::plan_units(&mut plan, &occurrences, &common_texts, &contents.shared);

    let pseudo = Pseudo::of(language);
    same_source::find_matches(&mut plan, pages);
    match pseudo {
        // Pseudo-text is made anew, so there is nothing to review.
        Some(pseudo) => fill_with_pseudo_text(&mut plan, pseudo),
        None => {
            reworded::relabel_plain_copies(&mut plan);
            hidden_code::carry_over(&mut plan);

            let languages = [rules.source_language, language];
            summary.changes.renumbered += numbers::find_matches(&mut plan, languages);

            let cut_short = reworded::find_matches(&mut plan);
            if cut_short > 0 {
                problems.push(search_was_cut_short(cut_short).in_file(data.path()));
            }
        }
    }
    targets::find_matches(&mut plan, pages);

    leftovers::settle(&mut plan, pseudo);
    summary.add(&plan, &language.plural_forms());

    Ok(Pass {
        text: problems.record(apply::apply(&plan, &contents, language, pages))?,
        has_equal_texts_apart: rules.ask_once && common::has_equal_texts_apart(&plan),
    })
}

/// Warns of each translation whose end YAML takes for a comment, as in `text: Platz #1`.
fn warn_of_text_cut_short(existing: &ExistingUnits, problems: &mut Diagnostics) {
    for (_, existing) in existing.iter() {
        let source = existing.unit.original.unwrap_or_default();
        if let Some(warning) = existing.unit.value.cut_short(source) {
            problems.push(warning);
        }
    }
}

fn search_was_cut_short(texts: usize) -> Diagnostic {
    let cause = format!(
        "too many old texts are like {} to compare them all",
        count(texts, "new text")
    );
    Diagnostic::note(cause)
        .hint("what is offered for review may not be the closest; `obsolete` has the others")
}

fn fill_with_pseudo_text(plan: &mut UpdatePlan, pseudo: Pseudo) {
    for planned in plan.units.values_mut() {
        if planned.translation.is_none() && planned.entry.key.is_prose() {
            planned.translation = Some(PlannedTranslation {
                text: pseudo.translate(&planned.entry.message).into(),
                needs_review: false,
                machine: None,
            });
        }
    }
}

#[cfg(test)]
mod tests;
