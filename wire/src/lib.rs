//! The `Content-Length` framing that LSP and DAP share.
//!
//! A frame is a header that states a length, a blank line, and that many bytes of JSON. The bytes
//! arrive in pieces of any size, so the codec remembers how far into a frame it is.
//!
//! A bad frame is an item of the stream, not an error of it: a framed stream ends at its first
//! error, and a server must go on serving.

use std::io;

use serde_json::Value;
use tokio_util::bytes::{Buf, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

pub const MAX_MESSAGE_BYTES: usize = 64 << 20;
const MAX_HEADER_BYTES: usize = 8 << 10;
const LENGTH: &[u8] = b"content-length:";
const ESCAPE_LENGTH: usize = "\\uXXXX".len();

#[derive(Debug, thiserror::Error)]
pub enum Malformed {
    #[error("A message has no usable Content-Length header.")]
    Header,
    #[error("A message is larger than the limit of {} MiB.", MAX_MESSAGE_BYTES >> 20)]
    TooLarge,
    #[error("A message is not valid JSON: {0}.")]
    Json(#[from] serde_json::Error),
}

#[derive(Debug, Default)]
pub struct Codec {
    state: State,
}

#[derive(Debug, Default)]
enum State {
    #[default]
    Header,
    /// The header has been read, and stated this length.
    Body(usize),
    /// After a bad header, where the next message starts can only be found by looking.
    Lost,
}

impl Decoder for Codec {
    type Item = Result<Value, Malformed>;
    type Error = io::Error;

    fn decode(&mut self, input: &mut BytesMut) -> io::Result<Option<Self::Item>> {
        loop {
            match self.state {
                State::Header => match take_header(input) {
                    None => return Ok(None),
                    Some(Ok(length)) => self.state = State::Body(length),
                    Some(Err(malformed)) => {
                        self.state = State::Lost;
                        return Ok(Some(Err(malformed)));
                    }
                },
                State::Body(length) if input.len() < length => return Ok(None),
                State::Body(length) => {
                    self.state = State::Header;
                    return Ok(Some(json(&input.split_to(length))));
                }
                State::Lost => {
                    let Some(start) = find_length(input) else {
                        // The last few bytes are kept, since they may be the start of a header.
                        input.advance(input.len().saturating_sub(LENGTH.len()));
                        return Ok(None);
                    };
                    input.advance(start);
                    self.state = State::Header;
                }
            }
        }
    }

    /// Half a message at the end of the input is the client going away, not a failure.
    fn decode_eof(&mut self, input: &mut BytesMut) -> io::Result<Option<Self::Item>> {
        self.decode(input)
    }
}

impl Encoder<Value> for Codec {
    type Error = io::Error;

    fn encode(&mut self, message: Value, output: &mut BytesMut) -> io::Result<()> {
        let body = serde_json::to_vec(&message)?;
        output.extend_from_slice(header(&body).as_bytes());
        output.extend_from_slice(&body);
        Ok(())
    }
}

/// What goes before a message that is JSON text already.
pub fn header(body: &[u8]) -> String {
    format!("Content-Length: {}\r\n\r\n", body.len())
}

/// Consumes a header, if a whole one has come, and gives the length that it states.
fn take_header(input: &mut BytesMut) -> Option<Result<usize, Malformed>> {
    input.advance(input.iter().take_while(|byte| byte.is_ascii_whitespace()).count());
    let window = &input[..input.len().min(MAX_HEADER_BYTES)];
    match end_of_header(window) {
        Some(end) => Some(stated_length(&input.split_to(end))),
        None if window.len() < MAX_HEADER_BYTES => None,
        None => {
            // Dropping a byte keeps the search for the next header from finding this one again.
            input.advance(1);
            Some(Err(Malformed::Header))
        }
    }
}

/// The offset just after the first blank line.
fn end_of_header(bytes: &[u8]) -> Option<usize> {
    (0..bytes.len()).find_map(|at| match bytes[at..] {
        [b'\n', b'\r', b'\n', ..] => Some(at + 3),
        [b'\n', b'\n', ..] => Some(at + 2),
        _ => None,
    })
}

fn stated_length(header: &[u8]) -> Result<usize, Malformed> {
    let start = find_length(header).ok_or(Malformed::Header)? + LENGTH.len();
    let mut lines = header[start..].split(|&byte| byte == b'\n');
    let digits = lines.next().expect("a split has a piece").trim_ascii();
    if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return Err(Malformed::Header);
    }
    // Digits can fail to parse only by being too large a number.
    match String::from_utf8_lossy(digits).parse() {
        Ok(length) if length <= MAX_MESSAGE_BYTES => Ok(length),
        _ => Err(Malformed::TooLarge),
    }
}

/// The offset of the first `Content-Length:`, in any case.
fn find_length(bytes: &[u8]) -> Option<usize> {
    bytes.windows(LENGTH.len()).position(|window| window.eq_ignore_ascii_case(LENGTH))
}

/// An editor's buffer can hold invalid UTF-8 or half a surrogate pair. Dropping that message would
/// leave the two sides with different texts, so such characters become U+FFFD.
fn json(body: &[u8]) -> Result<Value, Malformed> {
    if let Ok(message) = serde_json::from_slice(body) {
        return Ok(message);
    }
    let mended = without_lone_surrogates(&String::from_utf8_lossy(body));
    Ok(serde_json::from_str(&mended)?)
}

/// JSON may write a character as two escapes, such as `\ud83d\ude00`: a high surrogate and then a
/// low one. Either without the other is no character, and is replaced.
fn without_lone_surrogates(json: &str) -> String {
    let mut mended = String::new();
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let first = escaped_unit(rest);
        let second = rest.get(ESCAPE_LENGTH..).and_then(escaped_unit);
        let kept = match (first, second) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => 2 * ESCAPE_LENGTH,
            (Some(0xd800..0xe000), _) => {
                mended.push(char::REPLACEMENT_CHARACTER);
                rest = &rest[ESCAPE_LENGTH..];
                continue;
            }
            // The second backslash of an escaped backslash begins no escape.
            _ if rest.starts_with("\\\\") => 2,
            _ => 1,
        };
        mended += &rest[..kept];
        rest = &rest[kept..];
    }
    mended + rest
}

/// The UTF-16 unit of the `\uXXXX` that `text` starts with, if it does.
fn escaped_unit(text: &str) -> Option<u16> {
    let digits = text.get(..ESCAPE_LENGTH)?.strip_prefix("\\u")?;
    u16::from_str_radix(digits, 16).ok()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn frame(body: &[u8]) -> Vec<u8> {
        [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
    }

    /// The messages in `bytes`, arriving `size` at a time; a bad one is its error's first words.
    fn decode(bytes: &[u8], size: usize) -> Vec<Value> {
        let mut codec = Codec::default();
        let mut input = BytesMut::new();
        let mut items = Vec::new();
        for chunk in bytes.chunks(size) {
            input.extend_from_slice(chunk);
            while let Some(item) = codec.decode(&mut input).unwrap() {
                items.push(item.unwrap_or_else(|error| json!(error.to_string()[10..20])));
            }
        }
        items
    }

    #[test]
    fn frames_may_be_cut_anywhere() {
        let bytes = [frame("\"§\"".as_bytes()), b"\r\n".to_vec(), frame(b"[1]")].concat();
        for size in 1..=bytes.len() {
            assert_eq!(decode(&bytes, size), [json!("§"), json!([1])]);
        }
    }

    #[test]
    fn a_good_frame_follows_any_bad_one() {
        let cases: [(&[u8], &str); 6] = [
            (&frame(b"{oops"), "is not val"),
            (&frame(b""), "is not val"),
            (b"Content-Length: many\r\n\r\n{}", "has no usa"),
            (b"Content-Type: text\r\n\r\n{}", "has no usa"),
            (b"Content-Length: 99999999999999999999999\r\n\r\n{}", "is larger "),
            (&[b'x'; 20_000], "has no usa"),
        ];
        for (bad, error) in cases {
            for size in [7, 100_000] {
                assert_eq!(decode(&[bad, &frame(b"1")].concat(), size), [json!(error), json!(1)]);
            }
        }
    }

    #[test]
    fn broken_characters_do_not_cost_the_message() {
        let body = b"[\"a\xffb\", \"\\ud83d \\ud83d\\ude00 \\\\ud83d\"]";
        assert_eq!(decode(&frame(body), 9), [json!(["a\u{fffd}b", "\u{fffd} 😀 \\ud83d"])]);
    }

    #[test]
    fn the_length_counts_bytes() {
        let mut output = BytesMut::new();
        Codec::default().encode(json!("§"), &mut output).unwrap();
        assert_eq!(&output[..], "Content-Length: 4\r\n\r\n\"§\"".as_bytes());
    }
}
