//! A tag on its way from the tokenizer to the tree builder.

use html5ever::tendril::StrTendril;
use html5ever::tokenizer::TagKind;
use html5ever::{Attribute, LocalName, QualName, ns};

use crate::base::source::Span;

/// A tag as the tokenizer read it: its names in lower case, and its values decoded.
pub struct RawTag {
    pub kind: TagKind,
    pub has_slash: bool,
    pub name: Vec<u8>,
    /// The name and then the value of each attribute, with nothing between them.
    pub attribute_bytes: Vec<u8>,
    pub attributes: Vec<AttributeEnds>,
}

/// Where the name and the value of an attribute end in [`RawTag::attribute_bytes`].
pub struct AttributeEnds {
    pub name: usize,
    pub value: usize,
}

impl RawTag {
    pub fn restart(&mut self, kind: TagKind) {
        self.kind = kind;
        self.has_slash = false;
        self.name.clear();
        self.attribute_bytes.clear();
        self.attributes.clear();
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name == name.as_bytes()
    }

    pub fn name(&self) -> LocalName {
        LocalName::from(as_text(&self.name))
    }

    /// How many attributes are written, duplicates included.
    pub fn attribute_count(&self) -> usize {
        self.attributes.len()
    }

    /// Its attributes. Of several with one name, only the first counts.
    pub fn attributes(&self) -> Vec<Attribute> {
        let text = as_text(&self.attribute_bytes);
        let mut attributes = Vec::<Attribute>::with_capacity(self.attributes.len());

        let mut start = 0;
        for ends in &self.attributes {
            let name = LocalName::from(Span::new(start, ends.name).of(text));
            let value = Span::new(ends.name, ends.value).of(text);
            start = ends.value;

            if attributes.iter().all(|earlier| earlier.name.local != name) {
                attributes.push(Attribute {
                    name: QualName::new(None, ns!(), name),
                    value: StrTendril::from_slice(value),
                });
            }
        }
        attributes
    }
}

/// The tokenizer may report a character byte by byte, but a whole name or value is valid again.
pub fn as_text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap_or_default()
}
