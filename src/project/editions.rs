//! Reads the language files into editions, and gives each edition its place and its address.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::cache::{Cached, FileCache};
use super::language_files::{self, LanguageFile};
use super::settings::Settings;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::catalog::PageId;
use crate::files::SitePath;
use crate::site::{BaseUrl, Edition, host_of};

/// Links need every language's exports before the first page is written. Language files beyond
/// this many bytes are read a second time, so that memory does not grow with their number.
const KEPT_BYTES: usize = 72 << 20;

/// Which language files stay in memory after loading. The others are read again on demand.
#[derive(Clone, Copy)]
pub enum Keep<'l> {
    All,
    /// Those that `--lang` leaves in, as far as they fit into [`KEPT_BYTES`].
    Chosen(&'l [Language]),
}

/// An edition with its language file, if that is in memory.
pub(super) struct LoadedEdition {
    pub edition: Edition,
    pub file: Option<Arc<LanguageFile>>,
}

/// What one path of the data folder turned out to be.
pub(super) struct Parsed {
    pub edition: Option<LoadedEdition>,
    pub to_cache: Option<Cached<Option<Arc<LanguageFile>>>>,
}

/// Turns language files into editions, on several threads.
pub(super) struct EditionReader<'r> {
    page_paths: &'r IdVec<PageId, SitePath>,
    cache: &'r FileCache<Option<Arc<LanguageFile>>>,
    keep: Keep<'r>,
    kept_bytes: AtomicUsize,
}

impl<'r> EditionReader<'r> {
    pub fn new(
        page_paths: &'r IdVec<PageId, SitePath>,
        cache: &'r FileCache<Option<Arc<LanguageFile>>>,
        keep: Keep<'r>,
    ) -> Self {
        Self {
            page_paths,
            cache,
            keep,
            kept_bytes: AtomicUsize::new(0),
        }
    }

    pub fn read(&self, path: &Path, problems: &mut Diagnostics) -> Parsed {
        let cached = self.cache.load(path, problems, |earlier, problems| {
            let earlier = earlier.and_then(Option::as_deref);
            Ok(LanguageFile::read(path, earlier, problems)?.map(Arc::new))
        });
        let Ok(Some(file)) = cached.value.clone() else {
            return Parsed {
                edition: None,
                to_cache: Some(cached),
            };
        };

        let edition = Edition::of(
            &file.data,
            file.language.clone(),
            self.page_paths.iter(),
            problems,
        );
        if self.has_room_for(&file) {
            Parsed {
                edition: Some(LoadedEdition {
                    edition,
                    file: Some(file),
                }),
                to_cache: Some(cached),
            }
        } else {
            Parsed {
                edition: Some(LoadedEdition {
                    edition,
                    file: None,
                }),
                to_cache: None,
            }
        }
    }

    fn has_room_for(&self, file: &LanguageFile) -> bool {
        let Keep::Chosen(chosen) = self.keep else {
            return true;
        };
        if !language_files::is_chosen(&file.language, chosen) {
            return false;
        }

        let size = file.data.text().len();
        let before = self.kept_bytes.fetch_add(size, Ordering::Relaxed);
        before + size <= KEPT_BYTES
    }
}

/// Puts the source language first and the others in the order of their tags, and places each.
pub(super) fn arrange(
    mut others: Vec<LoadedEdition>,
    source_language: Language,
    settings: &Settings,
    problems: &mut Diagnostics,
) -> Vec<LoadedEdition> {
    others.sort_by_cached_key(|loaded| loaded.edition.language.to_string());

    let position = others
        .iter()
        .position(|loaded| loaded.edition.language == source_language);
    let mut source = match position {
        Some(position) => others.remove(position),
        None => LoadedEdition {
            edition: Edition::new(source_language),
            file: None,
        },
    };

    if !settings.hosts.is_empty() {
        assign_hosts(&mut source.edition, &mut others, settings, problems);
    } else if settings.source_at_root {
        source.edition.move_to_root();
    }

    others.insert(0, source);
    others
}

fn assign_hosts(
    source: &mut Edition,
    others: &mut [LoadedEdition],
    settings: &Settings,
    problems: &mut Diagnostics,
) {
    let in_settings = |error: Diagnostic| match &settings.file {
        Some(file) => error.in_file(file),
        None => error,
    };
    let Some(base_url) = &settings.base_url else {
        let error = Diagnostic::error(
            "`hosts` needs `base_url`, which is the address of the source language",
        );
        problems.push(in_settings(
            error.hint("add it, as in `base_url: https://example.com/`"),
        ));
        return;
    };
    source.host = Some(base_url.clone());

    let mut taken = vec![(base_url.clone(), source.language.clone())];
    for LoadedEdition { edition, .. } in others {
        match free_host(&edition.language, settings, &taken) {
            Ok(host) => {
                taken.push((host.clone(), edition.language.clone()));
                edition.host = Some(host);
            }
            Err(error) => problems.push(in_settings(error)),
        }
    }
}

fn free_host(
    language: &Language,
    settings: &Settings,
    taken: &[(BaseUrl, Language)],
) -> Result<BaseUrl> {
    let hint = format!(
        "give {language} an address there, or all others one with `\"*\": https://{{lang}}.example.com/`"
    );
    let Some(pattern) = host_of(&settings.hosts, language) else {
        return Err(Diagnostic::error(format!("`hosts` has no address for {language}")).hint(hint));
    };
    let host = match pattern.for_language(language) {
        Ok(host) => host,
        Err(error) => return Err(Diagnostic::error(format!("bad `hosts`: {error}")).hint(hint)),
    };

    match taken.iter().find(|(other, _)| *other == host) {
        Some((_, owner)) => Err(Diagnostic::error(format!(
            "{owner} and {language} both have the address {host}"
        ))
        .hint(hint)),
        None => Ok(host),
    }
}

pub(super) fn refuse_twin_files(editions: &[Edition], problems: &mut Diagnostics) {
    for (position, edition) in editions.iter().enumerate() {
        let language = &edition.language;
        let twin = editions
            .iter()
            .take(position)
            .rfind(|earlier| earlier.language == *language);

        if let Some(first) = twin.and_then(|twin| twin.file.as_ref())
            && let Some(second) = &edition.file
        {
            let cause = format!(
                "{} and {} are both for {language}",
                first.display(),
                second.display()
            );
            problems.push(Diagnostic::error(cause).hint("keep one file for each language"));
        }
    }
}
