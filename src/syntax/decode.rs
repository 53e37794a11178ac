//! Bytes to text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

/// The text of a file in any encoding that people save C# in, without its byte-order mark.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, body) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (encoding, &bytes[length..]),
        None => (guess_encoding(bytes), bytes),
    };
    encoding.decode_without_bom_handling(body).0.into_owned()
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // Code is mostly ASCII, so in UTF-16 most of its high bytes are zero.
    let mostly_zero =
        |offset| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > bytes.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        encoding_rs::UTF_8
    } else if looks_cyrillic(bytes) {
        WINDOWS_1251
    } else {
        WINDOWS_1252
    }
}

/// Cyrillic letters stand beside each other, and accented letters beside ASCII ones.
fn looks_cyrillic(bytes: &[u8]) -> bool {
    let (mut cyrillic, mut western) = (0, 0);
    for pair in bytes.windows(2) {
        match (pair[0].max(pair[1]), pair[0].min(pair[1])) {
            (0xc0.., 0xc0..) => cyrillic += 1,
            (0xc0.., other) if other.is_ascii_alphabetic() => western += 1,
            _ => {}
        }
    }
    cyrillic > western
}
