//! Reads JSON Lines as people save them, one line at a time and in bounded memory.

use std::io::{self, BufRead};

use encoding_rs::{Decoder, Encoding, UTF_8};

use crate::job::MAX_JOB_BYTES;

/// The lines that are not blank, each with its number from 1. A line too long to be a job is cut to its two
/// ends, which are still too long and most likely hold its id.
pub struct JobLines<R> {
    input: R,
    /// For UTF-16, once the first bytes have been seen.
    decoder: Option<Option<Decoder>>,
    pending: Vec<u8>,
    taken: usize,
    number: usize,
    after_return: bool,
}

impl<R: BufRead> JobLines<R> {
    pub fn new(input: R) -> JobLines<R> {
        JobLines { input, decoder: None, pending: Vec::new(), taken: 0, number: 0, after_return: false }
    }

    /// Whether there was more to read.
    fn refill(&mut self) -> io::Result<bool> {
        let chunk = self.input.fill_buf()?;
        let decoder = self.decoder.get_or_insert_with(|| {
            let encoding = Encoding::for_bom(chunk).map(|(encoding, _)| encoding).filter(|encoding| *encoding != UTF_8);
            encoding.map(Encoding::new_decoder)
        });
        self.pending = match decoder {
            Some(decoder) => {
                let mut text = String::with_capacity(3 * chunk.len() + 16);
                let _ = decoder.decode_to_string(chunk, &mut text, false);
                text.into_bytes()
            }
            None => chunk.to_vec(),
        };
        let length = chunk.len();
        self.input.consume(length);
        self.taken = 0;
        Ok(length > 0)
    }

    fn read_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        loop {
            if self.taken == self.pending.len() && !self.refill()? {
                return Ok((!line.is_empty()).then_some(line));
            }
            let rest = &self.pending[self.taken..];
            if !rest.is_empty() && std::mem::take(&mut self.after_return) && rest[0] == b'\n' {
                self.taken += 1;
                continue;
            }
            let end = rest.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            line.extend_from_slice(&rest[..end.unwrap_or(rest.len())]);
            if line.len() > 2 * MAX_JOB_BYTES {
                line.drain(MAX_JOB_BYTES..line.len() - 4096);
            }
            self.taken += end.map_or(rest.len(), |end| end + 1);
            if let Some(end) = end {
                self.after_return = rest[end] == b'\r';
                return Ok(Some(line));
            }
        }
    }
}

impl<R: BufRead> Iterator for JobLines<R> {
    type Item = io::Result<(usize, Vec<u8>)>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let mut line = match self.read_line().transpose()? {
                Ok(line) => line,
                Err(error) => return Some(Err(error)),
            };
            self.number += 1;
            line.pop_if(|last| *last == 0x1a);
            if !line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii().is_empty() {
                return Some(Ok((self.number, line)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> Vec<(usize, String)> {
        let lines = JobLines::new(io::BufReader::with_capacity(3, bytes)).map(Result::unwrap);
        lines.map(|(number, line)| (number, String::from_utf8(line).unwrap())).collect()
    }

    #[test]
    fn every_line_end_and_utf16_give_the_same_lines() {
        let expected = [(1, "é1".to_owned()), (3, "22".to_owned())];
        for text in ["é1\n\n22", "é1\r\n \r\n22\r\n\x1a", "é1\r\r22\r"] {
            assert_eq!(read(text.as_bytes()), expected);
            let wide: Vec<u8> =
                "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
            assert_eq!(read(&wide), expected);
        }
    }

    #[test]
    fn an_endless_line_keeps_its_ends_and_spares_the_next() {
        let text = format!("start{}end\nnext", "x".repeat(5 * MAX_JOB_BYTES));
        let lines: Vec<_> = JobLines::new(io::BufReader::new(text.as_bytes())).map(|line| line.unwrap().1).collect();
        assert!(lines[0].starts_with(b"start") && lines[0].ends_with(b"end"));
        assert!((MAX_JOB_BYTES + 1..=2 * MAX_JOB_BYTES).contains(&lines[0].len()));
        assert_eq!(lines[1], b"next");
    }
}
