//! Finds the pages and assets of a site, and reads a page.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::digest::Digest;
use crate::base::language::Language;
use crate::base::source::SourceFile;
use crate::features::CompileOptions;
use crate::files::{self, FoundFiles, SiteGlob, SitePath};
use crate::settings::Settings;

/// Where the pages are, and what to take from them.
pub struct PageFolder {
    pub folder: PathBuf,
    pub options: CompileOptions,
    /// Folders that hold no pages of the site, should they lie inside.
    pub passed_over: Vec<PathBuf>,
    /// The files that are no part of the site.
    exclude: Vec<SiteGlob>,
    /// The pages that count as assets.
    verbatim: Vec<SiteGlob>,
    /// The project's own files, which may lie among the pages.
    pub(super) private: Vec<PathBuf>,
    /// The assets that are written in each language.
    pub(super) documents: Vec<SiteGlob>,
    /// The file of the texts that only scripts have.
    pub(super) script_texts: Option<PathBuf>,
    /// Whether a page in the folder of its language is that language's own.
    pub(super) has_own_pages: bool,
    /// Whether language files list equal text once.
    pub(super) ask_once: bool,
    /// The language of the pages, if the settings name it.
    pub(super) language: Option<Language>,
}

impl PageFolder {
    /// The pages of the site, without those that bob itself has written among them.
    pub fn of(settings: &Settings) -> Self {
        let written_by_bob = [&settings.output, &settings.templates];
        let private = [&settings.file, &settings.glossary, &settings.script_texts];

        Self {
            folder: settings.source.clone(),
            options: CompileOptions {
                extraction: settings.extraction(),
                switcher: settings.switcher.clone(),
                has_documents: !settings.documents.is_empty(),
                is_prepared: false,
            },
            passed_over: written_by_bob.into_iter().flatten().cloned().collect(),
            exclude: settings.exclude.clone(),
            verbatim: settings.verbatim.clone(),
            private: private.into_iter().flatten().cloned().collect(),
            documents: settings.documents.clone(),
            script_texts: settings.script_texts.clone(),
            has_own_pages: settings.own_pages,
            ask_once: settings.ask_once,
            language: settings.source_language.clone(),
        }
    }

    /// The templates that `template prepare` has written into `folder`.
    pub fn of_templates(settings: &Settings, folder: &Path) -> Self {
        let mut templates = Self::of(settings);
        templates.folder = folder.to_owned();
        templates.options.is_prepared = true;
        templates.options.has_documents = false;
        templates.documents.clear();
        templates.script_texts = None;
        templates
    }

    /// The digest of all that decides what a page or document compiles to, besides its content.
    pub(super) fn digest(&self) -> Digest {
        Digest::of(&(&self.folder, &self.options))
    }

    pub fn find(&self, problems: &mut Diagnostics) -> Result<FoundFiles> {
        let mut found = files::walk(&self.folder, &self.passed_over, problems)?;

        let is_published = |file: &SitePath| !SiteGlob::any_covers(&self.exclude, file);
        found.pages.retain(is_published);
        found.assets.retain(is_published);

        let is_verbatim = |page: &mut SitePath| SiteGlob::any_covers(&self.verbatim, page);
        found.assets.extend(found.pages.extract_if(.., is_verbatim));

        if found.pages.is_empty() {
            let warning =
                Diagnostic::warning(format!("there are no pages in {}", self.folder.display()));
            problems.push(warning.hint("pages end in .html, .htm or .xhtml; check --input"));
        }
        Ok(found)
    }

    /// Where these files of the site are on the disk.
    pub fn paths(&self, files: &[SitePath]) -> Vec<PathBuf> {
        files.iter().map(|file| file.under(&self.folder)).collect()
    }

    pub fn read(
        &self,
        page: &SitePath,
        problems: &mut Diagnostics,
    ) -> Result<SourceFile, Reported> {
        let file = files::read_page(&page.under(&self.folder), problems);
        problems.record(file)
    }
}

/// The most common language, and of equally common ones the first. English if there is none.
pub fn site_language<'l>(languages: impl Iterator<Item = &'l Language>) -> Language {
    let mut counts = IndexMap::<&Language, usize>::new();
    for language in languages {
        *counts.entry(language).or_default() += 1;
    }

    // Of equal counts `max_by_key` takes the last, hence the reversal.
    match counts.into_iter().rev().max_by_key(|(_, count)| *count) {
        Some((language, _)) => language.clone(),
        None => Language::english(),
    }
}
