//! Translates one language: reads its file, plans, and sets the engine to work.

use std::path::Path;
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::answers::{self, RedoId, Signature};
use super::plan::{self, Planner};
use super::report::Figures;
use super::saver::{Saver, Snapshot};
use super::selection::Selection;
use super::work::{Ending, Work};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Reported, count};
use crate::base::language::Language;
use crate::base::run::Run;
use crate::catalog::coverage::outdated_hint;
use crate::catalog::glossary::Glossary;
use crate::catalog::inventory::{Inventory, SiteScopes};
use crate::catalog::update::update;
use crate::catalog::{DataFile, Key, Pages};
use crate::engines::{Allowance, Setup, Task, Text, Texts};
use crate::files::{Journal, SitePath};
use crate::settings::Settings;
use crate::workspace::Sources;
use crate::workspace::language_files::{self, LanguageFile, ListedFile, is_chosen};

/// All that the languages of one run have in common.
pub struct Job<'j> {
    pub settings: &'j Settings,
    pub site: &'j Sources,
    pub targets: &'j [ListedFile],
    /// An empty list stands for all languages.
    pub chosen: &'j [Language],
    pub glossary: &'j Glossary,
    pub selection: Selection<'j>,
    pub allowance: Allowance,
    /// A dry run has none.
    pub setup: Option<Setup>,
}

impl Job<'_> {
    pub fn is_for(&self, target: &ListedFile) -> bool {
        is_chosen(&target.language, self.chosen) && target.language != self.site.language()
    }

    pub fn translate(&self, target: &ListedFile, run: &mut Run) -> Result<Ending, Reported> {
        let started = Instant::now();
        let ListedFile { language, path } = target;
        let (journal, lines) = self.open_journal(path, &mut run.problems)?;

        let Some(file) = LanguageFile::read(path, &mut run.problems)? else {
            let error = Diagnostic::error("the file changed while bob was reading it");
            return Err(run.problems.fail(error.in_file(path).hint("run bob again")));
        };
        let parents = self.read_parents(language, &mut run.problems)?;
        let parents: Vec<&DataFile> = parents.iter().collect();
        let pages_of_parent = self.pages_of_parent(language)?;
        let selection = Selection {
            pages_of_parent: Some(&pages_of_parent),
            ..self.selection
        };

        let pages = self.site.texts_for(language)?;
        let updated = self.update(&file.data, language, &pages, &mut run.problems)?;
        let data = updated.as_ref().unwrap_or(&file.data);
        let scopes = SiteScopes::read(data, &parents, &pages, &mut run.problems);
        let items = &Inventory::new(&scopes, language, &pages).items;

        let snapshot = Snapshot {
            file: &file,
            data,
            items,
        };
        let task = self.task(language, snapshot, &mut run.problems)?;
        let redo = self.redo_id(&task);

        let planner = Planner {
            selection,
            redo,
            allowance: &self.allowance,
            recovered: answers::read_journal(&lines),
        };
        let plan = planner.plan(data, items);
        note_preformatted(&plan.texts, &mut run.problems);
        if plan.spared > 0 {
            let cause = format!(
                "{} has {} by people, which only --outdated replaces",
                path.display(),
                count(plan.spared, "outdated translation")
            );
            let hint = outdated_hint(!parents.is_empty());
            run.problems.push(Diagnostic::note(cause).hint(hint));
        }

        let (Some(setup), Some(journal)) = (&self.setup, &journal) else {
            return Ok(Ending {
                figures: Figures::of(language, &plan),
                stops_run: false,
            });
        };
        let signature = Signature {
            engine: setup.engine,
            redo,
        };
        let saver = Saver::new(self.settings, selection, &pages, &parents, snapshot);
        let mut work = Work::new(signature, journal, language, &plan, saver);
        work.pause_saving(started);

        let mut ended = Ok(());
        if !plan.texts.is_empty() {
            let translator = setup.connect(&task, &mut run.problems);
            ended = translator.and_then(|translator| work.ask(&translator, &self.allowance, run));
        }
        Ok(work.finish(ended, run))
    }

    /// The id of this `--redo`. It comes from the settings, so that a dry run counts what the real
    /// one would send.
    fn redo_id(&self, task: &Task) -> Option<RedoId> {
        if !self.selection.redoes_machine_text {
            return None;
        }
        Some(RedoId::of(&self.settings.engine_setup()?, task))
    }

    /// The file as `data update` would leave it. There is none if it is up to date, which spares
    /// parsing a large file twice.
    fn update(
        &self,
        data: &DataFile,
        language: &Language,
        pages: &Pages,
        problems: &mut Diagnostics,
    ) -> Result<Option<DataFile>, Reported> {
        let text = update(data, language, pages, self.site.rules(), problems)?.text;
        if text == data.text() {
            return Ok(None);
        }
        DataFile::parse(data.yaml().file().with_text(text), problems).map(Some)
    }

    /// The files that a language inherits from, the nearest first.
    fn parents(&self, language: &Language) -> Vec<&ListedFile> {
        if !self.settings.inherit {
            return Vec::new();
        }
        let wanted = language_files::inherited_languages(language, &self.site.language());
        let file_of = |parent: &Language| self.targets.iter().find(|one| one.language == *parent);
        wanted.iter().filter_map(file_of).collect()
    }

    fn read_parents(
        &self,
        language: &Language,
        problems: &mut Diagnostics,
    ) -> Result<Vec<DataFile>, Reported> {
        let mut files = Vec::new();
        for parent in self.parents(language) {
            if let Some(file) = language_files::read_data(&parent.path, problems)? {
                files.push(file);
            }
        }
        Ok(files)
    }

    fn pages_of_parent(&self, language: &Language) -> Result<FxHashSet<&SitePath>, Reported> {
        let mut paths = FxHashSet::default();
        for parent in self.parents(language) {
            if self.is_for(parent) {
                let pages = self.site.texts_for(&parent.language)?;
                paths.extend(pages.values().map(|page| page.path));
            }
        }
        Ok(paths)
    }

    /// The journal of a language file, and its lines. A dry run gets only the lines.
    fn open_journal(
        &self,
        path: &Path,
        problems: &mut Diagnostics,
    ) -> Result<(Option<Journal>, String), Reported> {
        if self.setup.is_none() {
            return Ok((None, problems.record(Journal::peek(path))?));
        }
        let (journal, lines) = problems.record(Journal::open(path))?;
        Ok((Some(journal), lines))
    }

    fn task(
        &self,
        language: &Language,
        snapshot: Snapshot,
        problems: &mut Diagnostics,
    ) -> Result<Task, Reported> {
        Ok(Task {
            source: self.site.language(),
            target: language.clone(),
            formality: self.settings.translate.formality,
            instructions: self.settings.translate.instructions.clone(),
            terms: problems.record(self.glossary.terms_for(language))?,
            examples: plan::examples(snapshot.items),
        })
    }
}

/// A `pre` may hold a poem as well as a program, so only the user can tell bob to leave it alone.
fn note_preformatted(texts: &Texts, problems: &mut Diagnostics) {
    let is_preformatted =
        |text: &&Text| matches!(text.entry.key, Key::Text(_)) && text.source().contains('\n');
    if let Some(first) = texts.values().find(is_preformatted) {
        let note = Diagnostic::note("preformatted text is translated too, also if it is code")
            .place(Place::new(first.page.file, first.entry.span))
            .hint("`skip: [pre]` in the settings leaves it as it is");
        problems.push(note);
    }
}
