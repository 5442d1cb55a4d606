//! Divides the access rules and headers of an `.htaccess` file as Apache applies them: those for the
//! whole folder, those of each `<Files>` section, and those under an `<If>`.

use globset::{Glob, GlobMatcher};
use regex::Regex;

use super::syntax::Directive;
use crate::base::source::Span;

/// The names of the files that a section is for.
enum Names {
    All,
    Glob(GlobMatcher),
    Regex(Regex),
    /// Its pattern is beyond bob, as one with a look-ahead is.
    Unknown,
}

/// When Apache applies a section. It finishes a stage in all `.htaccess` files before the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Folder,
    Files,
    If,
}

/// Rules that Apache applies together. Those of a later section override them.
pub struct RuleSection {
    pub stage: Stage,
    names: Names,
    /// The line that opens a `<Files>` section, and else the start of the file.
    pub opening: Span,
    /// Its rules, with the lines of the conditions around them, such as `<IfModule>`.
    pub lines: Vec<Span>,
    /// Whether it says who may see a file, and does not only set headers.
    pub limits_access: bool,
}

impl RuleSection {
    /// There is no answer if bob cannot read the section's pattern.
    pub fn is_for(&self, name: &str) -> Option<bool> {
        match &self.names {
            Names::All => Some(true),
            Names::Glob(glob) => Some(glob.is_match(name)),
            Names::Regex(regex) => Some(regex.is_match(name)),
            Names::Unknown => None,
        }
    }
}

/// The sections that have any rules.
pub fn find(directives: &[Directive], text: &str) -> Vec<RuleSection> {
    let mut sections = Vec::new();
    for stage in [Stage::Folder, Stage::If] {
        sections.push(section(stage, Names::All, Span::at(0), directives));
    }
    find_files_sections(directives, text, &mut Vec::new(), &mut sections);

    sections.retain(|section| !section.lines.is_empty());
    sections
}

/// `around` are the conditions that `directives` stand in.
fn find_files_sections<'d>(
    directives: &'d [Directive],
    text: &str,
    around: &mut Vec<&'d Directive>,
    found: &mut Vec<RuleSection>,
) {
    for directive in directives {
        if !is_files_section(directive) {
            around.push(directive);
            find_files_sections(&directive.children, text, around, found);
            around.pop();
            continue;
        }

        let names = names_of(directive, text);
        let mut section = section(Stage::Files, names, directive.line, &directive.children);
        if !section.lines.is_empty() {
            for condition in around.iter().rev() {
                section.lines.insert(0, condition.line);
                section.lines.extend(condition.closing);
            }
        }
        found.push(section);
    }
}

fn is_files_section(directive: &Directive) -> bool {
    matches!(directive.name.as_str(), "<files" | "<filesmatch")
}

fn names_of(section: &Directive, text: &str) -> Names {
    let first = section.argument(0, text);
    let regex = |pattern| Regex::new(pattern).map_or(Names::Unknown, Names::Regex);

    if section.name == "<filesmatch" {
        regex(first)
    } else if first == "~" {
        regex(section.argument(1, text))
    } else {
        Glob::new(first).map_or(Names::Unknown, |glob| Names::Glob(glob.compile_matcher()))
    }
}

fn section(stage: Stage, names: Names, opening: Span, directives: &[Directive]) -> RuleSection {
    let mut section = RuleSection {
        stage,
        names,
        opening,
        lines: Vec::new(),
        limits_access: false,
    };
    add_rules(directives, stage != Stage::If, &mut section);
    section
}

/// Without `takes_all`, only the rules under an `<If>` are added.
fn add_rules(directives: &[Directive], takes_all: bool, section: &mut RuleSection) {
    for (position, directive) in directives.iter().enumerate() {
        let name = directive.name.as_str();
        let is_if = matches!(name, "<if" | "<elseif" | "<else");
        if is_files_section(directive) || is_if && section.stage == Stage::Folder {
            continue;
        }

        if let Some(closing) = directive.closing {
            section.lines.push(directive.line);
            let known = section.lines.len();
            add_rules(&directive.children, takes_all || is_if, section);

            // An `<Else>` needs its `<If>`, even an empty one.
            let next = directives.get(position + 1);
            let has_else = next.is_some_and(|next| next.name.starts_with("<else"));
            if section.lines.len() > known || has_else {
                section.lines.push(closing);
            } else {
                section.lines.pop();
            }
        } else if takes_all && (limits_access(name) || sets_header_or_variable(name)) {
            section.lines.push(directive.line);
            section.limits_access |= limits_access(name);
        }
    }
}

fn sets_header_or_variable(name: &str) -> bool {
    name == "header" || name.starts_with("setenvif") || name.starts_with("browsermatch")
}

fn limits_access(name: &str) -> bool {
    matches!(name, "require" | "order" | "allow" | "deny" | "satisfy")
        || name.starts_with("auth")
        || name.starts_with("ssl")
}
