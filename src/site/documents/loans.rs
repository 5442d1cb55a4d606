//! Lets a document take the translation of a text that a page has too.
//!
//! A feed repeats the titles and sentences of pages. Such a text is *borrowed*: no language needs
//! it for the document, so it is neither listed nor counted a second time. A unit that someone adds
//! for it under the document still comes first.

use rustc_hash::FxHashMap;

use super::form::{Form, TextId};
use crate::base::ids::IdVec;
use crate::catalog::{Entry, Need, PageId};
use crate::message::Message;
use crate::template::Template;

/// Each place costs a look at a page's translations, and a site's name stands on every page.
const MOST_LOANS: usize = 4;

/// A page whose translations documents may take.
#[derive(Clone, Copy)]
pub struct Lender<'p> {
    pub page: PageId,
    pub template: &'p Template,
}

/// A place on a page that has a document's text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Loan {
    pub page: PageId,
    /// The position among the page's entries.
    pub entry: usize,
    /// The document has the words without the page's markup.
    pub drops_markup: bool,
}

/// The texts of a form, as the rest of its site makes them.
#[derive(Debug)]
pub struct Wording {
    /// The entries that language files know it by.
    pub template: Template,
    pub(super) loans: IdVec<TextId, Vec<Loan>>,
}

/// A message's place in the site.
struct Occurrence<'p> {
    page: PageId,
    entry: usize,
    message: &'p Message,
}

/// For each text of the documents, as [`words`] spells it, where pages have it.
pub struct Lenders<'p>(FxHashMap<String, Vec<Occurrence<'p>>>);

impl<'p> Lenders<'p> {
    pub fn find(forms: &[&Form], pages: &[Lender<'p>]) -> Self {
        let mut lenders = Self(FxHashMap::default());
        for entry in forms.iter().flat_map(|form| form.texts.values()) {
            lenders.0.insert(words(&entry.message), Vec::new());
        }

        if !lenders.0.is_empty() {
            for page in pages {
                lenders.add(page);
            }
        }
        lenders
    }

    fn add(&mut self, lender: &Lender<'p>) {
        for (position, entry) in lender.template.entries().iter().enumerate() {
            // Without plural forms, this is what every language needs.
            if entry.is_needed(&[])
                && let Some(known) = self.0.get_mut(&words(&entry.message))
            {
                known.push(Occurrence {
                    page: lender.page,
                    entry: position,
                    message: &entry.message,
                });
            }
        }
    }

    fn loans_for(&self, entry: &Entry) -> Vec<Loan> {
        let is_plain = entry.message.placeholders().len() == 0;
        let candidates = self.0.get(&words(&entry.message));

        let mut loans = Vec::new();
        for candidate in candidates.into_iter().flatten() {
            let is_equal = *candidate.message == entry.message;
            // A single placeholder may stand for words, so it cannot be left out.
            if is_equal || is_plain && candidate.message.without_markup().is_some() {
                loans.push(Loan {
                    page: candidate.page,
                    entry: candidate.entry,
                    drops_markup: !is_equal,
                });
            }
            if loans.len() == MOST_LOANS {
                break;
            }
        }
        loans
    }
}

impl Wording {
    pub fn new(form: &Form, lenders: &Lenders) -> Self {
        let mut entries = Vec::new();
        let mut loans = IdVec::default();

        for entry in form.texts.values() {
            let own = lenders.loans_for(entry);
            let mut entry = entry.clone();
            if !own.is_empty() {
                entry.need = Need::Never;
            }
            entries.push(entry);
            loans.push(own);
        }

        Self {
            template: Template::of_entries(form.file.clone(), entries),
            loans,
        }
    }
}

/// A message without the markup that can be left out, and with its white space folded.
fn words(message: &Message) -> String {
    let plain = message.without_markup();
    let text = plain.as_ref().map_or(message.text(), |plain| plain.text());
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}
