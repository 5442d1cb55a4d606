//! Loads the pages and the language files side by side, and puts the languages in order.

use std::path::PathBuf;

use super::cache::Cache;
use super::cached::Input;
use super::page_folder::PageFolder;
use super::purpose::Purpose;
use super::sectioned_file::{OpenFile, SectionedFile};
use super::sources::Sources;
use super::{language_files, outline};
use crate::base::diagnostic::{Diagnostics, Reported, Result};
use crate::base::digest::{Digest, Digester};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::run::Run;
use crate::base::{limits, parallel};
use crate::catalog::DataFile;
use crate::catalog::resolve::MachineText;
use crate::files;
use crate::render::Translator;
use crate::routes::EditionId;
use crate::settings::Settings;

/// The files of a project as they were at one moment.
pub struct Workspace {
    pub sources: Sources,
    pub languages: IdVec<EditionId, LanguageData>,
    pub machine_text: MachineText,
    /// It fails if a language file has an error, and so is missing from `languages`.
    pub has_all_languages: Result<(), Reported>,
}

/// A language with its file.
pub struct LanguageData {
    pub language: Language,
    pub file: SectionedFile,
    /// The languages from which it inherits what it does not translate, the nearest first.
    pub parents: Vec<EditionId>,
}

/// The files of a language and of those that it inherits from, ready to render with.
pub struct OpenLanguage<'w> {
    pub own: OpenFile<'w>,
    pub parents: Vec<OpenFile<'w>>,
    machine_text: MachineText,
}

/// The same files, each parsed whole as it is on the disk now.
pub struct WholeLanguage {
    pub data: DataFile,
    parents: Vec<DataFile>,
    /// None of them has changed since the workspace was loaded.
    pub is_as_loaded: bool,
}

/// The data files of a folder, each with the language that it states.
struct DataFiles {
    files: Vec<(Option<Language>, SectionedFile)>,
    problems: Diagnostics,
}

impl Workspace {
    /// The source language comes first, with or without a file, and then the others by their tags.
    pub fn load(
        settings: &Settings,
        purpose: Purpose,
        cache: &mut Cache,
        run: &mut Run,
    ) -> Result<Self> {
        if let Some(output) = &settings.output {
            files::refuse_same_folder(&settings.source, output)?;
            files::refuse_same_folder(&settings.data, output)?;
        }
        let paths = language_files::list_if_present(&settings.data)?;
        let (mut sources, mut data) = read(PageFolder::of(settings), &paths, purpose, cache, run)?;

        let mut languages = Vec::new();
        for (language, file) in data.files {
            match language {
                Some(language) => languages.push((language, file)),
                None => data.problems.push(language_files::no_language(file.name())),
            }
        }
        sources.hide_assets(languages.iter().map(|(_, file)| file.name()));

        let source = sources.language();
        if !languages.iter().any(|(language, _)| *language == source) {
            languages.push((source.clone(), SectionedFile::default()));
        }
        languages.sort_by_cached_key(|(language, _)| (*language != source, language.to_string()));

        Ok(Self::new(sources, languages, settings, data.problems, run))
    }

    /// Prepared templates, with a language for each of these data files. Several may have the same
    /// one, and a file that states none counts as the source's.
    pub fn of_templates(
        templates: PageFolder,
        paths: &[PathBuf],
        settings: &Settings,
        run: &mut Run,
    ) -> Result<Self> {
        let (sources, data) = read(templates, paths, Purpose::Build, &mut Cache::default(), run)?;

        let mut languages = Vec::new();
        for (language, file) in data.files {
            languages.push((language.unwrap_or_else(|| sources.language()), file));
        }
        Ok(Self::new(sources, languages, settings, data.problems, run))
    }

    fn new(
        sources: Sources,
        files: Vec<(Language, SectionedFile)>,
        settings: &Settings,
        problems: Diagnostics,
        run: &mut Run,
    ) -> Self {
        let mut languages = IdVec::default();
        for (language, file) in files {
            let parents = Vec::new();
            languages.push(LanguageData {
                language,
                file,
                parents,
            });
        }
        if settings.inherit {
            for id in languages.ids() {
                languages[id].parents = parents_of(id, &languages, &sources.language());
            }
        }

        let has_all_languages = problems.require_no_errors();
        run.problems.extend(problems);
        Self {
            sources,
            languages,
            machine_text: settings.machine_text(),
            has_all_languages,
        }
    }

    /// The editions that `--lang` leaves in.
    pub fn chosen(&self, chosen: &[Language]) -> Vec<EditionId> {
        let is_chosen =
            |id: &EditionId| language_files::is_chosen(&self.languages[*id].language, chosen);
        self.languages.ids().filter(is_chosen).collect()
    }

    /// A language, and then those that it inherits from.
    pub fn lineage(&self, edition: EditionId) -> impl Iterator<Item = &LanguageData> {
        let own = &self.languages[edition];
        let parents = own.parents.iter().map(|&parent| &self.languages[parent]);
        std::iter::once(own).chain(parents)
    }

    /// The digest of a language and of all files that its texts are looked up in.
    pub fn digest_of(&self, edition: EditionId) -> Digest {
        let mut digester = Digester::default();
        for data in self.lineage(edition) {
            digester.add(&(&data.language, &data.file.path, data.file.digest));
        }
        digester.finish()
    }

    pub fn open(&self, edition: EditionId) -> Result<OpenLanguage<'_>, Reported> {
        let parents = self
            .lineage(edition)
            .skip(1)
            .map(|parent| parent.file.open());
        Ok(OpenLanguage {
            own: self.languages[edition].file.open()?,
            parents: parents.collect::<Result<_, _>>()?,
            machine_text: self.machine_text,
        })
    }

    /// The files that a language inherits from, each parsed whole as it is on the disk now.
    pub fn read_parents(
        &self,
        edition: EditionId,
        problems: &mut Diagnostics,
    ) -> Result<Vec<DataFile>, Reported> {
        let parents = self.lineage(edition).skip(1);
        parents
            .map(|parent| Ok(parent.file.read_whole(problems)?.0))
            .collect()
    }

    pub fn read_whole(
        &self,
        edition: EditionId,
        problems: &mut Diagnostics,
    ) -> Result<WholeLanguage, Reported> {
        let (data, mut is_as_loaded) = self.languages[edition].file.read_whole(problems)?;

        let mut parents = Vec::new();
        for parent in self.lineage(edition).skip(1) {
            let (parent, is_same) = parent.file.read_whole(problems)?;
            parents.push(parent);
            is_as_loaded &= is_same;
        }
        Ok(WholeLanguage {
            data,
            parents,
            is_as_loaded,
        })
    }
}

impl OpenLanguage<'_> {
    pub fn translator(&self, problems: &mut Diagnostics) -> Result<Translator<'_>, Reported> {
        Translator::new(&self.own, &self.parents, self.machine_text, problems)
    }
}

impl WholeLanguage {
    pub fn parents(&self) -> Vec<&DataFile> {
        self.parents.iter().collect()
    }
}

/// The problems of the pages go to the run at once, so that they come first.
fn read(
    folder: PageFolder,
    paths: &[PathBuf],
    purpose: Purpose,
    cache: &mut Cache,
    run: &mut Run,
) -> Result<(Sources, DataFiles)> {
    let look_at = |path: &PathBuf| Input::new(path.clone(), limits::DATA_BYTES);
    let inputs: Vec<Input> = paths.iter().map(look_at).collect();
    let is_kept = purpose.keeps_language_files(inputs.iter().map(|input| input.bytes).sum());

    let earlier = std::mem::take(&mut cache.language_files);
    let load_sources = || Sources::load(folder, purpose, cache, run);
    let (sources, results) = parallel::few_at_a_time(&inputs, load_sources, |input, problems| {
        outline::read(input, earlier.get(&input.path), is_kept, problems)
    });
    let sources = sources?;

    let mut files = Vec::new();
    let mut problems = Diagnostics::default();
    for (path, finished) in paths.iter().zip(results) {
        problems.extend(finished.problems);
        let Ok(cached) = finished.result else {
            continue;
        };

        if let Some(outline) = &cached.value {
            let file = SectionedFile::new(path, cached.fingerprint.digest, outline, &sources.late);
            files.push((outline.language.clone(), file));
        }
        cache.language_files.insert(path.clone(), cached);
    }
    Ok((sources, DataFiles { files, problems }))
}

/// `data.yaml` is the source text, which neither inherits nor is inherited from.
fn parents_of(
    edition: EditionId,
    languages: &IdVec<EditionId, LanguageData>,
    source: &Language,
) -> Vec<EditionId> {
    let is_translation = |id: EditionId| !DataFile::is_prepared(languages[id].file.name());
    if !is_translation(edition) {
        return Vec::new();
    }

    let mut parents = Vec::new();
    for wanted in language_files::inherited_languages(&languages[edition].language, source) {
        let is_wanted = |&id: &EditionId| is_translation(id) && languages[id].language == wanted;
        parents.extend(languages.ids().find(is_wanted));
    }
    parents
}
