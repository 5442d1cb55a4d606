//! Settles the keys of a map that has just been read.
//!
//! | Key | Result |
//! |---|---|
//! | a map or a list | an error |
//! | repeats an earlier key, with another value | an error |
//! | repeats an earlier key, with the same value | shadowed |
//! | `<<` | shadowed; the entries of its maps are copied to the end, unless their key is taken |

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::slips;
use super::tree::{NodeId, NodeKind, NodeOrigin, Tree};
use crate::base::diagnostic::{Result, abridged};

pub(super) const MERGE_KEY: &str = "<<";

/// In a map of fewer nodes, comparing every pair of keys is cheaper than building a hash table.
const SMALL_MAP_NODES: u32 = 16;

/// The keys that need more than to be left as they are.
struct SpecialKeys {
    /// Keys of the map itself that readers must pass over.
    shadowed: Vec<NodeId>,
    /// Keys of other maps that `<<` brings in.
    inherited: Vec<NodeId>,
}

/// Checks the keys of the map that was closed last, and adds the entries that `<<` brings in.
pub(super) fn settle(builder: &mut Builder, map: NodeId) -> Result<()> {
    // Nearly every map is a small entry with nothing to settle.
    if builder.tree[map].size < SMALL_MAP_NODES && has_only_ordinary_keys(builder, map) {
        return Ok(());
    }

    let special = find_special_keys(builder, map)?;
    for key in special.shadowed {
        builder.tree[key].origin = NodeOrigin::Shadowed;
    }

    let map_span = builder.tree[map].span;
    for key in special.inherited {
        let key_and_value = key..builder.tree.end_of(key.next());
        let copy = builder.copy(key_and_value, map_span)?;
        builder.tree[copy].origin = NodeOrigin::Merged;
    }

    builder.tree.extend_to_last(map);
    Ok(())
}

/// Whether no key of a small map is a repeat, a collection or `<<`.
fn has_only_ordinary_keys(builder: &Builder, map: NodeId) -> bool {
    let mut names = [""; SMALL_MAP_NODES as usize / 2];

    for (position, key) in builder.tree.keys(map).enumerate() {
        let name = builder.text(key);
        let is_repeat = names.iter().take(position).any(|&other| other == name);
        if is_repeat || builder.tree[key].kind.is_collection() || name == MERGE_KEY {
            return false;
        }

        if let Some(free) = names.get_mut(position) {
            *free = name;
        }
    }
    true
}

fn find_special_keys(builder: &Builder, map: NodeId) -> Result<SpecialKeys> {
    let tree = &builder.tree;
    let mut keys_by_name = FxHashMap::default();
    let mut shadowed = Vec::new();
    let mut merged_maps = Vec::new();

    for key in tree.keys(map) {
        let node = &tree[key];
        if node.kind.is_collection() {
            let cause = "expected a name as the key";
            return Err(slips::explain(builder.file, node.span.start(), cause));
        }

        let name = builder.text(key);
        if node.kind == NodeKind::Plain && name == MERGE_KEY {
            shadowed.push(key);
            push_merged_maps(&mut merged_maps, tree, key.next());
        } else if let Some(&first) = keys_by_name.get(name) {
            check_same_value(builder, first, key)?;
            shadowed.push(key);
        } else {
            keys_by_name.insert(name, key);
        }
    }

    // The map's own keys win over merged ones, and an earlier merged map over a later one.
    let mut inherited = Vec::new();
    for merged_map in merged_maps {
        for key in tree.keys(merged_map) {
            if tree[key].origin == NodeOrigin::Shadowed {
                continue;
            }
            let is_new = keys_by_name.insert(builder.text(key), key).is_none();
            if is_new {
                inherited.push(key);
            }
        }
    }

    Ok(SpecialKeys {
        shadowed,
        inherited,
    })
}

/// The value of `<<` is a map or a list of maps. Anything else in it is ignored.
fn push_merged_maps(maps: &mut Vec<NodeId>, tree: &Tree, value: NodeId) {
    match tree[value].kind {
        NodeKind::Map => maps.push(value),
        NodeKind::List => {
            let items = tree.children(value);
            maps.extend(items.filter(|&item| tree[item].kind == NodeKind::Map));
        }
        NodeKind::Null | NodeKind::Plain | NodeKind::Quoted | NodeKind::Block => {}
    }
}

fn check_same_value(builder: &Builder, first_key: NodeId, second_key: NodeId) -> Result<()> {
    let tree = &builder.tree;

    let shape_and_text = |id: NodeId| (tree[id].size, builder.text(id));
    let first_value = tree.subtree(first_key.next()).map(shape_and_text);
    let second_value = tree.subtree(second_key.next()).map(shape_and_text);
    if first_value.eq(second_value) {
        return Ok(());
    }

    let name = abridged(builder.text(first_key));
    let (first_line, _) = builder.file.line_at(tree[first_key].span.start());
    let (second_line, _) = builder.file.line_at(tree[second_key].span.start());
    let cause = format!("`{name}` has two values, on line {first_line} and on line {second_line}");

    let error = builder.error(cause, tree[second_key].span);
    Err(error.hint("keep one of them, or join them"))
}
