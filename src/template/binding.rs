//! The syntax of `data-attributes`, which holds the bindings of an element.
//!
//! ```text
//! <img alt="Logo" src="a.png" data-attributes="alt path:img.logo.alt src path:img.logo.src">
//! <span data-attributes="text path:p.hello.text">Hello</span>
//! ```
//!
//! The attribute is an *annotation*. Each `NAME VALUE` in it is a *clause*, with spaces or commas
//! between clauses. The second line is a *marker*: a `span` that is only there to carry a binding.
//!
//! The Monster library uses the same attribute. Whatever bob does not read as a clause, such as a
//! pipe (`value path:a | toupper`), is the page's own and stays as it is.

use std::fmt::Write;

use crate::base::source::{Span, Splice, after, before, has_byte};
use crate::catalog::Key;
use crate::html::edit::AttributeName;
use crate::html::{Attribute, Element, StartTag};

const ATTRIBUTE: &str = "data-attributes";
const PATH_PREFIX: &str = "path:";

/// The name of the clauses that record a [`Rule`].
const RULE_NAME: &str = "translate";

const MARKER_START: &str = "<span data-attributes=\"text path:";
pub const MARKER_END: &str = "</span>";

/// The part of an element that a binding fills.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundPart<'t> {
    Content,
    Attribute(&'t str),
}

impl<'t> BoundPart<'t> {
    /// What the `name` of a clause means on this element.
    fn named(name: &'t str, element: Element, key: &Key) -> Self {
        if let Some(attribute) = name.strip_prefix('@') {
            Self::Attribute(attribute)
        } else if name == "text" || (name == "title" && element.is("title")) {
            Self::Content
        } else if element.is("meta") && matches!(key, Key::Meta(_)) {
            Self::Attribute("content")
        } else {
            Self::Attribute(name)
        }
    }
}

/// Says that a part of an element takes the value of a key.
pub struct Binding<'t> {
    pub target: BoundPart<'t>,
    pub key: Key<'t>,
}

/// What a setting decided about an element. It shapes the page's entries, so the template records
/// it, and renders alike under any settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    /// A `--skip` matched it.
    Skip,
    /// It is code, and one placeholder in its sentence.
    Code,
    /// It is an image or anchor whose fields need no translation unless they have a letter.
    Letters,
    /// It is a JSON-LD script whose prose is for translating.
    Prose,
}

impl Rule {
    const ALL: [Self; 4] = [Self::Skip, Self::Code, Self::Letters, Self::Prose];

    /// The value of its clause.
    fn spelling(self) -> &'static str {
        match self {
            Self::Skip => "static:no",
            Self::Code => "static:code",
            Self::Letters => "static:letters",
            Self::Prose => "static:prose",
        }
    }
}

/// What a clause says.
pub enum Meaning<'t> {
    Binding(Binding<'t>),
    Rule(Rule),
}

/// One `NAME VALUE` of an annotation.
pub struct Clause<'t> {
    /// Its source, with the separator before it.
    pub span: Span,
    pub meaning: Meaning<'t>,
}

impl<'t> Clause<'t> {
    pub fn binding(&self) -> Option<&Binding<'t>> {
        match &self.meaning {
            Meaning::Binding(binding) => Some(binding),
            Meaning::Rule(_) => None,
        }
    }
}

/// One `data-attributes` attribute that has at least one clause.
pub struct Annotation<'t> {
    pub clauses: Vec<Clause<'t>>,
    /// The source of the whole attribute, if it holds nothing of the page's own.
    pub whole: Option<Span>,
}

/// The key of a marker, if `tag` is the start tag of one exactly as bob writes it.
pub fn marker_key(tag: &str) -> Option<Key<'_>> {
    let path = tag.strip_prefix(MARKER_START)?.strip_suffix("\">")?;

    let ends_path = |byte: u8| byte.is_ascii_whitespace() | matches!(byte, b',' | b'"');
    if has_byte(path, ends_path) {
        return None;
    }

    match Key::parse(path) {
        key @ Key::Text(_) => Some(key),
        _ => None,
    }
}

pub fn marker_start(key: &Key) -> String {
    format!("{MARKER_START}{key}\">")
}

/// The annotations of an element. There can be two: bob adds its own beside one that it cannot
/// extend.
pub fn read(element: Element<'_>) -> Vec<Annotation<'_>> {
    let mut annotations = Vec::new();

    // Most elements have none, and asking the tree is cheaper than scanning the tag.
    if element.attribute(ATTRIBUTE).is_some()
        && let Some(tag) = element.start_tag()
    {
        for attribute in &tag.attributes {
            if tag.name_of(attribute).eq_ignore_ascii_case(ATTRIBUTE)
                && let Some(annotation) = read_annotation(element, &tag, attribute)
            {
                annotations.push(annotation);
            }
        }
    }
    annotations
}

fn read_annotation<'t>(
    element: Element<'t>,
    tag: &StartTag,
    attribute: &Attribute,
) -> Option<Annotation<'t>> {
    let text = element.document().text();
    let words: Vec<Span> = attribute
        .value
        .of(text)
        .split(is_separator)
        .filter(|word| !word.is_empty())
        .filter_map(|word| Span::locate(word, text))
        .collect();

    let clauses = read_clauses(element, &words, attribute.value.start());
    if clauses.is_empty() {
        return None;
    }

    let has_only_clauses = words.len() == 2 * clauses.len();
    let whole = has_only_clauses.then(|| with_leading_space(attribute, tag, text));
    Some(Annotation { clauses, whole })
}

/// Finds the clauses among the `words` of an attribute value that starts at `value_start`.
fn read_clauses<'t>(element: Element<'t>, words: &[Span], value_start: usize) -> Vec<Clause<'t>> {
    let text = element.document().text();
    let mut clauses = Vec::new();
    let mut rest = words;
    let mut follows_pipe = false;

    while let [name, after_name @ ..] = rest
        && let [value, after_value @ ..] = after_name
    {
        let precedes_pipe = after_value
            .first()
            .is_some_and(|next| next.of(text).starts_with('|'));

        if !follows_pipe
            && !precedes_pipe
            && let Some(meaning) = read_meaning(element, name.of(text), value.of(text))
        {
            let start = name.start().saturating_sub(1).max(value_start);
            let span = Span::new(start, value.end());
            clauses.push(Clause { span, meaning });
            rest = after_value;
        } else {
            follows_pipe = name.of(text).ends_with('|');
            rest = after_name;
        }
    }
    clauses
}

/// What two words say, if they are a clause.
fn read_meaning<'t>(element: Element, name: &'t str, value: &'t str) -> Option<Meaning<'t>> {
    if name == RULE_NAME
        && let Some(rule) = Rule::ALL.into_iter().find(|rule| rule.spelling() == value)
    {
        return Some(Meaning::Rule(rule));
    }

    let path = value.strip_prefix(PATH_PREFIX)?;
    let has_pipe = name.contains('|') || path.contains('|');
    if path.is_empty() || has_pipe || !AttributeName::is_valid(name) {
        return None;
    }

    let key = Key::parse(path);
    let target = BoundPart::named(name, element, &key);
    Some(Meaning::Binding(Binding { target, key }))
}

/// The source of an attribute, with the space or line end before it if that can go with it.
fn with_leading_space(attribute: &Attribute, tag: &StartTag, text: &str) -> Span {
    let span = attribute.span();

    // In `<a data-attributes="…"href=x>`, the space must stay to keep `href` apart from `a`. But
    // before a last `name=`, which may follow a quote directly, bob wrote the space itself.
    let ends_name = |c: char| c.is_ascii_whitespace() || c == '>' || c == '/';
    let is_space_needed = !after(text, span.end()).starts_with(ends_name);
    if is_space_needed && !ends_in_empty_value(tag) {
        return span;
    }

    let preceding = before(text, span.start());
    let kept = preceding
        .strip_suffix("\r\n")
        .or_else(|| preceding.strip_suffix(|c: char| c.is_ascii_whitespace()))
        .unwrap_or(preceding);
    Span::new(kept.len(), span.end())
}

/// Whether the tag ends in `name=`. A new attribute goes before that, or it would be its value.
fn ends_in_empty_value(tag: &StartTag) -> bool {
    tag.attributes
        .last()
        .is_some_and(|last| last.span().end() > tag.insertion_point())
}

fn is_separator(c: char) -> bool {
    c.is_ascii_whitespace() || c == ','
}

/// The new clauses of one element.
#[derive(Default)]
pub struct Writer {
    /// Each clause has a space before it.
    clauses: String,
}

impl Writer {
    pub fn bind(&mut self, element: Element, target: BoundPart, key: &Key) {
        let name = match (target, key) {
            (BoundPart::Content, Key::Title) => "title",
            (BoundPart::Content, _) => "text",
            (BoundPart::Attribute(_), Key::Meta(name)) => name,
            (BoundPart::Attribute(name), _) => name,
        };

        // An attribute that is itself called `text` needs telling apart from the content.
        let would_be_misread = target != BoundPart::Content
            && BoundPart::named(name, element, key) == BoundPart::Content;
        let escape = if would_be_misread { "@" } else { "" };

        // Writing to a string cannot fail.
        let _ = write!(self.clauses, " {escape}{name} {PATH_PREFIX}{key}");
    }

    pub fn record(&mut self, rule: Rule) {
        self.clauses.extend([" ", RULE_NAME, " ", rule.spelling()]);
    }

    /// Adds the clauses to the tag: to the page's own annotation if possible, or else as a new one.
    pub fn into_splice(self, tag: &StartTag, text: &str) -> Splice {
        if let Some(own) = tag.find(ATTRIBUTE)
            && can_extend(own, text)
        {
            return Splice::insert(own.value.end(), self.clauses);
        }

        let attribute = [" ", ATTRIBUTE, "=\"", self.clauses.trim_start(), "\""].concat();
        Splice::insert(tag.insertion_point(), attribute)
    }
}

/// Whether removing added clauses would restore the attribute exactly. An empty one would be
/// removed whole, and after a final `|` the clauses would be read as part of the pipe.
fn can_extend(attribute: &Attribute, text: &str) -> bool {
    let value = attribute.value.of(text).trim_end_matches(is_separator);
    attribute.is_quoted() && !value.is_empty() && !value.ends_with('|')
}
