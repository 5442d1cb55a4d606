//! Watches the sources, and publishes a new preview when they change.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, SystemTime};

use notify::event::{AccessKind, AccessMode};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};
use tokio::sync::watch::Sender;

use super::Console;
use super::preview::{Preview, Snapshot};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::commands::javascript::Files;
use crate::commands::project::{Cache, Project, Settings};
use crate::commands::{Run, Unwatched, build};
use crate::files::{SitePath, resolved};
use crate::site::Audience;
use crate::site::bundle::Request;
use crate::site::translator::{Tallies, Translator};

/// An editor saves in several steps; this long without one means that it is done.
const SETTLED: Duration = Duration::from_millis(15);
/// The check of the whole site waits this long, so that the open page is served first.
const CHECK_DELAY: Duration = Duration::from_millis(150);

pub struct Watcher<'c> {
    console: &'c dyn Console,
    settings: Settings,
    cache: Cache,
    publisher: Sender<Snapshot>,
    notifier: RecommendedWatcher,
    watched: Vec<(PathBuf, RecursiveMode)>,
    events: Receiver<Vec<PathBuf>>,
    changed: Vec<PathBuf>,
    /// The latest bundles without an error, and the tags that they were made for.
    bundles: Option<(Vec<Request>, Files)>,
    /// The problems of a preview that is published but not yet checked.
    unchecked: Option<Diagnostics>,
}

impl<'c> Watcher<'c> {
    pub fn start(
        settings: Settings,
        publisher: Sender<Snapshot>,
        console: &'c dyn Console,
    ) -> Result<Self> {
        let (sender, events) = mpsc::channel();
        let notifier = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let is_change = |event: &notify::Event| {
                !event.kind.is_access()
                    || event.kind == EventKind::Access(AccessKind::Close(AccessMode::Write))
            };
            let _ = event
                .ok()
                .filter(is_change)
                .map(|event| sender.send(event.paths));
        });
        let notifier = notifier.map_err(|error| cannot_watch(&settings.pages.folder, &error))?;
        // A restarted server must not seem to an open page like the one before.
        let epoch = SystemTime::UNIX_EPOCH
            .elapsed()
            .map_or(0, |time| time.as_millis() as u64);
        publisher.send_modify(|snapshot| (snapshot.build, snapshot.revision) = (epoch, epoch));
        let (cache, watched, changed) = Default::default();
        let mut watcher = Self {
            console,
            settings,
            cache,
            publisher,
            notifier,
            watched,
            events,
            changed,
            bundles: None,
            unchecked: None,
        };
        watcher.reload(Diagnostics::default())?;
        Ok(watcher)
    }

    /// Waits a moment for a change and takes it in, or else checks the latest preview.
    pub fn step(&mut self) {
        if !self.gather(if self.unchecked.is_some() {
            CHECK_DELAY
        } else {
            Duration::from_secs(1)
        }) {
            return self.check();
        }
        // A program that writes without pause must not keep the preview waiting.
        for _ in 0..200 {
            let Ok(paths) = self.events.recv_timeout(SETTLED) else {
                break;
            };
            self.note(paths);
        }
        let (changed, mut problems) = (std::mem::take(&mut self.changed), Diagnostics::default());
        let Some(settings) = self.console.settings(&mut problems) else {
            return self.fail(problems);
        };
        if changed
            .iter()
            .any(|path| Some(path) == settings.file.as_deref().map(resolved).as_ref())
        {
            self.cache = Cache::default();
        }
        let is_text = |path: &PathBuf| {
            path.file_name()
                .and_then(|name| SitePath::from_disk(name.as_ref()))
                .is_some_and(|name| name.is_page() || name.has_extension(&["yaml", "yml"]))
        };
        self.bundles.take_if(|_| !changed.iter().all(is_text));
        changed
            .iter()
            .take(100)
            .for_each(|path| self.cache.distrust(path));
        self.settings = settings;
        if let Err(error) = self.reload(problems.clone()) {
            problems.push(error);
            self.fail(problems);
        }
    }

    /// Whether anything that matters has changed, waiting up to `patience` for it.
    fn gather(&mut self, patience: Duration) -> bool {
        if self.changed.is_empty()
            && let Ok(paths) = self.events.recv_timeout(patience)
        {
            self.note(paths);
        }
        !self.changed.is_empty()
    }

    fn note(&mut self, paths: Vec<PathBuf>) {
        let Settings {
            pages,
            data,
            output,
            file,
            ..
        } = &self.settings;
        let (source, data, output, file) = (
            resolved(&pages.folder),
            resolved(data),
            resolved(output),
            file.as_deref().map(resolved),
        );
        let is_visible_in = |path: &Path, root: &Path| {
            path.strip_prefix(root).is_ok_and(|inner| {
                !inner
                    .iter()
                    .any(|name| name.as_encoded_bytes().starts_with(b"."))
            })
        };
        let is_entry_folder = |path: &Path| {
            self.watched
                .iter()
                .skip(3)
                .any(|(folder, _)| is_visible_in(path, folder))
        };
        let matters = |path: &PathBuf| {
            let is_input = is_visible_in(path, &source)
                || is_visible_in(path, &data)
                || Some(path) == file.as_ref()
                || is_entry_folder(path);
            is_input && (!path.starts_with(&output) || source.starts_with(&output))
        };
        let relevant: Vec<_> = paths
            .into_iter()
            .filter(matters)
            .filter(|path| self.changed.last() != Some(path))
            .collect();
        self.changed.extend(relevant);
    }

    /// The first three are the folders of the settings, the data and the pages; the rest hold scripts.
    fn watch(&mut self, entries: &[Request]) -> Result<()> {
        let Settings {
            pages, data, file, ..
        } = &self.settings;
        let parent = |path: &Path| {
            resolved(path)
                .parent()
                .map(Path::to_owned)
                .unwrap_or_default()
        };
        let source = resolved(&pages.folder);
        let data = if data.is_dir() {
            resolved(data)
        } else {
            parent(data)
        };
        let shallow = [file.as_deref().map_or_else(|| source.clone(), parent), data]
            .map(|folder| (folder, RecursiveMode::NonRecursive));
        let scripts = std::collections::BTreeSet::from_iter(
            entries.iter().map(|request| parent(&request.build.entry)),
        );
        let deep = std::iter::once(source.clone()).chain(
            scripts
                .into_iter()
                .filter(|folder| !folder.starts_with(&source)),
        );
        let wanted: Vec<_> = shallow
            .into_iter()
            .chain(deep.map(|folder| (folder, RecursiveMode::Recursive)))
            .collect();
        for (folder, mode) in wanted
            .iter()
            .filter(|own| !self.watched.contains(own) && own.0.is_dir())
        {
            if *mode == RecursiveMode::Recursive || !folder.starts_with(&source) {
                self.notifier
                    .watch(folder, *mode)
                    .map_err(|error| cannot_watch(folder, &error))?;
            }
        }
        self.watched = wanted;
        Ok(())
    }

    fn reload(&mut self, problems: Diagnostics) -> Result<()> {
        if self.watched.is_empty() {
            self.watch(&[])?;
        }
        let mut run = Run {
            problems,
            ..Run::new(&Unwatched)
        };
        let Some(project) = Project::load(&self.settings, &mut self.cache, usize::MAX, &mut run)?
        else {
            self.fail(run.problems);
            return Ok(());
        };
        let requests = project.bundle_requests();
        self.watch(&requests)?;
        let is_same = |old: &[Request]| {
            old.iter()
                .map(Request::job)
                .eq(requests.iter().map(Request::job))
        };
        self.bundles = self
            .bundles
            .take()
            .filter(|(old, _)| is_same(old))
            .or_else(|| {
                let make = |problems: &mut _| {
                    Some(
                        self.settings
                            .bundling
                            .make(
                                requests.clone(),
                                &project.folder,
                                &self.settings.output,
                                problems,
                            )
                            .0,
                    )
                };
                Some((requests.clone(), run.problems.unless_failed_old(make)?))
            });
        let earlier = || {
            self.publisher
                .borrow()
                .current
                .as_ref()
                .map(|current| Files::clone(&current.generated))
                .unwrap_or_default()
        };
        let bundles = self
            .bundles
            .as_ref()
            .map_or_else(earlier, |(_, files)| files.clone());
        let generated = Arc::new(build::generated_files(&project, bundles, &mut run.problems));
        self.publisher.send_modify(|snapshot| {
            snapshot.current = Some(Arc::new(Preview { project, generated }));
            (snapshot.errors, snapshot.coverage) = (errors(&run.problems), Vec::new());
            (snapshot.build, snapshot.revision) = (snapshot.build + 1, snapshot.revision + 1);
            snapshot.last_good = snapshot
                .last_good
                .take()
                .or_else(|| snapshot.current.clone());
        });
        self.unchecked = Some(run.problems);
        Ok(())
    }

    /// The last good preview stays up.
    fn fail(&mut self, problems: Diagnostics) {
        self.unchecked = None;
        self.publisher.send_modify(|snapshot| {
            (snapshot.errors, snapshot.revision) = (errors(&problems), snapshot.revision + 1)
        });
        self.console
            .report(problems, "Still serving the last good build");
    }

    /// Renders every page, for its errors and the coverage. Gives way to the next change.
    fn check(&mut self) {
        let current = self.publisher.borrow().current.clone();
        let Some((preview, mut problems)) = current.zip(self.unchecked.clone()) else {
            return;
        };
        let (project, mut coverage) = (&preview.project, Vec::new());
        for edition in 0..project.routes.editions.len() {
            let data = project.data(edition, &mut problems);
            let translator = data
                .as_ref()
                .and_then(|data| Translator::new(data, &mut problems));
            let mut tallies = Vec::new();
            for page in 0..project.pages.len() {
                if self.gather(Duration::ZERO) {
                    return;
                }
                let rendered = translator.as_ref().and_then(|translator| {
                    project.render(translator, (edition, page), Audience::Public, &mut problems)
                });
                tallies.extend(rendered.map(|rendered| rendered.tallies));
            }
            coverage.push(Tallies::sum(tallies).coverage());
        }
        self.unchecked = None;
        self.publisher.send_modify(|snapshot| {
            (snapshot.errors, snapshot.coverage, snapshot.revision) =
                (errors(&problems), coverage, snapshot.revision + 1);
            if snapshot.errors.is_empty() {
                snapshot.last_good = snapshot.current.clone();
            }
        });
        let summary = if problems.has_errors() {
            "Pages with an error show their last good build"
        } else {
            "Up to date"
        };
        self.console.report(problems, summary);
    }
}

fn errors(problems: &Diagnostics) -> Vec<Diagnostic> {
    let distinct: indexmap::IndexSet<_> = problems
        .iter()
        .filter(|problem| problem.is_error())
        .collect();
    distinct.into_iter().take(20).cloned().collect()
}

fn cannot_watch(folder: &Path, error: &notify::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot watch {}: {error}", folder.display()))
        .hint("check the folder, and the system's limit on watched files")
}
