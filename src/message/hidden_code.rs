//! Respells a stored source and its translation as they read with `code_placeholders`, so that
//! turning the setting on needs no translator.
//!
//! ```text
//! Call <code1>f(<b2>x</b2>)</code1> <i3>now</i3>     Call <code1/> <i2>now</i2>
//! <i3>Nun</i3> <code1>f(<b2>x</b2>)</code1> rufen    <i2>Nun</i2> <code1/> rufen
//! ```

use rustc_hash::FxHashMap;

use super::elements;
use super::placeholder::{PlaceholderTag, TagSpelling, name_in, next_tag};

/// A source and its translation in which each piece of code is a single placeholder.
#[derive(Debug, PartialEq, Eq)]
pub struct Respelled {
    pub source: String,
    pub translation: String,
    /// The translator had changed the code, or moved markup out of it, which can no longer be said.
    pub drops_an_edit: bool,
}

/// What becomes of one placeholder of the old source.
struct Renumbered<'t> {
    label: String,
    /// What it held, if it is code.
    code: Option<&'t str>,
}

/// Nothing if the source shows no code.
pub fn respell(source: &str, translation: &str) -> Option<Respelled> {
    let labels = renumber(source);
    if labels.values().all(|label| label.code.is_none()) {
        return None;
    }

    let (source, _) = rewrite(source, &labels);
    let (translation, drops_an_edit) = rewrite(translation, &labels);
    Some(Respelled {
        source,
        translation,
        drops_an_edit,
    })
}

/// The placeholders of a source by their old labels, without those inside code.
fn renumber(source: &str) -> FxHashMap<&str, Renumbered<'_>> {
    let mut labels = FxHashMap::default();
    let mut rest = source;

    while let Some(found) = next_tag(rest) {
        let tag = found.tag;
        rest = found.following;
        if tag.form == TagSpelling::Close {
            continue;
        }

        let name = name_in(tag.label);
        let mut code = None;
        if elements::CODE.contains(&name)
            && let Some((content, after_code)) = split_at_end_of(&tag, rest)
        {
            code = Some(content);
            rest = after_code;
        }

        let label = format!("{name}{}", labels.len() + 1);
        labels.insert(tag.label, Renumbered { label, code });
    }
    labels
}

/// The text with the new labels, and whether it differed from the source in more than that.
fn rewrite(text: &str, labels: &FxHashMap<&str, Renumbered>) -> (String, bool) {
    let mut out = String::new();
    let mut drops_an_edit = false;
    let mut rest = text;

    while let Some(found) = next_tag(rest) {
        let tag = found.tag;
        out.push_str(found.preceding);
        rest = found.following;

        let Some(new) = labels.get(tag.label) else {
            out.push_str(tag.spelling);
            drops_an_edit = true;
            continue;
        };

        if let Some(code) = new.code
            && let Some((content, after_code)) = split_at_end_of(&tag, rest)
        {
            out.extend(["<", &new.label, "/>"]);
            drops_an_edit |= content != code;
            rest = after_code;
        } else {
            out.push_str(&tag.spelling.replacen(tag.label, &new.label, 1));
        }
    }

    out.push_str(rest);
    (out, drops_an_edit)
}

/// The code behind each label, as a note tells it in sentences such as ``<code1/> is `f(x)`.`` A
/// text that stands in several places may have several for one label.
pub(super) fn code_in_note(note: &str) -> FxHashMap<&str, String> {
    let mut codes = FxHashMap::<&str, String>::default();
    let mut rest = note;

    while let Some(found) = next_tag(rest) {
        rest = found.following;
        if let Some(from_code) = rest.strip_prefix(" is `")
            && let Some((code, following)) = from_code.split_once("`.")
        {
            codes.entry(found.tag.label).or_default().push_str(code);
            rest = following;
        }
    }
    codes
}

/// Splits the text after an opening tag at its closing one.
fn split_at_end_of<'t>(tag: &PlaceholderTag, text: &'t str) -> Option<(&'t str, &'t str)> {
    text.split_once(&format!("</{}>", tag.label))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn later_placeholders_take_the_numbers_of_those_inside_code() {
        let respelled = respell(
            "Call <code1>f(<b2>x</b2>)</code1> <i3>now</i3><br4/>",
            "<i3>Nun</i3><br4/> <code1>f(<b2>x</b2>)</code1> rufen",
        );

        let expected = Respelled {
            source: "Call <code1/> <i2>now</i2><br3/>".to_owned(),
            translation: "<i2>Nun</i2><br3/> <code1/> rufen".to_owned(),
            drops_an_edit: false,
        };
        assert_eq!(respelled, Some(expected));
    }

    #[test]
    fn translated_code_is_an_edit_and_a_text_without_code_stays() {
        let respelled = respell("Hit <kbd1>Ctrl</kbd1>", "Drücke <kbd1>Strg</kbd1>");

        assert!(respelled.unwrap().drops_an_edit);
        assert_eq!(respell("Hit <b1>it</b1><code2/>", "Los"), None);
    }
}
