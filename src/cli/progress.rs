//! A progress bar, on a terminal and only once a run has turned out to be long.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::base::run::Progress;

/// In a run shorter than this, a bar would only flicker.
const PATIENCE: Duration = Duration::from_millis(300);

/// The progress of a run. It holds no bar if none is ever to be shown.
pub struct Bar(Option<ProgressBar>);

impl Bar {
    pub fn new(is_wanted: bool) -> Self {
        if !is_wanted || !std::io::stderr().is_terminal() {
            return Self(None);
        }

        let bar = ProgressBar::with_draw_target(Some(0), ProgressDrawTarget::hidden());
        if let Ok(style) = ProgressStyle::with_template("{wide_bar} {pos}/{len} {msg}") {
            bar.set_style(style);
        }
        bar.set_message("pages");
        Self(Some(bar))
    }

    pub fn finish(&self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
        }
    }
}

impl Progress for Bar {
    fn expect(&self, steps: usize) {
        if let Some(bar) = &self.0 {
            bar.inc_length(steps as u64);
        }
    }

    /// These steps wait for an engine, so the bar is shown before the first is done.
    fn restart(&self, what: &str) {
        if let Some(bar) = &self.0 {
            bar.set_position(0);
            bar.set_length(0);
            bar.set_message(what.to_owned());
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
    }

    fn advance(&self) {
        let Some(bar) = &self.0 else { return };

        if bar.is_hidden() && bar.elapsed() > PATIENCE {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.inc(1);
    }
}
