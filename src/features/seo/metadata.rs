//! Finds what a page tells search engines about itself: its address, its language, its alternates,
//! and whether it wants to be listed.

use serde::{Deserialize, Serialize};

use crate::base::diagnostic::Place;
use crate::base::json;
use crate::base::language::Language;
use crate::base::source::{LineEnd, Span, before, line_start, starts_with_ignoring_case};
use crate::features::interface::{AddHook, ValuePlace};
use crate::html::{Document, Element, charset, edit};

/// A range of a page that is for search engines.
#[derive(Debug)]
pub enum SeoHook {
    /// A canonical link or `og:url`.
    OwnAddress(Box<Metadatum>),
    /// An alternate link that the page has already.
    Alternate(Alternate),
    /// A value that says which language the page is in.
    Language(Box<Metadatum>, LanguageForm),
    /// A string of JSON-LD that may be the address of a page.
    JsonAddress(Box<str>),
    Head(Box<Head>),
}

/// A value for machines, with what it is in the source.
#[derive(Debug)]
pub struct Metadatum {
    pub place: ValuePlace,
    pub value: String,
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

/// A page's canonical link.
#[derive(Debug, Serialize, Deserialize)]
pub struct Canonical {
    pub href: String,
    pub place: Place,
}

/// The facts that a walk over a page's elements gathers.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Metadata {
    pub canonical: Option<Box<Canonical>>,
    /// It has `<meta name="robots" content="noindex">` or the like.
    pub is_barred: bool,
    /// It sends the browser on to another address.
    pub is_redirect: bool,
    pub(super) is_fragment: bool,
    /// The values of its canonical links and `og:url`.
    pub(super) own_addresses: Vec<String>,
    has_canonical: bool,
    has_open_graph: bool,
    has_og_url: bool,
}

impl Metadata {
    pub fn find(&mut self, element: Element, found: &mut impl AddHook<SeoHook>) {
        if element.is("link") {
            self.read_link(element, found);
        } else if element.is("meta") {
            self.read_meta(element, found);
        } else if element.is("script") && element.attribute_is("type", "application/ld+json") {
            read_json_ld(element, found);
        }
    }

    fn read_link(&mut self, link: Element, found: &mut impl AddHook<SeoHook>) {
        if has_word(link, "rel", "canonical") {
            self.has_canonical = true;
            if let Some((span, address)) = attribute(link, "href") {
                let href = address.value.clone();
                self.own_addresses.push(href.clone());
                self.canonical.get_or_insert(Box::new(Canonical {
                    href,
                    place: link.place(),
                }));
                found.add(span, SeoHook::OwnAddress(address));
            }
        }

        if let Some(alternate) = as_alternate(link)
            && let Some(span) = with_own_line(link)
        {
            found.add(span, SeoHook::Alternate(alternate));
        }
    }

    fn read_meta(&mut self, meta: Element, found: &mut impl AddHook<SeoHook>) {
        let is_for_robots =
            meta.attribute_is("name", "robots") || meta.attribute_is("name", "googlebot");
        if is_for_robots
            && (has_word(meta, "content", "noindex") || has_word(meta, "content", "none"))
        {
            self.is_barred = true;
        }
        if is_redirect(meta) {
            self.is_redirect = true;
        }

        let property = meta.attribute("property").unwrap_or_default();
        self.has_open_graph |= property.starts_with("og:");
        let is_og_url = property.eq_ignore_ascii_case("og:url");
        self.has_og_url |= is_og_url;

        let form = language_form(meta);
        if !is_og_url && form.is_none() {
            return;
        }
        let Some((span, content)) = attribute(meta, "content") else {
            return;
        };
        match form {
            Some(form) => found.add(span, SeoHook::Language(content, form)),
            None => {
                self.own_addresses.push(content.value.clone());
                found.add(span, SeoHook::OwnAddress(content));
            }
        }
    }

    /// Adds the hook at the end of `head`, once all elements have been read.
    pub fn finish(&mut self, document: &Document, found: &mut impl AddHook<SeoHook>) {
        self.is_fragment = document.is_fragment();
        let Some(head) = document.first("head") else {
            return;
        };
        let Some(inner) = head.inner() else { return };

        let last = head.subtree().skip(1).last();
        let indentation = last.and_then(edit::indentation).unwrap_or_default();
        let line_end = LineEnd::of(document.text()).unwrap_or_default();
        let needs = Head {
            indentation: line_end.apply(&indentation),
            tag_end: charset::void_tag_end(document),
            // A redirect is not the canonical form of anything.
            lacks_canonical: !self.has_canonical && !self.is_redirect,
            lacks_og_url: self.has_open_graph && !self.has_og_url,
        };

        let content = inner.trimmed(document.text());
        let end = if content.is_empty() {
            inner.start()
        } else {
            content.end()
        };
        found.add(Span::at(end), SeoHook::Head(Box::new(needs)));
    }
}

fn has_word(element: Element, attribute: &str, word: &str) -> bool {
    let mut words = element
        .attribute(attribute)
        .unwrap_or_default()
        .split([' ', ',']);
    words.any(|own| own.eq_ignore_ascii_case(word))
}

/// An attribute as a metadatum, with the range that a new value replaces.
fn attribute(element: Element, name: &str) -> Option<(Span, Box<Metadatum>)> {
    let place = element.start_tag()?.place(name);
    let value = element.written_attribute(name)?.into_owned();
    Some((
        place.span(),
        Box::new(Metadatum {
            place: ValuePlace::Attribute(place),
            value,
        }),
    ))
}

fn language_form(meta: Element) -> Option<LanguageForm> {
    if meta.attribute_is("property", "og:locale") {
        Some(LanguageForm::OpenGraph)
    } else if meta.attribute_is("property", "og:locale:alternate") {
        Some(LanguageForm::OpenGraphAlternate)
    } else if meta.attribute_is("http-equiv", "content-language")
        || meta.attribute_is("itemprop", "inLanguage")
    {
        Some(LanguageForm::Tag)
    } else {
        None
    }
}

/// A refresh without an address only reloads the page. One in `noscript` is for few visitors.
fn is_redirect(meta: Element) -> bool {
    if !meta.attribute_is("http-equiv", "refresh")
        || meta.ancestors().any(|outer| outer.is("noscript"))
    {
        return false;
    }
    let content = meta.attribute("content").unwrap_or_default();
    content.contains(|c: char| !c.is_ascii_digit() && !" .;,".contains(c))
}

fn as_alternate(link: Element) -> Option<Alternate> {
    let tag = link.attribute("hreflang")?;
    // A feed in another language is an alternate too, but has a `type`.
    let is_page = link
        .attribute("type")
        .is_none_or(|kind| kind == "text/html");
    if !has_word(link, "rel", "alternate") || !is_page {
        return None;
    }

    if tag.eq_ignore_ascii_case("x-default") {
        return Some(Alternate::Default);
    }
    tag.parse().ok().map(Alternate::Language)
}

/// The element with its line, if it has that to itself.
fn with_own_line(element: Element) -> Option<Span> {
    let span = element.outer()?;
    if edit::indentation(element).is_none() {
        return Some(span);
    }

    let text = element.document().text();
    let lines_before = before(text, line_start(text, span.start()));
    let previous_end = lines_before
        .trim_end_matches('\n')
        .trim_end_matches('\r')
        .len();
    Some(Span::new(previous_end, span.end()))
}

/// JSON-LD that does not parse is left as it is, since search engines cannot read it either.
fn read_json_ld(script: Element, found: &mut impl AddHook<SeoHook>) {
    let Some(content) = script.inner() else {
        return;
    };
    let document = script.document();
    let Ok(strings) = json::strings(content.of(document.text())) else {
        return;
    };

    for string in strings {
        let span = string.span.shifted(content.start());
        if !document.code_in(span).is_empty() {
            continue;
        }

        let is_address = ["/", "http://", "https://"]
            .iter()
            .any(|start| starts_with_ignoring_case(&string.value, start));
        if string.key() == Some("inLanguage") {
            let tag = Metadatum {
                place: ValuePlace::Json,
                value: string.value,
            };
            found.add(span, SeoHook::Language(Box::new(tag), LanguageForm::Tag));
        } else if is_address {
            found.add(span, SeoHook::JsonAddress(string.value.into()));
        }
    }
}
