//! The `modifications` of a page, in the order in which they run.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::html::Selector;
use crate::html::edit::{AttributeName, Markup, Position};
use crate::yaml::{Fields, Node};

/// A selector with the place where it is written.
pub struct Target<'d> {
    pub selector: Selector,
    pub node: Node<'d>,
    /// Shared modifications run on many pages, in parallel, and need match only one.
    pub has_matched: AtomicBool,
}

impl<'d> Target<'d> {
    pub fn read(node: Node<'d>, problems: &mut Diagnostics) -> Option<Self> {
        Some(Self {
            selector: problems.take(node.parsed("selector"))?,
            node,
            has_matched: AtomicBool::new(false),
        })
    }

    pub fn of(fields: Fields<'d>, problems: &mut Diagnostics) -> Option<Self> {
        Self::read(fields.required("selector", problems).ok()?, problems)
    }

    #[track_caller]
    pub fn matches_nothing(&self, place: impl std::fmt::Display) -> Diagnostic {
        self.node
            .warning(format!("`{}` matches nothing in {place}", self.selector))
            .hint("check the selector against the page")
    }
}

pub enum Modification<'d> {
    Remove,
    Add(Position, Markup),
    SetAttribute(AttributeName, &'d str),
    Replace { markup: Markup, is_outer: bool },
}

/// Changes with the selectors that they apply to.
#[derive(Default)]
pub struct Modifications<'d>(pub Vec<(Target<'d>, Modification<'d>)>);

impl<'d> Modifications<'d> {
    pub fn read(node: Node<'d>, problems: &mut Diagnostics) -> Self {
        let mut all = Self::default();
        let Some(fields) = node.fields(&["remove", "add", "attributes"], problems).ok() else {
            return all;
        };
        for item in fields.items("remove") {
            let selector = item.get("selector").unwrap_or(item);
            all.0.extend(
                Target::read(selector, problems).map(|target| (target, Modification::Remove)),
            );
        }
        all.read_each(
            fields.items("add"),
            &["selector", "html", "position"],
            problems,
            |item, problems| {
                let position = item
                    .optional("position", problems)
                    .ok()
                    .flatten()
                    .unwrap_or_default();
                Some(Modification::Add(
                    position,
                    Markup::new(item.parsed::<String>("html", problems).ok()?),
                ))
            },
        );
        all.read_attributes(fields.items("attributes"), problems);
        all
    }

    /// Warnings for the selectors that have matched nothing in `place`.
    pub fn idle(&self, place: impl std::fmt::Display) -> impl Iterator<Item = Diagnostic> {
        let idle = self
            .0
            .iter()
            .filter(|(target, _)| !target.has_matched.load(Ordering::Relaxed));
        idle.map(move |(target, _)| target.matches_nothing(&place))
    }

    pub fn read_attributes(
        &mut self,
        items: impl Iterator<Item = Node<'d>>,
        problems: &mut Diagnostics,
    ) {
        self.read_each(
            items,
            &["selector", "name", "value"],
            problems,
            |item, problems| {
                let value = item.required("value", problems).ok()?;
                problems.extend(value.cut_short(""));
                let value = problems.take(value.optional_text())?.unwrap_or_default();
                Some(Modification::SetAttribute(
                    item.parsed("name", problems).ok()?,
                    value,
                ))
            },
        );
    }

    pub fn read_replacements(
        &mut self,
        items: impl Iterator<Item = Node<'d>>,
        problems: &mut Diagnostics,
    ) {
        self.read_each(
            items,
            &["selector", "content", "outer"],
            problems,
            |item, problems| {
                let content = item.required("content", problems).ok()?;
                let markup =
                    Markup::new(problems.take(content.optional_text())?.unwrap_or_default());
                Some(Modification::Replace {
                    markup,
                    is_outer: item.flag("outer", problems),
                })
            },
        );
    }

    fn read_each(
        &mut self,
        items: impl Iterator<Item = Node<'d>>,
        known: &[&str],
        problems: &mut Diagnostics,
        read: impl Fn(Fields<'d>, &mut Diagnostics) -> Option<Modification<'d>>,
    ) {
        for item in items {
            let Some(item) = item.fields(known, problems).ok() else {
                continue;
            };
            self.0
                .extend(Target::of(item, problems).zip(read(item, problems)));
        }
    }
}
