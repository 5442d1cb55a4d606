//! Loads a whole project, and checks that its parts fit together.
//!
//! The pages are compiled while the language files are parsed. Then the editions are put in
//! order, and the routes are laid out and checked for files that two things want.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::cache::{Cache, Cached, FileCache};
use super::language_files::{self, LanguageFile};
use super::loaded::Project;
use super::pages::{Depth, LoadedPages};
use super::settings::{SETTINGS_FILES, Settings};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::parallel;
use crate::base::run::{Failure, Run};
use crate::catalog::PageId;
use crate::files::{self, SitePath};
use crate::site::{self, Edition, Routes};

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

/// A project as far as it could be loaded.
pub struct PartlyLoaded {
    pub project: Project,
    /// It fails if a language file has an error, or two files want one place. Nothing may be
    /// published then, as links would lead astray.
    pub shape: Result<(), Reported>,
}

/// An edition with its language file, if that is in memory.
struct LoadedEdition {
    edition: Edition,
    file: Option<Arc<LanguageFile>>,
}

/// What one path of the data folder turned out to be.
struct Parsed {
    edition: Option<LoadedEdition>,
    to_cache: Option<Cached<Option<Arc<LanguageFile>>>>,
}

impl Project {
    /// Fails if the shape of the site is in doubt. A page with an error does not make it so.
    pub fn load(
        settings: &Settings,
        keep: Keep,
        cache: &mut Cache,
        run: &mut Run,
    ) -> Result<Self, Failure> {
        let loaded = Self::load_partly(settings, keep, cache, run)?;
        loaded.shape?;
        Ok(loaded.project)
    }

    /// Goes on after errors, for a check that is to report all of them.
    pub fn load_partly(
        settings: &Settings,
        keep: Keep,
        cache: &mut Cache,
        run: &mut Run,
    ) -> Result<PartlyLoaded> {
        let folder = &settings.source;
        if let Some(output) = &settings.output {
            files::refuse_same_folder(folder, output)?;
            files::refuse_same_folder(&settings.data, output)?;
        }
        let found = settings.pages().find(&mut run.problems)?;
        let page_paths: IdVec<PageId, SitePath> = found.pages.into();

        let mut problems = Diagnostics::default();
        let (pages, mut editions) =
            read_files(settings, &page_paths, keep, cache, run, &mut problems)?;

        editions.sort_by_cached_key(|loaded| loaded.edition.language.to_string());
        let source = take_source(&mut editions, settings, &pages);
        let assets = published_assets(found.assets, settings, editions.iter().chain([&source]));

        let mut all_editions = IdVec::default();
        let mut language_files = IdVec::default();
        let source_id = all_editions.next_id();
        for loaded in std::iter::once(source).chain(editions) {
            all_editions.push(loaded.edition);
            language_files.push(loaded.file);
        }

        let mut routes = Routes::new(
            settings.base_url.clone(),
            page_paths,
            assets,
            all_editions,
            source_id,
        );
        note_canonical_paths(&mut routes, &pages);
        if !is_for_html_generate(settings) {
            refuse_twin_files(&routes, &mut problems);
            routes.check(&mut problems);
        }

        let shape = problems.require_no_errors();
        run.problems.extend(problems);
        let project = Self {
            folder: folder.clone(),
            routes,
            pages,
            language_files,
        };
        Ok(PartlyLoaded { project, shape })
    }
}

/// Reads the pages and the language files side by side. The problems of the language files go to
/// `problems`, and those of the pages to the run.
fn read_files(
    settings: &Settings,
    page_paths: &IdVec<PageId, SitePath>,
    keep: Keep,
    cache: &mut Cache,
    run: &mut Run,
    problems: &mut Diagnostics,
) -> Result<(LoadedPages, Vec<LoadedEdition>)> {
    let paths = language_files::list_if_present(&settings.data)?;
    let reader = EditionReader {
        page_paths,
        cache: &cache.language_files,
        keep,
        kept_bytes: AtomicUsize::new(0),
    };

    let compile = || {
        settings
            .pages()
            .compile_changed(page_paths.as_slice(), Depth::Links, &mut cache.pages, run)
    };
    let (pages, results) = parallel::few_at_a_time(&paths, compile, |path, problems| {
        reader.read(path, problems)
    });

    let mut editions = Vec::new();
    let mut to_cache = Vec::new();
    for (path, finished) in paths.into_iter().zip(results) {
        problems.extend(finished.problems);
        if let Some(edition) = finished.result.edition {
            editions.push(edition);
        }
        if let Some(cached) = finished.result.to_cache {
            to_cache.push((path, cached));
        }
    }
    cache.language_files.replace(to_cache);
    Ok((pages, editions))
}

/// Turns language files into editions, on several threads.
struct EditionReader<'r> {
    page_paths: &'r IdVec<PageId, SitePath>,
    cache: &'r FileCache<Option<Arc<LanguageFile>>>,
    keep: Keep<'r>,
    kept_bytes: AtomicUsize,
}

impl EditionReader<'_> {
    fn read(&self, path: &Path, problems: &mut Diagnostics) -> Parsed {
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

/// Takes the source language's edition out of the list, or makes one if it has no file.
fn take_source(
    editions: &mut Vec<LoadedEdition>,
    settings: &Settings,
    pages: &LoadedPages,
) -> LoadedEdition {
    let language = settings
        .source_language
        .clone()
        .unwrap_or_else(|| pages.language());

    let position = editions
        .iter()
        .position(|loaded| loaded.edition.language == language);
    let mut source = match position {
        Some(position) => editions.remove(position),
        None => LoadedEdition {
            edition: Edition::new(language),
            file: None,
        },
    };

    if settings.source_at_root {
        source.edition.move_to_root();
    }
    source
}

/// The settings and the language files may lie among the pages, but are no part of the site.
fn published_assets<'e>(
    mut assets: Vec<SitePath>,
    settings: &Settings,
    editions: impl Iterator<Item = &'e LoadedEdition>,
) -> Vec<SitePath> {
    let language_files = editions.filter_map(|loaded| loaded.edition.file.as_deref());
    let private: Vec<PathBuf> = language_files
        .chain(settings.file.as_deref())
        .map(files::resolved)
        .collect();

    let is_private = |asset: &SitePath| {
        // The extension comes first, because resolving a path asks the disk.
        if !asset.has_extension(&["yaml", "yml", "toml", "json"]) {
            return false;
        }
        SETTINGS_FILES.contains(&asset.name())
            || private.contains(&files::resolved(&asset.under(&settings.source)))
    };
    assets.retain(|asset| !is_private(asset));
    assets
}

fn note_canonical_paths(routes: &mut Routes, pages: &LoadedPages) {
    if routes.base_url.is_none() {
        return;
    }
    for (id, page) in pages.sound() {
        if let Some(path) = site::canonical_path(routes, id, &page.links) {
            routes.canonical_paths.insert(id, path);
        }
    }
}

/// Whether the files are templates and their data outside any project. `html generate` has rules
/// of its own for where pages go, so those of `build` do not bind them.
fn is_for_html_generate(settings: &Settings) -> bool {
    let has_source_text = |folder: &Path| folder.join("data.yaml").is_file();
    settings.output.is_none()
        && (has_source_text(&settings.source) || has_source_text(&settings.data))
}

fn refuse_twin_files(routes: &Routes, problems: &mut Diagnostics) {
    let editions = routes.editions.as_slice();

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
