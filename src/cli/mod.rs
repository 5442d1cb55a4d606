//! The command line: arguments, all printing, and the exit code.
//!
//! `args` parses what was typed, `dispatch` gets the settings and calls one command, and `terminal`
//! prints its problems and its outcome.

mod args;
mod check_report;
mod console;
mod dispatch;
mod manuals;
mod progress;
mod settings;
mod stop;
mod terminal;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::process::ExitCode;

use args::{Args, single_dash};
use clap::Parser;
use dispatch::Dispatcher;
use stop::Stop;
use terminal::Terminal;

use crate::base::run::{Run, Unwatched};
use crate::commands::Outcome;

/// The exit code for errors and for a failed check.
const FAILED: u8 = 1;
/// The exit code for a wrong command line.
const WRONG_USAGE: u8 = 2;

/// Runs bob with the arguments of a process, its own name first.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    match Args::try_parse_from(single_dash::with_two_dashes(arguments)) {
        Ok(args) => run_command(&args),
        Err(usage) => print_usage(&usage),
    }
}

fn run_command(args: &Args) -> ExitCode {
    let terminal = Terminal::new(args.verbosity());
    let progress = progress::Bar::new();
    let mut run = Run::new(&Unwatched);
    if !args.quiet && std::io::stderr().is_terminal() {
        run.progress = &progress;
    }
    if args.verbose {
        run.touched = Some(Vec::new());
    }

    let mut dispatcher = Dispatcher {
        config: args.config.as_deref(),
        terminal: &terminal,
        run: &mut run,
    };
    let result = dispatcher.dispatch(&args.command);
    progress.finish();

    let outcome = match result {
        Ok(outcome) => outcome,
        Err(Stop::Usage(usage)) => return print_usage(&usage),
        Err(Stop::Fatal(error)) => {
            run.problems.fail(error);
            Outcome::default()
        }
        Err(Stop::Failed(_)) => Outcome::default(),
        Err(Stop::NothingWritten(_)) => Outcome::new("Nothing was written"),
    };

    let touched = run.touched.unwrap_or_default();
    let printed = terminal.finish(&outcome, &touched, &run.problems);
    if outcome.has_failed || run.problems.has_errors() || printed.is_err() {
        ExitCode::from(FAILED)
    } else {
        ExitCode::SUCCESS
    }
}

/// Prints a usage error, or the help or version, which clap also hands over as errors.
fn print_usage(usage: &clap::Error) -> ExitCode {
    // With nowhere to print to, the exit code is all that is left.
    let _ = usage.print();

    if usage.use_stderr() {
        ExitCode::from(WRONG_USAGE)
    } else {
        ExitCode::SUCCESS
    }
}
