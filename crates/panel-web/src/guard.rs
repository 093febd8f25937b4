//! Who is let in. A touch can start a machine.

use std::fmt;
use std::net::IpAddr;
use std::str::FromStr;

use hyper::header::{AUTHORIZATION, HOST, ORIGIN};
use hyper::http::uri::Authority;
use hyper::{HeaderMap, Request};
use subtle::ConstantTimeEq;

const MIN_TOKEN_LENGTH: usize = 16;
const MAX_TOKEN_LENGTH: usize = 1024;

/// A secret that requests carry as `Authorization: Bearer TOKEN`. It is never printed.
#[derive(Clone)]
pub struct Token(String);

impl FromStr for Token {
    type Err = &'static str;

    /// Blanks around it, and a byte-order mark, are left out.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim_start_matches('\u{FEFF}').trim();
        if (MIN_TOKEN_LENGTH..=MAX_TOKEN_LENGTH).contains(&text.len())
            && text.bytes().all(|byte| byte.is_ascii_graphic())
        {
            return Ok(Self(text.to_owned()));
        }
        Err("a token has 16 to 1024 ASCII characters and no blanks; make one with `openssl rand -hex 16`")
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Token(..)")
    }
}

impl Token {
    pub(crate) fn is_in(&self, headers: &HeaderMap) -> bool {
        let given = header(headers, AUTHORIZATION.as_str()).and_then(|value| value.split_once(' '));
        given.is_some_and(|(scheme, token)| {
            scheme.eq_ignore_ascii_case("bearer")
                && bool::from(token.trim().as_bytes().ct_eq(self.0.as_bytes()))
        })
    }
}

pub(crate) fn is_loopback(address: IpAddr) -> bool {
    address.to_canonical().is_loopback()
}

/// Whether another site's page has made the request, directly or through a name that it has pointed
/// at this machine's loopback.
pub(crate) fn is_foreign<B>(request: &Request<B>, on_loopback: bool) -> bool {
    let headers = request.headers();
    let host = header(headers, HOST.as_str());
    let is_own_origin = |origin: &str| {
        let authority = origin.strip_prefix("http://").or(origin.strip_prefix("https://"));
        authority.zip(host).is_some_and(|(authority, host)| authority.eq_ignore_ascii_case(host))
    };
    // A picture or a script is fetched with no `Origin`. A link to the page may be anywhere.
    let is_embedded = matches!(header(headers, "sec-fetch-site"), Some("cross-site" | "same-site"))
        && !(request.uri().path() == "/" && header(headers, "sec-fetch-dest") == Some("document"));
    is_embedded
        || header(headers, ORIGIN.as_str()).is_some_and(|origin| !is_own_origin(origin))
        || (on_loopback && host.is_some_and(|host| !names_loopback(host)))
}

/// Any port will do, since a tunnel or a container may change it.
fn names_loopback(host: &str) -> bool {
    Authority::from_str(host).is_ok_and(|authority| {
        let name = authority.host().trim_matches(['[', ']']);
        !host.contains('@') && (name.eq_ignore_ascii_case("localhost") || name.parse().is_ok_and(is_loopback))
    })
}

/// A header that is not text counts as present and empty, which matches nothing.
fn header<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name).map(|value| value.to_str().unwrap_or_default())
}
