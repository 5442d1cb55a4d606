//! Finds a text's translation, its state, and where that came from.
//!
//! Rendering, counting, exporting and updating all ask here, so they cannot disagree. For each
//! entry of a page, the first of these that has a translation decides:
//!
//! 1. the page's own unit with the entry's key;
//! 2. the shared unit with that key;
//! 3. if neither is listed for this text, units written for the original Bob, which gave other
//!    ids and had a unit for each text node;
//! 4. the *common* unit of the entry's text: the shared one with `everywhere: true`, which
//!    `update` writes under `ask_once`;
//! 5. the same four in each file that the language inherits from, the nearest first.
//!
//! Resolving changes nothing. Which units it drew on is part of its result.

mod in_file;
mod resolution;

use self::in_file::FileResolver;
pub use self::resolution::{MachineText, Resolution, State, UnitScope, UsedUnits};
use super::entry::Entry;
use super::scope::Scope;
use crate::base::diagnostic::Result;
use crate::yaml::{Node, NodeAddress};

/// Resolves the entries of one page.
pub struct Resolver<'a, 'd> {
    file: FileResolver<'a, 'd>,
    /// The files that the language inherits from, the nearest first.
    parents: Vec<FileResolver<'a, 'd>>,
    machine_text: MachineText,
}

impl<'a, 'd> Resolver<'a, 'd> {
    pub fn new(own: &'a Scope<'d>, shared: &'a Scope<'d>, entries: &'a [Entry]) -> Self {
        Self {
            file: FileResolver::new(own, shared, entries),
            parents: Vec::new(),
            machine_text: MachineText::Published,
        }
    }

    /// Machine text is published unless this says otherwise.
    pub fn with(self, machine_text: MachineText) -> Self {
        Self {
            machine_text,
            ..self
        }
    }

    /// Adds the scopes of a file to fall back on, after those that were added before.
    pub fn inherit_from(&mut self, own: &'a Scope<'d>, shared: &'a Scope<'d>) {
        self.parents
            .push(FileResolver::new(own, shared, self.file.entries));
    }

    pub fn resolve(&self, entry: &Entry) -> Resolution<'a, 'd> {
        let mut resolution = self.resolve_in(&self.file, entry);
        if resolution.state.is_done() {
            return resolution;
        }

        for parent in &self.parents {
            let in_parent = self.resolve_in(parent, entry);
            if in_parent.state.is_done() {
                resolution.inherited = in_parent.unit();
                resolution.text = in_parent.text;
                // Someone still has to look at the language's own outdated translation.
                if resolution.state != State::Outdated {
                    resolution.state = State::Inherited;
                }
                break;
            }
            if in_parent.state == State::Withheld && resolution.state == State::Missing {
                resolution.state = State::Withheld;
            }
        }
        resolution
    }

    fn resolve_in(&self, file: &FileResolver<'a, 'd>, entry: &Entry) -> Resolution<'a, 'd> {
        let mut resolution = file.resolve(entry);
        if resolution.state == State::Machine && self.machine_text == MachineText::Withheld {
            resolution.state = State::Withheld;
            resolution.text = None;
        }
        resolution
    }

    /// Every shared unit of the language's own file that resolving has looked at, used or not. No
    /// other had a say in any result, but for [`Self::custom`].
    pub fn into_seen(self) -> Vec<NodeAddress> {
        self.file.seen.into_inner()
    }

    /// The value of a hand-written binding, and where it stands.
    pub fn custom(&self, path: &str) -> Result<Option<(&'d str, Node<'d>)>> {
        for file in std::iter::once(&self.file).chain(&self.parents) {
            for scope in [file.own, file.shared] {
                if let Some(node) = scope.at_path(path)
                    && let Some(text) = node.optional_text()?
                {
                    return Ok(Some((text, node)));
                }
            }
        }
        Ok(None)
    }
}
