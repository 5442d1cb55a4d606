//! Shields the rules that were written for right-to-left pages, such as `[dir="rtl"] nav { … }`.
//!
//! rtlcss would mirror them like any other, and so undo the work of a theme that has rules for both
//! directions. A `/*rtl:ignore*/` before each prevents that, and rtlcss removes it again.

use cssparser::{ParseError, Parser, Token};

use crate::base::limits;
use crate::base::source::{Splice, splice};

const IGNORE: &str = "/*rtl:ignore*/";

/// What selects right-to-left pages, in lower case and without quotes and spaces.
const SELECTORS: [&str; 2] = ["[dir=rtl]", ":dir(rtl)"];

pub fn shielded(sheet: &str) -> String {
    // The mark must stay first.
    if let Some(rest) = sheet.strip_prefix('\u{feff}') {
        return format!("\u{feff}{}", shielded(rest));
    }

    let mut parser = Parser::new(sheet);
    parser.set_nested_block_limit(limits::DATA_DEPTH as u8);

    let mut splices = Vec::new();
    shield_block(&mut parser, &mut splices);
    splice(sheet, splices)
}

fn shield_block(parser: &mut Parser, splices: &mut Vec<Splice>) {
    loop {
        let before_comments = parser.position();
        parser.skip_whitespace();
        let has_directive = parser.slice_from(before_comments).contains("rtl:");
        let start = parser.position();

        let is_rule = loop {
            match parser.next() {
                Ok(Token::CurlyBracketBlock) => break true,
                Ok(Token::Semicolon) => break false,
                Ok(_) => {}
                Err(_) => return,
            }
        };
        if !is_rule || has_directive {
            continue;
        }

        if is_for_right_to_left(parser.slice_from(start)) {
            splices.push(Splice::insert(start.byte_index(), IGNORE));
            continue;
        }
        // This fails only for a block that is nested past the limit, which is then passed over.
        let _: Result<(), ParseError<()>> = parser.parse_nested_block(|inner| {
            shield_block(inner, splices);
            Ok(())
        });
    }
}

fn is_for_right_to_left(selector: &str) -> bool {
    let mut plain = selector.to_ascii_lowercase();
    plain.retain(|c| !matches!(c, '"' | '\'') && !c.is_ascii_whitespace());

    SELECTORS
        .iter()
        .any(|wanted| plain.contains(wanted) && !plain.contains(&format!(":not({wanted})")))
}
