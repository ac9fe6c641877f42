//! Between bytes and text, in the encodings that students' editors save.

use analysis::SourceText;
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use syntax::TextSize;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A file's text, with what it takes to write a changed text in the same way.
#[derive(Debug)]
pub struct Decoded {
    pub source: SourceText,
    encoding: Encoding,
    has_mark: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    /// Perhaps with [stray bytes](SourceText::stray_bytes).
    Utf8,
    Utf16(ByteOrder),
    Windows1252,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ByteOrder {
    BigEndian,
    LittleEndian,
}

impl Decoded {
    /// `None` for a binary file.
    pub(crate) fn from_bytes(bytes: &[u8]) -> Option<Decoded> {
        let mut decoded = match utf16_order(bytes) {
            Some(order) => decode_utf16(bytes, order)?,
            None => decode_bytewise(bytes),
        };
        if decoded.source.text.starts_with(BYTE_ORDER_MARK) {
            decoded.has_mark = true;
            decoded.source.text.drain(..BYTE_ORDER_MARK.len());
            for offset in &mut decoded.source.stray_bytes {
                *offset -= TextSize::of(BYTE_ORDER_MARK);
            }
        }
        (!looks_binary(&decoded.source.text)).then_some(decoded)
    }

    /// The bytes for a text that differs from this one only in white space, or `None` if they
    /// cannot be written as the file was. For the same text, they are the bytes that were read.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let mark = if self.has_mark { BYTE_ORDER_MARK } else { "" };
        match self.encoding {
            Encoding::Utf8 if self.source.stray_bytes.is_empty() => {
                Some([mark, text].concat().into())
            }
            Encoding::Utf8 => Some([mark.as_bytes(), &self.with_stray_bytes(text)?].concat()),
            Encoding::Utf16(order) => {
                let bytes = match order {
                    ByteOrder::BigEndian => u16::to_be_bytes,
                    ByteOrder::LittleEndian => u16::to_le_bytes,
                };
                Some(mark.encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect())
            }
            Encoding::Windows1252 => encode_windows_1252(text),
        }
    }

    /// The new text has the same characters outside ASCII, in the same order, and that tells which
    /// of them were stray bytes.
    fn with_stray_bytes(&self, text: &str) -> Option<Vec<u8>> {
        let mut old = self.source.text.char_indices().filter(|(_, c)| !c.is_ascii());
        let mut bytes = Vec::with_capacity(text.len());
        for c in text.chars() {
            let mut buffer = [0; 4];
            let spelling = c.encode_utf8(&mut buffer);
            if !c.is_ascii() {
                let (offset, _) = old.next().filter(|&(_, same)| same == c)?;
                if self.source.stray_bytes.binary_search(&TextSize::new(offset as u32)).is_ok() {
                    bytes.extend(encode_windows_1252(spelling)?);
                    continue;
                }
            }
            bytes.extend(spelling.bytes());
        }
        old.next().is_none().then_some(bytes)
    }
}

fn encode_windows_1252(text: &str) -> Option<Vec<u8>> {
    let (bytes, _, is_lossy) = WINDOWS_1252.encode(text);
    (!is_lossy).then(|| bytes.into_owned())
}

fn decode_utf16(bytes: &[u8], order: ByteOrder) -> Option<Decoded> {
    let decoder = match order {
        ByteOrder::BigEndian => UTF_16BE,
        ByteOrder::LittleEndian => UTF_16LE,
    };
    let text = decoder.decode_without_bom_handling_and_without_replacement(bytes)?.into_owned();
    Some(Decoded { source: text.into(), encoding: Encoding::Utf16(order), has_mark: false })
}

/// Keeps all that is valid UTF-8, and reads every other byte as Windows-1252, which has Latin-1 in
/// it. If nothing outside ASCII is valid, the whole file is in that encoding, and no byte is stray.
fn decode_bytewise(bytes: &[u8]) -> Decoded {
    let mut source = SourceText::default();
    let mut has_utf8 = false;
    for chunk in bytes.utf8_chunks() {
        source.text += chunk.valid();
        has_utf8 |= !chunk.valid().is_ascii();
        for &byte in chunk.invalid() {
            source.stray_bytes.push(TextSize::of(&source.text));
            let single = [byte];
            let (character, _) = WINDOWS_1252.decode_without_bom_handling(&single);
            source.text += &character;
        }
    }
    if has_utf8 || source.stray_bytes.is_empty() {
        Decoded { source, encoding: Encoding::Utf8, has_mark: false }
    } else {
        Decoded { source: source.text.into(), encoding: Encoding::Windows1252, has_mark: false }
    }
}

/// `None` unless the bytes are UTF-16.
fn utf16_order(bytes: &[u8]) -> Option<ByteOrder> {
    // A program is mostly ASCII, so even without a mark every other byte is zero.
    let mostly_zero = |offset: usize| {
        let zeros = bytes.iter().skip(offset).step_by(2).take(512).filter(|&&byte| byte == 0);
        zeros.count() * 4 > bytes.len().min(1024)
    };
    match bytes {
        [0xfe, 0xff, ..] => Some(ByteOrder::BigEndian),
        [0xff, 0xfe, ..] => Some(ByteOrder::LittleEndian),
        _ if mostly_zero(0) => Some(ByteOrder::BigEndian),
        _ if mostly_zero(1) => Some(ByteOrder::LittleEndian),
        _ => None,
    }
}

/// A program has no zero byte, and few control characters among its first thousands.
fn looks_binary(text: &str) -> bool {
    let start = || text.chars().take(4096);
    let odd = start().filter(|&c| c.is_control() && !c.is_whitespace() && c != '\u{1b}').count();
    text.contains('\0') || odd > 4 && odd * 20 > start().count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_is_recognised_and_gives_the_text_back() {
        let text = "display(\"café – 5 €\");\r\n";
        let mut ways = vec![(Encoding::Windows1252, false)];
        for has_mark in [false, true] {
            ways.push((Encoding::Utf8, has_mark));
            ways.push((Encoding::Utf16(ByteOrder::BigEndian), has_mark));
            ways.push((Encoding::Utf16(ByteOrder::LittleEndian), has_mark));
        }
        for (encoding, has_mark) in ways {
            let bytes = Decoded { source: text.into(), encoding, has_mark }.encode(text).unwrap();
            let decoded = Decoded::from_bytes(&bytes).unwrap();
            assert_eq!(decoded.source, text.into());
            assert_eq!((decoded.encoding, decoded.has_mark), (encoding, has_mark));
        }
    }

    #[test]
    fn a_stray_byte_spoils_nothing_around_it_and_is_written_back() {
        for mark in [&b""[..], b"\xef\xbb\xbf"] {
            let bytes = [mark, b"// caf\xe9 \xc3\xa9\n'na\xc3\xafve'+1;"].concat();
            let decoded = Decoded::from_bytes(&bytes).unwrap();
            assert_eq!(decoded.source.text, "// café é\n'naïve'+1;");
            assert_eq!(decoded.source.stray_bytes, [TextSize::new(6)]);
            assert_eq!(decoded.encode(&decoded.source.text).unwrap(), bytes);
            let spaced = [mark, b"  // caf\xe9 \xc3\xa9\n'na\xc3\xafve' + 1;"].concat();
            assert_eq!(decoded.encode("  // café é\n'naïve' + 1;").unwrap(), spaced);
            assert_eq!(decoded.encode("// caf é\n'naïve'+1;"), None);
        }
    }

    #[test]
    fn binary_files_are_refused() {
        let noise: Vec<u8> = (0..2000u32).map(|n| (n * 7919 % 255 + 1) as u8).collect();
        for bytes in [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR".to_vec(), vec![0; 64], noise] {
            assert!(Decoded::from_bytes(&bytes).is_none());
        }
    }

    #[test]
    fn an_empty_file_is_an_empty_text() {
        assert_eq!(Decoded::from_bytes(&[]).unwrap().source.text, "");
    }
}
