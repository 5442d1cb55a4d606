//! A place in a page that holds URLs, and how to write new ones there.
//!
//! Where it can, a rewrite changes only the bytes of the URLs. A value with character references or
//! backslash escapes has to be decoded to find them, and is then escaped anew as a whole.

use super::specifier::{self, Quoting};
use super::syntax::{SrcsetCandidate, Syntax, srcset_candidates, urls_in};
use crate::base::source::{Span, Splice, splice, starts_with_ignoring_case};
use crate::html::escape::push_escaped;
use crate::html::{AttributePlace, Document, Element, Quote, code};

/// An attribute value, a style sheet or a script's string with URLs in it.
#[derive(Clone, Debug)]
pub struct Carrier {
    /// Where the value is in the page, without its quotes.
    pub span: Span,
    /// The value with its character references or escapes decoded.
    value: Box<str>,
    /// Where the URLs are in `value`.
    urls: Box<[Span]>,
    holder: Holder,
    /// The quotes of the `srcdoc` attributes around the value, innermost first.
    frames: Vec<Quote>,
    is_for_files: bool,
}

/// What a value stands in, which decides how a new one is escaped.
#[derive(Clone, Copy, Debug)]
enum Holder {
    Attribute {
        syntax: Syntax,
        quote: Quote,
        /// The value is the source as it stands, and is written back as it is.
        is_verbatim: bool,
    },
    StyleSheet,
    /// A string of a script or an import map that names a module.
    Specifier(Quoting),
}

/// What becomes of one image of a `srcset`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImageCandidate {
    Keep,
    /// It gets this URL, and keeps its descriptors.
    Change(String),
    Drop,
}

/// Finding carriers.
impl Carrier {
    fn new(span: Span, value: &str, urls: Vec<Span>, holder: Holder) -> Option<Self> {
        if urls.is_empty() {
            return None;
        }

        Some(Self {
            span,
            value: value.into(),
            urls: urls.into(),
            holder,
            frames: Vec::new(),
            is_for_files: false,
        })
    }

    /// The attributes of `element` with URLs, among those whose lower-case name has a syntax.
    pub(super) fn of_attributes(
        element: Element,
        syntax_of: impl Fn(&str) -> Option<Syntax>,
    ) -> Vec<Self> {
        let Some(tag) = element.start_tag() else {
            return Vec::new();
        };

        let document = element.document();
        let mut found = Vec::new();
        for attribute in &tag.attributes {
            let name = tag.name_of(attribute).to_ascii_lowercase();
            let Some(syntax) = syntax_of(&name) else {
                continue;
            };

            let span = attribute.value;
            let value = document.value(attribute);
            let urls = known_urls(document, span, &value, syntax);
            let holder = Holder::Attribute {
                syntax,
                quote: attribute.quote,
                is_verbatim: value == span.of(document.text()),
            };
            if let Some(carrier) = Self::new(span, &value, urls, holder) {
                found.push(carrier);
            }
        }
        found
    }

    pub(super) fn of_style_sheet(style: Element) -> Option<Self> {
        let document = style.document();
        let span = style.inner()?;
        let sheet = span.of(document.text());
        let urls = known_urls(document, span, sheet, Syntax::Css);
        Self::new(span, sheet, urls, Holder::StyleSheet)
    }

    /// The address of a module, which is written at `span` right after a string's opening quote.
    pub(super) fn of_specifier(document: &Document, span: Span, url: &str) -> Option<Self> {
        if has_code(document, span) || !has_known_target(url, false) {
            return None;
        }

        let holder = Holder::Specifier(Quoting::at(document.text(), span));
        let carrier = Self::new(span, url, vec![Span::new(0, url.len())], holder)?;
        Some(carrier.for_files())
    }

    /// See [`Self::is_for_files`].
    pub(super) fn for_files(mut self) -> Self {
        self.is_for_files = true;
        self
    }

    /// The same carrier as the page around its `srcdoc` has it: at `span`, and within `quote`.
    pub(super) fn in_frame(mut self, span: Span, quote: Quote) -> Self {
        self.span = span;
        self.frames.push(quote);
        self
    }
}

/// Reading and rewriting their URLs.
impl Carrier {
    /// Its URLs as the author spelled them, with only the escapes of HTML or JavaScript undone.
    pub fn urls(&self) -> impl Iterator<Item = &str> {
        self.urls.iter().map(|url| url.of(&self.value))
    }

    /// Whether its URLs lead to files, or to folders in which files are looked up. Here `./` or `/`
    /// never means the folder's index page. That holds for modules, and for a `base` in `srcdoc`.
    pub fn is_for_files(&self) -> bool {
        self.is_for_files
    }

    pub fn is_srcset(&self) -> bool {
        matches!(
            self.holder,
            Holder::Attribute {
                syntax: Syntax::Srcset,
                ..
            }
        )
    }

    /// What replaces [`Self::span`], if `change` gives any of the URLs a new value.
    pub fn rewrite(&self, mut change: impl FnMut(&str) -> Option<String>) -> Option<String> {
        let mut splices = Vec::new();
        for &span in &self.urls {
            let old = span.of(&self.value);
            let Some(mut new) = change(old) else {
                continue;
            };

            if let Holder::Specifier(_) = self.holder {
                new = specifier::made_valid(new, old);
            }
            if new != old {
                splices.push(Splice::new(span, new));
            }
        }
        self.written_with(splices)
    }

    /// Like [`Self::rewrite`], but an image of a `srcset` can also be dropped, with its descriptors
    /// and its comma. Dropping all leaves an empty value, which browsers ignore.
    ///
    /// `Drop` counts as `Keep` outside a `srcset`, and where it would delete server-side code.
    pub fn rewrite_srcset(&self, mut decide: impl FnMut(&str) -> ImageCandidate) -> Option<String> {
        let Holder::Attribute {
            syntax: Syntax::Srcset,
            is_verbatim,
            ..
        } = self.holder
        else {
            return self.rewrite(|url| match decide(url) {
                ImageCandidate::Change(new) => Some(new),
                ImageCandidate::Keep | ImageCandidate::Drop => None,
            });
        };

        // Only a verbatim value can have code, and its URLs were found with the code masked.
        let code = if is_verbatim {
            code::find(&self.value)
        } else {
            Vec::new()
        };
        let masked = code::mask(&self.value, &code);
        let candidates = srcset_candidates(&masked);

        let mut splices = Vec::new();
        let mut are_dropped = Vec::new();
        for candidate in &candidates {
            let mut is_dropped = false;
            if self.urls.binary_search(&candidate.url).is_ok() {
                let old = candidate.url.of(&self.value);
                match decide(old) {
                    ImageCandidate::Change(new) if new != old => {
                        splices.push(Splice::new(candidate.url, new));
                    }
                    ImageCandidate::Keep | ImageCandidate::Change(_) => {}
                    ImageCandidate::Drop => {
                        is_dropped = !candidate.whole.of(&masked).contains(code::FILLER);
                    }
                }
            }
            are_dropped.push(is_dropped);
        }

        splices.extend(removals(&candidates, &are_dropped));
        self.written_with(splices)
    }

    /// The source of the value after these changes, if there are any.
    fn written_with(&self, splices: Vec<Splice>) -> Option<String> {
        if splices.is_empty() {
            return None;
        }

        let mut written = self.escaped(splice(&self.value, splices));
        for &quote in &self.frames {
            written = escaped_for_frame(&written, quote);
        }
        Some(written)
    }

    fn escaped(&self, value: String) -> String {
        match self.holder {
            Holder::StyleSheet => value,
            Holder::Specifier(quoting) => quoting.escape(&value),
            // An empty value may need quotes that the old one did without.
            Holder::Attribute { is_verbatim, .. } if is_verbatim && !value.is_empty() => value,
            Holder::Attribute { quote, .. } => {
                let place = AttributePlace::Present {
                    value: self.span,
                    quote,
                };
                let mut escaped = String::new();
                place.write_text(&mut escaped, &value);
                escaped
            }
        }
    }
}

/// The splices that take the dropped candidates out of a `srcset`.
fn removals(candidates: &[SrcsetCandidate], are_dropped: &[bool]) -> Vec<Splice> {
    let mut splices = Vec::new();
    let mut kept_end = None;
    let mut dropped_start = None;

    // A run of dropped candidates takes along the comma after it.
    for (candidate, &is_dropped) in candidates.iter().zip(are_dropped) {
        if is_dropped {
            dropped_start.get_or_insert(candidate.whole.start());
            continue;
        }

        if let Some(start) = dropped_start.take() {
            splices.push(Splice::new(Span::new(start, candidate.whole.start()), ""));
        }
        kept_end = Some(candidate.whole.end());
    }

    // A run at the end takes the comma before it.
    if let Some(start) = dropped_start
        && let Some(last) = candidates.last()
    {
        let removed = Span::new(kept_end.unwrap_or(start), last.whole.end());
        splices.push(Splice::new(removed, ""));
    }
    splices
}

/// A part of a frame's source, as it is written in a `srcdoc` that has this quote.
fn escaped_for_frame(source: &str, quote: Quote) -> String {
    let mut escaped = String::new();
    match quote {
        Quote::Double => push_escaped(&mut escaped, source, Some('"')),
        Quote::Single => push_escaped(&mut escaped, source, Some('\'')),
        // No quotes can be added around a part of a value.
        Quote::Unquoted | Quote::NoValue => {
            for c in source.chars() {
                if c.is_ascii_whitespace() || "&<>{\"'=`".contains(c) {
                    escaped.push_str(&format!("&#{};", u32::from(c)));
                } else {
                    escaped.push(c);
                }
            }
        }
    }
    escaped
}

/// Whether any byte of `span` is server-side code.
pub(super) fn has_code(document: &Document, span: Span) -> bool {
    span.of(document.masked()).contains(code::FILLER)
}

/// Where the URLs with a known target are in `value`, which the source at `span` decodes to.
fn known_urls(document: &Document, span: Span, value: &str, syntax: Syntax) -> Vec<Span> {
    let is_verbatim = value == span.of(document.text());
    let has_code = !document.code_in(span).is_empty();
    // Escaping such a value anew would break its code.
    if has_code && !is_verbatim {
        return Vec::new();
    }

    // With code masked, its quotes and spaces cannot pass for the end of a URL.
    let searched = if is_verbatim {
        span.of(document.masked())
    } else {
        value
    };
    let mut urls = urls_in(searched, syntax);
    urls.retain(|url| has_known_target(url.of(value), has_code));
    urls
}

/// Whether `url` leads somewhere, and the place does not depend on a variable or on code.
fn has_known_target(url: &str, value_has_code: bool) -> bool {
    if url.is_empty() || starts_with_ignoring_case(url, "data:") {
        return false;
    }

    let starts_with_variable = url.starts_with(['{', '$', '<']);
    let contains_code = value_has_code && url.contains(['{', '<']);
    !starts_with_variable && !contains_code
}
