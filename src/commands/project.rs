//! A site's pages, assets and language files, loaded for `build` and `serve`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::javascript::Bundling;
use super::load::{self, SETTINGS_FILES};
use super::{Pages, Run};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::language::Language;
use crate::base::parallel;
use crate::catalog::DataFile;
use crate::catalog::source_data;
use crate::files::{self, SitePath, Stamp};
use crate::site::bundle::Request;
use crate::site::translator::{Rendered, Tallies, Translator};
use crate::site::{self, Audience, BaseUrl, Edition, Linked, Routes, Writer};

#[derive(Clone, Debug)]
pub struct Settings {
    pub pages: Pages,
    pub data: PathBuf,
    pub output: PathBuf,
    /// The settings file, if there is one.
    pub file: Option<PathBuf>,
    pub source_language: Option<Language>,
    pub source_at_root: bool,
    pub base_url: Option<BaseUrl>,
    pub bundling: Bundling,
}

struct Cached<T> {
    stamp: Option<Stamp>,
    value: Option<Arc<T>>,
    problems: Diagnostics,
}

impl<T> Clone for Cached<T> {
    fn clone(&self) -> Self {
        Self {
            stamp: self.stamp,
            value: self.value.clone(),
            problems: self.problems.clone(),
        }
    }
}

/// What was loaded last time, to be used again for files that have not changed.
#[derive(Default)]
pub struct Cache {
    pages: FxHashMap<PathBuf, Cached<Linked>>,
    data: FxHashMap<PathBuf, Cached<DataFile>>,
}

impl Cache {
    /// For a change too quick for the file's time to show it.
    pub fn distrust(&mut self, changed: &Path) {
        let is_it = |path: &Path| {
            path.file_name() == changed.file_name()
                && files::resolved(path) == files::resolved(changed)
        };
        self.pages
            .iter_mut()
            .filter(|(path, _)| is_it(path))
            .for_each(|(_, cached)| cached.stamp = None);
        self.data
            .iter_mut()
            .filter(|(path, _)| is_it(path))
            .for_each(|(_, cached)| cached.stamp = None);
    }
}

fn refresh<T>(
    cache: &FxHashMap<PathBuf, Cached<T>>,
    path: &Path,
    load: impl FnOnce(Option<&T>, &mut Diagnostics) -> Option<T>,
) -> Cached<T> {
    let (stamp, old) = (Stamp::of(path), cache.get(path));
    old.filter(|old| stamp.is_some() && old.stamp == stamp)
        .cloned()
        .unwrap_or_else(|| {
            let mut problems = Diagnostics::default();
            Cached {
                stamp,
                value: load(old.and_then(|old| old.value.as_deref()), &mut problems).map(Arc::new),
                problems,
            }
        })
}

pub struct Project {
    pub folder: PathBuf,
    pub routes: Routes,
    /// By page. Nothing for one with an error.
    pub pages: Vec<Option<Arc<Linked>>>,
    /// By edition. Nothing for one without a file, or whose file was not kept in memory.
    data: Vec<Option<Arc<DataFile>>>,
}

impl Project {
    /// Keeps language files in memory up to `budget` bytes of text. Nothing if the shape of the
    /// site is in doubt: a language file has an error, or two files want one place.
    pub fn load(
        settings: &Settings,
        cache: &mut Cache,
        budget: usize,
        run: &mut Run,
    ) -> Result<Option<Self>> {
        let Pages {
            folder, extraction, ..
        } = &settings.pages;
        files::refuse_same_folder(folder, &settings.output)?;
        files::refuse_same_folder(&settings.data, &settings.output)?;
        let mut found = settings.pages.find(&mut run.problems)?;
        let files = if settings.data.exists() {
            load::language_files(&settings.data)?
        } else {
            Vec::new()
        };
        let (mut pages, kept) = (Vec::new(), AtomicUsize::new(0));
        let compile = || {
            pages = run.each(&found.pages, |page, problems| {
                let path = page.under(folder);
                let cached = refresh(&cache.pages, &path, |_, problems| {
                    let file = files::read_page(&path, problems);
                    Linked::compile(problems.take(file)?, page, extraction, problems)
                });
                problems.extend(cached.problems.clone());
                (path, cached)
            });
        };
        let loaded = parallel::few_at_a_time(&files, compile, |path, problems| {
            let mut cached = refresh(&cache.data, path, |old, problems| {
                DataFile::reparse(
                    problems.take(files::read_text(path, |_| None))?,
                    old,
                    problems,
                )
            });
            problems.extend(cached.problems.clone());
            let edition = cached.value.as_ref().and_then(|data| {
                Some(Edition::of(
                    data,
                    problems.take(load::language_of(data))?,
                    &found.pages,
                    problems,
                ))
            });
            let size = |data: &mut Arc<DataFile>| data.yaml().file().text().len();
            if cached
                .value
                .take_if(|data| kept.fetch_add(size(data), Ordering::Relaxed) + size(data) > budget)
                .is_some()
            {
                cached.stamp = None;
            }
            (edition, cached)
        });
        let mut problems = Diagnostics::default();
        let mut editions = Vec::new();
        for (path, ((edition, cached), own)) in files.iter().zip(loaded) {
            problems.extend(own);
            editions.extend(edition.map(|edition| (edition, cached.value.clone())));
            cache.data.insert(path.clone(), cached);
        }
        let linked: Vec<_> = pages
            .iter()
            .map(|(_, cached)| cached.value.clone())
            .collect();
        cache.pages = pages.into_iter().collect();
        let stated = linked
            .iter()
            .flatten()
            .filter_map(|page| page.template.language());
        let source = settings
            .source_language
            .clone()
            .unwrap_or_else(|| source_data::site_language(stated));
        let (editions, data): (Vec<_>, Vec<_>) =
            with_source_first(editions, source, settings.source_at_root, &mut problems)
                .into_iter()
                .unzip();
        let private: Vec<_> = editions
            .iter()
            .filter_map(|edition| edition.file.as_deref())
            .chain(settings.file.as_deref())
            .map(files::resolved)
            .collect();
        let is_private = |asset: &SitePath| {
            let is_named = || {
                SETTINGS_FILES.contains(&asset.name())
                    || private.contains(&files::resolved(&asset.under(folder)))
            };
            asset.has_extension(&["yaml", "yml", "toml", "json"]) && is_named()
        };
        found.assets.retain(|asset| !is_private(asset));
        let mut routes = Routes {
            canonical_paths: FxHashMap::default(),
            base_url: settings.base_url.clone(),
            pages: found.pages.into_iter().collect(),
            assets: found.assets.into_iter().collect(),
            editions,
        };
        routes.canonical_paths = site::canonical_paths(&routes, &linked);
        routes.check(&mut problems);
        let is_sound = !problems.has_errors();
        run.problems.extend(problems);
        Ok(is_sound.then(|| Self {
            folder: folder.clone(),
            routes,
            pages: linked,
            data,
        }))
    }

    pub fn bundle_requests(&self) -> Vec<Request> {
        self.pages
            .iter()
            .flatten()
            .flat_map(|page| page.bundles.iter().cloned())
            .collect()
    }

    pub fn extra_files(&self) -> Vec<(SitePath, String)> {
        site::extra_files(&self.routes, |page| {
            self.linked(page).is_some_and(|page| page.is_indexable)
        })
    }

    fn linked(&self, page: usize) -> Option<&Linked> {
        self.pages.get(page)?.as_deref()
    }

    /// An edition's language file, read again if it was not kept.
    pub fn data(&self, edition: usize, problems: &mut Diagnostics) -> Option<Arc<DataFile>> {
        let mut read = || match &self.routes.editions.get(edition)?.file {
            Some(path) => load::data_file(path, problems),
            None => DataFile::parse(crate::base::source::SourceFile::new("", ""), problems),
        };
        self.data
            .get(edition)?
            .clone()
            .or_else(|| read().map(Arc::new))
    }

    pub fn render(
        &self,
        translator: &Translator,
        (edition, page): (usize, usize),
        audience: Audience,
        problems: &mut Diagnostics,
    ) -> Option<Rendered> {
        let (own, linked) = (self.routes.editions.get(edition)?, self.linked(page)?);
        let writer = Writer::new(&self.routes, own, page, linked, audience);
        let language = Some(&own.language).filter(|_| edition > 0);
        let rendered = translator.render(
            self.routes.pages.get_index(page)?,
            &linked.template,
            language,
            &writer,
            problems,
        );
        // The source language needs no translations.
        Some(if edition == 0 {
            Rendered {
                tallies: Tallies::default(),
                ..rendered
            }
        } else {
            rendered
        })
    }
}

type Loaded = (Edition, Option<Arc<DataFile>>);

fn with_source_first(
    mut editions: Vec<Loaded>,
    source: Language,
    is_at_root: bool,
    problems: &mut Diagnostics,
) -> Vec<Loaded> {
    editions.sort_by_cached_key(|(edition, _)| edition.language.to_string());
    for pair in editions.windows(2) {
        if let [
            (
                Edition {
                    language,
                    file: Some(first),
                    ..
                },
                _,
            ),
            (
                Edition {
                    language: other,
                    file: Some(second),
                    ..
                },
                _,
            ),
        ] = pair
            && language == other
        {
            let error = Diagnostic::error(format!(
                "{} and {} are both for {language}",
                first.display(),
                second.display()
            ));
            problems.push(error.hint("keep one file for each language"));
        }
    }
    let own = editions
        .iter()
        .position(|(edition, _)| edition.language == source)
        .map(|position| editions.remove(position));
    let (first, data) = own.unwrap_or_else(|| (Edition::new(source), None));
    editions.insert(0, (if is_at_root { first.at_root() } else { first }, data));
    editions
}
