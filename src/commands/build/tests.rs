//! How much a build does. That it does enough is tested from the outside, in `tests/cli/`.

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

use tempfile::TempDir;

use super::*;
use crate::base::diagnostic::Diagnostics;
use crate::base::run::Progress;
use crate::settings::{Flags, SettingsFile};

const PAGES: [&str; 3] = ["a", "b", "c"];
const EDITIONS: usize = 2;

/// The settings with the most complex values, which must not look new to each build.
const SETTINGS: &str = "source: site\nbase_url: https://example.com/\nswitcher: body\n\
    exclude: ['*.md', 'x/{a,b}']\nskip: ['.code > b:not(#c)']\nattributes: [p=data-tip]\n";

const GERMAN: &str = r#""*":
  text:
    - id: menu
      original: Menu
      text:
    - id: back
      original: Back
      text: Zurück
a.html:
  text:
    - id: page-a
      original: Page a
      text: Seite a
b.html:
  text:
    - id: page-b
      original: Page b
      text: Seite b
"#;

#[derive(Default)]
struct Steps(AtomicUsize);

impl Progress for Steps {
    fn expect(&self, _: usize) {}

    fn advance(&self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}

struct Built(TempDir);

impl Built {
    /// Only the first two pages have the menu.
    fn new() -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        project.write("bob.yaml", SETTINGS);
        project.write("languages/de.yaml", GERMAN);
        for page in PAGES {
            let shared = if page == "c" { "Back" } else { "Menu" };
            let html = format!("<html lang=en><body><p>{shared}<p>Page {page}</body>");
            project.write(&format!("site/{page}.html"), &html);
        }

        assert_eq!(project.renders(false), PAGES.len() * EDITIONS);
        project
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn replace(&self, name: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.0.path().join(name)).unwrap();
        assert!(text.contains(old));
        self.write(name, &text.replacen(old, new, 1));
    }

    /// Builds, and counts the pages that were rendered.
    fn renders(&self, ignores_cache: bool) -> usize {
        let steps = Steps::default();
        let mut build = Run::new(&steps);
        let problems = &mut build.problems;
        let file = SettingsFile::read(self.0.path().join("bob.yaml"), problems).unwrap();
        let resolved = Settings::resolve(Some(file), &Flags::default(), problems);

        let options = Options {
            settings: resolved.settings.unwrap(),
            languages: Vec::new(),
            is_strict: false,
            ignores_cache,
        };
        run(&options, &mut build).unwrap();
        assert!(!build.problems.has_errors(), "{:?}", build.problems);

        // Looking at each page is a step too, and so is the sitemap.
        steps.0.load(Ordering::Relaxed) - PAGES.len() - 1
    }
}

#[test]
fn nothing_is_rendered_when_nothing_has_changed_unless_it_is_forced() {
    let project = Built::new();

    assert_eq!(project.renders(false), 0);
    assert_eq!(project.renders(true), PAGES.len() * EDITIONS);
    assert_eq!(project.renders(false), 0);
}

#[test]
fn files_that_are_written_again_with_the_same_content_are_unchanged() {
    let project = Built::new();
    for name in ["site/a.html", "languages/de.yaml", "dist/de/b.html"] {
        project.replace(name, "", "");
    }

    assert_eq!(project.renders(false), 0);
}

#[test]
fn an_edit_renders_only_the_pages_that_it_is_in() {
    let edits = [
        ("site/a.html", "Page a", "Page one", EDITIONS),
        (
            "languages/de.yaml",
            "Seite a",
            "Blatt a\n      note: New",
            1,
        ),
        ("languages/de.yaml", "Zurück", "Retour", 1),
        (
            "languages/de.yaml",
            "      text:\n",
            "      text: Menü\n",
            2,
        ),
        ("dist/de/b.html", "Seite b", "Blatt b", 1),
    ];
    for (name, old, new, pages) in edits {
        let project = Built::new();
        project.replace(name, old, new);

        assert_eq!(project.renders(false), pages, "{new}");
    }
}

#[test]
fn a_file_that_changes_under_a_build_is_an_error() {
    let project = Built::new();
    let mut build = Run::new(&crate::base::run::Unwatched);
    let problems = &mut build.problems;
    let file = SettingsFile::read(project.0.path().join("bob.yaml"), problems).unwrap();
    let settings = Settings::resolve(Some(file), &Flags::default(), problems)
        .settings
        .unwrap();
    let cache = &mut CacheFolder::of(&settings).open::<Cache>().value;
    let site = Site::load(&settings, Purpose::Build, cache, &mut build).unwrap();

    project.replace("languages/de.yaml", "Seite a", "Blatt a");
    let editions = site.workspace.chosen(&[]);
    let output = project.0.path().join("other");
    let write = |output: &Output| {
        let task = WritePages::new(&site, output, Strictness::new(false, &build.problems));
        let records = &mut Records::default().pages;
        pass::run(&site.workspace, &task, &editions, records, build.progress);
        Ok(())
    };
    Output::fill(&output, Vec::new(), write).unwrap();

    let mut problems = Diagnostics::default();
    assert!(site.sources().require_unchanged(&mut problems).is_err());
    let problems: Vec<_> = problems.into_iter().collect();
    assert_eq!(
        problems[0].cause,
        "the file changed while bob was reading it"
    );
    assert!(!output.join("de/a.html").exists());
    assert!(output.join("de/b.html").exists());
}
