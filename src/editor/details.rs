//! What the whole site has to say about one text. The editor asks when it opens that text, and does
//! not wait for the answer.

use serde::Serialize;

use super::subject::{AboutText, OpenText, Subject, WholeSite};
use super::suggestions::{self, Suggestion};
use super::texts::translation_in;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::catalog::inventory::{Item, Use};

/// Where else a text stands, and what helps to translate it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Details {
    /// On how many pages, and in how many places of them, one translation serves this text.
    pages: usize,
    places: usize,
    suggestions: Vec<Suggestion>,
    terms: Vec<Term>,
}

/// A row of the glossary.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Term {
    source: String,
    translation: String,
}

pub fn find(
    subject: &Subject,
    about: &AboutText,
    problems: &mut Diagnostics,
) -> Result<Details, Reported> {
    let text = subject.text(&about.key, problems)?;

    // A glossary with an error is for `data check` to report, and must not hide the other details.
    let mut terms = Vec::new();
    if let Ok(glossary) = subject.terms(problems) {
        for term in glossary.found_in(&text.entry.message) {
            terms.push(Term {
                source: term.source.clone(),
                translation: term.translation.clone(),
            });
        }
    }

    subject.with_whole_site(subject.edition, problems, |site| {
        let item = item_of(text, site);
        let current = item.and_then(|item| translation_in(item.entry, &item.resolution));

        let mut pages = Vec::new();
        if let Some(item) = item {
            pages.extend(item.uses().map(|used| used.page.path));
        }
        let places = pages.len();
        pages.dedup();

        Details {
            pages: pages.len(),
            places,
            suggestions: suggestions::similar_to(text.entry, current.as_deref(), site),
            terms,
        }
    })
}

fn item_of<'s, 'a>(text: OpenText, site: &'s WholeSite<'a>) -> Option<&'s Item<'a>> {
    let is_here = |used: &Use| used.span == text.entry.span && used.page.path == text.origin.path;

    let mut items = site.inventory.items.iter();
    items.find(|item| item.entry.source() == text.entry.source() && item.uses().any(is_here))
}
