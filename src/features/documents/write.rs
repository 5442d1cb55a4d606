//! Writes a text document in one language: finds the translations of its texts, then fills its fields.
//!
//! A feed reader knows an item by its id, and may show only one of two items with the same id:
//!
//! | The id is | In the source language | In German |
//! |---|---|---|
//! | the address of a page or document | it stays | that of the German one |
//! | anything else | it stays | it gets `#de` |

use rustc_hash::FxHashMap;

use super::field::{Base, Field, FieldKind};
use super::reuse::{DocumentTexts, ReusedText, TemplateOf};
use super::text_document::{DocumentTextId, FieldContent, Fragment, TextDocument};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::source::{Splice, splice};
use crate::catalog::PageId;
use crate::files::SitePath;
use crate::links::{Carrier, Reference};
use crate::message::Marked;
use crate::render::{PageJob, Rendered, Tally, Translator};
use crate::routes::placements::Placement;
use crate::routes::{Audience, EditionId, LinkDestination, PageUrls, UrlMap};
use crate::template::{Hooks, NoHooks, Template, Value};

/// The translation of each text of a document. `None` keeps the source.
type Translations<'a> = IdVec<DocumentTextId, Option<Marked<'a>>>;

/// Writes one text document in one language.
pub struct DocumentWriter<'j, 'a> {
    pub text_document: &'a TextDocument,
    pub document_texts: &'a DocumentTexts,
    pub map: UrlMap<'j>,
    pub placement: &'j Placement,
    pub audience: Audience,
    /// The template of a page whose translations the document reuses.
    pub template_of: TemplateOf<'j, 'a>,
}

impl<'a> DocumentWriter<'_, 'a> {
    pub fn render(&self, translator: &Translator<'a>, problems: &mut Diagnostics) -> Rendered<'a> {
        let mut tally = Tally::default();
        let html = problems.unless_failed(|problems| {
            let (translations, language) = self.translate(translator, &mut tally, problems)?;
            self.fill(translations, language, problems)
        });
        Rendered::new(html, tally)
    }

    fn path(&self) -> &SitePath {
        &self.map.routes.documents[self.placement.document]
    }

    fn edition(&self) -> EditionId {
        self.placement.edition
    }

    fn is_translated(&self) -> bool {
        self.edition() != self.map.routes.source
    }

    fn job<'j>(&'j self, path: &'j SitePath, template: &'a Template) -> PageJob<'j, 'a> {
        PageJob {
            path,
            template,
            default_language: Some(&self.map.routes.editions[self.edition()].language),
            hooks: &NoHooks,
        }
    }

    /// Returns the document's new language too, if it gets one.
    fn translate(
        &self,
        translator: &Translator<'a>,
        tally: &mut Tally<'a>,
        problems: &mut Diagnostics,
    ) -> Result<(Translations<'a>, Option<Language>), Reported> {
        let job = self.job(self.path(), &self.document_texts.template);
        let filled = translator.fill(job, tally, problems)?;

        for name in ["export", "modifications"] {
            if let Some(node) = filled.own.node.and_then(|node| node.get(name)) {
                let warning = node.warning(format!("`{name}` has no effect on a document"));
                problems.push(warning.hint("remove it"));
            }
        }

        let mut page_values = FxHashMap::default();
        let mut translations = IdVec::default();
        for (value, reused) in filled
            .values
            .into_iter()
            .zip(self.document_texts.reused.values())
        {
            translations.push(match value {
                Value::New(translation) => Some(translation),
                Value::Same => None,
                Value::Absent | Value::Untranslated => {
                    self.reused_translation(reused, translator, &mut page_values)?
                }
            });
        }

        let language = if self.is_translated() {
            filled.language
        } else {
            None
        };
        Ok((translations, language))
    }

    /// The first translation that the pages have. `page_values` keeps the values of those looked at.
    fn reused_translation(
        &self,
        reused: &[ReusedText],
        translator: &Translator<'a>,
        page_values: &mut FxHashMap<PageId, Vec<Value<'a>>>,
    ) -> Result<Option<Marked<'a>>, Reported> {
        for place in reused {
            let template = (self.template_of)(place.page)?;
            let values = page_values
                .entry(place.page)
                .or_insert_with(|| self.values_of(place.page, template, translator));

            match values.get(place.entry) {
                Some(Value::New(text)) if place.drops_markup => {
                    return Ok(Some(text.without_placeholders()));
                }
                Some(Value::New(text)) => return Ok(Some(text.clone())),
                Some(Value::Same) => return Ok(None),
                _ => {}
            }
        }
        Ok(None)
    }

    /// A page whose data has an error has no translations to reuse. That is reported when the page is written.
    fn values_of(
        &self,
        page: PageId,
        template: &'a Template,
        translator: &Translator<'a>,
    ) -> Vec<Value<'a>> {
        let job = self.job(&self.map.routes.pages[page], template);
        match translator.fill(job, &mut Tally::default(), &mut Diagnostics::default()) {
            Ok(filled) => filled.values,
            Err(_) => Vec::new(),
        }
    }

    fn fill(
        &self,
        translations: Translations,
        language: Option<Language>,
        problems: &mut Diagnostics,
    ) -> Result<String, Reported> {
        let file = &self.text_document.file;
        let mut splices = Vec::new();

        for (field, content) in &self.text_document.fields {
            let urls = self.urls(&field.base, self.audience);
            let value = match content {
                FieldContent::Text(text) => {
                    let translation = translations[*text].as_ref();
                    translation.map(|translation| translation.text().to_owned())
                }
                FieldContent::Html(fragment) => Some(self.html(fragment, &translations, &urls)),
                FieldContent::Nothing => self.value(field, &urls, language.as_ref()),
            };
            if let Some(value) = value
                && value != field.value
            {
                splices.push(Splice::new(field.span, field.spell(&value, file.text())));
            }
        }
        self.warn_of_absolute_links(problems);

        let written = file.with_text(splice(file.text(), splices));
        if let Err(fault) = (self.text_document.check)(&written) {
            let export = &self.placement.export;
            let error = Diagnostic::error(format!("the translations would break {export}"));
            return Err(problems.fail(error.in_file(file.path()).hint(fault.cause)));
        }
        Ok(written.into_text())
    }

    fn urls(&self, base: &Base, audience: Audience) -> PageUrls<'_> {
        let routes = self.map.routes;
        let of = |file: &SitePath, export: &SitePath, href: Option<&str>| {
            let folder = export.folder();
            PageUrls::of_file(self.map, self.edition(), file, folder, href, audience)
        };

        let own = of(self.path(), &self.placement.export, None);
        match base {
            Base::Document => own,
            Base::Stated(href) => of(self.path(), &self.placement.export, Some(href)),
            Base::Page(link) => {
                let page = own.target(link).and_then(|path| routes.page_at(&path));
                if let Some(page) = page
                    && let Some(route) = routes.counterpart(page, self.edition())
                {
                    return of(&routes.pages[page], &routes.export(route), None);
                }
                of(self.path(), &self.placement.export, Some(link))
            }
        }
    }

    fn html(&self, fragment: &Fragment, translations: &Translations, urls: &PageUrls) -> String {
        let mut values = Vec::new();
        for text in &fragment.texts {
            values.push(match text.and_then(|text| translations[text].clone()) {
                Some(translation) => Value::New(translation),
                None => Value::Absent,
            });
        }

        let links = FragmentLinks {
            carriers: &fragment.carriers,
            urls,
            edition: self.edition(),
        };
        fragment.template.render(&values, None, &links)
    }

    /// What a field without text becomes. `None` keeps it. `language` is the new one, if any.
    fn value(&self, field: &Field, urls: &PageUrls, language: Option<&Language>) -> Option<String> {
        let edition = self.edition();
        let value = field.value.as_str();
        let names_the_source = || self.map.routes.names_the_source(value);

        match &field.role {
            FieldKind::Text | FieldKind::Html => None,
            FieldKind::Link => urls.rewrite(value, LinkDestination::Edition(edition)),
            FieldKind::File => urls.rewrite(value, LinkDestination::FileIn(edition)),
            FieldKind::Pinned => {
                urls.rewrite(value, LinkDestination::Edition(self.map.routes.source))
            }
            FieldKind::Folder => urls.rewrite(value, LinkDestination::FolderIn(edition)),
            FieldKind::Base => urls.rewrite_base(value),
            FieldKind::Id => self.id(value),
            FieldKind::IsPermalink { id } => self.permalink_flag(value, id),
            FieldKind::Language => Some(language?.to_string()),
            FieldKind::PartLanguage if names_the_source() => Some(language?.to_string()),
            FieldKind::LinkLanguage { url } if names_the_source() && urls.target(url).is_some() => {
                Some(language?.to_string())
            }
            FieldKind::PartLanguage | FieldKind::LinkLanguage { .. } => None,
            FieldKind::Direction if value == "auto" => None,
            FieldKind::Direction => Some(language?.direction().as_str().to_owned()),
        }
    }

    /// Applies the table at the top of this file.
    fn id(&self, id: &str) -> Option<String> {
        if !self.is_translated() {
            return None;
        }
        if let Some(address) = self.new_address(id) {
            return Some(address);
        }

        let language = &self.map.routes.editions[self.edition()].language;
        let separator = if id.contains('#') { '-' } else { '#' };
        Some(format!("{id}{separator}{language}"))
    }

    /// An id of the source language stays when its page moves, and is then no address any more.
    fn permalink_flag(&self, written: &str, id: &str) -> Option<String> {
        if self.is_translated() || self.new_address(id).is_none() {
            return None;
        }
        if written.is_empty() {
            return Some(" isPermaLink=\"false\"".to_owned());
        }
        Some("false".to_owned())
    }

    /// Where an id leads in this language, if it is an address in the site and that has changed.
    fn new_address(&self, id: &str) -> Option<String> {
        // An id such as `post-12` is no relative URL.
        if Reference::new(id).is_relative() {
            return None;
        }
        // Nobody follows an id, so the preview shows the one that is published.
        let urls = self.urls(&Base::Document, Audience::Public);
        if !self.map.routes.exists(&urls.target(id)?) {
            return None;
        }

        let address = urls.rewrite(id, LinkDestination::Edition(self.edition()))?;
        if address == id { None } else { Some(address) }
    }

    /// The first link of a feed or manifest is its own address, or that of its site.
    fn warn_of_absolute_links(&self, problems: &mut Diagnostics) {
        if self.map.routes.base_url.is_some() || !self.is_translated() {
            return;
        }

        let mut fields = self.text_document.fields.iter().map(|(field, _)| field);
        if let Some(link) = fields.find(|field| field.role == FieldKind::Link)
            && Reference::new(&link.value).is_absolute()
        {
            let cause = "this link leads readers of every language to the source";
            let warning = Diagnostic::warning(cause)
                .at(&self.text_document.file, link.span)
                .hint("set `base_url` to the site's address, and bob rewrites such links");
            problems.push(warning);
        }
    }
}

/// Rewrites the URLs in the HTML of a field.
struct FragmentLinks<'l> {
    carriers: &'l [Carrier],
    urls: &'l PageUrls<'l>,
    edition: EditionId,
}

impl Hooks for FragmentLinks<'_> {
    #[expect(
        clippy::indexing_slicing,
        reason = "the template has one hook for each carrier, so a miss is a bug"
    )]
    fn write(&self, index: usize, out: &mut String) -> bool {
        let destination = LinkDestination::Edition(self.edition);
        let rewritten = self.carriers[index].rewrite(|url| self.urls.rewrite(url, destination));

        if let Some(rewritten) = &rewritten {
            out.push_str(rewritten);
        }
        rewritten.is_some()
    }
}
