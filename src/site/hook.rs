//! Hooks: the ranges of a page that depend on where in the built site it stands.

use crate::base::diagnostic::Place;
use crate::base::ids::define_id;
use crate::base::language::Language;
use crate::base::source::Span;
use crate::html::AttributePlace;
use crate::links::Carrier;

define_id! {
    /// One hook of a page.
    pub struct HookId;
}

/// What a range of the page is, for the writer that writes it anew.
#[derive(Debug)]
pub enum Hook {
    Urls(Carrier),
    /// The `href` of a link to a style sheet.
    StyleSheet(Carrier),
    /// URLs in a `srcdoc` that has hashes. bob cannot renew those, so no file gets a substitute.
    Unswapped(Carrier),
    /// The hash of the file at this URL.
    Integrity {
        holder: Holder,
        url: Box<str>,
    },
    /// CSS that a right-to-left edition may have mirrored.
    InlineStyle(Box<InlineStyle>),
    /// A link with `hreflang`, which keeps its target whatever the reader's language.
    Pinned(Carrier),
    /// A value that is rewritten only if it is exactly the path or address of a file of the site.
    Guess(Carrier),
    /// The other sizes or formats of the image with this `src`.
    Srcset {
        carrier: Carrier,
        src: Box<str>,
    },
    /// The language of the captions with this `src`.
    TrackLanguage {
        srclang: AttributePlace,
        src: Box<str>,
    },
    /// The `href` of the page's `base`.
    Base(Carrier),
    /// A canonical link or `og:url`.
    OwnAddress(Box<Metadatum>),
    /// An alternate link that the page has already.
    Alternate(Alternate),
    /// A value that says which language the page is in.
    Language(Box<Metadatum>, LanguageForm),
    /// A string of JSON-LD that may be the address of a page.
    JsonAddress(Box<str>),
    /// A string of a script, from which MkDocs finds its search index.
    SearchRoot(Box<str>),
    Head(Box<Head>),
    /// Where the tags of the runtime script go.
    Runtime,
    Menu(Menu),
}

/// The content of a `style` element, or the value of a `style` attribute.
#[derive(Debug)]
pub struct InlineStyle {
    pub css: String,
    pub span: Span,
    /// An element has none.
    pub attribute: Option<AttributePlace>,
}

/// A value for machines, with what it is in the source.
#[derive(Debug)]
pub struct Metadatum {
    pub holder: Holder,
    pub value: String,
}

/// Where a metadatum or a hash is written.
#[derive(Debug)]
pub enum Holder {
    Attribute(AttributePlace),
    /// A JSON string, with its quotes.
    Json,
}

/// How a metadatum spells a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LanguageForm {
    /// `pt-BR`, as in `Content-Language` and `inLanguage`.
    Tag,
    /// `pt_BR`, as in `og:locale`.
    OpenGraph,
    /// `og:locale:alternate`, which names another language that the page has.
    OpenGraphAlternate,
}

/// What the `hreflang` of an alternate link names.
#[derive(Debug)]
pub enum Alternate {
    Default,
    Language(Language),
}

/// What the end of `head` needs, and how tags are written there.
#[derive(Debug)]
pub struct Head {
    pub indentation: String,
    pub tag_end: &'static str,
    pub lacks_canonical: bool,
    pub lacks_og_url: bool,
}

/// A place for the links to the page's other languages.
#[derive(Clone, Copy, Debug)]
pub enum Menu {
    /// The content of an element with `data-bob-languages`.
    Marked { is_list: bool },
    /// The end of the element that `switcher` selects.
    Appended { is_list: bool },
    /// The end of the body under `switcher: floating`, or of the element after `floating in`.
    Floating { tag_end: &'static str },
}

/// A string of an inline script that may be the relative path of a file. bob does not change it.
#[derive(Debug)]
pub struct ScriptPath {
    pub path: String,
    pub place: Place,
}

/// Hooks with their ranges, as they are found.
#[derive(Default)]
pub struct FoundHooks {
    pub spans: Vec<Span>,
    pub hooks: Vec<Hook>,
}

impl FoundHooks {
    pub fn add(&mut self, span: Span, hook: Hook) {
        self.spans.push(span);
        self.hooks.push(hook);
    }
}
