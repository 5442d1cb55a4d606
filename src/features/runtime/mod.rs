//! What `runtime: true` adds to a site: a script that keeps each page in its language when the
//! page's own scripts draw text, and the data that this script reads.
//!
//! ```text
//! bob-runtime.HASH.js                     the script
//! de/bob-runtime/shared.js?v=HASH         the settings, and the texts of `script_texts`
//! de/bob-runtime/care/index.html.js?v=…   the texts of one page
//! de/bob-runtime/links.js?v=HASH          which paths are pages; no paint waits for it
//! ```
//!
//! The first three are plain scripts at the end of `head`, so they have run before anything can
//! hydrate the body. A data file has its hash in the query and not in its name. A build thus knows
//! all its files before it renders, and a page that a cache has kept still finds its data. After
//! client-side navigation the script fetches the new page's HTML, which names that page's data, so
//! no file has to change when another page does.
//!
//! | Topic | Files |
//! |---|---|
//! | The script's source, and the script that `.ci/browser-code` builds from it | `browser/`, `runtime.min.js` |
//! | The names and contents of the files | `files`, `setup`, `settings`, `texts`, `tree` |
//! | The file that `script_texts` names | `script_texts` |
//! | Telling which framework made a page, and which settings that needs | `framework`, `advice` |
//!
//! In `browser/`, `observer` and `changes` find what a script has changed. `content` and `sentence`
//! cut that into sentences, `recognize` and `dictionary` look each up, and `write` and `attributes`
//! put the translation in place. `source` remembers what was there, and `adopt` works that out for
//! what came translated. `navigation`, `menu` and `links` keep the visitor in the language.

mod advice;
mod files;
mod framework;
mod script_texts;
mod settings;
mod setup;
mod texts;
mod tree;

pub use advice::{PLACEHOLDER_DOMAIN, RuntimeChoice, advise};
pub use files::{RuntimeFile, ScriptTags};
pub use framework::Framework;
pub use script_texts::{ScriptTexts, read_line};
pub use settings::MENU_MARK;
pub use setup::{EditionScripts, PageScripts, Runtime, has_data, place_for_scripts};

#[cfg(test)]
mod tests;
