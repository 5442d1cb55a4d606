//! Reads the `modifications` of a page, and the like-minded rules of a snippet. `edit::modify`
//! carries them out.

use std::fmt::Display;

use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::html::Selector;
use crate::html::edit::{AttributeName, Markup, Position};
use crate::yaml::{Fields, Node, NodeAddress};

/// A selector with the place where it is written.
pub struct PlacedSelector<'d> {
    pub selector: Selector,
    pub node: Node<'d>,
}

impl<'d> PlacedSelector<'d> {
    pub fn read(node: Node<'d>, problems: &mut Diagnostics) -> Result<Self, Reported> {
        let selector = problems.record(node.parsed("selector"))?;
        Ok(Self { selector, node })
    }

    /// Reads the `selector` of a map.
    pub fn of(fields: Fields<'d>, problems: &mut Diagnostics) -> Result<Self, Reported> {
        let node = fields.required("selector", problems)?;
        Self::read(node, problems)
    }

    #[track_caller]
    pub fn matches_nothing(&self, place: impl Display) -> Diagnostic {
        let cause = format!("`{}` matches nothing in {place}", self.selector);
        self.node
            .warning(cause)
            .hint("check the selector against the page")
    }
}

/// What happens to the elements that a selector matches.
pub enum Change<'d> {
    Remove,
    Add(Position, Markup),
    SetAttribute(AttributeName, &'d str),
    Replace { markup: Markup, is_outer: bool },
}

/// One change with the selector that it applies to.
pub struct Modification<'d> {
    pub target: PlacedSelector<'d>,
    pub change: Change<'d>,
}

/// The targets that have matched something. A shared one need match on only one page.
#[derive(Default)]
pub struct Matched(FxHashSet<NodeAddress>);

impl Matched {
    pub fn add(&mut self, target: &PlacedSelector) {
        self.0.insert(target.node.address());
    }

    pub fn contains(&self, target: &PlacedSelector) -> bool {
        self.0.contains(&target.node.address())
    }
}

/// Modifications in the order in which they run.
#[derive(Default)]
pub struct Modifications<'d>(Vec<Modification<'d>>);

impl<'d> Modifications<'d> {
    /// Reads those that are valid, and records an error for the others.
    pub fn read(node: Node<'d>, problems: &mut Diagnostics) -> Self {
        let mut all = Self::default();
        let Ok(fields) = node.fields(&["remove", "add", "attributes"], problems) else {
            return all;
        };

        for item in fields.items("remove") {
            let selector = item.get("selector").unwrap_or(item);
            if let Ok(target) = PlacedSelector::read(selector, problems) {
                all.0.push(Modification {
                    target,
                    change: Change::Remove,
                });
            }
        }
        for item in fields.items("add") {
            all.read_one(item, &["selector", "html", "position"], addition, problems);
        }
        all.read_attributes(fields.items("attributes"), problems);
        all
    }

    pub fn read_attributes(
        &mut self,
        items: impl Iterator<Item = Node<'d>>,
        problems: &mut Diagnostics,
    ) {
        for item in items {
            self.read_one(item, &["selector", "name", "value"], attribute, problems);
        }
    }

    pub fn read_replacements(
        &mut self,
        items: impl Iterator<Item = Node<'d>>,
        problems: &mut Diagnostics,
    ) {
        for item in items {
            self.read_one(
                item,
                &["selector", "content", "outer"],
                replacement,
                problems,
            );
        }
    }

    fn read_one(
        &mut self,
        item: Node<'d>,
        known: &[&str],
        read_change: fn(Fields<'d>, &mut Diagnostics) -> Result<Change<'d>, Reported>,
        problems: &mut Diagnostics,
    ) {
        let Ok(fields) = item.fields(known, problems) else {
            return;
        };

        // Both are read before either is judged, so that one run reports all errors.
        let target = PlacedSelector::of(fields, problems);
        let change = read_change(fields, problems);
        if let (Ok(target), Ok(change)) = (target, change) {
            self.0.push(Modification { target, change });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Modification<'d>> {
        self.0.iter()
    }

    /// Warns of the selectors that have matched nothing in `place`.
    pub fn warn_of_idle(&self, matched: &Matched, place: impl Display, problems: &mut Diagnostics) {
        for Modification { target, .. } in &self.0 {
            if !matched.contains(target) {
                problems.push(target.matches_nothing(&place));
            }
        }
    }
}

fn addition<'d>(fields: Fields<'d>, problems: &mut Diagnostics) -> Result<Change<'d>, Reported> {
    let position = fields.optional("position", problems);
    let html: String = fields.parsed("html", problems)?;
    Ok(Change::Add(
        position?.unwrap_or_default(),
        Markup::new(html),
    ))
}

fn attribute<'d>(fields: Fields<'d>, problems: &mut Diagnostics) -> Result<Change<'d>, Reported> {
    let node = fields.required("value", problems)?;
    if let Some(warning) = node.cut_short("") {
        problems.push(warning);
    }

    let value = problems.record(node.optional_text())?;
    let name = fields.parsed("name", problems)?;
    Ok(Change::SetAttribute(name, value.unwrap_or_default()))
}

fn replacement<'d>(fields: Fields<'d>, problems: &mut Diagnostics) -> Result<Change<'d>, Reported> {
    let node = fields.required("content", problems)?;
    let content = problems.record(node.optional_text())?;

    Ok(Change::Replace {
        markup: Markup::new(content.unwrap_or_default()),
        is_outer: fields.flag("outer", problems),
    })
}
