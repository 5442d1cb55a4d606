//! The thread that listens, on the first port and on any that are opened later.

use std::io;
use std::net::TcpListener;
use std::thread::JoinHandle;

use tokio::runtime::{Builder, Handle};
use tokio::sync::oneshot;
use tokio::sync::watch::Receiver;

use super::http;
use super::preview::Snapshot;

/// A running server, to which more ports can be added.
pub struct Server {
    pub first_port: u16,
    runtime: Handle,
    updates: Receiver<Snapshot>,
}

/// A further port, which closes when this is dropped.
pub struct OpenPort {
    pub number: u16,
    _closer: oneshot::Sender<()>,
}

/// A server's thread before it runs. Until then, requests wait.
pub struct Starter {
    runtime: tokio::runtime::Runtime,
    listener: TcpListener,
    router: axum::Router,
}

impl Server {
    pub fn new(listener: TcpListener, updates: Receiver<Snapshot>) -> io::Result<(Self, Starter)> {
        listener.set_nonblocking(true)?;
        let runtime = Builder::new_current_thread().enable_all().build()?;

        let server = Self {
            first_port: listener.local_addr()?.port(),
            runtime: runtime.handle().clone(),
            updates: updates.clone(),
        };
        let starter = Starter {
            runtime,
            listener,
            router: http::router(updates, http::Port::First),
        };
        Ok((server, starter))
    }

    pub fn open(&self, listener: TcpListener) -> io::Result<OpenPort> {
        listener.set_nonblocking(true)?;
        let number = listener.local_addr()?.port();
        let router = http::router(self.updates.clone(), http::Port::Further(number));

        let _in_runtime = self.runtime.enter();
        let listener = tokio::net::TcpListener::from_std(listener)?;

        let (closer, closed) = oneshot::channel();
        let serving = axum::serve(listener, router).with_graceful_shutdown(async {
            // Nothing is ever sent. The wait ends when the sender is dropped.
            let _ = closed.await;
        });
        self.runtime.spawn(serving.into_future());

        Ok(OpenPort {
            number,
            _closer: closer,
        })
    }
}

impl Starter {
    /// The thread ends only if the first port fails.
    pub fn start(self) -> io::Result<JoinHandle<io::Result<()>>> {
        std::thread::Builder::new().spawn(move || {
            self.runtime.block_on(async {
                let listener = tokio::net::TcpListener::from_std(self.listener)?;
                axum::serve(listener, self.router).await
            })
        })
    }
}
