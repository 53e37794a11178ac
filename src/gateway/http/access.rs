//! Who may call the API.

use std::net::{IpAddr, SocketAddr};

use axum::http::uri::Authority;
use axum::http::{HeaderMap, StatusCode, header};
use sha2::{Digest, Sha256};

use super::problem::Problem;

const SHORTEST_TOKEN: usize = 16;

pub enum Access {
    /// Anyone on this machine.
    Local,
    /// Anyone who has the token with this digest.
    Token([u8; 32]),
}

impl Access {
    pub fn new(address: SocketAddr, token: Option<&str>) -> Result<Access, String> {
        match token {
            None if address.ip().to_canonical().is_loopback() => Ok(Access::Local),
            None => Err(format!(
                "{address} is open to other machines, so it needs a token: set SARF_TOKEN or pass --token-file"
            )),
            Some(token) if token.len() < SHORTEST_TOKEN || !token.bytes().all(|byte| byte.is_ascii_graphic()) => {
                Err(format!(
                    "a token is at least {SHORTEST_TOKEN} ASCII characters without blanks: `openssl rand -hex 16` makes one"
                ))
            }
            Some(token) => Ok(Access::Token(Sha256::digest(token).into())),
        }
    }

    pub(super) fn admit(&self, headers: &HeaderMap) -> Result<(), Problem> {
        let text = |name| headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default();
        match self {
            // Any web page can post to 127.0.0.1, or point its own name at it, but its requests carry its name.
            Access::Local if names_loopback(text(header::HOST)) && is_local_origin(text(header::ORIGIN)) => Ok(()),
            Access::Local => Err(Problem::new(
                StatusCode::FORBIDDEN,
                "Without a token this server answers only as localhost, and only to its own pages. Set SARF_TOKEN.",
            )),
            Access::Token(digest) => match text(header::AUTHORIZATION).split_once(' ') {
                // The time that comparing digests takes says nothing of the token.
                Some((scheme, token))
                    if scheme.eq_ignore_ascii_case("bearer") && Sha256::digest(token.trim())[..] == digest[..] =>
                {
                    Ok(())
                }
                _ => Err(Problem::new(
                    StatusCode::UNAUTHORIZED,
                    "Send this server's token as `Authorization: Bearer TOKEN`.",
                )),
            },
        }
    }
}

fn is_local_origin(origin: &str) -> bool {
    origin.is_empty() || origin.split_once("://").is_some_and(|(_, host)| names_loopback(host))
}

fn names_loopback(host: &str) -> bool {
    host.parse::<Authority>().is_ok_and(|authority| {
        let name = authority.host();
        name.eq_ignore_ascii_case("localhost")
            || name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok_and(|address| address.to_canonical().is_loopback())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_loopback_goes_without_a_token() {
        let opens = |address: &str, token| Access::new(address.parse().unwrap(), token).is_ok();
        assert!(opens("127.0.0.1:80", None) && opens("[::1]:80", None));
        assert!(!opens("0.0.0.0:80", None) && !opens("[::]:80", None));
        assert!(opens("0.0.0.0:80", Some("0123456789abcdef")));
        assert!(!opens("0.0.0.0:80", Some("")) && !opens("0.0.0.0:80", Some("0123456789 abcdef")));
    }

    #[test]
    fn a_name_that_only_looks_local_is_not() {
        for host in ["localhost", "LOCALHOST:8080", "127.0.0.1:8080", "[::1]:8080"] {
            assert!(names_loopback(host), "{host}");
        }
        for host in ["", "localhost.example", "127.0.0.1.example:8080", "example"] {
            assert!(!names_loopback(host), "{host}");
        }
    }
}
