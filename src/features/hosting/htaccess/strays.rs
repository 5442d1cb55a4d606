//! Writes the rules for a file that has left the folder or the name that they were for.
//!
//! They go into an `<If>` for that one file. A `<Files>` would also hold for every file of that name
//! in the folders below.

use super::layout::Layout;
use super::path_regex::escaped;
use super::path_tests::PathTest;
use super::sections::RuleSection;
use super::widen::Widener;
use super::{Htaccess, LONGEST_LINE};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::{Splice, splice_within};
use crate::features::hosting::pattern::listed;
use crate::features::hosting::published::{Host, Published, PublishedKind};
use crate::routes::is_index;

/// A section with the file that it stands in.
#[derive(Clone, Copy)]
struct Rules<'l> {
    htaccess: &'l Htaccess,
    section: &'l RuleSection,
}

impl PartialEq for Rules<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.section, other.section)
    }
}

/// The lines to add to `.htaccess` files, each with the folder of that file.
pub fn rules<'h>(
    layout: &Layout,
    host: &'h Host<'h>,
    problems: &mut Diagnostics,
) -> Vec<(&'h str, Vec<u8>)> {
    let mut additions = Vec::new();

    for file in &host.files {
        let in_source = layout.above_source(file);
        let in_build = layout.above_built(file);
        for &htaccess in &in_source {
            let is_lost = !in_build.iter().any(|copy| copy.folder == htaccess.folder);
            if is_lost || layout.hides_rewrite_rules(htaccess, file) {
                let mut refusals: Vec<&PathTest> = htaccess.tests.iter().collect();
                refusals.retain(|test| test.refuses && (is_lost || test.is_relative));
                widener(htaccess, host, &[file]).warn_of_lost(&refusals, problems);
            }
            if is_lost || file.source.name() != file.built.name() {
                warn_of_unknown_names(htaccess, file, problems);
            }
        }

        let needed = rules_for(file, file.source.name(), &in_source);
        let present = rules_for(file, file.built.name(), &in_build);
        let missing = needed.strip_prefix(present.as_slice()).unwrap_or(&needed);

        for &rules in missing {
            let section = section_for(file, rules, host, problems);
            additions.push((file.built.folder(), section));
        }
    }
    additions
}

/// The sections that hold for a file of this name, in the order in which Apache applies them.
fn rules_for<'l>(file: &Published, name: &str, above: &[&'l Htaccess]) -> Vec<Rules<'l>> {
    let mut found = Vec::new();
    for &htaccess in above {
        for section in &htaccess.sections {
            let is_needed = section.limits_access || file.kind != PublishedKind::Texts;
            if is_needed && section.is_for(name) == Some(true) {
                found.push(Rules { htaccess, section });
            }
        }
    }

    found.sort_by_key(|rules| rules.section.stage);
    found
}

fn widener<'w>(
    htaccess: &'w Htaccess,
    host: &'w Host<'w>,
    files: &'w [&'w Published<'w>],
) -> Widener<'w> {
    Widener {
        htaccess,
        host,
        folder: "",
        files,
    }
}

fn section_for(file: &Published, rules: Rules, host: &Host, problems: &mut Diagnostics) -> Vec<u8> {
    let Rules { htaccess, section } = rules;
    let mut tests: Vec<&PathTest> = htaccess.tests.iter().collect();
    tests.retain(|test| section.lines.contains(&test.line));
    let splices = widener(htaccess, host, &[file]).widen(&tests, problems);

    let condition = condition_for(file, htaccess, host, problems);
    let mut lines = vec![format!("<If \"{condition}\">")];
    for &line in &section.lines {
        let mut own: Vec<Splice> = splices.clone();
        own.retain(|splice| line.contains(splice.span));
        lines.push(format!("  {}", splice_within(htaccess.text(), line, own)));
    }
    lines.push("</If>".to_owned());

    let line_end = htaccess.file.line_end();
    htaccess.file.encode(&(lines.join(line_end) + line_end))
}

/// The folder on the server is not known, so only the end of the file's path can be tested. Other
/// files whose paths end alike are excepted by their addresses.
fn condition_for(
    file: &Published,
    htaccess: &Htaccess,
    host: &Host,
    problems: &mut Diagnostics,
) -> String {
    let condition = format!("%{{REQUEST_FILENAME}} =~ m#/{}$#i", regex_for(file));

    let end = format!("/{}", file.built);
    let mut namesakes: Vec<&Published> = host.files_in(file.built.folder()).collect();
    namesakes.retain(|other| other.built.as_str().ends_with(&end));
    if namesakes.is_empty() {
        return condition;
    }

    let root = escaped(&host.roots.built);
    let regexes: Vec<String> = namesakes.iter().map(|other| regex_for(other)).collect();
    let paths = regexes.join("|");
    let narrowed = format!("{condition} && %{{REQUEST_URI}} !~ m#^{root}({paths})$#");
    if narrowed.len() <= LONGEST_LINE {
        return narrowed;
    }

    let others = listed(namesakes.iter().map(|other| other.built.as_str()));
    let cause = format!("the rules for {} also hold for {others}", file.built);
    let warning = Diagnostic::warning(cause).in_file(htaccess.file.source.path());
    problems.push(warning.hint("give the page an `export` with a name of its own"));
    condition
}

/// A request for an index may name only its folder, and must itself ask for the password.
fn regex_for(file: &Published) -> String {
    let folder = escaped(file.built.folder());
    let name = escaped(file.built.name());
    if is_index(&file.built) {
        format!("{folder}({name})?")
    } else {
        format!("{folder}{name}")
    }
}

fn warn_of_unknown_names(htaccess: &Htaccess, file: &Published, problems: &mut Diagnostics) {
    for section in &htaccess.sections {
        if section.limits_access && section.is_for(file.source.name()).is_none() {
            let cause = format!(
                "bob cannot tell whether this section must hold for {}",
                file.built
            );
            let warning = Diagnostic::warning(cause).at(&htaccess.file.source, section.opening);
            problems.push(warning.hint("write its pattern without look-around or back-references"));
        }
    }
}
