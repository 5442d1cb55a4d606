//! Looks at the elements of an XLIFF file by their names, without their namespaces.

use roxmltree::Node;

pub(super) fn name<'d>(node: Node<'d, '_>) -> &'d str {
    node.tag_name().name()
}

pub(super) fn child_named<'d, 'i>(parent: Node<'d, 'i>, wanted: &str) -> Option<Node<'d, 'i>> {
    parent.children().find(|&child| name(child) == wanted)
}

/// The value of the first of `names` that the node has.
pub(super) fn first_attribute<'d>(node: Node<'d, '_>, names: &[&str]) -> Option<&'d str> {
    names.iter().find_map(|&name| node.attribute(name))
}
