//! Makes Rosey's inputs. Rosey translates only elements that have a key, so the pages get keys first.

use std::fs;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;

use anyhow::{Context, Result};
use html5ever::{QualName, ns};
use scraper::{Html, Node, Selector};
use serde_json::{Map, Value, json};

use crate::files;
use crate::language_file::mark;

const BLOCKS: &str = "title, p, h1, h2, h3, h4, h5, h6, li, dt, dd, td, th, caption, pre, div, blockquote, table, ul, ol, dl";

/// Copies the workload's `site` to `tagged`, with keys in its pages.
pub fn write_tagged_site(folder: &Path) -> Result<()> {
    let site = folder.join("site");
    for file in files::list(&site)? {
        let mut content = fs::read(site.join(&file))?;
        if files::is_page(&file) {
            content = tag(&String::from_utf8_lossy(&content))?.into_bytes();
        }
        files::write(&folder.join("tagged").join(&file), content)?;
    }
    Ok(())
}

/// Gives a key to every block that has text and no block inside. Equal blocks share theirs.
fn tag(page: &str) -> Result<String> {
    let blocks = Selector::parse(BLOCKS).ok().context("bad selector")?;
    let mut document = Html::parse_document(page);

    let mut keys = Vec::new();
    for block in document.select(&blocks) {
        let is_leaf = block.select(&blocks).next().is_none();
        if is_leaf && block.text().any(|text| !text.trim().is_empty()) {
            let key = BuildHasherDefault::<DefaultHasher>::new().hash_one(block.inner_html());
            keys.push((block.id(), key));
        }
    }

    for (id, key) in keys {
        let mut node = document.tree.get_mut(id).context("lost a node")?;
        if let Node::Element(block) = node.value() {
            let name = QualName::new(None, ns!(), "data-rosey".into());
            block.attrs.push((name, format!("k{key:x}").into()));
        }
    }
    Ok(document.html())
}

/// Has Rosey list the keys of the tagged site, and translates them all into each language.
pub fn write_locales(folder: &Path, rosey: &Path, languages: &[String]) -> Result<()> {
    files::run(
        folder,
        rosey,
        "generate --source tagged --base keys/base.json --base-urls keys/urls.json",
    )?;
    let base: Value = serde_json::from_slice(&fs::read(folder.join("keys/base.json"))?)?;
    let keys = base
        .get("keys")
        .and_then(Value::as_object)
        .context("Rosey found no keys")?;

    for language in languages {
        let mut locale = Map::new();
        for (key, entry) in keys {
            if let Some(original) = entry.get("original").and_then(Value::as_str) {
                let translation = mark(language) + original;
                locale.insert(
                    key.clone(),
                    json!({ "original": original, "value": translation }),
                );
            }
        }

        let path = folder.join(format!("locales/{language}.json"));
        files::write(&path, serde_json::to_string(&locale)?)?;
    }
    Ok(())
}
