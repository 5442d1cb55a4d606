//! Runs that follow an earlier one: the cache in `.bob/`, and sites that do not fit into memory.

mod data_commands;
mod edits;
mod histories;
mod project;

use std::fs;

use crate::harness::{Folder, assert_has};

const CACHE: &str = ".bob/cache/build";
const CACHE_FILES: [&str; 4] = [
    CACHE,
    ".bob/cache/check",
    ".bob/cache/update",
    ".bob/cache/workspace",
];

fn hello_in_german() -> Folder {
    let german = "index.html:\n  text:\n    - {id: hello, text: Hallo}\n";
    Folder::project("", &[("index.html", "<html lang=en><p>Hello</p>")])
        .with_file("languages/de.yaml", german)
}

#[test]
fn the_cache_lies_beside_the_settings_and_keeps_itself_out_of_git() {
    let folder = hello_in_german();

    let mut command = folder.command("build");
    crate::harness::expect_exit(command.current_dir(folder.path("site")), 0);

    assert_eq!(
        folder.file_names(".bob"),
        ["cache/.gitignore", "cache/build", "cache/workspace"]
    );
    assert_has(&folder.read(".bob/cache/.gitignore"), &["\n*\n"]);
    assert!(!folder.has("site/.bob"));
}

#[test]
fn an_unlisted_page_follows_the_anchor_of_a_shared_translation() {
    let folder = hello_in_german();
    folder.write("site/unlisted.html", "<html lang=en><p>Farewell</p>");
    folder.write(
        "languages/de.yaml",
        "\"*\":\n  text:\n    - {id: bye, text: &bye Tschuess}\n    - {id: farewell, text: *bye}\n",
    );
    folder.exits(0, "build");

    folder.replace("languages/de.yaml", "Tschuess", "Ciao");
    folder.exits(0, "build");

    assert_has(&folder.read("dist/de/unlisted.html"), &["<p>Ciao</p>"]);
}

#[test]
fn the_cache_is_not_published_from_a_source_that_holds_it() {
    let folder = Folder::with(&[("bob.yaml", "source: ."), ("index.html", "<p>Hello")]);

    folder.ok("build");
    folder.ok("build");

    assert!(folder.has(CACHE));
    assert_eq!(folder.file_names("dist"), [".bob-manifest", "index.html"]);
}

#[test]
fn no_cache_is_kept_where_it_would_lie_in_the_output() {
    let folder = hello_in_german().with_file("bob.yaml", "{source: site, output: .}");

    folder.ok("build");

    assert_has(&folder.read("de/index.html"), &["Hallo"]);
    assert!(!folder.has(".bob"));
}

#[test]
fn a_project_that_cannot_hold_a_cache_builds_without_a_warning() {
    let folder = hello_in_german();
    folder.write(".bob", "not a folder");

    let printed = folder.ok("build");

    assert_eq!(printed.stderr, "");
    assert_has(&folder.read("dist/de/index.html"), &["Hallo"]);
    assert_eq!(folder.read(".bob"), "not a folder");
}

#[cfg(unix)]
#[test]
fn no_link_in_the_cache_is_followed() {
    let links = [
        (".bob", "elsewhere"),
        (".bob/cache", "elsewhere"),
        (CACHE, "elsewhere/mine.txt"),
        (".bob/cache/.gitignore", "elsewhere/mine.txt"),
        (".bob/cache/.gitignore", "elsewhere/absent.txt"),
    ];
    for (link, target) in links {
        let folder = hello_in_german();
        folder.write("elsewhere/mine.txt", "mine");
        folder.write("elsewhere/.bob-tmp-a", "mine too");
        let before = folder.files("elsewhere");
        fs::create_dir_all(folder.path(link).parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(folder.path(target), folder.path(link)).unwrap();

        folder.ok("build");

        assert_eq!(folder.files("elsewhere"), before, "{link}");
    }
}

#[cfg(unix)]
#[test]
fn an_output_that_has_become_a_link_out_of_the_folder_is_refused_as_in_a_first_build() {
    let folder = hello_in_german();
    folder.ok("build");
    fs::rename(folder.path("dist/de"), folder.path("elsewhere")).unwrap();
    std::os::unix::fs::symlink(folder.path("elsewhere"), folder.path("dist/de")).unwrap();

    folder.fails("build", &["a symbolic link leads out of the output folder"]);
}

/// Comments make the files large without making the test slow.
#[test]
fn a_site_too_large_to_hold_comes_out_like_a_small_one() {
    const MEBIBYTE: usize = 1 << 20;
    const PAGES: usize = 14;

    let build = |padding: usize| {
        let folder = Folder::with(&[("bob.yaml", "{source: site, inherit: true}")]);
        let filler = "x".repeat(padding);

        let mut pages = String::new();
        for page in 0..PAGES {
            let html = format!("<html lang=en><!--{filler}{filler}--><p>Menu<p>Page<p>New {page}");
            folder.write(&format!("site/{page}.html"), html);
            pages += &format!("{page}.html:\n  text:\n    - {{id: page, text: Seite {page}}}\n");
        }
        let comment = format!("  # {filler}\n").repeat(28);
        for language in ["de", "fr", "it"] {
            let shared =
                format!("\"*\":\n{comment}  text:\n    - {{id: menu, text: {language}}}\n");
            folder.write(&format!("languages/{language}.yaml"), shared + &pages);
        }
        folder.write("languages/de-AT.yaml", "0.html:\n  title: Servus\n");

        let printed = folder.exits(0, "build --verbose");
        let mut files = Vec::new();
        for name in folder.file_names("dist") {
            let text = folder.read(&format!("dist/{name}"));
            let comment = format!("<!--{filler}{filler}-->");
            files.push((name, text.replacen(&comment, "", 1)));
        }
        // The excerpts of pages show some of the filler.
        let lines = printed.stderr.lines();
        let warnings: Vec<_> = lines.filter(|line| line.starts_with("warning")).collect();
        (printed.stdout, warnings.join("\n"), files)
    };

    let small = build(1);
    assert_has(&small.1, &["de-AT.yaml has 14 untranslated entries"]);
    assert_eq!(build(MEBIBYTE), small);
}
