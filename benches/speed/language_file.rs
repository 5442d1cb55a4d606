//! Makes bob's language files, in which every translation is its source text behind a [`mark`].
//!
//! They are made line by line, so that they keep the layout that bob gave them, as they do when a
//! person, the editor, `import` or `translate` fills them in. bob writes each value on one line.

use std::path::Path;

use anyhow::Result;

use crate::files;

/// The keys under which `template prepare` puts a source text where its translation goes.
const MESSAGE_KEYS: [&str; 4] = ["text", "title", "alt", "description"];

/// What every translation starts with, so that the translations in a page can be counted.
pub fn mark(language: &str) -> String {
    format!("Ü{language} ")
}

/// Writes a translation of `data` into the folder, and counts its messages. `data` is what
/// `template prepare` or `data new` wrote.
pub fn write(data: &str, language: &str, folder: &Path) -> Result<usize> {
    let mut yaml = String::new();
    let mut messages = 0;
    // `data new` puts the source text in `original`, above an empty `text`.
    let mut original = None;

    for line in data.lines() {
        let (indented_key, value) = line.split_once(':').unwrap_or((line, ""));
        let key = indented_key.trim_start();
        let value = value.trim_start();

        let source = original.take().unwrap_or(value);
        let (quote, text) = source.split_at(usize::from(source.starts_with(['"', '\''])));

        if indented_key == "  lang" {
            yaml += &format!("  lang: {language}\n");
        } else if indented_key == "  export" {
            let (_, page) = text.split_once('/').unwrap_or_default();
            yaml += &format!("  export: {quote}{language}/{page}\n");
        } else if MESSAGE_KEYS.contains(&key) && text != quote {
            yaml += &format!("{indented_key}: {quote}{}{text}\n", mark(language));
            messages += 1;
        } else {
            original = (key == "original").then_some(value);
            yaml += line;
            yaml += "\n";
        }
    }

    files::write(&folder.join(format!("{language}.yaml")), yaml)?;
    Ok(messages)
}
