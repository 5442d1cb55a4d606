//! Reads the numbers of a text, and puts a source's new numbers into its translation.
//!
//! "Handbuch zu Kettle 1.1" becomes "Handbuch zu Kettle 1.2" when "Kettle 1.1 manual" does. Nobody
//! reviews the result, so each of these is a reason to refuse:
//!
//! | Reason | Example |
//! |---|---|
//! | The new number has other separators | `5` becomes `5.5`, which German spells `5,5` |
//! | It takes another plural form in either language | `4` becomes `5` in Polish |
//! | Equal numbers of the source go different ways | "2 of 2" becomes "2 of 3" |
//! | The translation spells the old number otherwise, or not as often | `1,1` for `1.1` |
//! | It has a number that the source lacks, which may follow from the old one | "5 Meilen (8 km)" |
//! | It joins an ending to the number that the source does not | "2nd", "3'te" |
//! | The text has more than 50 numbers | a table in a `pre` |

use fixed_decimal::Decimal;

use super::similarity::is_written_without_spaces;
use crate::base::language::Language;
use crate::base::source::{after, before};

/// How many digits stand between two separators of thousands.
const GROUP_LENGTH: usize = 3;
/// These separate decimals in one language, and thousands in another.
const POINTS: [char; 2] = ['.', ','];
/// These separate thousands, if a group of digits follows.
const GROUP_SEPARATORS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];
/// What may stand between a number and its ending, as in Turkish, Hungarian and Finnish.
const JOINERS: [char; 4] = ['\'', '’', '-', ':'];
/// Numbers are compared pair by pair, and a text with more of them than this is hardly a sentence.
const MOST_NUMBERS: usize = 50;

/// A text that is cut at its numbers. The digits of placeholders and variables are no numbers.
pub struct Numbered<'t> {
    numbers: Vec<&'t str>,
    /// What stands before each number, and at last what follows them all.
    wording: Vec<&'t str>,
}

impl<'t> Numbered<'t> {
    pub fn read(mut text: &'t str) -> Self {
        let mut numbers = Vec::new();
        let mut wording = Vec::new();

        while let Some(start) = start_of_number(text) {
            let rest = after(text, start);
            let length = length_of_number(rest);
            wording.push(before(text, start));
            numbers.push(before(rest, length));
            text = after(rest, length);
        }
        wording.push(text);
        Self { numbers, wording }
    }

    pub fn has_numbers(&self) -> bool {
        !self.numbers.is_empty()
    }

    pub fn numbers(&self) -> &[&'t str] {
        &self.numbers
    }

    pub fn wording(&self) -> &[&'t str] {
        &self.wording
    }

    /// This translation of `old` as one of `new`, which has the same wording. There is none if a
    /// row of the table above fits.
    pub fn renumbered(
        &self,
        old: &Numbered,
        new: &Numbered,
        languages: [&Language; 2],
    ) -> Option<String> {
        let is_too_long = old.numbers.len().max(self.numbers.len()) > MOST_NUMBERS;
        if is_too_long || old.numbers == new.numbers || !self.has_only_numbers_of(old) {
            return None;
        }

        let mut replacements = Vec::new();
        for (&from, &to) in old.numbers.iter().zip(&new.numbers) {
            if replacements
                .iter()
                .any(|&(earlier, other)| earlier == from && other != to)
            {
                return None;
            }
            let is_safe = || is_exchangeable(from, to, languages) && self.holds_plainly(from, old);
            if from != to && !is_safe() {
                return None;
            }
            replacements.push((from, to));
        }

        let mut text = String::new();
        for (position, words) in self.wording.iter().enumerate() {
            text += words;
            if let Some(&number) = self.numbers.get(position) {
                let replacement = replacements.iter().find(|(from, _)| *from == number);
                text += replacement.map_or(number, |(_, to)| to);
            }
        }
        Some(text)
    }

    /// Whether each of its numbers is one of the source's, with whatever separators.
    fn has_only_numbers_of(&self, source: &Numbered) -> bool {
        let mut left: Vec<String> = source.numbers.iter().map(|number| digits(number)).collect();

        for number in &self.numbers {
            let own = digits(number);
            let Some(position) = left.iter().position(|other| *other == own) else {
                return false;
            };
            left.swap_remove(position);
        }
        true
    }

    /// Whether it has a number as often as the source does, and with no ending of its own.
    fn holds_plainly(&self, number: &str, source: &Numbered) -> bool {
        let own = self.endings_of(number);
        let in_source = source.endings_of(number);

        let is_plain = |ending: &&str| ending.is_empty() || in_source.contains(ending);
        own.len() == in_source.len() && own.iter().all(is_plain)
    }

    /// The letters that are joined to each occurrence of a number.
    fn endings_of(&self, number: &str) -> Vec<&'t str> {
        let is_in_ending = |c: char| c.is_alphabetic() && !is_written_without_spaces(c);

        let mut endings = Vec::new();
        for (own, following) in self.numbers.iter().zip(self.wording.iter().skip(1)) {
            if *own == number {
                let rest = following.strip_prefix(JOINERS).unwrap_or(following);
                let length = rest.len() - rest.trim_start_matches(is_in_ending).len();
                endings.push(before(rest, length));
            }
        }
        endings
    }
}

/// Where the first digit outside `<…>` and `{…}` is.
fn start_of_number(text: &str) -> Option<usize> {
    let mut closer = None;

    for (at, c) in text.char_indices() {
        let is_label_next =
            || after(text, at + 1).starts_with(|next: char| !next.is_numeric() && next != ' ');
        match closer {
            Some(awaited) if c == awaited => closer = None,
            Some(_) => {}
            None if c == '{' => closer = Some('}'),
            None if c == '<' && is_label_next() => closer = Some('>'),
            None if c.is_numeric() => return Some(at),
            None => {}
        }
    }
    None
}

/// The length of the number that a text starts with, with all its separators.
fn length_of_number(text: &str) -> usize {
    let mut rest = text.trim_start_matches(char::is_numeric);

    loop {
        let leading_digits = |text: &str| text.chars().take_while(|c| c.is_numeric()).count();
        let next = match (
            rest.strip_prefix(POINTS),
            rest.strip_prefix(GROUP_SEPARATORS),
        ) {
            (Some(next), _) if leading_digits(next) > 0 => next,
            (_, Some(next)) if leading_digits(next) == GROUP_LENGTH => next,
            _ => return text.len() - rest.len(),
        };
        rest = next.trim_start_matches(char::is_numeric);
    }
}

fn digits(number: &str) -> String {
    number.matches(char::is_numeric).collect()
}

/// Whether one number can take another's place without a change to its spelling or to any word.
fn is_exchangeable(old: &str, new: &str, languages: [&Language; 2]) -> bool {
    let is_separator = |c: char| !c.is_numeric();
    let has_same_separators = old.matches(is_separator).eq(new.matches(is_separator));
    if !has_same_separators || !digits(old).is_ascii() || !digits(new).is_ascii() {
        return false;
    }

    // `1,000` may be a thousand or one, so no reading may change its plural form.
    for reading in [as_whole_number, as_fraction] {
        if let Some(old) = reading(old)
            && let Some(new) = reading(new)
            && !languages
                .iter()
                .all(|language| language.counts_alike(&old, &new))
        {
            return false;
        }
    }
    true
}

/// The value of a number whose separators, if any, could be those of thousands.
fn as_whole_number(number: &str) -> Option<Decimal> {
    let mut later_groups = number.split(|c: char| !c.is_numeric()).skip(1);
    if later_groups.any(|group| group.len() != GROUP_LENGTH) {
        return None;
    }
    digits(number).parse().ok()
}

/// The value of a number whose last point could be the decimal one. `1.2.3` has none.
fn as_fraction(number: &str) -> Option<Decimal> {
    let (whole, fraction) = number.rsplit_once(POINTS)?;
    let whole = as_whole_number(whole)?;
    format!("{whole}.{}", digits(fraction)).parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn carried(tag: &str, old: &str, new: &str, translation: &str) -> Option<String> {
        let old = Numbered::read(old);
        let new = Numbered::read(new);
        assert_eq!(old.wording(), new.wording());

        let languages = [&Language::english(), &tag.parse().unwrap()];
        Numbered::read(translation).renumbered(&old, &new, languages)
    }

    #[test]
    fn numbers_that_the_translation_holds_plainly_are_exchanged() {
        for [tag, old, new, translation, expected] in [
            ["de", "Kettle 1.1.", "Kettle 1.2.", "Zu 1.1.", "Zu 1.2."],
            ["de", "v1.9.3", "v1.10.0", "v1.9.3", "v1.10.0"],
            ["de", "2 of 3", "3 of 4", "Von 3: 2", "Von 4: 3"],
            ["de", "2 by 2", "3 by 3", "2 mal 2", "3 mal 3"],
            ["de", "2 for 3.50", "4 for 3.50", "2 für 3,50", "4 für 3,50"],
            [
                "de",
                "<b2>2</b2> {a2}",
                "<b2>3</b2> {a2}",
                "{a2} <b2>2</b2>",
                "{a2} <b2>3</b2>",
            ],
            ["de", "Under <5kg", "Under <6kg", "Unter 5kg", "Unter 6kg"],
            ["pl", "5 mugs", "6 mugs", "5 kubków", "6 kubków"],
            ["ja", "5 mugs", "6 mugs", "5個", "6個"],
        ] {
            assert_eq!(
                carried(tag, old, new, translation).as_deref(),
                Some(expected)
            );
        }
    }

    #[test]
    fn a_doubt_leaves_the_translation_to_a_person() {
        for [tag, old, new, translation] in [
            ["de", "5 kg", "5.5 kg", "5 kg"],
            ["pl", "4 mugs", "5 mugs", "4 kubki"],
            ["ja", "1 sheep", "2 sheep", "羊1匹"],
            ["ru", "1,001 mugs", "1,005 mugs", "1,001 кружка"],
            ["fr", "1.5 kg", "2.5 kg", "1.5 kilo"],
            ["pt-PT", "Left: 2", "Left: 1", "Restam 2"],
            ["de", "2 of 2", "2 of 3", "2 von 2"],
            ["de", "1.1 kg", "1.2 kg", "1,1 kg"],
            ["de", "3 mugs", "4 mugs", "Drei Becher"],
            ["de", "3 mugs", "4 mugs", "13 Becher"],
            ["fr", "2 in 2,000", "3 in 2,000", "Deux sur 2 000"],
            ["de", "5 miles", "6 miles", "5 Meilen (8 km)"],
            ["ja", "May 5", "May 6", "5月5日"],
            ["ar", "3 mugs", "4 mugs", "٣ أكواب"],
            ["tr", "At 3", "At 6", "Saat 3'te"],
            ["de", "<b2>2</b2>", "<b2>3</b2>", "<b2>zwei</b2>"],
        ] {
            assert_eq!(carried(tag, old, new, translation), None, "{translation}");
        }
    }
}
