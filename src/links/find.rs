//! Finds the URLs in an element's attributes and style sheets.

use cssparser::{ParseError, Parser, Token};

use crate::base::limits;
use crate::base::source::{Span, Splice, after, splice, starts_with_ignoring_case};
use crate::html::escape::push_escaped;
use crate::html::{AttributePlace, Element};

#[derive(Clone, Copy)]
enum Syntax {
    Url,
    Srcset,
    Css,
    Refresh,
}

pub fn is_url_attribute(name: &str) -> bool {
    [
        "href",
        "src",
        "action",
        "formaction",
        "poster",
        "data",
        "cite",
        "background",
        "xlink:href",
        "srcset",
        "imagesrcset",
    ]
    .iter()
    .any(|known| known.eq_ignore_ascii_case(name))
}

fn syntax(element: Element, name: &str) -> Option<Syntax> {
    let is_media = |key: &str| {
        element.attribute(key).is_some_and(|kind| {
            matches!(
                kind,
                "og:image" | "og:image:url" | "og:audio" | "og:video" | "twitter:image"
            )
        })
    };
    match name {
        "srcset" | "imagesrcset" | "data-srcset" => Some(Syntax::Srcset),
        "style" => Some(Syntax::Css),
        "data" => element.is("object").then_some(Syntax::Url),
        "content" if element.attribute_is("http-equiv", "refresh") => Some(Syntax::Refresh),
        "content" => (is_media("property") || is_media("name")).then_some(Syntax::Url),
        // On a custom element these may mean anything.
        "action" | "cite" | "background" if element.name().contains('-') => None,
        // Lazy loaders keep a `src` here.
        "data-src" if matches!(element.name(), "img" | "source" | "video" | "iframe") => {
            Some(Syntax::Url)
        }
        _ => is_url_attribute(name).then_some(Syntax::Url),
    }
}

/// An attribute or a style sheet with URLs in it.
#[derive(Clone, Debug)]
pub struct Carrier {
    pub span: Span,
    /// Nothing for the content of a `style` element.
    place: Option<AttributePlace>,
    value: Box<str>,
    /// Whether `value` is the source as it stands, with no character reference decoded.
    is_verbatim: bool,
    urls: Vec<Span>,
}

impl Carrier {
    /// What replaces [`Self::span`], if `change` gives any of the URLs a new value.
    pub fn rewrite(&self, mut change: impl FnMut(&str) -> Option<String>) -> Option<String> {
        let changed = self.urls.iter().filter_map(|&span| {
            let old = span.of(&self.value);
            Some(Splice::new(span, change(old).filter(|new| new != old)?))
        });
        let splices: Vec<_> = changed.collect();
        if splices.is_empty() {
            return None;
        }
        let value = splice(&self.value, splices);
        let Some(place) = self.place.as_ref().filter(|_| !self.is_verbatim) else {
            return Some(value);
        };
        let mut written = String::new();
        place.write(&mut written, |out, quote| {
            push_escaped(out, &value, Some(quote))
        });
        Some(written)
    }
}

/// A URL with server-side code or a variable in it is not known yet, and is left out.
pub fn carriers(element: Element) -> Vec<Carrier> {
    let document = element.document();
    let text = document.text();
    let mut found = Vec::new();
    let mut add = |span: Span, place, value: &str, syntax| {
        let is_verbatim = value == span.of(text);
        let has_code = !document.code_in(span).is_empty();
        let mut urls = urls_in(
            if is_verbatim {
                span.of(document.masked())
            } else {
                value
            },
            syntax,
        );
        urls.retain(|url| {
            let is_variable = url.of(value).starts_with(['{', '$', '<'])
                || url.of(value).contains(['{', '<']) && has_code;
            !url.is_empty() && !is_variable && !starts_with_ignoring_case(url.of(value), "data:")
        });
        if !urls.is_empty() && (is_verbatim || !has_code) {
            found.push(Carrier {
                span,
                place,
                value: value.into(),
                is_verbatim,
                urls,
            });
        }
    };
    let may_have_urls = element
        .attributes()
        .any(|(name, _)| syntax(element, name).is_some());
    if let Some(tag) = may_have_urls.then(|| element.start_tag()).flatten() {
        for attribute in &tag.attributes {
            let name = tag.name_of(attribute).to_ascii_lowercase();
            let Some(syntax) = syntax(element, &name) else {
                continue;
            };
            add(
                attribute.value,
                Some(attribute.place()),
                &document.value(attribute),
                syntax,
            );
        }
    }
    if let Some(sheet) = element.inner().filter(|_| element.name() == "style") {
        add(sheet, None, sheet.of(text), Syntax::Css);
    }
    found
}

fn urls_in(value: &str, syntax: Syntax) -> Vec<Span> {
    match syntax {
        Syntax::Url => vec![Span::new(0, value.len()).trimmed(value)],
        Syntax::Srcset => srcset(value),
        Syntax::Css => {
            let (mut parser, mut urls) = (Parser::new(value), Vec::new());
            parser.set_nested_block_limit(limits::DATA_DEPTH as u8);
            css(&mut parser, value, false, &mut urls);
            urls
        }
        Syntax::Refresh => {
            let url = value
                .split_once('=')
                .map(|(_, url)| url.trim_ascii().trim_matches(['"', '\'']));
            Vec::from_iter(url.and_then(|url| Span::locate(url, value)))
        }
    }
}

/// A URL in a `srcset` runs to the next white space, so it may hold commas.
fn srcset(value: &str) -> Vec<Span> {
    let (mut urls, mut rest) = (Vec::new(), value);
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_ascii_whitespace() || c == ',');
        let Some(word) = rest.split_ascii_whitespace().next() else {
            return urls;
        };
        urls.extend(Span::locate(word.trim_end_matches(','), value));
        rest = after(rest, word.len());
        if !word.ends_with(',') {
            rest = rest.split_once(',').map_or("", |(_, later)| later);
        }
    }
}

/// `strings_are_urls` holds inside `url("…")` and `image-set("…")`.
fn css(parser: &mut Parser, sheet: &str, strings_are_urls: bool, urls: &mut Vec<Span>) {
    let mut follows_import = false;
    loop {
        parser.skip_whitespace();
        let start = parser.position();
        let Ok(token) = parser.next().cloned() else {
            return;
        };
        let written = parser.slice_from(start);
        let url = match &token {
            Token::UnquotedUrl(_) => written
                .split_once('(')
                .map(|(_, url)| url.strip_suffix(')').unwrap_or(url).trim_ascii()),
            Token::QuotedString(_) if strings_are_urls || follows_import => {
                Some(written.trim_matches(['"', '\'']))
            }
            Token::Function(_)
            | Token::ParenthesisBlock
            | Token::SquareBracketBlock
            | Token::CurlyBracketBlock => {
                let takes_urls = matches!(&token, Token::Function(name) if name.eq_ignore_ascii_case("url") || name.ends_with("image-set"));
                let _: Result<(), ParseError<()>> = parser.parse_nested_block(|inner| {
                    css(inner, sheet, takes_urls, urls);
                    Ok(())
                });
                None
            }
            _ => None,
        };
        // A CSS escape would have to be undone to know the path.
        urls.extend(
            url.filter(|url| !url.contains('\\'))
                .and_then(|url| Span::locate(url, sheet)),
        );
        follows_import =
            matches!(&token, Token::AtKeyword(name) if name.eq_ignore_ascii_case("import"));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn found(value: &str, syntax: Syntax) -> Vec<&str> {
        urls_in(value, syntax)
            .iter()
            .map(|span| span.of(value))
            .collect()
    }

    #[test]
    fn css_urls_are_found_in_every_form_but_not_in_comments_or_strings() {
        let sheet = "@import 'a.css'; /* url(no) */ p { content: 'url(no)'; background: URL( b.png ), url(\"c d.png\"), image-set('e.png' 2x) }";
        assert_eq!(
            found(sheet, Syntax::Css),
            ["a.css", "b.png", "c d.png", "e.png"]
        );
    }

    proptest! {
        #![proptest_config(crate::html::soup::seeded())]

        #[test]
        fn a_srcset_gives_back_the_urls_that_it_was_made_of(
            candidates in prop::collection::vec(("[a-z/é]([a-z,.]{0,4}[a-z])?", "( 2x ?,|\n100w,|,) "), 0..5),
        ) {
            let value: String = candidates.iter().map(|(url, rest)| format!("{url}{rest}")).collect();
            prop_assert_eq!(found(&value, Syntax::Srcset), candidates.iter().map(|(url, _)| url).collect::<Vec<_>>());
        }
    }
}
