//! What `init` tells the user: what it found, and what bob will not do for this site.

use indexmap::IndexMap;

use super::address::SiteAddress;
use super::proposal::{Grounds, Proposal};
use super::survey::without_redirects;
use crate::base::diagnostic::{Diagnostic, Diagnostics, count};
use crate::base::language::Language;
use crate::features::runtime::{Framework, PLACEHOLDER_DOMAIN};
use crate::workspace::own_pages;

/// Pages that a server runs. bob takes them for assets.
const SERVER_PAGES: [&str; 5] = ["php", "asp", "aspx", "jsp", "shtml"];

/// A few lines on the site and its settings, with no line end after the last.
pub fn findings(grounds: &Grounds, proposal: &Proposal, words: usize) -> String {
    let survey = grounds.survey;
    let mut text = format!("Found {}", pages_by_language(grounds));

    let generators = survey.generators();
    let names: Vec<&str> = generators.iter().map(|generator| generator.name).collect();
    if !names.is_empty() {
        text += &format!(" ({})", names.join(", "));
    }
    text.push('\n');

    for finding in &proposal.findings {
        text += &format!("  {finding}\n");
    }
    text + &format!("{} to translate into each language", count(words, "word"))
}

/// The number of pages in each language, as in "4 pages in en, 1 in fr".
fn pages_by_language(grounds: &Grounds) -> String {
    let source = grounds.source_language;
    let mut in_source = 0;
    let mut in_others = IndexMap::<&Language, usize>::new();
    for page in &grounds.survey.pages {
        match page.other_language(source) {
            Some(language) => *in_others.entry(language).or_default() += 1,
            None => in_source += 1,
        }
    }

    let mut text = format!("{} in {source}", count(in_source, "page"));
    for (language, pages) in in_others {
        text += &format!(", {pages} in {language}");
    }
    text
}

/// Notes what the user has to see to, since no setting does.
pub fn note_limits(grounds: &Grounds, problems: &mut Diagnostics) {
    for generator in grounds.survey.generators() {
        if let Some(limit) = generator.limit {
            let note = Diagnostic::note(format!("{}: {}", generator.name, limit.cause));
            problems.push(note.hint(limit.hint));
        }
    }
    note_script_texts(grounds, problems);

    if let Some(framework) = grounds.router() {
        note_placeholders(grounds, framework, problems);
    } else if grounds.given.base_url.is_none() {
        note_address(grounds, problems);
    }
    note_pages_without_menu(grounds, problems);
    note_other_languages(grounds, problems);
    note_pages_taken_for_source(grounds, problems);
    note_server_pages(grounds, problems);
}

/// No page has these texts, so a language would seem complete without them.
fn note_script_texts(grounds: &Grounds, problems: &mut Diagnostics) {
    // A framework's site gets the two settings anyway.
    if grounds.survey.framework().is_some() || grounds.given.script_texts.is_some() {
        return;
    }

    // One note is enough, and a theme's example fits better than its generator's.
    for generator in grounds.survey.generators().iter().rev() {
        if let Some(example) = generator.script_text {
            let cause = format!(
                "{}: its scripts write texts such as \"{example}\", which stay untranslated even at 100% coverage",
                generator.name
            );
            let hint = "add `runtime: true` and `script_texts: texts.txt` to the settings; `bob serve` then collects the texts as you use the site";
            problems.push(Diagnostic::note(cause).hint(hint));
            return;
        }
    }
}

fn note_placeholders(grounds: &Grounds, framework: Framework, problems: &mut Diagnostics) {
    let has_address = grounds.given.base_url.is_some()
        || matches!(grounds.survey.address, SiteAddress::Known(..));
    let keys = if has_address {
        "`hosts`"
    } else {
        "`base_url` and `hosts`"
    };

    let cause = format!(
        "{}: its router would show a 404 page in a language's folder, so each language is built as a site of its own",
        framework.name()
    );
    let hint = format!(
        "in {keys}, replace {PLACEHOLDER_DOMAIN} by where you will publish them, each below {}",
        grounds.path()
    );
    problems.push(Diagnostic::note(cause).hint(hint));
}

fn note_address(grounds: &Grounds, problems: &mut Diagnostics) {
    let cause = match (&grounds.survey.address, grounds.survey.path_prefix()) {
        (SiteAddress::Known(..), _) => return,
        (SiteAddress::Local(base), _) => format!("the site was generated for a preview at {base}"),
        (SiteAddress::Doubtful(base), _) => {
            format!("only a few pages name {base}, which may be another site")
        }
        (SiteAddress::Unknown, Some(prefix)) => format!(
            "the site seems to be published below {prefix}, and without its address, links that start so will not stay in their language"
        ),
        (SiteAddress::Unknown, None) => {
            "the site does not give its address, so it gets no hreflang links and no sitemap"
                .to_owned()
        }
    };
    problems.push(Diagnostic::note(cause).hint("set `base_url` to where the site is published"));
}

fn note_pages_without_menu(grounds: &Grounds, problems: &mut Diagnostics) {
    let survey = grounds.survey;
    let mut pages = without_redirects(&survey.pages);
    pages.retain(|page| !page.has_menu);

    if survey.has_menu()
        && let Some(first) = pages.first()
    {
        let cause = format!(
            "there is no language menu on {}",
            count(pages.len(), "page")
        );
        let note = Diagnostic::note(cause).in_file(first.path.under(&survey.site.folder));
        problems.push(note.hint("add `data-bob-languages` to an element, or set `switcher`"));
    }
}

fn note_other_languages(grounds: &Grounds, problems: &mut Diagnostics) {
    for language in grounds.survey.own_languages() {
        if !own_pages::is_source_folder(&language, grounds.source_language)
            && !grounds.languages.contains(&language)
        {
            let cause = format!(
                "the site has pages of its own in {language}, which is not a language of the project"
            );
            problems.push(
                Diagnostic::note(cause).hint(format!("add it with `bob data new {language}`")),
            );
        }
    }
}

/// Outside its language's folder, a page is one of the source's, whatever language it states.
fn note_pages_taken_for_source(grounds: &Grounds, problems: &mut Diagnostics) {
    let source = grounds.source_language;

    for page in &grounds.survey.pages {
        if page.own_language().is_none()
            && let Some(stated) = page.other_language(source)
        {
            let cause = format!(
                "this page says that it is in {stated}, and will be translated as if it were in {source}"
            );
            let hint = format!(
                "move it below {stated}/ to make it that language's own, list it under `verbatim` to publish it once as it is, or correct its `lang`; then run `bob data update`"
            );
            let file = page.path.under(&grounds.survey.site.folder);
            problems.push(Diagnostic::note(cause).in_file(file).hint(hint));
        }
    }
}

fn note_server_pages(grounds: &Grounds, problems: &mut Diagnostics) {
    let site = grounds.survey.site;
    let assets = site.assets.iter();
    let pages: Vec<_> = assets
        .filter(|asset| asset.has_extension(&SERVER_PAGES))
        .collect();

    if let Some(first) = pages.first() {
        let cause = format!(
            "{} will be copied, and not translated",
            count(pages.len(), "server-side file")
        );
        let note = Diagnostic::note(cause).in_file(first.under(&site.folder));
        problems.push(note.hint("only files that end in .html, .htm or .xhtml are pages"));
    }
}
