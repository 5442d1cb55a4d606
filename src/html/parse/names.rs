//! What the HTML standard says about elements of certain names: which tags they may go without.

/// Whether the element has neither content nor an end tag.
pub fn is_void(name: &str) -> bool {
    matches!(
        name,
        "area"
            | "base"
            | "basefont"
            | "bgsound"
            | "br"
            | "col"
            | "embed"
            | "frame"
            | "hr"
            | "image"
            | "img"
            | "input"
            | "keygen"
            | "link"
            | "meta"
            | "param"
            | "source"
            | "track"
            | "wbr"
    )
}

/// Whether the parser adds the element where the source leaves out its tags.
pub fn may_be_implied(name: &str) -> bool {
    matches!(name, "html" | "head" | "body" | "tbody" | "tr" | "colgroup")
}

/// Whether it is valid to leave out the end tag of the element.
pub fn may_omit_end_tag(name: &str) -> bool {
    may_be_implied(name)
        || matches!(
            name,
            "p" | "li"
                | "dt"
                | "dd"
                | "rb"
                | "rt"
                | "rp"
                | "rtc"
                | "optgroup"
                | "option"
                | "caption"
                | "thead"
                | "tfoot"
                | "td"
                | "th"
        )
}

/// Whether the name is one of `h1` to `h6`.
pub fn is_heading(name: &str) -> bool {
    matches!(name.as_bytes(), [b'h', b'1'..=b'6'])
}
