//! Sends JSON to a service, and repeats a request that failed for a passing reason.
//!
//! A redirect is never followed, since it could lead the key and the text anywhere. When the
//! server asks for a pause, all threads keep it.

use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use serde::de::DeserializeOwned;
use serde_json::Value;
use ureq::Agent;
use ureq::http::{Method, Request, Response};
use ureq::tls::{RootCerts, TlsConfig};

use super::address::{Endpoint, Service};
use super::engine::{Failure, Stop};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;

/// The pause after a first failure. It doubles with each further one.
const FIRST_PAUSE: Duration = Duration::from_millis(500);
/// Rather than wait longer than this, bob stops and says when to come back.
pub(super) const LONGEST_PAUSE: Duration = Duration::from_secs(120);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(20);

/// The pauses of this many tries add up to a minute, which is what rate limits count in.
const TRIES_WHEN_BUSY: u32 = 8;
const TRIES_WHEN_FAULTY: u32 = 5;
/// The server may have done the work, and billed it, although its answer never came.
const TRIES_WHEN_SILENT: u32 = 3;

/// How much of a server's error message is shown.
const QUOTED_CHARACTERS: usize = 300;

/// The connection to one service.
pub(super) struct Client {
    agent: Agent,
    service: &'static Service,
    pub endpoint: Endpoint,
    paused_until: Mutex<Instant>,
}

/// An answer that reports an error.
pub(super) struct Rejection {
    pub status: u16,
    /// The server's own words. They may hold the key, so only [`Client::quote`] may show them.
    pub message: String,
    /// The `error` of the body, if it has one.
    pub details: Value,
}

/// What a rejection means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Busy,
    Faulty,
    /// The server has failed, for a passing reason or on one of the texts.
    InternalError,
    /// The batch is too large, or fewer texts may do for another reason.
    BadBatch,
    /// The service will not take one of the texts.
    BadText,
    BadRequest,
    /// A bad request, of a service that may as well object to one of the texts.
    BadRequestOrText,
    BadKey,
    BadAddress,
    NoCredit,
    /// No further request may be sent. It holds the hint for the user.
    KeepAway(&'static str),
}

impl Rejection {
    /// What the status means where a service has no rule of its own.
    pub fn usual_meaning(&self) -> Meaning {
        match self.status {
            300..=399 | 404 | 405 => Meaning::BadAddress,
            401 | 403 => Meaning::BadKey,
            402 => Meaning::NoCredit,
            413 => Meaning::BadBatch,
            429 | 529 => Meaning::Busy,
            500 => Meaning::InternalError,
            408 | 501..=599 => Meaning::Faulty,
            _ => Meaning::BadRequest,
        }
    }

    pub fn mentions(&self, words: &str) -> bool {
        self.message.to_lowercase().contains(words)
    }
}

/// Tells what a service means by a rejection.
pub(super) type Interpret<'i> = &'i dyn Fn(&Rejection) -> Meaning;

/// Why one try did not succeed.
enum Setback {
    Passing {
        cause: String,
        most_tries: u32,
        retry_after: Option<Duration>,
        may_be_about_a_text: bool,
    },
    Lasting(Failure),
}

impl Client {
    pub fn new(service: &'static Service, endpoint: Endpoint, timeout: Duration) -> Self {
        #[allow(
            deprecated,
            reason = "ring lacks post-quantum key exchange, but compiles far faster"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder()
            .unversioned_rustls_crypto_provider(provider)
            .root_certs(RootCerts::PlatformVerifier)
            .build();
        let mut config = Agent::config_builder()
            .tls_config(tls)
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .timeout_global(Some(timeout))
            .user_agent(concat!("bob/", env!("CARGO_PKG_VERSION")));
        if endpoint.address.is_loopback() {
            // A proxy would see the key, and would reach its own machine rather than this one.
            config = config.proxy(None);
        }

        Self {
            agent: config.build().new_agent(),
            service,
            endpoint,
            paused_until: Mutex::new(Instant::now()),
        }
    }

    pub fn get<T: DeserializeOwned>(&self, path: &str) -> Result<T, Failure> {
        self.persist(&Method::GET, path, "", &Rejection::usual_meaning)
    }

    pub fn post<T: DeserializeOwned>(
        &self,
        path: &str,
        body: &Value,
        interpret: Interpret,
    ) -> Result<T, Failure> {
        self.persist(&Method::POST, path, &body.to_string(), interpret)
    }

    /// Tries once, and ignores the result. It is for tidying up.
    pub fn delete(&self, path: &str) {
        let _ = self.send(&Method::DELETE, path, "");
    }

    fn persist<T: DeserializeOwned>(
        &self,
        method: &Method,
        path: &str,
        body: &str,
        interpret: Interpret,
    ) -> Result<T, Failure> {
        let mut tries = 0;
        let mut back_off = FIRST_PAUSE;
        loop {
            self.keep_pause();
            tries += 1;

            let setback = match self.send(method, path, body) {
                Ok(response) => match self.read(&response, interpret) {
                    Ok(answer) => return Ok(answer),
                    Err(setback) => setback,
                },
                Err(error) => self.explain_silence(&error),
            };

            match setback {
                Setback::Lasting(failure) => return Err(failure),
                Setback::Passing {
                    cause,
                    most_tries,
                    retry_after,
                    may_be_about_a_text,
                } => {
                    let pause = retry_after.unwrap_or(back_off);
                    if pause > LONGEST_PAUSE {
                        let hint = format!("it asks to wait {} seconds", pause.as_secs());
                        return Err(stop(cause, hint + "; then run the command again"));
                    }
                    if tries >= most_tries {
                        let hint = "check the address and the server, then run the command again";
                        let failure = stop(format!("{cause} (tried {tries} times)"), hint);
                        if may_be_about_a_text {
                            return Err(Failure::Unclear(failure.into_stop()));
                        }
                        return Err(failure);
                    }
                    self.start_pause(pause);
                    back_off *= 2;
                }
            }
        }
    }

    fn start_pause(&self, pause: Duration) {
        let until = self.paused_until.lock();
        let mut until = until.unwrap_or_else(PoisonError::into_inner);
        *until = (*until).max(Instant::now() + pause);
    }

    /// Another thread may make the pause longer while this one sleeps.
    fn keep_pause(&self) {
        loop {
            let until = self.paused_until.lock();
            let until = *until.unwrap_or_else(PoisonError::into_inner);
            match until.checked_duration_since(Instant::now()) {
                Some(rest) if !rest.is_zero() => thread::sleep(rest),
                _ => return,
            }
        }
    }

    fn send(
        &self,
        method: &Method,
        path: &str,
        body: &str,
    ) -> Result<Response<Vec<u8>>, ureq::Error> {
        let mut request = Request::builder()
            .method(method)
            .uri(format!("{}{path}", self.endpoint.address));
        if let Some(scheme) = self.service.key_scheme
            && let Some(key) = &self.endpoint.key
        {
            request = request.header("Authorization", format!("{scheme} {}", key.reveal()));
        }

        let response = if body.is_empty() {
            self.agent.run(request.body(())?)?
        } else {
            let request = request.header("Content-Type", "application/json");
            self.agent.run(request.body(body)?)?
        };

        let (head, mut body) = response.into_parts();
        let content = body.with_config().limit(limits::ANSWER_BYTES);
        Ok(Response::from_parts(head, content.read_to_vec()?))
    }

    fn read<T: DeserializeOwned>(
        &self,
        response: &Response<Vec<u8>>,
        interpret: Interpret,
    ) -> Result<T, Setback> {
        let text = String::from_utf8_lossy(response.body());
        let mut body: Value = serde_json::from_str(&text).unwrap_or_default();

        if let Some(rejection) = self.rejection_in(response.status().as_u16(), &mut body, &text) {
            let retry_after = response.headers().get("Retry-After");
            let retry_after = retry_after.and_then(|value| read_pause(value.to_str().ok()?));
            return Err(self.explain(&rejection, interpret(&rejection), retry_after));
        }

        if let Some(key) = &self.endpoint.key
            && key.is_given_away_by(&text)
        {
            let cause = format!("the answer of {} holds the key", self.endpoint.address);
            return Err(Setback::Lasting(stop(cause, "check the address")));
        }

        serde_json::from_value(body).map_err(|_| {
            let cause = format!(
                "{} does not answer as {} does: {}",
                self.endpoint.address,
                self.service.name,
                self.quote(&text)
            );
            Setback::Lasting(stop(cause, "check the address and the engine"))
        })
    }

    fn rejection_in(&self, mut status: u16, body: &mut Value, text: &str) -> Option<Rejection> {
        let is_success = (200..300).contains(&status);

        // Gemini wraps an error in an array.
        if !is_success && let Some(first) = body.get_mut(0) {
            *body = first.take();
        }
        let details = body.get("error").cloned().unwrap_or_default();

        // OpenRouter sends its status before it knows the outcome, and the true one in the body.
        if is_success {
            if details.is_null() {
                return None;
            }
            let code = details.get("code").and_then(Value::as_u64);
            status = code.and_then(|code| code.try_into().ok()).unwrap_or(500);
        }

        Some(Rejection {
            status,
            message: message_in(body).unwrap_or_else(|| text.to_owned()),
            details,
        })
    }

    /// The start of what a server said, on one line and without the key.
    fn quote(&self, text: &str) -> String {
        let text = match &self.endpoint.key {
            Some(key) => key.hide_in(text),
            None => text.to_owned(),
        };

        // OpenAI quotes a wrong key with stars in its middle.
        let words = text.split_whitespace().filter(|word| !word.contains("***"));
        let line = words.collect::<Vec<_>>().join(" ");
        line.chars().take(QUOTED_CHARACTERS).collect()
    }

    fn explain(
        &self,
        rejection: &Rejection,
        meaning: Meaning,
        retry_after: Option<Duration>,
    ) -> Setback {
        let mut cause = format!("{} answered {}", self.endpoint.address, rejection.status);
        let message = self.quote(&rejection.message);
        if !message.is_empty() {
            cause += &format!(": {message}");
        }

        let passing = |cause, most_tries| Setback::Passing {
            cause,
            most_tries,
            retry_after,
            may_be_about_a_text: meaning == Meaning::InternalError,
        };
        let failure = match meaning {
            Meaning::Busy => return passing(cause, TRIES_WHEN_BUSY),
            Meaning::Faulty | Meaning::InternalError => return passing(cause, TRIES_WHEN_FAULTY),
            Meaning::BadBatch => Failure::Batch(cause),
            Meaning::BadText => Failure::Text(cause),
            Meaning::BadRequest => Failure::Stop(bad_request(cause)),
            Meaning::BadRequestOrText => Failure::Unclear(bad_request(cause)),
            Meaning::KeepAway(hint) => stop(cause, hint),
            Meaning::BadKey => stop(cause, self.advice_on_key()),
            Meaning::BadAddress if rejection.status < 400 => stop(
                cause,
                "bob follows no redirect; give the final address with --url",
            ),
            Meaning::BadAddress => stop(cause, "check the address, and the model if there is one"),
            Meaning::NoCredit => stop(
                cause,
                "the quota or credit is used up; when there is more, the same command goes on from here",
            ),
        };
        Setback::Lasting(failure)
    }

    fn advice_on_key(&self) -> String {
        let variable = self.service.key_variable();
        if self.endpoint.is_key_withheld {
            return format!(
                "{variable} was not sent, since only the settings file names this address; give it with --url or BOB_TRANSLATE_URL"
            );
        }
        format!("check the key in {variable}")
    }

    fn explain_silence(&self, error: &ureq::Error) -> Setback {
        let address = &self.endpoint.address;
        if is_about_certificates(error) {
            let cause = format!("cannot trust {address}: {}", self.quote(&error.to_string()));
            let hint = "check the address and the system's certificates; on Linux, install \
                ca-certificates or name a PEM file in SSL_CERT_FILE";
            return Setback::Lasting(stop(cause, hint));
        }

        let cause = match error {
            ureq::Error::BodyExceedsLimit(limit) => {
                let cause = format!("the answer of {address} is larger than {} MiB", limit >> 20);
                return Setback::Lasting(stop(cause, "check the address and the engine"));
            }
            ureq::Error::Timeout(_) => {
                format!(
                    "{address} did not answer in time; `translate.timeout` sets how long to wait"
                )
            }
            other => format!("cannot reach {address}: {}", self.quote(&other.to_string())),
        };

        Setback::Passing {
            cause,
            most_tries: TRIES_WHEN_SILENT,
            retry_after: None,
            may_be_about_a_text: false,
        }
    }
}

#[track_caller]
fn stop(cause: String, hint: impl Into<String>) -> Failure {
    Stop::Run(Diagnostic::error(cause).hint(hint)).into()
}

fn bad_request(cause: String) -> Stop {
    let hint = "check that the engine has this language, and the `translate` settings";
    Stop::Language(Diagnostic::error(cause).hint(hint))
}

/// What the body of an error says. DeepL gives the kind of error, and its cause in `detail`.
fn message_in(body: &Value) -> Option<String> {
    let mut places = ["/error/message", "/error", "/message", "/Message"].iter();
    let message = places.find_map(|place| body.pointer(place)?.as_str());
    let detail = body.get("detail").and_then(Value::as_str);

    match (message, detail) {
        (Some(message), Some(detail)) => Some(format!("{message}: {detail}")),
        _ => message.or(detail).map(str::to_owned),
    }
}

/// Whether the server's certificate was refused, or the system has none to check it with, as in a
/// slim container. The verifier reports the latter as a general error.
fn is_about_certificates(error: &ureq::Error) -> bool {
    let tls_error = match error {
        ureq::Error::Rustls(error) => Some(error),
        ureq::Error::Io(error) => error.get_ref().and_then(|inner| inner.downcast_ref()),
        _ => None,
    };
    matches!(
        tls_error,
        Some(rustls::Error::InvalidCertificate(_) | rustls::Error::General(_))
    )
}

/// Reads `Retry-After`, which is a number of seconds or a date.
fn read_pause(value: &str) -> Option<Duration> {
    if let Ok(seconds) = value.trim().parse() {
        return Duration::try_from_secs_f64(seconds).ok();
    }
    let date = httpdate::parse_http_date(value).ok()?;
    date.duration_since(SystemTime::now()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pause_is_seconds_or_a_date_to_come() {
        assert_eq!(read_pause("7"), Some(Duration::from_secs(7)));
        assert!(read_pause("Fri, 01 Jan 2500 00:00:00 GMT").unwrap() > LONGEST_PAUSE);

        for useless in ["", "-1", "soon", "1e999", "Sun, 06 Nov 1994 08:49:37 GMT"] {
            assert_eq!(read_pause(useless), None, "{useless}");
        }
    }
}
