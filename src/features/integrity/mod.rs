//! Renews the `integrity` hashes of the files that an edition loads in place of others.
//!
//! A browser refuses a file that does not match its hash. So where an edition loads other bytes
//! than the source names, such as `a.de.js` or `a.rtl.css`, the page needs their hash instead.

use std::collections::BTreeMap;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use indexmap::IndexSet;
use sha2::{Digest, Sha384};

use super::interface::{AddHook, Files, PageContext, ValuePlace};
use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::source::Span;
use crate::base::{json, limits};
use crate::catalog::PageId;
use crate::files;
use crate::html::Element;
use crate::routes::{Audience, CheckedFile, PageUrls, Route, Routes, UrlMap, assets};

/// The hash of the file at a URL.
#[derive(Debug)]
pub struct IntegrityHook {
    place: ValuePlace,
    pub url: Box<str>,
}

/// Finds the `integrity` of a link or a script, and those in an import map.
pub fn find(element: Element, found: &mut impl AddHook<IntegrityHook>) {
    let url_attribute = match element.name() {
        "link" => "href",
        "script" => "src",
        _ => return,
    };

    if element.attribute("integrity").is_some()
        && let Some(url) = element.attribute(url_attribute)
        && let Some(tag) = element.start_tag()
    {
        let place = tag.place("integrity");
        let span = place.span();
        let place = ValuePlace::Attribute(place);
        let url = url.trim_ascii().into();
        found.add(span, IntegrityHook { place, url });
    }

    if element.attribute_is("type", "importmap")
        && let Some(content) = element.inner()
    {
        find_hashes_of_modules(element.document().text(), content, found);
    }
}

/// `map` is the range of an import map in `page`.
fn find_hashes_of_modules(page: &str, map: Span, found: &mut impl AddHook<IntegrityHook>) {
    for section in json::members(map.of(page)).unwrap_or_default() {
        if section.key != "\"integrity\"" {
            continue;
        }

        for module in json::members(section.value).unwrap_or_default() {
            if let Ok(url) = serde_json::from_str(module.key)
                && let Some(span) = Span::locate(module.value, page)
            {
                let place = ValuePlace::Json;
                found.add(span, IntegrityHook { place, url });
            }
        }
    }
}

/// The new `integrity` values of a site.
#[derive(Default, Hash)]
pub struct IntegrityHashes(BTreeMap<CheckedFile, String>);

/// Where the content of a site's files is.
pub struct FileContents<'c> {
    pub source_folder: &'c Path,
    /// By their source paths.
    pub bundles: &'c Files,
    /// The copies of the bundles and of the mirrored sheets, by their output paths.
    pub generated: &'c Files,
}

impl IntegrityHashes {
    /// `urls` are those that have a hash, each with its page.
    pub fn plan(
        map: UrlMap,
        urls: &[(PageId, &str)],
        contents: &FileContents,
        problems: &mut Diagnostics,
    ) -> Self {
        let mut checked = IndexSet::new();
        for &(page, url) in urls {
            for edition in map.routes.editions.ids() {
                let urls = PageUrls::new(map, Route { edition, page }, "", Audience::Public);
                checked.extend(urls.checked_file(url));
            }
        }

        let mut hashes = BTreeMap::new();
        for file in checked {
            if let Ok(Some(hash)) = problems.record(new_hash(&file, map.routes, contents)) {
                hashes.insert(file, hash);
            }
        }
        Self(hashes)
    }

    /// What replaces a hook's range. `None` keeps it.
    pub fn write(&self, hook: &IntegrityHook, page: &PageContext) -> Option<String> {
        let hash = self.0.get(&page.urls.checked_file(&hook.url)?)?;
        Some(hook.place.spell(hash))
    }
}

/// There is none if the built page loads the very bytes that the source names.
fn new_hash(
    file: &CheckedFile,
    routes: &Routes,
    contents: &FileContents,
) -> Result<Option<String>> {
    if let Some(content) = contents.generated.get(file.output.as_str()) {
        let is_same = contents.bundles.get(file.source.as_str()) == Some(content);
        return Ok((!is_same).then(|| hash_of(content)));
    }

    let Some(asset) = assets::asset_at(routes, &file.output) else {
        return Ok(None);
    };
    if asset.composed() == files::composed(&file.source) {
        return Ok(None);
    }
    let content = files::read_bytes(&asset.under(contents.source_folder), limits::DATA_BYTES)?;
    Ok(Some(hash_of(&content)))
}

fn hash_of(content: &[u8]) -> String {
    format!("sha384-{}", BASE64_STANDARD.encode(Sha384::digest(content)))
}
