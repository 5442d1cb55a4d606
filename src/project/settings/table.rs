//! The macro that turns a table of settings into a struct, the code that fills it, and its schema.

use serde_json::{Map, Value};

use super::entry::Row;
use super::layers::Layers;
use crate::base::diagnostic::{Diagnostics, Reported};

/// A struct that [`define_settings`] has made.
pub(super) trait Table: Sized {
    /// Reads every setting, also after a wrong one, and adds a row for each.
    fn read(
        layers: &Layers,
        rows: &mut Vec<Row>,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported>;

    /// The JSON Schema of each key.
    fn keys() -> Map<String, Value>;
}

/// Defines two structs with a field for each entry: `$name` holds the values, and `$each<T>` holds
/// one `T` for each setting, such as its flag or its origin.
///
/// The entry `skip: Vec<Selector> = list()` is read by calling `list()` on the key's `Entry`. A
/// kind's argument is the setting's default. The `other_fields` are no settings, and start with
/// their type's default.
macro_rules! define_settings {
    (
        $(#[doc = $struct_doc:literal])+
        pub struct $name:ident, $each:ident {
            $($(#[doc = $doc:literal])+ $key:ident: $type:ty = $kind:ident($($default:expr)?),)+
        }
        $(other_fields {
            $($(#[doc = $other_doc:literal])+ $other:ident: $other_type:ty,)+
        })?
    ) => {
        $(#[doc = $struct_doc])+
        #[derive(Clone, Debug)]
        pub struct $name {
            $($(#[doc = $doc])+ pub $key: $type,)+
            /// Where each value came from.
            pub origin: $each<Origin>,
            $($($(#[doc = $other_doc])+ pub $other: $other_type,)+)?
        }

        /// One `T` for each setting.
        #[derive(Clone, Debug, Default)]
        pub struct $each<T> {
            $(pub $key: T,)+
        }

        impl $each<Node> {
            /// The flags in the shape that a settings file has.
            pub fn into_tree(self) -> Node {
                Node::map([$((stringify!($key), self.$key)),+])
            }
        }

        impl Table for $name {
            fn read(
                layers: &Layers,
                rows: &mut Vec<Row>,
                problems: &mut Diagnostics,
            ) -> Result<Self, Reported> {
                layers.check_keys(&[$(stringify!($key)),+], problems);

                let mut origin = $each::default();
                $(
                    let mut entry = layers.entry(stringify!($key), problems);
                    let $key = entry.$kind($($default)?);
                    origin.$key = entry.origin();
                    entry.add_row(rows);
                )+

                Ok(Self {
                    $($key: $key?,)+
                    origin,
                    $($($other: Default::default(),)+)?
                })
            }

            fn keys() -> serde_json::Map<String, serde_json::Value> {
                let mut keys = serde_json::Map::new();
                $(
                    let default = None $(.or(Some($default.into())))?;
                    let key = schema::key::<$type>(&[$($doc),+], default);
                    keys.insert(stringify!($key).to_owned(), key);
                )+
                keys
            }
        }
    };
}

pub(super) use define_settings;
