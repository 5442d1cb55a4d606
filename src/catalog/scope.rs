//! The data under one page's key, or under `"*"`, as a table of values.

use std::sync::atomic::{AtomicBool, Ordering};

use indexmap::IndexMap;
use indexmap::map::Entry as Slot;
use rustc_hash::FxBuildHasher;

use super::key::{Group, Key};
use super::modifications::Modifications;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result, unknown_key};
use crate::files::SitePath;
use crate::yaml::Node;

/// In the order in which bob writes them.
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
const UNIT_KEYS: [&str; 8] = [
    "id", "text", "original", "note", "review", "previous", "page", "path",
];

#[derive(Clone, Copy, Default)]
pub enum Lang<'d> {
    #[default]
    Missing,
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
        if matches!(self, Self::Missing) {
            other
        } else {
            self
        }
    }
}

/// One value of a data file.
pub struct Unit<'d> {
    /// The map with `text` in it, or the bare value.
    pub node: Node<'d>,
    /// Where `text` is, or else the same as `node`.
    pub value: Node<'d>,
    pub text: Option<&'d str>,
    pub original: Option<&'d str>,
    pub needs_review: bool,
    /// It holds keys that bob does not know, and so must not be dropped.
    pub has_other_keys: bool,
    is_used: AtomicBool,
}

impl<'d> Unit<'d> {
    pub fn read(node: Node<'d>, problems: &mut Diagnostics) -> Option<Self> {
        let mut unit = Self {
            node,
            value: node,
            text: None,
            original: None,
            needs_review: false,
            has_other_keys: false,
            is_used: AtomicBool::new(false),
        };
        for (key, value) in node.entries() {
            match key.name() {
                "text" => unit.value = value,
                "original" => unit.original = problems.take(value.optional_text())?,
                "review" => unit.needs_review = problems.take(value.flag())?,
                name => unit.has_other_keys |= !UNIT_KEYS.contains(&name),
            }
        }
        if unit.has_other_keys {
            node.fields(&UNIT_KEYS, problems).ok();
        }
        if unit.value.id() != node.id() || !node.is_map() {
            unit.text = problems.take(unit.value.optional_text())?;
        }
        Some(unit)
    }

    /// A bare value, or a map that has `text` or `original`.
    fn read_value(node: Node<'d>, problems: &mut Diagnostics) -> Option<Self> {
        if node.is_map() && node.get("text").or(node.get("original")).is_none() {
            problems.push(node.not_text());
            return None;
        }
        Self::read(node, problems)
    }

    /// The source that a translation under review was made for.
    pub fn previous(&self) -> Option<&'d str> {
        self.node
            .get("previous")?
            .text()
            .filter(|_| self.needs_review)
    }

    pub fn mark_used(&self) {
        self.is_used.store(true, Ordering::Relaxed);
    }

    pub fn is_used(&self) -> bool {
        self.is_used.load(Ordering::Relaxed)
    }
}

#[derive(Default)]
pub struct Scope<'d> {
    pub node: Option<Node<'d>>,
    pub units: IndexMap<Key<'d>, Unit<'d>, FxBuildHasher>,
    /// Units that say nothing that another with their key does not.
    pub repeats: Vec<(Key<'d>, Unit<'d>)>,
    pub modifications: Modifications<'d>,
    /// Keys that only a hand-written binding could use.
    unknown: Vec<Node<'d>>,
}

impl<'d> Scope<'d> {
    pub fn read(node: Option<Node<'d>>, problems: &mut Diagnostics) -> Self {
        let mut scope = Self {
            node,
            ..Self::default()
        };
        let Some(node) =
            node.filter(|node| node.is_map() || node.fields(&SECTIONS, problems).ok().is_some())
        else {
            return scope;
        };
        for (key, value) in node.entries() {
            match key.name() {
                "export" | "lang" => {}
                "title" => scope.add(Key::Title, Unit::read_value(value, problems), problems),
                "meta"
                    if value.is_map()
                        || value
                            .fields(&["description", "keywords", "author"], problems)
                            .ok()
                            .is_some() =>
                {
                    for (name, value) in value.entries() {
                        scope.add(
                            Key::Meta(name.name().into()),
                            Unit::read_value(value, problems),
                            problems,
                        );
                    }
                }
                "meta" => {}
                "images" => scope.read_links(Group::Image, value, problems),
                "anchors" => scope.read_links(Group::Anchor, value, problems),
                "text" => {
                    scope.units.reserve(value.items().count());
                    for (id, item) in identified(value, problems) {
                        scope.add(Key::Text(id.into()), Unit::read(item, problems), problems);
                    }
                }
                "translations" => {
                    for (id, item) in identified(value, problems) {
                        let block = item.fields(&["id", "type", "translations"], problems).ok();
                        if let Some(json) = block.and_then(|block| block.get("translations")) {
                            scope.read_json(&mut vec![id.to_owned()], json, problems);
                        }
                    }
                }
                "modifications" => scope.modifications = Modifications::read(value, problems),
                _ => scope.unknown.push(key),
            }
        }
        scope
    }

    fn read_links(&mut self, group: Group, list: Node<'d>, problems: &mut Diagnostics) {
        let [first, second, third] = group.fields().map(|field| field.data_key());
        for (id, item) in identified(list, problems) {
            item.fields(&["id", first, second, third, "note"], problems)
                .ok();
            for (field, value) in group
                .fields()
                .into_iter()
                .filter_map(|field| Some((field, item.get(field.data_key())?)))
            {
                self.add(
                    Key::Link(group, id.into(), field),
                    Unit::read_value(value, problems),
                    problems,
                );
            }
        }
    }

    fn read_json(&mut self, steps: &mut Vec<String>, node: Node<'d>, problems: &mut Diagnostics) {
        let is_pair = node
            .get("original")
            .is_some_and(|original| original.text().is_some());
        if is_pair || !node.is_map() && !node.is_list() {
            return self.add(
                Key::Embedded(steps.as_slice().into()),
                Unit::read(node, problems),
                problems,
            );
        }
        for (name, member) in node.members() {
            steps.push(name.into_owned());
            self.read_json(steps, member, problems);
            steps.pop();
        }
    }

    fn add(&mut self, key: Key<'d>, unit: Option<Unit<'d>>, problems: &mut Diagnostics) {
        let Some(mut unit) = unit else { return };
        let mut taken = match self.units.entry(key) {
            Slot::Vacant(free) => {
                free.insert(unit);
                return;
            }
            Slot::Occupied(taken) => taken,
        };
        let first = taken.get();
        if first.text.is_none() {
            unit = taken.insert(unit);
        } else if unit.text.is_some() && (unit.text, unit.original) != (first.text, first.original)
        {
            let cause = format!(
                "`{}` has two values, here and at {}",
                taken.key(),
                first.value.place()
            );
            return problems.push(unit.value.error(cause).hint("keep one of them"));
        }
        self.repeats.push((taken.key().clone(), unit));
    }

    pub fn unit(&self, key: &Key) -> Option<&Unit<'d>> {
        // Looking up through a shorter-lived view lets a borrowed key find a unit that outlives it.
        let view: &IndexMap<Key, Unit, FxBuildHasher> = &self.units;
        self.units
            .get_index(view.get_index_of(key)?)
            .map(|(_, unit)| unit)
    }

    /// The units that hold a value, and that no lookup has asked for.
    pub fn unused(&self) -> impl Iterator<Item = &Unit<'d>> {
        self.units
            .values()
            .filter(|unit| !unit.is_used() && unit.text.is_some_and(|text| !text.is_empty()))
    }

    pub fn lang(&self) -> Lang<'d> {
        Lang::of(self.node)
    }

    /// The `export` of a page's data, if it has one.
    pub fn export(page: Option<Node>) -> Result<Option<SitePath>> {
        let Some(node) = page
            .and_then(|page| page.get("export"))
            .filter(|node| !node.is_null())
        else {
            return Ok(None);
        };
        let hint = "name a file inside the output folder, such as de/index.html";
        let export: SitePath = node.parsed("export").map_err(|error| error.hint(hint))?;
        if export.is_reserved() {
            return Err(node
                .error(format!(
                    "`export` names a file that is git's or bob's own: {export}"
                ))
                .hint(hint));
        }
        Ok(Some(export))
    }

    /// Warnings for the keys that neither bob nor a binding knows.
    pub fn unknown_keys(
        &self,
        is_bound: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Diagnostic> {
        let unknown = self.unknown.iter().filter(move |key| !is_bound(key.name()));
        unknown.map(|key| unknown_key(key.name(), &SECTIONS).place(key.place()))
    }

    /// The value at any path. In a list, a step is an item's id or its position.
    pub fn at_path(&self, path: &str) -> Option<Node<'d>> {
        path.split('.').try_fold(self.node?, |node, step| {
            let by_id = || {
                node.items()
                    .find(|item| item.get("id").and_then(Node::text) == Some(step))
            };
            if node.is_list() {
                by_id().or_else(|| node.items().nth(step.parse().ok()?))
            } else {
                node.get(step)
            }
        })
    }
}

/// The items of a list, each with its `id`.
fn identified<'d>(list: Node<'d>, problems: &mut Diagnostics) -> Vec<(&'d str, Node<'d>)> {
    let items = list
        .items()
        .filter(|item| !item.is_map() || item.entries().next().is_some());
    let with_id = items.filter_map(|item| {
        let missing = || {
            item.error("this entry has no `id`")
                .hint("start it with `- id:` and the id that bob gave it")
        };
        Some((
            problems.take(item.get("id").and_then(Node::text).ok_or_else(missing))?,
            item,
        ))
    });
    with_id.collect()
}
