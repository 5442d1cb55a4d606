//! Tests of whole updates: a file and some pages go in, and the file or its rendering is checked.

mod examples;
mod histories;
mod kinds_of_match;
mod limits;
mod ownership;

use super::{Rules, update};
use crate::base::diagnostic::Diagnostics;
use crate::base::language::Language;
use crate::base::source::SourceFile;
use crate::catalog::resolve::MachineText;
use crate::catalog::{DataFile, Page, Pages};
use crate::files::SitePath;
use crate::render::{PageJob, Translator};
use crate::template::{Extraction, NoHooks, Template};

fn parse(yaml: &str) -> DataFile {
    let mut problems = Diagnostics::default();
    DataFile::parse(SourceFile::new("de.yaml", yaml), &mut problems)
        .unwrap_or_else(|_| panic!("{problems:?}\n{yaml}"))
}

fn compile(html: &str) -> Template {
    Template::compile(
        SourceFile::new("page.html", html),
        Some(&Extraction::default()),
        &mut Diagnostics::default(),
    )
    .unwrap()
}

/// Updates the file without `ask_once`.
fn updated(yaml: &str, site: &[(&str, &str)]) -> String {
    let rules = Rules {
        source_language: &Language::english(),
        ask_once: false,
    };
    updated_by(rules, yaml, site)
}

/// Updates the file for a site of paths and their HTML, and checks that a second run does nothing.
fn updated_by(rules: Rules, yaml: &str, site: &[(&str, &str)]) -> String {
    let mut templates: Vec<(SitePath, Template)> = Vec::new();
    for (path, html) in site {
        templates.push((path.parse().unwrap(), compile(html)));
    }
    let mut pages = Pages::default();
    for (path, template) in &templates {
        pages.push(Page {
            path,
            file: template.file(),
            entries: template.entries(),
        });
    }

    let once = update_once(yaml, &pages, rules);
    let twice = update_once(&once, &pages, rules);
    assert_eq!(
        twice, once,
        "a second run changed the file, which was\n{yaml}"
    );
    once
}

fn update_once(yaml: &str, pages: &Pages, rules: Rules) -> String {
    let mut problems = Diagnostics::default();
    match update(
        &parse(yaml),
        &"de".parse().unwrap(),
        pages,
        rules,
        &mut problems,
    ) {
        Ok(updated) => updated.text,
        Err(_) => panic!("{problems:?}\n{yaml}"),
    }
}

fn rendered(yaml: &str, path: &str, html: &str) -> String {
    let data = parse(yaml);
    let mut problems = Diagnostics::default();
    let translator = Translator::new(&data, &[], MachineText::Published, &mut problems).unwrap();

    let template = compile(html);
    let job = PageJob {
        path: &path.parse().unwrap(),
        template: &template,
        default_language: None,
        hooks: &NoHooks,
    };
    translator.render(job, &mut problems).html.unwrap()
}
