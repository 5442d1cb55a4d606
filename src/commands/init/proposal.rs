//! Turns a survey into the text of `bob.yaml`: plain settings, each below its reason.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use serde::Serialize;

use super::address::SiteAddress;
use super::folders::as_written;
use super::generators::ICON_LIGATURES;
use super::survey::{Survey, WHOLE_PAGE_NOTRANSLATE};
use crate::base::diagnostic::Result;
use crate::base::language::{Direction, Language};
use crate::features::runtime::{Framework, PLACEHOLDER_DOMAIN};
use crate::message::Segments;
use crate::settings::{Origin, Settings};
use crate::yaml;

const ADVERTISING_HINT: &str = "
# To keep a page that is less than 80% translated out of hreflang links and the sitemap:
# advertise_at: 80
";

const HOSTS_HINT: &str = "
# To publish each language on a host of its own:
# hosts: {de: \"https://example.de/\", \"*\": \"https://{lang}.example.com/\"}
";

/// The text of a settings file, and what is worth telling of it.
#[derive(Default)]
pub struct Proposal {
    pub text: String,
    /// The keys that it sets.
    pub keys: Vec<&'static str>,
    /// A line for each setting that depends on what the site holds.
    pub findings: Vec<String>,
}

/// What a proposal is made from.
pub struct Grounds<'g> {
    /// What the user has said already. It comes before anything that the survey found.
    pub given: &'g Settings,
    /// Why the output is not the default one, if `init` chose another.
    pub why_other_output: Option<String>,
    pub source_language: &'g Language,
    pub languages: &'g [Language],
    pub survey: &'g Survey<'g>,
}

impl Grounds<'_> {
    /// The framework whose router calls for `hosts`, unless the user has set that already.
    pub fn router(&self) -> Option<Framework> {
        if !self.given.hosts.is_empty() {
            return None;
        }
        self.survey
            .framework()
            .filter(|framework| framework.has_router())
    }

    /// The path below which the site is published, with a slash at both ends.
    pub fn path(&self) -> &str {
        match self.given.base_url.as_ref().or(self.survey.base()) {
            Some(base) => base.path(),
            None => self.survey.path_prefix().unwrap_or("/"),
        }
    }
}

impl Proposal {
    pub fn new(grounds: &Grounds) -> Result<Self> {
        let mut proposal = Self::default();

        proposal.add_basics(grounds)?;
        proposal.add_address(grounds)?;
        proposal.add_framework(grounds)?;
        proposal.add_layout(grounds)?;
        proposal.add_files(grounds)?;
        proposal.add_extraction(grounds)?;
        proposal.set(
            "defaults",
            2,
            "The defaults for a new project. `bob config` lists what they turn on.",
        )?;

        proposal.text += ADVERTISING_HINT;
        if grounds.router().is_none() {
            proposal.text += HOSTS_HINT;
        }
        Ok(proposal)
    }

    fn add_basics(&mut self, grounds: &Grounds) -> Result<()> {
        let given = grounds.given;
        let source = as_written(&given.source, given);
        let data = as_written(&given.data, given);
        let output = as_written(given.output(), given);

        self.set(
            "source",
            source,
            "The pages and assets, which bob only reads.",
        )?;
        self.set(
            "data",
            data,
            "The language files, which translators fill in.",
        )?;
        match &grounds.why_other_output {
            Some(cause) => {
                let reason = format!("The built site goes here, as {cause}.");
                self.set_found("output", output, &reason)?;
            }
            None => self.set("output", output, "The built site, ready to upload.")?,
        }

        let language = grounds.source_language.as_str();
        self.set(
            "source_language",
            language,
            "The language that the pages are written in.",
        )
    }

    fn add_address(&mut self, grounds: &Grounds) -> Result<()> {
        if let Some(base) = &grounds.given.base_url
            && grounds.given.origin.base_url == Origin::File
            && !matches!(&grounds.survey.address, SiteAddress::Known(found, _) if found == base)
        {
            return self.set("base_url", base.to_string(), "Where the site is published.");
        }

        let example = match &grounds.survey.address {
            SiteAddress::Known(base, evidence) => {
                let reason = format!("The site is published here, according to {evidence}.");
                return self.set_found("base_url", base.to_string(), &reason);
            }
            _ if grounds.router().is_some() => {
                let placeholder = format!("https://{PLACEHOLDER_DOMAIN}{}", grounds.path());
                let reason = "Fill in where the source language is published, which hosts needs.";
                return self.set_found("base_url", placeholder, reason);
            }
            SiteAddress::Doubtful(base) => base.to_string(),
            SiteAddress::Local(base) => format!("https://example.com{}", base.path()),
            SiteAddress::Unknown => "https://example.com/".to_owned(),
        };

        self.comment("With the site's address, the build gets hreflang links, canonical links and a sitemap:");
        self.text += &format!("# base_url: {example}\n");
        Ok(())
    }

    fn add_framework(&mut self, grounds: &Grounds) -> Result<()> {
        let Some(framework) = grounds.survey.framework() else {
            return Ok(());
        };
        let name = framework.name();

        if grounds.router().is_some() {
            let pattern = format!("https://{{lang}}.{PLACEHOLDER_DOMAIN}{}", grounds.path());
            let reason = format!(
                "The router of {name} knows only its own paths, so each language needs a host. Fill in yours."
            );
            self.add_finding("hosts", &pattern, &reason);
            self.set("hosts", BTreeMap::from([("*", pattern)]), &reason)?;
        }

        let reason =
            format!("A small script keeps the pages translated when {name} draws them again.");
        self.add_finding("runtime", "true", &reason);
        self.set("runtime", true, &reason)?;

        let reason =
            "The texts that only scripts have, one on each line. `bob serve` collects them.";
        self.set("script_texts", "texts.txt", reason)
    }

    fn add_layout(&mut self, grounds: &Grounds) -> Result<()> {
        let survey = grounds.survey;

        if let Some(cause) = why_copies(survey) {
            let reason = format!("Each language gets a copy of the assets, as {cause}.");
            self.set_found("assets", "copied", &reason)?;
        }

        if !survey.has_menu() {
            self.add_switcher(survey)?;
        }

        let generators = survey.generators();
        if let Some(generator) = generators.iter().find(|own| own.misreads_alternates) {
            let reason = format!(
                "The sitemap names each page's languages, as the scripts of {} misread such links in the head.",
                generator.name
            );
            self.set_found("hreflang", "sitemap", &reason)?;
        }

        // The style sheets of a right-to-left source are the right way round already.
        let runs_leftward = |language: &Language| language.direction() == Direction::RightToLeft;
        let mut languages = grounds.languages.iter();
        if !runs_leftward(grounds.source_language)
            && let Some(language) = languages.find(|language| runs_leftward(language))
        {
            let reason = format!(
                "Style sheets are mirrored, as {language} runs right to left. This needs rtlcss."
            );
            self.set_found("rtl", "mirror", &reason)?;
        }
        Ok(())
    }

    fn add_switcher(&mut self, survey: &Survey) -> Result<()> {
        for generator in survey.generators() {
            if let Some(selector) = generator.replaces {
                let reason = format!(
                    "bob adds a language menu, as no page has one. This is the part of the page that {} reloads, so the menu's links stay current.",
                    generator.name
                );
                return self.set_found("switcher", format!("floating in {selector}"), &reason);
            }
        }

        let reason = "bob adds a language menu, as no page has one. To put it into an element, give a selector such as footer.";
        self.set_found("switcher", "floating", reason)
    }

    fn add_files(&mut self, grounds: &Grounds) -> Result<()> {
        let survey = grounds.survey;
        let given = grounds.given;

        let globs = joined(&given.documents, survey.site.globs(&survey.documents()));
        let reason = "Feeds, web manifests and search indexes are written in each language.";
        self.set_list("documents", &globs, reason)?;

        let globs = joined(&given.verbatim, survey.site.globs(&survey.proofs));
        let reason =
            "Pages such as search engines' proofs of ownership are copied once, unchanged.";
        self.set_list("verbatim", &globs, reason)?;

        let globs = joined(&given.exclude, survey.site.globs(&survey.leftovers()));
        let reason =
            "Leftovers, such as backups and compressed copies of source pages, are not published.";
        self.set_list("exclude", &globs, reason)
    }

    fn add_extraction(&mut self, grounds: &Grounds) -> Result<()> {
        let given = grounds.given;

        if given.segments != Segments::default() {
            self.set(
                "segments",
                given.segments,
                "Each text node is a message of its own.",
            )?;
        }
        if !given.attributes.is_empty() {
            let rules = joined(&given.attributes, Vec::new());
            self.set("attributes", rules, "These attributes are translated too.")?;
        }

        let selectors = joined(&given.skip, skipped(grounds.survey));
        self.set_list(
            "skip",
            &selectors,
            "Elements that match these CSS selectors are not translated.",
        )
    }

    fn set(&mut self, key: &'static str, value: impl Serialize, reason: &str) -> Result<()> {
        self.comment(reason);
        self.text += &yaml::serialize(&BTreeMap::from([(key, value)]))?;
        self.keys.push(key);
        Ok(())
    }

    /// Sets a value that depends on what the site holds, and lists it among the findings.
    fn set_found(&mut self, key: &'static str, value: impl AsRef<str>, reason: &str) -> Result<()> {
        let value = value.as_ref();
        self.add_finding(key, value, reason);
        self.set(key, value, reason)
    }

    /// An empty list is left out.
    fn set_list(&mut self, key: &'static str, items: &[String], reason: &str) -> Result<()> {
        if items.is_empty() {
            return Ok(());
        }
        self.add_finding(key, &items.join("; "), reason);
        self.set(key, items, reason)
    }

    fn add_finding(&mut self, key: &str, shown_value: &str, reason: &str) {
        let finding = format!("{key}: {shown_value}  # {reason}");
        self.findings.push(finding);
    }

    fn comment(&mut self, line: &str) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text += &format!("# {line}\n");
    }
}

fn why_copies(survey: &Survey) -> Option<String> {
    for generator in survey.generators() {
        if generator.needs_copies {
            return Some(format!(
                "the scripts of {} make relative URLs",
                generator.name
            ));
        }
    }

    let found = survey.script_url()?;
    Some(format!("a script in {} names {}", found.file, found.url))
}

fn skipped(survey: &Survey) -> Vec<String> {
    // On a whole page, the class is meant for the browser's own translator.
    let mut selectors = if survey.has(WHOLE_PAGE_NOTRANSLATE) {
        vec!["body .notranslate".to_owned()]
    } else {
        vec![".notranslate".to_owned()]
    };

    let generators = survey.generators();
    let of_generators = generators.iter().flat_map(|generator| generator.skip);
    for selector in ICON_LIGATURES.iter().chain(of_generators) {
        if survey.has(selector) {
            selectors.push((*selector).to_owned());
        }
    }
    selectors
}

/// The user's own items, then the found ones, each once.
fn joined(given: &[impl ToString], found: Vec<String>) -> Vec<String> {
    let mut items: IndexSet<String> = given.iter().map(ToString::to_string).collect();
    items.extend(found);
    items.into_iter().collect()
}
