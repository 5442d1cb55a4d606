//! Carries over the rules of Apache's `.htaccess` files.
//!
//! Such a file holds for its folder and all below it. It is carried over in three ways:
//!
//! | What has moved | What bob does | File |
//! |---|---|---|
//! | A folder, as `trade/` to `de/trade/` | It puts a copy of the `.htaccess` there. | `layout` |
//! | The paths that a rule tests | It adds the new paths to the test. | `path_tests`, `widen` |
//! | One file, out of its folder or its `<Files>` | It writes the rules into an `<If>` for that file. | `sections`, `strays` |

mod layout;
mod path_regex;
mod path_tests;
mod sections;
mod source;
mod strays;
mod syntax;
mod widen;

use std::collections::BTreeMap;

use self::layout::Layout;
use self::path_tests::PathTest;
use self::sections::Stage;
use self::source::{Htaccess, LONGEST_LINE};
use self::widen::Widener;
use super::policy::NewHashes;
use super::published::{Host, Published};
use super::rule_file::RuleFile;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{Splice, splice};
use crate::files::SitePath;
use crate::links::encode;

pub const NAME: &str = ".htaccess";

impl Htaccess {
    /// The file's content for a folder of the built site.
    fn copy_in(&self, folder: &str, host: &Host, problems: &mut Diagnostics) -> Vec<u8> {
        let mut files: Vec<&Published> = host.files_in(folder).collect();
        files.retain(|file| file.source.as_str().starts_with(&self.folder));

        let widener = Widener {
            htaccess: self,
            host,
            folder,
            files: &files,
        };
        let tests: Vec<&PathTest> = self.tests.iter().collect();
        let mut splices = widener.widen(&tests, problems);

        // With its old base, a rewrite rule would lead to the source's page.
        let old_base = [host.roots.source.as_str(), &self.folder].concat();
        let new_base = [&host.roots.built, folder].concat();
        if let Some(base) = self.rewrite_base
            && base.of(self.text()).trim_end_matches('/') == old_base.trim_end_matches('/')
            && new_base != old_base
        {
            splices.push(Splice::new(base, encode(&new_base)));
        }
        self.file.encode(&splice(self.text(), splices))
    }
}

/// The `.htaccess` files of all hosts, by their output paths.
pub fn built_files(
    sources: &BTreeMap<SitePath, RuleFile>,
    hosts: &[Host],
    new_hashes: &NewHashes,
    problems: &mut Diagnostics,
) -> Vec<(SitePath, Vec<u8>)> {
    let mut all = BTreeMap::new();
    for (path, file) in sources.iter().filter(|(path, _)| path.name() == NAME) {
        let file = with_new_hashes(file, new_hashes, problems);
        all.insert(path, Htaccess::new(path, file));
    }

    let mut built = Vec::new();
    for host in hosts {
        let layout = Layout::new(&all, host);
        let mut contents: BTreeMap<&str, Vec<u8>> = BTreeMap::new();

        for (&folder, htaccess) in &layout.copies {
            contents.insert(folder, htaccess.copy_in(folder, host, problems));
        }
        for (&folder, own) in &layout.own {
            // Two `Require` lines in one file would let in whoever meets either.
            let replaces_the_copy = own
                .sections
                .iter()
                .any(|section| section.stage == Stage::Folder && section.limits_access);
            let content = contents.entry(folder).or_default();
            if replaces_the_copy {
                content.clear();
            }
            append(content, &own.file.encode(own.text()));
        }
        for (folder, rules) in strays::rules(&layout, host, problems) {
            append(contents.entry(folder).or_default(), &rules);
        }

        for (folder, content) in contents {
            let path = SitePath::of_own_file(NAME).below(folder);
            built.push((path.below(host.folder), content));
        }
    }
    built
}

fn with_new_hashes(
    file: &RuleFile,
    new_hashes: &NewHashes,
    problems: &mut Diagnostics,
) -> RuleFile {
    let text = new_hashes.added_to(file.text());
    if syntax::lines(&text)
        .iter()
        .all(|line| line.len() <= LONGEST_LINE)
    {
        return file.with_text(text);
    }

    new_hashes.warn_if_missing_from(&file.source, problems);
    file.with_text(file.text().to_owned())
}

fn append(content: &mut Vec<u8>, lines: &[u8]) {
    if content.last().is_some_and(|&last| last != b'\n') {
        content.push(b'\n');
    }
    content.extend_from_slice(lines);
}
