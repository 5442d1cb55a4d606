//! Finds the fields of an RSS or Atom feed.

use roxmltree::{Attribute, Document, NS_XML_URI, Node};

use super::field::{Base, Field, FieldKind, Notation};
use super::xml;
use crate::base::source::Span;
use crate::links::{Reference, folder_of};

/// The sets of elements that feeds are made of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Vocabulary {
    Rss,
    Atom,
    Content,
    DublinCore,
    Itunes,
    Media,
    Other,
}

impl Vocabulary {
    fn of(element: Node) -> Self {
        match element.tag_name().namespace() {
            Some("http://www.w3.org/2005/Atom") => Self::Atom,
            Some("http://purl.org/rss/1.0/modules/content/") => Self::Content,
            Some("http://purl.org/dc/elements/1.1/") => Self::DublinCore,
            Some("http://www.itunes.com/dtds/podcast-1.0.dtd") => Self::Itunes,
            Some("http://search.yahoo.com/mrss/") => Self::Media,
            Some(_) => Self::Other,
            // Some Atom feeds forget their namespace.
            None if element.document().root_element().has_tag_name("feed") => Self::Atom,
            None => Self::Rss,
        }
    }
}

pub fn is_feed(document: &Document) -> bool {
    matches!(document.root_element().tag_name().name(), "rss" | "feed")
}

pub fn fields(document: &Document) -> Vec<Field> {
    let mut reader = FeedReader {
        text: document.input_text(),
        fields: Vec::new(),
    };
    for node in document.root().children() {
        reader.read_stylesheet(node);
    }

    let mut waiting = vec![(document.root_element(), Base::Document)];
    while let Some((element, outer)) = waiting.pop() {
        let base = reader.read_base(element, outer);
        reader.read_attributes(element, &base);

        if let Some(role) = role_of_content(element) {
            reader.read_content(element, role, base);
        } else if !element.has_tag_name("source") {
            // A `source` describes another feed.
            for child in element.children() {
                // What an entity of the DTD stands for is not written here.
                if child.is_element() && element.range().contains(&child.range().start) {
                    waiting.push((child, base.clone()));
                }
            }
        }
    }

    reader.fields.sort_by_key(|field| field.span);
    reader.fields
}

fn role_of_content(element: Node) -> Option<FieldKind> {
    use Vocabulary::*;
    let is_in_item = element.parent().is_some_and(|up| up.has_tag_name("item"));

    match (Vocabulary::of(element), element.tag_name().name()) {
        (Rss, "description") if is_in_item => Some(FieldKind::Html),
        (Content, "encoded") => Some(FieldKind::Html),
        (Rss, "title" | "description" | "copyright" | "category") => Some(FieldKind::Text),
        (DublinCore | Itunes, "title" | "subtitle" | "summary" | "description") => {
            Some(FieldKind::Text)
        }
        (Atom, "title" | "subtitle" | "summary" | "content" | "rights")
        | (Media, "title" | "description") => match element.attribute("type") {
            None | Some("text" | "plain") => Some(FieldKind::Text),
            Some("html" | "xhtml") => Some(FieldKind::Html),
            Some(_) => None,
        },
        (Rss, "link" | "comments") | (Atom, "uri") => Some(FieldKind::Link),
        (Rss, "url") | (Atom, "icon" | "logo") => Some(FieldKind::File),
        (Rss, "guid") | (Atom, "id") => Some(FieldKind::Id),
        (Rss | DublinCore, "language") => Some(FieldKind::Language),
        _ => None,
    }
}

fn role_of_attribute(element: Node, attribute: &Attribute) -> Option<FieldKind> {
    use Vocabulary::*;
    let name = attribute.name();

    if attribute.namespace() == Some(NS_XML_URI) && name == "lang" {
        let is_root = element == element.document().root_element();
        return Some(if is_root {
            FieldKind::Language
        } else {
            FieldKind::PartLanguage
        });
    }

    match (Vocabulary::of(element), element.tag_name().name(), name) {
        (Atom, "link", "href") if is_for_another_language(element) => Some(FieldKind::Pinned),
        (Atom, "link", "href") | (Atom, "content", "src") => Some(FieldKind::Link),
        (Atom, "link", "hreflang") if !is_for_another_language(element) => {
            let url = element.attribute("href")?.to_owned();
            Some(FieldKind::LinkLanguage { url })
        }
        (Atom, "link", "title") | (Atom, "category", "label") => Some(FieldKind::Text),
        (Rss, "enclosure", "url")
        | (Media, "content" | "thumbnail", "url")
        | (Itunes, "image", "href") => Some(FieldKind::File),
        _ => None,
    }
}

/// Whether a link's `hreflang` differs from the language that the feed states for it.
fn is_for_another_language(link: Node) -> bool {
    let primary = |tag: &str| tag.split('-').next().map(str::to_ascii_lowercase);
    let mut around = link.ancestors();
    let stated = around.find_map(|node| node.attribute((NS_XML_URI, "lang")));

    match (link.attribute("hreflang"), stated) {
        (Some(target), Some(stated)) => primary(target) != primary(stated),
        _ => false,
    }
}

/// The text in an element, without white space at its ends.
fn text_in(element: Node) -> String {
    let parts = element.children().filter(Node::is_text);
    let text: String = parts.filter_map(|part| part.text()).collect();
    text.trim_ascii().to_owned()
}

/// Collects the fields of one feed.
struct FeedReader<'t> {
    text: &'t str,
    fields: Vec<Field>,
}

impl FeedReader<'_> {
    fn read_stylesheet(&mut self, node: Node) {
        if let Some(instruction) = node.pi()
            && instruction.target == "xml-stylesheet"
            && let Some(content) = instruction.value
            && let Some(href) = xml::pseudo_attribute(content, "href")
            && let Some(span) = Span::locate(href, self.text)
        {
            self.fields.push(Field {
                span,
                value: href.to_owned(),
                role: FieldKind::File,
                notation: Notation::Literal,
                base: Base::Document,
            });
        }
    }

    /// Returns what the relative URLs in an element start from.
    fn read_base(&mut self, element: Node, outer: Base) -> Base {
        let Some(attribute) = element.attribute_node((NS_XML_URI, "base")) else {
            return outer;
        };

        // Such a base moves along with the outer one.
        if let Base::Stated(outer) = &outer
            && Reference::new(attribute.value()).is_relative()
        {
            return Base::Stated([folder_of(outer), attribute.value()].concat());
        }
        self.add_attribute(&attribute, FieldKind::Base, Base::Document);
        Base::Stated(attribute.value().to_owned())
    }

    fn read_attributes(&mut self, element: Node, base: &Base) {
        for attribute in element.attributes() {
            if let Some(role) = role_of_attribute(element, &attribute) {
                self.add_attribute(&attribute, role, base.clone());
            }
        }
        if element.has_tag_name("guid") {
            self.read_permalink_flag(element);
        }
    }

    fn read_permalink_flag(&mut self, guid: Node) {
        let role = FieldKind::IsPermalink { id: text_in(guid) };

        if let Some(attribute) = guid.attribute_node("isPermaLink") {
            self.add_attribute(&attribute, role, Base::Document);
        } else if xml::content(guid).is_some()
            && let Some(end) = xml::end_of_start_tag(guid)
        {
            self.fields.push(Field {
                span: Span::at(end),
                value: String::new(),
                role,
                notation: Notation::Literal,
                base: Base::Document,
            });
        }
    }

    fn add_attribute(&mut self, attribute: &Attribute, role: FieldKind, base: Base) {
        let range = attribute.range_value();
        self.fields.push(Field {
            span: Span::new(range.start, range.end),
            value: attribute.value().to_owned(),
            role,
            notation: Notation::XmlAttribute,
            base,
        });
    }

    fn read_content(&mut self, element: Node, role: FieldKind, base: Base) {
        let Some(span) = xml::content(element) else {
            return;
        };
        let mut field = Field {
            span,
            value: text_in(element),
            role,
            notation: Notation::XmlText,
            base,
        };

        if element.children().any(|child| child.is_element()) {
            // This is XHTML, whether or not the feed says so.
            field.role = FieldKind::Html;
            field.value = span.of(self.text).to_owned();
            field.notation = Notation::Literal;
        } else if let Some(inside) = xml::inside_cdata(span, self.text) {
            field.span = inside;
            field.notation = Notation::Cdata;
        }

        // RSS has no rule for this, and feed readers go by the item's link.
        if field.role == FieldKind::Html
            && field.base == Base::Document
            && let Some(link) = link_of_item(element)
        {
            field.base = Base::Page(link);
        }
        self.fields.push(field);
    }
}

/// The address of the RSS item that an element belongs to.
fn link_of_item(element: Node) -> Option<String> {
    let is_link =
        |node: &Node| node.has_tag_name("link") && Vocabulary::of(*node) == Vocabulary::Rss;
    element.parent()?.children().find(is_link).map(text_in)
}
