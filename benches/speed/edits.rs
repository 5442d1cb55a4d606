//! The edits after which `build` and `serve` are timed: a new word in a page or a translation.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::language_file::mark;
use crate::workload::{OWN_SENTENCE, SHARED_SENTENCE};

/// A place in a file to type a new word, and the page that should then show it.
pub struct Edit {
    pub file: PathBuf,
    /// The word goes after the first occurrence of this.
    anchor: String,
    /// The page's path in the built site.
    pub page: String,
}

impl Edit {
    /// In the title of the home page, whose site lies in `site`.
    pub fn of_page(site: &Path) -> Self {
        Self {
            file: site.join("index.html"),
            anchor: "<title>".to_owned(),
            page: "index.html".to_owned(),
        }
    }

    /// In the translation of a sentence that only the home page has.
    pub fn of_translation(data: &Path, language: &str) -> Self {
        Self::of_sentence(OWN_SENTENCE, data, language)
    }

    /// In that of a sentence that another page has too, and that so stands under `"*"`.
    pub fn of_shared_translation(data: &Path, language: &str) -> Self {
        Self::of_sentence(SHARED_SENTENCE, data, language)
    }

    fn of_sentence(sentence: &str, data: &Path, language: &str) -> Self {
        Self {
            file: data.join(format!("{language}.yaml")),
            anchor: mark(language) + sentence,
            page: format!("{language}/index.html"),
        }
    }

    /// A word that no other edit and no other run types.
    pub fn word_for(&self, run: usize) -> String {
        let letters = self.anchor.chars().filter(char::is_ascii_alphabetic);
        format!("{}{run}x", letters.collect::<String>())
    }

    /// The file's text with the word in it.
    pub fn text_with(&self, word: &str) -> Result<String> {
        let text = fs::read_to_string(&self.file)?;
        let lacking = || format!("{} lacks `{}`", self.file.display(), self.anchor);
        let (before, after) = text.split_once(&self.anchor).with_context(lacking)?;

        Ok([before, &self.anchor, " ", word, after].concat())
    }

    /// Fails unless the site in `output` has the word.
    pub fn check_shown(&self, word: &str, output: &Path) -> Result<()> {
        let page = output.join(&self.page);
        let is_shown = fs::read_to_string(&page)?.contains(word);
        ensure!(is_shown, "{} lacks the edit", page.display());
        Ok(())
    }
}
