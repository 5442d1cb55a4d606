//! Warns of the rules in files that bob does not rewrite, where they miss paths of the built site.

use roxmltree::Node;
use toml::de::{DeTable, DeValue};

use super::glob::Glob;
use super::pattern::{Pattern, carry, listed};
use super::policy::NewHashes;
use super::published::{Host, PublishedKind, UrlPath};
use super::rule_file::RuleFile;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::json::{self, Step};
use crate::base::source::Span;
use crate::files::SitePath;

const NETLIFY: &str = "netlify.toml";
const VERCEL: &str = "vercel.json";
const AZURE: &str = "staticwebapp.config.json";
const REDIRECTS: &str = "_redirects";
/// IIS reads one in any folder, and in any letter case.
const IIS: &str = "web.config";

/// The files that a host also looks for in the project's own folder.
pub const IN_THE_PROJECT: [&str; 3] = [NETLIFY, VERCEL, AZURE];

/// The statuses with which a redirect refuses a request.
const REFUSALS: [&str; 4] = ["401", "403", "404", "410"];

pub fn has_rules(asset: &SitePath) -> bool {
    [NETLIFY, VERCEL, AZURE, REDIRECTS].contains(&asset.as_str())
        || asset.name().eq_ignore_ascii_case(IIS)
}

/// The paths of a rule that limits access or sets headers, and where the file names them.
struct ForeignRule {
    glob: Glob,
    span: Span,
}

impl ForeignRule {
    fn new(pattern: &str, span: Span) -> Option<Self> {
        let glob = Glob::new(pattern)?;
        Some(Self { glob, span })
    }
}

pub fn warn(
    path: &SitePath,
    file: &RuleFile,
    hosts: &[Host],
    new_hashes: &NewHashes,
    problems: &mut Diagnostics,
) {
    new_hashes.warn_if_missing_from(&file.source, problems);

    let Some(rules) = rules_in(path, file) else {
        let cause =
            "bob cannot read this file, so it cannot tell whether its rules hold in every language";
        let warning = Diagnostic::warning(cause).in_file(file.source.path());
        problems.push(warning.hint("check its syntax"));
        return;
    };

    for host in hosts {
        let mut addresses = host.addresses_for(rules.iter().map(|rule| rule.glob.written()));
        addresses.retain(|address| !has_own_rule(address, &rules));
        if !path.folder().is_empty() {
            drop_those_beside_a_copy(&mut addresses, path, host);
        }

        for rule in &rules {
            let carried = carry(&rule.glob, &addresses);
            if carried.paths().next().is_some() {
                let cause = format!(
                    "the rule for {} does not hold for {}",
                    rule.glob.written(),
                    listed(carried.paths())
                );
                let hint = format!(
                    "bob does not rewrite {}; add a rule for each of these paths",
                    path.name()
                );
                let warning = Diagnostic::warning(cause).at(&file.source, rule.span);
                problems.push(warning.hint(hint));
            }
        }
    }
}

fn has_own_rule(address: &UrlPath, rules: &[ForeignRule]) -> bool {
    rules
        .iter()
        .any(|rule| rule.glob.matches_only_built(address))
}

/// A `web.config` holds for its folder, and so does each copy of it.
fn drop_those_beside_a_copy(addresses: &mut Vec<UrlPath>, config: &SitePath, host: &Host) {
    for copy in &host.files {
        if copy.kind == PublishedKind::Asset(config) {
            addresses.retain(|address| {
                let file = address.file;
                let inner = file.built.as_str().strip_prefix(copy.built.folder());
                inner.is_none() || inner != file.source.as_str().strip_prefix(config.folder())
            });
        }
    }
}

/// There are none if the file does not parse.
fn rules_in(path: &SitePath, file: &RuleFile) -> Option<Vec<ForeignRule>> {
    // Spaces in place of a byte-order mark keep every offset.
    let text = file.text().replacen('\u{feff}', "   ", 1);

    match path.as_str() {
        NETLIFY => toml_rules(&text),
        VERCEL | AZURE => json_rules(&text),
        REDIRECTS => Some(redirect_rules(file)),
        _ => iis_rules(file.text(), path.folder()),
    }
}

fn toml_rules(text: &str) -> Option<Vec<ForeignRule>> {
    let top = DeTable::parse(text).ok()?.into_inner();
    let mut rules = Vec::new();

    for (list, key) in [
        ("headers", "for"),
        ("redirects", "from"),
        ("edge_functions", "path"),
    ] {
        let Some(DeValue::Array(items)) = top.get(list).map(|list| list.get_ref()) else {
            continue;
        };
        for item in items {
            let item = item.get_ref();
            if let Some(value) = item.get(key)
                && let Some(pattern) = value.get_ref().as_str()
                && (list != "redirects" || limits_access(item, text))
            {
                let span = Span::new(value.span().start, value.span().end);
                rules.extend(ForeignRule::new(pattern, span));
            }
        }
    }
    Some(rules)
}

fn limits_access(redirect: &DeValue, text: &str) -> bool {
    let conditions = redirect.get("conditions");
    let role = conditions.and_then(|conditions| conditions.get_ref().get("Role"));
    let status = redirect
        .get("status")
        .and_then(|status| text.get(status.span()));

    // Without `force`, a redirect gives way to any file at its path.
    let force = redirect
        .get("force")
        .and_then(|force| force.get_ref().as_bool());
    let refuses = force == Some(true) && status.is_some_and(|status| REFUSALS.contains(&status));
    role.is_some() || refuses
}

fn redirect_rules(file: &RuleFile) -> Vec<ForeignRule> {
    let limits_access = |word: &str| {
        let forced_status = word.strip_suffix('!');
        word.starts_with("Role=") || forced_status.is_some_and(|status| REFUSALS.contains(&status))
    };

    let mut rules = Vec::new();
    for line in file.lines() {
        let mut words = line.of(file.text()).split_whitespace();
        if let Some(pattern) = words.next()
            && pattern.starts_with('/')
            && words.any(limits_access)
        {
            rules.extend(ForeignRule::new(pattern, line));
        }
    }
    rules
}

fn json_rules(text: &str) -> Option<Vec<ForeignRule>> {
    let strings = json::strings(text).ok()?;
    let mut rules = Vec::new();

    for string in &strings {
        let [Step::Key(list), item, Step::Key(key)] = string.path.as_slice() else {
            continue;
        };

        // Vercel can turn away a request that lacks a cookie or a header.
        let has_condition = || {
            let missing = [
                Step::Key(list.clone()),
                item.clone(),
                Step::Key("missing".to_owned()),
            ];
            strings.iter().any(|other| other.path.starts_with(&missing))
        };
        let is_rule = match (list.as_str(), key.as_str()) {
            ("headers", "source") | ("routes", "src" | "route") => true,
            ("redirects" | "rewrites", "source") => has_condition(),
            _ => false,
        };
        if is_rule {
            let pattern = string.value.trim_start_matches('^').trim_end_matches('$');
            rules.extend(ForeignRule::new(pattern, string.span));
        }
    }
    Some(rules)
}

fn iis_rules(text: &str, folder: &str) -> Option<Vec<ForeignRule>> {
    let document = roxmltree::Document::parse(text).ok()?;
    let mut rules = Vec::new();

    for node in document.descendants() {
        let inner = match node.tag_name().name() {
            "location" => node.attribute("path").filter(|path| *path != "."),
            "authorization" | "authentication" | "ipSecurity" if !is_in_a_location(node) => {
                Some("")
            }
            "match" if is_refused(node) => node.attribute("url").map(literal_start),
            _ => None,
        };
        if let Some(inner) = inner {
            let span = Span::at(node.range().start);
            rules.extend(ForeignRule::new(&format!("/{folder}{inner}*"), span));
        }
    }
    Some(rules)
}

fn is_in_a_location(node: Node) -> bool {
    let names_a_path = |outer: Node| outer.attribute("path").is_some_and(|path| path != ".");
    node.ancestors().any(names_a_path)
}

/// Whether the rewrite rule that has this `match` turns its requests away.
fn is_refused(matcher: Node) -> bool {
    let mut siblings = matcher.next_siblings();
    siblings.any(|node| {
        matches!(
            node.attribute("type"),
            Some("CustomResponse" | "AbortRequest")
        )
    })
}

/// What every match of a regular expression starts with: `trade/` for `^trade/(.*)`.
fn literal_start(regex: &str) -> &str {
    let anchored = regex.strip_prefix('^').unwrap_or_default();
    let mut pieces = anchored.split(|c: char| !c.is_alphanumeric() && !"/-_".contains(c));
    pieces.next().unwrap_or_default()
}
