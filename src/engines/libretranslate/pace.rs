//! Keeps within a server's rate limit, from the first refusal on.
//!
//! The server counts each text as a request, and each refusal towards a ban. Only a refusal tells
//! its limit, so that is remembered for as long as bob runs, and holds for every language.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::engines::address::ServerAddress;

static BY_ADDRESS: Mutex<BTreeMap<String, Arc<Pace>>> = Mutex::new(BTreeMap::new());

/// How many texts a server takes in a period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RateLimit {
    pub texts: usize,
    pub period: Duration,
}

impl RateLimit {
    /// Reads a message such as "Slowdown: 10 per 1 minute".
    pub fn stated_in(message: &str) -> Option<Self> {
        let (start, end) = message.split_once(" per ")?;
        let texts = start.rsplit(' ').next()?.parse().ok()?;

        let (number, unit) = end.trim().split_once(' ').unwrap_or(("1", end.trim()));
        let seconds = match unit.trim_end_matches('s') {
            "second" => 1,
            "minute" => 60,
            "hour" => 60 * 60,
            "day" => 24 * 60 * 60,
            _ => return None,
        };
        let period = Duration::from_secs(seconds).checked_mul(number.parse().ok()?)?;
        Some(Self { texts, period })
    }
}

/// What all threads have sent to one server. It is empty while the limit is unknown.
#[derive(Default)]
pub(super) struct Pace(Mutex<Option<Usage>>);

struct Usage {
    limit: RateLimit,
    /// The texts since the last time that nothing was sent for a whole period.
    sent: usize,
    last_contact: Instant,
}

impl Pace {
    pub fn of(address: &ServerAddress) -> Arc<Self> {
        let mut all = BY_ADDRESS.lock().unwrap_or_else(PoisonError::into_inner);
        all.entry(address.to_string()).or_default().clone()
    }

    pub fn limit(&self) -> Option<RateLimit> {
        self.usage().as_ref().map(|usage| usage.limit)
    }

    /// Records a refusal. Nothing more is sent for a whole period.
    pub fn slow_down(&self, limit: RateLimit) {
        *self.usage() = Some(Usage {
            limit,
            sent: limit.texts,
            last_contact: Instant::now(),
        });
    }

    /// Waits until this many texts may be sent, and counts them.
    pub fn wait_for(&self, texts: usize) {
        while let Some(pause) = self.pause_before(texts) {
            thread::sleep(pause);
        }
    }

    /// The server counts a request only when it answers, so the period starts anew then.
    pub fn note_answer(&self) {
        if let Some(usage) = self.usage().as_mut() {
            usage.last_contact = Instant::now();
        }
    }

    /// There is none if the texts may go now, and they are then counted.
    fn pause_before(&self, texts: usize) -> Option<Duration> {
        let mut usage = self.usage();
        let usage = usage.as_mut()?;

        let rest = usage
            .limit
            .period
            .saturating_sub(usage.last_contact.elapsed());
        if rest.is_zero() {
            usage.sent = 0;
        } else if usage.sent.saturating_add(texts) > usage.limit.texts {
            return Some(rest);
        }

        usage.sent += texts;
        usage.last_contact = Instant::now();
        None
    }

    fn usage(&self) -> MutexGuard<'_, Option<Usage>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rate_limit_is_read_from_the_refusal() {
        for (message, expected) in [
            ("Slowdown: 10 per 1 minute", Some((10, 60))),
            ("Slowdown: 80 per minute", Some((80, 60))),
            ("Slowdown: 500 per 2 hours", Some((500, 7200))),
            ("Too many requests per user", None),
        ] {
            let limit = RateLimit::stated_in(message);

            let found = limit.map(|limit| (limit.texts, limit.period.as_secs()));
            assert_eq!(found, expected, "{message}");
        }
    }
}
