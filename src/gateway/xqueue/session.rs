//! XQueue's HTTP protocol, as both the legacy server and `edx-submissions` speak it. Every call blocks.

use std::io::ErrorKind;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use serde::Deserialize;
use ureq::http::{Response, StatusCode};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Body};
use url::Url;

/// The legacy server waits for the course before it answers `put_result`.
const REQUEST_TIMEOUT: Duration = Duration::from_secs(30);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// Far above what a job may hold, so that an oversized submission is still pulled and answered.
const MAX_ANSWER_BYTES: u64 = 64 << 20;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The server has certainly not acted on the request, so it is safe to send it again.
    #[error("cannot reach the server: {0}")]
    Unreached(String),
    /// The server may have acted on the request.
    #[error("no usable answer from the server: {0}")]
    Uncertain(String),
    #[error("the server says: {0}")]
    Refused(String),
    #[error("the server refuses the login: {0}")]
    Login(String),
}

pub struct Session {
    agent: Agent,
    /// Ends in `/xqueue/`.
    base: Url,
    username: String,
    password: String,
    /// How many logins there have been. Of several calls that find the session expired, only one logs in.
    logins: Mutex<u64>,
}

#[derive(Deserialize)]
struct Answer {
    return_code: i64,
    content: String,
}

impl Session {
    /// `server` may or may not end in `/xqueue`.
    pub fn new(server: &Url, username: String, password: String) -> Session {
        let mut base = server.clone();
        base.set_path(&format!("{}/xqueue/", server.path().trim_end_matches('/').trim_end_matches("/xqueue")));
        let roots = rustls_native_certs::load_native_certs().certs;
        #[expect(deprecated, reason = "ring lacks post-quantum key exchange, but is the one provider that sarf has")]
        let provider = rustls::crypto::ring::default_provider();
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::from(roots.iter().map(|root| Certificate::from_der(root).to_owned())))
            .unversioned_rustls_crypto_provider(Arc::new(provider));
        let agent = Agent::config_builder()
            .tls_config(tls.build())
            .http_status_as_error(false)
            .max_redirects(0)
            // A kept connection that the server closes as a result goes out would leave that result in doubt.
            .max_idle_connections(0)
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .timeout_global(Some(REQUEST_TIMEOUT))
            .user_agent(concat!("sarf/", env!("CARGO_PKG_VERSION")))
            .accept("application/json")
            .build()
            .new_agent();
        Session { agent, base, username, password, logins: Mutex::new(0) }
    }

    /// The next submission as the server's JSON text, or `None` if the queue is empty.
    pub fn pull(&self, queue: &str) -> Result<Option<String>, Failure> {
        match self.logged_in(|| self.agent.get(self.address("get_submission")).query("queue_name", queue).call()) {
            Ok(submission) => Ok(Some(submission)),
            Err(Failure::Refused(cause)) if cause.ends_with("is empty") => Ok(None),
            Err(failure) => Err(failure),
        }
    }

    pub fn put_result(&self, header: &str, result: &str) -> Result<(), Failure> {
        self.logged_in(|| self.post("put_result", [("xqueue_header", header), ("xqueue_body", result)])).map(drop)
    }

    /// An uploaded file, or `None` if it has more than `limit` bytes.
    pub fn download(&self, address: &str, limit: usize) -> Result<Option<Vec<u8>>, Failure> {
        // The address may be signed, so it stays out of the messages.
        let address = self.base.join(address).map_err(|error| Failure::Uncertain(format!("an upload's {error}")))?;
        let mut response = self.agent.get(address.as_str()).header("Accept", "*/*").call()?;
        if response.status() != StatusCode::OK {
            return Err(Failure::Uncertain(format!("status {} for an upload", response.status())));
        }
        match response.body_mut().with_config().limit(limit as u64 + 1).read_to_vec() {
            Err(ureq::Error::BodyExceedsLimit(_)) => Ok(None),
            bytes => Ok(Some(bytes?)),
        }
    }

    /// Makes a call, logging in and calling again if the server wants that.
    fn logged_in(&self, call: impl Fn() -> Result<Response<Body>, ureq::Error>) -> Result<String, Failure> {
        let seen = *self.logins.lock().unwrap_or_else(PoisonError::into_inner);
        if seen > 0
            && let Some(content) = read(call()?)?
        {
            return Ok(content);
        }
        let mut logins = self.logins.lock().unwrap_or_else(PoisonError::into_inner);
        if *logins == seen {
            self.log_in()?;
            *logins += 1;
        }
        drop(logins);
        read(call()?)?.ok_or_else(|| {
            Failure::Login("it takes the password but not the session; is the user in the group `xqueue`?".into())
        })
    }

    fn log_in(&self) -> Result<(), Failure> {
        self.agent.cookie_jar_lock().clear();
        let answer = self.post("login", [("username", &self.username), ("password", &self.password)]);
        match answer.map_err(Failure::from).and_then(read) {
            Ok(Some(_)) => {
                tracing::info!("logged in to XQueue");
                Ok(())
            }
            Ok(None) => Err(Failure::Login("it redirects or forbids the request; check the address".into())),
            Err(Failure::Refused(cause)) => Err(Failure::Login(cause)),
            // Whatever became of the login, the call that needed it has not been made.
            Err(Failure::Uncertain(cause)) => Err(Failure::Unreached(cause)),
            Err(failure) => Err(failure),
        }
    }

    fn post(&self, call: &str, form: [(&str, &str); 2]) -> Result<Response<Body>, ureq::Error> {
        let token = self.agent.cookie_jar_lock().iter().find_map(|cookie| {
            // A site can rename Django's cookie, usually by a prefix.
            cookie.name().ends_with("csrftoken").then(|| cookie.value().to_owned())
        });
        let mut request = self.agent.post(self.address(call)).header("Referer", self.base.as_str());
        if let Some(token) = token {
            request = request.header("X-CSRFToken", token);
        }
        request.send_form(form)
    }

    fn address(&self, call: &str) -> String {
        format!("{}{call}/", self.base)
    }
}

/// The content of an answer, or `None` if the server wants a login.
fn read(mut response: Response<Body>) -> Result<Option<String>, Failure> {
    let status = response.status();
    let body = response.body_mut().with_config().limit(MAX_ANSWER_BYTES).read_to_vec()?;
    match serde_json::from_slice(&body) {
        Ok(Answer { return_code: 0, content }) => Ok(Some(content)),
        Ok(Answer { content, .. }) => Err(Failure::Refused(content)),
        Err(_) if matches!(status.as_u16(), 302 | 401 | 403) => Ok(None),
        Err(_) => Err(Failure::Uncertain(format!("status {status}, and not XQueue's JSON"))),
    }
}

impl From<ureq::Error> for Failure {
    fn from(error: ureq::Error) -> Failure {
        let unreached = match &error {
            ureq::Error::HostNotFound | ureq::Error::ConnectionFailed => true,
            ureq::Error::Timeout(phase) => matches!(phase, ureq::Timeout::Resolve | ureq::Timeout::Connect),
            ureq::Error::Io(error) => error.kind() == ErrorKind::ConnectionRefused,
            _ => false,
        };
        if unreached { Failure::Unreached(error.to_string()) } else { Failure::Uncertain(error.to_string()) }
    }
}
