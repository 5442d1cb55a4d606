//! The editor, with which a translator works in the page.
//!
//! The toolbar of `serve` imports the script that is built from `browser/` when Edit is turned on.
//! That script sends the requests of `requests`, whose types `browser/protocol.d.ts` is generated
//! from. A request names a language, a page and a text, and never a file.
//!
//! | Request | Answered by |
//! |---|---|
//! | `texts` | `texts`, for the page that `subject` has found |
//! | `check` | `faults` |
//! | `details` | `details`, with `suggestions` |
//! | `machine` | `machine` |
//! | `save`, `undo` | `save`, with `history` |
//! | `overview`, `search` | `overview` |

mod details;
mod faults;
mod history;
mod machine;
mod overview;
mod requests;
mod save;
mod subject;
mod suggestions;
mod texts;
#[cfg(test)]
pub mod typescript;

pub use history::History;
pub use overview::STAY_PARAMETER;
pub use requests::answer;
#[cfg(test)]
pub use requests::declare_requests;
pub use subject::PageAddress;

pub const SCRIPT: &str = include_str!("editor.min.js");
