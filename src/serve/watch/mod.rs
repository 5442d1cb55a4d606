//! Tells when a project's files have changed, and when the change is complete.
//!
//! What counts is the difference between two surveys of the files (`inputs`). The system's events
//! (`notifier`) only say when to take the next survey. One is also taken at intervals, so a lost
//! event delays the preview but cannot leave it stale. `pace` decides how long the files must then
//! be left alone before they are loaded.

mod inputs;
mod notifier;
mod pace;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use rustc_hash::FxHashSet;

use self::inputs::{Inputs, Surveys, is_page, is_page_or_language_file};
use self::notifier::{Events, Notifier};
use self::pace::Pace;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::settings::Settings;

/// The time between surveys when polling, and while files are being written.
const SHORT_INTERVAL: Duration = Duration::from_millis(250);
/// On a large site or a slow drive, the pause is at least this many times as long as a survey.
const PAUSE_PER_SURVEY: u32 = 5;
/// While events are expected, the pause is this many times as long.
const LONG_INTERVAL_FACTOR: u32 = 12;
/// A log that is written without pause may prolong a wait to this many times its length.
const LONGEST_WAIT_FACTOR: u32 = 5;
/// The coarsest times that disks keep are those of FAT.
const COARSEST_FILE_TIME: Duration = Duration::from_secs(2);

/// How changes are noticed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Watching {
    /// The system announces them.
    Events,
    /// Only the surveys at intervals find them.
    Polling,
}

/// What has happened to the files since they were last loaded.
pub enum News {
    None,
    /// They have changed, and seem to be half written.
    Incomplete,
    Complete(Invalidation),
}

/// What a load must not take from the one before.
#[derive(Default)]
pub struct Invalidation {
    pub affects_settings: bool,
    pub affects_bundles: bool,
    pub affects_pages: bool,
}

impl Invalidation {
    pub fn of_bundles() -> Self {
        Self {
            affects_bundles: true,
            ..Self::default()
        }
    }
}

/// Changes that have not been loaded yet.
struct Pending {
    changes: Invalidation,
    paths: FxHashSet<PathBuf>,
    last_change: Instant,
    /// When a file last changed that had not changed before.
    last_new_path: Instant,
}

/// Follows a project's files.
pub struct Watcher {
    inputs: Inputs,
    /// There is none when polling.
    notifier: Option<Notifier>,
    /// The files as the latest survey found them.
    seen: Surveys,
    /// The files as they were when the latest load began.
    loaded: Surveys,
    /// The files that the preview on show was made from.
    published: Surveys,
    pending: Option<Pending>,
    last_survey: Instant,
    survey_duration: Duration,
    warnings: Diagnostics,
}

impl Watcher {
    pub fn start(settings: &Settings, watching: Watching) -> Self {
        let inputs = Inputs::of(settings);
        let seen = inputs.survey();

        let mut watcher = Self {
            inputs,
            notifier: None,
            loaded: seen.clone(),
            published: seen.clone(),
            seen,
            pending: None,
            last_survey: Instant::now(),
            survey_duration: Duration::ZERO,
            warnings: Diagnostics::default(),
        };
        if watching == Watching::Events {
            watcher.start_notifier();
        }
        watcher
    }

    /// Follows the folders of these settings from now on. They must be loaded next.
    pub fn follow(&mut self, settings: &Settings) {
        if self.inputs.update(settings) {
            self.seen = self.inputs.survey();
            self.loaded = self.seen.clone();
            self.published = self.seen.clone();
            self.update_notifier();
        }
    }

    /// Follows the files of the bundles from now on. esbuild read them after `started`.
    pub fn follow_imports(&mut self, imports: &BTreeSet<PathBuf>, started: SystemTime) {
        if self.inputs.imports == *imports {
            return;
        }
        self.inputs.imports = imports.clone();
        self.seen.imports = self.inputs.survey_imports();
        self.update_notifier();

        // Nobody was watching a new import while esbuild read it.
        let mut stamps = self.seen.imports.files.values();
        if stamps.any(|stamp| stamp.modified > started - COARSEST_FILE_TIME) {
            self.pending_mut().changes.affects_bundles = true;
        }
    }

    /// Waits up to `patience` for something to happen to the files.
    pub fn wait(&mut self, patience: Duration) -> News {
        let pace = Pace::between(&self.published, &self.seen);
        if self.pending.is_none() || pace != Pace::Edit {
            self.look(patience);
        }

        let Some(pending) = self.pending.take() else {
            return News::None;
        };
        if !self.has_come_to_rest(&pending) {
            self.pending = Some(pending);
            return News::Incomplete;
        }

        self.loaded = self.seen.clone();
        News::Complete(pending.changes)
    }

    /// Whether there is anything to load, without waiting for it.
    pub fn has_changes(&mut self) -> bool {
        self.look(Duration::ZERO);
        self.pending.is_some()
    }

    /// Whether more than an edit has happened since the load began.
    pub fn was_load_disturbed(&mut self) -> bool {
        self.survey();
        Pace::between(&self.loaded, &self.seen) != Pace::Edit
    }

    /// Notes that the latest load is on show.
    pub fn note_published(&mut self) {
        self.published = self.loaded.clone();
    }

    /// Fails if the pages or the folder of the language files are gone altogether. A generator
    /// may take any time to make them again.
    pub fn refuse_vanished_folders(&self) -> Result<()> {
        if self.published.has_pages() && !self.loaded.has_pages() {
            let cause = format!("there are no pages in {}", self.inputs.source.display());
            return Err(Diagnostic::error(cause).hint("the preview goes on when they are back"));
        }

        if !self.published.languages.files.is_empty() && !self.inputs.data.exists() {
            let cause = format!("the folder {} is gone", self.inputs.data.display());
            let hint = "the preview goes on when it is back, even if it is empty";
            return Err(Diagnostic::error(cause).hint(hint));
        }
        Ok(())
    }

    pub fn take_warnings(&mut self) -> Diagnostics {
        std::mem::take(&mut self.warnings)
    }

    fn has_come_to_rest(&self, pending: &Pending) -> bool {
        let rest = Pace::between(&self.published, &self.seen).rest();
        let since = |moment| self.last_survey.saturating_duration_since(moment);

        since(pending.last_change) >= rest
            || since(pending.last_new_path) >= rest * LONGEST_WAIT_FACTOR
    }

    /// Takes a survey if an event comes or one falls due within `patience`.
    fn look(&mut self, patience: Duration) {
        let until_due = self.interval().saturating_sub(self.last_survey.elapsed());
        let patience = patience.min(until_due);

        let events = match &self.notifier {
            Some(notifier) => notifier.wait(patience),
            None => {
                std::thread::sleep(patience);
                None
            }
        };

        if let Some(events) = events {
            self.take_in(events);
        } else if patience == until_due && self.survey() && self.notifier.is_some() {
            // No event told of this change, so the watches may be on folders that have moved.
            self.start_notifier();
        }
    }

    fn interval(&self) -> Duration {
        let short = SHORT_INTERVAL.max(self.survey_duration * PAUSE_PER_SURVEY);
        if self.notifier.is_some() && self.pending.is_none() {
            short * LONG_INTERVAL_FACTOR
        } else {
            short
        }
    }

    fn take_in(&mut self, events: Events) {
        if events.are_watches_lost {
            self.start_notifier();
        }
        self.survey();

        for path in events.written {
            if self.seen.all().iter().any(|survey| survey.has_file(&path)) {
                let is_settings_file = self.seen.settings.has_file(&path);
                let changes = &mut self.pending_mut().changes;
                changes.affects_settings |= is_settings_file;
                changes.affects_bundles |= !is_page_or_language_file(&path);
                changes.affects_pages |= is_page(&path);
            }
        }
    }

    /// Takes a survey, and tells whether it differs from the one before.
    fn survey(&mut self) -> bool {
        let started = Instant::now();
        let earlier = std::mem::replace(&mut self.seen, self.inputs.survey());
        self.last_survey = Instant::now();
        self.survey_duration = started.elapsed();
        self.update_notifier();

        let later = self.seen.clone();
        let settings = earlier.settings.differences(&later.settings);
        let mut others = earlier.site.differences(&later.site);
        others.extend(earlier.languages.differences(&later.languages));
        others.extend(earlier.imports.differences(&later.imports));

        // The folder of the language files may come or go with no file in it.
        let has_folder_changed = earlier.languages.folders != later.languages.folders;
        if settings.is_empty() && others.is_empty() && !has_folder_changed {
            return false;
        }

        let now = self.last_survey;
        let pending = self.pending_mut();
        pending.changes.affects_settings |= !settings.is_empty();
        pending.changes.affects_bundles |=
            others.iter().any(|path| !is_page_or_language_file(path));
        pending.changes.affects_pages |= others.iter().any(|path| is_page(path));
        pending.last_change = now;
        for path in others {
            if pending.paths.insert(path.to_owned()) {
                pending.last_new_path = now;
            }
        }
        true
    }

    fn pending_mut(&mut self) -> &mut Pending {
        self.pending.get_or_insert_with(|| Pending {
            changes: Invalidation::default(),
            paths: FxHashSet::default(),
            last_change: self.last_survey,
            last_new_path: self.last_survey,
        })
    }

    /// Moves the watches to where the latest survey found the files.
    fn update_notifier(&mut self) {
        if let Some(notifier) = &self.notifier
            && !notifier.is_for(&self.seen)
        {
            self.start_notifier();
        }
    }

    /// Sets all watches anew. If the system refuses, polling takes their place.
    fn start_notifier(&mut self) {
        // The old watches go first, since they count towards the system's limit.
        self.notifier = None;

        match Notifier::start(&self.seen) {
            Ok(notifier) => self.notifier = Some(notifier),
            Err(error) => {
                let cause = format!("cannot watch the files, so bob polls them: {error}");
                let hint = "raise the system's limit on watched files, or pass --poll";
                self.warnings.push(Diagnostic::warning(cause).hint(hint));
            }
        }
    }
}
