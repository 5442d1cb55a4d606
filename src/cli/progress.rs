//! A progress bar, on a terminal and only once a run has turned out to be long.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::base::run::Progress;

const PATIENCE: Duration = Duration::from_millis(300);

pub struct Bar(Option<ProgressBar>);

impl Bar {
    pub fn new(is_wanted: bool) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} pages").ok();
        let style = style.filter(|_| is_wanted && std::io::stderr().is_terminal());
        Self(style.map(|style| {
            ProgressBar::with_draw_target(Some(0), ProgressDrawTarget::hidden()).with_style(style)
        }))
    }

    pub fn finish(&self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}

impl Progress for Bar {
    fn expect(&self, steps: usize) {
        self.0.iter().for_each(|bar| bar.inc_length(steps as u64));
    }

    fn advance(&self) {
        let Some(bar) = &self.0 else { return };
        if bar.is_hidden() && bar.elapsed() > PATIENCE {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.inc(1);
    }
}
