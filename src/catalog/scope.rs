//! A scope: the data under one page's key, or under `"*"`, read into a table of units.

use std::borrow::Cow;

use indexmap::IndexMap;
use indexmap::map::Entry as Slot;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::key::{Group, Key};
use super::modifications::Modifications;
use super::unit::Unit;
use crate::base::diagnostic::{Diagnostics, Reported, Result, unknown_key};
use crate::files::{SitePath, composed};
use crate::yaml::Node;

/// The keys of a page's data, in the order in which bob writes them.
pub const SECTIONS: [&str; 9] = [
    "export",
    "lang",
    "title",
    "meta",
    "images",
    "anchors",
    "text",
    "translations",
    "modifications",
];

/// What a scope says under `lang`.
#[derive(Clone, Copy, Default)]
pub enum Lang<'d> {
    /// It has no such key, so the language follows from elsewhere.
    #[default]
    Missing,
    /// The key is empty, which keeps the page's own `lang`.
    Null,
    Set(Node<'d>),
}

impl<'d> Lang<'d> {
    pub fn of(page: Option<Node<'d>>) -> Self {
        match page.and_then(|page| page.get("lang")) {
            None => Self::Missing,
            Some(node) if node.is_null() || node.text() == Some("") => Self::Null,
            Some(node) => Self::Set(node),
        }
    }

    pub fn or(self, other: Self) -> Self {
        match self {
            Self::Missing => other,
            _ => self,
        }
    }
}

/// The units and modifications of one page, or those that all pages share.
#[derive(Default)]
pub struct Scope<'d> {
    /// `None` is a page that the file does not list.
    pub node: Option<Node<'d>>,
    pub units: IndexMap<Key<'d>, Unit<'d>, FxBuildHasher>,
    /// Units that say nothing that another with their key does not.
    pub repeats: Vec<(Key<'d>, Unit<'d>)>,
    pub modifications: Modifications<'d>,
    /// The keys of the common units, by the composed spelling of their sources.
    common: FxHashMap<Cow<'d, str>, Key<'d>>,
    /// Whether some translation does not say what it translates, as those of the original Bob.
    pub(super) has_text_without_original: bool,
    /// Whether some unit is for a URL or a code. Every link asks for those, and few scopes have any.
    has_other_than_prose: bool,
    /// Keys that only a hand-written binding could use.
    unknown: Vec<Node<'d>>,
}

impl<'d> Scope<'d> {
    /// Reads all that is valid, and records an error for the rest.
    pub fn read(node: Option<Node<'d>>, problems: &mut Diagnostics) -> Self {
        let mut scope = Self {
            node,
            ..Self::default()
        };
        let Some(node) = node else {
            return scope;
        };
        if require_map(node, &SECTIONS, problems).is_err() {
            return scope;
        }

        for (key, value) in node.entries() {
            match key.name() {
                "export" | "lang" => {}
                "title" => scope.read_value(Key::Title, value, problems),
                "meta" => scope.read_meta(value, problems),
                "images" => scope.read_links(Group::Image, value, problems),
                "anchors" => scope.read_links(Group::Anchor, value, problems),
                "text" => scope.read_texts(value, problems),
                "translations" => scope.read_json_blocks(value, problems),
                "modifications" => scope.modifications = Modifications::read(value, problems),
                _ => scope.unknown.push(key),
            }
        }
        scope.index_common_units();
        scope
    }

    /// Of two common units for one source, the first that is filled counts.
    fn index_common_units(&mut self) {
        for (key, unit) in &self.units {
            if unit.is_common
                && key.is_prose()
                && let Some(source) = unit.original
                && self
                    .common_unit(source)
                    .is_none_or(|(_, first)| first.text.is_none())
            {
                self.common.insert(composed(source), key.clone());
            }
        }
    }

    fn read_value(&mut self, key: Key<'d>, node: Node<'d>, problems: &mut Diagnostics) {
        if let Ok(unit) = Unit::read_value(node, problems) {
            self.add(key, unit, problems);
        }
    }

    fn read_meta(&mut self, meta: Node<'d>, problems: &mut Diagnostics) {
        if require_map(meta, &["description", "keywords", "author"], problems).is_err() {
            return;
        }
        for (name, value) in meta.entries() {
            self.read_value(Key::Meta(name.name().into()), value, problems);
        }
    }

    fn read_texts(&mut self, list: Node<'d>, problems: &mut Diagnostics) {
        let items = identified(list, problems);
        self.units.reserve(items.len());

        for (id, item) in items {
            if let Ok(unit) = Unit::read(item, problems) {
                self.add(Key::Text(id.into()), unit, problems);
            }
        }
    }

    fn read_links(&mut self, group: Group, list: Node<'d>, problems: &mut Diagnostics) {
        let [first, second, third] = group.fields().map(|field| field.data_key());
        let known = ["id", first, second, third, "note"];

        for (id, item) in identified(list, problems) {
            if item.fields(&known, problems).is_err() {
                continue;
            }
            for field in group.fields() {
                if let Some(value) = item.get(field.data_key()) {
                    self.read_value(Key::Link(group, id.into(), field), value, problems);
                }
            }
        }
    }

    fn read_json_blocks(&mut self, list: Node<'d>, problems: &mut Diagnostics) {
        for (id, item) in identified(list, problems) {
            if let Ok(block) = item.fields(&["id", "type", "translations"], problems)
                && let Some(json) = block.get("translations")
            {
                self.read_json(&mut vec![id.to_owned()], json, problems);
            }
        }
    }

    /// `steps` are the block's id and the keys that lead to `node`.
    fn read_json(&mut self, steps: &mut Vec<String>, node: Node<'d>, problems: &mut Diagnostics) {
        let has_original = node.get("original").and_then(Node::text).is_some();
        let is_collection = node.is_map() || node.is_list();
        if has_original || !is_collection {
            if let Ok(unit) = Unit::read(node, problems) {
                self.add(Key::Embedded(steps.as_slice().into()), unit, problems);
            }
            return;
        }

        for (name, member) in node.members() {
            steps.push(name.into_owned());
            self.read_json(steps, member, problems);
            steps.pop();
        }
    }

    /// Of two units with one key, a filled one counts. Two that disagree are an error.
    fn add(&mut self, key: Key<'d>, unit: Unit<'d>, problems: &mut Diagnostics) {
        self.has_text_without_original |= unit.text.is_some() && unit.original.is_none();
        self.has_other_than_prose |= !key.is_prose();

        let mut taken = match self.units.entry(key) {
            Slot::Vacant(free) => {
                free.insert(unit);
                return;
            }
            Slot::Occupied(taken) => taken,
        };

        let first = *taken.get();
        let says_the_same = unit.text == first.text && unit.original == first.original;
        if first.text.is_none() {
            taken.insert(unit);
            self.repeats.push((taken.key().clone(), first));
        } else if unit.text.is_none() || says_the_same {
            self.repeats.push((taken.key().clone(), unit));
        } else {
            let other = first.value.place();
            let cause = format!("`{}` has two values, here and at {other}", taken.key());
            problems.push(unit.value.error(cause).hint("keep one of them"));
        }
    }

    pub fn unit(&self, key: &Key) -> Option<&Unit<'d>> {
        if !self.has_other_than_prose && !key.is_prose() {
            return None;
        }

        // Looking up through a shorter-lived view lets a borrowed key find a unit that outlives it.
        let view: &IndexMap<Key, Unit, FxBuildHasher> = &self.units;
        let index = view.get_index_of(key)?;
        self.units.get_index(index).map(|(_, unit)| unit)
    }

    /// The unit that is for this source under any key, with the key that it is listed under.
    pub fn common_unit(&self, source: &str) -> Option<(&Key<'d>, &Unit<'d>)> {
        if self.common.is_empty() {
            return None;
        }
        let key = self.common.get(&*composed(source))?;
        Some((key, self.unit(key)?))
    }

    pub fn lang(&self) -> Lang<'d> {
        Lang::of(self.node)
    }

    /// The `export` of a page's data, if it has one.
    pub fn export(page: Option<Node>) -> Result<Option<SitePath>> {
        let Some(node) = page.and_then(|page| page.get("export")) else {
            return Ok(None);
        };
        if node.is_null() {
            return Ok(None);
        }

        let hint = "name a file inside the output folder, such as de/index.html";
        let export: SitePath = node.parsed("export").map_err(|error| error.hint(hint))?;
        if export.is_reserved() {
            let cause = format!("`export` names a file that is git's or bob's own: {export}");
            return Err(node.error(cause).hint(hint));
        }
        Ok(Some(export))
    }

    /// Warns of the keys that bob does not know, unless a hand-written binding uses them.
    pub fn warn_of_unknown_keys(
        &self,
        is_bound: impl Fn(&str) -> bool,
        problems: &mut Diagnostics,
    ) {
        for key in &self.unknown {
            if !is_bound(key.name()) {
                problems.push(unknown_key(key.name(), &SECTIONS).place(key.place()));
            }
        }
    }

    /// The value at any path. In a list, a step is an item's id or its position.
    pub fn at_path(&self, path: &str) -> Option<Node<'d>> {
        let mut node = self.node?;
        for step in path.split('.') {
            node = if node.is_list() {
                item_of(node, step)?
            } else {
                node.get(step)?
            };
        }
        Some(node)
    }
}

fn item_of<'d>(list: Node<'d>, step: &str) -> Option<Node<'d>> {
    let has_id = |item: &Node| item.get("id").and_then(Node::text) == Some(step);
    if let Some(item) = list.items().find(has_id) {
        return Some(item);
    }
    list.items().nth(step.parse().ok()?)
}

/// Accepts a map with any keys, or null. The error for anything else names the `usual` keys.
fn require_map(node: Node, usual: &[&str], problems: &mut Diagnostics) -> Result<(), Reported> {
    if !node.is_map() {
        node.fields(usual, problems)?;
    }
    Ok(())
}

/// The items of a list, each with its `id`.
fn identified<'d>(list: Node<'d>, problems: &mut Diagnostics) -> Vec<(&'d str, Node<'d>)> {
    let mut items = Vec::new();
    for item in list.items() {
        let is_blank = item.is_map() && item.entries().next().is_none();
        if is_blank {
            continue;
        }

        match item.get("id").and_then(Node::text) {
            Some(id) => items.push((id, item)),
            None => {
                let error = item.error("this entry has no `id`");
                problems.push(error.hint("start it with `- id:` and the id that bob gave it"));
            }
        }
    }
    items
}
