//! Lists the editor's requests, and hands each to the function that answers it.

use std::sync::Mutex;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::history::History;
use super::subject::{Handler, PageAddress, Subject};
use super::{details, faults, machine, overview, save, texts};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::site::Site;

/// Makes `dispatch`, and the declaration of the same requests for the browser's code.
macro_rules! requests {
    ($($name:literal => $handler:path,)+) => {
        fn dispatch(
            subject: &Subject,
            name: &str,
            body: &[u8],
            problems: &mut Diagnostics,
        ) -> Result<String, Reported> {
            match name {
                $($name => call($handler, subject, body, problems),)+
                _ => Err(problems.fail(Diagnostic::error("the editor has no such request"))),
            }
        }

        #[cfg(test)]
        pub fn declare_requests(types: &mut super::typescript::Declarations) {
            types.add::<PageAddress>();
            $(types.add_request($name, $handler);)+
        }
    };
}

requests! {
    "texts" => texts::read,
    "check" => faults::check,
    "details" => details::find,
    "machine" => machine::propose,
    "save" => save::save,
    "undo" => save::undo,
    "overview" => overview::of_site,
    "search" => overview::search,
}

/// Answers a request with JSON. There is no `site` before it has first loaded.
pub fn answer(
    site: Option<&Site>,
    history: &Mutex<History>,
    name: &str,
    body: &[u8],
    problems: &mut Diagnostics,
) -> Result<String, Reported> {
    let address: PageAddress = read(body, problems)?;
    let subject = Subject::find(site, history, &address, problems)?;
    dispatch(&subject, name, body, problems)
}

fn call<Request: DeserializeOwned, Answer: Serialize>(
    handler: Handler<Request, Answer>,
    subject: &Subject,
    body: &[u8],
    problems: &mut Diagnostics,
) -> Result<String, Reported> {
    let request = read(body, problems)?;
    let answer = serde_json::to_string(&handler(subject, &request, problems)?);
    answer.map_err(|error| {
        problems.fail(Diagnostic::error(format!(
            "cannot write the answer: {error}"
        )))
    })
}

/// Reads those fields of a request that `T` has.
fn read<T: DeserializeOwned>(body: &[u8], problems: &mut Diagnostics) -> Result<T, Reported> {
    serde_json::from_slice(body).map_err(|error| {
        problems.fail(Diagnostic::error(format!(
            "the request is malformed: {error}"
        )))
    })
}
