//! The imports in `src/` run one way, so that each part can be read without those above it.

mod graph;

use std::collections::BTreeMap;

use crate::harness::{Folder, assert_has};
use graph::{Graph, Sources};

fn sources_in(folder: &Folder) -> Sources {
    let mut sources = Sources::new();
    for name in folder.file_names("") {
        if name.ends_with(".rs") {
            let text = folder.read(&name);
            sources.insert(name, text);
        }
    }
    sources
}

/// The number of each top module's group in `lib.rs`, counted from the bottom.
fn layers(lib: &str) -> BTreeMap<&str, usize> {
    let mut layers = BTreeMap::new();
    for (number, group) in lib.split("\n\n").enumerate() {
        for line in group.lines() {
            if let Some(name) = line.trim_start_matches("pub ").strip_prefix("mod ") {
                layers.insert(name.trim_end_matches(';'), number);
            }
        }
    }
    layers
}

fn top_module(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap()
}

/// Describes each import from another top module that is not in an earlier group.
fn upward_imports(sources: &Sources) -> Vec<String> {
    let layers = layers(&sources["lib.rs"]);

    let mut found = Vec::new();
    for (file, imported_files) in graph::of(sources) {
        let own = top_module(&file);
        if own == "lib" {
            continue;
        }

        for imported in imported_files {
            let other = top_module(&imported);
            let is_below = other != "lib" && layers[other] < layers[own];
            if other != own && !is_below {
                found.push(format!("{file} imports {imported}"));
            }
        }
    }
    found
}

/// Describes a circle of files that import each other, if there is one.
fn circle(sources: &Sources) -> Option<String> {
    let mut graph = graph::of(sources);
    remove_files_that_lead_to_no_circle(&mut graph);

    // Each file that is left imports another that is, so a walk has to meet itself.
    let mut walk = Vec::new();
    let mut file = graph.keys().next()?.as_str();
    while !walk.contains(&file) {
        walk.push(file);
        file = graph[file].first().unwrap();
    }

    let start = walk.iter().position(|&earlier| earlier == file).unwrap();
    walk.push(file);
    Some(walk[start..].join(" -> "))
}

fn remove_files_that_lead_to_no_circle(graph: &mut Graph) {
    while let Some((file, _)) = graph.iter().find(|(_, imported)| imported.is_empty()) {
        let file = file.clone();
        graph.remove(&file);
        for imported in graph.values_mut() {
            imported.remove(&file);
        }
    }
}

#[test]
fn a_top_module_imports_only_from_the_groups_before_its_own_in_lib_rs() {
    let sources = sources_in(&Folder::copy_of("src"));

    let found = upward_imports(&sources);

    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn no_source_files_import_each_other_in_a_circle() {
    let sources = sources_in(&Folder::copy_of("src"));

    assert_eq!(circle(&sources), None);
}

/// This shows that the checks can still read the real sources, and do not pass for finding nothing.
#[test]
fn a_bad_import_planted_in_a_copy_of_the_sources_is_found() {
    let folder = Folder::copy_of("src");
    let file = "base/diagnostic.rs";
    folder.write(file, format!("use crate::cli::run;\n{}", folder.read(file)));
    let sources = sources_in(&folder);

    assert_has(&upward_imports(&sources).concat(), &[file]);
    assert_has(&circle(&sources).unwrap(), &[file]);
}

/// A small crate without a bad import, but for what `code` brings to the file `name`.
fn example_with(name: &str, code: &str) -> Sources {
    let folder = Folder::with(&[
        ("lib.rs", "mod base;\n\nmod html;\nmod yaml;\n\nmod cli;\n"),
        ("base.rs", ""),
        ("html/mod.rs", "pub use tag::Tag;\npub use tree::Tree;\n"),
        ("html/tag.rs", "use crate::base::Span;\n"),
        ("html/tree.rs", "use super::Tag;\n"),
        ("yaml.rs", ""),
        ("cli.rs", ""),
    ]);
    folder.write(name, folder.read(name) + code);
    sources_in(&folder)
}

#[test]
fn an_import_from_a_later_group_or_the_same_one_is_found() {
    let cases = [
        ("use crate::cli::Flags;", "cli.rs"),
        ("pub use crate::cli::Flags;", "cli.rs"),
        ("use super::cli as above;", "cli.rs"),
        (
            "use crate::{\n    base::{A, B},\n    cli::{self},\n};",
            "cli.rs",
        ),
        ("fn f() { crate::cli::run::<u8>() }", "cli.rs"),
        ("use crate::html::Tree;", "html/tree.rs"),
    ];

    for (code, imported) in cases {
        let found = upward_imports(&example_with("yaml.rs", code));

        assert_eq!(found, [format!("yaml.rs imports {imported}")], "{code}");
    }
}

#[test]
fn a_circle_is_found_through_re_exports() {
    let sources = example_with("html/tag.rs", "use super::Tree;");

    assert_eq!(
        circle(&sources).unwrap(),
        "html/tag.rs -> html/tree.rs -> html/tag.rs"
    );
}

#[test]
fn comments_and_unit_tests_may_name_any_module() {
    let code = "/// See [`crate::cli`].\n#[cfg(test)]\nmod tests {\n    use crate::cli;\n}\n";
    let sources = example_with("base.rs", code);

    assert!(upward_imports(&sources).is_empty());
    assert_eq!(circle(&sources), None);
}
