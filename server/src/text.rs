//! Keeps the text of an open document equal to the editor's.

use ropey::Rope;
use syntax::ColumnUnit;
use tower_lsp::lsp_types::{Position, TextDocumentContentChangeEvent};

pub(crate) fn apply(text: &mut Rope, change: &TextDocumentContentChangeEvent, unit: ColumnUnit) {
    let Some(range) = change.range else {
        *text = Rope::from_str(&change.text);
        return;
    };
    let start = character(text, range.start, unit);
    let end = character(text, range.end, unit);
    // Some clients give the ends of a range the wrong way round.
    let replaced = start.min(end)..start.max(end);
    text.remove(replaced.clone());
    text.insert(replaced.start, &change.text);
}

/// The index of the character at a position. One past the end of a line or of the text is clamped.
fn character(text: &Rope, position: Position, unit: ColumnUnit) -> usize {
    let number = position.line as usize;
    let Some(line) = text.get_line(number) else { return text.len_chars() };
    let backwards = line.chars_at(line.len_chars()).reversed();
    let ending = backwards.take_while(|c| matches!(c, '\n' | '\r')).count();
    let line = line.slice(..line.len_chars() - ending);
    let column = position.character as usize;
    text.line_to_char(number)
        + match unit {
            ColumnUnit::Byte => line.byte_to_char(column.min(line.len_bytes())),
            ColumnUnit::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
            ColumnUnit::Character => column.min(line.len_chars()),
        }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use tower_lsp::lsp_types::Range;

    use super::*;

    /// The client's view: its position for a byte offset, worked out the slow and obvious way.
    fn position(text: &str, offset: usize, unit: ColumnUnit) -> Position {
        let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        let line = before.rsplit('\n').next().unwrap();
        let column = match unit {
            ColumnUnit::Byte => line.len(),
            ColumnUnit::Utf16 => line.encode_utf16().count(),
            ColumnUnit::Character => line.chars().count(),
        };
        Position::new(before.matches('\n').count() as u32, column as u32)
    }

    /// A place where a cursor can stand: not inside a character, nor inside CRLF.
    fn place(text: &str, seed: usize) -> usize {
        let at = text.floor_char_boundary(seed % (text.len() + 1));
        at - usize::from(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    }

    const PIECE: &str = "[ab é€😀\r\n\u{c}\u{b}\u{85}\u{2028}\u{2029}]{0,12}";

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 200,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_sequence_of_edits_leaves_the_text_equal_to_the_clients(
            // Long enough for the rope to have several chunks.
            (start, copies) in (PIECE, 0..300usize),
            edits in prop::collection::vec((any::<u16>(), 0..40usize, PIECE, 0..20u8), 0..25),
            unit in prop::sample::select(&[ColumnUnit::Byte, ColumnUnit::Utf16, ColumnUnit::Character][..]),
        ) {
            let mut client = start.repeat(copies);
            let mut server = Rope::from_str(&client);
            for (seed, length, text, kind) in edits {
                let from = place(&client, seed.into());
                let to = place(&client, client.len().min(from + length));
                let mut range = Range::new(position(&client, from, unit), position(&client, to, unit));
                if kind % 2 == 1 && client[to..].starts_with(['\r', '\n']) {
                    range.end.character += 5;
                } else if kind % 2 == 1 && to == client.len() {
                    range.end.line += 1;
                }
                let whole = kind == 0;
                client.replace_range(if whole { 0..client.len() } else { from..to }, &text);
                let range = (!whole).then_some(range);
                apply(&mut server, &TextDocumentContentChangeEvent { range, range_length: None, text }, unit);
                prop_assert_eq!(server.to_string(), client.as_str());
            }
        }
    }
}
