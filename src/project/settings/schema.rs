//! The JSON Schema of a settings file, from which editors offer completion.
//!
//! The table gives each key's name, description and default, and the key's type gives the
//! [`Shape`] of its values. The schema knows one spelling of each key and word, and leaves what it
//! cannot express, such as the syntax of a selector, to bob's own check.

use std::num::NonZero;
use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::table::Table;
use super::{Settings, TranslateSettings};
use crate::base::language::Language;
use crate::engines::{Address, CommandLine, EngineName, Formality};
use crate::files::SiteGlob;
use crate::html::Selector;
use crate::message::Segments;
use crate::project::advertising::Percent;
use crate::project::mirroring::Rtl;
use crate::site::{Assets, BaseUrl, HostKey, HostPattern, Hreflang, Switcher};
use crate::template::AttributeRule;

/// The key by which a JSON file names its schema. It is no setting.
pub const SCHEMA_KEY: &str = "$schema";

/// The schema of a whole settings file.
pub fn schema() -> Value {
    let mut keys = Settings::keys();
    keys.insert(SCHEMA_KEY.to_owned(), json!({"type": "string"}));

    // Draft 7 is the newest that all editors know.
    json!({
        SCHEMA_KEY: "http://json-schema.org/draft-07/schema#",
        "title": "Settings of bob",
        "type": ["object", "null"],
        "properties": keys,
        "additionalProperties": false,
    })
}

/// A type that a setting can have.
pub(super) trait Shape {
    /// The schema of its values.
    fn shape() -> Value;
}

/// The schema of one key, from its entry in the table.
pub(super) fn key<T: Shape>(comment: &[&str], default: Option<Value>) -> Value {
    let mut schema = Map::new();
    schema.insert("description".to_owned(), comment.concat().trim().into());

    if let Some(default) = default {
        schema.insert("default".to_owned(), as_typed(default));
    }

    // An empty value leaves any key unset.
    schema.insert("anyOf".to_owned(), json!([T::shape(), {"type": "null"}]));
    schema.into()
}

/// The table spells a number as text.
fn as_typed(default: Value) -> Value {
    match default.as_str().map(str::parse::<u64>) {
        Some(Ok(number)) => number.into(),
        _ => default,
    }
}

/// bob reads a number such as `2024` as the text that was typed.
fn text() -> Value {
    json!({"type": ["string", "number"]})
}

fn web_address() -> Value {
    json!({"type": "string", "pattern": "^https?://[^?#]+$"})
}

fn one_of(words: &[&str]) -> Value {
    json!({"enum": words})
}

fn count_up_to(most: u16) -> Value {
    json!({"type": "integer", "minimum": 1, "maximum": most})
}

/// Implements [`Shape`] for each type on the left.
macro_rules! shapes {
    ($($type:ty => $shape:expr,)+) => {
        $(impl Shape for $type {
            fn shape() -> Value {
                $shape
            }
        })+
    };
}

shapes! {
    bool => json!({"type": "boolean"}),
    NonZero<u8> => count_up_to(u8::MAX.into()),
    NonZero<u16> => count_up_to(u16::MAX),
    Percent => json!({
        "type": ["number", "string"],
        "minimum": 0,
        "maximum": 100,
        "pattern": "^(100(\\.0+)?|[0-9]{1,2}(\\.[0-9]+)?) ?%?$",
    }),

    String => text(),
    PathBuf => text(),
    SiteGlob => text(),
    CommandLine => json!({"type": "string"}),
    Language => json!({"type": "string"}),
    Selector => json!({"type": "string"}),
    AttributeRule => json!({"type": "string", "pattern": "="}),
    Switcher => json!({"type": "string", "examples": ["floating"]}),

    Address => web_address(),
    BaseUrl => web_address(),
    Vec<(HostKey, HostPattern)> => json!({"type": "object", "additionalProperties": web_address()}),

    Assets => one_of(&["shared", "copied"]),
    EngineName => one_of(&EngineName::ALL.map(EngineName::as_str)),
    Formality => one_of(&["formal", "informal"]),
    Hreflang => one_of(&["head", "sitemap"]),
    Rtl => one_of(&["mirror"]),
    Segments => one_of(&["sentence", "text"]),
}

impl<T: Shape> Shape for Option<T> {
    fn shape() -> Value {
        T::shape()
    }
}

/// A list may be written as one value.
impl<T: Shape> Shape for Vec<T> {
    fn shape() -> Value {
        json!({"anyOf": [{"type": "array", "items": T::shape()}, T::shape()]})
    }
}

impl Shape for TranslateSettings {
    fn shape() -> Value {
        json!({"type": "object", "properties": Self::keys(), "additionalProperties": false})
    }
}

#[cfg(test)]
mod tests {
    use std::fmt::Display;
    use std::str::FromStr;

    use super::*;

    /// The schema must have just the words that the type's own error message offers.
    fn assert_same_words<T: Shape + FromStr<Err: Display>>() {
        let words: Vec<String> = serde_json::from_value(T::shape()["enum"].take()).unwrap();
        for word in &words {
            assert!(word.parse::<T>().is_ok(), "{word}");
        }

        let message = "?".parse::<T>().err().unwrap().to_string();
        let mut offered: Vec<&str> = message.split([' ', ',', '`']).collect();
        offered.retain(|word| !["", "expected", "or"].contains(word));
        assert_eq!(words, offered);
    }

    #[test]
    fn the_words_of_each_choice_are_those_that_bob_reads() {
        assert_same_words::<Assets>();
        assert_same_words::<EngineName>();
        assert_same_words::<Formality>();
        assert_same_words::<Hreflang>();
        assert_same_words::<Rtl>();
        assert_same_words::<Segments>();
    }
}
