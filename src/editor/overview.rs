//! The whole site for the side panel: the progress of its languages and pages, and a search.

use icu_normalizer::DecomposingNormalizerBorrowed;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::subject::{AboutPage, Subject, WholeSite, key_of};
use super::texts::{LanguageLabel, ShownState, TextCount, translation_in};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::catalog::inventory::{Item, Use};
use crate::catalog::{Key, Page};
use crate::files::SitePath;
use crate::message::Part;
use crate::routes::{Route, preview_address};

/// With this parameter in its address, a redirect is served so that it stays open.
/// `browser/travel.ts` knows it too.
pub const STAY_PARAMETER: &str = "bob-stay";

/// A longer list would not be read. The answer still says how many there are.
const MOST_HITS: usize = 100;

/// The languages but the source, and the pages in the language of the open one.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Overview {
    languages: Vec<LanguageRow>,
    pages: Vec<PageRow>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct LanguageRow {
    language: LanguageLabel,
    /// The open page in this language.
    url: String,
    progress: TextCount,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct PageRow {
    path: String,
    title: Option<String>,
    url: String,
    progress: TextCount,
    /// How many of its texts a machine wrote.
    machine: usize,
}

/// Words to look for, in any letter case.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Search {
    query: String,
}

/// The first texts that a search has found, and the number of all.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Hits {
    hits: Vec<Hit>,
    total: usize,
}

/// A text at its first use.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Hit {
    file: String,
    /// The page whose list has it.
    page: String,
    url: String,
    key: String,
    source: String,
    translation: Option<String>,
    state: ShownState,
}

pub fn of_site(
    subject: &Subject,
    _: &AboutPage,
    problems: &mut Diagnostics,
) -> Result<Overview, Reported> {
    let routes = subject.site.routes();
    let mut languages = Vec::new();
    let mut pages = Vec::new();

    for (id, edition) in routes.editions.iter() {
        if id == routes.source {
            continue;
        }

        let progress = subject.with_whole_site(id, problems, |site| {
            if id == subject.edition {
                pages = page_rows(subject, site);
            }
            TextCount::of(&site.inventory.coverage())
        })?;
        let counterpart = routes.counterpart(subject.route.page, id);
        languages.push(LanguageRow {
            language: LanguageLabel::of(edition),
            url: address_for_editing(subject, counterpart.unwrap_or(subject.route)),
            progress,
        });
    }
    Ok(Overview { languages, pages })
}

/// The address at which a page stays open, even if it is a redirect.
fn address_for_editing(subject: &Subject, route: Route) -> String {
    let address = preview_address(subject.site.routes(), route);
    match subject.site.sources().facts(route.page) {
        Ok(facts) if facts.seo.is_redirect => format!("{address}?{STAY_PARAMETER}"),
        _ => address,
    }
}

fn page_rows(subject: &Subject, site: &WholeSite) -> Vec<PageRow> {
    let mut rows = IndexMap::<&SitePath, PageRow>::new();
    for page in site.pages.values() {
        rows.insert(page.path, PageRow::new(subject, page));
    }

    for item in &site.inventory.items {
        if !item.is_counted() {
            continue;
        }

        let mut pages: Vec<&Page> = item.uses().map(|used| &used.page).collect();
        pages.dedup_by_key(|page| page.path);
        for page in pages {
            let row = rows
                .entry(page.path)
                .or_insert_with(|| PageRow::new(subject, page));
            row.progress.total += 1;
            if item.resolution.state.is_done() {
                row.progress.done += 1;
            }
            if ShownState::of(&item.resolution) == ShownState::Machine {
                row.machine += 1;
            }
        }
    }
    rows.into_values().collect()
}

impl PageRow {
    /// The row of a page of which no text is counted yet.
    fn new(subject: &Subject, page: &Page) -> Self {
        Self {
            path: page.path.to_string(),
            title: title_of(page),
            url: address_for_editing(subject, subject.listed_with(page.path)),
            progress: TextCount::default(),
            machine: 0,
        }
    }
}

fn title_of(page: &Page) -> Option<String> {
    let title = page.entries.iter().find(|entry| entry.key == Key::Title)?;
    Some(title.source().to_owned())
}

pub fn search(
    subject: &Subject,
    search: &Search,
    problems: &mut Diagnostics,
) -> Result<Hits, Reported> {
    let query = for_search(&search.query);

    subject.with_whole_site(subject.edition, problems, |site| {
        let mut found: Vec<&Item> = site.inventory.items.iter().collect();
        found.retain(|item| item.is_counted() && mentions(item, &query));

        let first = found.iter().take(MOST_HITS);
        Hits {
            hits: first.map(|item| hit(subject, item)).collect(),
            total: found.len(),
        }
    })
}

/// Whether the source or the translation has the query, which is spelled by [`for_search`].
fn mentions(item: &Item, query: &str) -> bool {
    let message = &item.entry.message;
    if words_of(message.parts()).contains(query) {
        return true;
    }

    let Some(translation) = translation_in(item.entry, &item.resolution) else {
        return false;
    };
    match message.read_translation(translation.as_ref().into(), &mut Vec::new()) {
        Ok(marked) => words_of(marked.parts()).contains(query),
        // An outdated translation may have the placeholders of another source.
        Err(_) => for_search(&translation).contains(query),
    }
}

/// A text as a reader sees it, without placeholders, and spelled by [`for_search`].
fn words_of<'t>(parts: impl Iterator<Item = Part<'t>>) -> String {
    let mut words = String::new();
    for part in parts {
        if let Part::Text(text) | Part::Variable(text) = part {
            words += &for_search(text);
        }
    }
    words
}

/// A text without what people leave out when they search: case, accents, and the shape of
/// apostrophes and spaces. `browser/list.ts` does the same for the open page.
fn for_search(text: &str) -> String {
    let lower = text.to_lowercase();
    if lower.is_ascii() {
        return lower;
    }

    let mut plain = String::with_capacity(lower.len());
    for character in DecomposingNormalizerBorrowed::new_nfkd()
        .normalize(&lower)
        .chars()
    {
        match character {
            '\u{300}'..='\u{36f}' => {}
            '‘' | '’' => plain.push('\''),
            _ => plain.push(character),
        }
    }
    plain
}

fn hit(subject: &Subject, item: &Item) -> Hit {
    // A text that the open page has too is best shown there.
    let on_open_page = item.uses().find(|used| used.page.path == subject.path);
    let Use { page, span } = on_open_page.unwrap_or(&item.first_use);

    // The item's entry may be another page's, and then have another key.
    let mut entries = page.entries.iter();
    let entry = entries.find(|entry| entry.span == *span && entry.key == item.entry.key);
    let entry = entry.or_else(|| page.entries.iter().find(|entry| entry.span == *span));

    let routes = subject.site.routes();
    let route = subject.listed_with(page.path);
    Hit {
        file: page.path.to_string(),
        page: routes.pages[route.page].to_string(),
        url: address_for_editing(subject, route),
        key: key_of(page.path, entry.unwrap_or(item.entry)),
        source: item.entry.source().to_owned(),
        translation: translation_in(item.entry, &item.resolution).map(String::from),
        state: ShownState::of(&item.resolution),
    }
}
