//! Lets a document take the translation of a text that a page has too.
//!
//! A feed repeats the titles and sentences of pages. Such a text is *borrowed*: no language needs
//! it for the document, so it is neither listed nor counted a second time. A unit that someone adds
//! for it under the document still comes first.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};
use serde::{Deserialize, Serialize};

use super::form::{Form, TextId};
use crate::base::diagnostic::Reported;
use crate::base::ids::IdVec;
use crate::catalog::{Entry, Need, PageId};
use crate::message::Message;
use crate::template::Template;

/// Each place costs a look at a page's translations, and a site's name stands on every page.
const MOST_LOANS: usize = 4;

/// A page whose translations documents may take.
#[derive(Clone, Copy)]
pub(super) struct Lender<'p> {
    pub page: PageId,
    pub template: &'p Template,
}

/// A text that a page could lend.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct LentText {
    /// The position among the page's entries.
    entry: u32,
    words: WordsHash,
}

/// A hash of what [`words`] gives. Other words may have it too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct WordsHash(u32);

impl WordsHash {
    fn of(message: &Message) -> Self {
        let plain = message.without_markup();
        let text = plain.as_ref().map_or(message.text(), |plain| plain.text());

        let mut hasher = FxHasher::default();
        for word in text.split_ascii_whitespace() {
            word.hash(&mut hasher);
        }
        Self(hasher.finish() as u32)
    }
}

/// The texts that a page could lend, which are those that every language needs.
pub fn lent_texts(template: &Template) -> Vec<LentText> {
    let mut texts = Vec::new();
    for (position, entry) in template.entries().iter().enumerate() {
        if entry.is_needed(&[]) {
            texts.push(LentText {
                entry: position as u32,
                words: WordsHash::of(&entry.message),
            });
        }
    }
    texts
}

/// Gives the template of a page, which may have to be compiled for that.
pub type TemplateOf<'f, 'p> = &'f dyn Fn(PageId) -> Result<&'p Template, Reported>;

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
struct Occurrence {
    page: PageId,
    entry: usize,
}

/// For each text of the documents, where pages may have it.
pub struct Lenders(FxHashMap<WordsHash, Vec<Occurrence>>);

impl Lenders {
    pub fn find(forms: &[&Form], pages: &[(PageId, &[LentText])]) -> Self {
        let mut places = FxHashMap::default();
        for entry in forms.iter().flat_map(|form| form.texts.values()) {
            places.insert(WordsHash::of(&entry.message), Vec::new());
        }

        for &(page, texts) in pages {
            for text in texts {
                if let Some(known) = places.get_mut(&text.words) {
                    let entry = text.entry as usize;
                    known.push(Occurrence { page, entry });
                }
            }
        }
        Self(places)
    }

    fn loans_for(&self, entry: &Entry, template_of: TemplateOf) -> Vec<Loan> {
        let is_plain = entry.message.placeholders().len() == 0;
        let wanted = words(&entry.message);
        let candidates = self.0.get(&WordsHash::of(&entry.message));

        let mut loans = Vec::new();
        for candidate in candidates.into_iter().flatten() {
            let Ok(template) = template_of(candidate.page) else {
                continue;
            };
            let Some(Entry { message, .. }) = template.entries().get(candidate.entry) else {
                continue;
            };
            if words(message) != wanted {
                continue;
            }

            let is_equal = *message == entry.message;
            // A single placeholder may stand for words, so it cannot be left out.
            if is_equal || is_plain && message.without_markup().is_some() {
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
    pub fn new(form: &Form, lenders: &Lenders, template_of: TemplateOf) -> Self {
        let mut entries = Vec::new();
        let mut loans = IdVec::default();

        for entry in form.texts.values() {
            let own = lenders.loans_for(entry, template_of);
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
