//! Finds the value for each of a page's entries: its own, a shared one, or one from a file that
//! was written for the original Bob.

use std::borrow::Cow;
use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::entry::Entry;
use super::key::Key;
use super::scope::{Scope, Unit};
use crate::base::diagnostic::Result;
use crate::base::source::{Splice, splice};
use crate::message::{has_words, id};
use crate::yaml::Node;

pub enum Answer<'a, 'd> {
    Missing,
    /// Translated from another text, or marked for review.
    Outdated(&'a Unit<'d>),
    /// `unit` is the first, if several were joined.
    Given {
        text: Cow<'d, str>,
        unit: &'a Unit<'d>,
    },
}

pub struct Lookup<'a, 'd> {
    scopes: [&'a Scope<'d>; 2],
    entries: &'a [Entry],
    /// By plain id, the one text node that has it, or nothing if several do.
    nodes: OnceCell<FxHashMap<String, Option<&'a str>>>,
}

impl<'a, 'd> Lookup<'a, 'd> {
    pub fn new(own: &'a Scope<'d>, shared: &'a Scope<'d>, entries: &'a [Entry]) -> Self {
        Self {
            scopes: [own, shared],
            entries,
            nodes: OnceCell::new(),
        }
    }

    pub fn answer(&self, entry: &Entry) -> Answer<'a, 'd> {
        let (mut fallback, mut is_listed) = (Answer::Missing, false);
        for (unit, is_own) in self
            .scopes
            .into_iter()
            .zip([true, false])
            .filter_map(|(scope, is_own)| Some((scope.unit(&entry.key)?, is_own)))
        {
            let is_current = unit
                .original
                .is_none_or(|original| original == entry.source());
            // A shared unit with another original may simply belong to another page.
            if is_current || is_own {
                unit.mark_used();
                is_listed = true;
            }
            match unit.text {
                None => {}
                Some(_) if is_current && unit.needs_review => return Answer::Outdated(unit),
                Some(text) if is_current => {
                    return Answer::Given {
                        text: text.into(),
                        unit,
                    };
                }
                Some(_) if is_listed && !is_own => {}
                Some(_) => fallback = Answer::Outdated(unit),
            }
        }
        if is_listed {
            fallback
        } else {
            self.by_other_id(entry).unwrap_or(fallback)
        }
    }

    /// The unit that this entry's value would be typed into.
    pub fn listed(&self, entry: &Entry) -> Option<&'a Unit<'d>> {
        self.scopes
            .into_iter()
            .find_map(|scope| scope.unit(&entry.key))
    }

    /// The value of a hand-written binding.
    pub fn custom(&self, path: &str) -> Result<Option<(&'d str, Node<'d>)>> {
        let found = self
            .scopes
            .into_iter()
            .find_map(|scope| scope.at_path(path).filter(|node| !node.is_null()));
        let Some(node) = found else { return Ok(None) };
        Ok(node.optional_text()?.map(|text| (text, node)))
    }

    /// A unit that does not say what it translates, as those of the original do not.
    fn unattributed(&self, key: &Key) -> Option<(&'d str, &'a Unit<'d>)> {
        let unit = self.scopes.into_iter().find_map(|scope| scope.unit(key))?;
        Some((
            unit.text
                .filter(|_| unit.original.is_none() && !unit.needs_review)?,
            unit,
        ))
    }

    fn by_other_id(&self, entry: &Entry) -> Option<Answer<'a, 'd>> {
        let other = match &entry.key {
            Key::Link(group, _, field) => {
                Key::Link(*group, entry.plain_id.as_deref()?.into(), *field)
            }
            // The text that its slug collided with may be gone.
            Key::Text(_) => Key::Text(id::exact(entry.source()).into()),
            _ => return None,
        };
        let Some((text, unit)) = self.unattributed(&other) else {
            return self.node_by_node(entry);
        };
        unit.mark_used();
        Some(Answer::Given {
            text: text.into(),
            unit,
        })
    }

    /// Joins the entries of a sentence's text nodes, if each has one and none is ambiguous.
    fn node_by_node(&self, entry: &Entry) -> Option<Answer<'a, 'd>> {
        let Key::Text(own_id) = &entry.key else {
            return None;
        };
        let (mut splices, mut units) = (Vec::new(), Vec::new());
        for span in entry
            .message
            .nodes()
            .into_iter()
            .filter(|span| has_words(span.of(entry.source())))
        {
            let node_id = id::plain(span.of(entry.source()));
            let (text, unit) = self.unattributed(&Key::Text(node_id.as_str().into()))?;
            // A message with a name of its own may mean something else than the same words elsewhere.
            let is_anothers = || {
                self.entries
                    .iter()
                    .any(|other| other.key == Key::Text(node_id.as_str().into()))
            };
            if self.nodes().get(&node_id)?.is_none()
                || !id::is_derived(own_id, entry.source()) && is_anothers()
            {
                return None;
            }
            splices.push(Splice::new(span, text.trim_ascii()));
            units.push(unit);
        }
        units.iter().for_each(|unit| unit.mark_used());
        Some(Answer::Given {
            text: splice(entry.source(), splices).into(),
            unit: units.first()?,
        })
    }

    fn nodes(&self) -> &FxHashMap<String, Option<&'a str>> {
        self.nodes.get_or_init(|| {
            let mut nodes = FxHashMap::default();
            for entry in self
                .entries
                .iter()
                .filter(|entry| matches!(entry.key, Key::Text(_)))
            {
                for text in entry
                    .message
                    .nodes()
                    .into_iter()
                    .map(|span| span.of(entry.source()))
                {
                    let slug = id::plain(text);
                    let owner = Some(text).filter(|_| !slug.is_empty());
                    nodes
                        .entry(slug)
                        .or_insert(owner)
                        .take_if(|owner| *owner != text);
                }
            }
            nodes
        })
    }
}
