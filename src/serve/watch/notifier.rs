//! Has the system announce changes at the places where a survey found the files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{
    Config, Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _,
};

use super::inputs::{Surveys, is_installed};

/// An editor saves in several steps; this long without one means that it is done.
const SETTLED: Duration = Duration::from_millis(15);
/// A program that writes without pause must not keep the events coming for longer than this.
const LONGEST_BURST: Duration = Duration::from_millis(200);
/// Each written path costs a pass over all files. Beyond these, the files' stamps must do.
const MOST_WRITTEN: usize = 100;

/// What a burst of events has said.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Events {
    /// The real paths of files whose content was written.
    pub written: BTreeSet<PathBuf>,
    /// A watched folder was removed or moved, or the system has dropped events.
    pub are_watches_lost: bool,
}

/// The real paths at which a change matters.
#[derive(Default, PartialEq, Eq)]
struct Places {
    /// Folders that are watched with all below them.
    trees: BTreeSet<PathBuf>,
    /// Folders in which any file may matter.
    folders: BTreeSet<PathBuf>,
    /// Single files and folders, which may not exist.
    names: BTreeSet<PathBuf>,
    /// The nearest folders above the names that do exist.
    parents: BTreeSet<PathBuf>,
}

impl Places {
    fn of(surveys: &Surveys) -> Self {
        let mut places = Self::default();
        for survey in surveys.all() {
            places.trees.extend(survey.trees.iter().cloned());
            places.folders.extend(survey.folders.iter().cloned());

            // Packages have many folders and seldom change, so the surveys at intervals will do.
            let own_names = survey.names.iter().filter(|name| !is_installed(name));
            places.names.extend(own_names.cloned());
        }

        for name in &places.names {
            if let Some(parent) = name.ancestors().skip(1).find(|folder| folder.is_dir()) {
                places.parents.insert(parent.to_owned());
            }
        }
        places
    }

    fn is_in_tree(&self, path: &Path) -> bool {
        path.ancestors().any(|folder| self.trees.contains(folder))
    }

    /// The folders to watch, without those that the watch of another covers.
    fn watches(&self) -> Vec<(&Path, RecursiveMode)> {
        let mut watches = Vec::new();
        for tree in &self.trees {
            if !tree.parent().is_some_and(|parent| self.is_in_tree(parent)) {
                watches.push((tree.as_path(), RecursiveMode::Recursive));
            }
        }
        for folder in self.folders.union(&self.parents) {
            if !self.is_in_tree(folder) {
                watches.push((folder.as_path(), RecursiveMode::NonRecursive));
            }
        }
        watches
    }

    fn include(&self, path: &Path) -> bool {
        self.is_in_tree(path)
            || path
                .parent()
                .is_some_and(|parent| self.folders.contains(parent))
            || self.names.iter().any(|name| name.starts_with(path))
    }

    fn is_watched_folder(&self, path: &Path) -> bool {
        self.trees.contains(path) || self.folders.contains(path) || self.parents.contains(path)
    }

    /// Adds an event to the others, and tells whether it concerns these places.
    fn note(&self, event: notify::Result<Event>, events: &mut Events) -> bool {
        let event = match event {
            Ok(event) if !event.need_rescan() => event,
            _ => {
                events.are_watches_lost = true;
                return true;
            }
        };

        let is_write = matches!(
            event.kind,
            EventKind::Modify(ModifyKind::Data(_) | ModifyKind::Any)
                | EventKind::Access(AccessKind::Close(AccessMode::Write))
        );
        let is_move_or_removal = matches!(
            event.kind,
            EventKind::Modify(ModifyKind::Name(_)) | EventKind::Remove(_)
        );
        if event.kind.is_access() && !is_write {
            return false;
        }

        let mut is_of_concern = false;
        for path in event.paths {
            if !self.include(&path) {
                continue;
            }
            is_of_concern = true;

            if is_move_or_removal && self.is_watched_folder(&path) {
                events.are_watches_lost = true;
            }
            if is_write && events.written.len() < MOST_WRITTEN {
                events.written.insert(path);
            }
        }
        is_of_concern
    }
}

/// The system's watches on a project's folders.
pub struct Notifier {
    #[expect(dead_code, reason = "the watches end when it is dropped")]
    watcher: RecommendedWatcher,
    receiver: Receiver<notify::Result<Event>>,
    places: Places,
}

impl Notifier {
    pub fn start(surveys: &Surveys) -> notify::Result<Self> {
        // The surveys follow links themselves, and their own reading must cause no events.
        let config = Config::default()
            .with_follow_symlinks(false)
            .with_event_kinds(EventKindMask::CORE | EventKindMask::ACCESS_CLOSE);
        let (sender, receiver) = mpsc::channel();
        let mut watcher = RecommendedWatcher::new(sender, config)?;

        let places = Places::of(surveys);
        for (folder, mode) in places.watches() {
            // Any other error is about one folder, which has just gone or may not be read.
            if let Err(error) = watcher.watch(folder, mode)
                && matches!(error.kind, notify::ErrorKind::MaxFilesWatch)
            {
                return Err(error);
            }
        }

        Ok(Self {
            watcher,
            receiver,
            places,
        })
    }

    /// Whether it watches the places of these surveys.
    pub fn is_for(&self, surveys: &Surveys) -> bool {
        self.places == Places::of(surveys)
    }

    /// Waits up to `patience` for an event, and then for those that follow it at once.
    pub fn wait(&self, patience: Duration) -> Option<Events> {
        let mut events = Events::default();
        if !self.receive(patience, &mut events) {
            return None;
        }

        let started = Instant::now();
        while started.elapsed() < LONGEST_BURST {
            if !self.receive(SETTLED, &mut events) {
                break;
            }
        }
        Some(events)
    }

    /// Tells whether an event of concern came within `patience`.
    fn receive(&self, patience: Duration, events: &mut Events) -> bool {
        let started = Instant::now();
        loop {
            let left = patience.saturating_sub(started.elapsed());
            let Ok(event) = self.receiver.recv_timeout(left) else {
                return false;
            };
            if self.places.note(event, events) {
                return true;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use notify::event::{Flag, RemoveKind};

    use super::*;

    fn noted(event: notify::Result<Event>) -> (bool, bool) {
        let mut places = Places::default();
        places.trees.insert("/project/site".into());

        let mut events = Events::default();
        let is_of_concern = places.note(event, &mut events);
        (is_of_concern, events.are_watches_lost)
    }

    fn removal(path: &str) -> notify::Result<Event> {
        Ok(Event::new(EventKind::Remove(RemoveKind::Any)).add_path(path.into()))
    }

    #[test]
    fn dropped_events_and_a_removed_folder_call_for_a_survey_and_new_watches() {
        let rescan = Event::new(EventKind::Other).set_flag(Flag::Rescan);
        assert_eq!(noted(Ok(rescan)), (true, true));
        assert_eq!(noted(Err(notify::Error::generic("lost"))), (true, true));
        assert_eq!(noted(removal("/project/site")), (true, true));

        assert_eq!(noted(removal("/project/site/a.html")), (true, false));
        assert_eq!(noted(removal("/project/notes.txt")), (false, false));
    }
}
