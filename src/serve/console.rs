//! What a running server needs from the command line, which lies in the layer below.

use crate::base::diagnostic::{Diagnostics, Reported};
use crate::settings::Settings;

/// The terminal's side of a running server.
pub trait Console: Sync {
    /// Reads the settings anew, as their file may have changed.
    fn settings(&self, problems: &mut Diagnostics) -> Result<Settings, Reported>;
    fn report(&self, problems: Diagnostics, summary: &str);
}
