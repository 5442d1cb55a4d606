//! Runs the commands in the manual. A block is run if the line before it is `<!-- tested -->`.

#![cfg(unix)]

use crate::harness::*;

/// A fenced block of a Markdown page.
struct Block {
    language: String,
    content: String,
}

fn tested_blocks(text: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    for rest in text.split("<!-- tested -->\n```").skip(1) {
        let (fenced, _) = rest.split_once("```").unwrap();
        let (language, content) = fenced.split_once('\n').unwrap();
        blocks.push(Block {
            language: language.to_owned(),
            content: content.to_owned(),
        });
    }
    blocks
}

/// Runs a script with the binary under test as `bob`, and returns all that it printed.
fn run_script(script: &str, folder: &Folder) -> String {
    let bob_folder = std::path::Path::new(BOB).parent().unwrap();
    let path = format!(
        "{}:{}",
        bob_folder.display(),
        std::env::var("PATH").unwrap()
    );
    // The binary under test is the one that `cargo run` would build.
    let script = script.replace("cargo run --release --", "bob");

    let mut shell = folder.program("sh");
    shell.args(["-ec", &script]).env("PATH", path);
    let printed = expect_exit(&mut shell, 0);

    printed.stdout + &printed.stderr
}

/// Runs `sh` blocks, and looks for any other block in what the last of them printed. It returns
/// the number of blocks, so that a test notices when one has lost its marker.
fn follow(page: &str, folder: &Folder) -> usize {
    let text = std::fs::read_to_string(repository(page)).unwrap();
    follow_text(&text, folder)
}

/// Runs the one tested block under a heading of the page on generators.
pub fn follow_recipe(heading: &str, folder: &Folder) {
    let text = std::fs::read_to_string(repository("docs/generators.md")).unwrap();
    let title = format!("{heading}\n");
    let section = text.split("\n## ").find(|part| part.starts_with(&title));

    assert_eq!(follow_text(section.unwrap(), folder), 1);
}

fn follow_text(text: &str, folder: &Folder) -> usize {
    let blocks = tested_blocks(text);

    let mut printed = String::new();
    for block in &blocks {
        if block.language == "sh" {
            printed = run_script(&block.content, folder);
        } else {
            assert_has(&printed, &[block.content.trim_end()]);
        }
    }
    blocks.len()
}

#[test]
fn the_readme_works() {
    let folder = Folder::with(&[]);
    for (name, content) in Folder::copy_of("fixtures/example").files("") {
        folder.write(&format!("fixtures/example/{name}"), content);
    }

    let followed = follow("README.md", &folder);

    assert_eq!(followed, 5);
    assert!(folder.has("fixtures/example/dist/ar/index.html"));
}

#[test]
fn the_walk_through_works() {
    let folder = Folder::with(&[]);

    let followed = follow("docs/walk-through.md", &folder);

    assert_eq!(followed, 10);
    assert_has(
        &folder.read("dist/de/index.html"),
        &["Frisches Brot", "hreflang=\"x-default\""],
    );
}

#[test]
fn the_examples_of_templates_work() {
    assert_eq!(follow("docs/templates.md", &Folder::with(&[])), 4);
}

#[test]
fn the_examples_of_shared_parts_work() {
    assert_eq!(follow("docs/shared-parts.md", &Folder::with(&[])), 4);
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let is_kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
    let kept: String = heading.chars().filter(is_kept).collect();
    kept.trim().to_lowercase().replace(' ', "-")
}

fn has_heading(page: &std::path::Path, fragment: &str) -> bool {
    let text = std::fs::read_to_string(page).unwrap();
    text.lines()
        .any(|line| line.starts_with('#') && anchor(line) == fragment)
}

#[test]
fn the_links_of_the_manual_lead_somewhere() {
    let mut pages = vec![repository("README.md")];
    for entry in std::fs::read_dir(repository("docs")).unwrap() {
        pages.push(entry.unwrap().path());
    }
    pages.retain(|page| page.extension().is_some_and(|ending| ending == "md"));

    let mut broken = Vec::new();
    for page in &pages {
        let text = std::fs::read_to_string(page).unwrap();
        for rest in text.split("](").skip(1) {
            let (link, _) = rest.split_once(')').unwrap();
            if link.starts_with("https://") {
                continue;
            }

            let (path, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if path.is_empty() {
                page.clone()
            } else {
                page.parent().unwrap().join(path)
            };
            let is_found =
                target.exists() && (fragment.is_empty() || has_heading(&target, fragment));
            if !is_found {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }

    assert!(pages.len() > 1);
    assert_eq!(broken, Vec::<String>::new());
}

/// `cargo install --git URL` refuses to choose, and searches all but hidden folders.
#[test]
fn installing_from_the_repository_finds_one_package() {
    let is_searched = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_passed_over = name.starts_with('.') || name == "target";
        entry.depth() == 0 || !is_passed_over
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
