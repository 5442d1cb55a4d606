//! The `translate` block. Its keys have variables such as `BOB_TRANSLATE_ENGINE`.

use std::num::NonZero;
use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::origin::{Origin, TranslateOrigins};
use crate::engines::{CommandLine, EngineName, Formality, Given, ServerAddress, Setup};

/// How `bob translate` gets its translations.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct TranslateSettings {
    /// The service or program that translates.
    pub engine: Option<EngineName>,
    /// The address of its server, if that is not the usual one.
    pub url: Option<ServerAddress>,
    /// The model of the engine `openai`.
    pub model: Option<String>,
    /// The program of the engine `command`, with its arguments.
    pub command: Option<CommandLine>,
    /// How readers are addressed.
    pub formality: Option<Formality>,
    /// What else the engine is told.
    pub instructions: Vec<String>,
    /// How many seconds an answer may take.
    pub timeout: NonZero<u16>,
    /// How many requests may be under way, if not the engine's usual number.
    pub parallel: Option<NonZero<u8>>,
}

/// The settings of the block that the command line gives.
#[derive(Default, Serialize)]
pub struct TranslateFlags {
    pub engine: Option<String>,
    pub url: Option<String>,
    pub model: Option<String>,
    pub command: Option<String>,
}

impl TranslateSettings {
    pub(super) fn setup(&self, origin: TranslateOrigins) -> Option<Setup> {
        Some(Setup {
            engine: self.engine?,
            url: given(self.url.as_ref(), origin.url),
            model: self.model.clone(),
            command: given(self.command.as_ref(), origin.command),
            timeout: Duration::from_secs(self.timeout.get().into()),
            parallel: self.parallel.map(|number| number.get().into()),
        })
    }
}

fn given<T: Clone>(value: Option<&T>, origin: Origin) -> Option<Given<T>> {
    let value = value?.clone();
    Some(match origin {
        Origin::Flag | Origin::Variable => Given::ByUser(value),
        Origin::File | Origin::Default => Given::ByFile(value),
    })
}
