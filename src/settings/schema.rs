//! The keys of the settings, with the kind of value that each takes.
//!
//! Both come from the JSON Schema that is derived from the settings' struct. The schema knows one
//! spelling of each key and word, and leaves what it cannot express, such as the syntax of a
//! selector, to bob's own check.

use std::borrow::Cow;

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value, json};

use super::defaults::DefaultsVersion;
use crate::base::language::Language;
use crate::catalog::coverage::Percent;
use crate::engines::{CommandLine, EngineName, Formality, ServerAddress};
use crate::features::menu::Switcher;
use crate::features::rtl::Rtl;
use crate::features::seo::Hreflang;
use crate::files::SiteGlob;
use crate::html::Selector;
use crate::message::Segments;
use crate::routes::hosts::{HostKey, HostPattern};
use crate::routes::{AssetLayout, BaseUrl};
use crate::template::AttributeRule;

/// The key by which a JSON file names its schema. It is no setting.
pub const SCHEMA_KEY: &str = "$schema";

/// One key of a settings file.
pub struct Key {
    pub name: String,
    pub shape: Shape,
    schema: Map<String, Value>,
}

/// The kind of value that a key takes.
pub enum Shape {
    Text,
    Boolean,
    /// A whole number from 1 to this.
    Count(u64),
    /// One in a settings file starts at that file's folder.
    Path,
    /// A path, or a bare name to look for on `PATH`.
    Program,
    List,
    /// Keys of the user's choice, each with one value.
    Map,
    /// Further settings.
    Block(Vec<Key>),
}

pub fn keys_of<T: JsonSchema>() -> Vec<Key> {
    let options = SchemaSettings::draft07().with(|options| options.inline_subschemas = true);
    keys_in(
        options
            .into_generator()
            .into_root_schema_for::<T>()
            .as_value(),
    )
}

fn keys_in(schema: &Value) -> Vec<Key> {
    let properties = schema["properties"].as_object().into_iter().flatten();

    let mut keys = Vec::new();
    for (name, schema) in properties {
        keys.push(Key {
            name: name.clone(),
            shape: shape_of(schema),
            schema: schema.as_object().cloned().unwrap_or_default(),
        });
    }
    keys
}

fn shape_of(schema: &Value) -> Shape {
    // An optional value has a list of types, of which the last is null.
    let types = &schema["type"];
    let first_type = types.get(0).unwrap_or(types);

    match (first_type.as_str(), schema["format"].as_str()) {
        (_, Some("path")) => Shape::Path,
        (_, Some("program")) => Shape::Program,
        (Some("boolean"), _) => Shape::Boolean,
        (Some("integer"), _) => Shape::Count(schema["maximum"].as_u64().unwrap_or(u64::MAX)),
        (Some("array"), _) => Shape::List,
        (Some("object"), _) if schema["properties"].is_object() => Shape::Block(keys_in(schema)),
        (Some("object"), _) => Shape::Map,
        _ => Shape::Text,
    }
}

/// The schema of a whole settings file, with all the spellings that the manual names.
pub fn for_editors(keys: &[Key], defaults: &serde_yaml::Value) -> Value {
    let mut properties = properties(keys, defaults);
    properties.insert(SCHEMA_KEY.to_owned(), json!({"type": "string"}));

    // Draft 7 is the newest that all editors know.
    json!({
        SCHEMA_KEY: "http://json-schema.org/draft-07/schema#",
        "title": "Settings of bob",
        "type": ["object", "null"],
        "properties": properties,
        "additionalProperties": false,
    })
}

fn properties(keys: &[Key], defaults: &serde_yaml::Value) -> Map<String, Value> {
    let mut all = Map::new();
    for key in keys {
        let mut schema = key.schema.clone();
        let mut property = Map::new();
        property.extend(schema.shift_remove_entry("description"));
        schema.shift_remove("format");

        let default = defaults.get(&key.name);
        let value = match &key.shape {
            Shape::Block(inner) => {
                let inner = properties(inner, default.unwrap_or(&serde_yaml::Value::Null));
                json!({"type": "object", "properties": inner, "additionalProperties": false})
            }
            // A list may be written as one value.
            Shape::List => json!({"anyOf": [schema, schema.get("items")]}),
            _ => schema.into(),
        };
        match (&key.shape, default) {
            (Shape::Boolean, None) => property.insert("default".to_owned(), false.into()),
            (Shape::Block(_), _) | (_, None) => None,
            (_, Some(default)) => property.insert("default".to_owned(), json!(default)),
        };

        // An empty value leaves any key unset.
        property.insert("anyOf".to_owned(), json!([value, {"type": "null"}]));
        all.insert(key.name.clone(), property.into());
    }
    all
}

/// bob reads a number such as `2024` as the text that was typed.
pub fn path(_: &mut SchemaGenerator) -> Schema {
    json_schema!({"type": ["string", "number"], "format": "path"})
}

pub fn program(_: &mut SchemaGenerator) -> Schema {
    json_schema!({"type": ["string", "number"], "format": "program"})
}

pub fn hosts(_: &mut SchemaGenerator) -> Schema {
    json_schema!({"type": "object", "additionalProperties": web_address()})
}

fn web_address() -> Schema {
    json_schema!({"type": "string", "pattern": "^https?://[^?#]+$"})
}

/// Gives each type on the left the schema on the right.
macro_rules! schemas {
    ($($type:ty => $schema:expr,)+) => {$(
        impl JsonSchema for $type {
            fn schema_name() -> Cow<'static, str> {
                stringify!($type).into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                $schema
            }
        }
    )+};
}

/// The same for types that serde is to read from text, by their `FromStr`.
macro_rules! parsed_from_text {
    ($($type:ty => $schema:expr,)+) => {
        schemas!($($type => $schema,)+);

        $(impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(text: D) -> Result<Self, D::Error> {
                String::deserialize(text)?.parse().map_err(D::Error::custom)
            }
        })+
    };
}

schemas! {
    Language => json_schema!({"type": "string"}),
}

parsed_from_text! {
    ServerAddress => web_address(),
    AssetLayout => json_schema!({"enum": ["shared", "copied"]}),
    AttributeRule => json_schema!({"type": "string", "pattern": "="}),
    BaseUrl => web_address(),
    CommandLine => json_schema!({"type": "string"}),
    DefaultsVersion => json_schema!({"enum": [1, 2]}),
    EngineName => json_schema!({"enum": EngineName::ALL.map(EngineName::as_str)}),
    Formality => json_schema!({"enum": ["formal", "informal"]}),
    HostKey => json_schema!({"type": "string"}),
    HostPattern => web_address(),
    Hreflang => json_schema!({"enum": ["head", "sitemap"]}),
    Percent => json_schema!({
        "type": ["number", "string"],
        "minimum": 0,
        "maximum": 100,
        "pattern": "^(100(\\.0+)?|[0-9]{1,2}(\\.[0-9]+)?) ?%?$",
    }),
    Rtl => json_schema!({"enum": ["mirror"]}),
    Segments => json_schema!({"enum": ["sentence", "text"]}),
    Selector => json_schema!({"type": "string"}),
    SiteGlob => json_schema!({"type": ["string", "number"]}),
    Switcher => json_schema!({"type": "string", "examples": ["floating"]}),
}

#[cfg(test)]
mod tests {
    use std::fmt::Display;
    use std::str::FromStr;

    use super::*;

    /// The schema must have just the words that the type's own error message offers.
    fn assert_same_words<T: JsonSchema + FromStr<Err: Display>>() {
        let schema = schemars::schema_for!(T).to_value();
        let words: Vec<String> = serde_json::from_value(schema["enum"].clone()).unwrap();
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
        assert_same_words::<AssetLayout>();
        assert_same_words::<EngineName>();
        assert_same_words::<Formality>();
        assert_same_words::<Hreflang>();
        assert_same_words::<Rtl>();
        assert_same_words::<Segments>();
    }
}
