//! Finds which source files import from which.
//!
//! It reads the text as rustfmt lays it out, and is no parser of Rust. An import is a `use`, or a
//! path in the code that starts with `crate::` or `super::`. Unit tests are left out.

use std::collections::{BTreeMap, BTreeSet};

/// The text of each file, by its path below `src/`.
pub type Sources = BTreeMap<String, String>;

/// For each file, the other files that define what it imports.
pub type Graph = BTreeMap<String, BTreeSet<String>>;

/// The names of a path, such as `["html", "Tag"]` for `crate::html::Tag`.
type ItemPath = Vec<String>;

/// Where the names of the crate come from.
#[derive(Default)]
struct Names {
    /// The file of each module.
    files: BTreeMap<ItemPath, String>,
    /// What each name that a `mod.rs` re-exports refers to.
    re_exports: BTreeMap<ItemPath, ItemPath>,
}

pub fn of(sources: &Sources) -> Graph {
    let mut names = Names::default();
    for file in sources.keys() {
        let is_unit_test = file.ends_with("/tests.rs") || file.contains("/tests/");
        if !is_unit_test && file != "main.rs" {
            names.files.insert(module_of(file), file.clone());
        }
    }

    let mut imports = Vec::new();
    for (module, file) in &names.files {
        for mention in mentions_in(&sources[file]) {
            let Some(path) = names.absolute(module, &mention.path) else {
                continue;
            };

            // Only what a folder passes on from its own files is no import of its `mod.rs`.
            if mention.is_public && path.starts_with(module) {
                let exported = [module.clone(), vec![mention.name]].concat();
                names.re_exports.insert(exported, path);
            } else {
                imports.push((file, path));
            }
        }
    }

    let mut graph = Graph::new();
    for file in names.files.values() {
        graph.insert(file.clone(), BTreeSet::new());
    }
    for (file, path) in imports {
        let imported = names.defining_file(&path);
        if imported != file {
            graph.get_mut(file).unwrap().insert(imported.clone());
        }
    }
    graph
}

fn module_of(file: &str) -> ItemPath {
    let names = file.trim_end_matches(".rs").split('/');
    let mut module: ItemPath = names.map(str::to_owned).collect();
    module.pop_if(|last| last == "mod" || last == "lib");
    module
}

impl Names {
    /// The path from the crate's root for one that is written in `module`. There is none for a path
    /// into another crate.
    fn absolute(&self, module: &ItemPath, written: &str) -> Option<ItemPath> {
        let first = written.split("::").next()?;
        let child = [module.clone(), vec![first.to_owned()]].concat();
        if !["crate", "super", "self"].contains(&first) && !self.files.contains_key(&child) {
            return None;
        }

        let mut path = module.clone();
        for name in written.split("::") {
            match name {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                _ => path.push(name.to_owned()),
            }
        }
        Some(path)
    }

    fn defining_file(&self, path: &[String]) -> &String {
        let mut depth = 0;
        while depth < path.len() && self.files.contains_key(&path[..=depth]) {
            depth += 1;
        }

        if let Some(item) = path.get(..=depth)
            && let Some(original) = self.re_exports.get(item)
        {
            return self.defining_file(original);
        }
        &self.files[&path[..depth]]
    }
}

/// A path as a file writes it.
struct Mention {
    path: String,
    /// What the file calls it, which `as` may change.
    name: String,
    is_public: bool,
}

fn mentions_in(text: &str) -> Vec<Mention> {
    let mut mentions = Vec::new();
    let mut lines = text.lines();

    while let Some(line) = lines.next() {
        if line == "mod tests {" {
            break;
        }
        let code = line.trim_start();
        if code.starts_with("//") {
            continue;
        }

        let (is_public, statement) = match code.split_once(' ') {
            Some((first, rest)) if first.starts_with("pub") => (true, rest),
            _ => (false, code),
        };
        if let Some(start) = statement.strip_prefix("use ") {
            let mut tree = start.to_owned();
            while !tree.contains(';') {
                tree += lines.next().unwrap();
            }
            for leaf in leaves(&tree) {
                mentions.push(Mention::new(&leaf, is_public));
            }
            continue;
        }

        // The path in `pub(in crate::a)` says who may use an item, and imports nothing.
        let code = code.trim_start_matches("pub(in crate");
        for word in code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':') {
            if word.starts_with("crate::") || word.starts_with("super::") {
                mentions.push(Mention::new(word, false));
            }
        }
    }
    mentions
}

impl Mention {
    fn new(leaf: &str, is_public: bool) -> Self {
        let path = leaf.split(' ').next().unwrap();
        let name = leaf.rsplit([' ', ':']).next().unwrap();
        Self {
            path: path.to_owned(),
            name: name.to_owned(),
            is_public,
        }
    }
}

/// Spells out the braces of a `use`, so that `a::{b, c as d};` gives `a::b` and `a::c as d`.
fn leaves(tree: &str) -> Vec<String> {
    let mut leaves = Vec::new();
    let mut prefixes = Vec::new();

    for piece in tree.split_inclusive(['{', '}', ',', ';']) {
        let text = piece.trim_end_matches(['{', '}', ',', ';']).trim();
        if piece.ends_with('{') {
            prefixes.push(text);
        } else if !text.is_empty() {
            leaves.push(prefixes.concat() + text);
        }

        if piece.ends_with('}') {
            prefixes.pop();
        }
    }
    leaves
}
