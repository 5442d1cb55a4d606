//! The groups of flags that several commands take.

use std::path::PathBuf;

use crate::base::language::Language;
use crate::commands::Mode;
use crate::html::Selector;
use crate::routes::BaseUrl;
use crate::settings::Flags;
use crate::template::AttributeRule;

/// The flag `--input`.
#[derive(Debug, clap::Args)]
pub struct InputFolder {
    /// Folder of the pages or templates
    #[arg(short, long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub input: Option<String>,
}

/// The flag `--output`.
#[derive(Debug, clap::Args)]
pub struct OutputFolder {
    /// Folder to write to
    #[arg(short, long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub output: Option<String>,
}

/// The flag `--data-files`.
#[derive(Debug, clap::Args)]
pub struct DataFolder {
    /// Folder of the language files
    #[arg(short, long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub data_files: Option<String>,
}

/// The flag `--lang`, which limits a command to some languages.
#[derive(Debug, clap::Args)]
pub struct Only {
    /// Only this language; may be repeated
    #[arg(short, long, value_delimiter = ',')]
    pub lang: Vec<Language>,
}

/// The flags that say what to take from a page.
#[derive(Debug, clap::Args)]
pub struct ExtractionFlags {
    /// What makes one message: a whole sentence, or each text node
    #[arg(long, value_parser = ["sentence", "text"])]
    pub segments: Option<String>,
    /// Also translate this attribute; may be repeated
    #[arg(long, value_name = "SELECTOR=NAME")]
    pub attribute: Vec<AttributeRule>,
    /// Leave matching elements untranslated; may be repeated
    #[arg(long, value_name = "SELECTOR")]
    pub skip: Vec<Selector>,
}

impl ExtractionFlags {
    pub fn settings(&self) -> Flags {
        Flags {
            segments: self.segments.clone(),
            attributes: self.attribute.iter().map(ToString::to_string).collect(),
            skip: self.skip.iter().map(ToString::to_string).collect(),
            ..Flags::default()
        }
    }
}

/// The flags of every command that reads both pages and language files.
#[derive(Debug, clap::Args)]
pub struct SourceFlags {
    #[command(flatten)]
    pub input: InputFolder,
    #[command(flatten)]
    pub data: DataFolder,
    #[command(flatten)]
    pub extraction: ExtractionFlags,
}

impl SourceFlags {
    pub fn settings(&self) -> Flags {
        Flags {
            source: self.input.input.clone(),
            data: self.data.data_files.clone(),
            ..self.extraction.settings()
        }
    }
}

/// The flags of every command that bundles scripts.
#[derive(Debug, clap::Args)]
pub struct BundlingFlags {
    /// esbuild program [default: BOB_ESBUILD, the nearest node_modules/.bin, or PATH]
    #[arg(long, value_name = "PATH")]
    pub esbuild: Option<String>,
    /// Write source maps, and do not minify
    #[arg(long)]
    pub development: bool,
}

/// The flags of the commands that work on the whole site.
#[derive(Debug, clap::Args)]
pub struct SiteFlags {
    #[command(flatten)]
    pub sources: SourceFlags,
    #[command(flatten)]
    pub output: OutputFolder,
    /// Address of the published site, for hreflang and canonical links and the sitemap
    #[arg(long, value_name = "URL")]
    pub base_url: Option<BaseUrl>,
    /// Language of the pages [default: the most common <html lang>, or en]
    #[arg(long, value_name = "LANG")]
    pub source_language: Option<Language>,
    /// Whether the source language sits at the root, or in a folder like the others
    #[arg(long, value_name = "BOOL")]
    pub source_at_root: Option<bool>,
    #[command(flatten)]
    pub bundling: BundlingFlags,
}

impl SiteFlags {
    pub fn settings(&self) -> Flags {
        Flags {
            output: self.output.output.clone(),
            base_url: self.base_url.as_ref().map(ToString::to_string),
            source_language: self.source_language.clone(),
            source_at_root: self.source_at_root,
            esbuild: self.bundling.esbuild.clone(),
            ..self.sources.settings()
        }
    }
}

/// The flags that keep a command from writing.
#[derive(Debug, clap::Args)]
pub struct ModeFlags {
    /// Print a diff, and write nothing
    #[arg(short = 'n', long)]
    dry_run: bool,
    /// Write nothing, and exit with 1 if anything would change
    #[arg(long)]
    check: bool,
}

impl ModeFlags {
    pub fn mode(&self) -> Mode {
        Mode {
            prints_diff: self.dry_run,
            is_check: self.check,
        }
    }
}

/// The flags of the commands that follow a specification.
#[derive(Debug, clap::Args)]
pub struct SpecificationFlags {
    /// YAML file with the rules
    #[arg(short, long, value_name = "FILE")]
    pub specification: PathBuf,
    #[command(flatten)]
    pub mode: ModeFlags,
}
