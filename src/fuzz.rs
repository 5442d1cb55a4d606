//! Round trips through what bob parses itself.
//!
//! Each public function takes any text, and panics if its property does not hold for it. Input that
//! bob refuses with an error passes. The targets in `.fuzz` call them, and so do small seeded
//! tests.

use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::source::{SourceFile, Splice, splice};
use crate::catalog::Need;
use crate::html::{Document, code, escape};
use crate::links;
use crate::message::{Marked, Part};
use crate::template::{Extraction, NoHooks, Template, Value, annotate};

/// The tokens cover the source, and each tag is where it is said to be.
pub fn source_ranges(html: &str) {
    let file = page(html);
    let Ok(document) = Document::parse(&file) else {
        return;
    };

    let tokens = document.tokens().iter();
    let joined: String = tokens.map(|token| token.span.of(html)).collect();
    assert_eq!(joined, code::without_preamble(html));

    for element in document.elements() {
        assert_eq!(element.start_tag().map(|tag| tag.span), element.tag_span());
        if let Some(outer) = element.outer()
            && let Some(inner) = element.inner()
        {
            assert!(inner.is_empty() || outer.contains(inner), "{element:?}");
        }
    }
}

/// A template renders as its page does, and preparing it again changes nothing. That holds without
/// settings and with all of them, and a built page that keeps its language keeps its bytes too.
pub fn bindings(html: &str) {
    let all_settings = Extraction {
        skip_numbers: true,
        code_placeholders: true,
        structured_data: true,
        isolate: true,
        ..Extraction::default()
    };

    bindings_with(html, &Extraction::default());
    bindings_with(html, &all_settings);
}

fn bindings_with(html: &str, extraction: &Extraction) {
    let Ok(template) = prepare(html, extraction) else {
        return;
    };
    let Ok(page_rendered) = render_untranslated(html) else {
        return;
    };
    let template_rendered = render_untranslated(&template);

    // A page with bindings of its own renders without them, so it cannot come back as it was.
    if page_rendered == html {
        assert_eq!(template_rendered.as_deref(), Ok(html));
        assert_eq!(prepare(&template, extraction).as_ref(), Ok(&template));
    }

    if let Ok(built) = compile(html, Some(extraction)) {
        assert_eq!(built.render(&[], None, &NoHooks), page_rendered);
    }
}

/// The fast path and parsing by sections give what granit-parser gives for the whole text.
pub fn yaml_fast_path(text: &str) {
    crate::yaml::assert_parsers_agree(text);
}

/// A translation is refused, or else extracting the rendered page gives its text back.
pub fn placeholders(translation: &str) {
    const PAGE: &str = "<p>A <a href=x>b <b>c</b></a> {n} <a href=y>d</a><br>e</p><hr>";
    /// The `p` and the `hr`.
    const ELEMENTS_OUTSIDE_SENTENCE: usize = 2;

    let Ok(template) = compile(PAGE, Some(&Extraction::default())) else {
        return;
    };
    let message = match template.entries().first() {
        Some(entry) if entry.need == Need::Always => &entry.message,
        _ => return,
    };
    let Ok(marked) = message.read_translation(translation.into(), &mut Vec::new()) else {
        return;
    };

    let spelled: String = marked.spelled_parts().map(|(_, text)| text).collect();
    assert_eq!(spelled, translation);

    let mut expected = MarkupShape::of_translation(&marked);
    expected.element_count += ELEMENTS_OUTSIDE_SENTENCE;

    let rendered = template.render(&[Value::New(marked)], None, &NoHooks);
    assert_eq!(MarkupShape::of_page(&rendered), Some(expected));
    assert_eq!(code::find(&rendered), []);
}

/// Changing the URLs of a `srcset` or a style, and changing them back, restores the attribute.
pub fn srcset(value: &str) {
    const PREFIX: &str = "zq";

    // These characters would end the attribute, or be spelled otherwise when it is written back.
    let value = value.replace(['"', '&', '\r', '\0'], "");
    let value = value.replace(PREFIX, "");
    let html = format!("<img srcset=\"{value}\" style=\"{value}\">");

    let add_prefix = |url: &str| Some(format!("{PREFIX}{url}"));
    let remove_prefix = |url: &str| url.strip_prefix(PREFIX).map(str::to_owned);

    let changed = rewrite_urls(&html, &add_prefix);
    let restored = changed.and_then(|changed| rewrite_urls(&changed, &remove_prefix));
    assert_eq!(restored, Some(html));
}

fn page(html: &str) -> SourceFile {
    SourceFile::new("page.html", html)
}

fn prepare(html: &str, extraction: &Extraction) -> Result<String, Reported> {
    let mut problems = Diagnostics::default();
    let (template, _) = annotate(&page(html), extraction, &mut problems)?;
    Ok(template)
}

fn compile(html: &str, extraction: Option<&Extraction>) -> Result<Template, Reported> {
    Template::compile(page(html), extraction, &mut Diagnostics::default())
}

fn render_untranslated(html: &str) -> Result<String, Reported> {
    let template = compile(html, None)?;
    Ok(template.render(&[], None, &NoHooks))
}

/// The page with each URL replaced by what `change` returns for it, if the page can be parsed.
fn rewrite_urls(html: &str, change: &dyn Fn(&str) -> Option<String>) -> Option<String> {
    let file = page(html);
    let document = Document::parse(&file).ok()?;

    let mut splices = Vec::new();
    for carrier in document.elements().flat_map(links::carriers) {
        if let Some(rewritten) = carrier.rewrite(change) {
            splices.push(Splice::new(carrier.span, rewritten));
        }
    }
    Some(splice(html, splices))
}

/// What a translation and the page rendered from it must agree on.
#[derive(Debug, Default, PartialEq)]
struct MarkupShape {
    element_count: usize,
    text: String,
}

impl MarkupShape {
    fn of_translation(translation: &Marked) -> Self {
        let mut shape = Self::default();
        for part in translation.parts() {
            match part {
                Part::Text(text) | Part::Variable(text) => shape.text.push_str(text),
                Part::Open(_) | Part::Single(_) => shape.element_count += 1,
                Part::Close(_) => {}
            }
        }
        shape
    }

    /// Nothing if the page cannot be parsed.
    fn of_page(html: &str) -> Option<Self> {
        let file = page(html);
        let document = Document::parse(&file).ok()?;

        let mut text = String::new();
        for token in document.tokens() {
            let source = token.span.of(html);
            if !source.starts_with('<') {
                text.push_str(&escape::decode(source, escape::Context::Text));
            }
        }

        Some(Self {
            element_count: document.elements().count(),
            text,
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::html::soup;

    /// Known and unknown placeholders, a variable, and the characters that start markup or code.
    const TRANSLATION: &str = r"(</?(a1|b2|a3|br4|b9) ?/?>|<a1>x</a1>|\{n\}|[{}%?<>&$x \r])*";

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
        fn placeholders_round_trip(text in TRANSLATION) {
            super::placeholders(&text);
        }

        #[test]
        fn srcset_round_trips(value in r"(url\(|[a,() '/*\\]| 2x)*") {
            super::srcset(&value);
        }
    }
}
