//! The command line: arguments, settings, all printing, and the exit code.

mod args;
mod check_report;
mod dispatch;
mod manuals;
mod progress;
mod settings;
mod settings_file;
mod terminal;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

use crate::base::run::Run;
use crate::commands::Outcome;
use args::Args;
use dispatch::Stop;
use terminal::Terminal;

/// Runs bob with the arguments of a process, its own name first.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let args = match Args::try_parse_from(args::with_go_flags(arguments)) {
        Ok(args) => args,
        Err(usage) => return exit_with(&usage),
    };
    let terminal = Terminal::new(args.verbosity());
    let progress = progress::Bar::new(!args.quiet);
    let mut run = Run {
        touched: args.verbose.then(Vec::new),
        ..Run::new(&progress)
    };
    let result = dispatch::dispatch(&args, &terminal, &mut run);
    progress.finish();
    let outcome = match result {
        Ok(outcome) => outcome,
        Err(Stop::Failed(error)) => {
            run.problems.extend(error);
            Outcome::default()
        }
        Err(Stop::NothingWritten) => Outcome::new("Nothing was written"),
        Err(Stop::Usage(usage)) => return exit_with(&usage),
    };
    let has_failed = outcome.has_failed || run.problems.has_errors();
    let is_printed = terminal.finish(
        &outcome,
        run.touched.as_deref().unwrap_or_default(),
        &run.problems,
    );
    ExitCode::from(u8::from(has_failed || !is_printed))
}

/// Help and the version exit with 0, wrong usage with 2.
fn exit_with(usage: &clap::Error) -> ExitCode {
    let _ = usage.print();
    ExitCode::from(if usage.use_stderr() { 2 } else { 0 })
}
