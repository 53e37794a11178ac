//! Where the services are, and the secrets that open them.

use std::path::{Path, PathBuf};

use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;

use super::Error;

// Neither of these is `Debug`, because a URL may hold a password.

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "RabbitMQ", about = None, long_about = None)]
pub struct AmqpSettings {
    /// The broker, as amqp:// or amqps://; for a cluster, several with commas between
    #[arg(long, global = true, env = "SARF_AMQP_URL", hide_env_values = true, value_name = "URL")]
    #[arg(default_value = "amqp://127.0.0.1:5672")]
    pub amqp_url: String,
    /// A file with the broker's password, read again at each connection
    #[arg(long, global = true, env = "SARF_AMQP_PASSWORD_FILE", value_name = "FILE")]
    pub amqp_password_file: Option<PathBuf>,
    /// PEM certificates to trust for amqps://, beside the system's
    #[arg(long, global = true, env = "SARF_AMQP_CA_FILE", value_name = "FILE")]
    pub amqp_ca_file: Option<PathBuf>,
}

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Redis", about = None, long_about = None)]
pub struct RedisSettings {
    /// The store, as redis:// or rediss://; for a cluster, one or more nodes with commas between
    #[arg(long, global = true, env = "SARF_REDIS_URL", hide_env_values = true, value_name = "URL")]
    #[arg(default_value = "redis://127.0.0.1:6379")]
    pub redis_url: String,
    /// A file with the store's password, read again at each connection
    #[arg(long, global = true, env = "SARF_REDIS_PASSWORD_FILE", value_name = "FILE")]
    pub redis_password_file: Option<PathBuf>,
    /// PEM certificates to trust for rediss://, in place of the system's
    #[arg(long, global = true, env = "SARF_REDIS_CA_FILE", value_name = "FILE")]
    pub redis_ca_file: Option<PathBuf>,
}

/// Splits only at the commas that precede a scheme, since a password may have commas too.
pub(super) fn split_urls(list: &str) -> Vec<String> {
    let mut urls: Vec<String> = Vec::new();
    for piece in list.trim().split(',') {
        let starts_url = piece
            .trim_start()
            .split_once("://")
            .is_some_and(|(scheme, _)| scheme.chars().all(|letter| letter.is_ascii_alphabetic()));
        match urls.last_mut() {
            Some(last) if !starts_url => last.extend([",", piece]),
            _ => urls.push(piece.trim_start().to_owned()),
        }
    }
    urls
}

pub(super) fn read_password(file: Option<&Path>) -> Result<Option<String>, Error> {
    file.map(|file| Ok(read(file)?.trim_end_matches(['\r', '\n']).to_owned())).transpose()
}

pub(super) fn read_certificates(file: Option<&Path>) -> Result<Option<String>, Error> {
    let Some(file) = file else { return Ok(None) };
    let text = read(file)?;
    match CertificateDer::pem_slice_iter(text.as_bytes()).collect::<Result<Vec<_>, _>>() {
        Ok(certificates) if !certificates.is_empty() => Ok(Some(text)),
        _ => Err(Error::Settings(format!("{} does not hold PEM certificates", file.display()))),
    }
}

fn read(file: &Path) -> Result<String, Error> {
    std::fs::read_to_string(file).map_err(|cause| Error::Settings(format!("cannot read {}: {cause}", file.display())))
}

#[cfg(test)]
mod tests {
    use super::split_urls;

    #[test]
    fn a_comma_in_a_password_does_not_split_the_url() {
        assert_eq!(split_urls("redis://:a,b@one, redis://two"), ["redis://:a,b@one", "redis://two"]);
    }
}
