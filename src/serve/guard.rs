//! Decides whether a request may change a file.
//!
//! Any page that is open in the user's browser can send a request to 127.0.0.1. So a request that
//! writes has to come from a page of this server, and to bring a token that only those pages have.

use std::sync::Arc;

use anyhow::{Context, Result};
use axum::extract::Request;
use axum::http::{Method, StatusCode, header};

/// The header in which a page sends the token back.
const TOKEN_HEADER: &str = "x-bob-token";

/// Holds the token of one run of the server. Without one, nothing may write.
#[derive(Clone)]
pub struct WriteGuard {
    token: Option<Arc<str>>,
}

/// Why a request may not write: its status, and a sentence for the user.
pub type Refusal = (StatusCode, &'static str);

impl WriteGuard {
    pub fn new() -> Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).context("cannot make the token that protects your files")?;

        let token = format!("{:032x}", u128::from_le_bytes(bytes));
        Ok(Self {
            token: Some(token.into()),
        })
    }

    pub fn read_only() -> Self {
        Self { token: None }
    }

    /// What the toolbar is given.
    pub fn token(&self) -> Option<&str> {
        self.token.as_deref()
    }

    /// `host` is the request's `Host`, which is known to name this machine.
    pub fn admit(&self, request: &Request, host: &str) -> Result<(), Refusal> {
        if request.method() != Method::POST {
            return Err((StatusCode::METHOD_NOT_ALLOWED, "only POST is allowed here"));
        }

        let Some(own_token) = self.token() else {
            return Err((StatusCode::FORBIDDEN, "the server runs with --read-only"));
        };

        let headers = request.headers();
        let own_origin = format!("http://{host}");
        if headers
            .get(header::ORIGIN)
            .is_none_or(|origin| origin != &own_origin)
        {
            return Err((StatusCode::FORBIDDEN, "only this server's pages may write"));
        }

        if headers
            .get(TOKEN_HEADER)
            .is_none_or(|token| token != own_token)
        {
            return Err((StatusCode::FORBIDDEN, "the token is wrong; reload the page"));
        }
        Ok(())
    }
}
