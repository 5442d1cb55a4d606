//! Makes the path tests of an `.htaccess` file match the built files as they matched the source.
//!
//! `^/trade/` becomes `^/trade/|^/de/trade/`. The test stays one test, so that is right whether it
//! is negated or not, and whether it shuts requests out or lets them in.

use super::path_regex::{PathRegex, escaped};
use super::path_tests::{PathTest, Widening};
use super::source::{Htaccess, LONGEST_LINE};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::Splice;
use crate::features::hosting::pattern::{Pattern, carry, listed};
use crate::features::hosting::published::{Host, Published, Roots, UrlPath};

/// An `.htaccess` file at one place in the built site.
pub struct Widener<'w> {
    pub htaccess: &'w Htaccess,
    pub host: &'w Host<'w>,
    /// The folder that it stands in.
    pub folder: &'w str,
    /// The files there whose sources it held for.
    pub files: &'w [&'w Published<'w>],
}

impl Widener<'_> {
    /// The edits for some of the file's tests.
    pub fn widen(&self, tests: &[&PathTest], problems: &mut Diagnostics) -> Vec<Splice> {
        if tests.is_empty() {
            return Vec::new();
        }
        let whole = self.whole_addresses();
        let relative = self.relative_addresses();

        let mut splices = Vec::new();
        for test in tests {
            let addresses = if test.is_relative { &relative } else { &whole };
            match &test.regex {
                Some(regex) => splices.extend(self.widen_regex(test, regex, addresses, problems)),
                None => self.warn_if_named(test, &whole, problems),
            }
        }
        splices
    }

    /// Warns if a redirect or rewrite rule refused these files, which are now out of its reach.
    pub fn warn_of_lost(&self, refusals: &[&PathTest], problems: &mut Diagnostics) {
        for test in refusals {
            let root = if test.is_relative {
                ""
            } else {
                &self.host.roots.source
            };

            let mut lost = Vec::new();
            for file in self.files {
                let is_refused = |source: &String| {
                    let path = match source.strip_prefix(&self.htaccess.folder) {
                        Some(inner) if test.is_relative => inner,
                        _ => source,
                    };
                    let is_negated = test.pattern.of(self.htaccess.text()).starts_with('!');
                    let regex = test.regex.as_ref();
                    regex.is_none_or(|regex| regex.matches(path) != is_negated)
                };
                let addresses = file.addresses(&Roots::both(root));
                if addresses
                    .iter()
                    .flat_map(|address| &address.sources)
                    .any(is_refused)
                {
                    lost.push(file.built.as_str());
                }
            }

            if !lost.is_empty() {
                let cause = format!("this rule does not hold for {}", listed(lost));
                let hint = "it lies outside this folder, or below other rewrite rules; change its `export`, or use `Require`";
                problems.push(self.warning(Diagnostic::warning(cause), test).hint(hint));
            }
        }
    }

    fn whole_addresses(&self) -> Vec<UrlPath<'_>> {
        let files = self.files.iter();
        files
            .flat_map(|file| file.addresses(&self.host.roots))
            .collect()
    }

    fn relative_addresses(&self) -> Vec<UrlPath<'_>> {
        let below = |path: &str, folder: &str| path.strip_prefix(folder).unwrap_or(path).to_owned();

        let mut addresses = Vec::new();
        for file in self.files {
            for mut address in file.addresses(&Roots::both("")) {
                address.built = below(&address.built, self.folder);
                for source in &mut address.sources {
                    *source = below(source, &self.htaccess.folder);
                }
                addresses.push(address);
            }
        }
        addresses
    }

    fn widen_regex(
        &self,
        test: &PathTest,
        regex: &PathRegex,
        addresses: &[UrlPath],
        problems: &mut Diagnostics,
    ) -> Option<Splice> {
        if !addresses
            .iter()
            .any(|address| regex.matches_source_of(address))
        {
            self.warn_of_unknown_root(test, regex, addresses, problems);
            return None;
        }
        self.warn_of_new_matches(test, regex, addresses, problems);

        let carried = carry(regex, addresses);
        let copies = carried.copies.iter().map(|copy| copy.written().to_owned());
        let mut alternatives: Vec<String> = copies.collect();
        for address in &carried.left {
            alternatives.push(format!("^{}$", escaped(&address.built)));
        }
        if alternatives.is_empty() {
            return None;
        }

        let splice = self.addition(test, regex, &alternatives.join("|"));
        if splice.is_none() {
            let is_missed = |address: &&UrlPath| {
                regex.matches_source_of(address) && !regex.matches(&address.built)
            };
            let cause = format!(
                "this rule does not hold for {}",
                listed(addresses.iter().filter(is_missed).map(built_path))
            );
            let hint = "bob cannot rewrite it; extend its pattern to these paths";
            problems.push(self.warning(Diagnostic::warning(cause), test).hint(hint));
        }
        splice
    }

    /// There is none if Apache could not read the result.
    fn addition(&self, test: &PathTest, regex: &PathRegex, alternatives: &str) -> Option<Splice> {
        // Two groups may not have one name.
        PathRegex::new(&format!("{}|{alternatives}", regex.written()), false)?;

        let end = test.pattern.end();
        let (offset, addition) = match test.widening {
            Widening::Alternatives => (end, format!("|{alternatives}")),
            Widening::AlternativesWithoutSlashes => {
                (end, format!("|{}", alternatives.replace('/', "\\x2f")))
            }
            Widening::RedirectMatch { status } => {
                let status = status.of(self.htaccess.text());
                let line_end = self.htaccess.file.line_end();
                let line = format!("{line_end}RedirectMatch {status} \"{alternatives}\"");
                (test.line.end(), line)
            }
            Widening::Impossible => return None,
        };

        let fits = test.line.len() + addition.len() <= LONGEST_LINE;
        fits.then(|| Splice::insert(offset, addition))
    }

    /// A test may exempt what it matches, so a file that it newly matches may have lost its guard.
    fn warn_of_new_matches(
        &self,
        test: &PathTest,
        regex: &PathRegex,
        addresses: &[UrlPath],
        problems: &mut Diagnostics,
    ) {
        let mut new: Vec<&UrlPath> = addresses.iter().collect();
        new.retain(|address| regex.matches_only_built(address));

        if !new.is_empty() && self.htaccess.limits_access() {
            let cause = format!(
                "this rule matches {}, though not in the source",
                listed(new.into_iter().map(built_path))
            );
            let hint = "narrow its pattern, or give these paths a rule of their own";
            problems.push(self.warning(Diagnostic::warning(cause), test).hint(hint));
        }
    }

    /// Without `base_url`, `^/shop/trade/` may be for a site that is published under `/shop/`.
    fn warn_of_unknown_root(
        &self,
        test: &PathTest,
        regex: &PathRegex,
        addresses: &[UrlPath],
        problems: &mut Diagnostics,
    ) {
        let is_root_known = self.host.routes.base_url.is_some();
        if is_root_known || test.is_relative || !self.htaccess.limits_access() {
            return;
        }
        let path = regex.written().strip_prefix("^/");
        let Some((root, _)) = path.and_then(|path| path.split_once('/')) else {
            return;
        };

        let is_missed = |address: &&UrlPath| {
            let matches = |path: &String| regex.matches(&format!("/{root}{path}"));
            address.sources.iter().any(matches) && !matches(&address.built)
        };
        let missed: Vec<&str> = addresses.iter().filter(is_missed).map(built_path).collect();

        if !missed.is_empty() {
            let cause = format!(
                "if the site is published under /{root}/, this rule does not hold for {}",
                listed(missed)
            );
            let hint = "set `base_url` to the site's address, and bob carries the rule over";
            problems.push(self.warning(Diagnostic::warning(cause), test).hint(hint));
        }
    }

    /// Of a test that bob cannot work out, its words still tell which files it is about.
    fn warn_if_named(&self, test: &PathTest, addresses: &[UrlPath], problems: &mut Diagnostics) {
        let named: Vec<&str> = words(test.pattern.of(self.htaccess.text())).collect();

        let mut doubtful = Vec::new();
        for address in addresses {
            let source = address.file.source.as_str();
            let (stem, _) = source.rsplit_once('.').unwrap_or((source, ""));
            let is_source_named = words(stem).any(|word| named.contains(&word));

            let is_known = |word| named.contains(&word) || words(source).any(|old| old == word);
            let is_built_named = words(address.file.built.as_str()).all(is_known);
            if is_source_named && !is_built_named {
                doubtful.push(built_path(address));
            }
        }

        if !doubtful.is_empty() && self.htaccess.limits_access() {
            let cause = format!(
                "bob cannot tell whether this rule holds for {}",
                listed(doubtful)
            );
            let hint = "name these paths in it too, or test %{REQUEST_URI} with a plain regular expression";
            problems.push(self.warning(Diagnostic::warning(cause), test).hint(hint));
        }
    }

    fn warning(&self, warning: Diagnostic, test: &PathTest) -> Diagnostic {
        warning.at(&self.htaccess.file.source, test.pattern)
    }
}

fn built_path<'a>(address: &'a UrlPath) -> &'a str {
    address.file.built.as_str()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|c: char| !c.is_alphanumeric() && c != '-' && c != '_');
    pieces.filter(|word| !word.is_empty())
}
