//! Spells a masked message in Apertium's raw stream, and reads the answer.
//!
//! ```text
//! message   The <b1>red</b1> car of {name}
//! stream    The [[t:p:0]]red[[/]] car of ZQX1Q.[]
//! answer    El coche [[t:p:0]]rojo[[/]] de ZQX1Q.[]
//! ```
//!
//! `[[…]]` binds a mark to words, and `[…]` passes through where it stands. An atom becomes a word
//! that no dictionary has. `.[]` ends the sentence, and is taken off again.

use std::collections::BTreeMap;

use crate::base::source::{after, before};
use crate::engines::engine::Answer;
use crate::engines::mask::{Masked, MaskedPiece};

const ATOM_START: &str = "ZQX";
const ATOM_END: char = 'Q';
const SENTENCE_END: &str = ".[]";
const BINDING: &str = "t:p:";

/// The characters that have a meaning in the stream.
const SPECIAL: [char; 11] = ['\\', '[', ']', '^', '$', '/', '@', '<', '>', '{', '}'];

/// How the pairs of a message are sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pairs {
    /// They move with their words, but are lost if those are, and may come to overlap.
    WithTheirWords,
    /// They survive, but may end up around other words.
    InPlace,
}

pub(super) fn write(masked: &Masked, pairs: Pairs) -> String {
    let mut stream = String::new();
    let mut open = Vec::new();

    for (index, piece) in masked.pieces.iter().enumerate() {
        match (piece, pairs) {
            (MaskedPiece::Open(number), Pairs::InPlace) => stream += &format!("[({number}]"),
            (MaskedPiece::Close(number), Pairs::InPlace) => stream += &format!("[){number}]"),
            (MaskedPiece::Open(number), Pairs::WithTheirWords) => {
                open.push(format!("{BINDING}{number}"))
            }
            (MaskedPiece::Close(_), Pairs::WithTheirWords) => {
                open.pop();
            }
            (MaskedPiece::Text(text), _) => push_bound(&mut stream, &escaped(text), &open),
            (MaskedPiece::Atom(number), _) => {
                let padding = Padding::of(masked, index);
                let before = if padding.is_before { " " } else { "" };
                let after = if padding.is_after { " " } else { "" };
                let word = format!("{before}{ATOM_START}{number}{ATOM_END}{after}");
                push_bound(&mut stream, &word, &open);
            }
        }
    }
    stream + SENTENCE_END
}

fn push_bound(stream: &mut String, text: &str, bindings: &[String]) {
    if bindings.is_empty() {
        *stream += text;
    } else {
        *stream += &format!("[[{}]]{text}[[/]]", bindings.join("; "));
    }
}

fn escaped(text: &str) -> String {
    let mut stream = String::new();
    for c in text.chars() {
        match c {
            // The last stage takes `~` for a mark of its own, and line ends must not join words.
            '~' | '\n' | '\t' => stream += &format!("[{c}]"),
            '\0' => {}
            _ if SPECIAL.contains(&c) => stream += &format!("\\{c}"),
            _ => stream.push(c),
        }
    }
    stream
}

/// The sides on which an atom needs a space, so as not to become part of a word.
#[derive(Clone, Copy, Default)]
struct Padding {
    is_before: bool,
    is_after: bool,
}

impl Padding {
    fn of(masked: &Masked, index: usize) -> Self {
        let is_content =
            |piece: &&MaskedPiece| matches!(piece, MaskedPiece::Text(_) | MaskedPiece::Atom(_));
        let previous = masked.pieces.iter().take(index).rfind(is_content);
        let next = masked.pieces.iter().skip(index + 1).find(is_content);

        Self {
            is_before: match previous {
                Some(MaskedPiece::Text(text)) => text.ends_with(char::is_alphanumeric),
                other => other.is_some(),
            },
            is_after: match next {
                Some(MaskedPiece::Text(text)) => text.starts_with(char::is_alphanumeric),
                other => other.is_some(),
            },
        }
    }
}

/// A piece of an answer, and the pairs that are bound to it.
struct Bound {
    piece: MaskedPiece<'static>,
    pairs: Vec<usize>,
}

pub(super) fn read(masked: &Masked, answer: &str) -> Answer {
    let Some((words, rest)) = answer.rsplit_once("[]") else {
        return Err("Apertium lost the end of the text".to_owned());
    };
    let words = words.strip_suffix('.').unwrap_or(words);

    let mut pieces = split(&format!("{words}{rest}"));
    remove_padding(masked, &mut pieces);
    masked.restore(&with_pairs(pieces))
}

fn split(answer: &str) -> Vec<Bound> {
    let mut pieces = Vec::new();
    let mut pairs = Vec::new();
    let mut text = String::new();
    let mut rest = answer;

    while let Some(c) = rest.chars().next() {
        let mut next_pairs = None;
        let mut piece = None;

        if let Some((binding, following)) = enclosed(rest, "[[", "]]") {
            let numbers = binding.split(';').map(str::trim);
            let numbers = numbers.filter_map(|one| one.strip_prefix(BINDING)?.parse().ok());
            next_pairs = Some(numbers.collect());
            rest = following;
        } else if let Some((blank, following)) = enclosed(rest, "[", "]") {
            piece = pair_in_place(blank);
            if piece.is_none() {
                text += blank;
            }
            rest = following;
        } else if let Some((number, following)) = atom_at(rest) {
            piece = Some(MaskedPiece::Atom(number));
            rest = following;
        } else {
            if c == '\\' {
                rest = after(rest, 1);
            }
            let length = rest.chars().next().map_or(0, char::len_utf8);
            text += before(rest, length);
            rest = after(rest, length);
        }

        let is_text_over = piece.is_some() || next_pairs.is_some() || rest.is_empty();
        let mut push = |piece| {
            let pairs = pairs.clone();
            pieces.push(Bound { piece, pairs });
        };
        if is_text_over && !text.is_empty() {
            push(MaskedPiece::Text(std::mem::take(&mut text).into()));
        }
        if let Some(piece) = piece {
            push(piece);
        }
        if let Some(next) = next_pairs {
            pairs = next;
        }
    }
    pieces
}

/// What stands between `start` and `end` at the start of `text`, and what follows.
fn enclosed<'t>(text: &'t str, start: &str, end: &str) -> Option<(&'t str, &'t str)> {
    text.strip_prefix(start)?.split_once(end)
}

fn pair_in_place(blank: &str) -> Option<MaskedPiece<'static>> {
    if let Some(number) = blank.strip_prefix('(') {
        return number.parse().ok().map(MaskedPiece::Open);
    }
    blank
        .strip_prefix(')')?
        .parse()
        .ok()
        .map(MaskedPiece::Close)
}

/// The number of the atom that `text` starts with, and what follows. Its case may have changed.
fn atom_at(text: &str) -> Option<(usize, &str)> {
    let (start, from_number) = text.split_at_checked(ATOM_START.len())?;
    if !start.eq_ignore_ascii_case(ATOM_START) {
        return None;
    }

    let from_end = from_number.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = before(from_number, from_number.len() - from_end.len());
    let following = from_end.strip_prefix([ATOM_END, ATOM_END.to_ascii_lowercase()])?;
    Some((number.parse().ok()?, following))
}

fn remove_padding(masked: &Masked, pieces: &mut [Bound]) {
    let mut paddings = BTreeMap::new();
    for (index, piece) in masked.pieces.iter().enumerate() {
        if let MaskedPiece::Atom(number) = piece {
            paddings.insert(*number, Padding::of(masked, index));
        }
    }
    let padding_of = |number| paddings.get(&number).copied().unwrap_or_default();

    let mut is_padding = false;
    for bound in pieces.iter_mut() {
        match &mut bound.piece {
            MaskedPiece::Atom(number) => is_padding = padding_of(*number).is_after,
            MaskedPiece::Text(text) if is_padding => {
                *text = text.trim_start_matches(' ').to_owned().into();
                is_padding = text.is_empty();
            }
            _ => {}
        }
    }

    is_padding = false;
    for bound in pieces.iter_mut().rev() {
        match &mut bound.piece {
            MaskedPiece::Atom(number) => is_padding = padding_of(*number).is_before,
            MaskedPiece::Text(text) if is_padding => {
                *text = text.trim_end_matches(' ').to_owned().into();
                is_padding = text.is_empty();
            }
            _ => {}
        }
    }
}

/// Puts each pair around all from the first to the last piece that it is bound to. Of two pairs
/// around the same pieces, the outer one has the lower number, as in the source.
fn with_pairs(pieces: Vec<Bound>) -> Vec<MaskedPiece<'static>> {
    let mut last_of_pair = BTreeMap::new();
    for (index, bound) in pieces.iter().enumerate() {
        for &pair in &bound.pairs {
            last_of_pair.insert(pair, index);
        }
    }

    let mut result = Vec::new();
    // Each open pair has its number, and the index of its last piece.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (index, bound) in pieces.into_iter().enumerate() {
        let mut starting = Vec::new();
        for pair in bound.pairs {
            if let Some(last) = last_of_pair.remove(&pair) {
                starting.push((pair, last));
            }
        }
        starting.sort_by_key(|&(pair, last)| (std::cmp::Reverse(last), pair));
        result.extend(starting.iter().map(|&(pair, _)| MaskedPiece::Open(pair)));
        open.extend(starting);

        result.push(bound.piece);

        // Pairs that overlap are closed out of turn, for which the check refuses the answer.
        for &(pair, last) in open.iter().rev() {
            if last == index {
                result.push(MaskedPiece::Close(pair));
            }
        }
        open.retain(|&(_, last)| last != index);
    }
    result
}
