//! The files of each host, with the path that each had in the source and has in the build.

use crate::files::SitePath;
use crate::links::decode;
use crate::routes::{BaseUrl, Route, Routes, Spelling, assets, is_index, placements};

/// A file that bob makes from another, whose rules it must share.
pub enum Derived {
    /// A bundle or a mirrored style sheet.
    Generated { source: SitePath, output: SitePath },
    /// The texts of a page, for the runtime script.
    Texts { route: Route, output: SitePath },
}

impl Derived {
    /// The copies of a generated file, which is at `source` as the pages name it.
    pub fn copies(source: &SitePath, outputs: &[SitePath]) -> impl Iterator<Item = Self> {
        outputs.iter().map(|output| Self::Generated {
            source: source.clone(),
            output: output.clone(),
        })
    }
}

/// What a published file is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PublishedKind<'r> {
    Page(Route),
    /// It gives a page's content away, so it needs the page's password. It does not need its headers.
    Texts,
    /// A copy of the asset with this source path.
    Asset(&'r SitePath),
    /// A document or a generated file.
    Other,
}

/// One file of the built site.
pub struct Published<'r> {
    /// The source path whose rules hold for it. What a language has for itself takes the rules of
    /// the file that it stands in for.
    pub source: SitePath,
    /// Its path within its host's folder.
    pub built: SitePath,
    pub kind: PublishedKind<'r>,
}

impl<'r> Published<'r> {
    pub fn asset(&self) -> Option<&'r SitePath> {
        match self.kind {
            PublishedKind::Asset(asset) => Some(asset),
            _ => None,
        }
    }

    /// Whether its path is other than its source's below some folder.
    pub fn is_renamed(&self) -> bool {
        let folder = self.built.as_str().strip_suffix(self.source.as_str());
        !folder.is_some_and(|folder| folder.is_empty() || folder.ends_with('/'))
    }

    /// Each way to ask for the file, the one with its full name first.
    pub fn addresses(&self, roots: &Roots) -> Vec<UrlPath<'_>> {
        let full = [&roots.source, self.source.as_str()].concat();
        let short = [&roots.source, short_spelling(&self.source)].concat();
        let address = |built: &str, sources: &[&String]| UrlPath {
            file: self,
            sources: sources.iter().map(|&source| source.clone()).collect(),
            built: [&roots.built, built].concat(),
        };

        let built = self.built.as_str();
        let built_short = short_spelling(&self.built);
        match self.kind {
            PublishedKind::Page(_) if is_index(&self.source) == is_index(&self.built) => {
                vec![address(built, &[&full]), address(built_short, &[&short])]
            }
            // Between `a.html` and `b/index.html`, no spelling corresponds to one alone.
            PublishedKind::Page(_) => vec![
                address(built, &[&full, &short]),
                address(built_short, &[&full, &short]),
            ],
            PublishedKind::Texts => vec![address(built, &[&full, &short])],
            PublishedKind::Asset(_) | PublishedKind::Other => vec![address(built, &[&full])],
        }
    }
}

/// `care/` for `care/index.html`, and `care` for `care.html`.
fn short_spelling(page: &SitePath) -> &str {
    if is_index(page) {
        Spelling::Folder.apply(page)
    } else {
        Spelling::WithoutExtension.apply(page)
    }
}

/// A decoded URL path of the built site.
pub struct UrlPath<'h> {
    pub file: &'h Published<'h>,
    /// The URL paths that it had in the source. A rule for any of them is a rule for it.
    pub sources: Vec<String>,
    pub built: String,
}

/// What stands before a file's path in a URL path, in the source and in the build.
pub struct Roots {
    pub source: String,
    pub built: String,
}

impl Roots {
    pub fn both(root: &str) -> Self {
        Self {
            source: root.to_owned(),
            built: root.to_owned(),
        }
    }
}

/// What is uploaded to one address: the whole output, or under `hosts` one language's folder.
pub struct Host<'r> {
    pub routes: &'r Routes,
    /// Its folder in the output, with a slash. It is empty without `hosts`.
    pub folder: &'r str,
    base_url: Option<&'r BaseUrl>,
    /// The paths of the source's address and of this one.
    pub roots: Roots,
    /// Those that keep their source's path below some folder come first.
    pub files: Vec<Published<'r>>,
}

impl<'r> Host<'r> {
    pub fn all(routes: &'r Routes, derived: &[Derived]) -> Vec<Self> {
        let mut hosts = Vec::new();
        for (id, edition) in routes.editions.iter() {
            if routes.has_hosts() || id == routes.source {
                hosts.push(Self {
                    routes,
                    folder: edition.host_folder(),
                    base_url: routes.base_url_of(id),
                    roots: Roots {
                        source: decode(routes.root()).into_owned(),
                        built: decode(routes.root_of(id)).into_owned(),
                    },
                    files: Vec::new(),
                });
            }
        }

        for mut file in output_files(routes, derived) {
            if !routes.has_hosts() {
                if let Some(host) = hosts.first_mut() {
                    host.files.push(file);
                }
            } else if let Some((folder, inner)) = file.built.split_first_folder()
                && let Some(host) = hosts
                    .iter_mut()
                    .find(|host| host.folder.strip_suffix('/') == Some(folder))
            {
                file.built = inner;
                host.files.push(file);
            }
        }

        for host in &mut hosts {
            host.files.sort_by_key(Published::is_renamed);
        }
        hosts
    }

    /// The files in a folder of the host, at any depth.
    pub fn files_in(&self, folder: &str) -> impl Iterator<Item = &Published<'r>> {
        let files = self.files.iter();
        files.filter(move |file| file.built.as_str().starts_with(folder))
    }

    pub fn addresses(&self, roots: &Roots) -> Vec<UrlPath<'_>> {
        let files = self.files.iter();
        files.flat_map(|file| file.addresses(roots)).collect()
    }

    /// The addresses as a file with these patterns spells them. On a site under `/docs/`, patterns
    /// may start with that path or leave it out.
    pub fn addresses_for<'p>(
        &self,
        mut patterns: impl Iterator<Item = &'p str>,
    ) -> Vec<UrlPath<'_>> {
        let root = &self.roots.source;
        if root != "/" && patterns.any(|pattern| pattern.starts_with(root)) {
            return self.addresses(&self.roots);
        }
        self.addresses(&Roots::both("/"))
    }

    /// A text with this host's address wherever it has the source's.
    pub fn with_own_address(&self, text: &str) -> String {
        match (&self.routes.base_url, self.base_url) {
            (Some(source), Some(own)) => text.replace(&source.to_string(), &own.to_string()),
            _ => text.to_owned(),
        }
    }
}

/// The files of all hosts. Their built paths still start at the output folder.
fn output_files<'r>(routes: &'r Routes, derived: &[Derived]) -> Vec<Published<'r>> {
    let mut files = Vec::new();
    let mut add = |source: &SitePath, built: SitePath, kind| {
        let source = source.clone();
        files.push(Published {
            source,
            built,
            kind,
        });
    };

    for route in routes.all() {
        let source = routes.inner_path(route.page);
        add(source, routes.export(route), PublishedKind::Page(route));
    }
    for (copy, asset) in assets::asset_copies(routes) {
        match assets::own_asset(routes, asset) {
            Some((_, inner)) => add(&inner, copy, PublishedKind::Asset(asset)),
            None => add(asset, copy, PublishedKind::Asset(asset)),
        }
    }
    for placement in routes
        .editions
        .ids()
        .flat_map(|id| placements::of_edition(routes, id))
    {
        let source = &routes.documents[placement.document];
        add(source, placement.export, PublishedKind::Other);
    }
    for file in derived {
        match file {
            Derived::Generated { source, output } => {
                add(source, output.clone(), PublishedKind::Other)
            }
            Derived::Texts { route, output } => {
                add(
                    routes.inner_path(route.page),
                    output.clone(),
                    PublishedKind::Texts,
                );
            }
        }
    }
    files
}
