//! Sizes past which bob refuses an input, set far above real use. `docs/formats.md` lists them.

const MIB: u64 = 1 << 20;

/// The size of one page.
pub const PAGE_BYTES: u64 = 64 * MIB;

/// The size of one YAML, settings, CSV, PO or XLIFF file.
pub const DATA_BYTES: u64 = 256 * MIB;

/// The size of one answer of a translation engine.
pub const ANSWER_BYTES: u64 = 8 * MIB;

/// How deep elements may nest. Browsers stop nesting at the same depth.
pub const ELEMENT_DEPTH: usize = 512;

/// The number of elements in one page. Misnested tags make a parser clone elements, so the size of
/// the file alone does not bound them.
pub const ELEMENTS: usize = 2_000_000;

/// The number of attributes on one tag. Each is compared with all the others.
pub const ATTRIBUTES: usize = 1000;

/// How deep YAML, embedded JSON, CSS blocks and selectors may nest.
pub const DATA_DEPTH: usize = 64;

/// The number of values that the aliases of one YAML file may stand for.
pub const ALIAS_VALUES: usize = 1_000_000;

/// The number of placeholders in one message.
pub const PLACEHOLDERS: usize = 10_000;
