//! Finds the strings of a script, and tells which of them name a module to import.
//!
//! Only a parser can tell a regular expression from a division, and so where strings start.
//! tree-sitter's carries on after a syntax error, which server-side code often leaves behind, and
//! keeps its stack on the heap, so that no nesting is too deep for it.

use std::str::Chars;

use rustc_hash::FxHashMap;
use tree_sitter::{Node, Parser, Tree};

use crate::base::source::{Span, after};

/// What a script does with a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StringUse {
    /// It is the specifier of an `import` or `export` statement.
    StaticImport,
    /// It is the whole specifier of an `import()`.
    DynamicImport,
    /// It is the fixed start of a computed one, as in `import("./locales/" + name)`.
    DynamicImportStart,
    Other,
}

/// A string, a template without substitutions, or the start of a template that is imported.
pub struct Literal {
    /// Where its text is written, without the quotes.
    pub span: Span,
    pub role: StringUse,
}

/// The literals of `script`, in order.
pub fn literals(script: &str) -> Vec<Literal> {
    let Some(tree) = parse(script) else {
        return Vec::new();
    };

    // A node is visited before its children, so a string's role is known when it is reached.
    let mut roles = StringUses::default();
    let mut found = Vec::new();
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        match node.kind() {
            "import_statement" | "export_statement" => roles.note_statement(node),
            "call_expression" => roles.note_call(node),
            "string" | "template_string" => {
                if let Some(literal) = read_literal(node, roles.of(node)) {
                    found.push(literal);
                }
            }
            _ => {}
        }

        if cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return found;
            }
        }
    }
}

/// There is a tree for any text, as long as the grammar's version suits the parser's.
fn parse(script: &str) -> Option<Tree> {
    let mut parser = Parser::new();
    let grammar = tree_sitter_javascript::LANGUAGE.into();
    parser.set_language(&grammar).ok()?;
    parser.parse(script, None)
}

/// The roles of the expressions that are imported, by the id of their node.
#[derive(Default)]
struct StringUses(FxHashMap<usize, StringUse>);

impl StringUses {
    fn of(&self, node: Node) -> StringUse {
        self.0.get(&node.id()).copied().unwrap_or(StringUse::Other)
    }

    fn note_statement(&mut self, statement: Node) {
        if let Some(source) = statement.child_by_field_name("source") {
            self.0.insert(source.id(), StringUse::StaticImport);
        }
    }

    fn note_call(&mut self, call: Node) {
        if let Some(function) = call.child_by_field_name("function")
            && function.kind() == "import"
            && let Some(arguments) = call.child_by_field_name("arguments")
            && let Some(specifier) = first_expression(arguments)
        {
            self.note_specifier(specifier);
        }
    }

    /// Notes each part of an expression that the specifier can start with.
    fn note_specifier(&mut self, specifier: Node) {
        let mut pending = vec![(Some(specifier), StringUse::DynamicImport)];
        while let Some((node, role)) = pending.pop() {
            let Some(node) = node else {
                continue;
            };

            let field = |name| node.child_by_field_name(name);
            let operator = field("operator").map(|operator| operator.kind());
            match (node.kind(), operator) {
                ("parenthesized_expression", _) => pending.push((first_expression(node), role)),
                ("ternary_expression", _) => {
                    pending.push((field("consequence"), role));
                    pending.push((field("alternative"), role));
                }
                ("binary_expression", Some("||" | "??")) => {
                    pending.push((field("left"), role));
                    pending.push((field("right"), role));
                }
                ("binary_expression", Some("+")) => {
                    pending.push((field("left"), StringUse::DynamicImportStart));
                }
                _ => {
                    self.0.insert(node.id(), role);
                }
            }
        }
    }
}

/// The first thing between parentheses that is not a comment.
fn first_expression(parentheses: Node) -> Option<Node> {
    let mut cursor = parentheses.walk();
    let mut children = parentheses.named_children(&mut cursor);
    children.find(|child| !child.is_extra())
}

fn read_literal(node: Node, role: StringUse) -> Option<Literal> {
    // The parser makes up the closing quote of a string that lacks one.
    let mut cursor = node.walk();
    let closing_quote = node.children(&mut cursor).last()?;
    if closing_quote.is_missing() {
        return None;
    }

    let start = node.start_byte() + 1;
    let substitution = node
        .children(&mut cursor)
        .find(|child| child.kind() == "template_substitution");
    match substitution {
        None => Some(Literal {
            span: Span::new(start, closing_quote.start_byte()),
            role,
        }),
        Some(_) if role == StringUse::Other => None,
        Some(substitution) => Some(Literal {
            span: Span::new(start, substitution.start_byte()),
            role: StringUse::DynamicImportStart,
        }),
    }
}

/// The text that the inside of a string stands for. There is none if it has an escape that no URL
/// would, such as that of a control character.
pub fn unescape(written: &str) -> Option<String> {
    // A character may be written as the escapes of its two UTF-16 units.
    let mut units = Vec::new();
    let mut rest = written.chars();
    while let Some(c) = rest.next() {
        let code = match c {
            '\\' => read_escape(&mut rest)?,
            _ => u32::from(c),
        };
        match char::from_u32(code) {
            Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
            None => units.push(u16::try_from(code).ok()?),
        }
    }
    String::from_utf16(&units).ok()
}

/// Reads what follows a backslash, and gives the code of the character that it stands for.
fn read_escape(rest: &mut Chars) -> Option<u32> {
    let kind = rest.next()?;
    let text = rest.as_str();
    let (digits, later) = match kind {
        'u' if text.starts_with('{') => text.strip_prefix('{')?.split_once('}')?,
        'u' => text.split_at_checked(4)?,
        'x' => text.split_at_checked(2)?,
        'b' | 'f' | 'n' | 'r' | 't' | 'v' | '0'..='9' | '\r' | '\n' => return None,
        _ => return Some(u32::from(kind)),
    };

    *rest = later.chars();
    u32::from_str_radix(digits, 16).ok()
}

/// Whether `script` ends in what introduces a module specifier: `from`, `import` or `import(`.
/// This is a quick look that is not sure to be right.
pub fn expects_specifier(script: &str) -> bool {
    let script = script.trim_ascii_end();
    let (code, keywords) = match script.strip_suffix('(') {
        Some(callee) => (callee, ["import"].as_slice()),
        None => (script, ["import", "from"].as_slice()),
    };

    let is_in_name = |c: char| c.is_alphanumeric() || "_$.".contains(c);
    let name_start = code.trim_end_matches(is_in_name).len();
    keywords.contains(&after(code, name_start))
}
