//! Gives ids to the images and anchors of a page. All the fields of one share its id.
//!
//! The id is that of its binding, or else an image's `data-bob-reference`, or else it is derived
//! from the fields: `<img alt="Logo" src="a.png">` is `logo-a-png`.

use rustc_hash::FxHashMap;

use super::hints;
use crate::base::diagnostic::Diagnostics;
use crate::catalog::Group;
use crate::html::{Element, ElementId};
use crate::message::id;

/// An image or anchor that needs an id.
pub struct Link<'d> {
    pub element: Element<'d>,
    pub group: Group,
    /// The id in its binding, if it has one.
    pub bound_id: Option<&'d str>,
}

/// The id that an image or anchor got.
pub struct LinkId {
    pub group: Group,
    pub id: String,
    /// If its derived id is an exact one, the plain id under which the original Bob stores it.
    /// There is none if that could mean another link, too.
    pub plain_id: Option<Box<str>>,
    pub is_bound: bool,
}

pub fn assign(links: &[Link], problems: &mut Diagnostics) -> FxHashMap<ElementId, LinkId> {
    // In most templates every link is bound to a plain id, and nothing needs to be derived.
    if let Some(ids) = links.iter().map(bound_plain_id).collect() {
        return ids;
    }

    // Images and anchors are stored apart, so an id need only be unique within its group.
    let mut ids = FxHashMap::default();
    for group in [Group::Image, Group::Anchor] {
        let mut members = Vec::new();
        for link in links {
            if link.group == group {
                members.push(LinkInGroup::new(link, problems));
            }
        }
        assign_in_group(&members, &mut ids);
    }
    ids
}

fn bound_plain_id(link: &Link) -> Option<(ElementId, LinkId)> {
    let bound_id = link.bound_id?;
    if id::is_exact(bound_id) {
        return None;
    }

    let link_id = LinkId {
        group: link.group,
        id: bound_id.to_owned(),
        plain_id: None,
        is_bound: true,
    };
    Some((link.element.id(), link_id))
}

/// A link, with the two things that its id can come from.
struct LinkInGroup<'l> {
    link: &'l Link<'l>,
    /// The id from its binding or its reference.
    given_id: Option<&'l str>,
    /// What an id is derived from.
    text: String,
}

impl<'l> LinkInGroup<'l> {
    fn new(link: &'l Link, problems: &mut Diagnostics) -> Self {
        // The reference of an anchor names the text inside it, and not its fields.
        let mut given_id = link.bound_id;
        if given_id.is_none()
            && link.group == Group::Image
            && let Ok(reference) = problems.record(hints::reference(link.element))
        {
            given_id = reference;
        }

        Self {
            link,
            given_id,
            text: identifying_text(link),
        }
    }
}

/// The values of a link's fields, with tabs to keep them apart.
fn identifying_text(link: &Link) -> String {
    let value = |name| link.element.written_attribute(name).unwrap_or_default();

    match link.group {
        Group::Image => [value("alt"), value("title"), value("src")].join("\t"),
        Group::Anchor => {
            let mut text = [value("title"), value("href")].join("\t");
            if let Some(language) = link.element.written_attribute("hreflang") {
                text.push(id::ASIDE);
                text.push_str(&language);
            }
            text
        }
    }
}

fn assign_in_group(members: &[LinkInGroup], ids: &mut FxHashMap<ElementId, LinkId>) {
    let derived_ids = derive_ids(members);
    let plain_ids = unambiguous_plain_ids(members, &derived_ids);

    for ((member, derived_id), plain_id) in members.iter().zip(derived_ids).zip(plain_ids) {
        let link_id = LinkId {
            group: member.link.group,
            id: member.given_id.map_or(derived_id, str::to_owned),
            plain_id: plain_id.map(String::into_boxed_str),
            is_bound: member.link.bound_id.is_some(),
        };
        ids.insert(member.link.element.id(), link_id);
    }
}

/// The id that each member's text gives it, avoiding those that were given to other texts.
fn derive_ids(members: &[LinkInGroup]) -> Vec<String> {
    let mut text_by_given_id = FxHashMap::default();
    for member in members {
        if let Some(given_id) = member.given_id {
            text_by_given_id.insert(given_id, member.text.as_str());
        }
    }

    let texts: Vec<&str> = members.iter().map(|member| member.text.as_str()).collect();
    id::assign(&texts, |id, text| {
        text_by_given_id.get(id).is_some_and(|owner| *owner != text)
    })
}

/// The [`LinkId::plain_id`] of each member.
fn unambiguous_plain_ids(members: &[LinkInGroup], derived_ids: &[String]) -> Vec<Option<String>> {
    let mut plain_ids = Vec::with_capacity(members.len());
    for (member, derived_id) in members.iter().zip(derived_ids) {
        plain_ids.push(id::is_exact(derived_id).then(|| id::plain(&member.text)));
    }

    let with_texts = plain_ids
        .iter()
        .zip(members)
        .filter_map(|(plain_id, member)| Some((plain_id.as_deref()?, member.text.as_str())));
    let ambiguous = id::ambiguous(with_texts);

    for plain_id in &mut plain_ids {
        if plain_id.as_ref().is_some_and(|id| ambiguous.contains(id)) {
            *plain_id = None;
        }
    }
    plain_ids
}
