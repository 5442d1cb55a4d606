//! Finds the cached results that are still valid, and does all other pages.
//!
//! Editions are taken in groups. Each page that any edition of a group needs is compiled once, done
//! in all of them, and dropped.

use std::path::Path;

use rayon::prelude::*;

use super::keys::Keys;
use super::opening::{OpenFiles, Opener};
use super::records::{Closing, Dependency, EditionRecord, Opening, PageResult, PassRecords};
use super::task::{DonePage, Task};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::base::ids::{Id, IdVec};
use crate::base::run::Progress;
use crate::catalog::PageId;
use crate::features::CompiledPage;
use crate::render::Summary;
use crate::routes::{EditionId, Route};
use crate::workspace::loader::Workspace;

/// Editions are done together as long as what they have under `"*"` fits into so many bytes.
const GROUP_BYTES: usize = 80 << 20;

/// Brings the records of these editions up to date. Those of the workspace's others stay.
pub fn run<T: Task>(
    workspace: &Workspace,
    task: &T,
    editions: &[EditionId],
    records: &mut PassRecords<T::Product>,
    progress: &dyn Progress,
) {
    let is_present = |name: &Path| {
        workspace
            .languages
            .values()
            .any(|data| data.file.name() == name)
    };
    records.0.retain(|name, _| is_present(name));

    let pass = Pass {
        workspace,
        task,
        keys: Keys::new(workspace, task.key()),
        progress,
    };
    for group in groups(workspace, editions) {
        pass.do_group(&group, records);
    }
}

fn groups(workspace: &Workspace, editions: &[EditionId]) -> Vec<Vec<EditionId>> {
    let mut groups = Vec::new();
    let mut group = Vec::new();
    let mut total = 0;

    for &edition in editions {
        let lineage = workspace.lineage(edition);
        let sections = lineage.filter_map(|data| data.file.shared_section());
        let bytes: usize = sections.map(|section| section.range.len()).sum();

        if total > 0 && total + bytes > GROUP_BYTES {
            groups.push(std::mem::take(&mut group));
            total = 0;
        }
        group.push(edition);
        total += bytes;
    }
    groups.push(group);
    groups
}

/// One run of a task.
struct Pass<'p, T> {
    workspace: &'p Workspace,
    task: &'p T,
    keys: Keys<'p>,
    progress: &'p dyn Progress,
}

/// The state of a task in one edition.
struct EditionWork<'o, 'p, T: Task> {
    opener: Opener<'o, 'p>,
    opening: Opening,
    mode: T::Mode,
    key: Digest,
    pages: IdVec<PageId, Option<PageResult<T::Product>>>,
    closing: Option<Closing<T::Product>>,
}

impl<'p, T: Task> Pass<'p, T> {
    fn do_group(&self, group: &[EditionId], records: &mut PassRecords<T::Product>) {
        let name_of = |edition: EditionId| self.workspace.languages[edition].file.name();
        let files: Vec<OpenFiles> = group.iter().map(|_| OpenFiles::new()).collect();

        let mut starts = Vec::new();
        for (&edition, files) in group.iter().zip(&files) {
            let earlier = records.0.remove(name_of(edition)).unwrap_or_default();
            starts.push((Opener::new(self.workspace, edition, files), earlier));
        }
        let starts = starts.into_par_iter().with_max_len(1);
        let mut works: Vec<_> = starts
            .map(|(opener, earlier)| self.begin(opener, earlier))
            .collect();

        self.do_pages(&mut works);

        let finished = works.into_par_iter().with_max_len(1);
        let finished: Vec<_> = finished.map(|work| self.finish(work)).collect();
        for (&edition, record) in group.iter().zip(finished) {
            records.0.insert(name_of(edition).to_owned(), record);
        }
    }

    /// Keeps the cached results that are valid, and opens the edition if any page is left to do.
    fn begin<'o>(
        &self,
        opener: Opener<'o, 'p>,
        earlier: EditionRecord<T::Product>,
    ) -> EditionWork<'o, 'p, T> {
        let edition = opener.id;
        let key = self.keys.opening(edition);
        let opening = match earlier.opening {
            Some(opening) if opening.key == key && opening.shared.is_some() => opening,
            _ => opener.opening(self.task, key),
        };
        let file = self.workspace.languages[edition].file.name();
        let mode = self.task.mode(file, &opening.problems);

        let mut work = EditionWork {
            key: self.keys.edition(edition, &opening, &mode),
            opener,
            opening,
            mode,
            pages: IdVec::default(),
            closing: earlier.closing,
        };
        let mut pages = earlier.pages;
        pages.resize_with(self.workspace.sources.pages.len(), || None);
        let pages = pages.into_par_iter().enumerate();
        let valid =
            pages.map(|(index, result)| self.if_valid(&work, PageId::from_index(index), result?));
        work.pages = valid.collect::<Vec<_>>().into();

        if work.pages.ids().any(|page| self.is_to_do(&work, page)) {
            // Its errors are among the problems of the opening.
            let _ = work.opener.open();
        }
        work
    }

    /// A result with an error is never valid, since the cause may have been a full disk.
    fn if_valid(
        &self,
        work: &EditionWork<T>,
        page: PageId,
        mut result: PageResult<T::Product>,
    ) -> Option<PageResult<T::Product>> {
        let is_valid = !result.problems.has_errors()
            && result.key == self.page_key(work, page, result.dependency, &result.summary)?
            && self.task.is_valid(&mut result.product);
        is_valid.then_some(result)
    }

    /// There is none if the edition cannot be opened.
    fn page_key(
        &self,
        work: &EditionWork<T>,
        page: PageId,
        dependency: Dependency,
        summary: &Summary,
    ) -> Option<Digest> {
        let edition = work.opener.id;
        let shared = work.opening.shared.as_ref()?;
        Some(self.keys.page(
            Route { edition, page },
            work.key,
            shared,
            dependency,
            summary,
        ))
    }

    fn is_to_do(&self, work: &EditionWork<T>, page: PageId) -> bool {
        let edition = work.opener.id;
        work.pages[page].is_none()
            && work.opening.shared.is_some()
            && self.workspace.sources.facts(page).is_ok()
            && self.task.covers(Route { edition, page })
    }

    fn do_pages(&self, works: &mut [EditionWork<T>]) {
        let mut pages = Vec::new();
        for page in self.workspace.sources.pages.ids() {
            let editions = works
                .iter()
                .filter(|work| self.is_to_do(work, page))
                .count();
            if editions > 0 {
                self.progress.expect(editions);
                pages.push(page);
            }
        }

        let in_editions = |&id: &PageId| -> Vec<_> {
            let Ok(page) = self.workspace.sources.page_without_keeping(id) else {
                return Vec::new();
            };
            works
                .par_iter()
                .map(|work| self.do_page(work, id, &page))
                .collect()
        };
        // One large page must not hold up many others.
        let results: Vec<_> = pages.par_iter().with_max_len(8).map(in_editions).collect();

        for (page, results) in pages.into_iter().zip(results) {
            for (work, result) in works.iter_mut().zip(results) {
                if result.is_some() {
                    work.pages[page] = result;
                }
            }
        }
    }

    /// There is no result if there was nothing to do, or if a file changed under the pass.
    fn do_page(
        &self,
        work: &EditionWork<T>,
        page: PageId,
        compiled: &CompiledPage,
    ) -> Option<PageResult<T::Product>> {
        if !self.is_to_do(work, page) {
            return None;
        }
        let edition = work.opener.open().ok()?;
        self.progress.advance();

        let path = &self.workspace.sources.pages[page].path;
        let own = edition.files.own.for_page(path).ok()?;
        let mut parents = Vec::new();
        for parent in &edition.files.parents {
            parents.push(parent.for_page(path).ok()?);
        }
        let translator = edition.translator.with_pages(&own, &parents);

        let route = Route {
            edition: edition.id,
            page,
        };
        let mut problems = Diagnostics::default();
        let (product, tally) =
            self.task
                .do_page(route, compiled, &translator, &work.mode, &mut problems);

        let dependency = if problems.is_empty() && !tally.has_custom_paths {
            Dependency::SeenUnits
        } else {
            Dependency::AllShared
        };
        let summary = Summary::of(&tally, &edition.units);
        Some(PageResult {
            key: self.page_key(work, page, dependency, &summary)?,
            dependency,
            problems,
            summary,
            product,
        })
    }

    fn finish(&self, mut work: EditionWork<T>) -> EditionRecord<T::Product> {
        let key = self.keys.closing(&work.opening, &work.mode);

        let mut closing = work.closing.take();
        closing.take_if(|earlier| {
            earlier.key != key
                || earlier.problems.has_errors()
                || !self.task.is_valid(&mut earlier.product)
        });
        if closing.is_none() {
            closing = self.close(&work, key).ok();
        }

        EditionRecord {
            opening: Some(work.opening),
            pages: work.pages.into_vec(),
            closing,
        }
    }

    fn close(&self, work: &EditionWork<T>, key: Digest) -> Result<Closing<T::Product>, Reported> {
        let edition = work.opener.open()?;

        let mut pages = Vec::new();
        for (page, result) in work.pages.iter() {
            if let Some(PageResult {
                summary, product, ..
            }) = result
            {
                pages.push(DonePage {
                    page,
                    summary,
                    product,
                });
            }
        }

        let mut problems = Diagnostics::default();
        let product = self.task.close(edition, &work.mode, &pages, &mut problems);
        Ok(Closing {
            key,
            problems,
            product,
        })
    }
}
