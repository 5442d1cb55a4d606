//! Makes the inputs of every tool from one site, with every message changed in every language.
//!
//! | Folder | Holds | Input of |
//! |---|---|---|
//! | `site` | the copies of the site | `template prepare`, `build` |
//! | `templates` | the prepared pages | `html generate` |
//! | `copies` | translated copies of `data.yaml` | `html generate` |
//! | `kept` | language files as `data new` writes them, translated | `build` |
//! | `tagged`, `locales` | pages with keys, and their translations | Rosey |
//! | `init` | the site again, in a project that `init` has set up, translated | `build` |

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::files::{self, BOB};
use crate::{language_file, rosey};

/// The folder of the project that `init` sets up.
pub const INIT_PROJECT: &str = "init";

/// It is added to the home page, so that one translation is that page's own however many copies
/// of the site there are.
pub const OWN_SENTENCE: &str = "Only the home page says this";

/// It is added to the home page and to one other.
pub const SHARED_SENTENCE: &str = "Two pages say this";

/// A workload that has been written to a folder.
pub struct Workload {
    pub folder: PathBuf,
    pub has_init_project: bool,
    pub pages: usize,
    /// The languages besides the source language.
    pub languages: Vec<String>,
    /// The number of messages in one language file.
    messages: usize,
}

impl Workload {
    /// Writes the workload into `folder`. `languages` counts the source language too.
    pub fn make(
        folder: &Path,
        site: &Path,
        copies: usize,
        languages: usize,
        rosey: Option<&Path>,
    ) -> Result<Self> {
        // Numbered regions make as many tags as are asked for.
        let languages: Vec<_> = (1..languages)
            .map(|number| format!("de-{number:03}"))
            .collect();

        let pages = copy_site(site, &folder.join("site"), copies)?;
        let messages = write_language_files(folder, &languages)?;
        if let Some(program) = rosey {
            rosey::write_tagged_site(folder)?;
            rosey::write_locales(folder, program, &languages)?;
        }

        Ok(Self {
            folder: folder.to_owned(),
            has_init_project: false,
            pages,
            languages,
            messages,
        })
    }

    /// Has `init` set up a project for the same site, and translates its language files.
    pub fn add_init_project(&mut self) -> Result<()> {
        let project = self.folder.join(INIT_PROJECT);
        let site = self.folder.join("site");
        for file in files::list(&site)? {
            files::write(
                &project.join("site").join(&file),
                fs::read(site.join(&file))?,
            )?;
        }
        files::run(
            &project,
            BOB,
            &format!("init site {}", self.languages.join(" ")),
        )?;

        let data = project.join("languages");
        let blank = fs::read_to_string(data.join(format!("{}.yaml", self.first_language())))?;
        for language in &self.languages {
            language_file::write(&blank, language, &data)?;
        }
        self.has_init_project = true;
        Ok(())
    }

    /// The language whose translations are edited.
    pub fn first_language(&self) -> &str {
        self.languages.first().map_or("", String::as_str)
    }

    /// Every page must be there in every language and be translated. Tools cut text differently,
    /// so the number of translations need only be of the right order.
    pub fn check_translated(&self, output: &Path) -> Result<()> {
        for language in &self.languages {
            let folder = output.join(language);
            let counts = marks_by_page(&folder, &language_file::mark(language))?;
            let translated = counts.iter().filter(|count| **count > 0).count();
            let marks: usize = counts.iter().sum();

            ensure!(
                translated == self.pages && marks >= self.messages / 2,
                "{} has {marks} translations on {translated} pages",
                folder.display()
            );
        }
        Ok(())
    }
}

/// Puts the first copy at the root and each other in a folder of its own, and counts all the pages.
fn copy_site(site: &Path, destination: &Path, copies: usize) -> Result<usize> {
    let sources = files::list(site)?;

    for copy in 0..copies {
        let root = if copy == 0 {
            destination.to_owned()
        } else {
            destination.join(format!("copy{copy}"))
        };
        for file in &sources {
            files::write(&root.join(file), fs::read(site.join(file))?)?;
        }
    }

    let home = Path::new("index.html");
    let pages: Vec<_> = sources.iter().filter(|file| files::is_page(file)).collect();
    let other = pages.iter().find(|page| **page != home);
    let other = other.context("the site needs a page besides index.html")?;

    add_sentence(&destination.join(home), SHARED_SENTENCE)?;
    add_sentence(&destination.join(other), SHARED_SENTENCE)?;
    add_sentence(&destination.join(home), OWN_SENTENCE)?;
    Ok(copies * pages.len())
}

fn add_sentence(page: &Path, sentence: &str) -> Result<()> {
    let html =
        fs::read_to_string(page).with_context(|| format!("cannot read {}", page.display()))?;
    let end = html.rfind("</body>").unwrap_or(html.len());
    let (before, after) = html.split_at(end);
    Ok(fs::write(
        page,
        format!("{before}<p>{sentence}</p>{after}"),
    )?)
}

/// Writes `templates`, `copies` and `kept`, and counts the messages of one language.
fn write_language_files(folder: &Path, languages: &[String]) -> Result<usize> {
    files::run(
        folder,
        BOB,
        "template prepare -i site -o templates --lang en",
    )?;
    files::run(folder, BOB, "data new de -i site -d blank")?;
    let plain = fs::read_to_string(folder.join("templates/data.yaml"))?;
    let blank = fs::read_to_string(folder.join("blank/de.yaml"))?;

    language_file::write(&plain, "en", &folder.join("copies"))?;
    let mut messages = 0;
    for language in languages {
        language_file::write(&plain, language, &folder.join("copies"))?;
        messages = language_file::write(&blank, language, &folder.join("kept"))?;
    }
    Ok(messages)
}

/// Counts the mark in each page below a folder.
fn marks_by_page(folder: &Path, mark: &str) -> Result<Vec<usize>> {
    let mut counts = Vec::new();
    for file in files::list(folder)? {
        if files::is_page(&file) {
            let page = fs::read_to_string(folder.join(file))?;
            counts.push(page.matches(mark).count());
        }
    }
    Ok(counts)
}
