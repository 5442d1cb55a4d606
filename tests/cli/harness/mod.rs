//! What the tests share. A test makes a scratch [`Folder`], runs bob in it, and looks at what bob
//! printed and wrote:
//!
//! ```text
//! let folder = Folder::with(&[("src/a.html", "<p>Hi")]);
//!
//! folder.ok(PREPARE);
//!
//! assert_has(&folder.read("tpl/data.yaml"), &["text: Hi"]);
//! ```

mod answer;
mod assertions;
mod folder;
mod project;
mod run;

pub use assertions::{assert_has, assert_lacks, eventually};
pub use folder::{Folder, repository};
pub use run::{BOB, Printed, Process, Server, expect_exit};

pub const PREPARE: &str = "template prepare --input src --output tpl";
pub const GENERATE: &str = "html generate --input tpl --output out --data-files lang";

/// Encodes a text as Windows editors save "Unicode": little-endian, with a byte order mark.
pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

pub fn windows_1252(text: &str) -> Vec<u8> {
    let (bytes, _, _) = encoding_rs::WINDOWS_1252.encode(text);
    bytes.into_owned()
}
