//! Writes the bindings that a page lacks into it.

use std::collections::BTreeMap;

use super::binding::{self, Target, Writer};
use super::naming;
use super::options::Extraction;
use super::scan::{Place, Scan, Status};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::source::{SourceFile, Splice, splice};
use crate::catalog::{Entry, Key};
use crate::html::{Document, ElementId};
use crate::message::Holder;

/// The template and its entries. Nothing if the page has an error.
pub fn annotate(
    file: &SourceFile,
    extraction: &Extraction,
    problems: &mut Diagnostics,
) -> Result<(String, Vec<Entry>), Reported> {
    problems.unless_failed(|problems| {
        let document = problems.record(Document::parse_marked(file, |tag| {
            binding::marker_key(tag).is_some()
        }))?;
        let scan = Scan::new(&document, Some(extraction), problems);
        let template = splice(file.text(), annotations(&scan));
        let shares = naming::share_entries(&document, &scan.sites, problems);
        Ok((template, naming::into_entries(scan.sites, shares).0))
    })
}

fn annotations(scan: &Scan) -> Vec<Splice> {
    let mut new: Vec<_> = scan
        .sites
        .iter()
        .filter(|site| site.status != Status::Bound)
        .collect();
    // Bob lists an image's bindings in one order, whatever the order of its attributes.
    new.sort_by_key(|site| match site.entry.key {
        Key::Link(group, _, field) => group
            .fields()
            .iter()
            .position(|own| *own == field)
            .unwrap_or_default(),
        _ => usize::MAX,
    });
    let (mut writers, mut splices) = (BTreeMap::<ElementId, Writer>::new(), Vec::new());
    for site in new {
        let target = match site.place {
            Place::Attribute { name, .. } => Target::Attribute(name),
            Place::Content {
                holder: Holder::Element,
                ..
            } => Target::Content,
            _ => {
                splices.push(Splice::insert(
                    site.entry.span.start(),
                    binding::marker_start(&site.entry.key),
                ));
                splices.push(Splice::insert(site.entry.span.end(), binding::MARKER_END));
                continue;
            }
        };
        if let Some(element) = site.element {
            writers
                .entry(element.id())
                .or_default()
                .bind(element, &target, &site.entry.key);
        }
    }
    scan.newly_skipped
        .iter()
        .for_each(|&id| writers.entry(id).or_default().skip());
    let tags = writers
        .into_iter()
        .filter_map(|(id, writer)| Some((scan.document.element(id)?.start_tag()?, writer)));
    splices.extend(tags.map(|(tag, writer)| writer.splice(&tag, scan.document.text())));
    splices
}
