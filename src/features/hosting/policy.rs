//! Keeps inline code allowed where a content security policy lists its hash and bob rewrites it.
//!
//! The new hash goes beside the old one. Only bob's own rewriting of a page earns one. Code that a
//! language file adds does not, since the policy is there to keep out code that its author has not seen.

use std::collections::{BTreeMap, BTreeSet};

use base64::prelude::{BASE64_STANDARD, Engine};
use rustc_hash::FxHashSet;
use sha2::{Digest, Sha256, Sha384, Sha512};

use super::inline_code::{self, CodeKind, FRAME_DEPTH, InlineCode};
use super::pattern::listed;
use crate::base::diagnostic::{Diagnostic, Diagnostics, abridged};
use crate::base::source::{SourceFile, Span, Splice, after, before, splice};
use crate::html::{Document, Element};

const POLICY_HEADER: &str = "content-security-policy";

/// The hash of some code in one spelling, such as `sha256-…=`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct CodeHash(String);

impl CodeHash {
    /// One for each algorithm that a policy may use.
    fn all_of(code: &InlineCode) -> Vec<Self> {
        if code.kind == CodeKind::Integrity {
            return code
                .text
                .split_ascii_whitespace()
                .filter_map(Self::parse)
                .collect();
        }

        let spelled = |algorithm: &str, digest: &[u8]| {
            Self(format!("{algorithm}-{}", BASE64_STANDARD.encode(digest)))
        };
        vec![
            spelled("sha256", &Sha256::digest(&code.text)),
            spelled("sha384", &Sha384::digest(&code.text)),
            spelled("sha512", &Sha512::digest(&code.text)),
        ]
    }

    /// Browsers also take the algorithm in capitals, and the digest in base64url or without padding.
    fn parse(written: &str) -> Option<Self> {
        let (algorithm, digest) = written.split_once('-')?;
        let algorithm = algorithm.to_ascii_lowercase();
        if !matches!(algorithm.as_str(), "sha256" | "sha384" | "sha512") {
            return None;
        }

        let mut digest = digest.replace('-', "+").replace('_', "/");
        while digest.len() % 4 != 0 {
            digest.push('=');
        }
        Some(Self(format!("{algorithm}-{digest}")))
    }
}

/// Each hash that a text has in single quotes, with its range.
fn hashes_in(text: &str) -> Vec<(CodeHash, Span)> {
    let mut found = Vec::new();
    for quoted in text.split('\'').skip(1) {
        // In a server's settings, the quotes may have backslashes.
        let written = quoted.trim_end_matches('\\');
        if let Some(hash) = CodeHash::parse(written)
            && let Some(span) = Span::locate(written, text)
        {
            found.push((hash, span));
        }
    }
    found
}

/// The hashes that some policies list.
#[derive(Clone, Debug, Default, Hash)]
pub struct Hashes(BTreeSet<CodeHash>);

impl Hashes {
    pub(super) fn add_listed_in(&mut self, text: &str) {
        self.0
            .extend(hashes_in(text).into_iter().map(|(hash, _)| hash));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn allow(&self, code: &InlineCode) -> bool {
        CodeHash::all_of(code)
            .iter()
            .any(|hash| self.0.contains(hash))
    }
}

/// The inline code of a page as its author wrote it.
pub struct SourceCode<'p> {
    page: &'p SourceFile,
    pieces: Vec<InlineCode>,
}

impl<'p> SourceCode<'p> {
    pub fn of(page: &'p SourceFile) -> Self {
        Self {
            page,
            pieces: inline_code::find(page),
        }
    }

    pub fn is_listed_in(&self, hashes: &Hashes) -> bool {
        self.pieces.iter().any(|code| hashes.allow(code))
    }

    /// `rewritten` is the page as bob writes it without a language file. It has the same pieces of
    /// code in the same order.
    pub fn new_hashes(&self, rewritten: String) -> NewHashes {
        self.paired_with(&inline_code::find(&self.page.with_text(rewritten)))
    }

    fn paired_with(&self, rewritten: &[InlineCode]) -> NewHashes {
        let mut new_hashes = NewHashes::default();
        for (old, new) in self.pieces.iter().zip(rewritten) {
            if old == new {
                continue;
            }
            // A new `integrity` has one hash, which stands in for all the old ones.
            let hashes = CodeHash::all_of(new).into_iter().cycle();
            for (old, new) in CodeHash::all_of(old).into_iter().zip(hashes) {
                new_hashes.0.entry(old).or_default().insert(new);
            }
        }
        new_hashes
    }

    /// The `built` page with new hashes in its own policies. `rewritten` is as for
    /// [`Self::new_hashes`], and `in_headers` are the hashes that the server sends.
    pub fn keep_allowed(
        &self,
        rewritten: String,
        built: String,
        in_headers: &Hashes,
        problems: &mut Diagnostics,
    ) -> String {
        let rewritten = inline_code::find(&self.page.with_text(rewritten));
        let built = self.page.with_text(built);

        let mut listed = in_headers.clone();
        listed.add_listed_in(built.text());
        self.warn_of_added_code(&rewritten, &built, &listed, problems);

        match self.paired_with(&rewritten).added_to_page(&built, 0) {
            Some(page) => page,
            None => built.into_text(),
        }
    }

    fn warn_of_added_code(
        &self,
        rewritten: &[InlineCode],
        built: &SourceFile,
        listed: &Hashes,
        problems: &mut Diagnostics,
    ) {
        let allowed = self.pieces.iter().filter(|code| listed.allow(code));
        let hashed_kinds: FxHashSet<_> = allowed.map(|code| code.kind).collect();
        let expected: FxHashSet<_> = rewritten.iter().collect();

        for code in inline_code::find(built) {
            if hashed_kinds.contains(&code.kind)
                && !expected.contains(&code)
                && !listed.allow(&code)
                && let Some(CodeHash(hash)) = CodeHash::all_of(&code).first()
            {
                let cause = format!(
                    "the Content-Security-Policy blocks code that a language file adds to this page: {}",
                    abridged(code.text.trim())
                );
                let hint = format!("if it is meant to run, add '{hash}' to the policy");
                problems.push(
                    Diagnostic::warning(cause)
                        .in_file(self.page.path())
                        .hint(hint),
                );
            }
        }
    }
}

/// Whether an element states a policy that lists hashes, or has a frame that may.
pub fn lists_hashes(element: Element) -> bool {
    if is_policy(element) {
        return !hashes_in(element.attribute("content").unwrap_or_default()).is_empty();
    }
    element.is("iframe")
        && element
            .attribute("srcdoc")
            .is_some_and(|frame| frame.to_ascii_lowercase().contains(POLICY_HEADER))
}

fn is_policy(element: Element) -> bool {
    element.is("meta") && element.attribute_is("http-equiv", POLICY_HEADER)
}

/// For the hash of some code in the source, those of its rewritten forms.
#[derive(Default)]
pub struct NewHashes(BTreeMap<CodeHash, BTreeSet<CodeHash>>);

impl NewHashes {
    pub fn merged(mut self, other: Self) -> Self {
        for (old, new) in other.0 {
            self.0.entry(old).or_default().extend(new);
        }
        self
    }

    /// The new hashes that the directives in a text lack, each list with the range of the old hash.
    fn missing_from(&self, text: &str) -> Vec<(Span, Vec<&str>)> {
        const DIRECTIVE_ENDS: [char; 3] = [';', ',', '\n'];

        let mut missing = Vec::new();
        for (old, span) in hashes_in(text) {
            let Some(new) = self.0.get(&old) else {
                continue;
            };
            let start = before(text, span.start()).rsplit(DIRECTIVE_ENDS).next();
            let end = after(text, span.end()).split(DIRECTIVE_ENDS).next();
            let is_listed =
                |hash: &str| start.into_iter().chain(end).any(|part| part.contains(hash));

            let mut hashes: Vec<&str> = new.iter().map(|CodeHash(hash)| hash.as_str()).collect();
            hashes.retain(|hash| !is_listed(hash));
            if !hashes.is_empty() {
                missing.push((span, hashes));
            }
        }
        missing
    }

    /// A policy, or a file that has policies, with the new hashes beside the old ones.
    pub(super) fn added_to(&self, text: &str) -> String {
        let mut splices = Vec::new();
        for (old, hashes) in self.missing_from(text) {
            let is_escaped = after(text, old.end()).starts_with('\\');
            let quote = if is_escaped { "\\'" } else { "'" };
            for hash in hashes {
                splices.push(Splice::insert(old.end(), format!("{quote} {quote}{hash}")));
            }
        }
        splice(text, splices)
    }

    /// There is none if the page's policies need no new hash.
    fn added_to_page(&self, page: &SourceFile, depth: usize) -> Option<String> {
        if self.0.is_empty() || depth > FRAME_DEPTH {
            return None;
        }
        let document = Document::parse(page).ok()?;

        let mut splices = Vec::new();
        for element in document.elements().filter(|&element| lists_hashes(element)) {
            let name = if is_policy(element) {
                "content"
            } else {
                "srcdoc"
            };
            let (Some(old), Some(tag)) = (element.written_attribute(name), element.start_tag())
            else {
                continue;
            };

            let new = if is_policy(element) {
                Some(self.added_to(&old))
            } else {
                self.added_to_page(&page.with_text(old.to_string()), depth + 1)
            };
            if let Some(new) = new.filter(|new| *new != old) {
                splices.push(tag.place(name).set(&new));
            }
        }
        (!splices.is_empty()).then(|| splice(page.text(), splices))
    }

    /// Names the new hashes that a file needs and bob cannot add to it.
    pub(super) fn warn_if_missing_from(&self, file: &SourceFile, problems: &mut Diagnostics) {
        for (old, hashes) in self.missing_from(file.text()) {
            let quoted: Vec<String> = hashes.iter().map(|hash| format!("'{hash}'")).collect();
            let cause =
                "this Content-Security-Policy blocks inline code in which bob rewrites URLs";
            let hint = format!(
                "add {} beside this hash, or move the code into a file",
                listed(quoted.iter().map(String::as_str))
            );
            problems.push(Diagnostic::warning(cause).at(file, old).hint(hint));
        }
    }
}
