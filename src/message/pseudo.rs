//! Pseudo-locales: machine-altered text that shows clipped and missed text before any translating.

use super::{Message, Part};
use crate::base::language::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pseudo {
    /// `en-XA`: accented, a third longer, and in brackets.
    Accented,
    /// `ar-XB`: each word forced to run from right to left.
    Mirrored,
}

const ACCENTED_UPPER: &str = "ÅƁÇĐÉƑĜĤÎĴĶĻṀÑÖÞǪŔŠŢÛṼŴẊÝŽ";
const ACCENTED_LOWER: &str = "åƀçðéƒĝĥîĵķļɱñöþǫŕšţûṽŵẋýž";
const RIGHT_TO_LEFT_MARK: char = '\u{200f}';
const RIGHT_TO_LEFT_OVERRIDE: char = '\u{202e}';
const END_OF_OVERRIDE: char = '\u{202c}';

impl Pseudo {
    pub fn of(language: &Language) -> Option<Self> {
        match language.as_str() {
            "en-XA" => Some(Self::Accented),
            "ar-XB" => Some(Self::Mirrored),
            _ => None,
        }
    }

    /// Whether `text` is pseudo-text, and so nobody's work.
    pub fn wrote(text: &str) -> bool {
        text.contains(RIGHT_TO_LEFT_OVERRIDE) || text.starts_with('[') && text.ends_with(']')
    }

    pub fn translate(self, message: &Message) -> String {
        let (mut out, mut length) = (String::new(), 0);
        for (part, spelling) in message.spelled_parts() {
            match (part, self) {
                (Part::Text(text), Self::Accented) => {
                    out.extend(text.chars().map(accent));
                    length += text.chars().count();
                }
                (Part::Text(text), Self::Mirrored) => mirror(text, &mut out),
                _ => out.push_str(spelling),
            }
        }
        if self == Self::Mirrored {
            return out;
        }
        // The brackets count toward the third. The spaces let the padding wrap.
        let padding: String = "~~~~~~ "
            .chars()
            .cycle()
            .take(length.div_ceil(3).saturating_sub(2))
            .collect();
        format!("[{out}{padding}]")
    }
}

fn accent(c: char) -> char {
    let accented = match c {
        'A'..='Z' => ACCENTED_UPPER.chars().nth(c as usize - 'A' as usize),
        'a'..='z' => ACCENTED_LOWER.chars().nth(c as usize - 'a' as usize),
        _ => None,
    };
    accented.unwrap_or(c)
}

fn mirror(text: &str, out: &mut String) {
    let mut in_word = false;
    for c in text.chars().map(Some).chain([None]) {
        match (in_word, c.is_some_and(char::is_alphabetic)) {
            (false, true) => out.extend([RIGHT_TO_LEFT_MARK, RIGHT_TO_LEFT_OVERRIDE]),
            (true, false) => out.extend([END_OF_OVERRIDE, RIGHT_TO_LEFT_MARK]),
            _ => {}
        }
        in_word = c.is_some_and(char::is_alphabetic);
        out.extend(c);
    }
}
