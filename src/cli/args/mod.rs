//! The arguments as they are typed. The comments on commands and flags are their help.
//!
//! This file lists the commands, `per_command` has the arguments of each, and `shared` has the
//! groups of flags that several take. A flag that stands for a setting is tied to it in the method
//! `settings` of its struct.

pub mod per_command;
pub mod shared;
pub mod single_dash;

use std::path::PathBuf;

use clap::{Parser, Subcommand};
use per_command::{
    BuildArgs, BundleArgs, CheckArgs, ConfigArgs, ExportArgs, GenerateArgs, ImportArgs, InitArgs,
    NewArgs, PrepareArgs, ServeArgs, TranslateArgs, UpdateArgs,
};
use shared::SpecificationFlags;

use super::terminal::Verbosity;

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
        if self.quiet {
            Verbosity::Quiet
        } else if self.verbose {
            Verbosity::Verbose
        } else {
            Verbosity::Normal
        }
    }
}

/// The commands, and the groups of commands.
#[derive(Debug, Subcommand)]
pub enum Command {
    /// Start a project: look at the site, and write bob.yaml and a file for each language
    #[command(after_help = "Example:\n  bob init site de fr\n  bob init --suggest")]
    Init(InitArgs),
    /// Fill in missing translations by machine; what a person wrote stays
    #[command(
        after_help = "Example:\n  bob translate --dry-run\n  DEEPL_AUTH_KEY=… bob translate de fr --engine deepl"
    )]
    Translate(TranslateArgs),
    /// Build the whole site in every language, ready to upload
    #[command(after_help = "Example:\n  bob build --output dist --base-url https://example.com/")]
    Build(BuildArgs),
    /// Preview the site, and reload it when a page or a translation changes
    #[command(after_help = "Example:\n  bob serve --port 3000")]
    Serve(ServeArgs),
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
    #[command(
        after_help = "Example:\n  BOB_OUTPUT=public bob config\n  bob config --schema > bob.schema.json"
    )]
    Config(ConfigArgs),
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

/// The commands under `bob template`.
#[derive(Debug, Subcommand)]
pub enum TemplateCommand {
    /// Annotate the pages, and pull their text out into a data file
    #[command(after_help = "Example:\n  bob template prepare --input site --output templates")]
    Prepare(PrepareArgs),
    /// Save parts of a page as snippets
    #[command(after_help = "Example:\n  bob template cut --specification snippets.yaml")]
    Cut(SpecificationFlags),
}

/// The commands under `bob html`.
#[derive(Debug, Subcommand)]
pub enum HtmlCommand {
    /// Render the templates with every data file
    #[command(
        after_help = "Example:\n  bob html generate --input templates --output dist --data-files languages"
    )]
    Generate(GenerateArgs),
    /// Copy a node, such as the menu, from one page into others
    #[command(after_help = "Example:\n  bob html sync --specification sync.yaml --dry-run")]
    Sync(SpecificationFlags),
}

/// The commands under `bob javascript`.
#[derive(Debug, Subcommand)]
pub enum JavascriptCommand {
    /// Bundle the entry of each <script data-bob-source>
    #[command(
        after_help = "Example:\n  bob javascript generate --input site --output dist --development"
    )]
    Generate(BundleArgs),
}

/// The commands under `bob data`.
#[derive(Debug, Subcommand)]
pub enum DataCommand {
    /// Start a file for each language; en-XA and ar-XB come filled with pseudo-text
    #[command(after_help = "Example:\n  bob data new de fr --input site --data-files languages")]
    New(NewArgs),
    /// Add new text, follow moved and reworded text, and shelve what is gone
    #[command(
        after_help = "Example:\n  bob data update --input site --data-files languages --dry-run"
    )]
    Update(UpdateArgs),
    /// Show how complete each language is, and what is wrong in it
    #[command(after_help = "Example:\n  bob data check --min-coverage 90 --format github")]
    Check(CheckArgs),
    /// Write a PO or XLIFF file for each language, or a POT template
    #[command(after_help = "Example:\n  bob data export --format po --output exchange")]
    Export(ExportArgs),
    /// Take translations from PO or XLIFF files
    #[command(after_help = "Example:\n  bob data import exchange/de.po exchange/fr.xlf")]
    Import(ImportArgs),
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
