//! Loads a whole project, and checks that its parts fit together.
//!
//! The pages are compiled while the language files are parsed. Then the editions are put in
//! order, and the routes are laid out and checked for files that two things want.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::cache::Cache;
use super::documents::DocumentCache;
use super::editions::{self, EditionReader, Keep, LoadedEdition};
use super::language_files;
use super::loaded::Project;
use super::loaded_pages::LoadedPages;
use super::pages::Depth;
use super::settings::{SETTINGS_FILES, Settings};
use crate::base::diagnostic::{Diagnostics, Reported, Result};
use crate::base::ids::IdVec;
use crate::base::parallel;
use crate::base::run::{Failure, Run};
use crate::catalog::PageId;
use crate::files::{self, SitePath};
use crate::site::hosting::Hosting;
use crate::site::runtime::Runtime;
use crate::site::{self, Edition, Routes, SitePlan, SourceSitemap};

/// A project as far as it could be loaded.
pub struct PartlyLoaded {
    pub project: Project,
    /// It fails if a language file has an error, or two files want one place. Nothing may be
    /// published then, as links would lead astray.
    pub shape: Result<(), Reported>,
}

/// The files of a site, before any is read.
pub(super) struct Listed {
    pub pages: IdVec<PageId, SitePath>,
    pub assets: Vec<SitePath>,
    pub language_files: Vec<PathBuf>,
}

impl Listed {
    pub fn find(settings: &Settings, problems: &mut Diagnostics) -> Result<Self> {
        if let Some(output) = &settings.output {
            files::refuse_same_folder(&settings.source, output)?;
            files::refuse_same_folder(&settings.data, output)?;
        }
        let found = settings.pages().find(problems)?;

        Ok(Self {
            pages: found.pages.into(),
            assets: found.assets,
            language_files: language_files::list_if_present(&settings.data)?,
        })
    }
}

/// The pages and the language files, each read on its own.
pub(super) struct Read {
    pub pages: LoadedPages,
    pub editions: Vec<LoadedEdition>,
    /// Those of the language files.
    pub problems: Diagnostics,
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
        let listed = Listed::find(settings, &mut run.problems)?;
        let read = read_files(settings, &listed, keep, cache, run);
        Ok(Self::assemble(
            settings,
            listed,
            read,
            &mut cache.documents,
            run,
        ))
    }

    /// Adds the documents, lays out the routes, and checks them.
    pub(super) fn assemble(
        settings: &Settings,
        listed: Listed,
        read: Read,
        documents: &mut DocumentCache,
        run: &mut Run,
    ) -> PartlyLoaded {
        let mut pages = read.pages;
        let mut problems = read.problems;

        let mut editions = IdVec::default();
        let mut language_files = IdVec::default();
        let source = editions.next_id();
        for loaded in editions::arrange(read.editions, pages.language(), settings, &mut problems) {
            editions.push(loaded.edition);
            language_files.push(loaded.file);
        }

        let assets = published_assets(listed.assets, settings, editions.as_slice());
        settings
            .pages()
            .add_documents(&mut pages, &assets, documents, &mut run.problems);
        settings
            .pages()
            .add_script_texts(&mut pages, &mut run.problems);

        let sitemap = match settings.base_url {
            Some(_) => SourceSitemap::read(&settings.source, &assets),
            None => SourceSitemap::default(),
        };
        let mut routes = Routes::new(SitePlan {
            base_url: settings.base_url.clone(),
            asset_layout: settings.assets,
            hreflang: settings.hreflang,
            pages: listed.pages,
            own_pages: pages.own_pages(),
            assets,
            documents: pages.documents.plan(),
            editions,
            source,
        });

        let facts: Vec<_> = pages.sound().collect();
        let compile = |id: PageId| Some((id, pages.get(id).ok()?));
        let sample: Vec<_> = site::sample(&facts)
            .into_par_iter()
            .filter_map(compile)
            .collect();
        routes.learn_link_style(&sample);
        routes.learn_conventions(&facts, &sitemap, &mut problems);
        if !is_for_html_generate(settings) {
            editions::refuse_twin_files(routes.editions.as_slice(), &mut problems);
            routes.check(&mut problems);
        }

        let project_folder = settings.file.as_deref().and_then(Path::parent);
        let project_folder = project_folder.unwrap_or(Path::new(""));
        let hosting = Hosting::read(&routes, &settings.source, project_folder, &mut problems);
        hosting.unlist_disallowed_pages(&mut routes);
        routes.policy_hashes = hosting.policy_hashes();

        let mut runtime = None;
        if settings.runtime {
            let extraction = settings.pages().extraction;
            runtime = Some(Runtime::new(
                &extraction,
                settings.switcher.as_ref(),
                &routes,
            ));
        }

        let shape = problems.require_no_errors();
        run.problems.extend(problems);
        let project = Self {
            folder: settings.source.clone(),
            script_texts_file: settings.script_texts.clone(),
            routes,
            pages,
            language_files,
            sitemap,
            hosting,
            inherit: settings.inherit,
            machine_text: settings.machine_text(),
            runtime,
        };
        PartlyLoaded { project, shape }
    }
}

/// Reads the pages and the language files side by side. The problems of the pages go to the run.
fn read_files(
    settings: &Settings,
    listed: &Listed,
    keep: Keep,
    cache: &mut Cache,
    run: &mut Run,
) -> Read {
    let paths = &listed.language_files;
    let page_paths = &listed.pages;
    let reader = EditionReader::new(page_paths, &cache.language_files, keep);
    let folder = settings.pages();

    let compile =
        || folder.compile_changed(page_paths.as_slice(), Depth::Links, &mut cache.pages, run);
    let (pages, results) =
        parallel::few_at_a_time(paths, compile, |path, problems| reader.read(path, problems));

    let mut editions = Vec::new();
    let mut problems = Diagnostics::default();
    let mut to_cache = Vec::new();
    for (path, finished) in paths.iter().zip(results) {
        problems.extend(finished.problems);
        if let Some(edition) = finished.result.edition {
            editions.push(edition);
        }
        if let Some(cached) = finished.result.to_cache {
            to_cache.push((path.clone(), cached));
        }
    }
    cache.language_files.replace(to_cache);
    Read {
        pages,
        editions,
        problems,
    }
}

/// The project's own files may lie among the pages, but are no part of the site.
fn published_assets(
    mut assets: Vec<SitePath>,
    settings: &Settings,
    editions: &[Edition],
) -> Vec<SitePath> {
    let language_files = editions
        .iter()
        .filter_map(|edition| edition.file.as_deref());
    let private: Vec<PathBuf> = language_files
        .chain(settings.file.as_deref())
        .chain(settings.glossary.as_deref())
        .chain(settings.script_texts.as_deref())
        .map(files::resolved)
        .collect();

    let is_private = |asset: &SitePath| {
        // The extension comes first, because resolving a path asks the disk.
        if !asset.has_extension(&["yaml", "yml", "toml", "json", "csv", "tsv", "txt"]) {
            return false;
        }
        SETTINGS_FILES.contains(&asset.name())
            || private.contains(&files::resolved(&asset.under(&settings.source)))
    };
    assets.retain(|asset| !is_private(asset));
    assets
}

/// Whether the files are templates and their data outside any project. `html generate` has rules
/// of its own for where pages go, so those of `build` do not bind them.
fn is_for_html_generate(settings: &Settings) -> bool {
    let has_source_text = |folder: &Path| folder.join("data.yaml").is_file();
    settings.output.is_none()
        && (has_source_text(&settings.source) || has_source_text(&settings.data))
}
