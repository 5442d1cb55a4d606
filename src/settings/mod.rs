//! What a project may say, in its settings file, in `BOB_*` variables and by flags.
//!
//! To add a setting, add a field to [`Settings`]. That makes the key of that name, its variable, a
//! row of `bob config`, and an entry of `bob config --schema` with the field's comment. A default
//! other than off or empty goes into `defaults.rs`, a new type into `schema.rs`, and a flag into
//! [`Flags`] and `cli/args/`.
//!
//! | Step | File |
//! |---|---|
//! | Read YAML, TOML or JSON into a tree whose values know their lines | `file`, `tree` |
//! | Choose each key's strongest value, and check it | `resolve`, `defaults` |

mod defaults;
mod file;
mod origin;
mod resolve;
mod schema;
mod translate;
mod tree;

use std::path::{Path, PathBuf};

pub use defaults::{DEFAULT_DATA, DEFAULT_OUTPUT, DefaultsVersion};
pub use file::{SETTINGS_FILES, SettingsFile};
pub use origin::{Origin, Origins};
pub use resolve::{Resolved, Row};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
pub use translate::{TranslateFlags, TranslateSettings};

use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::language::Language;
use crate::catalog::coverage::Percent;
use crate::catalog::glossary::Glossary;
use crate::catalog::resolve::MachineText;
use crate::engines::Setup;
use crate::features::bundles::Bundling;
use crate::features::menu::Switcher;
use crate::features::rtl::Rtl;
use crate::features::runtime::RuntimeChoice;
use crate::features::seo::Hreflang;
use crate::files::SiteGlob;
use crate::html::Selector;
use crate::message::Segments;
use crate::routes::hosts::{HostKey, HostPattern};
use crate::routes::{AssetLayout, BaseUrl};
use crate::template::{AttributeRule, Extraction};

/// Where a project's files are, and how its site is to be built.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct Settings {
    /// Which set of defaults the other settings have. `2` turns on all that a new project wants.
    #[expect(
        dead_code,
        reason = "it takes effect while the other settings are read"
    )]
    defaults: DefaultsVersion,
    /// The folder of the pages and assets.
    #[schemars(schema_with = "schema::path")]
    pub source: PathBuf,
    /// The folder of the language files.
    #[schemars(schema_with = "schema::path")]
    pub data: PathBuf,
    /// The folder of the built site.
    #[schemars(schema_with = "schema::path")]
    pub output: Option<PathBuf>,
    /// The folder of the templates.
    #[schemars(schema_with = "schema::path")]
    pub templates: Option<PathBuf>,
    /// The language of the pages, if it is not their most common `<html lang>`.
    pub source_language: Option<Language>,
    /// Whether the source language sits at the root, or in a folder like the others.
    pub source_at_root: bool,
    /// The address at which the site is published.
    pub base_url: Option<BaseUrl>,
    /// Whether a page's other languages are named in its head, or in the sitemap.
    pub hreflang: Hreflang,
    /// An address for each language, which then is a whole site of its own.
    #[schemars(schema_with = "schema::hosts")]
    pub hosts: Vec<(HostKey, HostPattern)>,
    /// Whether all languages share the assets, or each folder has a copy.
    pub assets: AssetLayout,
    /// Where every page gets a language menu: `floating`, or a selector.
    pub switcher: Option<Switcher>,
    /// Globs of the files that are not published.
    pub exclude: Vec<SiteGlob>,
    /// Globs of the pages that are copied once, unchanged.
    pub verbatim: Vec<SiteGlob>,
    /// Globs of the feeds, web manifests and search indexes to write in each language.
    pub documents: Vec<SiteGlob>,
    /// Whether pages get the script that translates what their own scripts draw.
    pub runtime: bool,
    /// The file of the texts that only scripts have.
    #[schemars(schema_with = "schema::path")]
    pub script_texts: Option<PathBuf>,
    /// Whether a page under `de/` whose `lang` is German is that language's own.
    pub own_pages: bool,
    /// The share of a page's words that must be translated before search engines hear of it.
    pub advertise_at: Option<Percent>,
    /// `mirror` puts stylesheets through rtlcss for right-to-left languages.
    pub rtl: Option<Rtl>,
    /// Whether `de-AT` takes from `de` what it does not translate itself.
    pub inherit: bool,
    /// Whether a language file asks for equal text once, be it title, meta, alt or heading.
    pub ask_once: bool,
    /// What makes one message: a whole sentence, or each text node.
    pub segments: Segments,
    /// More attributes to translate, each as `SELECTOR=NAME`.
    pub attributes: Vec<AttributeRule>,
    /// Selectors of what stays untranslated.
    pub skip: Vec<Selector>,
    /// Whether text without a letter, such as `61` or `$3.50`, stays as it is.
    pub skip_numbers: bool,
    /// Whether code inside a sentence is one placeholder.
    pub code_placeholders: bool,
    /// Whether the prose of JSON-LD and of `itemprop` metas is offered for translating.
    pub structured_data: bool,
    /// Whether code and untranslated text keep their direction on a page of the other one.
    pub isolate: bool,
    /// The esbuild program, if it is not the one in `node_modules` or on `PATH`.
    #[schemars(schema_with = "schema::program")]
    pub esbuild: Option<PathBuf>,
    /// The rtlcss program, if it is not the one in `node_modules` or on `PATH`.
    #[schemars(schema_with = "schema::program")]
    pub rtlcss: Option<PathBuf>,
    /// The CSV file that says how terms are to be translated.
    #[schemars(schema_with = "schema::path")]
    pub glossary: Option<PathBuf>,
    /// Whether pages show machine translations that no person has confirmed.
    pub publish_machine: bool,
    /// How `bob translate` gets its translations.
    pub translate: TranslateSettings,

    #[serde(skip)]
    pub origin: Origins,
    /// The settings file, if there is one.
    #[serde(skip)]
    pub file: Option<PathBuf>,
    /// Whether `--development` was given. It is for one run, so it has no key.
    #[serde(skip)]
    pub is_development: bool,
}

/// The settings that the command line gives, as they were typed.
#[derive(Default, Serialize)]
pub struct Flags {
    pub source: Option<String>,
    pub data: Option<String>,
    pub output: Option<String>,
    pub templates: Option<String>,
    pub source_language: Option<Language>,
    pub source_at_root: Option<bool>,
    pub base_url: Option<String>,
    pub segments: Option<String>,
    pub attributes: Vec<String>,
    pub skip: Vec<String>,
    pub esbuild: Option<String>,
    pub translate: TranslateFlags,
}

/// The JSON Schema of a settings file, from which editors offer completion.
pub fn json_schema() -> serde_json::Value {
    schema::for_editors(&schema::keys_of::<Settings>(), &defaults::for_a_project())
}

impl Settings {
    /// Takes each setting from the strongest place that gives it. Only that value is checked.
    pub fn resolve(
        file: Option<SettingsFile>,
        flags: &Flags,
        problems: &mut Diagnostics,
    ) -> Resolved<Self> {
        let path = file.as_ref().map(|file| file.path.clone());
        let mut resolved = resolve::resolve::<Self>(file, flags, problems);

        if let Ok(settings) = &mut resolved.settings {
            settings.origin = resolved.origins;
            settings.file = path;
        }
        resolved
    }

    /// How to reach the engine. There is none until one is chosen.
    pub fn engine_setup(&self) -> Option<Setup> {
        self.translate.setup(self.origin.translate)
    }

    /// The folder of the built site, also where nothing names one.
    pub fn output(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new(DEFAULT_OUTPUT))
    }

    /// The folder of the settings file, or else the current one.
    pub fn project_folder(&self) -> &Path {
        self.file
            .as_deref()
            .and_then(Path::parent)
            .unwrap_or(Path::new(""))
    }

    /// Which texts of a page are for translating.
    pub fn extraction(&self) -> Extraction {
        Extraction {
            segments: self.segments,
            attributes: self.attributes.clone(),
            skip: self.skip.clone(),
            skip_numbers: self.skip_numbers,
            code_placeholders: self.code_placeholders,
            structured_data: self.structured_data,
            isolate: self.isolate,
        }
    }

    pub fn runtime_choice(&self) -> RuntimeChoice {
        if self.runtime {
            RuntimeChoice::On
        } else if self.origin.runtime == Origin::Default {
            let has_script_texts = self.script_texts.is_some();
            RuntimeChoice::Unset { has_script_texts }
        } else {
            RuntimeChoice::Declined
        }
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
            input: self.source.clone(),
            output: self.output().to_owned(),
            is_optional: false,
            esbuild: self.esbuild.clone(),
            is_development: self.is_development,
            base_url: self.base_url.clone(),
        }
    }
}
