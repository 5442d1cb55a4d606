//! The choice of an engine, and the step from the settings to an engine that is ready.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use super::address::{ApiKey, Given, ServerAddress, Service};
use super::apertium::Apertium;
use super::command::{CommandLine, UserProgram};
use super::deepl::{self, DeepL};
use super::engine::{Engine, Stop};
use super::http::Client;
use super::libretranslate::{self, LibreTranslate};
use super::openai::{self, OpenAi};
use super::script::ScriptCheck;
use super::task::Task;
use super::translator::Translator;
use crate::base::diagnostic::{Diagnostic, Diagnostics};

/// The engines, as `--engine` names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineName {
    DeepL,
    OpenAi,
    LibreTranslate,
    Apertium,
    Command,
}

impl EngineName {
    pub const ALL: [Self; 5] = [
        Self::DeepL,
        Self::OpenAi,
        Self::LibreTranslate,
        Self::Apertium,
        Self::Command,
    ];

    pub fn as_str(self) -> &'static str {
        match self {
            Self::DeepL => "deepl",
            Self::OpenAi => "openai",
            Self::LibreTranslate => "libretranslate",
            Self::Apertium => "apertium",
            Self::Command => "command",
        }
    }

    /// Whether it can heed notes, the glossary, formality and instructions.
    pub fn takes_guidance(self) -> bool {
        !matches!(self, Self::LibreTranslate | Self::Apertium)
    }
}

impl FromStr for EngineName {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut names = Self::ALL.into_iter();
        let name = names.find(|name| name.as_str().eq_ignore_ascii_case(text));
        name.ok_or("expected deepl, openai, libretranslate, apertium or command")
    }
}

impl fmt::Display for EngineName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// The error for a run that needs an engine and has none.
pub fn no_engine() -> Diagnostic {
    Diagnostic::error("no translation engine is chosen").hint(
        "take one of these, or set `engine` under `translate` in the settings:
offline, few languages   apt install apertium-eng-spa; bob translate --engine apertium
DeepL, with a free plan  DEEPL_AUTH_KEY=… bob translate --engine deepl
OpenAI                   OPENAI_API_KEY=… bob translate --engine openai --model NAME
a local model, Ollama    bob translate --engine openai --url http://localhost:11434/v1 --model NAME
LibreTranslate           pip install libretranslate; libretranslate & bob translate --engine libretranslate
your own program         bob translate --engine command --command ./translate.py",
    )
}

/// An engine with its settings. Keys are not among them: they come from the environment.
#[derive(Clone, Debug)]
pub struct Setup {
    pub engine: EngineName,
    pub url: Option<Given<ServerAddress>>,
    pub model: Option<String>,
    pub command: Option<Given<CommandLine>>,
    /// How long an answer may take.
    pub timeout: Duration,
    /// The number of requests under way, if it is not the engine's own.
    pub parallel: Option<usize>,
}

impl Setup {
    /// Gets the engine ready, which may take a request. What it cannot heed goes to `problems`.
    pub fn connect<'t>(
        &self,
        task: &'t Task,
        problems: &mut Diagnostics,
    ) -> Result<Translator<'t>, Stop> {
        let timeout = self.timeout;
        let engine: Box<dyn Engine> = match self.engine {
            EngineName::DeepL => {
                let client = self.client(&deepl::SERVICE)?;
                Box::new(DeepL::connect(client, task, problems)?)
            }
            EngineName::OpenAi => {
                let client = self.client(&openai::SERVICE)?;
                Box::new(OpenAi::new(client, self.model.clone(), task)?)
            }
            EngineName::LibreTranslate => {
                let client = self.client(&libretranslate::SERVICE)?;
                Box::new(LibreTranslate::connect(client, task)?)
            }
            EngineName::Apertium => Box::new(Apertium::find(timeout, task, problems)?),
            EngineName::Command => {
                let keys = all_keys();
                Box::new(UserProgram::new(
                    self.command.as_ref(),
                    timeout,
                    keys,
                    task,
                )?)
            }
        };

        let has_guidance = task.formality.is_some()
            || !task.instructions.is_empty()
            || task.terms.all().iter().any(|term| !term.stays());
        if has_guidance && !self.engine.takes_guidance() {
            let cause = format!(
                "{} takes no formality or instructions, and from the glossary only the terms that stay as they are",
                self.engine
            );
            problems.push(Diagnostic::note(cause));
        }

        Ok(Translator {
            engine,
            script: ScriptCheck::of(task),
            parallel: self.parallel,
        })
    }

    fn client(&self, service: &'static Service) -> Result<Client, Stop> {
        let key = ApiKey::from_variables(service.key_variables).map_err(Stop::Run)?;
        let endpoint = service.endpoint(self.url.as_ref(), key);
        let endpoint = endpoint.map_err(Stop::Run)?;
        Ok(Client::new(service, endpoint, self.timeout))
    }
}

/// The user's program may use any of the keys, and quote it in an error.
fn all_keys() -> Vec<ApiKey> {
    let mut keys = Vec::new();
    for service in [&deepl::SERVICE, &openai::SERVICE, &libretranslate::SERVICE] {
        for variable in service.key_variables {
            if let Ok(Some(key)) = ApiKey::from_variables(&[variable]) {
                keys.push(key);
            }
        }
    }
    keys
}
