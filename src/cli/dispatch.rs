//! Turns arguments and settings into a call of one command.

use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap::error::ErrorKind;

use super::args::{
    Args, BundlingFlags, Command, DataCommand, ExchangeFormat, ExtractionFlags, HtmlCommand,
    JavascriptCommand, SiteFlags, SourceFlags, TemplateCommand,
};
use super::settings::{DEFAULT_DATA, DEFAULT_OUTPUT, Layer, Setting, Settings};
use super::settings_file::{self, SettingsFile};
use super::terminal::Terminal;
use super::{check_report, manuals};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::catalog::exchange;
use crate::commands::{self, Outcome, data};
use crate::project::bundling::Bundling;
use crate::project::{self, PageFolder};
use crate::serve;
use crate::template::Extraction;

pub enum Stop {
    /// With the error, unless it is among the run's problems already.
    Failed(Option<Diagnostic>),
    Usage(clap::Error),
    NothingWritten,
}

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Self {
        Self::Failed(Some(error))
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Fatal(error) => error.into(),
            Failure::Reported(_) => Self::NothingWritten,
        }
    }
}

type Result<T> = std::result::Result<T, Stop>;

impl ExtractionFlags {
    fn layer(&self) -> Layer {
        Layer::default()
            .flag(Setting::Segments, &self.segments)
            .flag(Setting::Attributes, &self.attribute)
            .flag(Setting::Skip, &self.skip)
    }
}

impl SourceFlags {
    fn layer(&self) -> Layer {
        self.extraction
            .layer()
            .flag(Setting::Source, &self.input.input)
            .flag(Setting::Data, &self.data.data_files)
    }
}

impl SiteFlags {
    fn layer(&self) -> Layer {
        let layer = self
            .sources
            .layer()
            .flag(Setting::Output, &self.output.output)
            .flag(Setting::BaseUrl, &self.base_url);
        let layer = layer
            .flag(Setting::SourceLanguage, &self.source_language)
            .flag(Setting::SourceAtRoot, self.source_at_root);
        layer.flag(Setting::Esbuild, &self.bundling.esbuild)
    }
}

fn settings(args: &Args, flags: Layer, problems: &mut Diagnostics) -> Result<Settings> {
    let path = args
        .config
        .clone()
        .map_or_else(settings_file::find, |path| Ok(Some(path)))?;
    let file = path
        .map(|path| SettingsFile::read(path, problems))
        .transpose()?;
    Ok(Settings::resolve(file, flags)?)
}

impl Settings {
    fn required(&self, setting: Setting, flag: &str) -> Result<PathBuf> {
        let message = format!(
            "{flag} <DIR> is required, as there is no bob.yaml here or above (`bob init` writes one)"
        );
        self.path(setting).ok_or_else(|| {
            Stop::Usage(Args::command().error(ErrorKind::MissingRequiredArgument, message))
        })
    }

    /// The pages in the folder that `input` names. Every other folder is passed over.
    fn pages(&self, input: Setting, problems: &mut Diagnostics) -> Result<PageFolder> {
        let extraction = Extraction {
            segments: self.one(Setting::Segments, problems).unwrap_or_default(),
            attributes: self.all(Setting::Attributes, problems),
            skip: self.all(Setting::Skip, problems),
        };
        let passed_over = [Setting::Output, Setting::Templates]
            .into_iter()
            .filter_map(|setting| self.path(setting))
            .collect();
        let pages = PageFolder {
            folder: self.required(input, "--input")?,
            passed_over,
            extraction,
        };
        if problems.has_errors() {
            Err(Stop::Failed(None))
        } else {
            Ok(pages)
        }
    }

    /// As in the original, data files lie beside an `--input` unless something says otherwise.
    fn data(&self, input: Setting) -> Result<PathBuf> {
        let is_beside_input = self.is_default(Setting::Data)
            && (self.file().is_none() || input == Setting::Templates && self.is_flag(input));
        self.required(
            if is_beside_input {
                input
            } else {
                Setting::Data
            },
            "--input",
        )
    }

    fn bundling(&self, flags: &BundlingFlags) -> Bundling {
        Bundling {
            esbuild: self.path(Setting::Esbuild),
            is_development: flags.development,
        }
    }

    fn site(&self, flags: &SiteFlags, problems: &mut Diagnostics) -> Result<project::Settings> {
        let (source_language, base_url) = (
            self.one(Setting::SourceLanguage, problems),
            self.one(Setting::BaseUrl, problems),
        );
        let source_at_root = self
            .one(Setting::SourceAtRoot, problems)
            .is_none_or(|crate::yaml::Flag(is_set)| is_set);
        let (mut pages, data) = (
            self.pages(Setting::Source, problems)?,
            self.data(Setting::Source)?,
        );
        let output = self
            .path(Setting::Output)
            .unwrap_or_else(|| DEFAULT_OUTPUT.into());
        pages.passed_over.push(output.clone());
        if !data.exists() && self.is_flag(Setting::Data) {
            return Err(
                Diagnostic::error(format!("there is no folder {}", data.display()))
                    .hint("check --data-files")
                    .into(),
            );
        }
        let (file, bundling) = (
            self.file().map(Path::to_owned),
            self.bundling(&flags.bundling),
        );
        Ok(project::Settings {
            pages,
            data,
            output: Some(output),
            file,
            source_language,
            source_at_root,
            base_url,
            bundling,
        })
    }
}

fn site(args: &Args, flags: &SiteFlags, problems: &mut Diagnostics) -> Result<project::Settings> {
    settings(args, flags.layer(), problems)?.site(flags, problems)
}

pub fn dispatch(args: &Args, terminal: &Terminal, run: &mut Run) -> Result<Outcome> {
    let problems = &mut run.problems;
    Ok(match &args.command {
        Command::Init {
            source,
            languages,
            data,
            output,
            extraction,
        } => {
            let (data, output) = (
                data.data_files.as_deref().unwrap_or(DEFAULT_DATA),
                output.output.as_deref().unwrap_or(DEFAULT_OUTPUT),
            );
            let flags = extraction
                .layer()
                .flag(Setting::Source, [source])
                .flag(Setting::Output, [output]);
            let pages = Settings::resolve(None, flags)?.pages(Setting::Source, problems)?;
            commands::init::run(&pages, data.as_ref(), output.as_ref(), languages, run)?
        }
        Command::Build {
            site: flags,
            only,
            strict,
        } => {
            let options = commands::build::Options {
                settings: site(args, flags, problems)?,
                languages: only.lang.clone(),
                is_strict: *strict,
            };
            commands::build::run(&options, run)?
        }
        Command::Serve { site: flags, port } => {
            let settings = site(args, flags, problems)?;
            terminal.report(&std::mem::take(problems), "");
            serve::run(
                settings,
                *port,
                &Console {
                    args,
                    flags,
                    terminal,
                },
            )
            .map(|()| Outcome::default())?
        }
        Command::Config(flags) => {
            let settings = settings(args, flags.layer(), problems)?;
            // Only for the errors in the values. A missing folder is none here.
            let _ = settings.site(flags, problems);
            Outcome {
                output: Some(settings.table().into_bytes()),
                ..Outcome::default()
            }
        }
        Command::Template(TemplateCommand::Prepare {
            input,
            output,
            data_file,
            lang,
            extraction,
        }) => {
            let flags = extraction
                .layer()
                .flag(Setting::Source, &input.input)
                .flag(Setting::Templates, &output.output);
            let settings = settings(args, flags.flag(Setting::SourceLanguage, lang), problems)?;
            let (language, pages) = (
                settings.one(Setting::SourceLanguage, problems),
                settings.pages(Setting::Source, problems)?,
            );
            let output = settings.required(Setting::Templates, "--output")?;
            let data_file = data_file
                .clone()
                .unwrap_or_else(|| output.join("data.yaml"));
            commands::prepare::run(
                &commands::prepare::Options {
                    pages,
                    output,
                    data_file,
                    language,
                },
                run,
            )?
        }
        Command::Template(TemplateCommand::Cut(flags)) => {
            commands::cut::run(&flags.specification, flags.mode.mode(), run)?
        }
        Command::Html(HtmlCommand::Generate {
            input,
            output,
            data,
            only,
            strict,
        }) => {
            let flags = Layer::default()
                .flag(Setting::Templates, &input.input)
                .flag(Setting::Output, &output.output);
            let settings = settings(args, flags.flag(Setting::Data, &data.data_files), problems)?;
            let (templates, output) = (
                settings.pages(Setting::Templates, problems)?,
                settings.required(Setting::Output, "--output")?,
            );
            let (data, languages) = (settings.data(Setting::Templates)?, only.lang.clone());
            // In a project, the source text is rendered too, though it does not lie with the languages.
            let source_text = (settings.file().is_some() && !settings.is_flag(Setting::Data))
                .then(|| templates.folder.join("data.yaml"));
            commands::generate::run(
                &commands::generate::Options {
                    templates,
                    data,
                    source_text,
                    output,
                    languages,
                    is_strict: *strict,
                },
                run,
            )?
        }
        Command::Html(HtmlCommand::Sync(flags)) => {
            commands::sync::run(&flags.specification, flags.mode.mode(), run)?
        }
        Command::Javascript(JavascriptCommand::Generate {
            input,
            output,
            bundling,
        }) => {
            let flags = Layer::default()
                .flag(Setting::Source, &input.input)
                .flag(Setting::Output, &output.output);
            let settings = settings(
                args,
                flags.flag(Setting::Esbuild, &bundling.esbuild),
                problems,
            )?;
            let (pages, output) = (
                settings.pages(Setting::Source, problems)?,
                settings.required(Setting::Output, "--output")?,
            );
            commands::javascript::run(&pages, &output, &settings.bundling(bundling), run)?
        }
        Command::Data(command) => dispatch_data(args, command, run)?,
        Command::Completions { shell } => manuals::completions(*shell),
        Command::Man { output } => manuals::man_pages(output)?,
    })
}

fn dispatch_data(args: &Args, command: &DataCommand, run: &mut Run) -> Result<Outcome> {
    let mut options = |flags: &SourceFlags, languages: &[Language]| -> Result<_> {
        let settings = settings(args, flags.layer(), &mut run.problems)?;
        let problems = &mut run.problems;
        let source_language = settings.one(Setting::SourceLanguage, problems);
        let base_url = settings.one(Setting::BaseUrl, problems);
        let source_at_root = settings
            .one(Setting::SourceAtRoot, problems)
            .is_none_or(|crate::yaml::Flag(is_set)| is_set);
        let settings = project::Settings {
            pages: settings.pages(Setting::Source, problems)?,
            data: settings.data(Setting::Source)?,
            output: settings.path(Setting::Output),
            file: settings.file().map(Path::to_owned),
            source_language,
            source_at_root,
            base_url,
            bundling: Bundling::default(),
        };
        Ok(data::Options {
            settings,
            languages: languages.to_vec(),
        })
    };
    Ok(match command {
        DataCommand::New { languages, sources } => {
            data::new::run(&options(sources, languages)?, run)?
        }
        DataCommand::Update {
            sources,
            only,
            mode,
        } => data::update::run(&options(sources, &only.lang)?, mode.mode(), run)?,
        DataCommand::Check {
            sources,
            only,
            min_coverage,
            format,
        } => {
            let reports = data::check::run(&options(sources, &only.lang)?, run)?;
            check_report::outcome(&reports, *min_coverage, *format, &mut run.problems)
        }
        DataCommand::Export {
            format,
            output,
            sources,
            only,
        } => {
            let format = match format {
                ExchangeFormat::Po => exchange::Format::Po,
                ExchangeFormat::Xliff => exchange::Format::Xliff,
            };
            data::export::run(&options(sources, &only.lang)?, format, output, run)?
        }
        DataCommand::Import {
            files,
            sources,
            mode,
        } => data::import::run(&options(sources, &[])?, files, mode.mode(), run)?,
    })
}

struct Console<'c> {
    args: &'c Args,
    flags: &'c SiteFlags,
    terminal: &'c Terminal,
}

impl serve::Console for Console<'_> {
    fn settings(
        &self,
        problems: &mut Diagnostics,
    ) -> std::result::Result<project::Settings, Reported> {
        let error = match site(self.args, self.flags, problems) {
            Ok(settings) => return Ok(settings),
            Err(Stop::Failed(Some(error))) => error,
            Err(stop) => {
                if !matches!(stop, Stop::Usage(_)) {
                    problems.require_no_errors()?;
                }
                Diagnostic::error("the settings file is gone").hint("put it back")
            }
        };
        Err(problems.fail(error))
    }

    fn report(&self, problems: Diagnostics, summary: &str) {
        self.terminal.report(&problems, summary);
    }
}
