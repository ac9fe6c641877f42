//! Any bytes give the same messages however they are cut, and each message can be sent on.

#![no_main]

use serde_json::Value;
use tokio_util::bytes::BytesMut;
use tokio_util::codec::{Decoder, Encoder};
use wire::Codec;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let messages = decode(bytes, bytes.len().max(1));
    assert_eq!(decode(bytes, 1 + bytes.len() % 23), messages);

    let mut sent = BytesMut::new();
    let good = || messages.iter().flatten();
    good().for_each(|message| Codec::default().encode(message.clone(), &mut sent).unwrap());
    assert_eq!(decode(&sent, 64).iter().flatten().count(), good().count());
});

/// The bytes arrive `size` at a time.
fn decode(bytes: &[u8], size: usize) -> Vec<Result<Value, String>> {
    let mut codec = Codec::default();
    let mut input = BytesMut::new();
    let mut messages = Vec::new();
    for chunk in bytes.chunks(size) {
        input.extend_from_slice(chunk);
        while let Some(message) = codec.decode(&mut input).unwrap() {
            messages.push(message.map_err(|malformed| malformed.to_string()));
        }
    }
    messages
}
