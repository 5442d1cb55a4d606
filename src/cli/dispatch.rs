//! Turns arguments and settings into a call of one command.

use std::path::Path;
use std::sync::Mutex;

use super::args::per_command::{
    BuildArgs, BundleArgs, CheckArgs, ExchangeFormat, ExportArgs, GenerateArgs, ImportArgs,
    InitArgs, NewArgs, PrepareArgs, ServeArgs, TranslateArgs, UpdateArgs,
};
use super::args::shared::{SiteFlags, SourceFlags, SpecificationFlags};
use super::args::{Command, DataCommand, HtmlCommand, JavascriptCommand, TemplateCommand};
use super::console::ServeConsole;
use super::stop::{Result, Stop};
use super::terminal::Terminal;
use super::{check_report, manuals, settings};
use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::run::Run;
use crate::catalog::coverage::Percent;
use crate::catalog::exchange;
use crate::catalog::resolve::MachineText;
use crate::commands::{self, Outcome, data};
use crate::serve;
use crate::settings::{Origin, Settings};
use crate::workspace::PageFolder;

/// The file among the templates that holds the source text.
const SOURCE_TEXT: &str = "data.yaml";

/// What every command is run with. It has a method for each.
pub struct Dispatcher<'d, 'r> {
    /// The settings file that `--config` names.
    pub config: Option<&'d Path>,
    pub terminal: &'d Terminal,
    pub run: &'d mut Run<'r>,
}

impl Dispatcher<'_, '_> {
    pub fn dispatch(&mut self, command: &Command) -> Result<Outcome> {
        match command {
            Command::Init(args) if args.suggest => self.suggest(args),
            Command::Init(args) => self.init(args),
            Command::Translate(args) => self.translate(args),
            Command::Build(args) => self.build(args),
            Command::Serve(args) => self.serve(args),
            Command::Data(DataCommand::New(args)) => self.new_languages(args),
            Command::Data(DataCommand::Update(args)) => self.update(args),
            Command::Data(DataCommand::Check(args)) => self.check(args),
            Command::Data(DataCommand::Export(args)) => self.export(args),
            Command::Data(DataCommand::Import(args)) => self.import(args),
            Command::Template(TemplateCommand::Prepare(args)) => self.prepare(args),
            Command::Template(TemplateCommand::Cut(flags)) => self.cut(flags),
            Command::Html(HtmlCommand::Generate(args)) => self.generate(args),
            Command::Html(HtmlCommand::Sync(flags)) => self.sync(flags),
            Command::Javascript(JavascriptCommand::Generate(args)) => self.bundle(args),
            Command::Config(args) if args.schema => Ok(manuals::settings_schema()),
            Command::Config(args) => self.show_settings(&args.site),
            Command::Completions { shell } => Ok(manuals::completions(*shell)),
            Command::Man { output } => Ok(manuals::man_pages(output)?),
        }
    }

    fn init(&mut self, args: &InitArgs) -> Result<Outcome> {
        // A new project takes nothing from the settings file of one above it.
        let flags = args.settings_of_new_project();
        let resolved = Settings::resolve(None, &flags, &mut self.run.problems);
        let settings = resolved.settings.map_err(Stop::Failed)?;

        let mode = args.mode.mode();
        Ok(commands::init::run(
            settings,
            &args.languages,
            mode,
            self.run,
        )?)
    }

    fn suggest(&mut self, args: &InitArgs) -> Result<Outcome> {
        let settings = settings::load(self.config, args.settings(), &mut self.run.problems)?;

        if settings.file.is_none() && args.source.is_none() {
            let error = Diagnostic::error("there is no bob.yaml here or above");
            return Err(error
                .hint("name the folder of the pages: `bob init --suggest site`")
                .into());
        }
        Ok(commands::init::suggest(
            settings,
            &args.languages,
            self.run,
        )?)
    }

    fn translate(&mut self, args: &TranslateArgs) -> Result<Outcome> {
        let options = commands::translate::Options {
            settings: settings::for_pages(self.config, args.settings(), &mut self.run.problems)?,
            languages: args.languages.clone(),
            pages: args.pages.clone(),
            limit: args.limit,
            redoes_machine_text: args.redo,
            replaces_outdated_text: args.outdated,
            is_dry_run: args.dry_run,
        };
        Ok(commands::translate::run(&options, self.run)?)
    }

    fn build(&mut self, args: &BuildArgs) -> Result<Outcome> {
        let options = commands::build::Options {
            settings: settings::for_site(self.config, &args.site, &mut self.run.problems)?,
            languages: args.only.lang.clone(),
            is_strict: args.strict,
            ignores_cache: args.force,
        };
        Ok(commands::build::run(&options, self.run)?)
    }

    fn serve(&mut self, args: &ServeArgs) -> Result<Outcome> {
        let settings = settings::for_site(self.config, &args.site, &mut self.run.problems)?;

        // The server runs until it is stopped, so warnings cannot wait for the end.
        let warnings = std::mem::take(&mut self.run.problems);
        self.terminal.report(&warnings, "");

        let console = ServeConsole {
            config: self.config,
            flags: &args.site,
            terminal: self.terminal,
            reported: Mutex::default(),
        };
        let watching = if args.poll {
            serve::Watching::Polling
        } else {
            serve::Watching::Events
        };
        let guard = if args.read_only {
            serve::WriteGuard::read_only()
        } else {
            serve::WriteGuard::new()?
        };
        serve::run(settings, args.port, watching, guard, &console)?;
        Ok(Outcome::default())
    }

    fn data_options(
        &mut self,
        flags: &SourceFlags,
        languages: &[Language],
    ) -> Result<data::Options> {
        Ok(data::Options {
            settings: settings::for_pages(self.config, flags.settings(), &mut self.run.problems)?,
            languages: languages.to_vec(),
        })
    }

    fn new_languages(&mut self, args: &NewArgs) -> Result<Outcome> {
        let options = self.data_options(&args.sources, &args.languages)?;
        Ok(data::new::run(&options, args.mode.mode(), self.run)?)
    }

    fn update(&mut self, args: &UpdateArgs) -> Result<Outcome> {
        let options = self.data_options(&args.sources, &args.only.lang)?;
        Ok(data::update::run(&options, args.mode.mode(), self.run)?)
    }

    fn check(&mut self, args: &CheckArgs) -> Result<Outcome> {
        let options = self.data_options(&args.sources, &args.only.lang)?;
        let machine_text = if args.no_machine {
            MachineText::Withheld
        } else {
            options.settings.machine_text()
        };
        let most_listed = self.terminal.most_listed();
        let reports = data::check::run(&options, machine_text, most_listed, self.run)?;

        let check = check_report::Check {
            reports: &reports,
            min_coverage: args.min_coverage.map(Percent::value),
            problems: &self.run.problems,
        };
        let outcome = check.outcome(args.format);

        // The notes are added last, since they are no faults for the report to list.
        let notes = check.notes();
        self.run.problems.extend(notes);
        Ok(outcome)
    }

    fn export(&mut self, args: &ExportArgs) -> Result<Outcome> {
        let options = self.data_options(&args.sources, &args.only.lang)?;
        let format = match args.format {
            ExchangeFormat::Po => exchange::Format::Po,
            ExchangeFormat::Xliff => exchange::Format::Xliff,
            ExchangeFormat::Pot => {
                return Ok(data::template::run(&options, &args.output, self.run)?);
            }
        };
        Ok(data::export::run(&options, format, &args.output, self.run)?)
    }

    fn import(&mut self, args: &ImportArgs) -> Result<Outcome> {
        let options = self.data_options(&args.sources, &[])?;
        let request = data::import::Request {
            paths: &args.files,
            language: args.lang.as_ref(),
            precedence: if args.overwrite {
                exchange::Precedence::Incoming
            } else {
                exchange::Precedence::Newer
            },
        };
        let mode = args.mode.mode();
        Ok(data::import::run(&options, &request, mode, self.run)?)
    }

    fn prepare(&mut self, args: &PrepareArgs) -> Result<Outcome> {
        let settings = settings::for_pages(self.config, args.settings(), &mut self.run.problems)?;
        let output = settings::require(settings.templates.as_deref(), "--output")?;
        let data_file = match &args.data_file {
            Some(path) => path.clone(),
            None => output.join(SOURCE_TEXT),
        };

        let options = commands::prepare::Options {
            pages: PageFolder::of(&settings),
            output,
            data_file,
            language: settings.source_language,
        };
        Ok(commands::prepare::run(&options, self.run)?)
    }

    fn generate(&mut self, args: &GenerateArgs) -> Result<Outcome> {
        let settings = settings::load(self.config, args.settings(), &mut self.run.problems)?;
        let templates = settings::require(settings.templates.as_deref(), "--input")?;
        let output = settings::require(settings.output.as_deref(), "--output")?;
        let is_project = settings.file.is_some();

        // As in the original, the data files lie in `--input` unless something says otherwise.
        let follows_original = !is_project || settings.origin.templates == Origin::Flag;
        let data = if follows_original && settings.origin.data == Origin::Default {
            templates.clone()
        } else {
            settings.data.clone()
        };

        // A project's source text is rendered too, though it does not lie with the languages.
        let source_text = if is_project && settings.origin.data != Origin::Flag {
            Some(templates.join(SOURCE_TEXT))
        } else {
            None
        };

        let options = commands::generate::Options {
            settings,
            templates,
            data,
            source_text,
            output,
            languages: args.only.lang.clone(),
            is_strict: args.strict,
        };
        Ok(commands::generate::run(&options, self.run)?)
    }

    fn cut(&mut self, flags: &SpecificationFlags) -> Result<Outcome> {
        let mode = flags.mode.mode();
        Ok(commands::cut::run(&flags.specification, mode, self.run)?)
    }

    fn sync(&mut self, flags: &SpecificationFlags) -> Result<Outcome> {
        let mode = flags.mode.mode();
        Ok(commands::sync::run(&flags.specification, mode, self.run)?)
    }

    fn bundle(&mut self, args: &BundleArgs) -> Result<Outcome> {
        let mut settings =
            settings::for_pages(self.config, args.settings(), &mut self.run.problems)?;
        settings.is_development = args.bundling.development;
        settings::require(settings.output.as_deref(), "--output")?;

        let pages = PageFolder::of(&settings);
        let bundling = settings.bundling();
        Ok(commands::javascript::run(&pages, &bundling, self.run)?)
    }

    /// The table is printed even if a value is wrong, since it shows where that came from.
    fn show_settings(&mut self, flags: &SiteFlags) -> Result<Outcome> {
        let resolved = settings::resolve(self.config, flags.settings(), &mut self.run.problems)?;

        Ok(Outcome {
            output: Some(settings::table(&resolved.rows).into_bytes()),
            ..Outcome::default()
        })
    }
}
