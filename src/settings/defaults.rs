//! The values of the settings that nobody gives. Any that is not listed here is off or empty.

use std::str::FromStr;

use serde_yaml::Value;

pub const DEFAULT_DATA: &str = "languages";
pub const DEFAULT_OUTPUT: &str = "dist";

const ALWAYS: &str = "
defaults: 1
source: .
data: languages
source_at_root: true
hreflang: head
assets: shared
segments: sentence
publish_machine: true
translate: {timeout: 120}
";

/// Without a settings file, the original Bob's rules hold, and it has no such folders.
const WITH_A_FILE: &str = "
output: dist
templates: .bob/templates
";

/// What `defaults: 2` adds. Once released, this list must not change, or a project's ids and pages
/// would change under it.
const VERSION_2: &str = "
skip_numbers: true
code_placeholders: true
structured_data: true
isolate: true
ask_once: true
inherit: true
own_pages: true
";

/// The `defaults` setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefaultsVersion {
    One,
    Two,
}

impl FromStr for DefaultsVersion {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "1" => Ok(Self::One),
            "2" => Ok(Self::Two),
            _ => Err("expected 1 or 2; a higher number needs a newer bob"),
        }
    }
}

impl DefaultsVersion {
    /// The settings that it turns on.
    pub fn values(self) -> Value {
        match self {
            Self::One => Value::Null,
            Self::Two => parse(VERSION_2),
        }
    }
}

pub fn without_a_file() -> Value {
    parse(ALWAYS)
}

pub fn for_a_project() -> Value {
    parse(&[ALWAYS, WITH_A_FILE].concat())
}

/// The texts above are valid, as the tests of `bob config` show.
fn parse(yaml: &str) -> Value {
    serde_yaml::from_str(yaml).unwrap_or_default()
}
