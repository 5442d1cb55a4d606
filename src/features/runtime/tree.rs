//! A message or a translation as the tree that the script reads: `Part` in `browser/data.ts`.
//!
//! ```text
//! Read <a1>the terms</a1>, {name}.    ["Read ", [0, "the terms"], ", ", {"variable": "{name}"}, "."]
//! ```
//!
//! The script finds sentences by their text and elements alone, because a server writes comments
//! that a browser does not. So a comment is no placeholder here, even where it is one in a message.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::script_texts::is_number;
use crate::base::ids::IdVec;
use crate::message::{Message, Part, PlaceholderId};
use crate::template::SourcePiece;

/// The position of each of a message's elements among them. A comment has none.
pub struct Numbering(IdVec<PlaceholderId, Option<usize>>);

/// What becomes of the variables of a text.
#[derive(Clone, Copy, PartialEq)]
pub enum Variables {
    /// The script fills them in.
    Open,
    /// They are text, as in a built page.
    Spelled,
}

/// The parts of one text.
#[derive(Default)]
pub struct Tree {
    parts: Vec<Value>,
    /// For each element that is open, the parts that came before it, and its number.
    open: Vec<(Vec<Value>, usize)>,
    /// For each element, the one that it stands in.
    parents: BTreeMap<usize, Option<usize>>,
    /// The text with marks for its elements.
    spelling: String,
}

impl Numbering {
    pub fn of(message: &Message) -> Self {
        let mut numbers = IdVec::default();
        let mut count = 0;

        for (id, _) in message.placeholders() {
            if message.is_comment(id) {
                numbers.push(None);
            } else {
                numbers.push(Some(count));
                count += 1;
            }
        }
        Self(numbers)
    }
}

impl Tree {
    pub fn of<'t>(
        parts: impl Iterator<Item = Part<'t>>,
        numbering: &Numbering,
        variables: Variables,
    ) -> Self {
        let mut tree = Self::default();
        for part in parts {
            match part {
                Part::Variable(code) if variables == Variables::Open => tree.add_variable(code),
                Part::Text(text) | Part::Variable(text) => tree.add_text(text),
                Part::Open(id) => tree.start(numbering.0[id]),
                Part::Close(_) => tree.end(),
                Part::Single(id) => tree.add_single(numbering.0[id]),
            }
        }
        tree
    }

    /// The tree of a sentence with its comments.
    pub fn of_source(pieces: &[SourcePiece], numbering: &Numbering) -> Self {
        let mut tree = Self::default();
        for piece in pieces {
            match piece {
                SourcePiece::Text(text) => tree.add_text(text),
                SourcePiece::Open(id) => tree.start(numbering.0[*id]),
                SourcePiece::Close => tree.end(),
                SourcePiece::Single(id) => tree.add_single(numbering.0[*id]),
                SourcePiece::Comment(text) => tree.parts.push(json!({ "comment": text })),
            }
        }
        tree
    }

    /// What tells this text from others in the script's eyes.
    pub fn key(&self) -> String {
        let words: Vec<&str> = self.spelling.split_ascii_whitespace().collect();
        words.join(" ")
    }

    /// Whether each of its elements stands in the same one as in `source`.
    pub fn nests_like(&self, source: &Self) -> bool {
        self.parents
            .iter()
            .all(|(element, parent)| source.parents.get(element) == Some(parent))
    }

    pub fn has_all_elements_of(&self, source: &Self) -> bool {
        self.parents.len() == source.parents.len()
    }

    pub fn to_json(&self) -> Value {
        self.parts.clone().into()
    }

    fn add_text(&mut self, text: &str) {
        self.spelling.push_str(text);
        self.parts.push(text.into());
    }

    fn add_variable(&mut self, code: &str) {
        self.spelling.push_str(code);
        self.parts.push(if is_number(code) {
            json!({ "variable": code, "isNumber": true })
        } else {
            json!({ "variable": code })
        });
    }

    fn add_single(&mut self, number: Option<usize>) {
        if number.is_some() {
            self.start(number);
            self.end();
        }
    }

    fn start(&mut self, number: Option<usize>) {
        let Some(number) = number else { return };

        let parent = self.open.last().map(|(_, outer)| *outer);
        self.parents.insert(number, parent);
        self.spelling.push('\u{1}');

        let before = std::mem::replace(&mut self.parts, vec![number.into()]);
        self.open.push((before, number));
    }

    fn end(&mut self) {
        if let Some((before, _)) = self.open.pop() {
            let element = std::mem::replace(&mut self.parts, before);
            self.parts.push(element.into());
            self.spelling.push('\u{2}');
        }
    }
}
