//! Carries over the rules of `robots.txt`, which RFC 9309 defines.
//!
//! The longest rule that matches a path decides, and of two as long an `Allow` does. A copy of a rule
//! is longer than the rule, which can change the outcome. So each address is checked again at the
//! end, and gets a rule of its own if it needs one.

use super::pattern::{Pattern, carry, listed};
use super::published::{Host, PublishedKind, Roots, UrlPath};
use super::rule_file::RuleFile;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::{Span, Splice, splice};
use crate::links::{decode, encode};
use crate::routes::{Route, UrlMap};

pub const NAME: &str = "robots.txt";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Disallow,
    Allow,
}

#[derive(Clone, PartialEq, Eq)]
struct RobotsRule {
    verdict: Verdict,
    written: String,
    /// What a decoded path must match. For a rule with a query, that is all of the part before it.
    path: String,
}

impl RobotsRule {
    fn new(verdict: Verdict, written: String) -> Self {
        let path = match written.split_once('?') {
            Some((path, _)) => format!("{}$", decode(path)),
            None => decode(&written).into_owned(),
        };
        Self {
            verdict,
            written,
            path,
        }
    }

    /// A rule for one address. A short spelling such as `/de/` is also the start of other paths.
    fn for_address(verdict: Verdict, address: &UrlPath) -> Self {
        let is_full_name = address.built.ends_with(address.file.built.as_str());
        let end = if is_full_name { "" } else { "$" };
        Self::new(verdict, [&encode(&address.built), end].concat())
    }

    fn query(&self) -> Option<&str> {
        let (_, query) = self.written.split_once('?')?;
        Some(query)
    }

    fn line(&self) -> String {
        match self.verdict {
            Verdict::Disallow => format!("Disallow: {}", self.written),
            Verdict::Allow => format!("Allow: {}", self.written),
        }
    }
}

impl Pattern for RobotsRule {
    const MAY_OVERLAP: bool = true;

    fn written(&self) -> &str {
        &self.written
    }

    fn matches(&self, path: &str) -> bool {
        let (pattern, is_anchored) = match self.path.strip_suffix('$') {
            Some(pattern) => (pattern, true),
            None => (self.path.as_str(), false),
        };
        let mut pieces = pattern.split('*');
        let Some(mut rest) = path.strip_prefix(pieces.next().unwrap_or_default()) else {
            return false;
        };
        let Some(last) = pieces.next_back() else {
            return !is_anchored || rest.is_empty();
        };

        for piece in pieces {
            match rest.split_once(piece) {
                Some((_, after)) => rest = after,
                None => return false,
            }
        }
        if is_anchored {
            rest.ends_with(last)
        } else {
            rest.contains(last)
        }
    }

    fn moved(&self, from: &str, to: &str) -> Option<Self> {
        let rest = self.written.strip_prefix(&*encode(from))?;
        Some(Self::new(self.verdict, [&encode(to), rest].concat()))
    }
}

/// The rules for some crawlers.
#[derive(Default)]
struct CrawlerGroup {
    is_for_all_crawlers: bool,
    rules: Vec<RobotsRule>,
    /// The line of each rule.
    lines: Vec<Span>,
}

fn parse(file: &RuleFile) -> Vec<CrawlerGroup> {
    let mut groups = Vec::new();
    let mut group = CrawlerGroup::default();
    let mut has_rules = false;

    for line in file.lines() {
        let content = line.of(file.text()).split('#').next().unwrap_or_default();
        let Some((key, value)) = content.split_once(':') else {
            continue;
        };
        let value = value.trim();

        let verdict = match key.trim().to_ascii_lowercase().as_str() {
            "disallow" => Verdict::Disallow,
            "allow" => Verdict::Allow,
            "user-agent" => {
                if std::mem::take(&mut has_rules) {
                    groups.push(std::mem::take(&mut group));
                }
                group.is_for_all_crawlers |= value == "*";
                continue;
            }
            _ => continue,
        };

        has_rules = true;
        if !value.is_empty() {
            group.rules.push(RobotsRule::new(verdict, value.to_owned()));
            group.lines.push(line);
        }
    }
    groups.push(group);
    groups
}

/// The rule that decides on a path without a query.
fn deciding_rule<'r>(rules: &'r [RobotsRule], path: &str) -> Option<&'r RobotsRule> {
    let matching = rules
        .iter()
        .filter(|rule| rule.matches(path) && rule.query().is_none());
    matching.max_by_key(|rule| (rule.written.len(), rule.verdict))
}

fn verdict_on(rules: &[RobotsRule], path: &str) -> Verdict {
    deciding_rule(rules, path).map_or(Verdict::Allow, |rule| rule.verdict)
}

/// What the site's own rules mean for an address of the build.
fn intended_verdict(rules: &[RobotsRule], address: &UrlPath) -> Verdict {
    if let Some(rule) = deciding_rule(rules, &address.built)
        && rule.matches_only_built(address)
    {
        return rule.verdict;
    }
    let verdicts = address.sources.iter().map(|path| verdict_on(rules, path));
    verdicts.min().unwrap_or(Verdict::Allow)
}

/// Crawlers see whole paths. But the rules of a site under `/docs/` may leave that path out.
fn addresses_for<'h>(groups: &[CrawlerGroup], host: &'h Host) -> Vec<UrlPath<'h>> {
    let mut rules = groups.iter().flat_map(|group| &group.rules);
    let mut addresses = if rules.any(|rule| rule.path.starts_with(&host.roots.source)) {
        host.addresses(&host.roots)
    } else {
        host.addresses(&Roots::both("/"))
    };

    addresses.retain(|address| address.file.kind != PublishedKind::Texts);
    addresses
}

/// The pages whose published address the rules for all crawlers disallow.
pub fn disallowed_pages(file: &RuleFile, host: &Host, map: UrlMap) -> Vec<Route> {
    let groups = parse(file);
    let mut rules = Vec::new();
    for group in groups.iter().filter(|group| group.is_for_all_crawlers) {
        rules.extend_from_slice(&group.rules);
    }

    let mut pages = Vec::new();
    for address in addresses_for(&groups, host) {
        if let PublishedKind::Page(route) = address.file.kind
            && intended_verdict(&rules, &address) == Verdict::Disallow
            && let Some(published) = map.address(route)
        {
            let name = address.file.built.name();
            if decode(&published).ends_with(name) == address.built.ends_with(name) {
                pages.push(route);
            }
        }
    }
    pages
}

pub fn carry_over(file: &RuleFile, host: &Host, problems: &mut Diagnostics) -> String {
    let groups = parse(file);
    let addresses = addresses_for(&groups, host);

    let mut splices = Vec::new();
    for group in &groups {
        splices.extend(carry_group(group, &addresses, file, problems));
    }

    if host.roots.source == "/" && host.roots.built != "/" && !splices.is_empty() {
        let root = &host.roots.built;
        let cause =
            format!("crawlers do not read {root}{NAME}, so its rules do not hold for {root}");
        let hint = format!(
            "add the rules of {}{NAME} in the output to the {NAME} at the root of that host",
            host.folder
        );
        let warning = Diagnostic::warning(cause).in_file(file.source.path());
        problems.push(warning.hint(hint));
    }

    // Each host's file names that host's sitemap.
    host.with_own_address(&splice(file.text(), splices))
}

fn carry_group(
    group: &CrawlerGroup,
    addresses: &[UrlPath],
    file: &RuleFile,
    problems: &mut Diagnostics,
) -> Vec<Splice> {
    let Some(&first_line) = group.lines.first() else {
        return Vec::new();
    };
    let line_end = file.line_end();
    let mut rules = group.rules.clone();
    let mut splices = Vec::new();

    for (rule, line) in group.rules.iter().zip(&group.lines) {
        for copy in copies_of(rule, addresses) {
            if !rules.contains(&copy) {
                splices.push(Splice::insert(
                    line.end(),
                    [line_end, &copy.line()].concat(),
                ));
                rules.push(copy);
            }
        }
    }

    let mut misjudged = Vec::new();
    for address in addresses {
        let intended = intended_verdict(&group.rules, address);
        if verdict_on(&rules, &address.built) == intended {
            continue;
        }

        // It stands first for the sake of older crawlers, which take the first rule that matches.
        let rule = RobotsRule::for_address(intended, address);
        splices.push(Splice::insert(first_line.start(), rule.line() + line_end));
        rules.push(rule);
        if verdict_on(&rules, &address.built) != intended {
            misjudged.push(address.built.as_str());
        }
    }

    if !misjudged.is_empty() {
        let cause = format!(
            "these rules treat {} otherwise than in the source",
            listed(misjudged)
        );
        let hint =
            "a longer rule overrides the one that bob adds; shorten it, or change the `export`";
        let warning = Diagnostic::warning(cause).at(&file.source, first_line);
        problems.push(warning.hint(hint));
    }
    splices
}

fn copies_of(rule: &RobotsRule, addresses: &[UrlPath]) -> Vec<RobotsRule> {
    let carried = carry(rule, addresses);
    let mut copies = carried.copies;

    // The check at the end sees no queries, so such a rule follows a moved page here.
    if let Some(query) = rule.query() {
        for address in carried.left {
            let written = format!("{}?{query}", encode(&address.built));
            copies.push(RobotsRule::new(rule.verdict, written));
        }
    }
    copies
}
