//! Chooses the fastest way to parse a file. All three ways give the same tree.
//!
//! A large file is parsed only where it changed if an earlier version is at hand, and otherwise in
//! parallel parts. A small file, or one that cannot be split, is parsed whole. Only that last way
//! reports problems: the others give up at the first.

use super::document::Document;
use super::load::load_whole;
use super::parts::{NotSeparable, PART_BYTES, load_in_parts};
use super::reparse::load_edited;
use super::tree::Tree;
use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::source::SourceFile;

impl Document {
    /// Returns the first error in the file, and records any warnings.
    pub fn parse(file: SourceFile, problems: &mut Diagnostics) -> Result<Self> {
        Self::reparse(file, None, problems)
    }

    /// Like [`Self::parse`], but reuses what is unchanged since an `earlier` version of the file.
    pub fn reparse(
        file: SourceFile,
        earlier: Option<&Self>,
        problems: &mut Diagnostics,
    ) -> Result<Self> {
        let is_large = file.text().len() > 2 * PART_BYTES;
        if is_large && let Ok(tree) = load_large(&file, earlier) {
            return Ok(Self {
                file,
                tree,
                is_in_parts: true,
            });
        }

        let tree = load_whole(&file, problems)?;
        Ok(Self {
            file,
            tree,
            is_in_parts: false,
        })
    }
}

fn load_large(file: &SourceFile, earlier: Option<&Document>) -> Result<Tree, NotSeparable> {
    if let Some(earlier) = earlier
        && earlier.is_in_parts
        && let Ok(tree) = load_edited(earlier, file)
    {
        return Ok(tree);
    }
    load_in_parts(file)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::source::Span;
    use crate::yaml::Value;

    fn parse(text: String, earlier: Option<&Document>) -> Result<Document> {
        let file = SourceFile::new("de.yaml", text);
        Document::reparse(file, earlier, &mut Diagnostics::default())
    }

    /// A file of 2,000 pages, each with a comment and an escape.
    fn large_file() -> String {
        let filler = "x".repeat(200);
        let mut text = String::from("# top\n");
        for number in 0..2000 {
            text += &format!("p{number}.html:  # remark\n  text:\n");
            text += &format!("    - {{id: a, text: \"tab\\t{number} {filler}\"}}\n");
        }
        text
    }

    fn spans_and_sizes(tree: &Tree) -> Vec<(Span, u32)> {
        let nodes = tree.nodes.values();
        nodes.map(|node| (node.span, node.size)).collect()
    }

    fn assert_as_if_whole(document: &Document) {
        let file = document.file().clone();
        let tree = load_whole(&file, &mut Diagnostics::default()).unwrap();
        let whole = Document {
            file,
            tree,
            is_in_parts: false,
        };

        // `assert_eq!` would print both trees, which are very large.
        assert!(spans_and_sizes(&whole.tree) == spans_and_sizes(&document.tree));
        assert!(whole.tree.comments == document.tree.comments);
        assert!(Value::of(whole.root()) == Value::of(document.root()));
    }

    #[test]
    fn parts_and_edits_give_the_tree_of_the_whole_file() {
        let text = large_file();
        let first = parse(text.clone(), None).unwrap();
        assert!(first.is_in_parts);
        assert_as_if_whole(&first);

        let edits_that_stay_in_parts = [
            ("# top", "# a longer top"),
            ("t900 ", "t900 é"),
            ("t1999 x", "t"),
            (
                "p900.html:  # remark\n  text:",
                "  more: of the page before\n  other:",
            ),
            ("p0.html:", "new.html: x\np0.html:"),
        ];
        for (old, new) in edits_that_stay_in_parts {
            let edited = parse(text.replacen(old, new, 1), Some(&first)).unwrap();
            assert!(edited.is_in_parts, "{new}");
            assert_as_if_whole(&edited);
        }

        let with_alias = text.replacen("p900.html:", "a: &a x\nb: *a\np900.html:", 1);
        let edited = parse(with_alias, Some(&first)).unwrap();
        assert!(!edited.is_in_parts);
        assert_as_if_whole(&edited);

        let with_repeated_key = text.replace("p1999.html", "p0.html");
        let error = parse(with_repeated_key, Some(&first)).unwrap_err();
        assert_eq!(
            error.cause,
            "`p0.html` has two values, on line 2 and on line 5999"
        );
    }
}
