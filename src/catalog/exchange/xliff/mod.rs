//! Writes XLIFF 1.2, and reads 1.2 and 2.0.
//!
//! ```xml
//! <trans-unit id="index.html#p.read-the-terms.text" approved="yes" extradata="bob-0a1b2c3d">
//!   <source>Read the <g id="a">terms</g></source>
//!   <target state="translated"><g id="a">AGB</g> lesen</target>
//! </trans-unit>
//! ```
//!
//! Placeholders and variables travel as inline elements, which translators' tools protect.
//! `extradata` holds the unit's stamp.

mod read;
mod segments;
mod tree;
mod write;

pub(super) use read::read;
pub(super) use write::write;
