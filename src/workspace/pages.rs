//! Gets the facts of every page, and compiles only those whose content is new.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::cached::{Cached, Input};
use super::late::LateProblems;
use super::page_folder::PageFolder;
use super::purpose::Purpose;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::limits;
use crate::base::run::Run;
use crate::catalog::PageId;
use crate::features::{CompiledPage, PageFacts};
use crate::files::{self, SitePath};

/// What compiling showed about a page.
#[derive(Clone, Serialize, Deserialize)]
pub struct PageRecord {
    facts: Arc<PageFacts>,
    /// They count only where the page is rendered.
    feature_problems: Diagnostics,
    /// The page itself, if this process has compiled it and has room for it.
    #[serde(skip)]
    compiled: Option<Arc<CompiledPage>>,
}

/// One page of a site. One with an error keeps its place, so that links to it stay right.
pub struct LoadedPage {
    pub path: SitePath,
    pub facts: Result<Arc<PageFacts>, Reported>,
    /// That of the bytes which the facts are from.
    pub digest: Digest,
    /// The language that it was written for, if it is not one of the source's pages.
    pub own_language: Option<Language>,
    pub(super) compiled: OnceLock<Result<Arc<CompiledPage>, Reported>>,
}

impl LoadedPage {
    pub fn stated_language(&self) -> Option<&Language> {
        self.facts.as_ref().ok()?.language.as_ref()
    }

    /// The composed path of the source's page that this one stands in for, if it is a language's own.
    pub(super) fn replaced_path(&self) -> Option<String> {
        self.own_language.as_ref()?;
        let (_, inner) = self.path.split_first_folder()?;
        Some(inner.composed().into_owned())
    }

    /// Compiles a page of which only the facts are in memory. Its problems have been reported.
    pub(super) fn compile_again(
        &self,
        folder: &PageFolder,
        late: &LateProblems,
    ) -> Result<Arc<CompiledPage>, Reported> {
        let path = self.path.under(&folder.folder);
        let bytes = late.record(files::read_bytes(&path, limits::PAGE_BYTES))?;
        if self.digest != Digest::of_bytes(&bytes) {
            return Err(late.changed(&path));
        }

        let record = compile(folder, &self.path, bytes, &mut Diagnostics::default());
        let compiled = record.ok().and_then(|record| record.compiled);
        compiled.ok_or_else(|| late.changed(&path))
    }
}

/// `cache` is brought up to date.
pub(super) fn load(
    folder: &PageFolder,
    paths: &[SitePath],
    purpose: Purpose,
    cache: &mut BTreeMap<SitePath, Cached<PageRecord>>,
    run: &mut Run,
) -> IdVec<PageId, LoadedPage> {
    let look_at = |path: &SitePath| Input::new(path.under(&folder.folder), limits::PAGE_BYTES);
    let inputs: Vec<_> = paths.par_iter().map(|path| (path, look_at(path))).collect();
    let is_kept = purpose.keeps_pages(inputs.iter().map(|(_, input)| input.bytes).sum());

    let earlier = std::mem::take(cache);
    let results = run.each(&inputs, |&(path, ref input), problems| {
        problems.unless_failed(|problems| {
            let mut cached =
                Cached::load(input, earlier.get(path), problems, |bytes, problems| {
                    compile(folder, path, bytes, problems)
                })?;
            cached.value.compiled.take_if(|_| !is_kept);
            if purpose != Purpose::Text {
                problems.extend(cached.value.feature_problems.clone());
            }
            Ok(cached)
        })
    });

    let mut pages = IdVec::default();
    for (path, result) in paths.iter().zip(results) {
        let mut page = LoadedPage {
            path: path.clone(),
            facts: result
                .as_ref()
                .map(|cached| cached.value.facts.clone())
                .map_err(|error| *error),
            digest: Digest::default(),
            own_language: None,
            compiled: OnceLock::new(),
        };
        if let Ok(cached) = result {
            page.digest = cached.fingerprint.digest;
            if let Some(compiled) = &cached.value.compiled {
                page.compiled = OnceLock::from(Ok(compiled.clone()));
            }
            cache.insert(path.clone(), cached);
        }
        pages.push(page);
    }
    pages
}

fn compile(
    folder: &PageFolder,
    path: &SitePath,
    bytes: Vec<u8>,
    problems: &mut Diagnostics,
) -> Result<PageRecord, Reported> {
    let file = files::page_of(&path.under(&folder.folder), bytes, problems);
    let file = problems.record(file)?;

    let mut feature_problems = Diagnostics::default();
    let page = CompiledPage::new(file, path, &folder.options, problems, &mut feature_problems)?;
    Ok(PageRecord {
        facts: page.facts.clone(),
        feature_problems,
        compiled: Some(Arc::new(page)),
    })
}
