//! An `.htaccess` file of the source, with the rules that bob has found in it.

use super::path_tests::{self, PathTest};
use super::sections::{self, RuleSection};
use super::syntax;
use crate::base::source::Span;
use crate::features::hosting::rule_file::RuleFile;
use crate::files::SitePath;

/// Apache answers every request with an error if a line has more than 8,190 bytes.
pub const LONGEST_LINE: usize = 8000;

/// One `.htaccess` file of the source.
pub struct Htaccess {
    pub file: RuleFile,
    /// Its folder in the source.
    pub folder: String,
    pub sections: Vec<RuleSection>,
    pub tests: Vec<PathTest>,
    pub has_rewrite_rules: bool,
    /// The argument of its `RewriteBase`.
    pub rewrite_base: Option<Span>,
}

impl Htaccess {
    pub fn new(path: &SitePath, file: RuleFile) -> Self {
        let text = file.text();
        let directives = syntax::parse(text);
        let base = syntax::first(&directives, "rewritebase");

        Self {
            folder: path.folder().to_owned(),
            sections: sections::find(&directives, text),
            tests: path_tests::find(&directives, text),
            has_rewrite_rules: syntax::first(&directives, "rewrite").is_some(),
            rewrite_base: base.and_then(|base| base.arguments.first().copied()),
            file,
        }
    }

    pub fn text(&self) -> &str {
        self.file.text()
    }

    pub fn limits_access(&self) -> bool {
        self.sections.iter().any(|section| section.limits_access)
            || self.tests.iter().any(|test| test.refuses)
    }
}
