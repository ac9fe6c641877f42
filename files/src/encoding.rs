//! Between bytes and text. `encoding_rs` decodes, by the byte-order mark if there is one, and
//! otherwise in the encoding that `chardetng` finds.

use analysis::{NotUnicode, SourceText};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use syntax::TextSize;

/// The detector takes a country's domain as a hint. A program has too few words to be judged
/// without one, and this one makes Windows-1252 the answer unless the bytes speak against it.
const WESTERN_DOMAIN: &[u8] = b"uk";

/// A file's text, with what it takes to write a changed text in the same way.
#[derive(Debug)]
pub struct Decoded {
    pub source: SourceText,
    /// As they were read.
    pub bytes: Vec<u8>,
    encoding: &'static Encoding,
}

impl Decoded {
    pub(crate) fn from_bytes(bytes: Vec<u8>) -> Decoded {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes, true);
        let guess = detector.guess(Some(WESTERN_DOMAIN), Utf8Detection::Allow);
        let (text, encoding, is_damaged) = guess.decode(&bytes);

        let first_fault = if is_damaged {
            text.find(char::REPLACEMENT_CHARACTER)
        } else if [UTF_8, UTF_16BE, UTF_16LE].contains(&encoding) {
            None
        } else {
            let (before, _, _) = encoding.decode(&bytes[..Encoding::utf8_valid_up_to(&bytes)]);
            Some(text.floor_char_boundary(before.len()))
        };
        let not_unicode = first_fault.map(|offset| NotUnicode {
            read_as: encoding.name(),
            is_damaged,
            offset: TextSize::new(offset as u32),
        });
        Decoded { source: SourceText { text: text.into_owned(), not_unicode }, bytes, encoding }
    }

    /// The bytes for a text that differs from this one only in white space, written as the file was.
    /// `None` if anything else would be lost, or if the new bytes would be read as another text.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let bytes = self.bytes_of(text);
        // A file that is UTF-8 but for one pasted byte is read in an older encoding, where half of
        // a letter such as `à` can pass for white space.
        let keeps_letters =
            self.source.not_unicode.is_none() || utf8_letters(&bytes).eq(utf8_letters(&self.bytes));
        if !keeps_letters || self.bytes_of(&self.source.text) != self.bytes {
            return None;
        }
        let written = Decoded::from_bytes(bytes);
        (written.source.text == text).then_some(written.bytes)
    }

    fn bytes_of(&self, text: &str) -> Vec<u8> {
        let mark_length = Encoding::for_bom(&self.bytes).map_or(0, |(_, length)| length);
        let mut bytes = self.bytes[..mark_length].to_vec();
        // `encoding_rs` reads UTF-16, but does not write it.
        if self.encoding == UTF_16BE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else if self.encoding == UTF_16LE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else {
            let (encoded, _, _) = self.encoding.encode(text);
            bytes.extend_from_slice(&encoded);
        }
        bytes
    }
}

/// The characters outside ASCII that the bytes spell in UTF-8.
fn utf8_letters(bytes: &[u8]) -> impl Iterator<Item = char> {
    bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii())
}

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1252};

    use super::*;

    fn saved_as(encoding: &'static Encoding, text: &str) -> Decoded {
        Decoded::from_bytes(encoding.encode(text).0.into_owned())
    }

    #[test]
    fn unicode_gives_its_text_and_is_written_as_it_was() {
        let savers: [fn(&str) -> Vec<u8>; 4] = [
            |text| text.into(),
            |text| format!("\u{feff}{text}").into(),
            |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        for save in savers {
            for text in ["", "1;", "'é';", "'\u{1b}$B';", "display(\"café – 5 € 你好\");\r\n"]
            {
                let decoded = Decoded::from_bytes(save(text));
                assert_eq!(decoded.source, text.into());
                assert_eq!(decoded.encode(&format!(" {text}")), Some(save(&format!(" {text}"))));
            }
        }
    }

    #[test]
    fn any_one_character_of_windows_1252_is_read_as_that() {
        let high_bytes: Vec<u8> = (0x80..=0xff).collect();
        let (characters, _, _) = WINDOWS_1252.decode(&high_bytes);
        let mut misread = Vec::new();
        for c in characters.chars().filter(|c| !c.is_control()) {
            for text in [
                format!("// {c}\n1;\n"),
                format!("display(\"caf{c}\");\n"),
                format!("display(\"{c}cole\");\n"),
                format!("// don{c}t\n"),
                format!("// JOS{c}\n"),
                format!("3 {c} 1;"),
                format!("display({c}hi{c});"),
            ] {
                let read = saved_as(WINDOWS_1252, &text).source;
                if read.text != text {
                    misread.push((text, read.not_unicode.unwrap().read_as));
                }
            }
        }
        assert_eq!(misread, []);
    }

    #[test]
    fn an_older_encoding_is_named_and_written_back() {
        for (encoding, words) in [
            (WINDOWS_1252, "“déjà vu” – 5 €"),
            (GBK, "这个函数计算一个数的平方，然后返回结果"),
            (SHIFT_JIS, "この関数は数の二乗を計算して、その結果を返します"),
        ] {
            let decoded = saved_as(encoding, &format!("1+1; // {words}\n"));
            assert_eq!(decoded.source.text, format!("1+1; // {words}\n"));
            assert_eq!(decoded.source.not_unicode.unwrap().read_as, encoding.name());
            let spaced = format!("1 + 1; // {words}\n");
            assert_eq!(decoded.encode(&spaced), Some(saved_as(encoding, &spaced).bytes));
        }
    }

    #[test]
    fn damaged_unicode_is_read_but_never_written() {
        for bytes in [&b"\xef\xbb\xbf1;\xe9"[..], b"\xff\xfe1\0;\0\0\xd8", b"\xff\xfe1\0;\0\n"] {
            let decoded = Decoded::from_bytes(bytes.into());
            assert_eq!(decoded.source.text, "1;\u{fffd}");
            let fault = decoded.source.not_unicode.unwrap();
            assert_eq!((fault.is_damaged, fault.offset), (true, TextSize::new(2)));
            assert_eq!(decoded.encode("1; \u{fffd}"), None);
        }
    }

    #[test]
    fn half_of_a_letter_is_not_dropped_as_white_space() {
        let decoded = Decoded::from_bytes(b"const voil\xc3\xa0=1; // caf\xe9".into());
        assert_eq!(decoded.source.text, "const voilÃ\u{a0}=1; // café");
        assert_eq!(decoded.encode("const voilÃ = 1; // café"), None);
    }
}
