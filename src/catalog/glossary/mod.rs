//! The glossary: how the terms of a site are to be translated.
//!
//! ```text
//! en,de,fr
//! cart,Warenkorb,panier
//! ```
//!
//! `table` reads the file as spreadsheets save it, and `terms` finds the terms in a text.

mod table;
mod terms;

use std::path::Path;

use rustc_hash::FxHashMap;
use table::{Column, Table};
pub use terms::{Term, Terms, spans_that_stay};
use terms::{folded, lower_case};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::language::Language;
use crate::base::locale;
use crate::files;

/// The terms of each language that the glossary has a column for.
#[derive(Default)]
pub struct Glossary(Vec<(Language, Vec<Term>)>);

impl Glossary {
    /// `languages` are those of the project, whose columns may be headed by their names.
    pub fn read(
        path: &Path,
        source: &Language,
        languages: &[Language],
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let file = files::read_table(path, problems);
        let file = problems.record(file)?;
        let table = problems.record(Table::read(&file, source, languages))?;

        problems.unless_failed(|problems| {
            let mut columns = Vec::new();
            for column in &table.columns {
                let terms = terms_of(&table, column, problems);
                columns.push((column.language.clone(), terms));
            }
            Ok(Self(columns))
        })
    }

    /// The terms of a language. `de-AT` also has those of `de` that it has no word of its own for.
    pub fn terms_for(&self, language: &Language) -> Result<Terms> {
        let mut nearest_first = vec![language.clone()];
        nearest_first.extend(locale::parents(language));

        let mut terms = Vec::new();
        for wanted in &nearest_first {
            for (own, column) in &self.0 {
                if own.means_the_same_as(wanted) {
                    terms.extend_from_slice(column);
                }
            }
        }
        Terms::new(terms)
    }
}

fn terms_of(table: &Table, column: &Column, problems: &mut Diagnostics) -> Vec<Term> {
    let mut terms = Vec::new();
    let mut seen = FxHashMap::default();

    for row in &table.rows {
        let source = row.cell(table.source_column);
        let translation = row.cell(column.index);
        if source.is_empty() || translation.is_empty() {
            continue;
        }

        match seen.insert(lower_case(source), translation) {
            None => terms.push(Term {
                source: source.to_owned(),
                translation: translation.to_owned(),
            }),
            Some(earlier) if folded(earlier) == folded(translation) => {}
            Some(earlier) => {
                let language = &column.language;
                let cause =
                    format!("`{source}` is both `{earlier}` and `{translation}` in {language}");
                let error = Diagnostic::error(cause).at(table.file, row.span);
                problems.push(error.hint("keep one of the two rows"));
            }
        }
    }
    terms
}
