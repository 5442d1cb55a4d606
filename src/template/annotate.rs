//! Makes a template of a page, by writing the bindings that it lacks into it.
//!
//! It only inserts: a marker around each new sentence, and clauses in `data-attributes` for all
//! else. Rendering removes exactly those bytes again.

use std::collections::BTreeMap;

use super::binding::{self, BoundPart, Writer};
use super::occurrence::{Container, OccurrenceKey, Status};
use super::options::Extraction;
use super::scan::Scan;
use super::{entries, page};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::source::{SourceFile, Splice, splice};
use crate::catalog::{Entry, Key};
use crate::html::ElementId;
use crate::message::Holder;

/// Returns the text of the template and its entries. Fails if the page has an error.
pub fn annotate(
    file: &SourceFile,
    extraction: &Extraction,
    problems: &mut Diagnostics,
) -> Result<(String, Vec<Entry>), Reported> {
    problems.unless_failed(|problems| {
        let document = problems.record(page::parse(file))?;
        let scan = Scan::new(&document, Some(extraction), problems);

        let template = splice(file.text(), insertions(&scan));
        let merged = entries::merge(file, scan.occurrences, problems);
        Ok((template, merged.entries.into_vec()))
    })
}

fn insertions(scan: &Scan) -> Vec<Splice> {
    let mut splices = Vec::new();
    let mut writers = BTreeMap::<ElementId, Writer>::new();

    for occurrence in unbound_in_clause_order(&scan.occurrences) {
        let entry = &occurrence.entry;
        if let Some(target) = target_in_element(&occurrence.container) {
            if let Some(element) = occurrence.element {
                let writer = writers.entry(element.id()).or_default();
                writer.bind(element, target, &entry.key);
            }
        } else {
            let start_tag = binding::marker_start(&entry.key);
            splices.push(Splice::insert(entry.span.start(), start_tag));
            splices.push(Splice::insert(entry.span.end(), binding::MARKER_END));
        }
    }

    let document = scan.page.document;
    for &(id, rule) in &scan.rules {
        if !scan.page.records(document.own_element(id), rule) {
            writers.entry(id).or_default().record(rule);
        }
    }

    // An element that the parser supplied has no tag to write in.
    for (id, writer) in writers {
        if let Some(tag) = document.own_element(id).start_tag() {
            splices.push(writer.into_splice(&tag, document.text()));
        }
    }
    splices
}

/// The original Bob lists the fields of an image or anchor in one order, whatever the order of its
/// attributes. All else follows them in source order.
fn unbound_in_clause_order<'o, 'd>(
    occurrences: &'o [OccurrenceKey<'d>],
) -> Vec<&'o OccurrenceKey<'d>> {
    let mut unbound: Vec<_> = occurrences
        .iter()
        .filter(|occurrence| occurrence.status != Status::Bound)
        .collect();

    unbound.sort_by_key(|occurrence| field_position(&occurrence.entry.key).unwrap_or(usize::MAX));
    unbound
}

fn field_position(key: &Key) -> Option<usize> {
    let Key::Link(group, _, field) = key else {
        return None;
    };
    group.fields().iter().position(|own| own == field)
}

/// What a binding on the occurrence's element would fill. Nothing if it needs a marker instead.
fn target_in_element<'d>(container: &Container<'d>) -> Option<BoundPart<'d>> {
    match container {
        Container::Attribute { name, .. } => Some(BoundPart::Attribute(name)),
        Container::Content(markup) if markup.holder == Holder::Element => Some(BoundPart::Content),
        _ => None,
    }
}
