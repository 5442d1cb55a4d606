//! Keeps the rules that a site gives its server and crawlers in force for the built site.
//!
//! The rules were written for the source's paths, and a build puts files at others: `trade/a.html`
//! is also `de/trade/a.html`, or wherever its `export` says. For each rule, bob finds the files that
//! it covers in the source and misses in the build, and adds what covers those.
//!
//! | Topic | Files |
//! |---|---|
//! | Where each file was, and where it is published | `published` |
//! | Carrying a pattern of paths over to other paths | `pattern`, `glob` |
//! | The files that bob rewrites | `htaccess/`, `headers`, `robots`, `rule_file` |
//! | The files that bob only warns of | `unchanged` |
//! | Hashes of inline code in a content security policy | `policy`, `inline_code` |

mod glob;
mod headers;
mod htaccess;
mod inline_code;
mod pattern;
pub mod policy;
mod published;
mod robots;
mod rule_file;
mod unchanged;

use std::collections::BTreeMap;
use std::path::Path;

use self::policy::{Hashes, NewHashes};
pub use self::published::Derived;
use self::published::Host;
use self::rule_file::RuleFile;
use crate::base::diagnostic::Diagnostics;
use crate::files::{self, SitePath};
use crate::routes::{Route, Routes, UrlMap};

/// The files in which a site has rules for its server and for crawlers.
#[derive(Default)]
pub struct Hosting {
    /// Those that bob rewrites, by their source paths.
    rewritten: BTreeMap<SitePath, RuleFile>,
    /// The others, each with the source path that it has or would have in the site.
    unchanged: Vec<(SitePath, RuleFile)>,
}

impl Hosting {
    /// A file that cannot be read is an error, since pages would be published without its rules.
    pub fn read(
        routes: &Routes,
        source_folder: &Path,
        project_folder: &Path,
        problems: &mut Diagnostics,
    ) -> Self {
        let mut hosting = Self::default();

        for asset in routes.assets() {
            let is_rewritten =
                [htaccess::NAME, headers::NAME, robots::NAME].contains(&asset.name());
            if (is_rewritten || unchanged::has_rules(asset))
                && let Ok(file) = problems.record(RuleFile::read(&asset.under(source_folder)))
            {
                if is_rewritten {
                    hosting.rewritten.insert(asset.clone(), file);
                } else {
                    hosting.unchanged.push((asset.clone(), file));
                }
            }
        }

        if files::resolved(project_folder) != files::resolved(source_folder) {
            for name in unchanged::IN_THE_PROJECT.map(SitePath::of_own_file) {
                let path = name.under(project_folder);
                if path.is_file()
                    && let Ok(file) = problems.record(RuleFile::read(&path))
                {
                    hosting.unchanged.push((name, file));
                }
            }
        }
        hosting
    }

    /// The hashes of inline code that the policies in these files list.
    pub fn policy_hashes(&self) -> Hashes {
        let unchanged = self.unchanged.iter().map(|(_, file)| file);

        let mut hashes = Hashes::default();
        for file in self.rewritten.values().chain(unchanged) {
            hashes.add_listed_in(file.text());
        }
        hashes
    }

    /// The pages that `robots.txt` keeps from crawlers.
    pub fn disallowed_pages(&self, map: UrlMap) -> Vec<Route> {
        let routes = map.routes;
        let has_robots_file = self
            .rewritten
            .keys()
            .any(|path| path.name() == robots::NAME);
        if routes.base_url.is_none() || !has_robots_file {
            return Vec::new();
        }

        let mut disallowed = Vec::new();
        for host in Host::all(routes, &[]) {
            if let Some((_, file)) = self.at_root_of(&host, robots::NAME) {
                disallowed.extend(robots::disallowed_pages(file, &host, map));
            }
        }
        disallowed
    }

    /// The rule files of the built site, by their output paths. `derived` are the files that bob
    /// makes from others and that [`Routes`] does not list.
    pub fn built_files(
        &self,
        routes: &Routes,
        derived: &[Derived],
        new_hashes: &NewHashes,
        problems: &mut Diagnostics,
    ) -> Vec<(SitePath, Vec<u8>)> {
        if self.rewritten.is_empty() && self.unchanged.is_empty() {
            return Vec::new();
        }

        // Several hosts or copies may have the same problem with one rule.
        let mut found = Diagnostics::default();
        let hosts = Host::all(routes, derived);
        let mut built = htaccess::built_files(&self.rewritten, &hosts, new_hashes, &mut found);

        for host in &hosts {
            if let Some((path, file)) = self.at_root_of(host, headers::NAME) {
                let text = headers::carry_over(file, host, new_hashes, &mut found);
                built.push((path, file.encode(&text)));
            }
            if let Some((path, file)) = self.at_root_of(host, robots::NAME) {
                let text = robots::carry_over(file, host, &mut found);
                built.push((path, file.encode(&text)));
            }
        }
        for (path, file) in &self.unchanged {
            unchanged::warn(path, file, &hosts, new_hashes, &mut found);
        }

        problems.extend(indexmap::IndexSet::<_>::from_iter(found));
        built
    }

    /// The file that is published under this name at the root of a host, with its output path.
    fn at_root_of(&self, host: &Host, name: &str) -> Option<(SitePath, &RuleFile)> {
        let copy = host.files.iter().find(|file| file.built.as_str() == name)?;
        let file = self.rewritten.get(copy.asset()?)?;
        Some((copy.built.below(host.folder), file))
    }
}
