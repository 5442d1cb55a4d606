//! Makes bob's language files, in which every translation is its source text behind a [`mark`].

use std::fs;
use std::path::Path;

use anyhow::Result;
use serde_yaml::{Mapping, Value};

use crate::files;

/// What every translation starts with, so that the translations in a page can be counted.
pub fn mark(language: &str) -> String {
    format!("Ü{language} ")
}

pub fn read(path: &Path) -> Result<Value> {
    Ok(serde_yaml::from_slice(&fs::read(path)?)?)
}

/// Writes a translation of `data` into the folder, and counts its messages. `data` is what
/// `template prepare` or `data new` wrote.
pub fn write(data: &Value, language: &str, folder: &Path) -> Result<usize> {
    let mut data = data.clone();
    if let Some(pages) = data.as_mapping_mut() {
        set_language(pages, language);
    }
    let messages = translate(&mut data, &mark(language));

    let path = folder.join(format!("{language}.yaml"));
    files::write(&path, serde_yaml::to_string(&data)?)?;
    Ok(messages)
}

/// Gives each page its `export` and `lang`. The texts that pages share, under `*`, have neither.
fn set_language(pages: &mut Mapping, language: &str) {
    for (name, page) in pages {
        if let Some(name) = name.as_str()
            && name != "*"
            && let Some(page) = page.as_mapping_mut()
        {
            page.insert("export".into(), format!("{language}/{name}").into());
            page.insert("lang".into(), language.into());
        }
    }
}

/// Translates every message below `value`, and counts them.
fn translate(value: &mut Value, mark: &str) -> usize {
    match value {
        Value::Sequence(items) => items.iter_mut().map(|item| translate(item, mark)).sum(),
        Value::Mapping(entries) => translate_mapping(entries, mark),
        _ => 0,
    }
}

fn translate_mapping(entries: &mut Mapping, mark: &str) -> usize {
    // `data new` puts the source text in `original`, beside an empty `text`.
    if let Some(source) = entries.get("original").and_then(Value::as_str) {
        let translation = format!("{mark}{source}");
        let replaced = entries.insert("text".into(), translation.into());
        return usize::from(replaced.is_some());
    }

    // `template prepare` puts the source text where its translation goes.
    let mut messages = 0;
    for (key, value) in entries {
        let is_message = matches!(key.as_str(), Some("text" | "title" | "alt" | "description"));
        match value {
            Value::String(text) if is_message && !text.is_empty() => {
                text.insert_str(0, mark);
                messages += 1;
            }
            _ => messages += translate(value, mark),
        }
    }
    messages
}
