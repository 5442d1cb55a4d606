//! The `translate` block. Its keys have variables such as `BOB_TRANSLATE_ENGINE`.

use std::num::NonZero;
use std::time::Duration;

use super::entry::{Origin, Row};
use super::layers::Layers;
use super::schema;
use super::table::{Table, define_settings};
use super::tree::Node;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::engines::{Address, CommandLine, EngineName, Formality, Given, Setup};

define_settings! {
    /// How `bob translate` gets its translations.
    pub struct TranslateSettings, PerTranslateSetting {
        /// The service or program that translates.
        engine: Option<EngineName> = optional(),
        /// The address of its server, if that is not the usual one.
        url: Option<Address> = optional(),
        /// The model of the engine `openai`.
        model: Option<String> = optional(),
        /// The program of the engine `command`, with its arguments.
        command: Option<CommandLine> = optional(),
        /// How readers are addressed.
        formality: Option<Formality> = optional(),
        /// What else the engine is told.
        instructions: Vec<String> = list(),
        /// How many seconds an answer may take.
        timeout: NonZero<u16> = one("120"),
        /// How many requests may be under way, if not the engine's usual number.
        parallel: Option<NonZero<u8>> = optional(),
    }
}

/// What the command line says about each setting of the block.
pub type TranslateFlags = PerTranslateSetting<Node>;

impl TranslateSettings {
    /// There is none until an engine is chosen.
    pub fn setup(&self) -> Option<Setup> {
        Some(Setup {
            engine: self.engine?,
            url: given(self.url.as_ref(), self.origin.url),
            model: self.model.clone(),
            command: given(self.command.as_ref(), self.origin.command),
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
