//! Makes the inputs of every tool from one site, with every message changed in every language.

use std::fs;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use html5ever::{QualName, ns};
use scraper::{Html, Node, Selector};
use serde_yaml::Value;
use walkdir::WalkDir;

use crate::BOB;

const BLOCKS: &str = "title, p, h1, h2, h3, h4, h5, h6, li, dt, dd, td, th, caption, pre, div, blockquote, table, ul, ol, dl";

pub struct Workload {
    pub pages: usize,
    /// Without the source language.
    pub languages: Vec<String>,
    messages: usize,
}

/// What every translation starts with.
pub fn mark(language: &str) -> String {
    format!("Ü{language} ")
}

fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = WalkDir::new(folder)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .collect::<Result<Vec<_>, _>>()?;
    Ok(entries
        .iter()
        .filter(|entry| entry.file_type().is_file())
        .map(|entry| entry.relative_path().to_owned())
        .collect())
}

fn is_page(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension == "html")
}

fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    fs::create_dir_all(path.parent().context("no folder")?)?;
    Ok(fs::write(path, content)?)
}

fn run(folder: &Path, program: impl AsRef<Path>, arguments: &str) -> Result<()> {
    let done = Command::new(program.as_ref())
        .args(arguments.split(' '))
        .current_dir(folder)
        .output()?;
    ensure!(
        done.status.success(),
        "`{arguments}` failed: {}",
        String::from_utf8_lossy(&done.stderr)
    );
    Ok(())
}

/// Translates a copy of `data.yaml` or a kept file, and counts the messages.
fn translate(value: &mut Value, mark: &str) -> usize {
    if let Some(original) = value
        .get("original")
        .and_then(Value::as_str)
        .map(|source| format!("{mark}{source}"))
    {
        return usize::from(
            value
                .as_mapping_mut()
                .and_then(|unit| unit.insert("text".into(), original.into()))
                .is_some(),
        );
    }
    match value {
        Value::Sequence(items) => items.iter_mut().map(|item| translate(item, mark)).sum(),
        Value::Mapping(entries) => {
            let one = |(key, value): (&Value, &mut Value)| match (key.as_str(), value) {
                (Some("text" | "title" | "alt" | "description"), Value::String(text))
                    if !text.is_empty() =>
                {
                    text.insert_str(0, mark);
                    1
                }
                (_, value) => translate(value, mark),
            };
            entries.iter_mut().map(one).sum()
        }
        _ => 0,
    }
}

fn write_language(data: &Value, language: &str, folder: &Path) -> Result<usize> {
    let mut data = data.clone();
    for (page, own) in data
        .as_mapping_mut()
        .into_iter()
        .flatten()
        .filter_map(|(page, own)| Some((page.as_str()?, own.as_mapping_mut()?)))
    {
        if page != "*" {
            own.insert("export".into(), format!("{language}/{page}").into());
            own.insert("lang".into(), language.into());
        }
    }
    let messages = translate(&mut data, &mark(language));
    write(
        &folder.join(format!("{language}.yaml")),
        serde_yaml::to_string(&data)?,
    )?;
    Ok(messages)
}

/// Gives a key to every block that has text and no block inside. Equal blocks share theirs.
fn tag_for_rosey(page: &str) -> Result<String> {
    let blocks = Selector::parse(BLOCKS).ok().context("bad selector")?;
    let mut document = Html::parse_document(page);
    let leaves = document.select(&blocks).filter(|block| {
        block.select(&blocks).next().is_none() && block.text().any(|text| !text.trim().is_empty())
    });
    let keys: Vec<_> = leaves
        .map(|block| {
            (
                block.id(),
                BuildHasherDefault::<DefaultHasher>::new().hash_one(block.inner_html()),
            )
        })
        .collect();
    for (id, key) in keys {
        if let Node::Element(block) = document.tree.get_mut(id).context("lost a node")?.value() {
            block.attrs.push((
                QualName::new(None, ns!(), "data-rosey".into()),
                format!("k{key:x}").into(),
            ));
        }
    }
    Ok(document.html())
}

impl Workload {
    pub fn make(
        folder: &Path,
        site: &Path,
        copies: usize,
        languages: usize,
        rosey: Option<&Path>,
    ) -> Result<Self> {
        let sources = files(site)?;
        for (copy, file) in
            (0..copies).flat_map(|copy| sources.iter().map(move |file| (copy, file)))
        {
            let (content, name) = (
                fs::read(site.join(file))?,
                if copy == 0 {
                    file.clone()
                } else {
                    Path::new(&format!("copy{copy}")).join(file)
                },
            );
            write(&folder.join("site").join(&name), &content)?;
            if rosey.is_some() {
                let tagged = if is_page(file) {
                    tag_for_rosey(&String::from_utf8_lossy(&content))?.into_bytes()
                } else {
                    content
                };
                write(&folder.join("tagged").join(&name), tagged)?;
            }
        }
        // Numbered regions make as many tags as are asked for.
        let languages: Vec<_> = (1..languages)
            .map(|number| format!("de-{number:03}"))
            .collect();
        run(
            folder,
            BOB,
            "template prepare -i site -o templates --lang en",
        )?;
        run(folder, BOB, "data new de -i site -d blank")?;
        let load = |path: &str| -> Result<Value> {
            Ok(serde_yaml::from_slice(&fs::read(folder.join(path))?)?)
        };
        let (plain, blank) = (load("templates/data.yaml")?, load("blank/de.yaml")?);
        write_language(&plain, "en", &folder.join("copies"))?;
        let mut messages = 0;
        for language in &languages {
            write_language(&plain, language, &folder.join("copies"))?;
            messages = write_language(&blank, language, &folder.join("kept"))?;
        }
        if let Some(rosey) = rosey {
            run(
                folder,
                rosey,
                "generate --source tagged --base keys/base.json --base-urls keys/urls.json",
            )?;
            let base: serde_json::Value =
                serde_json::from_slice(&fs::read(folder.join("keys/base.json"))?)?;
            let keys = base
                .get("keys")
                .and_then(|keys| keys.as_object())
                .context("Rosey found no keys")?;
            for language in &languages {
                let entry = |original: &str| serde_json::json!({ "original": original, "value": mark(language) + original });
                let locale = keys.iter().filter_map(|(key, own)| {
                    Some((key.clone(), entry(own.get("original")?.as_str()?)))
                });
                write(
                    &folder.join(format!("locales/{language}.json")),
                    serde_json::to_string(&serde_json::Map::from_iter(locale))?,
                )?;
            }
        }
        Ok(Self {
            pages: copies * sources.iter().filter(|file| is_page(file)).count(),
            languages,
            messages,
        })
    }

    /// Every page must be there in every language and be translated. Tools cut text differently,
    /// so the number of translations need only be of the right order.
    pub fn check_translated(&self, output: &Path) -> Result<()> {
        for language in &self.languages {
            let (folder, mark) = (output.join(language), mark(language));
            let pages = files(&folder)?.into_iter().filter(|file| is_page(file));
            let counts = pages
                .map(|page| {
                    Ok(fs::read_to_string(folder.join(page))?
                        .matches(&mark)
                        .count())
                })
                .collect::<Result<Vec<_>>>()?;
            let (translated, marks) = (
                counts.iter().filter(|count| **count > 0).count(),
                counts.iter().sum::<usize>(),
            );
            ensure!(
                translated == self.pages && marks >= self.messages / 2,
                "{} has {marks} translations on {translated} pages",
                folder.display()
            );
        }
        Ok(())
    }
}
