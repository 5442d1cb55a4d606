//! Which file of the built site is which page in which language.

use std::borrow::Cow;
use std::path::PathBuf;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::BaseUrl;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::language::Language;
use crate::catalog::{DataFile, Scope};
use crate::files::SitePath;

const INDEXES: [&str; 3] = ["index.html", "index.htm", "index.xhtml"];

/// The site in one language.
#[derive(Clone, Debug)]
pub struct Edition {
    pub language: Language,
    pub name: String,
    /// Nothing for a source language without a file.
    pub file: Option<PathBuf>,
    /// Its folder with a slash, or empty at the root.
    prefix: String,
    /// By page, the exports that are not the prefix and the page's path.
    renamed: FxHashMap<usize, SitePath>,
}

impl Edition {
    pub fn new(language: Language) -> Self {
        let prefix = format!("{language}/");
        Self {
            name: language.own_name(),
            language,
            file: None,
            prefix,
            renamed: FxHashMap::default(),
        }
    }

    pub fn of(
        data: &DataFile,
        language: Language,
        pages: &[SitePath],
        problems: &mut Diagnostics,
    ) -> Self {
        let mut edition = Self {
            file: Some(data.path().to_owned()),
            ..Self::new(language)
        };
        for (index, page) in pages.iter().enumerate() {
            let export = problems.take(Scope::export(data.page(page))).flatten();
            let is_usual = |export: &SitePath| {
                export.as_str().strip_prefix(&edition.prefix) == Some(page.as_str())
            };
            edition.renamed.extend(
                export
                    .filter(|export| !is_usual(export))
                    .map(|export| (index, export)),
            );
        }
        edition
    }

    pub fn at_root(self) -> Self {
        Self {
            prefix: String::new(),
            ..self
        }
    }
}

/// How a link spells the page that it leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Spelling {
    File,
    Folder,
    FolderWithoutSlash,
    WithoutExtension,
}

#[derive(Debug)]
pub struct Routes {
    pub base_url: Option<BaseUrl>,
    pub pages: IndexSet<SitePath, FxBuildHasher>,
    pub assets: IndexSet<SitePath, FxBuildHasher>,
    /// The source language comes first.
    pub editions: Vec<Edition>,
    /// By page, how its own canonical link spells it, such as `blog/` for `blog/index.html`.
    pub canonical_paths: FxHashMap<usize, String>,
}

impl Routes {
    pub fn export(&self, edition: &Edition, page: usize) -> Option<SitePath> {
        edition
            .renamed
            .get(&page)
            .cloned()
            .or_else(|| Some(self.pages.get_index(page)?.below(&edition.prefix)))
    }

    /// The edition and the page that are exported to `path`.
    pub fn locate(&self, path: &str) -> Option<(usize, usize)> {
        self.editions
            .iter()
            .enumerate()
            .find_map(|(index, edition)| {
                let usual = path
                    .strip_prefix(&edition.prefix)
                    .and_then(|page| self.pages.get_index_of(page));
                let renamed = || {
                    edition
                        .renamed
                        .iter()
                        .find(|(_, export)| export.as_str() == path)
                        .map(|(page, _)| *page)
                };
                Some((
                    index,
                    usual
                        .filter(|page| !edition.renamed.contains_key(page))
                        .or_else(renamed)?,
                ))
            })
    }

    /// The page that a link with this decoded path means, as web servers understand it.
    fn page_at(&self, path: &str) -> Option<(usize, Spelling)> {
        let find = |suffix: &[&str]| {
            self.pages
                .get_index_of([&[path], suffix].concat().concat().as_str())
        };
        if path.is_empty() || path.ends_with('/') {
            return Some((
                INDEXES.iter().find_map(|index| find(&[index]))?,
                Spelling::Folder,
            ));
        }
        match self.pages.get_index_of(path) {
            Some(page) => Some((page, Spelling::File)),
            None if self.assets.contains(path) => None,
            None => {
                (find(&[".html"]).map(|page| (page, Spelling::WithoutExtension))).or_else(|| {
                    Some((
                        INDEXES.iter().find_map(|index| find(&["/", index]))?,
                        Spelling::FolderWithoutSlash,
                    ))
                })
            }
        }
    }

    pub fn page_index(&self, path: &str) -> Option<usize> {
        Some(self.page_at(&crate::links::Reference::decoded(path))?.0)
    }

    pub fn exists(&self, path: &str) -> bool {
        let decoded = crate::links::Reference::decoded(path);
        self.assets.contains(&*decoded) || self.page_at(&decoded).is_some()
    }

    /// Where the URL path `path` of the source is in an edition: a page's export, spelled as the
    /// link spelled it, or an asset's variant for the language.
    pub fn follow<'p>(&self, edition: &Edition, path: &'p str) -> Cow<'p, str> {
        let decoded = crate::links::Reference::decoded(path);
        let Some((page, spelling)) = self.page_at(&decoded) else {
            return self.variant(edition, path, &decoded);
        };
        let Some(export) = edition.renamed.get(&page) else {
            return [&edition.prefix, path].concat().into();
        };
        let folder = Some(export.folder()).filter(|_| INDEXES.contains(&export.name()));
        let spelled = match spelling {
            Spelling::File => None,
            Spelling::Folder => folder,
            Spelling::FolderWithoutSlash => folder.and_then(|folder| folder.strip_suffix('/')),
            Spelling::WithoutExtension => export.as_str().strip_suffix(".html"),
        };
        crate::links::encode(spelled.unwrap_or(export.as_str()))
            .into_owned()
            .into()
    }

    /// `logo.de-AT.png`, or else `logo.de.png`, in place of `logo.png`.
    fn variant<'p>(&self, edition: &Edition, path: &'p str, decoded: &str) -> Cow<'p, str> {
        let with = |path: &str, tag: &str| {
            path.rsplit_once('.')
                .map(|(stem, extension)| format!("{stem}.{tag}.{extension}"))
        };
        let mut tags = [edition.language.as_str(), edition.language.primary()].into_iter();
        let tag = tags.find(|tag| {
            with(decoded, tag).is_some_and(|variant| self.assets.contains(variant.as_str()))
        });
        tag.and_then(|tag| with(path, tag))
            .map_or(path.into(), Cow::Owned)
    }

    /// The published address of a page, if `base_url` is set.
    pub fn address(&self, edition: &Edition, page: usize) -> Option<String> {
        let base_url = self.base_url.as_ref()?;
        Some(match self.canonical_paths.get(&page) {
            Some(path) => format!("{base_url}{}", self.follow(edition, path)),
            None => {
                format!(
                    "{base_url}{}",
                    crate::links::encode(self.export(edition, page)?.as_str())
                )
            }
        })
    }

    pub fn exports(&self) -> impl Iterator<Item = (&Edition, usize, SitePath)> {
        let all = self
            .editions
            .iter()
            .flat_map(|edition| (0..self.pages.len()).map(move |page| (edition, page)));
        all.filter_map(|(edition, page)| Some((edition, page, self.export(edition, page)?)))
    }

    /// Reports files that two pages, or a page and an asset, both want.
    pub fn check(&self, problems: &mut Diagnostics) {
        let describe = |owner: Option<(&Edition, usize)>| match owner
            .and_then(|(edition, page)| Some((edition, self.pages.get_index(page)?)))
        {
            Some((
                Edition {
                    file: Some(file), ..
                },
                page,
            )) => {
                format!("{page} in {}", file.display())
            }
            Some((_, page)) => format!("the page {page}"),
            None => "an asset".to_owned(),
        };
        let assets = self.assets.iter().map(|asset| (asset.clone(), None));
        let mut claims = crate::files::Claims::default();
        for (path, owner) in assets.chain(
            self.exports()
                .map(|(edition, page, export)| (export, Some((edition, page)))),
        ) {
            if let Some((first, _)) = claims.claim(&path, owner, problems) {
                let error = Diagnostic::error(format!(
                    "{} and {} both have the export {path}",
                    describe(*first),
                    describe(owner)
                ));
                problems.push(
                    error.hint("change an `export`, or move the file out of the source folder"),
                );
            }
        }
    }
}
