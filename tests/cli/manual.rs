//! Runs the commands in the manual. A block is run if the line before it is `<!-- tested -->`.

#![cfg(unix)]

use crate::harness::*;

/// The language and the content of each tested block.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(repository(page)).unwrap();
    let blocks = text
        .split("<!-- tested -->\n```")
        .skip(1)
        .map(|rest| rest.split_once("```").unwrap().0.split_once('\n').unwrap());
    blocks
        .map(|(language, content)| (language.to_owned(), content.to_owned()))
        .collect()
}

/// Runs `sh` blocks, and looks for any other block in what the last of them printed.
fn follow(page: &str, folder: &Folder) -> usize {
    let path = format!(
        "{}:{}",
        std::path::Path::new(BOB).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let (blocks, mut printed) = (blocks(page), String::new());
    for (language, content) in &blocks {
        if language == "sh" {
            // The binary under test is the one that `cargo run` would build.
            let script = content.replace("cargo run --release --", "bob");
            let done = expect_exit(
                folder
                    .program("sh")
                    .args(["-ec", &script])
                    .env("PATH", &path),
                0,
            );
            printed = done.stdout + &done.stderr;
        } else {
            assert_has(&printed, &[content.trim_end()]);
        }
    }
    blocks.len()
}

#[test]
fn the_readme_works() {
    let folder = Folder::with(&[]);
    Folder::copy_of("fixtures/example")
        .files("")
        .iter()
        .for_each(|(name, content)| folder.write(&format!("fixtures/example/{name}"), content));
    assert_eq!(follow("README.md", &folder), 3);
    assert!(folder.has("fixtures/example/dist/ar/index.html"));
}

#[test]
fn the_walk_through_works() {
    let folder = Folder::with(&[]);
    assert_eq!(follow("docs/walk-through.md", &folder), 10);
    assert_has(
        &folder.read("dist/de/index.html"),
        &["Frisches Brot", "hreflang=\"x-default\""],
    );
}

/// `cargo install --git URL` refuses to choose, and searches all but hidden folders.
#[test]
fn installing_from_the_repository_finds_one_package() {
    let is_searched = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !name.starts_with('.') && name != "target"
    };
    let entries = walkdir::WalkDir::new(repository(""))
        .into_iter()
        .filter_entry(is_searched);
    let manifests: Vec<_> = entries
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.ends_with("Cargo.toml"))
        .collect();
    assert_eq!(manifests, [repository("Cargo.toml")]);
}
