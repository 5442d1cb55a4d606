//! `bob serve`: the built site on 127.0.0.1, rendered on request and reloaded on every change.

mod http;
mod preview;
mod toolbar;
mod watch;

use std::net::{Ipv4Addr, TcpListener};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::commands::project::Settings;

/// The terminal's side of a running server.
pub trait Console: Sync {
    /// Reads the settings anew, as their file may have changed.
    fn settings(&self, problems: &mut Diagnostics) -> Option<Settings>;
    fn report(&self, problems: Diagnostics, summary: &str);
}

/// Returns only if the server cannot start or go on.
pub fn run(settings: Settings, port: u16, console: &dyn Console) -> Result<()> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        let cause = match error.kind() {
            std::io::ErrorKind::AddrInUse => format!("port {port} is in use"),
            _ => format!("cannot listen on port {port}: {error}"),
        };
        Diagnostic::error(cause).hint("choose another with --port, or any free one with --port 0")
    })?;
    let failed = |error: std::io::Error| {
        Diagnostic::error(format!("the server stopped: {error}")).hint("start it again")
    };
    let address = listener.local_addr().map_err(failed)?;
    let (publisher, updates) = tokio::sync::watch::channel(preview::Snapshot::default());
    let mut watcher = watch::Watcher::start(settings, publisher, console)?;
    let server = std::thread::Builder::new()
        .spawn(move || http::serve(listener, updates))
        .map_err(failed)?;
    console.report(
        Diagnostics::default(),
        &format!("Serving at http://{address}/ (Ctrl-C stops)"),
    );
    while !server.is_finished() {
        watcher.step();
    }
    server.join().unwrap_or(Ok(())).map_err(failed)
}
