//! The only code that touches the disk, or runs another program.

mod claims;
mod diff;
mod edit;
mod encoding;
pub mod esbuild;
mod output;
mod path;
mod staging;
mod walk;

pub use claims::Claims;
pub use edit::{FileEdit, Opened, commit};
pub use encoding::{read_page, read_text};
pub use output::{Output, Staged, Written, refuse_same_folder};
pub use path::{SitePath, joined, relative_to, resolved};
pub use walk::{Found, Stamp, list, walk};
