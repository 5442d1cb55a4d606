//! Placeholders, which stand for markup in a message, and how they are spelled.
//!
//! A pair such as `<a1>…</a1>` surrounds text. A single one such as `<br2/>` stands for a whole
//! element. The *label* (`a1`, `br2`) is the element's name and a running number.

use crate::base::ids::define_id;
use crate::base::source::{Span, after, before};

/// What a label has in place of an element's name, if it stands for a comment.
pub(super) const COMMENT_NAME: &str = "comment";

define_id! {
    /// A placeholder of one message. They are numbered in the order of the source.
    pub struct PlaceholderId;
}

/// What a message knows about one of its placeholders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Placeholder {
    /// Where the message spells the `a1` of `<a1>`.
    pub(super) label: Span,
    pub(super) is_pair: bool,
    /// The kinds of element that it is or holds, of those that cannot nest in their own kind.
    pub(super) exclusive: Exclusive,
    /// It is a control or script, which the page keeps even if a translation leaves it out.
    pub is_essential: bool,
    /// It is ruby markup, for which most other languages have no use.
    pub(super) is_optional: bool,
}

/// A set of the kinds of element that cannot nest in their own kind.
///
/// A browser ends an open link where the next one starts, so a translation that moved one link
/// into another would change the structure of the page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Exclusive(u8);

impl Exclusive {
    const NONE: Self = Self(0);
    const LINK: Self = Self(1);
    const NO_BREAK: Self = Self(1 << 1);
    const RUBY_PART: Self = Self(1 << 2);

    pub fn of(element_name: &str) -> Self {
        match element_name {
            "a" => Self::LINK,
            "nobr" => Self::NO_BREAK,
            "rb" | "rp" | "rt" | "rtc" => Self::RUBY_PART,
            _ => Self::NONE,
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// Which of the three spellings a tag has.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TagSpelling {
    /// `<a1>`
    Open,
    /// `</a1>`
    Close,
    /// `<a1/>`
    SelfClosed,
}

/// Text that is spelled like a placeholder: a tag without attributes whose name ends in a number.
pub(super) struct PlaceholderTag<'t> {
    pub label: &'t str,
    pub form: TagSpelling,
    /// All of it, from `<` to `>`.
    pub spelling: &'t str,
}

impl<'t> PlaceholderTag<'t> {
    /// Reads the tag that `text` starts with, if it starts with one.
    pub fn read(text: &'t str) -> Option<Self> {
        let inside = text.strip_prefix('<')?;
        let from_label = inside.strip_prefix('/').unwrap_or(inside);
        let after_label = from_label.trim_start_matches(is_label_character);

        let label = before(from_label, from_label.len() - after_label.len());
        let is_label = label.starts_with(|c: char| c.is_ascii_alphabetic())
            && label.ends_with(|c: char| c.is_ascii_digit());
        if !is_label {
            return None;
        }

        let ending = after_label.trim_start_matches(' ');
        let (form, rest) = if inside.starts_with('/') {
            (TagSpelling::Close, ending.strip_prefix('>')?)
        } else if let Some(rest) = ending.strip_prefix("/>") {
            (TagSpelling::SelfClosed, rest)
        } else {
            (TagSpelling::Open, ending.strip_prefix('>')?)
        };

        Some(Self {
            label,
            form,
            spelling: before(text, text.len() - rest.len()),
        })
    }
}

/// A placeholder tag, with the text on either side of it.
pub(super) struct FoundTag<'t> {
    pub preceding: &'t str,
    pub tag: PlaceholderTag<'t>,
    pub following: &'t str,
}

/// The first placeholder tag in a text.
pub(super) fn next_tag(text: &str) -> Option<FoundTag<'_>> {
    for (at, _) in text.match_indices('<') {
        if let Some(tag) = PlaceholderTag::read(after(text, at)) {
            return Some(FoundTag {
                preceding: before(text, at),
                following: after(text, at + tag.spelling.len()),
                tag,
            });
        }
    }
    None
}

/// All the placeholder tags in a text. What precedes each starts at the end of the one before.
pub(super) fn tags_in(text: &str) -> impl Iterator<Item = FoundTag<'_>> {
    std::iter::successors(next_tag(text), |found| next_tag(found.following))
}

/// A label without its number: the `br` of `br2`.
pub(super) fn name_in(label: &str) -> &str {
    label.trim_end_matches(|c: char| c.is_ascii_digit())
}

pub(super) fn is_label_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | ':' | '.')
}
