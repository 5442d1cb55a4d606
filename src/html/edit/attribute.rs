//! Sets an attribute on elements. This stays within their start tags, so it needs no second parse.

use std::str::FromStr;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::source::splice;
use crate::html::document::Document;
use crate::html::element::Element;

/// A name that can be written into a tag as the name of one attribute.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AttributeName(String);

impl FromStr for AttributeName {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        if !Self::is_valid(text) {
            anyhow::bail!("`{text}` is not an attribute name");
        }
        Ok(Self(text.to_owned()))
    }
}

impl AttributeName {
    pub fn is_valid(text: &str) -> bool {
        let is_forbidden = |c: char| {
            c.is_whitespace()
                || c.is_control()
                || matches!(c, '"' | '\'' | '<' | '>' | '/' | '=' | ',' | '&')
        };
        !text.is_empty() && !text.contains(is_forbidden)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// The page's text with an attribute set on each element. One that has the value already keeps its
/// spelling of it.
pub fn set_attribute(
    document: &Document,
    elements: &[Element],
    name: &AttributeName,
    value: &str,
) -> Result<String> {
    let name = name.as_str();

    let mut splices = Vec::new();
    for &element in elements {
        let Some(tag) = element.start_tag() else {
            return Err(no_start_tag(element, name));
        };

        let present = tag.find(name);
        let has_value = present.is_some_and(|attribute| document.value(attribute) == value);
        if !has_value {
            splices.push(tag.place(name).set(value));
        }
    }
    Ok(splice(document.text(), splices))
}

fn no_start_tag(element: Element, attribute: &str) -> Diagnostic {
    let name = element.name();
    let cause = format!("this `{name}` has no start tag to hold `{attribute}`");
    Diagnostic::error(cause)
        .place(element.place())
        .hint("write its start tag out, and mend any misnested tags around it")
}
