//! Gets the facts of every page, and compiles only those whose content is new.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::budget::Budget;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::base::ids::IdVec;
use crate::base::limits;
use crate::base::run::Run;
use crate::catalog::PageId;
use crate::files::{self, Fingerprint, SitePath, Stamp};
use crate::project::loaded_pages::{LoadedPage, LoadedPages};
use crate::project::pages::PageFolder;
use crate::site::{CompiledPage, PageFacts};

/// What compiling showed about a page. One with an error has no record.
#[derive(Clone, Serialize, Deserialize)]
pub struct PageRecord {
    fingerprint: Fingerprint,
    bytes: u32,
    facts: Arc<PageFacts>,
    warnings: Diagnostics,
}

pub type PageRecords = BTreeMap<SitePath, PageRecord>;

/// The pages of a site, with the size of each one's file.
pub struct Surveyed {
    pub pages: LoadedPages,
    pub bytes: IdVec<PageId, usize>,
}

/// A page's record, and the page itself if it had to be compiled and there is room for it.
type Found = (PageRecord, Option<Arc<CompiledPage>>);

pub fn pages(
    folder: &PageFolder,
    paths: &IdVec<PageId, SitePath>,
    records: &mut PageRecords,
    run: &mut Run,
) -> Surveyed {
    let earlier = std::mem::take(records);
    let budget = Budget::for_pages();
    let results = run.each(paths.as_slice(), |path, problems| {
        page(folder, path, earlier.get(path), &budget, problems)
    });

    let mut list = IdVec::default();
    let mut bytes = IdVec::default();
    for (path, result) in paths.values().zip(results) {
        let (record, kept) = match result {
            Ok(found) => found,
            Err(reported) => {
                list.push(LoadedPage::new(path.clone(), Err(reported)));
                bytes.push(0);
                continue;
            }
        };

        list.push(LoadedPage {
            path: path.clone(),
            facts: Ok(record.facts.clone()),
            compiled: kept.map_or_else(OnceLock::new, |page| OnceLock::from(Ok(page))),
            digest: Some(record.fingerprint.digest),
            own_language: None,
        });
        bytes.push(record.bytes as usize);
        records.insert(path.clone(), record);
    }

    // A site that does not fit needs the room more than it gains from the few pages that do.
    if !Budget::for_pages().allows(bytes.values().sum()) {
        for page in list.values_mut() {
            page.compiled.take();
        }
    }

    Surveyed {
        pages: folder.sort_by_language(list),
        bytes,
    }
}

fn page(
    folder: &PageFolder,
    page: &SitePath,
    earlier: Option<&PageRecord>,
    budget: &Budget,
    problems: &mut Diagnostics,
) -> Result<Found, Reported> {
    let path = page.under(&folder.folder);
    let stamp = Stamp::settled(&path);
    if let Some(earlier) = earlier
        && earlier.fingerprint.is_proven_by(stamp)
    {
        problems.extend(earlier.warnings.clone());
        return Ok((earlier.clone(), None));
    }

    let content = problems.record(files::read_bytes(&path, limits::PAGE_BYTES))?;
    let digest = Digest::of_bytes(&content);
    let fingerprint = Fingerprint { digest, stamp };
    if let Some(earlier) = earlier
        && earlier.fingerprint.digest == digest
    {
        problems.extend(earlier.warnings.clone());
        let mut record = earlier.clone();
        record.fingerprint = fingerprint;
        return Ok((record, None));
    }

    let bytes = content.len();
    let mut own_problems = Diagnostics::default();
    let compiled = folder.compile_bytes(page, content, &mut own_problems);
    problems.extend(own_problems.clone());

    let compiled = compiled?;
    let record = PageRecord {
        fingerprint,
        bytes: bytes as u32,
        facts: compiled.facts.clone(),
        warnings: own_problems,
    };
    Ok((record, budget.allows(bytes).then_some(compiled)))
}
