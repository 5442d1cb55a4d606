//! Carries over the rules of `_headers`, which Netlify and Cloudflare read.
//!
//! A rule is a line with a path, and then a line for each header.

use indexmap::IndexMap;

use super::glob::Glob;
use super::pattern::{Pattern, carry};
use super::policy::NewHashes;
use super::published::{Host, PublishedKind, UrlPath};
use super::rule_file::RuleFile;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::{Splice, splice};
use crate::links::encode;

pub const NAME: &str = "_headers";

/// The header with which Netlify asks for a password.
const PASSWORD_HEADER: &str = "basic-auth";

// Cloudflare ignores what goes beyond these. Netlify has no such limits.
const MOST_RULES: usize = 100;
const LONGEST_LINE: usize = 2000;

struct HeaderRule<'f> {
    /// The scheme and host before the path, if the rule is for one host alone.
    origin: &'f str,
    path: &'f str,
    /// Its header lines, with their indentation.
    headers: Vec<&'f str>,
    /// Where its last line ends.
    end: usize,
}

impl HeaderRule<'_> {
    fn url(&self) -> String {
        [self.origin, self.path].concat()
    }
}

/// The header lines to add for one URL pattern.
struct Addition<'f> {
    /// The end of the first rule that they come from.
    offset: usize,
    headers: Vec<&'f str>,
}

pub fn carry_over(
    original: &RuleFile,
    host: &Host,
    new_hashes: &NewHashes,
    problems: &mut Diagnostics,
) -> String {
    let file = original.with_text(new_hashes.added_to(original.text()));
    let rules = parse(&file);
    let addresses = host.addresses_for(rules.iter().map(|rule| rule.path));
    let (of_texts, of_files): (Vec<_>, Vec<_>) = addresses
        .into_iter()
        .partition(|address| address.file.kind == PublishedKind::Texts);

    // Of two rules with one pattern a host may heed only one, so each pattern gets one rule.
    let mut additions: IndexMap<String, Addition> = IndexMap::new();
    for rule in &rules {
        let mut passwords = rule.headers.clone();
        passwords.retain(|line| header_name(line) == PASSWORD_HEADER);

        for (addresses, headers) in [(&of_files, &rule.headers), (&of_texts, &passwords)] {
            if headers.is_empty() {
                continue;
            }
            for url in missing_urls(rule, addresses, host) {
                let addition = additions.entry(url).or_insert(Addition {
                    offset: rule.end,
                    headers: Vec::new(),
                });
                addition.headers.extend(headers);
            }
        }
    }

    let built = file.with_text(with_additions(&file, &rules, additions));
    if exceeds_limits(&built) && !exceeds_limits(original) {
        let cause = format!(
            "the built {NAME} has more than {MOST_RULES} rules, or a line of more than {LONGEST_LINE} characters"
        );
        let note = Diagnostic::note(cause)
            .in_file(file.source.path())
            .hint("Cloudflare ignores what goes beyond that; Netlify does not");
        problems.push(note);
    }
    built.source.into_text()
}

fn parse(file: &RuleFile) -> Vec<HeaderRule<'_>> {
    let mut rules: Vec<HeaderRule> = Vec::new();

    for span in file.lines() {
        let line = span.of(file.text());
        let content = line.trim();
        if let Some((origin, path)) = split_url(content) {
            rules.push(HeaderRule {
                origin,
                path,
                headers: Vec::new(),
                end: span.end(),
            });
        } else if !content.is_empty()
            && !content.starts_with('#')
            && let Some(rule) = rules.last_mut()
        {
            rule.headers.push(line);
            rule.end = span.end();
        }
    }
    rules
}

/// The origin and the path of a line that starts a rule.
fn split_url(line: &str) -> Option<(&str, &str)> {
    if line.starts_with('/') {
        return Some(("", line));
    }
    let after_scheme = line.strip_prefix("https://")?;
    let path_length = after_scheme.len() - after_scheme.find('/')?;
    line.split_at_checked(line.len() - path_length)
}

fn header_name(line: &str) -> String {
    let (name, _) = line.split_once(':').unwrap_or((line, ""));
    name.trim().to_ascii_lowercase()
}

/// The URL patterns that need a rule's headers as well.
fn missing_urls(rule: &HeaderRule, addresses: &[UrlPath], host: &Host) -> Vec<String> {
    let Some(glob) = Glob::new(rule.path) else {
        return Vec::new();
    };
    let carried = carry(&glob, addresses);

    let mut paths = vec![rule.path.to_owned()];
    paths.extend(carried.copies.iter().map(|copy| copy.written().to_owned()));
    for address in carried.left {
        paths.push(encode(&address.built).into_owned());
    }

    let on_this_host = |path: &String| host.with_own_address(&[rule.origin, path].concat());
    let mut urls: Vec<String> = paths.iter().map(on_this_host).collect();
    urls.retain(|url| *url != rule.url());
    urls
}

fn with_additions(
    file: &RuleFile,
    rules: &[HeaderRule],
    additions: IndexMap<String, Addition>,
) -> String {
    let line_end = file.line_end();
    let mut to_existing_rules = Vec::new();
    let mut new_rules = Vec::new();

    for (url, addition) in additions {
        let existing = rules.iter().find(|rule| rule.url() == url);

        // A header that the site sets for that very pattern is meant to differ.
        let own_headers = existing.iter().flat_map(|rule| &rule.headers);
        let own_names: Vec<String> = own_headers.map(|line| header_name(line)).collect();

        let mut lines = String::new();
        for line in addition.headers {
            if !own_names.contains(&header_name(line)) {
                lines.extend([line_end, line]);
            }
        }

        match existing {
            Some(rule) => to_existing_rules.push(Splice::insert(rule.end, lines)),
            None => new_rules.push(Splice::insert(
                addition.offset,
                format!("{line_end}{url}{lines}"),
            )),
        }
    }

    // At one offset, a rule's further headers must come before the next rule.
    to_existing_rules.extend(new_rules);
    splice(file.text(), to_existing_rules)
}

fn exceeds_limits(file: &RuleFile) -> bool {
    parse(file).len() > MOST_RULES || file.lines().any(|line| line.len() > LONGEST_LINE)
}
