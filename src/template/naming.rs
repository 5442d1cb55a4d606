//! Gives ids to the messages, images and anchors of a page that have none yet.

use std::collections::hash_map::Entry as Slot;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scan::{Nearest, Place, REFERENCE, Site, Status};
use crate::base::diagnostic::{Diagnostic, Diagnostics, abridged};
use crate::base::source::Span;
use crate::catalog::{Entry, Group, Key};
use crate::html::{Document, Element, ElementId};
use crate::message::id;

/// The element's `data-bob-reference`, if it can stand in a binding.
pub fn reference<'d>(element: Element<'d>, problems: &mut Diagnostics) -> Option<&'d str> {
    let name = element.attribute(REFERENCE)?.trim_ascii();
    if !name.is_empty()
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "-_.:/".contains(c))
    {
        return Some(name);
    }
    let error = Diagnostic::error(format!(
        "`{}` cannot be the name of a message",
        abridged(name)
    ));
    problems.push(
        error
            .place(element.place())
            .hint(format!("use letters, digits and - _ . : / in {REFERENCE}")),
    );
    None
}

pub struct LinkId {
    pub group: Group,
    pub id: String,
    pub plain_id: Option<Box<str>>,
    pub is_bound: bool,
}

/// The text that an image's or anchor's id is made from. The tabs keep its parts apart.
fn link_text(element: Element, group: Group) -> String {
    let names = match group {
        Group::Image => ["alt", "title", "src"].as_slice(),
        Group::Anchor => ["title", "href"].as_slice(),
    };
    let values: Vec<_> = names
        .iter()
        .map(|name| element.written_attribute(name).unwrap_or_default())
        .collect();
    let language = element
        .written_attribute("hreflang")
        .filter(|_| group == Group::Anchor);
    values.join("\t")
        + &language
            .map(|language| format!("{}{language}", id::ASIDE))
            .unwrap_or_default()
}

/// Each link comes with the id of its binding, if it has one.
pub fn name_links<'d>(
    links: impl Iterator<Item = (Element<'d>, Group, Option<&'d str>)>,
    problems: &mut Diagnostics,
) -> FxHashMap<ElementId, LinkId> {
    let links: Vec<_> = links.collect();
    // In most templates every link has an id already, and it is the one that the original gives.
    let settled = links.iter().map(|&(element, group, bound)| {
        let id = bound.filter(|id| !id::is_exact(id))?.to_owned();
        Some((
            element.id(),
            LinkId {
                group,
                id,
                plain_id: None,
                is_bound: true,
            },
        ))
    });
    if let Some(named) = settled.collect() {
        return named;
    }
    let with_text = |(element, group, bound)| (element, group, bound, link_text(element, group));
    let links: Vec<_> = links.into_iter().map(with_text).collect();
    let mut named = FxHashMap::default();
    for group in [Group::Image, Group::Anchor] {
        let links: Vec<_> = links.iter().filter(|link| link.1 == group).collect();
        let given = links.iter().map(|(element, _, bound, _)| {
            bound.or_else(|| (group == Group::Image).then(|| reference(*element, problems))?)
        });
        let given: Vec<_> = given.collect();
        let texts: Vec<_> = links.iter().map(|(.., text)| text.as_str()).collect();
        let taken: FxHashMap<_, _> = given
            .iter()
            .zip(&texts)
            .filter_map(|(id, text)| Some(((*id)?, *text)))
            .collect();
        let ids = id::assign(&texts, |id, text| {
            taken.get(id).is_some_and(|owner| *owner != text)
        });
        let mut plain_owners = FxHashMap::default();
        for text in ids
            .iter()
            .zip(&texts)
            .filter(|(id, _)| id::is_exact(id))
            .map(|(_, text)| *text)
        {
            plain_owners
                .entry(id::plain(text))
                .or_insert(Some(text))
                .take_if(|owner| *owner != text);
        }
        for (((element, _, bound, text), given), derived) in links.into_iter().zip(given).zip(ids) {
            let plain_id = id::is_exact(&derived).then(|| id::plain(text));
            let plain_id = plain_id
                .filter(|id| plain_owners.get(id).is_some_and(Option::is_some))
                .map(Into::into);
            let id = given.map_or(derived, str::to_owned);
            named.insert(
                element.id(),
                LinkId {
                    group,
                    id,
                    plain_id,
                    is_bound: bound.is_some(),
                },
            );
        }
    }
    named
}

/// The element whose reference names a message: the nearest for a sentence, its own for an attribute.
fn namer<'d>(site: &Site<'d>, nearest: &Nearest) -> Option<Element<'d>> {
    let element = site
        .element
        .filter(|_| matches!(site.entry.key, Key::Text(_)))?;
    nearest
        .to(element)
        .filter(|namer| matches!(site.place, Place::Content { .. }) || namer.id() == element.id())
}

/// A reference is the id of its element's one sentence, or else of its one attribute. Where it
/// covers more, it is the start of each id.
fn name_by_reference(
    document: &Document,
    sites: &mut [Site],
    problems: &mut Diagnostics,
) -> FxHashSet<String> {
    let nearest = Nearest::with(REFERENCE, document);
    let mut counts = FxHashMap::<ElementId, (usize, usize)>::default();
    for (site, namer) in sites
        .iter()
        .filter_map(|site| Some((site, namer(site, &nearest)?)))
    {
        let (sentences, attributes) = counts.entry(namer.id()).or_default();
        *(if matches!(site.place, Place::Content { .. }) {
            sentences
        } else {
            attributes
        }) += 1;
    }
    let mut names = FxHashSet::default();
    for site in sites
        .iter_mut()
        .filter(|site| site.status == Status::Unnamed)
    {
        let Some(namer) = namer(site, &nearest) else {
            continue;
        };
        let Some(name) = reference(namer, problems) else {
            continue;
        };
        let id = match (&site.place, counts.get(&namer.id())) {
            (Place::Attribute { .. }, Some((0, 1))) | (Place::Content { .. }, Some((1, _))) => {
                name.to_owned()
            }
            (
                Place::Attribute {
                    name: attribute, ..
                },
                _,
            ) => {
                format!("{name}-{}", attribute.to_lowercase())
            }
            _ => format!("{name}-{}", id::exact(site.entry.source())),
        };
        names.insert(id.clone());
        (site.entry.key, site.status) = (Key::Text(id.into()), Status::New);
    }
    names
}

pub fn name(document: &Document, sites: &mut [Site], problems: &mut Diagnostics) {
    if sites.iter().all(|site| site.status == Status::Bound) {
        return;
    }
    let references = name_by_reference(document, sites, problems);
    let bound = sites.iter().filter(|site| site.status == Status::Bound);
    let taken: FxHashMap<_, _> = bound
        .filter_map(|site| {
            if let Key::Text(id) = &site.entry.key {
                Some((&**id, site.entry.source()))
            } else {
                None
            }
        })
        .collect();
    let texts: Vec<_> = sites
        .iter()
        .filter(|site| site.status == Status::Unnamed)
        .map(|site| site.entry.source())
        .collect();
    let ids = id::assign(&texts, |id, text| {
        references.contains(id) || taken.get(id).is_some_and(|owner| *owner != text)
    });
    for (site, id) in sites
        .iter_mut()
        .filter(|site| site.status == Status::Unnamed)
        .zip(ids)
    {
        (site.entry.key, site.status) = (Key::Text(id.into()), Status::New);
    }
}

/// Which of the page's entries a site shows.
#[derive(Clone, Copy)]
pub enum Share {
    /// The first with its key.
    First,
    /// The same text in other markup, or in another kind of place.
    Repeat,
    /// The entry with this index.
    Of(usize),
}

pub fn share_entries(
    document: &Document,
    sites: &[Site],
    problems: &mut Diagnostics,
) -> Vec<Share> {
    let mut firsts: FxHashMap<&Key, (usize, &Site)> =
        FxHashMap::with_capacity_and_hasher(sites.len(), Default::default());
    let place = |site: &Site| crate::base::diagnostic::Place::new(document.file(), site.entry.span);
    let (mut shares, mut count) = (Vec::with_capacity(sites.len()), 0);
    for site in sites {
        let share = match firsts.entry(&site.entry.key) {
            Slot::Vacant(free) => {
                free.insert((count, site));
                Share::First
            }
            Slot::Occupied(first) => {
                let (index, first) = *first.get();
                if first.entry.source() != site.entry.source()
                    && matches!(site.entry.key, Key::Text(_) | Key::Link(..))
                {
                    let cause = format!(
                        "`{}` names two different texts, here and at {}",
                        site.entry.key,
                        place(first)
                    );
                    // A template written by hand may mean it.
                    let problem = if site.status == Status::Bound {
                        Diagnostic::warning(cause)
                    } else {
                        Diagnostic::error(cause)
                    };
                    problems.push(
                        problem
                            .place(place(site))
                            .hint("give each text a name of its own"),
                    );
                }
                let is_alike = first.entry.message == site.entry.message
                    && first.entry.is_url == site.entry.is_url;
                if is_alike {
                    Share::Of(index)
                } else {
                    Share::Repeat
                }
            }
        };
        count += usize::from(!matches!(share, Share::Of(_)));
        shares.push(share);
    }
    shares
}

/// The entries, and for each site its place and the index of its entry.
pub fn into_entries<'d>(
    sites: Vec<Site<'d>>,
    shares: Vec<Share>,
) -> (Vec<Entry>, Vec<(Span, Place<'d>, usize)>) {
    let (mut entries, mut places) = (Vec::<Entry>::new(), Vec::with_capacity(sites.len()));
    for (Site { entry, place, .. }, share) in sites.into_iter().zip(shares) {
        if let Share::Of(index) = share {
            places.push((entry.span, place, index));
            if let Some((first, note)) = entries.get_mut(index).zip(entry.note) {
                first.add_note(note);
            }
        } else {
            places.push((entry.span, place, entries.len()));
            entries.push(Entry {
                is_repeat: matches!(share, Share::Repeat),
                ..entry
            });
        }
    }
    entries.shrink_to_fit();
    (entries, places)
}
