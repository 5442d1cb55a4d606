//! Sizes past which bob refuses an input, set far above real use. `docs/formats.md` lists them.

const MIB: u64 = 1 << 20;

pub const PAGE_BYTES: u64 = 64 * MIB;
/// YAML, settings, PO and XLIFF files.
pub const DATA_BYTES: u64 = 256 * MIB;
/// Where browsers stop nesting, too.
pub const ELEMENT_DEPTH: usize = 512;
/// Misnested tags make a parser clone elements, so the file size alone does not bound them.
pub const ELEMENTS: usize = 2_000_000;
/// On one tag. The parser compares each with all the others.
pub const ATTRIBUTES: usize = 1000;
/// YAML, embedded JSON, CSS blocks and selectors.
pub const DATA_DEPTH: usize = 64;
/// Values that the aliases of one YAML file may stand for.
pub const ALIAS_VALUES: usize = 1_000_000;
/// Placeholders in one message.
pub const PLACEHOLDERS: usize = 10_000;
