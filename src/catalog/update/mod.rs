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

use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::language::Language;
use crate::catalog::{DataFile, Page, Pages};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Changes {
    pub added: usize,
    pub moved: usize,
    pub for_review: usize,
    pub obsolete: usize,
}

impl Changes {
    pub fn add(&mut self, other: Self) {
        self.added += other.added;
        self.moved += other.moved;
        self.for_review += other.for_review;
        self.obsolete += other.obsolete;
    }
}

pub struct Updated {
    pub text: String,
    pub changes: Changes,
}

pub fn update(
    data: &DataFile,
    language: &Language,
    pages: &Pages,
    problems: &mut Diagnostics,
) -> Result<Updated, Reported> {
    let pages = pages.as_slice();
    let scopes =
        problems.unless_failed(|problems| Ok(stock::Scopes::read(data, pages, problems)))?;
    let stock = stock::Stock::new(&scopes);
    let cut_short = |old: &stock::Old| {
        old.unit
            .value
            .cut_short(old.unit.original.unwrap_or_default())
    };
    problems.extend(stock.olds.iter().filter_map(cut_short));
    let plan = plan::Plan::new(&stock, language, pages);
    let (text, changes) = problems.record(apply::apply(data, language, &stock, &plan, pages))?;
    Ok(Updated { text, changes })
}

#[cfg(test)]
mod tests;
