//! Does a [`Task`] for every page in some languages, as far as no earlier result stands.
//!
//! Editions are taken in groups. For a group, the pages that any of its editions needs are taken
//! in batches: each is compiled, done in every edition, and dropped. `budget` has the sizes.

use std::hash::Hash;
use std::path::Path;

use rayon::prelude::*;

use super::Site;
use super::budget::{BATCH_BYTES, GROUP_BYTES, in_runs};
use super::keys::{PageKeys, SiteKeys};
use super::opening::{Heads, OpenEdition, Opener};
use super::records::{Closing, EditionRecord, Opening, PageResult, PassRecords, Reach};
use super::sectioned_file::Part;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::base::ids::IdVec;
use crate::base::run::Progress;
use crate::catalog::PageId;
use crate::site::{EditionId, Route, Summary, Tally};

/// Something to do for each page in each language.
///
/// What it makes may depend only on the settings, its mode, and what an [`OpenEdition`] gives for
/// the page. Closing may depend on any page.
pub trait Task: Sync {
    /// What is kept of the work on one page, or of closing an edition.
    type Product: Default + Send + Sync;
    /// All else that has a say in an edition's products.
    type Mode: Hash + Send + Sync;

    /// `problems` are those of opening the edition, whose language file is `file`.
    fn mode(&self, file: &Path, problems: &Diagnostics) -> Self::Mode;

    /// Whether an earlier product is still there, when all that it was made from is the same.
    fn still_stands(&self, product: &mut Self::Product) -> bool;

    fn do_page<'a>(
        &self,
        edition: &OpenEdition<'a>,
        mode: &Self::Mode,
        route: Route,
        problems: &mut Diagnostics,
    ) -> Result<(Self::Product, Tally<'a>), Reported>;

    /// Does what is left of an edition once all its pages are done.
    fn close(
        &self,
        edition: &OpenEdition,
        mode: &Self::Mode,
        pages: &[(PageId, &Summary)],
        problems: &mut Diagnostics,
    ) -> Self::Product;
}

impl Site {
    /// Brings the records of these editions up to date. Those of the site's others stay.
    pub fn run<T: Task>(
        &mut self,
        task: &T,
        editions: &[EditionId],
        records: &mut PassRecords<T::Product>,
        progress: &dyn Progress,
    ) {
        let routes = &self.project.routes;
        let is_present = |tag: &str| {
            let mut editions = routes.editions.values();
            editions.any(|edition| edition.language.as_str() == tag)
        };
        records.0.retain(|tag, _| is_present(tag));

        let pass = Pass {
            task,
            keys: SiteKeys::of(self),
            progress,
        };
        let groups = in_runs(editions, GROUP_BYTES, |edition| self.shared_bytes(edition));
        let mut groups = groups.iter().peekable();

        while let Some(group) = groups.next() {
            pass.do_group(self, group, records);
            if groups.peek().is_some() {
                for &edition in group {
                    self.files[edition].release_all();
                }
            }
        }
    }

    fn tag(&self, edition: EditionId) -> String {
        self.project.routes.editions[edition].language.to_string()
    }

    fn shared_bytes(&self, edition: EditionId) -> usize {
        let lineage = self.lineage(edition);
        let parts = lineage
            .iter()
            .filter_map(|&id| self.files[id].shared_part());
        parts.map(Part::bytes).sum()
    }

    /// How much has to be read to do a page in these editions.
    fn bytes_to_read(&self, page: PageId, editions: &[EditionId]) -> usize {
        let loaded = &self.project.pages.list[page];
        let parts = editions
            .iter()
            .filter_map(|&id| self.files[id].part_of(&loaded.path));

        let mut bytes = parts.map(Part::bytes_to_read).sum();
        if loaded.compiled.get().is_none() {
            bytes += self.page_bytes[page];
        }
        bytes
    }

    /// Drops the templates of these pages, and their sections of every language file.
    fn release(&mut self, pages: &[PageId]) {
        let mut templates = Vec::new();
        let mut sections = Vec::new();

        for &page in pages {
            let loaded = &mut self.project.pages.list[page];
            templates.push(loaded.compiled.take());
            for file in self.files.values_mut() {
                sections.push(file.release_page(&loaded.path));
            }
        }

        // Freeing takes a good part of the time that making them did.
        templates.into_par_iter().for_each(drop);
        sections.into_par_iter().for_each(drop);
    }
}

/// One run of a task.
struct Pass<'p, T> {
    task: &'p T,
    keys: SiteKeys,
    progress: &'p dyn Progress,
}

/// The state of a task in one edition.
struct Work<'h, T: Task> {
    opener: Opener<'h>,
    opening: Opening,
    mode: T::Mode,
    key: Digest,
    pages: IdVec<PageId, Option<PageResult<T::Product>>>,
    closing: Option<Closing<T::Product>>,
}

impl<T: Task> Work<'_, T> {
    /// There are none if the edition cannot be opened.
    fn page_keys<'k>(&'k self, site: &'k Site) -> Option<PageKeys<'k>> {
        Some(PageKeys {
            site,
            lineage: &self.opener.lineage,
            edition: self.key,
            shared: self.opening.shared.as_ref()?,
        })
    }

    /// The route of a page, if the edition has it and has no result for it.
    fn undone(&self, site: &Site, page: PageId) -> Option<Route> {
        let project = &site.project;
        let can_be_done = self.opening.shared.is_some() && project.pages.facts(page).is_ok();
        if self.pages[page].is_some() || !can_be_done {
            return None;
        }

        let route = project.routes.counterpart(page, self.opener.id)?;
        (route.page == page).then_some(route)
    }
}

impl<T: Task> Pass<'_, T> {
    fn do_group(
        &self,
        site: &mut Site,
        group: &[EditionId],
        records: &mut PassRecords<T::Product>,
    ) {
        let heads: Vec<Heads> = group.iter().map(|_| Heads::default()).collect();

        let mut starts = Vec::new();
        for (&edition, heads) in group.iter().zip(&heads) {
            let earlier = records.0.remove(&site.tag(edition)).unwrap_or_default();
            starts.push((Opener::new(site, edition, heads), earlier));
        }
        let starts = starts.into_par_iter().with_max_len(1);
        let mut works: Vec<_> = starts
            .map(|(opener, earlier)| self.begin(site, opener, earlier))
            .collect();

        self.do_pages(site, &mut works);

        let finished = works.into_par_iter().with_max_len(1);
        let finished: Vec<_> = finished.map(|work| self.finish(site, work)).collect();
        for (&edition, record) in group.iter().zip(finished) {
            records.0.insert(site.tag(edition), record);
        }
    }

    /// Keeps the earlier results that stand, and opens the edition if any page is left to do.
    ///
    /// A result with an error never stands, since the cause may have been a full disk.
    fn begin<'h>(
        &self,
        site: &Site,
        opener: Opener<'h>,
        earlier: EditionRecord<T::Product>,
    ) -> Work<'h, T> {
        let key = self.keys.opening(site, &opener.lineage);
        let opening = match earlier.opening {
            Some(opening) if opening.key == key && opening.shared.is_some() => opening,
            _ => opener.opening(site, key),
        };
        let mode = self
            .task
            .mode(&site.files[opener.id].path, &opening.problems);

        let mut work = Work {
            key: self.keys.edition(site, &opener.lineage, &opening, &mode),
            opener,
            opening,
            mode,
            pages: IdVec::default(),
            closing: earlier.closing,
        };
        let mut pages = earlier.pages;
        pages.resize_with(site.project.routes.pages.len(), || None);
        work.pages = self.standing(site, &work, pages.into());

        if work
            .pages
            .ids()
            .any(|page| work.undone(site, page).is_some())
        {
            // Its errors are among the problems of the opening.
            let _ = work.opener.open(site);
        }
        work
    }

    fn standing(
        &self,
        site: &Site,
        work: &Work<T>,
        earlier: IdVec<PageId, Option<PageResult<T::Product>>>,
    ) -> IdVec<PageId, Option<PageResult<T::Product>>> {
        let keys = work.page_keys(site);
        let check = |(page, result): (PageId, Option<PageResult<T::Product>>)| {
            let mut result = result?;
            let stands = !result.problems.has_errors()
                && result.key == keys.as_ref()?.of(page, result.reach, &result.summary)
                && self.task.still_stands(&mut result.product);
            stands.then_some(result)
        };

        let pages: Vec<_> = earlier.ids().zip(earlier.into_vec()).collect();
        let standing: Vec<_> = pages.into_par_iter().map(check).collect();
        standing.into()
    }

    fn do_pages(&self, site: &mut Site, works: &mut [Work<T>]) {
        let mut pages = Vec::new();
        for page in site.project.routes.pages.ids() {
            let routes = works
                .iter()
                .filter_map(|work| work.undone(site, page))
                .count();
            if routes > 0 {
                self.progress.expect(routes);
                pages.push(page);
            }
        }

        let editions: Vec<_> = works.iter().map(|work| work.opener.id).collect();
        let batches = in_runs(&pages, BATCH_BYTES, |page| {
            site.bytes_to_read(page, &editions)
        });
        let mut batches = batches.iter().peekable();

        while let Some(batch) = batches.next() {
            self.do_batch(site, batch, works);
            // A small site is one batch, which the end of the process frees at no cost.
            if batches.peek().is_some() {
                site.release(batch);
            }
        }
    }

    fn do_batch(&self, site: &Site, batch: &[PageId], works: &mut [Work<T>]) {
        let in_editions = |&page: &PageId| -> Vec<_> {
            // Compiling it first keeps the editions from waiting for each other.
            let _ = site.project.pages.get(page);
            let works = works.par_iter();
            works.map(|work| self.do_page(site, work, page)).collect()
        };
        // One large page must not hold up many others.
        let results: Vec<_> = batch.par_iter().with_max_len(8).map(in_editions).collect();

        for (&page, results) in batch.iter().zip(results) {
            for (work, result) in works.iter_mut().zip(results) {
                if result.is_some() {
                    work.pages[page] = result;
                }
            }
        }
    }

    /// There is no result if there was nothing to do, or if a file changed under the build.
    fn do_page(&self, site: &Site, work: &Work<T>, page: PageId) -> Option<PageResult<T::Product>> {
        let route = work.undone(site, page)?;
        let edition = work.opener.open(site).ok()?;
        self.progress.advance();

        let mut problems = Diagnostics::default();
        let done = self
            .task
            .do_page(&edition, &work.mode, route, &mut problems);
        let (product, tally) = done.ok()?;

        let reach = if problems.is_empty() && !tally.has_custom_paths {
            Reach::SeenUnits
        } else {
            Reach::AllShared
        };
        let summary = Summary::of(&tally, edition.units);
        Some(PageResult {
            key: work.page_keys(site)?.of(page, reach, &summary),
            reach,
            problems,
            summary,
            product,
        })
    }

    fn finish(&self, site: &Site, mut work: Work<T>) -> EditionRecord<T::Product> {
        let key = self.keys.closing(&work.opening, &work.mode);

        let mut closing = work.closing.take();
        closing.take_if(|earlier| {
            earlier.key != key
                || earlier.problems.has_errors()
                || !self.task.still_stands(&mut earlier.product)
        });
        if closing.is_none() {
            closing = self.close(site, &work, key).ok();
        }

        EditionRecord {
            opening: Some(work.opening),
            pages: work.pages.into_vec(),
            closing,
        }
    }

    fn close(
        &self,
        site: &Site,
        work: &Work<T>,
        key: Digest,
    ) -> Result<Closing<T::Product>, Reported> {
        let edition = work.opener.open(site)?;

        let mut pages = Vec::new();
        for (page, result) in work.pages.iter() {
            if let Some(result) = result {
                pages.push((page, &result.summary));
            }
        }

        let mut problems = Diagnostics::default();
        let product = self.task.close(&edition, &work.mode, &pages, &mut problems);
        Ok(Closing {
            key,
            problems,
            product,
        })
    }
}
