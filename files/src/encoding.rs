//! Between bytes and text, in the encodings that students' editors save.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Decoded;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 { mark: bool },
    Utf16 { big_endian: bool, mark: bool },
    Windows1252,
}

impl Encoding {
    /// `None` if this encoding cannot hold the text.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let marked = |mark: bool| format!("{}{text}", if mark { "\u{feff}" } else { "" });
        match self {
            Encoding::Utf8 { mark } => Some(marked(mark).into_bytes()),
            Encoding::Utf16 { big_endian, mark } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(marked(mark).encode_utf16().flat_map(bytes).collect())
            }
            Encoding::Windows1252 => {
                let (bytes, _, lossy) = WINDOWS_1252.encode(text);
                (!lossy).then(|| bytes.into_owned())
            }
        }
    }
}

/// `None` for a binary file. Encoding the result gives the same bytes back.
pub(crate) fn decode(bytes: Vec<u8>) -> Option<Decoded> {
    let decoded = if let Some((big_endian, mark)) = utf16_order(&bytes) {
        let decoder = if big_endian { UTF_16BE } else { UTF_16LE };
        let body = &bytes[if mark { 2 } else { 0 }..];
        let text = decoder.decode_without_bom_handling_and_without_replacement(body)?.into_owned();
        Decoded { text, encoding: Encoding::Utf16 { big_endian, mark } }
    } else {
        match String::from_utf8(bytes) {
            Ok(text) => match text.strip_prefix('\u{feff}') {
                Some(rest) => {
                    Decoded { text: rest.to_owned(), encoding: Encoding::Utf8 { mark: true } }
                }
                None => Decoded { text, encoding: Encoding::Utf8 { mark: false } },
            },
            Err(error) => {
                let text =
                    WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned();
                Decoded { text, encoding: Encoding::Windows1252 }
            }
        }
    };
    (!looks_binary(&decoded.text)).then_some(decoded)
}

/// Whether the bytes are big-endian UTF-16 and whether they are marked, if they are UTF-16 at all.
fn utf16_order(bytes: &[u8]) -> Option<(bool, bool)> {
    // A program is mostly ASCII, so even without a mark every other byte is zero.
    let mostly_zero = |offset: usize| {
        let zeros = bytes.iter().skip(offset).step_by(2).take(512).filter(|&&byte| byte == 0);
        zeros.count() * 4 > bytes.len().min(1024)
    };
    match bytes {
        [0xfe, 0xff, ..] => Some((true, true)),
        [0xff, 0xfe, ..] => Some((false, true)),
        _ if mostly_zero(0) => Some((true, false)),
        _ if mostly_zero(1) => Some((false, false)),
        _ => None,
    }
}

fn looks_binary(text: &str) -> bool {
    let is_odd = |c: &char| c.is_control() && !c.is_whitespace() && *c != '\u{1b}';
    let (odd, all) = (text.chars().take(4096))
        .fold((0, 0), |(odd, all), c| (odd + usize::from(is_odd(&c)), all + 1));
    text.contains('\0') || odd > 4 && odd * 20 > all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_is_recognised_and_gives_the_text_back() {
        let text = "display(\"café – 5 €\");\r\n";
        let mut encodings = vec![Encoding::Windows1252];
        for mark in [false, true] {
            encodings.push(Encoding::Utf8 { mark });
            encodings.extend([false, true].map(|big_endian| Encoding::Utf16 { big_endian, mark }));
        }
        for encoding in encodings {
            let decoded = decode(encoding.encode(text).unwrap()).unwrap();
            assert_eq!((decoded.text.as_str(), decoded.encoding), (text, encoding));
        }
    }

    #[test]
    fn binary_files_are_refused() {
        let noise: Vec<u8> = (0..2000u32).map(|n| (n * 7919 % 255 + 1) as u8).collect();
        for bytes in [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR".to_vec(), vec![0; 64], noise] {
            assert!(decode(bytes).is_none());
        }
    }

    #[test]
    fn an_empty_file_is_an_empty_text() {
        assert_eq!(decode(Vec::new()).unwrap().text, "");
    }
}
