//! `data check` and `data update` do and say with a cache exactly what they do without one.

use super::histories::{SETTLING, assert_same_files, files_where, folder_with};
use super::{CACHE_FILES, edits};
use crate::harness::Folder;

const CHECK: &str = "data check --format json";
const UPDATE: &str = "data update --verbose";

/// Each is a file, a text in it, and what takes the place of that text.
const EDITS: [(&str, &str, &str); 13] = [
    ("site/index.html", "Fresh tea", "Fresh mint tea"),
    ("site/index.html", "<p>Home", "<p>Home<p>News"),
    ("site/shop.html", "<p>Home", ""),
    // The file keeps its size.
    ("site/shop.html", "Cups", "Mugs"),
    ("languages/de.yaml", "Start", "Anfang"),
    ("languages/de.yaml", "Anfang", "<b1>Anfang"),
    ("languages/de.yaml", "<b1>Anfang", ""),
    ("glossary.csv", "Tee", "Aufguss"),
    ("bob.yaml", "inherit: true", "inherit: false"),
    ("bob.yaml", "skip: aside", "skip: h1"),
    ("bob.yaml", "ask_once: false", "ask_once: true"),
    // Two pages want one path, until the last edit leaves one of them out.
    ("languages/de.yaml", "de/shop.html", "de/index.html"),
    ("bob.yaml", "skip: h1", "exclude: shop.html"),
];

fn tea_shop() -> Folder {
    let settings = "inherit: true\nask_once: false\nglossary: glossary.csv\nskip: aside\n";
    let files = [
        (
            "index.html",
            "<html lang=en><title>Green tea</title><h1>Green tea</h1><p>Fresh tea<p>Home",
        ),
        ("shop.html", "<html lang=en><h1>Cups</h1><p>Home"),
    ];
    let folder = Folder::project(settings, &files)
        .with_file("glossary.csv", "en,de\ntea,Tee\n")
        .with_languages("de de-AT");

    folder.answer("languages/de.yaml", "Green tea", "Grüner Tee");
    folder.answer("languages/de.yaml", "Fresh tea", "Frischer Tee");
    folder.answer("languages/de.yaml", "Home", "Start");
    folder
}

/// Runs a command in the project, and in a copy of it that has no cache.
#[track_caller]
fn compare(folder: &Folder, arguments: &str, after: &str) {
    let outside_the_cache = |folder| files_where(folder, |name| !name.starts_with(".bob/"));
    let twin = folder_with(&outside_the_cache(folder));
    std::thread::sleep(SETTLING);

    let found = folder.command(arguments).output().unwrap();
    let expected = twin.command(arguments).output().unwrap();

    assert_eq!(found, expected, "`{arguments}` after {after}");
    assert!(matches!(found.status.code(), Some(0 | 1)), "{found:?}");
    assert_same_files(&outside_the_cache(folder), &outside_the_cache(&twin));
}

/// The second update finds the files up to date, and only then does the cache record them.
fn compare_all(folder: &Folder, after: &str) {
    for arguments in [CHECK, UPDATE, UPDATE, CHECK] {
        compare(folder, arguments, after);
    }
}

#[test]
fn check_and_update_give_the_same_with_a_cache_as_without_after_each_edit() {
    let folder = tea_shop();
    compare_all(&folder, "no edit");

    for (file, old, new) in EDITS {
        folder.replace(file, old, new);

        compare_all(&folder, &format!("`{old}` became `{new}` in {file}"));
    }
}

#[test]
fn damage_to_any_file_of_the_cache_changes_no_result() {
    let folder = tea_shop();
    folder.exits(0, "build");
    compare_all(&folder, "no damage");

    // A new file of the cache has to join the list, or no test would damage it.
    let mut present = files_where(&folder, |name| name.starts_with(".bob/cache/"));
    present.remove(".bob/cache/.gitignore");
    assert_eq!(Vec::from_iter(present.keys()), CACHE_FILES);

    for name in CACHE_FILES {
        for cuts_it_off in [false, true] {
            for arguments in [CHECK, UPDATE, "build"] {
                let intact = &present[name];
                folder.write(name, intact);
                edits::damage(&folder, name, intact.len() / 2, cuts_it_off);

                compare(&folder, arguments, &format!("damage to {name}"));
            }
        }
    }
}
