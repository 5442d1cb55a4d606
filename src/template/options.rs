//! What to extract besides, or instead of, the defaults.

use std::str::FromStr;

use crate::html::Selector;
use crate::html::edit::AttributeName;
use crate::message::Segments;

#[derive(Clone, Debug, Default)]
pub struct Extraction {
    pub segments: Segments,
    pub attributes: Vec<AttributeRule>,
    pub skip: Vec<Selector>,
}

/// `SELECTOR=NAME`: one more attribute to translate.
#[derive(Clone, Debug)]
pub struct AttributeRule {
    pub selector: Selector,
    pub name: AttributeName,
}

impl FromStr for AttributeRule {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let parts = text.rsplit_once('=');
        let (selector, name) = parts.ok_or_else(|| {
            anyhow::anyhow!("expected SELECTOR=NAME, such as tbw-grid-column=header")
        })?;
        Ok(Self {
            selector: selector.parse()?,
            name: name.trim().parse()?,
        })
    }
}

impl std::fmt::Display for AttributeRule {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}={}", self.selector, self.name.as_str())
    }
}
