//! The settings that say which texts of a page are for translating, beyond the defaults.

use std::fmt;
use std::str::FromStr;

use crate::html::Selector;
use crate::html::edit::AttributeName;
use crate::message::Segments;

/// How to find the texts that have no binding yet.
#[derive(Clone, Debug, Default, Hash)]
pub struct Extraction {
    pub segments: Segments,
    /// Attributes to translate besides the usual ones.
    pub attributes: Vec<AttributeRule>,
    /// Elements to treat as if they had `translate="no"`.
    pub skip: Vec<Selector>,
    /// Text without a letter is not for translating.
    pub skip_numbers: bool,
    /// Code inside a sentence is one placeholder.
    pub code_placeholders: bool,
    /// The prose of JSON-LD and of `itemprop` metas is for translating.
    pub structured_data: bool,
    /// What stays in the source's direction is set apart on a page of the other direction.
    pub isolate: bool,
}

/// One more attribute to translate, written as `SELECTOR=NAME`.
#[derive(Clone, Debug, Hash)]
pub struct AttributeRule {
    pub selector: Selector,
    pub name: AttributeName,
}

impl FromStr for AttributeRule {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        // The selector may have an `=` of its own, as `[type=text]` does.
        let Some((selector, name)) = text.rsplit_once('=') else {
            anyhow::bail!("expected SELECTOR=NAME, such as tbw-grid-column=header");
        };

        Ok(Self {
            selector: selector.parse()?,
            name: name.trim().parse()?,
        })
    }
}

impl fmt::Display for AttributeRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.selector, self.name.as_str())
    }
}
