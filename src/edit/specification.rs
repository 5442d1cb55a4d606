//! The YAML file that holds the rules of `bob html sync` and `bob template cut`.
//!
//! One file may hold both kinds, under `sync` and `snippet`, and each command reads only its own.
//! Paths in a rule start at the file's folder, wherever bob is run.

use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::files;
use crate::yaml::{Document, Fields, Node};

/// The top-level keys that list the two kinds of rule.
pub(super) const SYNC: &str = "sync";
pub(super) const SNIPPET: &str = "snippet";

/// A parsed file of rules.
pub struct Specification {
    document: Document,
    folder: PathBuf,
}

impl Specification {
    /// Fails if the file cannot be read as YAML. `problems` gets only warnings.
    pub fn read(path: &Path, problems: &mut Diagnostics) -> Result<Self> {
        let file = files::read_text(path, |_| None)?;
        let document = Document::parse(file, problems)?;

        // Joining turns the empty parent of a bare file name into `.`.
        let parent = path.parent().unwrap_or(Path::new(""));
        let folder = files::joined(parent, "");
        Ok(Self { document, folder })
    }

    /// The folder that its paths start from.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The rules of one kind that `read_rule` accepts. The others have their errors recorded.
    pub(super) fn rules<'d, Rule>(
        &'d self,
        kind: &str,
        read_rule: fn(Node<'d>, &'d Path, &mut Diagnostics) -> Result<Rule, Reported>,
        problems: &mut Diagnostics,
    ) -> Vec<Rule> {
        let Ok(list) = self.list_of(kind, problems) else {
            return Vec::new();
        };

        let mut rules = Vec::new();
        for node in list.items() {
            if let Ok(rule) = read_rule(node, &self.folder, problems) {
                rules.push(rule);
            }
        }
        rules
    }

    fn list_of(&self, kind: &str, problems: &mut Diagnostics) -> Result<Node<'_>, Reported> {
        let fields = self.document.root().fields(&[SYNC, SNIPPET], problems)?;
        let list = fields.required(kind, problems)?;

        if list.items().next().is_none() {
            let warning = list.warning(format!("`{kind}` has no rules"));
            problems.push(warning.hint("add one, starting with `- source:`"));
        }
        Ok(list)
    }
}

/// A path in a specification, and where it is written.
pub struct Location<'d> {
    /// The path as seen from where bob is run.
    pub path: PathBuf,
    pub node: Node<'d>,
    /// The specification's folder, which the path was written from.
    pub folder: &'d Path,
}

impl<'d> Location<'d> {
    pub fn read(
        node: Node<'d>,
        folder: &'d Path,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let written: String = problems.record(node.parsed("path"))?;
        Ok(Self {
            path: files::joined(folder, &written),
            node,
            folder,
        })
    }

    /// Reads the required key `name` of a map.
    pub fn of(
        fields: Fields<'d>,
        name: &str,
        folder: &'d Path,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let node = fields.required(name, problems)?;
        Self::read(node, folder, problems)
    }

    /// Points an error that has no place of its own at this path.
    pub fn blame(&self, error: Diagnostic) -> Diagnostic {
        if error.place.is_some() {
            error
        } else {
            error.place(self.node.place())
        }
    }
}
