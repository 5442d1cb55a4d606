//! The macro that turns a table of settings into a struct, and into the code that fills it.

/// Defines two structs with a field for each entry: `$name` holds the values, and `$each<T>` holds
/// one `T` for each setting, such as its flag or its origin.
///
/// The entry `skip: Vec<Selector> = list()` is read by calling `list()` on the key's `Entry`. The
/// `other_fields` are no settings, and start with their type's default.
macro_rules! define_settings {
    (
        $(#[doc = $struct_doc:literal])+
        pub struct $name:ident, $each:ident {
            $($(#[doc = $doc:literal])+ $key:ident: $type:ty = $kind:ident $arguments:tt,)+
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

        impl $name {
            /// Reads every setting, also after a wrong one, and adds a row for each.
            pub(in crate::project::settings) fn read(
                layers: &Layers,
                rows: &mut Vec<Row>,
                problems: &mut Diagnostics,
            ) -> Result<Self, Reported> {
                layers.check_keys(&[$(stringify!($key)),+], problems);

                let mut origin = $each::default();
                $(
                    let mut entry = layers.entry(stringify!($key), problems);
                    let $key = entry.$kind $arguments;
                    origin.$key = entry.origin();
                    entry.add_row(rows);
                )+

                Ok(Self {
                    $($key: $key?,)+
                    origin,
                    $($($other: Default::default(),)+)?
                })
            }
        }
    };
}

pub(super) use define_settings;
