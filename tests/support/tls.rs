//! A certificate authority of the test's own, and a certificate for loopback.

use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Certificates {
    pub authority: PathBuf,
    pub certificate: PathBuf,
    pub key: PathBuf,
}

impl Certificates {
    pub fn create(folder: &Path) -> Certificates {
        let request = |arguments: &str| {
            let common = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2";
            let mut openssl = Command::new("openssl");
            openssl.args(common.split(' ')).args(arguments.split_whitespace()).current_dir(folder);
            let output = openssl.output().expect("openssl is installed");
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        };
        request("-subj /CN=test-authority -keyout ca.key -out ca.pem");
        request(
            "-subj /CN=localhost -keyout server.key -out server.pem -CA ca.pem -CAkey ca.key
             -addext basicConstraints=critical,CA:FALSE -addext subjectAltName=DNS:localhost,IP:127.0.0.1",
        );
        Certificates {
            authority: folder.join("ca.pem"),
            certificate: folder.join("server.pem"),
            key: folder.join("server.key"),
        }
    }
}
