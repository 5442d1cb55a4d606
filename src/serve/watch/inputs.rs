//! The files that a preview is made from, and surveys of them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::files::{SitePath, Survey};
use crate::settings::{SETTINGS_FILES, Settings};
use crate::workspace::PageFolder;

const LANGUAGE_FILE_TYPES: [&str; 2] = ["yaml", "yml"];
/// A new file of such a type can change what an import without an extension means.
const MODULE_TYPES: [&str; 9] = ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx", "css"];
/// esbuild reads these in the folders above a script, but does not list them as its inputs.
const SCRIPT_SETTINGS: [&str; 3] = ["package.json", "tsconfig.json", "jsconfig.json"];

/// Where a project's files are.
#[derive(PartialEq)]
pub struct Inputs {
    pub source: PathBuf,
    pub data: PathBuf,
    passed_over: Vec<PathBuf>,
    settings_file: Option<PathBuf>,
    script_texts: Option<PathBuf>,
    /// The files that esbuild has read.
    pub imports: BTreeSet<PathBuf>,
}

/// The state of all of a project's files at one moment.
#[derive(Clone)]
pub struct Surveys {
    pub site: Rc<Survey>,
    pub languages: Rc<Survey>,
    pub settings: Rc<Survey>,
    pub imports: Rc<Survey>,
}

impl Inputs {
    pub fn of(settings: &Settings) -> Self {
        Self {
            source: settings.source.clone(),
            data: settings.data.clone(),
            passed_over: PageFolder::of(settings).passed_over,
            settings_file: settings.file.clone(),
            script_texts: settings.script_texts.clone(),
            imports: BTreeSet::new(),
        }
    }

    /// Takes over the places that the settings name, and tells whether any is another.
    pub fn update(&mut self, settings: &Settings) -> bool {
        let imports = std::mem::take(&mut self.imports);
        let new = Self::of(settings);
        let is_same = *self == new;

        *self = Self { imports, ..new };
        !is_same
    }

    pub fn survey(&self) -> Surveys {
        let mut site = Survey::default();
        site.add_site(&self.source, &self.passed_over);

        let mut languages = Survey::default();
        languages.add_folder(&self.data, &LANGUAGE_FILE_TYPES);
        if let Some(file) = &self.script_texts {
            languages.add_file(file);
        }

        // A settings file may also appear where there was none.
        let mut settings = Survey::default();
        for name in SETTINGS_FILES {
            settings.add_file(Path::new(name));
        }
        if let Some(file) = &self.settings_file {
            settings.add_file(file);
        }

        Surveys {
            site: Rc::new(site),
            languages: Rc::new(languages),
            settings: Rc::new(settings),
            imports: self.survey_imports(),
        }
    }

    pub fn survey_imports(&self) -> Rc<Survey> {
        let mut survey = Survey::default();
        let mut own_folders = BTreeSet::new();
        for import in &self.imports {
            survey.add_file(import);
            if !is_installed(import)
                && let Some(folder) = import.parent()
            {
                own_folders.insert(folder);
            }
        }

        let mut folders_above = BTreeSet::new();
        for folder in own_folders {
            survey.add_folder(folder, &MODULE_TYPES);
            folders_above.extend(folder.ancestors());
        }

        for folder in folders_above {
            for name in SCRIPT_SETTINGS {
                let file = folder.join(name);
                if file.is_file() {
                    survey.add_file(&file);
                }
            }
        }
        Rc::new(survey)
    }
}

impl Surveys {
    pub fn all(&self) -> [&Survey; 4] {
        [&self.site, &self.languages, &self.settings, &self.imports]
    }

    pub fn has_pages(&self) -> bool {
        self.site.files.keys().any(|path| is_page(path))
    }
}

/// Whether a file is a page, or may be a language file.
pub fn is_page_or_language_file(path: &Path) -> bool {
    name_of(path).is_some_and(|name| name.is_page() || name.has_extension(&LANGUAGE_FILE_TYPES))
}

pub fn is_page(path: &Path) -> bool {
    name_of(path).is_some_and(|name| name.is_page())
}

/// Whether a path lies in an npm package.
pub fn is_installed(path: &Path) -> bool {
    path.iter().any(|name| name == "node_modules")
}

fn name_of(path: &Path) -> Option<SitePath> {
    SitePath::from_disk(path.file_name()?.as_ref())
}
