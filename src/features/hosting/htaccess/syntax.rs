//! Reads the directives of an `.htaccess` file, with the range of each word.

use crate::base::limits;
use crate::base::source::{Span, next_line};

/// One directive, or a section such as `<Files>` with all that is in it.
pub struct Directive {
    /// It is in lower case. That of a section starts with `<`.
    pub name: String,
    /// They are without their quotes.
    pub arguments: Vec<Span>,
    /// Its first line and those that continue it, without white space around them.
    pub line: Span,
    pub children: Vec<Directive>,
    /// The line that ends a section.
    pub closing: Option<Span>,
}

impl Directive {
    /// It is empty if there are not so many.
    pub fn argument<'t>(&self, position: usize, text: &'t str) -> &'t str {
        self.arguments
            .get(position)
            .map_or("", |span| span.of(text))
    }
}

/// Apache refuses a file with a section that is not closed, and with it every request for the
/// folder. So it does no harm that such a section is left out here.
pub fn parse(text: &str) -> Vec<Directive> {
    let mut top = Vec::new();
    let mut open: Vec<Directive> = Vec::new();

    for line in lines(text) {
        let Some(mut directive) = directive_on(line, text) else {
            continue;
        };

        if directive.name.starts_with("</") {
            let Some(section) = open.pop() else { continue };
            directive = section;
            directive.closing = Some(line);
        } else if directive.name.starts_with('<') && open.len() < limits::DATA_DEPTH {
            open.push(directive);
            continue;
        }

        match open.last_mut() {
            Some(section) => section.children.push(directive),
            None => top.push(directive),
        }
    }
    top
}

/// The first directive at any depth whose name starts with `prefix`.
pub fn first<'d>(directives: &'d [Directive], prefix: &str) -> Option<&'d Directive> {
    directives.iter().find_map(|directive| {
        if directive.name.starts_with(prefix) {
            return Some(directive);
        }
        first(&directive.children, prefix)
    })
}

/// The lines of a file. One that ends in a backslash takes in the next.
pub fn lines(text: &str) -> Vec<Span> {
    let mut lines = Vec::new();
    let mut start = text.len() - text.trim_start_matches('\u{feff}').len();
    let mut end = start;

    while end < text.len() {
        end = next_line(text, end);
        let line = Span::new(start, end).trimmed(text);
        if !line.of(text).ends_with('\\') || end == text.len() {
            lines.push(line);
            start = end;
        }
    }
    lines
}

/// There is none on an empty line or in a comment.
fn directive_on(line: Span, text: &str) -> Option<Directive> {
    let mut rest = line.of(text);
    if rest.starts_with('#') {
        return None;
    }
    if rest.starts_with('<') {
        rest = rest.strip_suffix('>').unwrap_or(rest);
    }

    let mut words = Vec::new();
    while let Some((word, after)) = first_word(rest) {
        if word != "\\" {
            words.extend(Span::locate(word, text));
        }
        rest = after;
    }

    let (name, arguments) = words.split_first()?;
    Some(Directive {
        name: name.of(text).to_ascii_lowercase(),
        arguments: arguments.to_vec(),
        line,
        children: Vec::new(),
        closing: None,
    })
}

/// The first word without its quotes, and the text after it.
fn first_word(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_ascii_start();
    let first = text.chars().next()?;
    let quote = matches!(first, '"' | '\'').then_some(first);
    let inside = text.strip_prefix(['"', '\'']).unwrap_or(text);

    let mut is_escaped = false;
    for (offset, character) in inside.char_indices() {
        let ends_word = match quote {
            Some(quote) => character == quote && !is_escaped,
            None if character == ' ' => !is_escaped,
            None => character.is_ascii_whitespace(),
        };
        if ends_word {
            return Some((inside.get(..offset)?, inside.get(offset + 1..)?));
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    Some((inside, ""))
}
