//! The arguments as they are typed. `settings` resolves them against the file and the environment.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, Subcommand, ValueEnum};

use super::terminal::Verbosity;
use crate::base::language::Language;
use crate::commands::Mode;
use crate::html::Selector;
use crate::site::BaseUrl;
use crate::template::AttributeRule;

/// Translate and maintain plain HTML sites
#[derive(Debug, Parser)]
#[command(name = "bob", version, propagate_version = true, max_term_width = 100)]
#[command(after_help = "Example:\n  bob init site de fr\n  bob serve\n  bob build")]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
    /// Print errors only
    #[arg(
        short,
        long,
        global = true,
        conflicts_with = "verbose",
        help_heading = "General"
    )]
    pub quiet: bool,
    /// Print every warning, and every file that is written
    #[arg(short, long, global = true, help_heading = "General")]
    pub verbose: bool,
    /// Settings file [default: the nearest bob.yaml, bob.toml or bob.json]
    #[arg(
        short,
        long,
        global = true,
        value_name = "FILE",
        env = "BOB_CONFIG",
        hide_env_values = true,
        help_heading = "General"
    )]
    pub config: Option<PathBuf>,
}

impl Args {
    pub fn verbosity(&self) -> Verbosity {
        match (self.quiet, self.verbose) {
            (true, _) => Verbosity::Quiet,
            (_, true) => Verbosity::Verbose,
            _ => Verbosity::Normal,
        }
    }
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Start a project: write bob.yaml and a file for each language
    #[command(after_help = "Example:\n  bob init site de fr")]
    Init {
        /// Folder of the pages
        source: String,
        /// Languages to translate into
        #[arg(value_name = "LANG")]
        languages: Vec<Language>,
        #[command(flatten)]
        data: DataFolder,
        #[command(flatten)]
        output: OutputFolder,
        #[command(flatten)]
        extraction: ExtractionFlags,
    },
    /// Build the whole site in every language, ready to upload
    #[command(after_help = "Example:\n  bob build --output dist --base-url https://example.com/")]
    Build {
        #[command(flatten)]
        site: SiteFlags,
        #[command(flatten)]
        only: Only,
        /// Turn warnings into errors
        #[arg(long)]
        strict: bool,
    },
    /// Preview the site, and reload it when a page or a translation changes
    #[command(after_help = "Example:\n  bob serve --port 3000")]
    Serve {
        #[command(flatten)]
        site: SiteFlags,
        /// Port on 127.0.0.1; 0 takes any free one
        #[arg(short, long, default_value_t = 8000, env = "BOB_PORT")]
        port: u16,
    },
    /// Keep language files in line with the pages
    #[command(subcommand, after_help = "Example:\n  bob data update")]
    Data(DataCommand),
    /// Turn pages into templates and snippets
    #[command(
        subcommand,
        after_help = "Example:\n  bob template prepare -i site -o templates"
    )]
    Template(TemplateCommand),
    /// Render templates, and keep pages in step with each other
    #[command(
        subcommand,
        after_help = "Example:\n  bob html generate -i templates -o dist"
    )]
    Html(HtmlCommand),
    /// Bundle scripts with esbuild
    #[command(
        subcommand,
        after_help = "Example:\n  bob javascript generate -i site -o dist"
    )]
    Javascript(JavascriptCommand),
    /// Print each setting and where it comes from
    #[command(after_help = "Example:\n  BOB_OUTPUT=public bob config")]
    Config(SiteFlags),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  bob completions bash > ~/.local/share/bash-completion/completions/bob"
    )]
    Completions { shell: clap_complete::Shell },
    /// Write a man page for each command
    #[command(after_help = "Example:\n  bob man --output ~/.local/share/man/man1")]
    Man {
        /// Folder to write to
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
    },
}

#[derive(Debug, Subcommand)]
pub enum TemplateCommand {
    /// Annotate the pages, and pull their text out into a data file
    #[command(after_help = "Example:\n  bob template prepare --input site --output templates")]
    Prepare {
        #[command(flatten)]
        input: InputFolder,
        #[command(flatten)]
        output: OutputFolder,
        /// Data file to write [default: OUTPUT/data.yaml]
        #[arg(long, value_name = "FILE")]
        data_file: Option<PathBuf>,
        /// Language of the pages [default: the most common <html lang>, or en]
        #[arg(short, long)]
        lang: Option<Language>,
        #[command(flatten)]
        extraction: ExtractionFlags,
    },
    /// Save parts of a page as snippets
    #[command(after_help = "Example:\n  bob template cut --specification snippets.yaml")]
    Cut(SpecificationFlags),
}

#[derive(Debug, Subcommand)]
pub enum HtmlCommand {
    /// Render the templates with every data file
    #[command(
        after_help = "Example:\n  bob html generate --input templates --output dist --data-files languages"
    )]
    Generate {
        #[command(flatten)]
        input: InputFolder,
        #[command(flatten)]
        output: OutputFolder,
        #[command(flatten)]
        data: DataFolder,
        #[command(flatten)]
        only: Only,
        /// Turn warnings into errors
        #[arg(long)]
        strict: bool,
    },
    /// Copy a node, such as the menu, from one page into others
    #[command(after_help = "Example:\n  bob html sync --specification sync.yaml --dry-run")]
    Sync(SpecificationFlags),
}

#[derive(Debug, Subcommand)]
pub enum JavascriptCommand {
    /// Bundle the entry of each <script data-bob-source>
    #[command(
        after_help = "Example:\n  bob javascript generate --input site --output dist --development"
    )]
    Generate {
        #[command(flatten)]
        input: InputFolder,
        #[command(flatten)]
        output: OutputFolder,
        #[command(flatten)]
        bundling: BundlingFlags,
    },
}

#[derive(Debug, Subcommand)]
pub enum DataCommand {
    /// Start a file for each language; en-XA and ar-XB come filled with pseudo-text
    #[command(after_help = "Example:\n  bob data new de fr --input site --data-files languages")]
    New {
        /// Languages to start
        #[arg(required = true, value_name = "LANG")]
        languages: Vec<Language>,
        #[command(flatten)]
        sources: SourceFlags,
    },
    /// Add new text, follow moved and reworded text, and shelve what is gone
    #[command(
        after_help = "Example:\n  bob data update --input site --data-files languages --dry-run"
    )]
    Update {
        #[command(flatten)]
        sources: SourceFlags,
        #[command(flatten)]
        only: Only,
        #[command(flatten)]
        mode: ModeFlags,
    },
    /// Show how complete each language is, and what is wrong in it
    #[command(after_help = "Example:\n  bob data check --min-coverage 90 --format github")]
    Check {
        #[command(flatten)]
        sources: SourceFlags,
        #[command(flatten)]
        only: Only,
        /// Let missing and outdated text pass while this many percent are translated
        #[arg(long, value_name = "N", value_parser = percent)]
        min_coverage: Option<f64>,
        /// Form of the report
        #[arg(short, long, value_enum, default_value_t)]
        format: ReportFormat,
    },
    /// Write a PO or XLIFF file for each language
    #[command(after_help = "Example:\n  bob data export --format po --output exchange")]
    Export {
        /// Kind of file to write
        #[arg(short, long, value_enum)]
        format: ExchangeFormat,
        /// Folder to write to
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
        #[command(flatten)]
        sources: SourceFlags,
        #[command(flatten)]
        only: Only,
    },
    /// Take translations from PO or XLIFF files
    #[command(after_help = "Example:\n  bob data import exchange/de.po exchange/fr.xlf")]
    Import {
        /// Files from the translators
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        sources: SourceFlags,
        #[command(flatten)]
        mode: ModeFlags,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    #[default]
    Text,
    Json,
    Github,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum ExchangeFormat {
    Po,
    #[value(alias = "xlf")]
    Xliff,
}

#[derive(Debug, clap::Args)]
pub struct InputFolder {
    /// Folder of the pages or templates
    #[arg(short, long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub input: Option<String>,
}

#[derive(Debug, clap::Args)]
pub struct OutputFolder {
    /// Folder to write to
    #[arg(short, long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub output: Option<String>,
}

#[derive(Debug, clap::Args)]
pub struct DataFolder {
    /// Folder of the language files
    #[arg(short, long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub data_files: Option<String>,
}

#[derive(Debug, clap::Args)]
pub struct Only {
    /// Only this language; may be repeated
    #[arg(short, long, value_delimiter = ',')]
    pub lang: Vec<Language>,
}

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

#[derive(Debug, clap::Args)]
pub struct SourceFlags {
    #[command(flatten)]
    pub input: InputFolder,
    #[command(flatten)]
    pub data: DataFolder,
    #[command(flatten)]
    pub extraction: ExtractionFlags,
}

#[derive(Debug, clap::Args)]
pub struct BundlingFlags {
    /// esbuild program [default: BOB_ESBUILD, the nearest node_modules/.bin, or PATH]
    #[arg(long, value_name = "PATH")]
    pub esbuild: Option<String>,
    /// Write source maps, and do not minify
    #[arg(long)]
    pub development: bool,
}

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

#[derive(Debug, clap::Args)]
pub struct SpecificationFlags {
    /// YAML file with the rules
    #[arg(short, long, value_name = "FILE")]
    pub specification: PathBuf,
    #[command(flatten)]
    pub mode: ModeFlags,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches('%')
        .parse()
        .ok()
        .filter(|share| (0.0..=100.0).contains(share))
        .ok_or("expected a number from 0 to 100")
}

/// The original is a Go program, where `-input` is `--input`. So one dash and a word is a long
/// flag here too, and a misspelt one is an error and never `-i` with a value.
pub fn with_go_flags(
    arguments: impl IntoIterator<Item = OsString>,
) -> impl Iterator<Item = OsString> {
    let mut is_past_flags = false;
    arguments.into_iter().map(move |argument| {
        is_past_flags |= argument == "--";
        let bytes = argument
            .as_encoded_bytes()
            .strip_prefix(b"-")
            .unwrap_or_default();
        let name = bytes.split(|&byte| byte == b'=').next().unwrap_or_default();
        let is_word = name.len() > 2
            && !name.starts_with(b"-")
            && name
                .iter()
                .all(|&byte| byte.is_ascii_lowercase() || byte == b'-');
        if is_word && !is_past_flags {
            OsString::from_iter(["-".as_ref(), argument.as_os_str()])
        } else {
            argument
        }
    })
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_command_has_an_example() {
        let mut commands = vec![super::Args::command()];
        commands[0].clone().debug_assert();
        while let Some(command) = commands.pop() {
            let help = command
                .get_after_help()
                .map(ToString::to_string)
                .unwrap_or_default();
            assert!(
                help.starts_with("Example:") && help.contains(command.get_name()),
                "{}",
                command.get_name()
            );
            commands.extend(command.get_subcommands().cloned());
        }
    }
}
