//! Every kind of writer works on one language file at once, and none undoes another's write.
//!
//! Each writer has texts of its own, and gives them new translations in turn. After each write it
//! looks for all that it was told is saved. `BOB_TEST_WRITES` sets the number of writes.

use std::collections::BTreeMap;

use super::editor::Editor;
use crate::harness::*;

const GERMAN: &str = "languages/de.yaml";
const TEXTS: [&str; 6] = ["red", "green", "blue", "black", "white", "grey"];
const WRITERS: [&str; 5] = ["first", "second", "import", "translate", "update"];

/// Makes `count` writes. `write` gets a source text and the translation to store for it.
fn write_and_watch(folder: &Folder, writer: &str, count: usize, write: impl Fn(&str, &str)) {
    let mut acknowledged = BTreeMap::new();

    for (number, text) in TEXTS.iter().cycle().take(count).enumerate() {
        let source = format!("The {text} text of {writer}");
        let translation = format!("Nummer {number} von {writer}");
        write(&source, &translation);
        acknowledged.insert(source, translation);

        assert_all_stored(folder, &acknowledged);
    }
}

#[track_caller]
fn assert_all_stored(folder: &Folder, acknowledged: &BTreeMap<String, String>) {
    let file = folder.read(GERMAN);
    let (current, _) = file.split_once("\nobsolete:").unwrap_or((&file, ""));

    for (source, translation) in acknowledged {
        let unit = format!("original: {source}\n      text: {translation}");
        assert!(current.contains(&unit), "lost: {unit}\n{current}");
    }
}

fn save_in_editor(folder: &Folder, writer: &str, count: usize) {
    let server = folder.serve();

    write_and_watch(folder, writer, count, |source, translation| {
        let page = page_of(source);
        let saved = Editor::on(&server, &page).save(source, translation);
        assert_eq!(saved["outcome"], "saved", "{saved}");
    });
}

/// Each text has a page of its own, so that `translate --pages` can name it.
fn page_of(source: &str) -> String {
    let words: Vec<&str> = source.split(' ').collect();
    format!("{}-{}.html", words[4], words[1])
}

fn import(folder: &Folder, source: &str, translation: &str) {
    let po = format!("msgid \"{source}\"\nmsgstr \"{translation}\"\n");
    folder.write("de.po", po);
    folder.exits(0, "data import de.po --overwrite");
}

fn translate(folder: &Folder, source: &str, translation: &str) {
    let page = page_of(source);
    let arguments = format!("translate --redo --pages {page} --engine command --command");
    let engine = format!("sed 's/{source}/{translation}/'");
    expect_exit(folder.command(&arguments).arg(engine), 0);
}

/// Changes a page each time, so that each update has something to write.
fn update(folder: &Folder, count: usize) {
    for number in 0..count {
        let text = format!("Issue {number} is out");
        folder.write("news", format!("<p>{text}"));
        std::fs::rename(folder.path("news"), folder.path("site/index.html")).unwrap();

        folder.exits(0, "data update");

        assert_has(&folder.read(GERMAN), &[&text]);
    }
}

#[test]
fn editors_import_translate_and_update_lose_none_of_each_others_writes() {
    let writes: usize = std::env::var("BOB_TEST_WRITES").map_or(200, |all| all.parse().unwrap());
    let each = writes / WRITERS.len();

    let folder = &Folder::project("", &[("index.html", "<hr>")]);
    for writer in WRITERS {
        for text in TEXTS {
            let source = format!("The {text} text of {writer}");
            folder.write(
                &format!("site/{}", page_of(&source)),
                format!("<p>{source}"),
            );
        }
    }
    folder.ok("data new de");

    std::thread::scope(|scope| {
        scope.spawn(|| save_in_editor(folder, "first", each));
        scope.spawn(|| save_in_editor(folder, "second", each));
        scope.spawn(|| update(folder, each));
        scope.spawn(|| {
            write_and_watch(folder, "import", each, |source, translation| {
                import(folder, source, translation);
            });
        });
        scope.spawn(|| {
            write_and_watch(folder, "translate", each, |source, translation| {
                translate(folder, source, translation);
            });
        });
    });
}
