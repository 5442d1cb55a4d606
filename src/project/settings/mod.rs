//! A project's settings. Flags beat `BOB_*` variables, which beat the file, which beats the defaults.
//!
//! To add a setting, add one entry to the table below:
//!
//! ```text
//! /// Whether the source language sits at the root, or in a folder like the others.
//! source_at_root: bool = boolean(true),
//! ```
//!
//! That makes the field `settings.source_at_root`, the key of that name in the settings file, the
//! variable `BOB_SOURCE_AT_ROOT`, a row of `bob config`, and `settings.origin.source_at_root`, which
//! says where the value came from. After the `=` stands the setting's kind with its default. A kind
//! is a method of [`entry::Entry`], which reads and checks the value. Flags are in `cli/args/`.
//!
//! The comment is also what an editor shows for the key, through `bob config --schema`. A type that
//! no setting has had before needs a line in `schema.rs`.

mod block;
mod entry;
mod file;
mod layers;
mod schema;
mod table;
mod translate;
mod tree;

use std::path::{Path, PathBuf};

use super::advertising::Percent;
use super::bundling::Bundling;
use super::mirroring::{Mirror, Rtl};
use super::pages::PageFolder;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::language::Language;
use crate::catalog::glossary::Glossary;
use crate::catalog::resolve::MachineText;
use crate::files::SiteGlob;
use crate::html::Selector;
use crate::message::Segments;
use crate::site::{Assets, BaseUrl, HostKey, HostPattern, Hreflang, Switcher};
use crate::template::{AttributeRule, Extraction};
use layers::Layers;
use table::{Table, define_settings};

pub use entry::{Origin, Row};
pub use file::{SETTINGS_FILES, SettingsFile};
pub use schema::schema;
pub use translate::{TranslateFlags, TranslateSettings};
pub use tree::Node;

pub const DEFAULT_DATA: &str = "languages";
pub const DEFAULT_OUTPUT: &str = "dist";

define_settings! {
    /// Where a project's files are, and how its site is to be built.
    pub struct Settings, PerSetting {
        /// The folder of the pages and assets.
        source: PathBuf = folder("."),
        /// The folder of the language files.
        data: PathBuf = folder(DEFAULT_DATA),
        /// The folder of the built site.
        output: Option<PathBuf> = optional_folder(DEFAULT_OUTPUT),
        /// The folder of the templates.
        templates: Option<PathBuf> = optional_folder(".bob/templates"),
        /// The language of the pages, if it is not their most common `<html lang>`.
        source_language: Option<Language> = optional(),
        /// Whether the source language sits at the root, or in a folder like the others.
        source_at_root: bool = boolean(true),
        /// The address at which the site is published.
        base_url: Option<BaseUrl> = optional(),
        /// Whether a page's other languages are named in its head, or in the sitemap.
        hreflang: Hreflang = one("head"),
        /// An address for each language, which then is a whole site of its own.
        hosts: Vec<(HostKey, HostPattern)> = map(),
        /// Whether all languages share the assets, or each folder has a copy.
        assets: Assets = one("shared"),
        /// Where every page gets a language menu: `floating`, or a selector.
        switcher: Option<Switcher> = optional(),
        /// Globs of the files that are not published.
        exclude: Vec<SiteGlob> = list(),
        /// Globs of the pages that are copied once, unchanged.
        verbatim: Vec<SiteGlob> = list(),
        /// Globs of the feeds, web manifests and search indexes to write in each language.
        documents: Vec<SiteGlob> = list(),
        /// Whether pages get the script that translates what their own scripts draw.
        runtime: bool = boolean(false),
        /// The file of the texts that only scripts have.
        script_texts: Option<PathBuf> = optional_file(),
        /// Whether a page under `de/` whose `lang` is German is that language's own.
        own_pages: bool = boolean(false),
        /// The share of a page's words that must be translated before search engines hear of it.
        advertise_at: Option<Percent> = optional(),
        /// `mirror` puts stylesheets through rtlcss for right-to-left languages.
        rtl: Option<Rtl> = optional(),
        /// Whether `de-AT` takes from `de` what it does not translate itself.
        inherit: bool = boolean(false),
        /// Whether a language file asks for equal text once, be it title, meta, alt or heading.
        ask_once: bool = boolean(false),
        /// What makes one message: a whole sentence, or each text node.
        segments: Segments = one("sentence"),
        /// More attributes to translate, each as `SELECTOR=NAME`.
        attributes: Vec<AttributeRule> = list(),
        /// Selectors of what stays untranslated.
        skip: Vec<Selector> = list(),
        /// Whether text without a letter, such as `61` or `$3.50`, stays as it is.
        skip_numbers: bool = boolean(false),
        /// Whether code inside a sentence is one placeholder.
        code_placeholders: bool = boolean(false),
        /// Whether the prose of JSON-LD and of `itemprop` metas is offered for translating.
        structured_data: bool = boolean(false),
        /// Whether code and untranslated text keep their direction on a page of the other one.
        isolate: bool = boolean(false),
        /// The esbuild program, if it is not the one in `node_modules` or on `PATH`.
        esbuild: Option<PathBuf> = program(),
        /// The rtlcss program, if it is not the one in `node_modules` or on `PATH`.
        rtlcss: Option<PathBuf> = program(),
        /// The CSV file that says how terms are to be translated.
        glossary: Option<PathBuf> = optional_file(),
        /// Whether pages show machine translations that no person has confirmed.
        publish_machine: bool = boolean(true),
        /// How `bob translate` gets its translations.
        translate: TranslateSettings = block(),
    }

    other_fields {
        /// The settings file, if there is one.
        file: Option<PathBuf>,
        /// Whether `--development` was given. It is for one run, so it has no key.
        is_development: bool,
    }
}

/// What the command line says about each setting.
pub type Flags = PerSetting<Node>;

/// The settings, and the rows of `bob config`, which show wrong values too.
pub struct Resolved {
    pub settings: Result<Settings, Reported>,
    pub rows: Vec<Row>,
}

impl Settings {
    /// Takes each setting from the strongest place that gives it. Only that value is checked.
    pub fn resolve(
        file: Option<SettingsFile>,
        flags: Flags,
        problems: &mut Diagnostics,
    ) -> Resolved {
        let layers = Layers::new(file, flags.into_tree());
        let mut rows = Vec::new();

        let mut settings =
            problems.unless_failed(|problems| Self::read(&layers, &mut rows, problems));
        if let Ok(settings) = &mut settings {
            settings.file = layers.file_path;
        }
        Resolved { settings, rows }
    }

    /// The folder of the built site, also where nothing names one.
    pub fn output(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new(DEFAULT_OUTPUT))
    }

    /// The pages of the site.
    pub fn pages(&self) -> PageFolder {
        self.pages_in(&self.source)
    }

    /// The pages in `folder`, without those that bob itself has written there.
    pub fn pages_in(&self, folder: &Path) -> PageFolder {
        let written_by_bob = [self.output.clone(), self.templates.clone()];

        PageFolder {
            folder: folder.to_owned(),
            passed_over: written_by_bob.into_iter().flatten().collect(),
            exclude: self.exclude.clone(),
            verbatim: self.verbatim.clone(),
            documents: self.documents.clone(),
            script_texts: self.script_texts.clone(),
            has_own_pages: self.own_pages,
            ask_once: self.ask_once,
            language: self.source_language.clone(),
            switcher: self.switcher.clone(),
            extraction: Extraction {
                segments: self.segments,
                attributes: self.attributes.clone(),
                skip: self.skip.clone(),
                skip_numbers: self.skip_numbers,
                code_placeholders: self.code_placeholders,
                structured_data: self.structured_data,
                isolate: self.isolate,
            },
        }
    }

    pub fn mirror(&self) -> Mirror {
        Mirror::new(self.rtl, self.rtlcss.as_deref(), &self.source)
    }

    pub fn machine_text(&self) -> MachineText {
        if self.publish_machine {
            MachineText::Published
        } else {
            MachineText::Withheld
        }
    }

    /// The glossary, which is empty if the settings name none. `languages` are the project's.
    pub fn read_glossary(
        &self,
        source: &Language,
        languages: &[Language],
        problems: &mut Diagnostics,
    ) -> Result<Glossary, Reported> {
        match &self.glossary {
            Some(path) => Glossary::read(path, source, languages, problems),
            None => Ok(Glossary::default()),
        }
    }

    pub fn bundling(&self) -> Bundling {
        Bundling {
            esbuild: self.esbuild.clone(),
            is_development: self.is_development,
            base_url: self.base_url.clone(),
        }
    }
}
