//! What `bob serve` needs of the command line while it runs: fresh settings, and printing.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::args::shared::SiteFlags;
use super::settings;
use super::stop::Stop;
use super::terminal::Terminal;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::serve::Console;
use crate::settings::Settings;

/// The arguments that the server was started with, and the terminal that it prints to.
pub struct ServeConsole<'c> {
    pub config: Option<&'c Path>,
    pub flags: &'c SiteFlags,
    pub terminal: &'c Terminal,
    /// The problems of the last report.
    pub reported: Mutex<Diagnostics>,
}

impl Console for ServeConsole<'_> {
    fn settings(&self, problems: &mut Diagnostics) -> Result<Settings, Reported> {
        match settings::for_site(self.config, self.flags, problems) {
            Ok(settings) => Ok(settings),
            Err(Stop::Fatal(error)) => Err(problems.fail(error)),
            Err(Stop::Failed(reported) | Stop::NothingWritten(reported)) => Err(reported),
            // The same flags were enough at the start, when the file named the folders.
            Err(Stop::Usage(_)) => {
                let error = Diagnostic::error("the settings file is gone");
                Err(problems.fail(error.hint("put it back")))
            }
        }
    }

    fn report(&self, problems: Diagnostics, summary: &str) {
        let mut reported = self.reported.lock().unwrap_or_else(PoisonError::into_inner);

        // Each save in the editor is a reload, so the same warnings would fill the terminal.
        if problems == *reported && !problems.has_errors() {
            self.terminal.summarize(&problems, summary);
        } else {
            self.terminal.report(&problems, summary);
        }
        *reported = problems;
    }
}
