//! An HTTP server on 127.0.0.1 that answers as a test tells it to, and records what it is asked.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use serde_json::Value;

#[derive(Clone)]
pub struct Request {
    pub method: String,
    pub path: String,
    /// The names are in lower case.
    pub headers: Vec<(String, String)>,
    pub body: Value,
    pub size: usize,
}

impl Request {
    pub fn header(&self, name: &str) -> Option<&str> {
        let found = self.headers.iter().find(|(own, _)| own == name);
        found.map(|(_, value)| value.as_str())
    }

    /// All of it, for a test that looks for a key.
    pub fn as_text(&self) -> String {
        format!("{} {:?} {}", self.path, self.headers, self.body)
    }
}

#[derive(Clone)]
pub enum Reply {
    Answer {
        status: u16,
        header: String,
        body: String,
    },
    /// The connection stays open until the client gives up.
    Silence,
    HangUp,
}

impl Reply {
    pub fn new(status: u16, body: impl ToString) -> Self {
        Self::with_header(status, "X-Test: 1", body)
    }

    pub fn with_header(status: u16, header: &str, body: impl ToString) -> Self {
        Self::Answer {
            status,
            header: header.to_owned(),
            body: body.to_string(),
        }
    }
}

pub struct Server {
    pub url: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

impl Server {
    pub fn start(answer: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
        };

        let answer = Arc::new(answer);
        let requests = server.requests.clone();
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let answer = answer.clone();
                let requests = requests.clone();
                thread::spawn(move || {
                    if let Some(request) = read(&stream) {
                        requests.lock().unwrap().push(request.clone());
                        write(&mut stream, answer(&request));
                    }
                });
            }
        });
        server
    }

    /// Gives these replies to the first POST requests, and leaves the rest to `service`.
    pub fn failing(
        mut first: Vec<Reply>,
        service: impl Fn(&Request) -> Reply + Send + Sync + 'static,
    ) -> Self {
        first.reverse();
        let first = Mutex::new(first);
        Self::start(move |request| {
            if request.method == "POST"
                && let Some(reply) = first.lock().unwrap().pop()
            {
                return reply;
            }
            service(request)
        })
    }

    /// The requests since the last call.
    pub fn take_requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.requests.lock().unwrap())
    }
}

/// There is none if the client was killed while it sent it.
fn read(stream: &TcpStream) -> Option<Request> {
    let mut reader = BufReader::new(stream);
    let mut lines = reader.by_ref().lines().map_while(Result::ok);
    let start = lines.next()?;
    let mut words = start.split(' ');

    let mut request = Request {
        method: words.next()?.to_owned(),
        path: words.next()?.to_owned(),
        headers: Vec::new(),
        body: Value::Null,
        size: 0,
    };
    loop {
        let line = lines.next()?;
        let Some((name, value)) = line.split_once(": ") else {
            break;
        };
        request
            .headers
            .push((name.to_lowercase(), value.to_owned()));
    }

    request.size = request
        .header("content-length")
        .unwrap_or("0")
        .parse()
        .ok()?;
    let mut body = vec![0; request.size];
    reader.read_exact(&mut body).ok()?;
    request.body = serde_json::from_slice(&body).unwrap_or_default();
    Some(request)
}

/// The client may be gone, so errors are ignored.
fn write(stream: &mut TcpStream, reply: Reply) {
    match reply {
        Reply::Answer {
            status,
            header,
            body,
        } => {
            let length = body.len();
            let response = format!(
                "HTTP/1.1 {status} Test\r\n{header}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}"
            );
            let _ = stream.write_all(response.as_bytes());
        }
        Reply::Silence => drop(stream.read(&mut [0])),
        Reply::HangUp => {}
    }
}
