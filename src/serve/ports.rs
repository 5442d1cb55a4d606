//! Under `hosts`, gives each language a port, so that each is previewed at a root of its own.
//!
//! The source language has the port that the server was started on. The others get the next free
//! ones, which close when their language goes.

use std::io;
use std::net::{Ipv4Addr, TcpListener};

use indexmap::IndexMap;

use super::server::{OpenPort, Server};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::language::Language;
use crate::routes::{EditionId, Routes};

/// The ports of the languages other than the source's.
pub struct Ports {
    server: Server,
    /// What `--port` said. With 0, any free port will do.
    requested: u16,
    open: IndexMap<Language, OpenPort>,
    /// A language that comes back gets its port again, so that its open pages recover.
    earlier: IndexMap<Language, u16>,
}

impl Ports {
    pub fn new(server: Server, requested: u16) -> Self {
        Self {
            server,
            requested,
            open: IndexMap::new(),
            earlier: IndexMap::new(),
        }
    }

    /// Opens and closes ports to suit a site, and returns that of each edition. Without `hosts`,
    /// no edition has one.
    pub fn follow(&mut self, routes: &Routes, problems: &mut Diagnostics) -> Vec<(EditionId, u16)> {
        // Whatever is left of these in the end is closed.
        let mut before = std::mem::take(&mut self.open);
        if !routes.has_hosts() {
            return Vec::new();
        }

        let mut ports = vec![(routes.source, self.server.first_port)];
        for (id, edition) in routes.editions.iter() {
            if id == routes.source {
                continue;
            }
            let language = &edition.language;

            let opened = match before.swap_remove(language) {
                Some(port) => Ok(port),
                None => self.open_for(language),
            };
            match opened {
                Ok(port) => {
                    ports.push((id, port.number));
                    self.earlier.insert(language.clone(), port.number);
                    self.open.insert(language.clone(), port);
                }
                Err(error) => problems.push(no_port(language, &error)),
            }
        }
        ports
    }

    fn open_for(&self, language: &Language) -> io::Result<OpenPort> {
        if let Some(&number) = self.earlier.get(language)
            && let Ok(listener) = bind(number)
        {
            return self.server.open(listener);
        }
        self.server.open(self.next_free()?)
    }

    fn next_free(&self) -> io::Result<TcpListener> {
        if self.requested == 0 {
            return bind(0);
        }

        for number in (self.requested..=u16::MAX).skip(1) {
            match bind(number) {
                Err(error) if error.kind() == io::ErrorKind::AddrInUse => {}
                result => return result,
            }
        }
        Err(io::Error::other("no higher port is free"))
    }
}

pub fn bind(port: u16) -> io::Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port))
}

fn no_port(language: &Language, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot open a port for {language}: {error}"))
        .hint("start from another with --port, or take any free ones with --port 0")
}
