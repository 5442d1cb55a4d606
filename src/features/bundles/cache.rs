//! Holds the bundles between loads, and makes them again only when they may have changed.
//!
//! It lasts only as long as its process, since esbuild may read any file.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::make::{Bundled, Bundling};
use super::request::BundleRequest;
use crate::base::diagnostic::Diagnostics;
use crate::features::interface::Files;

/// A bundle that fails is tried again this often.
const RETRY_INTERVAL: Duration = Duration::from_secs(2);

/// One run of the bundling, with all that it takes to repeat it.
struct Attempt {
    requests: Vec<BundleRequest>,
    bundling: Bundling,
    problems: Diagnostics,
    ended: Instant,
}

impl Attempt {
    fn run(requests: Vec<BundleRequest>, bundling: Bundling) -> (Self, Bundled) {
        let mut problems = Diagnostics::default();
        let bundled = bundling.make(requests.clone(), &mut problems);

        let attempt = Self {
            requests,
            bundling,
            problems,
            ended: Instant::now(),
        };
        (attempt, bundled)
    }

    fn has_made(&self, requests: &[BundleRequest], bundling: &Bundling) -> bool {
        let mut pairs = self.requests.iter().zip(requests);
        !self.problems.has_errors()
            && self.bundling == *bundling
            && self.requests.len() == requests.len()
            && pairs.all(|(old, new)| old.has_same_job(new))
    }
}

/// The bundles of a site.
#[derive(Default)]
pub struct BundleCache {
    /// The latest attempt, unless its inputs have changed since.
    latest: Option<Attempt>,
    files: Files,
    imports: BTreeSet<PathBuf>,
}

impl BundleCache {
    /// The bundles for these tags. While a script has an error, its earlier files stay.
    pub fn files(
        &mut self,
        requests: Vec<BundleRequest>,
        bundling: Bundling,
        problems: &mut Diagnostics,
    ) -> &Files {
        let latest = self.latest.as_ref();
        if latest.is_some_and(|latest| latest.has_made(&requests, &bundling)) {
            return &self.files;
        }

        let (attempt, bundled) = Attempt::run(requests, bundling);
        if !attempt.problems.has_errors() {
            self.files.clear();
            self.imports.clear();
        }
        self.files.extend(bundled.files);
        self.imports.extend(bundled.inputs);

        problems.extend(attempt.problems.clone());
        self.latest = Some(attempt);
        &self.files
    }

    /// The files that the bundles are made from.
    pub fn imports(&self) -> &BTreeSet<PathBuf> {
        &self.imports
    }

    /// Has the bundles made again at the next load.
    pub fn invalidate(&mut self) {
        self.latest = None;
    }

    /// Whether bundles that failed would now succeed, or fail in another way. esbuild lists no
    /// imports when it fails, so the file that is being mended may be one that nobody watches.
    pub fn fails_differently(&mut self) -> bool {
        let Some(latest) = &mut self.latest else {
            return false;
        };
        if !latest.problems.has_errors() || latest.ended.elapsed() < RETRY_INTERVAL {
            return false;
        }

        let (retry, _) = Attempt::run(latest.requests.clone(), latest.bundling.clone());
        latest.ended = retry.ended;
        retry.problems != latest.problems
    }
}
