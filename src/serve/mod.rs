//! `bob serve`: the built site on 127.0.0.1, rendered on request and reloaded on every change.
//!
//! One thread runs the [`Reloader`], which loads the project whenever its files change and
//! publishes a [`Snapshot`] of it. Another answers requests from the latest snapshot.
//!
//! | To | See |
//! |---|---|
//! | notice changes, and wait until they are complete | `watch/` |
//! | load the site again, and check it | `reload` |
//! | listen, under `hosts` on a port for each language | `server`, `ports` |
//! | answer a request | `http`, `preview`, `assets` |
//! | show languages and errors in the page | `toolbar`, `browser/`, `policy` |
//! | let the editor work in the page | `editor_requests`, `hold` |
//! | add the texts that scripts draw to the project | `collecting` |
//! | let a request write | `guard` |

mod assets;
mod collecting;
mod console;
mod editor_requests;
mod guard;
mod hold;
mod http;
mod policy;
mod ports;
mod preview;
mod reload;
mod server;
mod toolbar;
mod watch;

use std::io;
use std::net::TcpListener;

use anyhow::Context;
pub use console::Console;
pub use guard::WriteGuard;
pub use watch::Watching;

use self::ports::Ports;
use self::preview::Snapshot;
use self::reload::Reloader;
use self::server::Server;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::settings::Settings;

const CANNOT_START: &str = "cannot start the server";

/// Returns only if the server cannot start or go on.
pub fn run(
    settings: Settings,
    port: u16,
    watching: Watching,
    guard: WriteGuard,
    console: &dyn Console,
) -> anyhow::Result<()> {
    let listener = listen(port)?;
    let address = listener.local_addr().context(CANNOT_START)?;

    let (publisher, updates) = tokio::sync::watch::channel(Snapshot::new(guard));
    let (server, starter) = Server::new(listener, updates).context(CANNOT_START)?;
    let ports = Ports::new(server, port);
    let mut reloader = Reloader::start(settings, watching, publisher, ports, console)?;
    let thread = starter.start().context(CANNOT_START)?;
    console.report(
        Diagnostics::default(),
        &format!("Serving at http://{address}/ (Ctrl-C stops)"),
    );

    while !thread.is_finished() {
        reloader.step();
    }
    let result = thread.join().unwrap_or(Ok(()));
    result.context("the server stopped")
}

fn listen(port: u16) -> Result<TcpListener> {
    ports::bind(port).map_err(|error| {
        let cause = match error.kind() {
            io::ErrorKind::AddrInUse => format!("port {port} is in use"),
            _ => format!("cannot listen on port {port}: {error}"),
        };
        Diagnostic::error(cause).hint("choose another with --port, or any free one with --port 0")
    })
}
