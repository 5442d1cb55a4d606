//! What the specification files of `sync` and `cut` have in common.

use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::yaml::{Fields, Node};

/// The rules under the top-level key `name`. One file may hold both kinds.
pub fn rules<'d, T>(
    root: Node<'d>,
    name: &str,
    problems: &mut Diagnostics,
    read: impl Fn(Node<'d>, &mut Diagnostics) -> Option<T>,
) -> Vec<T> {
    let list = root
        .fields(&["sync", "snippet"], problems)
        .ok()
        .and_then(|fields| fields.required(name, problems).ok());
    if let Some(list) = list.filter(|list| list.items().next().is_none()) {
        problems.push(
            list.warning(format!("`{name}` has no rules"))
                .hint("add one, starting with `- source:`"),
        );
    }
    list.into_iter()
        .flat_map(Node::items)
        .filter_map(|rule| read(rule, problems))
        .collect()
}

/// A path in a specification, and where it is written.
pub struct Location<'d> {
    pub path: PathBuf,
    pub node: Node<'d>,
    /// The specification's.
    pub folder: &'d Path,
}

impl<'d> Location<'d> {
    pub fn read(node: Node<'d>, folder: &'d Path, problems: &mut Diagnostics) -> Option<Self> {
        let written: String = problems.take(node.parsed("path"))?;
        Some(Self {
            path: crate::files::joined(folder, &written),
            node,
            folder,
        })
    }

    pub fn of(
        fields: Fields<'d>,
        name: &str,
        folder: &'d Path,
        problems: &mut Diagnostics,
    ) -> Option<Self> {
        Self::read(fields.required(name, problems).ok()?, folder, problems)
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

/// A specification, and the folder that its paths start from.
pub fn read(
    path: &Path,
    problems: &mut Diagnostics,
) -> Result<(crate::yaml::Document, PathBuf), Diagnostic> {
    let document =
        crate::yaml::Document::parse(crate::files::read_text(path, |_| None)?, problems)?;
    Ok((
        document,
        crate::files::joined(path.parent().unwrap_or(Path::new("")), ""),
    ))
}
