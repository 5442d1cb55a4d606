//! Finds where the access rules and headers of an `.htaccess` file test the path of a request.
//!
//! Rules that only lead to another address are not among them. They protect nothing, and a copy of
//! one could send a visitor round in circles.

use super::path_regex::{PathRegex, escaped};
use super::syntax::Directive;
use crate::base::source::{Span, after};

const REQUEST_URI: &str = "%{REQUEST_URI}";

/// The other variables that hold the path, in forms that bob does not work out.
const OTHER_PATH_VARIABLES: [&str; 4] = [
    "%{THE_REQUEST}",
    "%{DOCUMENT_URI}",
    "%{REQUEST_FILENAME}",
    "%{SCRIPT_FILENAME}",
];

/// What tells one visitor from another.
const VISITOR_VARIABLES: [&str; 4] = ["COOKIE", "REMOTE_", "REFERER", "AUTHORIZATION"];

/// One test of the path.
pub struct PathTest {
    pub line: Span,
    /// Where its pattern is written.
    pub pattern: Span,
    /// There is none if bob cannot work out which paths it matches.
    pub regex: Option<PathRegex>,
    /// Whether it sees the path from its own folder on, as a `RewriteRule` does.
    pub is_relative: bool,
    pub widening: Widening,
    /// Whether it belongs to a redirect or a rewrite rule that turns requests away.
    pub refuses: bool,
}

/// How a test can be made to match further paths.
#[derive(Clone, Copy)]
pub enum Widening {
    /// More alternatives go at the end of its regular expression.
    Alternatives,
    /// The same, where a slash would end the expression.
    AlternativesWithoutSlashes,
    /// It is a `Redirect` with this status, which a `RedirectMatch` can follow.
    RedirectMatch {
        status: Span,
    },
    Impossible,
}

pub fn find(directives: &[Directive], text: &str) -> Vec<PathTest> {
    let mut finder = PathTestFinder {
        text,
        conditions: Vec::new(),
        found: Vec::new(),
    };
    finder.read_all(directives);
    finder.found
}

struct PathTestFinder<'f> {
    text: &'f str,
    /// Each `RewriteCond` since the last `RewriteRule`.
    conditions: Vec<&'f Directive>,
    found: Vec<PathTest>,
}

impl<'f> PathTestFinder<'f> {
    fn read_all(&mut self, directives: &'f [Directive]) {
        for directive in directives {
            let first = directive.argument(0, self.text);

            match directive.name.as_str() {
                "rewritecond" => self.conditions.push(directive),
                "rewriterule" => self.read_rewrite_rule(directive),
                "redirect" | "redirectmatch" if is_refusal(first) => self.read_refusal(directive),
                "setenvif" | "setenvifnocase" if first.eq_ignore_ascii_case("request_uri") => {
                    let ignores_case = directive.name == "setenvifnocase";
                    self.found
                        .extend(self.regex_test(directive, 1, ignores_case));
                }
                "<if" | "<elseif" if self.leads_elsewhere(&directive.children) => {}
                "<if" | "<elseif" | "require" | "setenvifexpr" | "header" => {
                    self.found.extend(self.expression_tests(directive));
                }
                _ => {}
            }
            self.read_all(&directive.children);
        }
    }

    fn leads_elsewhere(&self, directives: &[Directive]) -> bool {
        directives
            .iter()
            .any(|directive| match directive.name.as_str() {
                "rewriterule" => !self.rule_refuses(directive),
                name => {
                    name.starts_with("redirect") && !is_refusal(directive.argument(0, self.text))
                }
            })
    }

    /// The test whose regular expression is an argument of a directive.
    fn regex_test(
        &self,
        directive: &Directive,
        position: usize,
        ignores_case: bool,
    ) -> Option<PathTest> {
        let pattern = *directive.arguments.get(position)?;
        let regex = pattern.of(self.text).trim_start_matches('!');

        Some(PathTest {
            line: directive.line,
            pattern,
            regex: PathRegex::new(regex, ignores_case),
            is_relative: false,
            widening: Widening::Alternatives,
            refuses: false,
        })
    }

    fn read_refusal(&mut self, redirect: &Directive) {
        let Some(mut test) = self.regex_test(redirect, 1, false) else {
            return;
        };
        test.refuses = true;

        if redirect.name == "redirect"
            && let Some(&status) = redirect.arguments.first()
        {
            let path = test.pattern.of(self.text);
            let end = if path.ends_with('/') { "" } else { "(/|$)" };
            let regex = if path.is_ascii() {
                escaped(path)
            } else {
                regex::escape(path)
            };
            test.regex = PathRegex::new(&format!("^{regex}{end}"), false);
            test.widening = Widening::RedirectMatch { status };
        }
        self.found.push(test);
    }

    fn read_rewrite_rule(&mut self, rule: &Directive) {
        let conditions = std::mem::take(&mut self.conditions);

        // A rule that changes nothing may exempt its paths from a later one that refuses.
        let refuses = self.rule_refuses(rule);
        let keeps_the_address = refuses || rule.argument(1, self.text) == "-";
        if !keeps_the_address && !self.turn_strangers_away(&conditions) {
            return;
        }

        let mut tests = Vec::new();
        if let Some(mut test) = self.regex_test(rule, 0, self.ignores_case(rule)) {
            test.is_relative = true;
            test.refuses = refuses || !keeps_the_address;
            tests.push(test);
        }
        for condition in conditions {
            tests.extend(self.condition_tests(condition));
        }

        for mut test in tests {
            if !keeps_the_address {
                test.widening = Widening::Impossible;
            }
            self.found.push(test);
        }
    }

    fn flags(&self, directive: &Directive) -> Vec<String> {
        let list = directive.argument(2, self.text).trim_matches(['[', ']']);
        list.split(',').map(str::to_ascii_lowercase).collect()
    }

    fn ignores_case(&self, directive: &Directive) -> bool {
        let flags = self.flags(directive);
        flags.iter().any(|flag| flag == "nc" || flag == "nocase")
    }

    fn rule_refuses(&self, rule: &Directive) -> bool {
        self.flags(rule)
            .iter()
            .any(|flag| match flag.split_once('=') {
                Some(("r" | "redirect", status)) => is_refusal(status),
                _ => matches!(flag.as_str(), "f" | "forbidden" | "g" | "gone"),
            })
    }

    /// Whether a rule is for those who lack a cookie or the like, as one that leads to a login is.
    /// A redirect by language asks for a cookie too.
    fn turn_strangers_away(&self, conditions: &[&Directive]) -> bool {
        let mut is_for_strangers = false;
        for condition in conditions {
            let variable = condition.argument(0, self.text).to_ascii_uppercase();
            if variable.contains("ACCEPT-LANGUAGE") {
                return false;
            }
            is_for_strangers |= condition.argument(1, self.text).starts_with('!')
                && VISITOR_VARIABLES.iter().any(|name| variable.contains(name));
        }
        is_for_strangers
    }

    fn condition_tests(&self, condition: &Directive) -> Vec<PathTest> {
        let variable = condition.argument(0, self.text);
        let pattern = condition.argument(1, self.text).trim_start_matches('!');

        let is_regex = !pattern.starts_with(['=', '<', '>', '-']);
        if variable == REQUEST_URI && is_regex {
            return Vec::from_iter(self.regex_test(condition, 1, self.ignores_case(condition)));
        }
        self.expression_tests(condition)
    }

    /// The tests in a directive with expressions such as `%{REQUEST_URI} =~ m#^/trade/#`.
    fn expression_tests(&self, directive: &Directive) -> Vec<PathTest> {
        let line = directive.line.of(self.text);
        let mut has_unknown_test = OTHER_PATH_VARIABLES.iter().any(|name| line.contains(name));

        let mut tests = Vec::new();
        for rest in line.split(REQUEST_URI).skip(1) {
            match self.match_in_expression(directive, rest) {
                Some(test) => tests.push(test),
                None => has_unknown_test = true,
            }
        }

        if has_unknown_test {
            tests.push(PathTest {
                line: directive.line,
                pattern: directive.line,
                regex: None,
                is_relative: false,
                widening: Widening::Impossible,
                refuses: false,
            });
        }
        tests
    }

    /// `rest` is what follows the variable.
    fn match_in_expression(&self, directive: &Directive, rest: &str) -> Option<PathTest> {
        let operator = rest.trim_start().strip_prefix(['=', '!'])?;
        let literal = operator.strip_prefix('~')?.trim_start();
        let literal = literal.strip_prefix('m').unwrap_or(literal);

        let delimiter = literal.chars().next()?;
        let (regex, flags) = after(literal, delimiter.len_utf8()).split_once(delimiter)?;
        let widening = match delimiter {
            '/' => Widening::AlternativesWithoutSlashes,
            '#' | '%' | '!' | ',' | ';' | '@' => Widening::Alternatives,
            _ => Widening::Impossible,
        };

        Some(PathTest {
            line: directive.line,
            pattern: Span::locate(regex, self.text)?,
            regex: PathRegex::new(regex, flags.starts_with('i')),
            is_relative: false,
            widening,
            refuses: false,
        })
    }
}

fn is_refusal(status: &str) -> bool {
    status.eq_ignore_ascii_case("gone") || status.parse().is_ok_and(|code: u16| code >= 400)
}
