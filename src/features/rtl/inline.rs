//! Finds the inline CSS of one element that is safe to mirror.

use crate::base::source::Span;
use crate::features::interface::{AddHook, ValuePlace};
use crate::html::Element;

/// The content of a `style` element, or the value of a `style` attribute.
#[derive(Debug)]
pub struct InlineStyle {
    pub css: String,
    pub span: Span,
    /// An element has none.
    pub attribute: Option<ValuePlace>,
}

pub fn find(element: Element, found: &mut impl AddHook<Box<InlineStyle>>) {
    for style in [attribute_of(element), content_of(element)] {
        let Some(style) = style else { continue };
        let has_code = !element.document().code_in(style.span).is_empty();

        if !has_code && !style.css.trim_ascii().is_empty() && follows_the_page(element) {
            found.add(style.span, Box::new(style));
        }
    }
}

fn attribute_of(element: Element) -> Option<InlineStyle> {
    let css = element.attribute("style")?;
    let place = element.start_tag()?.place("style");

    Some(InlineStyle {
        css: css.to_owned(),
        span: place.span(),
        attribute: Some(ValuePlace::Attribute(place)),
    })
}

fn content_of(element: Element) -> Option<InlineStyle> {
    if !element.is("style") {
        return None;
    }
    // Any other type is for a script to compile.
    let kind = element.attribute("type").unwrap_or_default();
    if !kind.is_empty() && !kind.eq_ignore_ascii_case("text/css") {
        return None;
    }

    let span = element.inner()?;
    Some(InlineStyle {
        css: span.of(element.document().text()).to_owned(),
        span,
        attribute: None,
    })
}

/// Whether the element turns round with the page. The inside of a drawing does not, and nor does a
/// part that states its own direction.
fn follows_the_page(element: Element) -> bool {
    let is_in_drawing = element.parent().is_some_and(|parent| !parent.is_html());
    !is_in_drawing && !keeps_direction(element) && !element.ancestors().any(keeps_direction)
}

fn keeps_direction(element: Element) -> bool {
    if element.is("html") || element.is("body") {
        return element.attribute_is("dir", "rtl");
    }
    element.attribute_is("dir", "ltr") || element.attribute_is("dir", "rtl")
}
