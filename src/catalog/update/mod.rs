//! Brings a language file in line with the pages, and loses nothing that someone wrote in it.
//!
//! `stock` reads what the file has, `layout` and `recall` make a `plan` of what each text of the
//! site gets from that, and `apply` makes the edits.

mod apply;
mod layout;
mod outline;
mod plan;
mod recall;
mod similar;
mod stock;

pub use apply::set_translation;

use crate::base::diagnostic::Diagnostics;
use crate::base::language::Language;
use crate::catalog::{DataFile, Page};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Changes {
    pub added: usize,
    pub moved: usize,
    pub for_review: usize,
    pub obsolete: usize,
}

/// The file's new text. Nothing if it has an error.
pub fn update(
    data: &DataFile,
    language: &Language,
    pages: &[Page],
    problems: &mut Diagnostics,
) -> Option<(String, Changes)> {
    let scopes =
        problems.unless_failed_old(|problems| Some(stock::Scopes::read(data, pages, problems)))?;
    let stock = stock::Stock::new(&scopes);
    let cut_short = |old: &stock::Old| {
        old.unit
            .value
            .cut_short(old.unit.original.unwrap_or_default())
    };
    problems.extend(stock.olds.iter().filter_map(cut_short));
    let plan = plan::Plan::new(&stock, language, pages);
    problems.take(apply::apply(data, language, &stock, &plan, pages))
}

#[cfg(test)]
mod tests;
