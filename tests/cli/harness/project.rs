//! Sets up the project of a test:
//!
//! ```text
//! let folder = Folder::project("runtime: true", &[("index.html", "<p>Hi")])
//!     .with_file("texts.txt", "Add to cart")
//!     .with_languages("de fr");
//! ```

use super::folder::Folder;

impl Folder {
    /// Makes a folder with these files in `site/`, and no settings.
    pub fn site(files: &[(&str, &str)]) -> Self {
        let folder = Self::with(&[]);
        for (name, content) in files {
            folder.write(&format!("site/{name}"), content);
        }
        folder
    }

    /// Makes a folder with these files in `site/`, and these settings.
    pub fn project(settings: &str, files: &[(&str, &str)]) -> Self {
        let folder = Self::site(files);
        folder.configure(settings);
        folder
    }

    /// Writes `bob.yaml`, with `source: site` in its first line and the `settings` after that.
    pub fn configure(&self, settings: &str) {
        self.write("bob.yaml", format!("source: site\n{settings}"));
    }

    /// Adds a file, whose name starts at the project and not at `site/`.
    pub fn with_file(self, name: &str, content: &str) -> Self {
        self.write(name, content);
        self
    }

    /// Has bob start a file for each of the `languages`, which spaces separate.
    #[track_caller]
    pub fn with_languages(self, languages: &str) -> Self {
        self.ok(&format!("data new {languages}"));
        self
    }

    /// Has `bob init` write the settings, and a file for each of the `languages`.
    #[track_caller]
    pub fn after_init(self, languages: &str) -> Self {
        self.ok(&format!("init site {languages}"));
        self
    }
}
