//! A blocking connection to one Redis or to a cluster, made when needed and dropped at any failure.

use std::collections::HashMap;
use std::time::Duration;

use redis::cluster::ClusterClient;
use redis::{
    Cmd, ConnectionAddr, ConnectionInfo, ConnectionLike, FromRedisValue, IntoConnectionInfo, RedisError, RedisResult,
    TlsCertificates, Value,
};

use crate::fleet::settings::{read_certificates, read_password, split_urls};
use crate::fleet::{Error, RedisSettings};

/// A frozen server keeps its socket open, so only a timeout shows that it is gone.
const TIMEOUT: Duration = Duration::from_secs(5);

pub struct Connection {
    seeds: Vec<ConnectionInfo>,
    settings: RedisSettings,
    open: Option<Box<dyn ConnectionLike + Send>>,
}

impl Connection {
    pub fn new(settings: &RedisSettings) -> Result<Connection, Error> {
        let seeds: Vec<ConnectionInfo> = split_urls(&settings.redis_url)
            .into_iter()
            .map(IntoConnectionInfo::into_connection_info)
            .collect::<Result<_, _>>()
            .map_err(|_| Error::Settings("--redis-url is not of the form redis[s]://USER:PASSWORD@HOST:PORT".into()))?;
        let is_plain = |seed: &ConnectionInfo| !matches!(seed.addr(), ConnectionAddr::TcpTls { .. });
        if settings.redis_ca_file.is_some() && seeds.iter().any(is_plain) {
            return Err(Error::Settings(
                "--redis-ca-file is set, but --redis-url does not start with rediss://".into(),
            ));
        }
        read_password(settings.redis_password_file.as_deref())?;
        read_certificates(settings.redis_ca_file.as_deref())?;
        Ok(Connection { seeds, settings: settings.clone(), open: None })
    }

    pub fn query<T: FromRedisValue>(&mut self, command: &Cmd) -> Result<T, Error> {
        // After a failure a late answer could be taken for the next one, so the connection is not kept.
        if let Some(mut open) = self.open.take() {
            match command.query(open.as_mut()) {
                Ok(answer) => {
                    self.open = Some(open);
                    return Ok(answer);
                }
                // It may have closed while idle. Every command of the store is safe to send twice.
                Err(error) if error.is_connection_dropped() => {}
                Err(error) => return Err(describe(&error)),
            }
        }
        let mut open = self.connect()?;
        let answer = command.query(open.as_mut()).map_err(|error| describe(&error))?;
        self.open = Some(open);
        Ok(answer)
    }

    fn connect(&self) -> Result<Box<dyn ConnectionLike + Send>, Error> {
        let password = read_password(self.settings.redis_password_file.as_deref())?;
        let certificates = read_certificates(self.settings.redis_ca_file.as_deref())?
            .map(|text| TlsCertificates { client_tls: None, root_cert: Some(text.into_bytes()) });
        let mut causes = Vec::new();
        for seed in &self.seeds {
            let seed = match &password {
                Some(password) => seed.clone().set_redis_settings(seed.redis_settings().clone().set_password(password)),
                None => seed.clone(),
            };
            match connect_through(seed.clone(), certificates.clone()) {
                Ok(Server::Single(_)) if self.seeds.len() > 1 => {
                    let cause = format!("--redis-url names several nodes, but {} is not in a cluster", seed.addr());
                    return Err(Error::Settings(cause));
                }
                Ok(Server::Single(open) | Server::Cluster(open)) => return Ok(open),
                Err(error) => causes.push(format!("cannot connect to {}: {}", seed.addr(), cause(&error))),
            }
        }
        Err(Error::Store(causes.join("; ")))
    }
}

enum Server {
    Single(Box<dyn ConnectionLike + Send>),
    Cluster(Box<dyn ConnectionLike + Send>),
}

fn connect_through(seed: ConnectionInfo, certificates: Option<TlsCertificates>) -> RedisResult<Server> {
    let client = match certificates.clone() {
        Some(certificates) => redis::Client::build_with_tls(seed.clone(), certificates)?,
        None => redis::Client::open(seed.clone())?,
    };
    let mut single = client.get_connection_with_timeout(TIMEOUT)?;
    single.set_read_timeout(Some(TIMEOUT))?;
    single.set_write_timeout(Some(TIMEOUT))?;
    // Unlike INFO and CLUSTER, HELLO is open to every user.
    let hello: HashMap<String, Value> = redis::cmd("HELLO").arg(2).query(&mut single)?;
    if hello.get("mode") != Some(&Value::BulkString(b"cluster".to_vec())) {
        return Ok(Server::Single(Box::new(single)));
    }
    let mut builder = ClusterClient::builder([seed])
        .connection_timeout(TIMEOUT)
        .response_timeout(TIMEOUT)
        .retries(3)
        .min_retry_wait(10)
        .max_retry_wait(100);
    if let Some(certificates) = certificates {
        builder = builder.certs(certificates);
    }
    let cluster = builder.build()?.get_connection()?;
    cluster.set_read_timeout(Some(TIMEOUT))?;
    cluster.set_write_timeout(Some(TIMEOUT))?;
    Ok(Server::Cluster(Box::new(cluster)))
}

fn describe(error: &RedisError) -> Error {
    Error::Store(cause(error))
}

/// The text of some errors quotes the data, which may be a student's program.
fn cause(error: &RedisError) -> String {
    match error.kind() {
        _ if error.is_timeout() => format!("no answer in {} s", TIMEOUT.as_secs()),
        redis::ErrorKind::Parse | redis::ErrorKind::UnexpectedReturnType => "an answer of the wrong form".into(),
        _ => error.to_string().split(", with args").next().unwrap_or_default().to_owned(),
    }
}
