//! The arguments of each command.

use std::path::PathBuf;

use clap::ValueEnum;

use super::shared::{
    BundlingFlags, DataFolder, ExtractionFlags, InputFolder, ModeFlags, Only, OutputFolder,
    SiteFlags, SourceFlags,
};
use crate::base::language::Language;
use crate::catalog::coverage::Percent;
use crate::engines::EngineName;
use crate::files::SiteGlob;
use crate::settings::{DEFAULT_DATA, Flags, TranslateFlags};

/// The arguments of `bob init`.
#[derive(Debug, clap::Args)]
pub struct InitArgs {
    /// Folder of the pages
    #[arg(required_unless_present = "suggest")]
    pub source: Option<String>,
    /// Languages to translate into
    #[arg(value_name = "LANG")]
    pub languages: Vec<Language>,
    /// Print the settings that the site needs, and write nothing; works in an existing project
    #[arg(long, conflicts_with_all = ["dry_run", "check"])]
    pub suggest: bool,
    #[command(flatten)]
    pub data: DataFolder,
    #[command(flatten)]
    pub output: OutputFolder,
    #[command(flatten)]
    pub extraction: ExtractionFlags,
    #[command(flatten)]
    pub mode: ModeFlags,
}

impl InitArgs {
    pub fn settings(&self) -> Flags {
        Flags {
            source: self.source.clone(),
            data: self.data.data_files.clone(),
            output: self.output.output.clone(),
            ..self.extraction.settings()
        }
    }

    /// It names the language files' folder too, so that no variable finds its way into the new
    /// settings file. `init` itself chooses an output that no flag names.
    pub fn settings_of_new_project(&self) -> Flags {
        Flags {
            data: Some(
                self.data
                    .data_files
                    .as_deref()
                    .unwrap_or(DEFAULT_DATA)
                    .to_owned(),
            ),
            ..self.settings()
        }
    }
}

/// The arguments of `bob translate`.
#[derive(Debug, clap::Args)]
pub struct TranslateArgs {
    /// Languages to translate into [default: all that have a file]
    #[arg(value_name = "LANG", value_delimiter = ',')]
    pub languages: Vec<Language>,
    /// Service or program that translates
    #[arg(short, long, value_name = "NAME", value_parser = EngineName::ALL.map(EngineName::as_str))]
    pub engine: Option<String>,
    /// Address of the engine's server; it gets the key
    #[arg(long)]
    pub url: Option<String>,
    /// Model of the engine `openai`
    #[arg(short, long, value_name = "NAME")]
    pub model: Option<String>,
    /// Program of the engine `command`, with its arguments
    #[arg(long, value_name = "PROGRAM")]
    pub command: Option<String>,
    /// Only the text of the pages that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    pub pages: Vec<SiteGlob>,
    /// Send at most this many characters
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
    /// Also translate machine text again
    #[arg(long)]
    pub redo: bool,
    /// Also replace a person's outdated text, which moves to `obsolete`
    #[arg(long)]
    pub outdated: bool,
    /// Print how much would be sent, and send and write nothing
    #[arg(short = 'n', long)]
    pub dry_run: bool,
    #[command(flatten)]
    pub sources: SourceFlags,
}

impl TranslateArgs {
    pub fn settings(&self) -> Flags {
        let translate = TranslateFlags {
            engine: self.engine.clone(),
            url: self.url.clone(),
            model: self.model.clone(),
            command: self.command.clone(),
        };
        Flags {
            translate,
            ..self.sources.settings()
        }
    }
}

/// The arguments of `bob build`.
#[derive(Debug, clap::Args)]
pub struct BuildArgs {
    #[command(flatten)]
    pub site: SiteFlags,
    #[command(flatten)]
    pub only: Only,
    /// Turn warnings into errors
    #[arg(long)]
    pub strict: bool,
    /// Render every page, whatever the cache in .bob/ says
    #[arg(long)]
    pub force: bool,
}

/// The arguments of `bob serve`.
#[derive(Debug, clap::Args)]
pub struct ServeArgs {
    #[command(flatten)]
    pub site: SiteFlags,
    /// Port on 127.0.0.1; 0 takes any free one
    #[arg(short, long, default_value_t = 8000, env = "BOB_PORT")]
    pub port: u16,
    /// Look for changes at intervals, for WSL and network drives, which announce none
    #[arg(long)]
    pub poll: bool,
    /// Only show the site: no editor, and no request may write a file
    #[arg(long)]
    pub read_only: bool,
}

/// The arguments of `bob template prepare`.
#[derive(Debug, clap::Args)]
pub struct PrepareArgs {
    #[command(flatten)]
    pub input: InputFolder,
    #[command(flatten)]
    pub output: OutputFolder,
    /// Data file to write [default: OUTPUT/data.yaml]
    #[arg(long, value_name = "FILE")]
    pub data_file: Option<PathBuf>,
    /// Language of the pages [default: the most common <html lang>, or en]
    #[arg(short, long)]
    pub lang: Option<Language>,
    #[command(flatten)]
    pub extraction: ExtractionFlags,
}

impl PrepareArgs {
    pub fn settings(&self) -> Flags {
        Flags {
            source: self.input.input.clone(),
            templates: self.output.output.clone(),
            source_language: self.lang.clone(),
            ..self.extraction.settings()
        }
    }
}

/// The arguments of `bob html generate`.
#[derive(Debug, clap::Args)]
pub struct GenerateArgs {
    #[command(flatten)]
    pub input: InputFolder,
    #[command(flatten)]
    pub output: OutputFolder,
    #[command(flatten)]
    pub data: DataFolder,
    #[command(flatten)]
    pub only: Only,
    /// Turn warnings into errors
    #[arg(long)]
    pub strict: bool,
}

impl GenerateArgs {
    pub fn settings(&self) -> Flags {
        Flags {
            templates: self.input.input.clone(),
            output: self.output.output.clone(),
            data: self.data.data_files.clone(),
            ..Flags::default()
        }
    }
}

/// The arguments of `bob javascript generate`.
#[derive(Debug, clap::Args)]
pub struct BundleArgs {
    #[command(flatten)]
    pub input: InputFolder,
    #[command(flatten)]
    pub output: OutputFolder,
    #[command(flatten)]
    pub bundling: BundlingFlags,
}

impl BundleArgs {
    pub fn settings(&self) -> Flags {
        Flags {
            source: self.input.input.clone(),
            output: self.output.output.clone(),
            esbuild: self.bundling.esbuild.clone(),
            ..Flags::default()
        }
    }
}

/// The arguments of `bob data new`.
#[derive(Debug, clap::Args)]
pub struct NewArgs {
    /// Languages to start
    #[arg(required = true, value_name = "LANG")]
    pub languages: Vec<Language>,
    #[command(flatten)]
    pub sources: SourceFlags,
    #[command(flatten)]
    pub mode: ModeFlags,
}

/// The arguments of `bob data update`.
#[derive(Debug, clap::Args)]
pub struct UpdateArgs {
    #[command(flatten)]
    pub sources: SourceFlags,
    #[command(flatten)]
    pub only: Only,
    #[command(flatten)]
    pub mode: ModeFlags,
}

/// The arguments of `bob data check`.
#[derive(Debug, clap::Args)]
pub struct CheckArgs {
    #[command(flatten)]
    pub sources: SourceFlags,
    #[command(flatten)]
    pub only: Only,
    /// Let missing and outdated text pass while this many percent are translated
    #[arg(long, value_name = "N")]
    pub min_coverage: Option<Percent>,
    /// Count only what people have translated or confirmed
    #[arg(long)]
    pub no_machine: bool,
    /// Form of the report
    #[arg(short, long, value_enum, default_value_t)]
    pub format: ReportFormat,
}

/// The arguments of `bob data export`.
#[derive(Debug, clap::Args)]
pub struct ExportArgs {
    /// Kind of file to write
    #[arg(short, long, value_enum)]
    pub format: ExchangeFormat,
    /// Folder to write to
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    #[command(flatten)]
    pub sources: SourceFlags,
    #[command(flatten)]
    pub only: Only,
}

/// The arguments of `bob data import`.
#[derive(Debug, clap::Args)]
pub struct ImportArgs {
    /// Files from the translators
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Language of the files [default: the one that each states]
    #[arg(short, long, value_parser = Language::from_locale)]
    pub lang: Option<Language>,
    /// Also take translations that seem older than the language file's
    #[arg(long)]
    pub overwrite: bool,
    #[command(flatten)]
    pub sources: SourceFlags,
    #[command(flatten)]
    pub mode: ModeFlags,
}

/// The forms that the report of `bob data check` can take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    #[default]
    Text,
    Json,
    Github,
}

/// The kinds of file that `bob data export` can write.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum ExchangeFormat {
    Po,
    Pot,
    #[value(alias = "xlf")]
    Xliff,
}

/// The arguments of `bob config`.
#[derive(Debug, clap::Args)]
pub struct ConfigArgs {
    /// Print the JSON Schema of a settings file instead, for editors
    #[arg(long)]
    pub schema: bool,
    #[command(flatten)]
    pub site: SiteFlags,
}
