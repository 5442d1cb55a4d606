//! Mends the URLs in what esbuild made, so that they lead to their files from any page.
//!
//! esbuild writes an imported image as `"./logo-HASH.png"`. In a style sheet that starts from the
//! sheet. In a script it is only a string, which the browser would resolve against the page, so it
//! becomes `(__bobFolder+"logo-HASH.png")`, and the script starts by finding its own folder. No
//! line is added before the code, so source maps stay right.

use std::path::Path;

use super::esbuild::Asset;
use super::request::ScriptFormat;
use crate::base::source::{Span, Splice, after, splice};
use crate::files::SitePath;
use crate::links::{self, Reference, Syntax, decode};
use crate::routes::BaseUrl;

/// The variable that holds the address of the script's folder.
const FOLDER: &str = "__bobFolder";
/// Cuts an address down to its folder. `new URL` will not do, as a script may have its own `URL`.
const TO_FOLDER: &str = r#".split(/[?#]/)[0].replace(/[^\/]*$/,"")"#;
/// The address of a classic script. A worker has no document, and its location is the script.
const CLASSIC_ADDRESS: &str = "((self.document&&document.currentScript||{}).src||location.href)";

/// A script in which each asset has an absolute URL.
pub fn in_script(code: &str, assets: &[Asset], format: ScriptFormat) -> String {
    let mut splices = Vec::new();
    for mention in mentions(code, assets) {
        let expression = format!("({FOLDER}+\"{}\")", mention.url);
        splices.push(Splice::new(mention.string, expression));
    }
    if splices.is_empty() {
        return code.to_owned();
    }

    // A `#!` line must stay the first.
    let start = match code.find('\n') {
        Some(line_end) if code.starts_with("#!") => line_end + 1,
        _ => 0,
    };
    match format {
        ScriptFormat::Module => {
            let declaration = format!("var {FOLDER}=import.meta.url{TO_FOLDER};");
            splices.push(Splice::insert(start, declaration));
        }
        // `currentScript` is set only while the script first runs, so it cannot be read later.
        ScriptFormat::Iife => {
            splices.push(Splice::insert(start, format!("(function({FOLDER}){{")));
            let call = format!("}})({CLASSIC_ADDRESS}{TO_FOLDER});\n");
            splices.push(Splice::insert(code.len(), call));
        }
    }
    splice(code, splices)
}

/// A style sheet in which the name of each asset is spelled as a URL needs it.
pub fn in_style(code: &str, assets: &[Asset]) -> String {
    let mut splices = Vec::new();
    for mention in mentions(code, assets) {
        let string = format!("\"./{}\"", mention.url);
        splices.push(Splice::new(mention.string, string));
    }
    splice(code, splices)
}

/// A style sheet for a site that is published below the root of its host. As in a page,
/// `/img/a.png` becomes `/docs/img/a.png` if `input` has that file.
pub fn below_base(code: &str, base_url: &BaseUrl, input: &Path) -> String {
    let is_in_site = |path: &str| has_file(input, path);
    let prefix = prefix_of(base_url);

    let mut splices = Vec::new();
    for span in links::urls_in(&masked(code), Syntax::Css) {
        let url = unescaped(span.of(code));
        let path = Reference::new(&url).path;

        let is_as_published = base_url.strip_path(path).is_some_and(is_in_site);
        if !is_as_published && path.strip_prefix('/').is_some_and(is_in_site) {
            splices.push(Splice::insert(span.start(), prefix.clone()));
        }
    }
    splice(code, splices)
}

/// A style sheet that is right for `base_url`, made right for the path of another host. Where that
/// is `/de/`, `/docs/img/a.png` becomes `/de/img/a.png` if `input` has that file.
pub fn on_host(code: &str, base_url: &BaseUrl, host: &BaseUrl, input: &Path) -> String {
    let prefix = prefix_of(host);
    let depth = base_url.path().matches('/').count() - 1;

    let mut splices = Vec::new();
    for span in links::urls_in(&masked(code), Syntax::Css) {
        let written = span.of(code);
        let url = unescaped(written);
        let inside = base_url.strip_path(Reference::new(&url).path);

        // The old path is measured in slashes, as it may be written with escapes.
        if inside.is_some_and(|path| has_file(input, path))
            && let Some((length, _)) = written.match_indices('/').nth(depth)
        {
            let old_prefix = Span::new(span.start(), span.start() + length);
            splices.push(Splice::new(old_prefix, prefix.clone()));
        }
    }
    splice(code, splices)
}

/// Whether a URL path leads to a file in `folder`.
fn has_file(folder: &Path, path: &str) -> bool {
    let file = decode(path).parse::<SitePath>();
    file.is_ok_and(|file| file.under(folder).is_file())
}

/// The path of an address without its last slash. A bracket or quote in it is encoded, since that
/// would end the `url()`.
fn prefix_of(address: &BaseUrl) -> String {
    let root = decode(address.path());
    links::encode(root.trim_end_matches('/')).into_owned()
}

/// A style sheet with underscores in place of its escapes, at the same offsets. The search for URLs
/// passes over those that have an escape.
fn masked(code: &str) -> String {
    let mut splices = Vec::new();
    let mut done = 0;

    for (start, _) in code.match_indices('\\') {
        // The second backslash of `\\` starts no escape.
        if start < done {
            continue;
        }
        done = start + 1 + escape_length(after(code, start + 1));
        splices.push(Splice::new(
            Span::new(start, done),
            "_".repeat(done - start),
        ));
    }
    splice(code, splices)
}

/// How much of the text after a backslash belongs to the escape: one character, or a hexadecimal
/// number and the space that may end it.
fn escape_length(text: &str) -> usize {
    let digits = text.bytes().take_while(u8::is_ascii_hexdigit).count();
    if digits == 0 {
        return text.chars().next().map_or(0, char::len_utf8);
    }
    digits + usize::from(after(text, digits).starts_with(' '))
}

/// A URL without the escapes of CSS, in which esbuild writes all that is not ASCII.
fn unescaped(written: &str) -> String {
    let quoted = format!("\"{written}\"");
    match cssparser::Parser::new(&quoted).expect_string() {
        Ok(url) => url.to_string(),
        Err(_) => written.to_owned(),
    }
}

/// A string in which esbuild names an asset.
struct Mention {
    /// The string with its quotes.
    string: Span,
    /// The asset's encoded name, with any query and fragment.
    url: String,
}

/// esbuild copies a file's name into the code as it is, without escaping it.
fn mentions(code: &str, assets: &[Asset]) -> Vec<Mention> {
    let mut mentions = Vec::new();
    for asset in assets {
        let opening = format!("\"./{}", asset.name);

        for (start, _) in code.match_indices(&opening) {
            let name_end = start + opening.len();
            let Some((suffix, _)) = after(code, name_end).split_once('"') else {
                continue;
            };
            if suffix.is_empty() || suffix.starts_with(['?', '#']) {
                mentions.push(Mention {
                    string: Span::new(start, name_end + suffix.len() + 1),
                    url: format!("{}{suffix}", links::encode(&asset.name)),
                });
            }
        }
    }
    mentions
}
