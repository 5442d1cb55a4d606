//! Holds a page that would send its visitors on, so that its own texts can be translated.
//!
//! With `?bob-stay` in its address, a page is served without its refresh, and with a policy under
//! which only bob's scripts run.

use crate::base::source::Splice;
use crate::editor;
use crate::html::Document;

pub fn is_asked_for(query: &str) -> bool {
    query
        .split('&')
        .any(|parameter| parameter == editor::STAY_PARAMETER)
}

/// The edits that hold a page which is served as `host`. `head` is where its `head` starts.
pub fn splices(document: &Document, host: &str, head: usize) -> Vec<Splice> {
    let policy = format!(
        "<meta http-equiv=\"content-security-policy\" content=\"script-src {host}/.bob/\"/>"
    );
    let mut splices = vec![Splice::insert(head, policy)];

    for element in document.elements() {
        if element.is("meta")
            && element.attribute_is("http-equiv", "refresh")
            && let Some(tag) = element.start_tag()
        {
            splices.push(tag.place("http-equiv").set("bob-refresh"));
        }
    }
    splices
}
