//! Loads the project again when its files change, and publishes each new preview.
//!
//! A preview is published as soon as it has loaded, so that the open page is served at once. Only
//! then is every page checked, for its errors and for the coverage.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use tokio::sync::watch::Sender;

use super::assets::ServedAssets;
use super::console::Console;
use super::ports::Ports;
use super::preview::{Preview, Snapshot};
use super::watch::{Invalidation, News, Watcher, Watching};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::run::{Failure, Run, Unwatched};
use crate::catalog::audit::Standard;
use crate::features::rtl::MirrorCache;
use crate::routes::EditionId;
use crate::settings::Settings;
use crate::site::Site;
use crate::site::check::CheckRecords;
use crate::workspace::{Cache, Purpose};

/// The check of the whole site waits this long, so that the open page is served first.
const CHECK_DELAY: Duration = Duration::from_millis(150);
/// With nothing to do, the loop still looks this often whether the server is running.
const IDLE: Duration = Duration::from_secs(1);
/// More errors than this would only hide the page.
const MOST_ERRORS_SHOWN: usize = 20;

/// Keeps the published snapshot in step with the project's files.
pub struct Reloader<'c> {
    console: &'c dyn Console,
    publisher: Sender<Snapshot>,
    watcher: Watcher,
    settings: Settings,
    cache: Cache,
    checks: CheckRecords,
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
            snapshot.layout = epoch;
            snapshot.revision = epoch;
        });

        let mut reloader = Self {
            console,
            publisher,
            watcher: Watcher::start(&settings, watching),
            ports,
            announced: String::new(),
            settings,
            cache: Cache::default(),
            checks: CheckRecords::default(),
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
            .follow_imports(reloader.cache.bundles.imports(), started);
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
                if self.cache.bundles.fails_differently() {
                    self.take_in(&Invalidation::of_bundles());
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

    fn take_in(&mut self, changes: &Invalidation) {
        let started = SystemTime::now();
        let mut run = Run::new(&Unwatched);
        let loaded = self.reload(changes, &mut run);
        if changes.affects_settings || changes.affects_bundles || changes.affects_pages {
            self.publisher.send_modify(|snapshot| snapshot.layout += 1);
        }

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
        self.watcher
            .follow_imports(self.cache.bundles.imports(), started);
    }

    fn reload(&mut self, changes: &Invalidation, run: &mut Run) -> Result<Preview, Failure> {
        if changes.affects_settings {
            self.cache.mirror = MirrorCache::default();
        }
        if changes.affects_settings || changes.affects_bundles {
            self.cache.bundles.invalidate();
        }

        self.settings = self.console.settings(&mut run.problems)?;
        self.watcher.follow(&self.settings);
        self.watcher.refuse_vanished_folders()?;
        self.load(run)
    }

    fn load(&mut self, run: &mut Run) -> Result<Preview, Failure> {
        let site = Site::load(&self.settings, Purpose::Serve, &mut self.cache, run)?;
        site.is_publishable?;
        Ok(Preview {
            site,
            served_assets: ServedAssets::default(),
        })
    }

    fn publish(&mut self, preview: Preview, mut problems: Diagnostics) {
        let ports = self.ports.follow(preview.site.routes(), &mut problems);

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

    /// Renders what has changed in an unchecked preview for its errors, and counts the coverage.
    fn check(&mut self) {
        let Some(mut problems) = self.unchecked.clone() else {
            return;
        };
        let Some(preview) = self.publisher.borrow().current.clone() else {
            return;
        };

        let mut coverage = Vec::new();
        for edition in preview.site.routes().editions.ids() {
            // The check gives way to a change that has come in meanwhile.
            if self.watcher.has_changes() {
                return;
            }
            let found = self.checks.dry_run(&preview.site, &[edition], &Unwatched);
            problems.extend(found.into_iter().flatten());
            coverage.push(self.coverage(&preview.site, edition));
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

    /// The edition's coverage in whole percent, as `data check` counts it.
    fn coverage(&mut self, site: &Site, edition: EditionId) -> Option<usize> {
        if edition == site.routes().source {
            return Some(100);
        }
        let standard = Standard {
            machine_text: site.workspace.machine_text,
            ..Standard::default()
        };
        let audit = self.checks.audit(site, &[(edition, standard)]).pop()?;
        Some(audit.report?.figures.coverage as usize)
    }
}

fn errors_to_show(problems: &Diagnostics) -> Vec<Diagnostic> {
    let mut errors = problems.distinct();
    errors.retain(|problem| problem.is_error());
    errors.truncate(MOST_ERRORS_SHOWN);
    errors.into_iter().cloned().collect()
}
