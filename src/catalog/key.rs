//! The name of one value in a page's data, written as the path of a binding.

use std::borrow::Cow;
use std::fmt;

use crate::files::SitePath;
use crate::message::id;

/// The extensions of the files other than pages whose text a language file may list: documents, and
/// the file of `script_texts`.
const DOCUMENT_EXTENSIONS: [&str; 6] = ["atom", "json", "rss", "txt", "webmanifest", "xml"];

/// Whether a language file may have values for this file.
pub(super) fn can_be_listed(path: &SitePath) -> bool {
    path.is_page() || path.has_extension(&DOCUMENT_EXTENSIONS)
}

/// Whether someone chose this key with `data-bob-reference`, as opposed to bob deriving it.
pub fn is_named(key: &Key, source: &str) -> bool {
    matches!(key, Key::Text(name) if !id::is_derived(name, source))
}

/// Which of a page's values is meant: `title`, `meta.description`, `p.ID.text`, `img.ID.alt`, ….
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Lang,
    Title,
    Meta(Cow<'a, str>),
    Text(Cow<'a, str>),
    /// A field of an image or an anchor.
    Link(Group, Cow<'a, str>, Field),
    /// A string in embedded JSON: the block's id, then the keys that lead to it.
    Embedded(Box<[String]>),
    /// Any other path into the page's data.
    Custom(Cow<'a, str>),
}

/// The two kinds of element whose attributes are listed together, under one id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Group {
    Image,
    Anchor,
}

/// One attribute of an image or an anchor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Src,
    Alt,
    Href,
    Hreflang,
    Title,
}

impl Group {
    /// The element, which is also the start of the path.
    pub fn tag(self) -> &'static str {
        match self {
            Self::Image => "img",
            Self::Anchor => "a",
        }
    }

    /// The key of a page's data that lists these elements.
    pub fn section(self) -> &'static str {
        match self {
            Self::Image => "images",
            Self::Anchor => "anchors",
        }
    }

    /// Its attributes, in the order of their bindings.
    pub fn fields(self) -> [Field; 3] {
        match self {
            Self::Image => [Field::Alt, Field::Title, Field::Src],
            Self::Anchor => [Field::Href, Field::Hreflang, Field::Title],
        }
    }
}

impl Field {
    /// The attribute, which is also the end of the path.
    pub fn attribute(self) -> &'static str {
        match self {
            Self::Src => "src",
            Self::Alt => "alt",
            Self::Href => "href",
            Self::Hreflang => "hreflang",
            Self::Title => "title",
        }
    }

    /// Its key in a data file.
    pub fn data_key(self) -> &'static str {
        if self == Self::Src {
            "source"
        } else {
            self.attribute()
        }
    }

    pub fn is_prose(self) -> bool {
        matches!(self, Self::Alt | Self::Title)
    }
}

impl<'a> Key<'a> {
    /// Reads a path. Every path is some key, and an id may hold dots.
    pub fn parse(path: &'a str) -> Self {
        match path {
            "lang" => return Self::Lang,
            "title" => return Self::Title,
            _ => {}
        }
        if let Some(name) = path.strip_prefix("meta.") {
            return Self::Meta(name.into());
        }
        if let Some(rest) = path.strip_prefix("p.")
            && let Some(id) = rest.strip_suffix(".text")
        {
            return Self::Text(id.into());
        }
        if let Some(pointer) = path.strip_prefix("translations/") {
            let unescape = |step: &str| step.replace("~1", "/").replace("~0", "~");
            return Self::Embedded(pointer.split('/').map(unescape).collect());
        }

        for group in [Group::Image, Group::Anchor] {
            if let Some(key) = Self::parse_link(group, path) {
                return key;
            }
        }
        Self::Custom(path.into())
    }

    /// Reads `img.ID.FIELD` or `a.ID.FIELD`.
    fn parse_link(group: Group, path: &'a str) -> Option<Self> {
        let rest = path.strip_prefix(group.tag())?.strip_prefix('.')?;
        let (id, name) = rest.rsplit_once('.')?;

        let is_named = |field: &Field| name == field.attribute() || name == field.data_key();
        let field = group.fields().into_iter().find(is_named)?;
        Some(Self::Link(group, id.into(), field))
    }

    pub fn into_owned(self) -> Key<'static> {
        let own = |text: Cow<str>| Cow::Owned(text.into_owned());
        match self {
            Self::Lang => Key::Lang,
            Self::Title => Key::Title,
            Self::Meta(name) => Key::Meta(own(name)),
            Self::Text(id) => Key::Text(own(id)),
            Self::Link(group, id, field) => Key::Link(group, own(id), field),
            Self::Embedded(steps) => Key::Embedded(steps),
            Self::Custom(path) => Key::Custom(own(path)),
        }
    }

    /// The key of the page's data under which this value stands.
    pub fn section(&self) -> &str {
        match self {
            Self::Lang => "lang",
            Self::Title => "title",
            Self::Meta(_) => "meta",
            Self::Text(_) => "text",
            Self::Link(group, ..) => group.section(),
            Self::Embedded(_) => "translations",
            Self::Custom(path) => path.split('.').next().unwrap_or_default(),
        }
    }

    /// Whether a value of this kind is words, as opposed to a URL or a code.
    pub fn is_prose(&self) -> bool {
        match self {
            Self::Link(.., field) => field.is_prose(),
            Self::Lang | Self::Custom(_) => false,
            _ => true,
        }
    }
}

impl fmt::Display for Key<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lang | Self::Title => f.write_str(self.section()),
            Self::Meta(name) => write!(f, "meta.{name}"),
            Self::Text(id) => write!(f, "p.{id}.text"),
            Self::Link(group, id, field) => write!(f, "{}.{id}.{}", group.tag(), field.attribute()),
            // A JSON key may hold dots, so this is a JSON pointer.
            Self::Embedded(steps) => {
                f.write_str(self.section())?;
                for step in steps {
                    write!(f, "/{}", step.replace('~', "~0").replace('/', "~1"))?;
                }
                Ok(())
            }
            Self::Custom(path) => f.write_str(path),
        }
    }
}
