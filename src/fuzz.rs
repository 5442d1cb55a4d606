//! Round trips through what bob parses itself. Each panics if its property does not hold for the
//! input. The targets in `.fuzz` call them, and so do small seeded tests.

use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Splice, splice};
use crate::catalog::{Entry, Need};
use crate::html::{Document, code, escape};
use crate::links;
use crate::message::Part;
use crate::template::{Extraction, NoHooks, Template, Value, annotate};

fn page(html: &str) -> SourceFile {
    SourceFile::new("page.html", html)
}

fn compile(html: &str, extraction: Option<&Extraction>) -> Option<Template> {
    Template::compile(page(html), extraction, &mut Diagnostics::default()).ok()
}

fn untranslated(template: &Template) -> String {
    template.render(&[], None, &NoHooks)
}

/// The tokens cover the source, and each tag is where it is said to be.
pub fn source_ranges(html: &str) {
    let file = page(html);
    let Ok(document) = Document::parse(&file) else {
        return;
    };
    let joined: String = document
        .tokens()
        .iter()
        .map(|token| token.span.of(html))
        .collect();
    assert_eq!(joined, code::without_preamble(html));
    for element in document.elements() {
        assert_eq!(element.start_tag().map(|tag| tag.span), element.tag_span());
        if let Some((outer, inner)) = element.outer().zip(element.inner()) {
            assert!(inner.is_empty() || outer.contains(inner), "{element:?}");
        }
    }
}

/// A template renders as its page does, and preparing it again changes nothing.
pub fn bindings(html: &str) {
    let prepare = |html: &str| {
        Some(
            annotate(
                &page(html),
                &Extraction::default(),
                &mut Diagnostics::default(),
            )
            .ok()?
            .0,
        )
    };
    // A page with bindings of its own renders without them, so it is compared in that form.
    let Some((template, plain)) = prepare(html).zip(compile(html, None)) else {
        return;
    };
    let rendered = compile(&template, None).map(|template| untranslated(&template));
    if untranslated(&plain) == html {
        assert_eq!(rendered.as_deref(), Some(html));
        assert_eq!(prepare(&template).as_ref(), Some(&template));
    }
}

/// A translation is refused, or else extracting the rendered page gives its text back.
pub fn placeholders(translation: &str) {
    let html = "<p>A <a href=x>b <b>c</b></a> {n} <a href=y>d</a><br>e</p><hr>";
    let Some(template) = compile(html, Some(&Extraction::default())) else {
        return;
    };
    let Some(Entry {
        message,
        need: Need::Always,
        ..
    }) = template.entries().first()
    else {
        return;
    };
    let Ok(marked) = message.read_translation(translation.into(), &mut Vec::new()) else {
        return;
    };
    assert_eq!(
        marked
            .spelled_parts()
            .map(|(_, spelling)| spelling)
            .collect::<String>(),
        translation
    );
    let text: String = marked
        .parts()
        .filter_map(|part| {
            if let Part::Text(text) | Part::Variable(text) = part {
                Some(text)
            } else {
                None
            }
        })
        .collect();
    let tags = marked
        .parts()
        .filter(|part| matches!(part, Part::Open(_) | Part::Single(_)))
        .count();
    let file = page(&template.render(&[Value::New(marked)], None, &NoHooks));
    let shape = Document::parse(&file).ok().map(|document| {
        let is_text = |source: &&str| !source.starts_with('<');
        let texts = document
            .tokens()
            .iter()
            .map(|token| token.span.of(file.text()))
            .filter(is_text);
        (
            document.elements().count(),
            texts
                .map(|raw| escape::decode(raw, escape::Context::Text))
                .collect::<String>(),
        )
    });
    assert_eq!(shape, Some((2 + tags, text)));
    assert_eq!(code::find(file.text()), []);
}

/// Changing the URLs of a `srcset` or a style, and changing them back, restores the attribute.
pub fn srcset(value: &str) {
    let rewrite = |html: &str, change: &dyn Fn(&str) -> Option<String>| {
        let file = page(html);
        let document = Document::parse(&file).ok()?;
        let carriers = document.elements().flat_map(links::carriers);
        let splices = carriers
            .filter_map(|carrier| Some(Splice::new(carrier.span, carrier.rewrite(change)?)));
        Some(splice(html, splices.collect()))
    };
    let value = value.replace(['"', '&', '\r', '\0'], "").replace("zq", "");
    let html = format!("<img srcset=\"{value}\" style=\"{value}\">");
    let changed = rewrite(&html, &|url| Some(format!("zq{url}")));
    let restored = changed
        .and_then(|changed| rewrite(&changed, &|url| Some(url.strip_prefix("zq")?.to_owned())));
    assert_eq!(restored, Some(html));
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::html::soup;

    #[test]
    fn a_page_may_end_inside_a_quoted_value() {
        super::bindings("<!doctype html><title lang=\"en>");
    }

    #[test]
    fn a_sentence_may_start_with_the_tag_that_ends_a_bound_element() {
        super::bindings("<svg><text>A<b>B</b> C");
        super::bindings("<a data-attributes='text path:x'><a>B</a> C");
    }

    #[test]
    fn plaintext_gets_no_marker_inside_a_reopened_element() {
        super::bindings("<table><a><table><plaintext>v");
        super::bindings("<p><b>A</p><plaintext>B");
    }

    proptest! {
        #![proptest_config(soup::seeded())]

        #[test]
        fn source_ranges_and_bindings_round_trip(html in soup::with_code()) {
            super::source_ranges(&html);
            super::bindings(&html);
        }

        #[test]
        fn placeholders_round_trip(text in r"(</?(a1|b2|a3|br4|b9) ?/?>|<a1>x</a1>|\{n\}|[{}%?<>&$x \r])*") {
            super::placeholders(&text);
        }

        #[test]
        fn srcset_round_trips(value in r"(url\(|[a,() '/*\\]| 2x)*") {
            super::srcset(&value);
        }
    }
}
