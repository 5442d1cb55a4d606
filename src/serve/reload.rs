//! Loads the project again when its files change, and publishes each new preview.
//!
//! A preview is published as soon as it has loaded, so that the open page is served at once. Only
//! then is every page checked, for its errors and for the coverage.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use indexmap::IndexSet;
use tokio::sync::watch::Sender;

use super::assets::ServedAssets;
use super::bundler::Bundler;
use super::console::Console;
use super::ports::Ports;
use super::preview::{Preview, Snapshot};
use super::watch::{Changes, News, Watcher, Watching};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::run::{Failure, Run, Unwatched};
use crate::project::{Cache, Keep, Mirror, Project, Settings};
use crate::site::{Audience, EditionId};

/// The check of the whole site waits this long, so that the open page is served first.
const CHECK_DELAY: Duration = Duration::from_millis(150);
/// With nothing to do, the loop still looks this often whether the server is running.
const IDLE: Duration = Duration::from_secs(1);
/// More errors than this would only hide the page.
const MOST_ERRORS_SHOWN: usize = 20;

/// The check gave way to a change that came in meanwhile.
struct Interrupted;

/// Keeps the published snapshot in step with the project's files.
pub struct Reloader<'c> {
    console: &'c dyn Console,
    publisher: Sender<Snapshot>,
    watcher: Watcher,
    settings: Settings,
    cache: Cache,
    bundler: Bundler,
    /// It is made anew after the settings have changed.
    mirror: Option<Mirror>,
    ports: Ports,
    /// The list of the languages' addresses that was last printed.
    announced: String,
    /// The problems of a preview that is published but not yet checked.
    unchecked: Option<Diagnostics>,
}

impl<'c> Reloader<'c> {
    pub fn start(
        settings: Settings,
        watching: Watching,
        publisher: Sender<Snapshot>,
        ports: Ports,
        console: &'c dyn Console,
    ) -> Result<Self> {
        // A restarted server must not seem to an open page like the one before.
        let started = SystemTime::now();
        let epoch = started
            .duration_since(SystemTime::UNIX_EPOCH)
            .map_or(0, |time| time.as_millis() as u64);
        publisher.send_modify(|snapshot| {
            snapshot.build = epoch;
            snapshot.revision = epoch;
        });

        let mut reloader = Self {
            console,
            publisher,
            watcher: Watcher::start(&settings, watching),
            mirror: None,
            ports,
            announced: String::new(),
            settings,
            cache: Cache::default(),
            bundler: Bundler::default(),
            unchecked: None,
        };

        let mut run = Run::new(&Unwatched);
        match reloader.load(&mut run) {
            Ok(preview) => reloader.publish(preview, run.problems),
            Err(Failure::Reported(_)) => reloader.keep_last_good(run.problems),
            Err(Failure::Fatal(error)) => return Err(error),
        }
        reloader
            .watcher
            .follow_imports(reloader.bundler.imports(), started);
        Ok(reloader)
    }

    /// Waits a moment for a change and takes it in, or else checks the latest preview.
    pub fn step(&mut self) {
        self.announce_addresses();

        let warnings = self.watcher.take_warnings();
        if !warnings.is_empty() {
            self.console.report(warnings, "");
        }

        let patience = if self.unchecked.is_some() {
            CHECK_DELAY
        } else {
            IDLE
        };
        match self.watcher.wait(patience) {
            News::Complete(changes) => self.take_in(&changes),
            News::Incomplete => self.announce_waiting(),
            News::None if self.unchecked.is_some() => self.check(),
            News::None => {
                if self.bundler.fails_differently() {
                    self.take_in(&Changes::of_bundles());
                }
            }
        }
    }

    /// Prints where each language is previewed, whenever that has changed.
    fn announce_addresses(&mut self) {
        let addresses = self.publisher.borrow().addresses().join("\n");
        if addresses != self.announced && !addresses.is_empty() {
            self.console.report(Diagnostics::default(), &addresses);
        }
        self.announced = addresses;
    }

    fn announce_waiting(&mut self) {
        if self.publisher.borrow().is_waiting {
            return;
        }
        self.publisher.send_modify(|snapshot| {
            snapshot.is_waiting = true;
            snapshot.revision += 1;
        });
        self.console
            .report(Diagnostics::default(), "Waiting for files to be written");
    }

    fn take_in(&mut self, changes: &Changes) {
        let started = SystemTime::now();
        let mut run = Run::new(&Unwatched);
        let loaded = self.reload(changes, &mut run);

        // What was read while a generator began its work is neither the old site nor the new.
        if self.watcher.was_load_disturbed() {
            return;
        }

        match loaded {
            Ok(preview) => {
                self.watcher.note_published();
                self.publish(preview, run.problems);
            }
            Err(failure) => {
                failure.record(&mut run.problems);
                self.keep_last_good(run.problems);
            }
        }
        self.watcher.follow_imports(self.bundler.imports(), started);
    }

    fn reload(&mut self, changes: &Changes, run: &mut Run) -> Result<Preview, Failure> {
        if changes.affects_settings {
            self.cache = Cache::default();
            self.mirror = None;
        }
        if changes.affects_settings || changes.affects_bundles {
            self.bundler.distrust();
        }
        for path in &changes.announced {
            self.cache.distrust(path);
        }

        self.settings = self.console.settings(&mut run.problems)?;
        self.watcher.follow(&self.settings);
        self.watcher.refuse_vanished_folders()?;
        self.load(run)
    }

    fn load(&mut self, run: &mut Run) -> Result<Preview, Failure> {
        let mut project = Project::load(&self.settings, Keep::All, &mut self.cache, run)?;

        let requests = project.bundle_requests();
        let bundles = self
            .bundler
            .files(requests, &self.settings, &mut run.problems);

        let mirror = self.mirror.get_or_insert_with(|| self.settings.mirror());

        Ok(Preview {
            generated: project.generated_files(bundles, mirror, &mut run.problems),
            project,
            served_assets: ServedAssets::default(),
        })
    }

    fn publish(&mut self, preview: Preview, mut problems: Diagnostics) {
        let ports = self.ports.follow(&preview.project.routes, &mut problems);

        self.publisher.send_modify(|snapshot| {
            snapshot.ports = ports;
            snapshot.current = Some(Arc::new(preview));
            snapshot.errors = errors_to_show(&problems);
            snapshot.is_waiting = false;
            snapshot.coverage = Vec::new();
            snapshot.build += 1;
            snapshot.revision += 1;
            if snapshot.last_good.is_none() {
                snapshot.last_good = snapshot.current.clone();
            }
        });
        self.unchecked = Some(problems);
    }

    fn keep_last_good(&mut self, problems: Diagnostics) {
        self.unchecked = None;
        self.publisher.send_modify(|snapshot| {
            snapshot.errors = errors_to_show(&problems);
            snapshot.is_waiting = false;
            snapshot.revision += 1;
        });
        self.console
            .report(problems, "Still serving the last good build");
    }

    /// Renders every page of an unchecked preview, for its errors and the coverage.
    fn check(&mut self) {
        let Some(mut problems) = self.unchecked.clone() else {
            return;
        };
        let Some(preview) = self.publisher.borrow().current.clone() else {
            return;
        };

        let mut coverage = Vec::new();
        for edition in preview.project.routes.editions.ids() {
            match self.check_edition(&preview.project, edition, &mut problems) {
                Ok(percent) => coverage.push(percent),
                Err(Interrupted) => return,
            }
        }

        self.unchecked = None;
        self.publisher.send_modify(|snapshot| {
            snapshot.errors = errors_to_show(&problems);
            snapshot.coverage = coverage;
            snapshot.revision += 1;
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

    /// Returns the edition's coverage in whole percent. A file that cannot be used has none.
    fn check_edition(
        &mut self,
        project: &Project,
        edition: EditionId,
        problems: &mut Diagnostics,
    ) -> Result<usize, Interrupted> {
        let Ok(lineage) = project.lineage(edition, problems) else {
            return Ok(0);
        };
        let Ok(translator) = lineage.translator(problems) else {
            return Ok(0);
        };

        let mut tally = project.rehearse_documents(&translator, edition, problems);
        for route in project.routes.in_edition(edition) {
            if self.watcher.has_changes() {
                return Err(Interrupted);
            }
            if let Ok(rendered) = project.render(&translator, route, Audience::Public, problems) {
                tally.add(rendered.tally);
            }
        }
        Ok(tally.into_coverage().percent() as usize)
    }
}

fn errors_to_show(problems: &Diagnostics) -> Vec<Diagnostic> {
    let distinct: IndexSet<&Diagnostic> = problems
        .iter()
        .filter(|problem| problem.is_error())
        .collect();
    distinct
        .into_iter()
        .take(MOST_ERRORS_SHOWN)
        .cloned()
        .collect()
}
