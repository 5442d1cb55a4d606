//! The `data-attributes` syntax: `NAME path:PATH`, with spaces or commas between bindings.

use std::fmt::Write;

use crate::base::source::{Span, Splice, after, has_byte};
use crate::catalog::Key;
use crate::html::edit::AttributeName;
use crate::html::{Attribute, Element, StartTag};

const ATTRIBUTE: &str = "data-attributes";
const PATH: &str = "path:";
/// Records a `--skip`, which shapes the sentence around it and so must be known when rendering.
const SKIPPED: (&str, &str) = ("translate", "static:no");
const MARKER_START: &str = "<span data-attributes=\"text path:";
pub const MARKER_END: &str = "</span>";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target<'t> {
    Content,
    Attribute(&'t str),
}

pub struct Binding<'t> {
    /// With the separator before it.
    pub span: Span,
    /// Nothing for the record of a `--skip`.
    pub binds: Option<(Target<'t>, Key<'t>)>,
}

/// The bindings in one attribute.
pub struct Annotation<'t> {
    pub bindings: Vec<Binding<'t>>,
    /// The attribute with the space before it, if it holds nothing of the page's own.
    pub whole: Option<Span>,
}

fn is_separator(c: char) -> bool {
    c.is_ascii_whitespace() || c == ','
}

/// The key of the `span` that `prepare` puts around a message, if `tag` is one.
pub fn marker_key(tag: &str) -> Option<Key<'_>> {
    let path = tag.strip_prefix(MARKER_START)?.strip_suffix("\">")?;
    let is_one_path = !has_byte(path, |byte| {
        byte.is_ascii_whitespace() | matches!(byte, b',' | b'"')
    });
    let key = is_one_path.then(|| Key::parse(path));
    key.filter(|key| matches!(key, Key::Text(_)))
}

pub fn marker_start(key: &Key) -> String {
    format!("{MARKER_START}{key}\">")
}

fn target<'t>(element: Element, name: &'t str, key: &Key) -> Target<'t> {
    match (name, name.strip_prefix('@')) {
        (_, Some(attribute)) => Target::Attribute(attribute),
        ("text", _) => Target::Content,
        ("title", _) if element.is("title") => Target::Content,
        _ if element.is("meta") && matches!(key, Key::Meta(_)) => Target::Attribute("content"),
        _ => Target::Attribute(name),
    }
}

/// The annotations of an element. What is no binding, such as a Monster pipe, is the page's own.
pub fn read<'t>(element: Element<'t>, tag: &StartTag) -> Vec<Annotation<'t>> {
    let text = element.document().text();
    let annotation = |attribute: &Attribute| {
        let words: Vec<_> = attribute
            .value
            .of(text)
            .split(is_separator)
            .filter(|word| !word.is_empty())
            .collect();
        let mut bindings = Vec::new();
        let (mut rest, mut follows_pipe) = (words.as_slice(), false);
        while let [name, value, tail @ ..] = rest {
            let in_pipe = follows_pipe || tail.first().is_some_and(|next| next.starts_with('|'));
            let path = value
                .strip_prefix(PATH)
                .filter(|path| !path.is_empty() && !path.contains('|'));
            let is_name = AttributeName::is_valid(name) && !name.contains('|');
            if in_pipe || !is_name || path.is_none() && (*name, *value) != SKIPPED {
                (rest, follows_pipe) = (rest.get(1..).unwrap_or_default(), name.ends_with('|'));
                continue;
            }
            let span = Span::locate(name, text)?.through(Span::locate(value, text)?);
            let span = Span::new(
                span.start().saturating_sub(1).max(attribute.value.start()),
                span.end(),
            );
            bindings.push(Binding {
                span,
                binds: path
                    .map(Key::parse)
                    .map(|key| (target(element, name, &key), key)),
            });
            rest = tail;
        }
        let span = attribute.span();
        let has_space_before = text
            .as_bytes()
            .get(span.start() - 1)
            .is_some_and(u8::is_ascii_whitespace);
        // Without that space, a name that follows the closing quote would run into what precedes.
        let is_free = after(text, span.end()).starts_with(|c: char| {
            c.is_ascii_whitespace() || c == '>' || c == '/' || !has_space_before
        });
        let is_crlf = crate::base::source::before(text, span.start()).ends_with("\r\n");
        let space = usize::from(has_space_before && (is_free || ends_in_empty_value(tag)))
            * (1 + usize::from(is_crlf));
        let whole = (words.len() == 2 * bindings.len())
            .then(|| Span::new(span.start() - space, span.end()));
        (!bindings.is_empty()).then_some(Annotation { bindings, whole })
    };
    let named = tag
        .attributes
        .iter()
        .filter(|attribute| tag.name_of(attribute).eq_ignore_ascii_case(ATTRIBUTE));
    named.filter_map(annotation).collect()
}

/// `prepare` puts its annotation before such a last attribute, wherever that starts.
fn ends_in_empty_value(tag: &StartTag) -> bool {
    tag.attributes
        .last()
        .is_some_and(|last| last.span().end() > tag.insertion_point())
}

pub fn may_have(element: Element) -> bool {
    element.attribute(ATTRIBUTE).is_some()
}

/// Collects the new bindings of one element.
#[derive(Default)]
pub struct Writer(String);

impl Writer {
    pub fn bind(&mut self, element: Element, wanted: &Target, key: &Key) {
        let name = match (wanted, key) {
            (Target::Content, Key::Title) => "title",
            (Target::Content, _) => "text",
            (Target::Attribute(_), Key::Meta(name)) => name,
            (Target::Attribute(name), _) => name,
        };
        // An attribute that is itself called `text` needs telling apart from the content.
        let escape = if matches!(wanted, Target::Attribute(_))
            && target(element, name, key) == Target::Content
        {
            "@"
        } else {
            ""
        };
        let _ = write!(self.0, " {escape}{name} {PATH}{key}");
    }

    pub fn skip(&mut self) {
        self.0.extend([" ", SKIPPED.0, " ", SKIPPED.1]);
    }

    /// Adds to the page's own value if there is one that can be restored exactly afterwards.
    pub fn splice(self, tag: &StartTag, text: &str) -> Splice {
        let own = tag.find(ATTRIBUTE).filter(|own| own.is_quoted());
        let can_extend = |own: &&Attribute| {
            let value = own.value.of(text).trim_end_matches(is_separator);
            !value.is_empty() && !value.ends_with('|')
        };
        match own.filter(can_extend) {
            Some(own) => Splice::insert(own.value.end(), self.0),
            None => Splice::insert(
                tag.insertion_point(),
                [" ", ATTRIBUTE, "=\"", self.0.trim_start(), "\""].concat(),
            ),
        }
    }
}
