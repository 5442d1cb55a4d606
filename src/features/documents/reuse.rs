//! Lets a document take the translation of a text that a page has too.
//!
//! A feed repeats the titles and sentences of pages. Such a text is *reused*: no language needs
//! it for the document, so it is neither listed nor counted a second time. A unit that someone adds
//! for it under the document still comes first.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};
use serde::{Deserialize, Serialize};

use super::text_document::{DocumentTextId, TextDocument};
use crate::base::diagnostic::Reported;
use crate::base::ids::IdVec;
use crate::catalog::{Entry, Need, PageId};
use crate::message::Message;
use crate::template::Template;

/// Each place costs a look at a page's translations, and a site's name stands on every page.
const MOST_PLACES: usize = 4;

/// A text of a page whose translation a document could reuse.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct ReusableText {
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

/// The texts of a page that documents could reuse, which are those that every language needs.
pub fn reusable_texts(template: &Template) -> Vec<ReusableText> {
    let mut texts = Vec::new();
    for (position, entry) in template.entries().iter().enumerate() {
        if entry.is_needed(&[]) {
            texts.push(ReusableText {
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
pub(super) struct ReusedText {
    pub page: PageId,
    /// The position among the page's entries.
    pub entry: usize,
    /// The document has the words without the page's markup.
    pub drops_markup: bool,
}

/// The texts of a document, with the translations that it reuses from pages.
#[derive(Debug)]
pub struct DocumentTexts {
    /// The entries that language files know it by.
    pub template: Template,
    pub(super) reused: IdVec<DocumentTextId, Vec<ReusedText>>,
}

/// A message's place in the site.
struct PageEntry {
    page: PageId,
    entry: usize,
}

/// For each text of the documents, where pages may have it.
pub struct PageTextIndex(FxHashMap<WordsHash, Vec<PageEntry>>);

impl PageTextIndex {
    pub fn find(text_documents: &[&TextDocument], pages: &[(PageId, &[ReusableText])]) -> Self {
        let mut places = FxHashMap::default();
        for entry in text_documents
            .iter()
            .flat_map(|text_document| text_document.texts.values())
        {
            places.insert(WordsHash::of(&entry.message), Vec::new());
        }

        for &(page, texts) in pages {
            for text in texts {
                if let Some(known) = places.get_mut(&text.words) {
                    let entry = text.entry as usize;
                    known.push(PageEntry { page, entry });
                }
            }
        }
        Self(places)
    }

    fn places_of(&self, entry: &Entry, template_of: TemplateOf) -> Vec<ReusedText> {
        let is_plain = entry.message.placeholders().len() == 0;
        let wanted = words(&entry.message);
        let candidates = self.0.get(&WordsHash::of(&entry.message));

        let mut reused = Vec::new();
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
                reused.push(ReusedText {
                    page: candidate.page,
                    entry: candidate.entry,
                    drops_markup: !is_equal,
                });
            }
            if reused.len() == MOST_PLACES {
                break;
            }
        }
        reused
    }
}

impl DocumentTexts {
    pub fn new(
        text_document: &TextDocument,
        page_texts: &PageTextIndex,
        template_of: TemplateOf,
    ) -> Self {
        let mut entries = Vec::new();
        let mut reused = IdVec::default();

        for entry in text_document.texts.values() {
            let own = page_texts.places_of(entry, template_of);
            let mut entry = entry.clone();
            if !own.is_empty() {
                entry.need = Need::Never;
            }
            entries.push(entry);
            reused.push(own);
        }

        Self {
            template: Template::of_entries(text_document.file.clone(), entries),
            reused,
        }
    }
}

/// A message without the markup that can be left out, and with its white space folded.
fn words(message: &Message) -> String {
    let plain = message.without_markup();
    let text = plain.as_ref().map_or(message.text(), |plain| plain.text());
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}
