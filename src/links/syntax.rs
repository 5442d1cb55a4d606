//! Finds the ranges of the URLs within one attribute value or style sheet.
//!
//! Each search cuts the URLs out of the value as slices, which `Span::locate` turns into ranges.

use cssparser::{ParseError, Parser, Token};

use crate::base::limits;
use crate::base::source::{Span, after, before, starts_with_ignoring_case};
use crate::html::code::FILLER;

/// The ways in which a value can hold URLs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// The whole value is one URL.
    Url,
    /// A list of images, such as `a.png 1x, b.png 2x`.
    Srcset,
    /// A style sheet, or the declarations of a `style` attribute.
    Css,
    /// A delay and a target, such as `5; url=a.html` or `5; a.html`.
    Refresh,
}

/// Where the URLs are in `value`, in order.
pub fn urls_in(value: &str, syntax: Syntax) -> Vec<Span> {
    match syntax {
        Syntax::Url => vec![Span::new(0, value.len()).trimmed(value)],
        Syntax::Srcset => {
            let candidates = srcset_candidates(value);
            candidates.iter().map(|candidate| candidate.url).collect()
        }
        Syntax::Css => css_urls(value),
        Syntax::Refresh => match refresh_url(value) {
            Some(url) => vec![url],
            None => Vec::new(),
        },
    }
}

/// Follows the "shared declarative refresh steps" of the HTML standard.
fn refresh_url(value: &str) -> Option<Span> {
    let target = after_delay(value)?;
    let url = without_quotes(without_url_label(target));
    Span::locate(url.trim_ascii(), value)
}

/// What follows the delay and its separator. Browsers ignore a refresh that lacks them.
fn after_delay(value: &str) -> Option<&str> {
    // Server-side code may print the delay.
    let is_in_delay = |c: char| c.is_ascii_digit() || c == '.' || c == FILLER;
    let is_separator = |c: char| c == ';' || c == ',' || c.is_ascii_whitespace();

    let delay = value.trim_ascii_start();
    let rest = delay.trim_start_matches(is_in_delay);
    if !delay.starts_with(is_in_delay) || !rest.starts_with(is_separator) {
        return None;
    }

    let rest = rest.trim_ascii_start();
    let target = rest.strip_prefix([';', ',']).unwrap_or(rest);
    Some(target.trim_ascii_start())
}

fn without_url_label(target: &str) -> &str {
    const LABEL: &str = "url";

    if !starts_with_ignoring_case(target, LABEL) {
        return target;
    }
    let after_label = after(target, LABEL.len()).trim_ascii_start();
    match after_label.strip_prefix('=') {
        Some(url) => url.trim_ascii_start(),
        None => target,
    }
}

/// The closing quote may be missing, and whatever follows it is ignored.
fn without_quotes(target: &str) -> &str {
    for quote in ['"', '\''] {
        if let Some(inside) = target.strip_prefix(quote) {
            let end = inside.find(quote).unwrap_or(inside.len());
            return before(inside, end);
        }
    }
    target
}

/// One image of a `srcset`.
#[derive(Clone, Copy)]
pub struct SrcsetCandidate {
    pub url: Span,
    /// The URL with its descriptors, and without the comma after them.
    pub whole: Span,
}

pub fn srcset_candidates(value: &str) -> Vec<SrcsetCandidate> {
    let mut candidates = Vec::new();
    let mut rest = value;
    loop {
        // A URL runs to the next white space, so it may hold commas.
        rest = rest.trim_start_matches(|c: char| c.is_ascii_whitespace() || c == ',');
        let Some(word) = rest.split_ascii_whitespace().next() else {
            return candidates;
        };
        let start = value.len() - rest.len();
        let url = Span::new(start, start + word.trim_end_matches(',').len());

        // Descriptors such as `2x` run to the next comma, which may follow the URL at once.
        rest = after(value, url.end());
        let descriptors = before(rest, rest.find(',').unwrap_or(rest.len()));
        let whole = Span::new(start, url.end() + descriptors.trim_ascii_end().len());

        candidates.push(SrcsetCandidate { url, whole });
        rest = after(rest, descriptors.len());
    }
}

fn css_urls(sheet: &str) -> Vec<Span> {
    let mut parser = Parser::new(sheet);
    parser.set_nested_block_limit(limits::DATA_DEPTH as u8);

    let mut urls = Vec::new();
    read_block(&mut parser, Strings::AreText, &mut urls);

    // A CSS escape would have to be undone to know the path.
    urls.retain(|url| !url.contains('\\'));
    urls.iter()
        .filter_map(|url| Span::locate(url, sheet))
        .collect()
}

/// What the quoted strings in a CSS block mean.
#[derive(Clone, Copy, PartialEq)]
enum Strings {
    AreText,
    /// The block is the inside of `url("…")` or `image-set("…")`.
    AreUrls,
}

/// Adds the URLs up to the end of the block that the parser is in, as slices of the sheet.
fn read_block<'s>(parser: &mut Parser<'s>, strings: Strings, urls: &mut Vec<&'s str>) {
    let mut follows_import = false;
    loop {
        parser.skip_whitespace();
        let start = parser.position();
        let Ok(token) = parser.next().cloned() else {
            return;
        };
        let written = parser.slice_from(start);

        match &token {
            Token::UnquotedUrl(_) => urls.extend(unquoted_url(written)),
            Token::QuotedString(_) if strings == Strings::AreUrls || follows_import => {
                urls.push(written.trim_matches(['"', '\'']));
            }
            Token::Function(name) if takes_urls(name) => {
                read_nested_block(parser, Strings::AreUrls, urls);
            }
            Token::Function(_)
            | Token::ParenthesisBlock
            | Token::SquareBracketBlock
            | Token::CurlyBracketBlock => read_nested_block(parser, Strings::AreText, urls),
            _ => {}
        }

        follows_import =
            matches!(&token, Token::AtKeyword(name) if name.eq_ignore_ascii_case("import"));
    }
}

fn read_nested_block<'s>(parser: &mut Parser<'s>, strings: Strings, urls: &mut Vec<&'s str>) {
    // This fails only for a block that is nested past the limit, which is then passed over.
    let _: Result<(), ParseError<()>> = parser.parse_nested_block(|inner| {
        read_block(inner, strings, urls);
        Ok(())
    });
}

/// The URL of a `url(…)` without quotes. At the end of a sheet it may lack its `)`.
fn unquoted_url(written: &str) -> Option<&str> {
    let (_, rest) = written.split_once('(')?;
    Some(rest.strip_suffix(')').unwrap_or(rest).trim_ascii())
}

fn takes_urls(function: &str) -> bool {
    // `image-set` may have a vendor's prefix.
    function.eq_ignore_ascii_case("url") || function.ends_with("image-set")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn found(value: &str, syntax: Syntax) -> Vec<&str> {
        let urls = urls_in(value, syntax);
        urls.iter().map(|span| span.of(value)).collect()
    }

    #[test]
    fn css_urls_are_found_in_every_form_but_not_in_comments_or_strings() {
        let sheet = "@import 'a.css'; /* url(no) */ p { content: 'url(no)'; \
                     background: URL( b.png ), url(\"c d.png\"), image-set('e.png' 2x) }";
        assert_eq!(
            found(sheet, Syntax::Css),
            ["a.css", "b.png", "c d.png", "e.png"]
        );
    }

    /// A URL, and what separates it from the next.
    fn candidate() -> impl Strategy<Value = (String, String)> {
        ("[a-z/é]([a-z,.]{0,4}[a-z])?", "( 2x ?,|\n100w,|,) ")
    }

    proptest! {
        #![proptest_config(crate::html::soup::seeded())]

        #[test]
        fn a_srcset_gives_back_the_urls_that_it_was_made_of(
            candidates in prop::collection::vec(candidate(), 0..5),
        ) {
            let mut value = String::new();
            let mut urls = Vec::new();
            for (url, separator) in &candidates {
                value.push_str(url);
                value.push_str(separator);
                urls.push(url);
            }
            prop_assert_eq!(found(&value, Syntax::Srcset), urls);
        }
    }
}
