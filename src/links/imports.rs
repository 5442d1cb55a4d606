//! Finds the `@import` rules of a style sheet.

use cssparser::{Parser, Token};

use crate::base::source::Span;

/// The address in one `@import` rule.
pub struct Import {
    /// Where it is written, with its quotes or its `url()`.
    pub span: Span,
    /// The address with its escapes undone.
    pub url: String,
}

/// The imports of a sheet, in order. Browsers heed only those before its first block.
pub fn imports(sheet: &str) -> Vec<Import> {
    let mut parser = Parser::new(sheet);
    let mut found = Vec::new();

    loop {
        match parser.next() {
            Ok(Token::AtKeyword(name)) if name.eq_ignore_ascii_case("import") => {}
            Ok(Token::CurlyBracketBlock) | Err(_) => return found,
            Ok(_) => continue,
        }

        parser.skip_whitespace();
        let start = parser.position().byte_index();
        if let Ok(url) = parser.expect_url_or_string() {
            let url = url.to_string();
            let span = Span::new(start, parser.position().byte_index());
            found.push(Import { span, url });
        }
    }
}
