//! The only code that touches the disk, or runs another program.
//!
//! | To | Use | Files |
//! |---|---|---|
//! | name a file | [`SitePath`], [`resolved`] | `site_path`, `path` |
//! | find and read files | [`walk()`], [`read_page`], [`read_text`] | `walk`, `read`, `encoding` |
//! | tell whether files have changed | [`FileStamp`], [`Survey`], [`Fingerprint`] | `stamp`, `survey`, `fingerprint` |
//! | read a large file in parts | [`Pieces`] | `pieces` |
//! | leave something for the next run | [`CacheFile`] | `cache_file` |
//! | change a user's own file | [`Opened`], [`FileEdit`], [`commit`] | `opened`, `edit`, `diff` |
//! | keep other runs from changing it meanwhile | [`WriteLock`] | `lock` |
//! | generate into a folder | [`Output`], [`Claims`] | `output`, `claims` |
//! | run a program that npm installs | [`Program`] | `program` |
//! | keep results safe from a kill | [`Journal`] | `journal` |
//! | put text through a program | [`Filter`] | `filter` |
//!
//! Both ways of writing go through `staging`, so that nobody ever sees half a file, and look at
//! what they replace through `compare`.

mod cache_file;
mod claims;
mod compare;
mod diff;
mod edit;
mod encoding;
mod filter;
mod fingerprint;
mod journal;
mod lock;
mod opened;
mod output;
mod path;
mod pieces;
mod program;
mod read;
mod site_glob;
mod site_path;
mod staging;
mod stamp;
mod survey;
mod walk;

pub use cache_file::{CacheFile, has_cache, is_cache_in};
pub use claims::Claims;
pub use edit::{FileEdit, commit};
pub use encoding::BYTE_ORDER_MARK;
pub use filter::{Filter, FilterFault};
pub use fingerprint::Fingerprint;
pub use journal::Journal;
pub use lock::WriteLock;
pub use opened::Opened;
pub use output::{Output, refuse_same_folder};
pub use path::{joined, relative_to, resolved, resolved_for_program};
pub use pieces::{Pieces, read_range};
pub use program::{Program, scratch_folder};
pub use read::{
    check_size, document_of, page_of, read_bytes, read_page, read_table, read_text, text_of,
};
pub use site_glob::SiteGlob;
pub use site_path::{SitePath, composed};
pub use staging::{Staged, Written};
pub use stamp::FileStamp;
pub use survey::Survey;
pub use walk::{FoundFiles, list, walk};
