//! Finds scripts that name a file relative to the page, as `fetch("data/prices.json")` does.
//!
//! bob cannot rewrite such a URL, so the file has to lie in each language's folder too. Scripts
//! are not parsed: whatever follows a quote and leads from the page to an asset counts. A false
//! find only costs disk space, whereas a missed one breaks the site.

use std::collections::BTreeSet;

use super::site_files::SiteFiles;
use crate::base::source::{after, before};
use crate::files::SitePath;
use crate::links::{self, Reference, decode};

/// A relative URL in a script, and the file that holds the script.
#[derive(Clone, Debug)]
pub struct ScriptUrl {
    pub file: SitePath,
    pub url: String,
}

/// The paths that a script quotes.
#[derive(Default)]
struct Quoted<'s> {
    /// These lead from the script itself, and `build` rebases those of an inline module.
    imports: Vec<&'s str>,
    others: Vec<&'s str>,
}

/// Looks at a script that stands in `page`.
pub fn in_page(script: &str, page: &SitePath, site: &SiteFiles) -> Option<ScriptUrl> {
    let paths = quoted(script).others;
    let url = paths
        .iter()
        .find(|path| names_asset(path, page.folder(), site))?;

    Some(ScriptUrl {
        file: page.clone(),
        url: (*url).to_owned(),
    })
}

/// Looks at a script file that the pages in `folders` load, and at the modules that it imports.
pub fn in_file(script: &SitePath, folders: &BTreeSet<&str>, site: &SiteFiles) -> Option<ScriptUrl> {
    let mut seen = BTreeSet::from([script]);
    let mut waiting = vec![script];

    while let Some(file) = waiting.pop() {
        let text = site.text(file);
        let paths = quoted(&text);

        for path in paths.others {
            if folders.iter().any(|folder| names_asset(path, folder, site)) {
                return Some(ScriptUrl {
                    file: file.clone(),
                    url: path.to_owned(),
                });
            }
        }

        for import in paths.imports {
            if let Some(module) = site.asset_at(file.folder(), import, None)
                && seen.insert(module)
            {
                waiting.push(module);
            }
        }
    }
    None
}

/// The modules that a script imports.
pub fn imports(script: &str) -> Vec<&str> {
    quoted(script).imports
}

fn quoted(script: &str) -> Quoted<'_> {
    const QUOTES: [char; 3] = ['"', '\'', '`'];
    let is_in_path = |c: char| c.is_alphanumeric() || "/.-_~%@:".contains(c);

    let mut found = Quoted::default();
    for (offset, _) in script.match_indices(QUOTES) {
        let rest = after(script, offset + 1);
        let length = rest.find(|c| !is_in_path(c)).unwrap_or(rest.len());
        let path = before(rest, length);

        // A bare word is far more often a key or a class than a file.
        if !path.contains(['/', '.']) || !path.contains(char::is_alphanumeric) {
            continue;
        }

        let lead = before(script, offset).trim_end_matches([' ', '(']);
        if lead.ends_with("import") || lead.ends_with("from") {
            found.imports.push(path);
        } else {
            found.others.push(path);
        }
    }
    found
}

/// Whether `path` leads from `folder` to an asset, or is the start of such a path, as in
/// `"img/" + name`.
fn names_asset(path: &str, folder: &str, site: &SiteFiles) -> bool {
    if !Reference::new(path).is_relative() {
        return false;
    }

    let target = links::join(folder, &decode(path));
    if path.contains('/') {
        site.asset_starting_with(&target).is_some()
    } else {
        site.assets.contains(target.as_str())
    }
}
