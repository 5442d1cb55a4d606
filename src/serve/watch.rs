//! Watches a project's folders, and tells which of its files have changed.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use notify::event::{AccessKind, AccessMode};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::base::diagnostic::{Diagnostic, Result};
use crate::files::resolved;
use crate::project::Settings;
use crate::site::bundle::Request;

/// An editor saves in several steps; this long without one means that it is done.
const SETTLED: Duration = Duration::from_millis(15);
/// A program that writes without pause must not keep the preview waiting for more events than this.
const MOST_EVENTS_AT_ONCE: usize = 200;

/// The real paths of what a project is made from.
#[derive(Default)]
struct Inputs {
    source: PathBuf,
    data: PathBuf,
    output: PathBuf,
    settings_file: Option<PathBuf>,
    /// The folders of bundles' entries that lie outside the source.
    script_folders: BTreeSet<PathBuf>,
}

impl Inputs {
    fn of(settings: &Settings, bundles: &[Request]) -> Self {
        let source = resolved(&settings.source);
        let entry_folders = bundles
            .iter()
            .map(|request| parent(&resolved(&request.build.entry)));

        Self {
            script_folders: entry_folders
                .filter(|folder| !folder.starts_with(&source))
                .collect(),
            source,
            data: resolved(&settings.data),
            output: resolved(settings.output()),
            settings_file: settings.file.as_deref().map(resolved),
        }
    }

    fn folders(&self) -> Vec<(PathBuf, RecursiveMode)> {
        // A data folder that does not exist yet appears in its parent.
        let mut shallow = vec![if self.data.is_dir() {
            self.data.clone()
        } else {
            parent(&self.data)
        }];
        if let Some(file) = &self.settings_file {
            shallow.push(parent(file));
        }

        let mut folders = Vec::new();
        for folder in shallow {
            if !folder.starts_with(&self.source) {
                folders.push((folder, RecursiveMode::NonRecursive));
            }
        }
        for folder in std::iter::once(&self.source).chain(&self.script_folders) {
            folders.push((folder.clone(), RecursiveMode::Recursive));
        }
        folders
    }

    fn include(&self, path: &Path) -> bool {
        if path.starts_with(&self.output) && !self.source.starts_with(&self.output) {
            return false;
        }
        let mut folders = [&self.source, &self.data]
            .into_iter()
            .chain(&self.script_folders);
        self.settings_file.as_deref() == Some(path)
            || folders.any(|folder| is_visible_in(path, folder))
    }
}

fn parent(path: &Path) -> PathBuf {
    path.parent().map(Path::to_owned).unwrap_or_default()
}

fn is_visible_in(path: &Path, folder: &Path) -> bool {
    let Ok(inside) = path.strip_prefix(folder) else {
        return false;
    };
    !inside
        .iter()
        .any(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Collects the changes to a project's files.
pub struct Watcher {
    notifier: RecommendedWatcher,
    events: Receiver<Vec<PathBuf>>,
    inputs: Inputs,
    watched: Vec<(PathBuf, RecursiveMode)>,
    changed: Vec<PathBuf>,
}

impl Watcher {
    pub fn start(settings: &Settings) -> Result<Self> {
        let (sender, events) = mpsc::channel();
        let notifier = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if let Ok(event) = event
                && is_change(&event)
            {
                // Sending fails only once the server has stopped.
                let _ = sender.send(event.paths);
            }
        });

        let mut watcher = Self {
            notifier: notifier.map_err(|error| cannot_watch(&settings.source, &error))?,
            events,
            inputs: Inputs::default(),
            watched: Vec::new(),
            changed: Vec::new(),
        };
        watcher.follow(settings, &[])?;
        Ok(watcher)
    }

    /// Watches the folders of these settings and bundles from now on.
    pub fn follow(&mut self, settings: &Settings, bundles: &[Request]) -> Result<()> {
        self.inputs = Inputs::of(settings, bundles);
        let wanted = self.inputs.folders();

        for watch in &wanted {
            let (folder, mode) = watch;
            if !self.watched.contains(watch) && folder.is_dir() {
                self.notifier
                    .watch(folder, *mode)
                    .map_err(|error| cannot_watch(folder, &error))?;
            }
        }
        self.watched = wanted;
        Ok(())
    }

    /// Whether any of the project's files has changed, waiting up to `patience` for it.
    pub fn has_changes(&mut self, patience: Duration) -> bool {
        if self.changed.is_empty()
            && let Ok(paths) = self.events.recv_timeout(patience)
        {
            self.note(paths);
        }
        !self.changed.is_empty()
    }

    /// Waits until the changes have settled, and returns their paths.
    pub fn take_changes(&mut self) -> Vec<PathBuf> {
        for _ in 0..MOST_EVENTS_AT_ONCE {
            let Ok(paths) = self.events.recv_timeout(SETTLED) else {
                break;
            };
            self.note(paths);
        }
        std::mem::take(&mut self.changed)
    }

    fn note(&mut self, paths: Vec<PathBuf>) {
        for path in paths {
            if self.inputs.include(&path) && self.changed.last() != Some(&path) {
                self.changed.push(path);
            }
        }
    }
}

fn is_change(event: &Event) -> bool {
    !event.kind.is_access() || event.kind == EventKind::Access(AccessKind::Close(AccessMode::Write))
}

fn cannot_watch(folder: &Path, error: &notify::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot watch {}: {error}", folder.display()))
        .hint("check the folder, and the system's limit on watched files")
}
