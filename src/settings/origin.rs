//! Where the value of a setting came from.

use serde::{Deserialize, Serialize};

/// The places that can give a setting its value, the strongest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    Flag,
    Variable,
    File,
    #[default]
    Default,
}

/// The origins of the settings whose meaning depends on who gave them.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
pub struct Origins {
    pub source: Origin,
    pub data: Origin,
    pub output: Origin,
    pub templates: Origin,
    pub base_url: Origin,
    pub runtime: Origin,
    pub translate: TranslateOrigins,
}

/// The same for the `translate` block.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
pub struct TranslateOrigins {
    pub url: Origin,
    pub command: Origin,
}
